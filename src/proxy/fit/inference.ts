// From a factorisation to coefficients, their covariance and the tests on the residuals.

import { pause } from '../../core/turns.js';
import { dot } from '../../math/linear/dot.js';
import { chiSquareSurvival } from '../../math/student.js';
import type { ProxyFit } from '../kinds.js';
import type { Factorisation } from './factorisation.js';
import { type Gram, Regression } from './regression.js';
import { factoriseAll } from './selection.js';
import type { Term } from './terms.js';

export interface Solution {
  readonly coefficients: number[];
  readonly residuals: Float64Array;
}

/** Solving for the residuals once more wins back the digits that inner products lose. */
export async function solve(factorisation: Factorisation): Promise<Solution> {
  const { regression, terms } = factorisation;
  const first = factorisation.coefficientsOf();
  const weighted = (await regression.residuals(terms, first)).map((value, index) => value * regression.weights[index]);
  const change = factorisation.coefficientsOf(
    factorisation.coordinatesOf(await regression.products([], terms, weighted)),
  );
  const coefficients = first.map((value, index) => value + change[index]);
  return { coefficients, residuals: await regression.residuals(terms, coefficients) };
}

async function mapRows(count: number, rowAt: (index: number) => number[], signal?: AbortSignal): Promise<number[][]> {
  const rows: number[][] = [];
  while (rows.length < count) if (rows.push(rowAt(rows.length)) % 4 === 0) await pause(signal);
  return rows;
}

/** `A M A'` for a symmetric M, where `apply` multiplies a vector by A. */
async function sandwich(
  matrix: number[][],
  apply: (row: number[]) => number[],
  signal?: AbortSignal,
): Promise<number[][]> {
  const half = await mapRows(matrix.length, (row) => apply(matrix[row]), signal);
  return mapRows(matrix.length, (column) => apply(half.map((row) => row[column])), signal);
}

export function classicalCovariance({ members, regression }: Factorisation, variance: number): Promise<number[][]> {
  const rowAt = (index: number): number[] => members.map(({ row }) => variance * dot(row, members[index].row));
  return mapRows(members.length, rowAt, regression.gram.table.signal);
}

/** White's, times `n / (n - k)` so that it is not too small on few points. */
export async function whiteCovariance(factorisation: Factorisation, residuals: Float64Array): Promise<number[][]> {
  const { regression, terms } = factorisation;
  const { table } = regression.gram;
  const inflation = regression.observations / (regression.observations - terms.length);
  const triangle = await regression.scoreProducts(terms, residuals, inflation);
  const at = (row: number, column: number): number => triangle[(row * (row + 1)) / 2 + column];
  const middle = terms.map((_, i) => terms.map((_, j) => (i > j ? at(i, j) : at(j, i))));
  const onAxes = await sandwich(middle, (row) => factorisation.coordinatesOf(row), table.signal);
  return sandwich(onAxes, (row) => factorisation.coefficientsOf(row), table.signal);
}

/** Under an anchor the constant is minus the other coefficients times `offsets`. This adds its row and column. */
export function withAnchoredConstant(covariance: number[][], offsets: readonly number[]): number[][] {
  const first = covariance.map((row) => -dot(row, offsets));
  return [[-dot(first, offsets), ...first], ...covariance.map((row, index) => [first[index], ...row])];
}

/** In Koenker's form, which does not assume normal errors: n times the R squared of the squared residuals on the terms. */
export async function breuschPagan(
  unweighted: Gram,
  terms: readonly Term[],
  squares: Float64Array,
): Promise<ProxyFit['breuschPagan']> {
  const regression = new Regression(unweighted, squares);
  const { members, residualSquares } = await factoriseAll(regression, terms);
  const degreesOfFreedom = members.length - 1;
  if (degreesOfFreedom === 0 || regression.totalSquares === 0) return { statistic: 0, degreesOfFreedom, pValue: 1 };
  const statistic = squares.length * (1 - residualSquares / regression.totalSquares);
  return { statistic, degreesOfFreedom, pValue: chiSquareSurvival(statistic, degreesOfFreedom) };
}
