// The design matrix, never stored. Each request becomes a program that rebuilds the columns it needs from the scaled
// inputs, one block of points at a time, so the work stays in the cache and memory does not grow with the terms.
import { pause } from '../../core/turns.js';
import { createRegressionWorkspace, type RegressionWorkspace } from '../../kernels/regression.js';
import {
  ACCUMULATE,
  BLOCK_POINTS,
  COMBINE,
  INSTRUCTION_BYTES,
  LOAD,
  MULTIPLY,
  SUM_PRODUCT,
} from '../../kernels/regression-layout.js';
import { type BasisDescription, MAXIMUM_DEGREE, recurrence, weightFunction } from '../basis.js';
import { type Term, TermSet } from './terms.js';

/** A program is closed once it is this long. The spare room holds the largest single request. */
const FULL = 2048;
const CAPACITY = FULL + 1024;
/** Instructions times blocks between two chances for the event loop: about two milliseconds. */
const SLICE = 40_000;

/** Asks for the sum over the points of `vector * left * right`. Runs of one `left` are the cheapest. */
export type SumRequest = readonly [vector: 0 | 1, left: Term, right: Term];

export class TermTable {
  readonly terms: TermSet;
  private readonly blocks: number;
  private readonly inputs: Float64Array[];
  private readonly envelopes?: Float64Array[];
  private readonly vectors: Float64Array[];
  private readonly loaded: (Float64Array | undefined)[] = [];
  private readonly total: Float64Array;
  private readonly ones: number;
  private readonly scratch: number;
  private readonly words: Int32Array;
  private readonly doubles: Float64Array;
  /** The address of each column that the open program has built. */
  private readonly built = new Map<Term | Float64Array | number, number>();
  private length = 0;
  private columnsUsed = 0;

  constructor(
    private readonly workspace: RegressionWorkspace,
    columns: readonly Float64Array[],
    readonly description: BasisDescription,
    readonly signal: AbortSignal | undefined,
    readonly points = columns[0].length,
  ) {
    this.terms = new TermSet(columns.length);
    this.blocks = Math.ceil(points / BLOCK_POINTS);
    // The vectors are zero past the last point, so the padding adds nothing to a sum.
    const long = (): Float64Array => workspace.doubles(this.blocks * BLOCK_POINTS);
    this.inputs = description.scaling.map(({ centre, scale }, factor) => {
      const scaled = long();
      for (let index = 0; index < points; index++) scaled[index] = (columns[factor][index] - centre) / scale;
      return scaled;
    });
    const weight = weightFunction(description.basis, description.weighted);
    this.envelopes = weight && this.inputs.map((scaled) => workspace.copyOf(scaled.map(weight)));
    this.vectors = [long(), long()];
    this.total = long();
    this.ones = workspace.doubles(BLOCK_POINTS).fill(1).byteOffset;
    this.scratch = workspace.doubles(CAPACITY * BLOCK_POINTS).byteOffset;
    this.doubles = workspace.doubles((CAPACITY * INSTRUCTION_BYTES) / 8);
    this.words = new Int32Array(this.doubles.buffer, this.doubles.byteOffset, 2 * this.doubles.length);
  }

  private emit(operation: number, target: number, first: number, second = 0, a = 0, b = 0): number {
    const at = this.length++;
    this.words[8 * at] = operation;
    this.words[8 * at + 1] = target;
    this.words[8 * at + 2] = first;
    this.words[8 * at + 3] = second;
    this.doubles[4 * at + 2] = a;
    this.doubles[4 * at + 3] = b;
    return target;
  }

  private fresh(): number {
    return this.scratch + 8 * BLOCK_POINTS * this.columnsUsed++;
  }

  private remember(key: Term | Float64Array | number, address: number): number {
    this.built.set(key, address);
    return address;
  }

  private load(vector: Float64Array): number {
    return this.built.get(vector) ?? this.remember(vector, this.emit(LOAD, this.fresh(), vector.byteOffset));
  }

