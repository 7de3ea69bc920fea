// Finds the rows that are sums of others, from the amounts alone.
//
// In a long table some row equals the sum of a few neighbours by chance. So a run of rows counts when the layout
// vouches for it, by starting at an end of the table or at another total, or when chance is too unlikely a cause.

/** One list a column, with a value for each row. An empty cell is NaN. */
export type Amounts = readonly Float64Array[];

const LEAST_TERMS = 3;
/** Up to this many rows, any run counts. */
const SHORT_TABLE = 50;
/** The most matches that chance may be expected to give in a whole table. */
const CHANCE = 0.002;
/** The most rows of a summary that repeats the whole table. */
const LONGEST_SUMMARY = 100;

/** Printed terms may each be off by half of their last digit. */
export function isClose(total: number, sum: number, terms: number): boolean {
  const digit = [1, 0.1].find((unit) => Math.abs(total / unit - Math.round(total / unit)) < 1e-6) ?? 0.01;
  const slack = Math.min((digit * (terms + 1)) / 2, 0.005 * Math.abs(total));
  return Math.abs(total - sum) <= Math.max(slack, 1e-7 * Math.abs(total));
}

class Sums {
  readonly length: number;
  /** For each column, the sum of the rows before each row. */
  private readonly before: Float64Array[];
  /** How many rows before each row have an amount. */
  private readonly terms: Uint32Array;
  private grains?: number[];

  constructor(private readonly amounts: Amounts) {
    this.length = amounts[0].length;
    this.before = amounts.map(() => new Float64Array(this.length + 1));
    this.terms = new Uint32Array(this.length + 1);
    for (let row = 0; row < this.length; row++) {
      for (let i = 0; i < amounts.length; i++) this.before[i][row + 1] = this.before[i][row] + (amounts[i][row] || 0);
      this.terms[row + 1] = this.terms[row] + (this.lead(row) < 0 ? 0 : 1);
    }
  }

  /** The first column in which a row has an amount. */
  private lead(row: number): number {
    for (let i = 0; i < this.amounts.length; i++) if (this.amounts[i][row]) return i;
    return -1;
  }

  termsIn(from: number, to: number): number {
    return this.terms[to] - this.terms[from];
  }

  /** Whether a row is the sum of the rows from `from` up to itself. Printed terms may each be off by half a unit. */
  isSum(row: number, from: number, isRounded: boolean): boolean {
    for (let i = 0; i < this.amounts.length; i++) {
      const value = this.amounts[i][row];
      const slack = isRounded ? ((Number.isInteger(value) ? 1 : 0.01) * (row - from + 1)) / 2 : 0.004;
      const tolerance = Math.min(slack, (isRounded ? 2e-4 : 1e-7) * Math.abs(value));
      if (Math.abs(this.before[i][row] - this.before[i][from] - value) > tolerance) return false;
    }
    return this.lead(row) >= 0;
  }

  /** Whether the last row adds up all the others, however coarsely they are rounded. */
  endsInTotal(): boolean {
    const row = this.length - 1;
    const terms = this.termsIn(0, row);
    const adds = (values: Float64Array, i: number): boolean =>
      Number.isNaN(values[row]) || isClose(values[row], this.before[i][row], terms);
    return terms >= LEAST_TERMS && this.lead(row) >= 0 && this.amounts.every(adds);
  }

