// The shortest vector on the right side of some planes, by Lawson and Hanson's reduction to non-negative least squares.
import { dotAt } from './dot.js';
import { applyQ, type PivotedQr, pivotedQr } from './least-squares.js';
import { nonNegativeLeastSquares } from './non-negative-least-squares.js';

/** A nearest point this many times further than the furthest plane is taken to be no point at all. */
const UNREACHABLE = 1e11;

/** The points with `normal . point >= offset`. The normal has length 1, or 0. */
export interface HalfSpace {
  readonly normal: Float64Array;
  readonly offset: number;
}

export interface Contact {
  /** Whether the half-spaces share a point. */
  readonly feasible: boolean;
  /** Those that the nearest point touches, or else a set that shares no point and has none to spare. */
  readonly touched: readonly number[];
}

/** Finds which half-spaces decide the point nearest the origin. */
export function nearestContact(halfSpaces: readonly HalfSpace[]): Contact {
  const furthest = halfSpaces.reduce((most, { offset }) => Math.max(most, offset), 0);
  if (furthest === 0) return { feasible: true, touched: [] };
  const target = new Float64Array(halfSpaces[0].normal.length + 1);
  target[target.length - 1] = 1;
  const columns = halfSpaces.map(({ normal, offset }) => [...normal, offset / furthest]);
  const { solution, used, distance } = nonNegativeLeastSquares(columns, target);
  if (distance * UNREACHABLE > 1) return { feasible: true, touched: used };
  // The coefficients weigh the half-spaces into "0 >= 1". One of rounding size plays no part in that.
  const largest = Math.max(...solution);
  return { feasible: false, touched: used.filter((index) => solution[index] > 1e-12 * largest) };
}

/** The factorisation of a matrix given as a list of at least one column. */
export function qrOfColumns(columns: readonly ArrayLike<number>[], tolerance: number): PivotedQr {
  const rows = columns[0].length;
  const matrix = new Float64Array(rows * columns.length);
  for (const [index, column] of columns.entries()) matrix.set(column, index * rows);
  return pivotedQr(matrix, rows, columns.length, tolerance);
}

/** For independent normals: the shortest vector with given inner products. */
export function shortestWithProducts(normals: readonly Float64Array[]): (products: readonly number[]) => Float64Array {
  const size = normals[0].length;
  const qr = qrOfColumns(normals, 1e-15);
  return (products) => {
    const vector = new Float64Array(size);
    for (let place = 0; place < qr.rank; place++) {
      const known = dotAt(qr.factors, place * size, vector, 0, place);
      vector[place] = (products[qr.order[place]] * qr.scales[qr.order[place]] - known) / qr.diagonal[place];
    }
    applyQ(qr, vector);
    return vector;
  };
}
