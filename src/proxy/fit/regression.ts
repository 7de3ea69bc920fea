// A weighted regression, seen only through inner products.
import { pause } from '../../core/turns.js';
import { termEvaluator } from '../basis.js';
import { sumOfSquares, weightedMean } from '../points.js';
import type { SumRequest, TermTable } from './term-table.js';
import type { Term } from './terms.js';

export type TermPair = readonly [Term, Term];

/** The weighted inner products of terms. Each is computed once, however many regressions ask for it. */
export class Gram {
  private readonly places = new Map<string | number, number>();
  private readonly values: number[] = [];
  private readonly codes: number[] = [];

  constructor(
    readonly table: TermTable,
    readonly weights: Float64Array,
  ) {}

  private keyOf(a: Term, b: Term): string | number {
    if (this.table.description.basis !== 'monomial') {
      const larger = Math.max(a.index, b.index);
      return (larger * (larger + 1)) / 2 + Math.min(a.index, b.index);
    }
    // A product of monomials is a monomial, so all pairs with the same sum of exponents share one moment.
    for (let factor = 0; factor < a.exponents.length; factor++) {
      this.codes[factor] = a.exponents[factor] + b.exponents[factor];
    }
    return String.fromCharCode(...this.codes);
  }

  /** The pairs' inner products, then the plain sum of `vector` times each of `terms`, from one pass over the points. */
  async products(pairs: readonly TermPair[], vector = this.weights, terms: readonly Term[] = []): Promise<number[]> {
    const requests: SumRequest[] = [];
    const places: number[] = [];
    for (const [a, b] of pairs) {
      const key = this.keyOf(a, b);
      let place = this.places.get(key);
      if (place === undefined) {
        place = this.values.length + requests.push([0, a, b]) - 1;
        this.places.set(key, place);
      }
      if (places.push(place) % 8192 === 0) await pause(this.table.signal);
    }
    const moments = requests.length;
    for (const term of terms) requests.push([1, this.table.terms.constant, term]);
    const sums = await this.table.sums([this.weights, vector], requests);
    for (let index = 0; index < moments; index++) this.values.push(sums[index]);
    return places.map((place) => this.values[place]).concat(Array.from(sums.subarray(moments)));
  }
}

/** A point through which the fit must pass. */
export interface Anchor {
  readonly point: readonly number[];
  readonly value: number;
}

/** With an anchor there is no constant, and every other term is measured from its value at the anchor. */
export class Regression {
  /** What is taken from the outputs first: the anchor's value, or else their mean. */
  readonly level: number;
  observations: number;
  /** One for each observation. */
  weights: Float64Array;
  totalSquares: number;
  protected weightedTarget: Float64Array;
  private readonly offsets = new Map<Term, number>();

  constructor(
    readonly gram: Gram,
    readonly outputs: Float64Array,
    readonly anchor?: Anchor,
  ) {
    this.level = anchor?.value ?? weightedMean(outputs, gram.weights);
    this.totalSquares = sumOfSquares(outputs, gram.weights, this.level);
    this.observations = outputs.length;
    this.weights = gram.weights;
    this.weightedTarget = outputs.map((output, index) => gram.weights[index] * (output - this.level));
  }

  /** A residual sum of squares that was found by subtraction is mere rounding below this. */
  get roundingSquares(): number {
    return Math.max(1e-13 * this.totalSquares, 1e-300);
  }

  offsetOf(term: Term): number {
    if (!this.anchor) return 0;
    const offset =
      this.offsets.get(term) ?? termEvaluator(this.gram.table.description, [term.exponents])(this.anchor.point)[0];
    this.offsets.set(term, offset);
    return offset;
  }

  /** As {@link Gram.products}, for terms less their offsets. The vector is by default the weighted target. */
  async products(
    pairs: readonly TermPair[],
    terms: readonly Term[],
    vector = this.weightedTarget,
    gram = this.gram,
  ): Promise<number[]> {
    if (!this.anchor) return gram.products(pairs, vector, terms);
    const { constant } = gram.table.terms;
    const involved = [...new Set([constant, ...pairs.flat()])];
    const withSums = pairs.concat(involved.map((term) => [constant, term]));
    const raw = await gram.products(withSums, vector, [constant, ...terms]);
    const sums = new Map(involved.map((term, index) => [term, raw[pairs.length + index]]));
    const sumOf = (term: Term): number => sums.get(term) as number;
    const inner = pairs.map(([a, b], index) => {
      const [offsetA, offsetB] = [this.offsetOf(a), this.offsetOf(b)];
      return raw[index] - offsetA * sumOf(b) - offsetB * (sumOf(a) - offsetA * sumOf(constant));
    });
    const start = withSums.length;
    return inner.concat(terms.map((term, index) => raw[start + 1 + index] - this.offsetOf(term) * raw[start]));
  }

  async residuals(terms: readonly Term[], coefficients: readonly number[]): Promise<Float64Array> {
    const offset = terms.reduce((sum, term, index) => sum + coefficients[index] * this.offsetOf(term), 0);
    const fitted = await this.gram.table.combination(terms, coefficients);
    return fitted.map((value, index) => this.outputs[index] - this.level - (value - offset));
  }

  /** The middle of White's sandwich, times `inflation`, as a lower triangle. */
  scoreProducts(terms: readonly Term[], residuals: Float64Array, inflation: number): Promise<number[]> {
    const squares = residuals.map((residual, index) => inflation * (this.weights[index] * residual) ** 2);
    return this.products(allPairs(terms), [], squares, new Gram(this.gram.table, squares));
  }
}

/** The lower triangle, row by row. */
export function allPairs(terms: readonly Term[]): TermPair[] {
  return terms.flatMap((a, row) => terms.slice(0, row + 1).map((b): TermPair => [a, b]));
}
