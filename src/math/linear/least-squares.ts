// Least squares by Householder QR with column pivoting. Matrices are stored by column.

import { fields, finite, list, numberIn, parse, requireSameLength, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { dotAt } from './dot.js';

/** A column is dependent when less than this share of its length lies outside the span of those before it. */
const RANK_TOLERANCE = 1e-12;

/** `A S P = Q R`, where S scales each column to unit length, so that the rank does not depend on units. */
export interface PivotedQr {
  readonly rows: number;
  readonly columns: number;
  readonly rank: number;
  /** R above the diagonal, and each reflection's vector from the diagonal down. */
  readonly factors: Float64Array;
  /** R's diagonal. */
  readonly diagonal: Float64Array;
  /** The original column at each position. Those from `rank` on depend on the others. */
  readonly order: Int32Array;
  /** What each original column was multiplied by. */
  readonly scales: Float64Array;
}

/** Applies the reflection `I - v v'` of one step to the column of `target` that begins at `start`. */
function reflect(factors: Float64Array, rows: number, step: number, target: Float64Array, start: number): void {
  const vector = step * rows;
  const share = dotAt(factors, vector + step, target, start + step, rows - step);
  for (let row = step; row < rows; row++) target[start + row] -= share * factors[vector + row];
}

/** Brings a column to a length near 1 by a power of two, which rounds nothing. Returns the multiplier. */
function equilibrate(column: Float64Array): number {
  const largest = column.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0) return 1;
  const length = largest * Math.sqrt(column.reduce((sum, value) => sum + (value / largest) ** 2, 0));
  const scale = 2 ** Math.min(1023, -Math.round(Math.log2(length)));
  for (let row = 0; row < column.length; row++) column[row] *= scale;
  return scale;
}

/** Factorises a matrix of any shape, which is left as it was. */
export function pivotedQr(matrix: Float64Array, rows: number, columns: number, tolerance = RANK_TOLERANCE): PivotedQr {
  const factors = matrix.slice(0, rows * columns);
  const columnAt = (position: number): Float64Array => factors.subarray(position * rows, (position + 1) * rows);
  const order = Int32Array.from({ length: columns }, (_, column) => column);
  const scales = Float64Array.from(order, (column) => equilibrate(columnAt(column)));
  const squareFrom = (position: number, row: number): number =>
    dotAt(factors, position * rows + row, factors, position * rows + row, rows - row);
  // These three go by original column: its whole square, what is left of it, and that at its last recomputation.
  const whole = Float64Array.from(order, (column) => squareFrom(column, 0) || 1);
  const left = Float64Array.from(order, (column) => squareFrom(column, 0));
  const recomputed = left.slice();
  const shareLeft = (position: number): number => left[order[position]] / whole[order[position]];
  const diagonal = new Float64Array(Math.min(rows, columns));
  let rank = 0;
  for (; rank < diagonal.length; rank++) {
    let pivot = rank;
    // A tie goes to the earlier column, so that of two equal columns the later one is reported.
    for (let position = rank + 1; position < columns; position++) {
      const lead = order[position] < order[pivot] ? 1 - 1e-9 : 1 + 1e-9;
      if (shareLeft(position) > lead * shareLeft(pivot)) pivot = position;
    }
    const length = Math.sqrt(squareFrom(pivot, rank));
    if (!(length > tolerance * Math.sqrt(whole[order[pivot]]))) break;
    const vector = columnAt(pivot).slice();
    columnAt(pivot).set(columnAt(rank));
    [order[rank], order[pivot]] = [order[pivot], order[rank]];
    diagonal[rank] = vector[rank] > 0 ? -length : length;
    const norm = Math.sqrt(length * (length + Math.abs(vector[rank])));
    vector[rank] -= diagonal[rank];
    for (let row = rank; row < rows; row++) vector[row] /= norm;
    columnAt(rank).set(vector);
    for (let position = rank + 1; position < columns; position++) {
      reflect(factors, rows, rank, factors, position * rows);
      const column = order[position];
      left[column] -= factors[position * rows + rank] ** 2;
      // Subtraction loses the digits of a square that has shrunk this far.
      if (left[column] < 1e-5 * recomputed[column]) recomputed[column] = left[column] = squareFrom(position, rank + 1);
    }
  }
  return { rows, columns, rank, factors, diagonal, order, scales };
}

/** `Q' vector`, in place. Its entries from `rank` on are the part outside the matrix's span. */
export function applyQTranspose({ factors, rows, rank }: PivotedQr, vector: Float64Array): void {
  for (let step = 0; step < rank; step++) reflect(factors, rows, step, vector, 0);
}