  /** Where the run starts that ends just above a row and adds up to it exactly, or -1. Amounts are not below 0. */
  runAbove(row: number): number {
    const lead = this.lead(row);
    if (lead < 0 || row < LEAST_TERMS) return -1;
    const before = this.before[lead];
    const target = before[row] - this.amounts[lead][row] * (1 + 1e-7);
    if (before[row - LEAST_TERMS] < target) return -1;
    let [low, high] = [0, row];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (before[middle] < target) low = middle + 1;
      else high = middle;
    }
    return this.isSum(row, low, false) && this.termsIn(low, row) >= LEAST_TERMS && !this.mayBeChance(row) ? low : -1;
  }

  /** A column of round thousands matches by chance far more often than one of cents. */
  private mayBeChance(row: number): boolean {
    if (this.length <= SHORT_TABLE) return false;
    this.grains ??= this.amounts.map(grainOf);
    const seen = new Set<number>();
    let expected = this.length;
    for (const [i, { [row]: value }] of this.amounts.entries()) {
      if (!value || seen.has(value)) continue;
      // The sums of ever longer runs pass the value in steps of the mean.
      const spread = seen.size === 0 ? Math.min(value, this.before[i][this.length] / this.length) : value;
      expected *= Math.min(1, this.grains[i] / spread);
      seen.add(value);
    }
    return expected > CHANCE;
  }

  /** The last rows, if together they repeat all the others: totals by product, say. */
  summary(): number[] {
    for (let count = 2; count <= LONGEST_SUMMARY && count * (LEAST_TERMS + 1) <= this.length; count++) {
      const start = this.length - count;
      const repeats = this.before.every(
        (before) => Math.abs(before[this.length] - 2 * before[start]) <= 1e-7 * before[start],
      );
      const rows = Array.from({ length: count }, (_, i) => start + i);
      if (repeats && this.termsIn(0, start) >= count * LEAST_TERMS) return rows.filter((row) => this.lead(row) >= 0);
    }
    return [];
  }
}

/** The largest amount of which all are multiples, from a cent. */
function grainOf(values: Float64Array): number {
  let grain = 0;
  for (const value of values) {
    for (let rest = Math.round(100 * value) || 0; rest > 0 && rest < 2 ** 53; ) [grain, rest] = [rest, grain % rest];
  }
  return Math.max(1, grain) / 100;
}

export interface SumRows {
  readonly sure: number[];
  /** Beside subtotals, a row that adds up only one or two others may be one too. */
  readonly unsure: number[];
  /** Whether the one row found adds up all the others, which proves that none of them is a total. */
  readonly isWhole?: boolean;
}

/** The totals that stand under their terms. */
function totalsBelow(amounts: Amounts, isSigned: boolean): SumRows {
  const sums = new Sums(amounts);
  const [sure, unsure]: number[][] = [[], []];
  // With both signs a running sum passes any value, so only the whole table's counts.
  for (let row = isSigned ? sums.length - 1 : 0, start = 0; row < sums.length; row++) {
    const terms = sums.termsIn(start, row);
    const closesGroup = terms > 0 && sums.isSum(row, start, true);
    if (closesGroup && terms < LEAST_TERMS) unsure.push(row);
    if (!(closesGroup && terms >= LEAST_TERMS) && (isSigned || sums.runAbove(row) < 0)) continue;
    // What looked like a small group was only the start of this one.
    while (closesGroup && (unsure.at(-1) ?? -1) >= start) unsure.pop();
    sure.push(row);
    start = row + 1;
  }
  if (sure.length > 0 || isSigned) return { sure, unsure: sure.length > 0 ? unsure : [] };
  return { sure: sums.endsInTotal() ? [sums.length - 1] : sums.summary(), unsure: [] };
}

/** The rows that are the sum of three or more others in every column, in order. */
export function sumRows(amounts: Amounts): SumRows {
  const length = amounts[0]?.length ?? 0;
  if (length <= LEAST_TERMS) return { sure: [], unsure: [] };
  const whole = sumOfAllOthers(amounts);
  if (whole.length > 0) return { sure: whole, unsure: [], isWhole: true };
  const isSigned = amounts.some((values) => values.some((value) => value < 0));
  const below = totalsBelow(amounts, isSigned);
  if (below.sure.length > 0) return below;
  const above = totalsBelow(
    amounts.map((values) => values.toReversed()),
    isSigned,
  );
  const turned = (rows: number[]): number[] => rows.map((row) => length - 1 - row).reverse();
  return { sure: turned(above.sure), unsure: turned(above.unsure) };
}

/** A grand total, wherever sorting has left it, is half of each column. */
function sumOfAllOthers(amounts: Amounts): number[] {
  const halves = amounts.map((values) => values.reduce((sum, value) => sum + (value || 0), 0) / 2);
  const lead = halves.findIndex((half) => half !== 0);
  if (lead < 0) return [];
  const isHalf = (value: number, i: number): boolean => !(Math.abs(value - halves[i]) > 1e-7 * Math.abs(halves[i]));
  const row = amounts[lead].findIndex(
    (value, at) => value > 0 && isHalf(value, lead) && amounts.every((values, i) => isHalf(values[at], i)),
  );
  return row >= 0 && amounts[lead].filter(Boolean).length > LEAST_TERMS ? [row] : [];
}
