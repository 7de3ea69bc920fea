// One orthogonal factorisation, updated as terms enter and leave. With X the members' columns, `Q = X W` is
// orthonormal. Only W is kept, with the coordinates on Q of the target and of every candidate.

import { pause } from '../../core/turns.js';
import { dot } from '../../math/linear/dot.js';
import type { Regression, TermPair } from './regression.js';
import type { Term } from './terms.js';

/** Inner products carry squares, so this refuses a term with under 1e-5 of its length outside the members' span. */
const COLLINEAR = 1e-10;

export interface Candidate {
  readonly term: Term;
  readonly square: number;
  readonly coordinates: number[];
  /** The square of its part outside the span. */
  remainder: number;
  /** Its inner product with the residuals. */
  cross: number;
  refused: boolean;
}

export interface Member {
  readonly term: Term;
  readonly square: number;
  /** Its row of W. */
  readonly row: number[];
}

export function isCollinear({ refused, remainder, square }: Candidate): boolean {
  return refused || !(remainder > COLLINEAR * square);
}

/** How much a candidate would lower the residual sum of squares. */
export function gainOf({ cross, remainder }: Candidate): number {
  return cross ** 2 / remainder;
}

export class Factorisation {
  readonly members: Member[] = [];
  readonly candidates: Candidate[] = [];
  residualSquares: number;
  private readonly target: number[] = [];

  constructor(readonly regression: Regression) {
    this.residualSquares = regression.totalSquares;
  }

  get terms(): Term[] {
    return this.members.map(({ term }) => term);
  }

  /** `W' products`: the coordinates of a vector, from its inner products with the members. */
  coordinatesOf(products: readonly number[], start = 0): number[] {
    const coordinates = this.target.map(() => 0);
    this.members.forEach(({ row }, member) => {
      const product = products[start + member];
      for (let axis = 0; axis < row.length; axis++) coordinates[axis] += row[axis] * product;
    });
    return coordinates;
  }

  /** `W coordinates`: by default, the least-squares coefficients. */
  coefficientsOf(coordinates: readonly number[] = this.target): number[] {
    return this.members.map(({ row }) => dot(row, coordinates));
  }

  /** How much the residual sum of squares would rise without this member. */
  lossWithout({ row }: Member): number {
    return dot(row, this.target) ** 2 / dot(row, row);
  }

  /** Whether a candidate can enter. Its remainder must stand above the rounding in the combination that it cancels. */
  accepts(candidate: Candidate): boolean {
    const shares = this.coefficientsOf(candidate.coordinates);
    const size = this.members.reduce((sum, { square }, member) => sum + square * shares[member] ** 2, candidate.square);
    candidate.refused = !(candidate.remainder > COLLINEAR * size);
    return !candidate.refused;
  }

  /** Admits a candidate that was accepted, and takes on new ones, in one pass over the points. */
  async update(entering: Candidate | undefined, offered: readonly Term[] = []): Promise<void> {
    if (entering) this.candidates.splice(this.candidates.indexOf(entering), 1);
    const pairs: TermPair[] = entering ? this.candidates.map(({ term }) => [entering.term, term]) : [];
    const members = entering ? [...this.terms, entering.term] : this.terms;
    let start = pairs.length;
    for (const term of offered) for (const other of [...members, term]) pairs.push([term, other]);
    const products = await this.regression.products(pairs, offered);
    if (entering) this.extend(entering, products);
    for (const [index, term] of offered.entries()) {
      const coordinates = this.coordinatesOf(products, start);
      const square = products[start + members.length];
      const remainder = square - dot(coordinates, coordinates);
      const cross = products[pairs.length + index] - dot(coordinates, this.target);
      this.candidates.push({ term, square, coordinates, remainder, cross, refused: false });
      start += members.length + 1;
      if (index % 16 === 15) await pause(this.regression.gram.table.signal);
    }
    await pause(this.regression.gram.table.signal);
  }

  private extend({ term, square, coordinates, remainder, cross }: Candidate, products: readonly number[]): void {
    const length = Math.sqrt(remainder);
    for (const { row } of this.members) row.push(-dot(row, coordinates) / length);
    this.members.push({ term, square, row: [...coordinates.map(() => 0), 1 / length] });
    const explained = cross / length;
    this.target.push(explained);
    this.residualSquares -= explained ** 2;
    this.candidates.forEach((candidate, index) => {
      const coordinate = (products[index] - dot(coordinates, candidate.coordinates)) / length;
      candidate.coordinates.push(coordinate);
      candidate.remainder -= coordinate ** 2;
      candidate.cross -= coordinate * explained;
    });
  }

  /** Reflects Q so that its last axis is what only this member adds, and drops that axis. */
  remove(member: Member): void {
    this.members.splice(this.members.indexOf(member), 1);
    const normal = [...member.row];
    const last = normal.length - 1;
    normal[last] += (normal[last] < 0 ? -1 : 1) * Math.sqrt(dot(normal, normal));
    const scale = 2 / dot(normal, normal);
    const dropAxis = (vector: number[]): number => {
      const share = scale * dot(normal, vector);
      for (let axis = 0; axis <= last; axis++) vector[axis] -= share * normal[axis];
      return vector.pop() as number;
    };
    for (const { row } of this.members) dropAxis(row);
    const explained = dropAxis(this.target);
    this.residualSquares += explained ** 2;
    for (const candidate of this.candidates) {
      const coordinate = dropAxis(candidate.coordinates);
      candidate.remainder += coordinate ** 2;
      candidate.cross += coordinate * explained;
      candidate.refused = false;
    }
  }
}