/** `Q vector`, in place. Applied to the unit vectors from `rank` on, it gives a basis of the span's complement. */
export function applyQ({ factors, rows, rank }: PivotedQr, vector: Float64Array): void {
  for (let step = rank - 1; step >= 0; step--) reflect(factors, rows, step, vector, 0);
}

/** `S P R^-1 vector`, by original column. It uses up the vector's first `rank` entries. */
function backSubstitute(qr: PivotedQr, vector: Float64Array): Float64Array {
  const { factors, diagonal, rows, order, scales } = qr;
  const solution = new Float64Array(qr.columns);
  for (let position = qr.rank - 1; position >= 0; position--) {
    const value = vector[position] / diagonal[position];
    for (let row = 0; row < position; row++) vector[row] -= value * factors[position * rows + row];
    solution[order[position]] = value * scales[order[position]];
  }
  return solution;
}

/** The best coefficients for a target, by original column. A dependent column gets 0. */
export function solveQr(
  qr: PivotedQr,
  target: ArrayLike<number>,
): { coefficients: Float64Array; residualSumOfSquares: number } {
  const rotated = Float64Array.from(target);
  applyQTranspose(qr, rotated);
  const residualSumOfSquares = dotAt(rotated, qr.rank, rotated, qr.rank, qr.rows - qr.rank);
  return { coefficients: backSubstitute(qr, rotated), residualSumOfSquares };
}

/** The inverse of `A' A`, `columns` square, with zeros for dependent columns. */
function inverseGram(qr: PivotedQr): Float64Array {
  const { columns, rank } = qr;
  const inverse = new Float64Array(columns * columns);
  for (let position = 0; position < rank; position++) {
    const unit = new Float64Array(rank);
    unit[position] = 1;
    const root = backSubstitute(qr, unit);
    for (let i = 0; i < columns; i++) {
      for (let j = 0; j < columns; j++) inverse[i * columns + j] += root[i] * root[j];
    }
  }
  return inverse;
}

/** The result of {@link leastSquares}. */
export interface LeastSquaresFit {
  /** One for each column, and 0 for a collinear one. */
  readonly coefficients: readonly number[];
  /** For errors of equal variance. Absent when no degree of freedom is left. */
  readonly standardErrors?: readonly number[];
  /** The sum of the squared errors, in the outputs' unit squared. */
  readonly residualSumOfSquares: number;
  /** How many of the columns are independent. */
  readonly rank: number;
  /** The columns that the others span, which were left out. */
  readonly collinearColumns: readonly number[];
}

const problemSchema = () => fields({ inputs: list(list(finite())), outputs: list(finite()) });
const optionsSchema = () => fields({ rankTolerance: withDefault(numberIn(0, 0.1), RANK_TOLERANCE) });

/**
 * Minimises the length of `inputs * coefficients - outputs`. For an intercept, give every row a 1.
 *
 * @example
 * ```js
 * const inputs = [0, 1, 2].map((x) => [1, x]);
 * leastSquares({ inputs, outputs: [1, 3, 5] }).coefficients; // [1, 2], up to rounding
 * ```
 */
export function leastSquares(
  problem: {
    /** A row for each observation, with a number for each column. */
    readonly inputs: readonly ArrayLike<number>[];
    /** The value to fit for each row. */
    readonly outputs: ArrayLike<number>;
  },
  options: {
    /** A column is collinear when less than this share of it is its own. 1e-12 by default. */
    readonly rankTolerance?: number;
  } = {},
): LeastSquaresFit {
  const { inputs: rows, outputs } = parse(problemSchema, problem, '');
  const { rankTolerance } = parse(optionsSchema, options, '');
  requireSameLength(outputs, 'outputs', rows, 'inputs');
  const columns = rows[0].length;
  if (columns > rows.length) {
    throw new InputError('inconsistent', 'inputs', `has ${columns} columns but only ${rows.length} rows`);
  }
  const matrix = new Float64Array(rows.length * columns);
  rows.forEach((row, index) => {
    requireSameLength(row, `inputs[${index}]`, rows[0], 'inputs[0]');
    for (let column = 0; column < columns; column++) matrix[column * rows.length + index] = row[column];
  });
  const qr = pivotedQr(matrix, rows.length, columns, rankTolerance);
  const { coefficients, residualSumOfSquares } = solveQr(qr, outputs);
  const freedom = rows.length - qr.rank;
  const inverse = inverseGram(qr);
  const errorOf = (column: number): number =>
    Math.sqrt((inverse[column * (columns + 1)] * residualSumOfSquares) / freedom);
  return deepFreeze({
    coefficients: Array.from(coefficients),
    ...(freedom > 0 && { standardErrors: Array.from(coefficients, (_, column) => errorOf(column)) }),
    residualSumOfSquares,
    rank: qr.rank,
    collinearColumns: Array.from(qr.order.slice(qr.rank).sort()),
  });
}
