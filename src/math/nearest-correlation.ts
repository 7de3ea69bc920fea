import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { CorrelationMatrix } from './correlation.js';

const MOST_ROUNDS = 1000;
/** Keeps the result clear of rounding, on the possible side. */
const LEAST_EIGENVALUE = 1e-8;

const decomposed = (matrix: Matrix) => new EigenvalueDecomposition(matrix, { assumeSymmetric: true });

export function leastEigenvalue(matrix: CorrelationMatrix): number {
  return Math.min(...decomposed(new Matrix(matrix as number[][])).realEigenvalues);
}

function withoutNegativeEigenvalues(matrix: Matrix): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = decomposed(matrix);
  const raised = realEigenvalues.map((value) => Math.max(value, LEAST_EIGENVALUE));
  return eigenvectorMatrix.clone().mulRowVector(raised).mmul(eigenvectorMatrix.transpose());
}

/** A symmetric matrix of products, scaled to a diagonal of exactly 1. */
export function asCorrelation(products: Matrix): number[][] {
  const scales = products.diag().map(Math.sqrt);
  return scales.map((first, i) =>
    scales.map((second, j) => (i === j ? 1 : products.get(Math.min(i, j), Math.max(i, j)) / (first * second))),
  );
}

/** The possible correlation matrix with the least sum of squared changes, by Higham's alternating projections. */
export function nearestCorrelation(matrix: CorrelationMatrix): number[][] {
  const target = new Matrix(matrix as number[][]);
  let possible = withoutNegativeEigenvalues(target);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // With Dykstra's correction, a round comes down to moving the target's diagonal by what the last one missed.
    const misses = possible.diag().map((value) => 1 - value);
    if (misses.every((miss) => Math.abs(miss) < 1e-12)) break;
    possible = withoutNegativeEigenvalues(target.add(Matrix.diag(misses)));
  }
  return asCorrelation(possible);
}
