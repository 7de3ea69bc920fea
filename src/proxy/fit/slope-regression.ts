// Differential regression: each point gives its value and its slope in every factor.
// A term's slope is a sum of lower terms, so the table of terms already holds every inner product that is needed.
import { pause } from '../../core/turns.js';
import { dot } from '../../math/linear/dot.js';
import { derivativeOf, termEvaluator } from '../basis.js';
import { pointAt, sumOfSquares } from '../points.js';
import { type Anchor, type Gram, Regression, type TermPair } from './regression.js';
import type { Term } from './terms.js';

/** One of the terms that add up to a term's slope in a factor. */
interface SlopePart {
  readonly factor: number;
  readonly multiple: number;
  readonly term: Term;
}

export interface SlopeData {
  readonly columns: readonly Float64Array[];
  /** One list for each factor. */
  readonly slopes: readonly Float64Array[];
}

const BLOCK = 128;

/** Its residuals are those of the values, then those of each factor's slopes, in one list. */
export class SlopeRegression extends Regression {
  private readonly parts = new Map<Term, SlopePart[]>();

  /** `slopeWeights` has the weight of a slope in each factor, where that of a value is 1. */
  constructor(
    gram: Gram,
    outputs: Float64Array,
    private readonly data: SlopeData,
    readonly slopeWeights: readonly number[],
    anchor?: Anchor,
  ) {
    super(gram, outputs, anchor);
    this.observations = outputs.length * (1 + slopeWeights.length);
    this.weights = new Float64Array(this.observations);
    this.weights.set(gram.weights);
    const target = new Float64Array(this.observations);
    target.set(this.weightedTarget);
    data.slopes.forEach((slopes, factor) => {
      const [weights, weighted] = [this.slopesIn(this.weights, factor), this.slopesIn(target, factor)];
      for (let at = 0; at < slopes.length; at++) {
        weights[at] = slopeWeights[factor] * gram.weights[at];
        weighted[at] = weights[at] * slopes[at];
      }
      this.totalSquares += sumOfSquares(slopes, weights);
    });
    this.weightedTarget = target;
  }

  /** One factor's part of a list of all the observations. */
  slopesIn(observations: Float64Array, factor: number): Float64Array {
    return observations.subarray((factor + 1) * this.outputs.length, (factor + 2) * this.outputs.length);
  }

  private partsOf(term: Term): SlopePart[] {
    let parts = this.parts.get(term);
    if (parts) return parts;
    const { terms, description } = this.gram.table;
    parts = term.exponents.flatMap((power, factor) =>
      derivativeOf(description.basis, power).map(([degree, multiple]) => ({
        factor,
        multiple: multiple / description.scaling[factor].scale,
        term: terms.shifted(term, factor, degree - power),
      })),
    );
    this.parts.set(term, parts);
    return parts;
  }

  /** For each factor, the parts of these terms' slopes, each with the position of the term that it comes from. */
  private byFactor(terms: readonly Term[]): (SlopePart & { readonly owner: number })[][] {
    const lists = this.slopeWeights.map((): (SlopePart & { owner: number })[] => []);
    terms.forEach((term, owner) => {
      for (const part of this.partsOf(term)) lists[part.factor].push({ ...part, owner });
    });
    return lists;
  }

  override async products(
    pairs: readonly TermPair[],
    terms: readonly Term[],
    vector = this.weightedTarget,
  ): Promise<number[]> {
    const sums = await super.products(pairs, terms, vector.subarray(0, this.outputs.length));
    const [lower, owners, multiples]: [TermPair[], number[], number[]] = [[], [], []];
    for (let owner = 0; owner < pairs.length; owner++) {
      const others = this.partsOf(pairs[owner][1]);
      for (const a of this.partsOf(pairs[owner][0])) {
        for (const b of others) {
          if (a.factor !== b.factor) continue;
          lower.push([a.term, b.term]);
          owners.push(owner);
          multiples.push(this.slopeWeights[a.factor] * a.multiple * b.multiple);
        }
      }
      if (owner % 8192 === 8191) await pause(this.gram.table.signal);
    }
    for (const [at, product] of (await this.gram.products(lower)).entries())
      sums[owners[at]] += multiples[at] * product;
    for (const [factor, parts] of this.byFactor(terms).entries()) {
      if (parts.length === 0) continue;
      const below = parts.map(({ term }) => term);
      const found = await this.gram.products([], this.slopesIn(vector, factor), below);
      for (const [at, { owner, multiple }] of parts.entries()) sums[pairs.length + owner] += multiple * found[at];
    }
    return sums;
  }

  override async residuals(terms: readonly Term[], coefficients: readonly number[]): Promise<Float64Array> {
    const residuals = new Float64Array(this.observations);
    residuals.set(await super.residuals(terms, coefficients));
    for (const [factor, parts] of this.byFactor(terms).entries()) {
      const fitted = await this.gram.table.combination(
        parts.map(({ term }) => term),
        parts.map(({ owner, multiple }) => multiple * coefficients[owner]),
      );
      const [own, given] = [this.slopesIn(residuals, factor), this.data.slopes[factor]];
      for (let at = 0; at < own.length; at++) own[at] = given[at] - fitted[at];
    }
    return residuals;
  }

  /** A point's value and slopes come from the same paths, so their noise is added up before it is squared. */
  override async scoreProducts(terms: readonly Term[], residuals: Float64Array, inflation: number): Promise<number[]> {
    const { points, description, signal } = this.gram.table;
    const involved = [...new Set([...terms, ...terms.flatMap((term) => this.partsOf(term).map((part) => part.term))])];
    const valuesAt = termEvaluator(
      description,
      involved.map(({ exponents }) => exponents),
    );
    const parts = this.byFactor(terms)
      .flat()
      .map(({ owner, factor, multiple, term }) => ({ owner, factor, multiple, place: involved.indexOf(term) }));
    const offsets = terms.map((term) => this.offsetOf(term));
    const weighted = residuals.map((residual, at) => this.weights[at] * residual);
    const scores = terms.map(() => new Float64Array(BLOCK));
    const triangle = new Float64Array((terms.length * (terms.length + 1)) / 2);
    for (let start = 0; start < points; start += BLOCK) {
      for (const score of scores) score.fill(0);
      for (let at = start; at < Math.min(points, start + BLOCK); at++) {
        const values = valuesAt(pointAt(this.data.columns, at));
        for (let term = 0; term < terms.length; term++)
          scores[term][at - start] = weighted[at] * (values[term] - offsets[term]);
        for (const { owner, factor, multiple, place } of parts)
          scores[owner][at - start] += weighted[(factor + 1) * points + at] * multiple * values[place];
      }
      for (let row = 0, at = 0; row < terms.length; row++) {
        for (let column = 0; column <= row; column++) triangle[at++] += inflation * dot(scores[row], scores[column]);
        if (row % 64 === 0) await pause(signal);
      }
    }
    return Array.from(triangle);
  }
}