  private product(first: number, second: number): number {
    if (first === this.ones || second === this.ones) return first === this.ones ? second : first;
    return this.emit(MULTIPLY, this.fresh(), first, second);
  }

  /** One factor's basis function. The recurrence is linear, so it carries the weight along from degree 0. */
  private polynomial(factor: number, degree: number): number {
    if (degree === 0) return this.envelopes ? this.load(this.envelopes[factor]) : this.ones;
    const key = -(factor * (MAXIMUM_DEGREE + 1) + degree);
    const known = this.built.get(key);
    if (known !== undefined) return known;
    const [a, b, c] = recurrence(this.description.basis, degree - 1);
    const below = this.polynomial(factor, degree - 1);
    let column = this.product(this.load(this.inputs[factor]), below);
    if (b !== 0) column = this.emit(COMBINE, this.fresh(), column, below, a, b);
    if (c !== 0) column = this.emit(COMBINE, this.fresh(), column, this.polynomial(factor, degree - 2), b ? 1 : a, -c);
    return this.remember(key, column);
  }

  private lastPart({ factor, exponents }: Term): number {
    return factor < 0 ? this.ones : this.polynomial(factor, exponents[factor]);
  }

  private column(term: Term | undefined): number {
    if (!term?.rest) return this.ones;
    return this.built.get(term) ?? this.remember(term, this.product(this.column(term.rest), this.lastPart(term)));
  }

  /** Runs the open program over every point. Its sums can be read until the next one is written. */
  private async run(): Promise<void> {
    const [length, step] = [this.length, Math.ceil(SLICE / this.length)];
    this.built.clear();
    this.length = this.columnsUsed = 0;
    for (let block = 0; block < this.blocks; block += step) {
      await pause(this.signal);
      this.workspace.kernels.runColumns(this.doubles.byteOffset, length, block, Math.min(block + step, this.blocks));
    }
  }

  /** A vector must not change once it has been passed here. */
  async sums(vectors: readonly Float64Array[], requests: readonly SumRequest[]): Promise<Float64Array> {
    vectors.forEach((vector, slot) => {
      if (this.loaded[slot] !== vector) this.vectors[slot].set(vector);
      this.loaded[slot] = vector;
    });
    const sums = new Float64Array(requests.length);
    for (let done = 0; done < requests.length; ) {
      const places: number[] = [];
      while (done + places.length < requests.length && this.length < FULL) {
        const [vector, left, right] = requests[done + places.length];
        const key = 2 * left.index + vector;
        const weighted =
          this.built.get(key) ?? this.remember(key, this.product(this.load(this.vectors[vector]), this.column(left)));
        this.emit(SUM_PRODUCT, weighted, this.column(right.rest), this.lastPart(right));
        places.push(4 * this.length - 2);
      }
      await this.run();
      for (const place of places) sums[done++] = this.doubles[place] + this.doubles[place + 1];
    }
    return sums;
  }

  /** The value of a linear combination of terms at every point. */
  async combination(terms: readonly Term[], coefficients: ArrayLike<number>): Promise<Float64Array> {
    this.total.fill(0);
    for (let next = 0; next < terms.length; ) {
      const sum = this.emit(COMBINE, this.fresh(), this.ones, this.ones);
      for (; next < terms.length && this.length < FULL; next++) {
        this.emit(COMBINE, sum, sum, this.column(terms[next]), 1, coefficients[next]);
      }
      this.emit(ACCUMULATE, this.total.byteOffset, sum);
      await this.run();
    }
    return this.total.slice(0, this.points);
  }
}

export function createTermTable(
  columns: readonly Float64Array[],
  description: BasisDescription,
  signal: AbortSignal | undefined,
): Promise<TermTable> {
  const vectors = columns.length * (description.weighted ? 2 : 1) + 3;
  const bytes =
    8 * vectors * (columns[0].length + BLOCK_POINTS) + CAPACITY * (8 * BLOCK_POINTS + 2 * INSTRUCTION_BYTES);
  return createRegressionWorkspace((workspace) => new TermTable(workspace, columns, description, signal), bytes);
}
