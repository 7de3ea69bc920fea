// Where a point's run-off goes: into its cohort's sums, or into its part of some results.
import { noTotals, type PolicyTotals } from './product.js';

/** A cohort has a row for each year from 0, and each row has a place for each column. */
export class Sums {
  /** A run-off adds to these too. Only the unstressed one's are read. */
  readonly totals: PolicyTotals;

  constructor(
    readonly values: Float64Array,
    unitFunds: number,
  ) {
    this.totals = noTotals(unitFunds);
  }

  /** V8 inlines any number of calls only of a function as short as this. One that it does not inline boxes its amount. */
  add(place: number, amount: number): void {
    this.values[place] += amount;
  }
}

/** Adds the point at an index of the list to the cohort whose year 0 starts at `start`. */
export type RunOff = (index: number, sums: Sums, start: number) => void;

/** Two running sums, so that an addition need not wait for the one before. */
function weighted(values: Float64Array, length: number, weights: Float64Array, start: number): number {
  let even = length % 2 === 1 ? values[length - 1] * weights[start + length - 1] : 0;
  let odd = 0;
  for (let at = 1; at < length; at += 2) {
    even += values[at - 1] * weights[start + at - 1];
    odd += values[at] * weights[start + at];
  }
  return even + odd;
}

/**
 * Finds a point's `parts`: its sum under each set of weights, which are laid out as the cohorts' sums are. The point must
 * add only to its own cohort. It is given a plain `Sums`, which keeps its loop fast.
 */
export class RowWeigher {
  readonly parts: Float64Array;
  readonly values: Float64Array;
  private readonly sums: Sums;

  constructor(
    private readonly weights: readonly Float64Array[],
    room: number,
    unitFunds: number,
  ) {
    this.parts = new Float64Array(weights.length);
    this.values = new Float64Array(room);
    this.sums = new Sums(this.values, unitFunds);
  }

  /** The point's cohort has its weights from `start` on, and the point adds to `length` places. */
  weigh(run: RunOff, index: number, start: number, length: number): void {
    const { parts, values, weights } = this;
    run(index, this.sums, 0);
    for (let set = 0; set < parts.length; set++) parts[set] = weighted(values, length, weights[set], start);
    values.fill(0, 0, length);
  }
}

/** The same for points that may add anywhere. It weighs each amount as it comes. */
export class AmountWeigher extends Sums {
  readonly parts: Float64Array;

  constructor(
    private readonly weights: readonly Float64Array[],
    unitFunds: number,
  ) {
    super(new Float64Array(0), unitFunds);
    this.parts = new Float64Array(weights.length);
  }

  override add(place: number, amount: number): void {
    const { parts, weights } = this;
    for (let set = 0; set < parts.length; set++) parts[set] += weights[set][place] * amount;
  }

  weigh(run: RunOff, index: number, start: number): void {
    this.parts.fill(0);
    run(index, this, start);
  }
}
