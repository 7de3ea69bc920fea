// Checks on long lists of numbers. A plain loop finds a fault, and a schema then words it.

import { checkArgument, finite, leaf, list, type Schema, show } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isList } from '../core/guards.js';

const MAXIMUM_POINTS = 2 ** 24;

/** A list that is neither copied nor looked into. */
export function longList<T>(): Schema<ArrayLike<T>> {
  const test = (value: unknown): boolean => isList(value) && value.length > 0 && value.length <= MAXIMUM_POINTS;
  return leaf(test, { text: `a list of 1 to ${MAXIMUM_POINTS} items`, type: 'object' });
}

function isPoint(value: unknown, dimension: number): value is ArrayLike<number> {
  if (!isList(value) || value.length !== dimension) return false;
  for (let index = 0; index < dimension; index++) if (!Number.isFinite(value[index])) return false;
  return true;
}

export function checkPoint(value: unknown, dimension: number, field: string): ArrayLike<number> {
  if (isPoint(value, dimension)) return value;
  if (!isList(value)) throw new InputError('type', field, `is ${show(value)}, expected a list of ${dimension} numbers`);
  if (value.length !== dimension) {
    throw new InputError(
      'inconsistent',
      field,
      `has ${value.length} values, expected ${dimension}, one for each factor`,
    );
  }
  return checkArgument(list(finite()), value, field);
}

/** Checks rows of points and copies them, one array for each factor. */
export function columnsOf(rows: ArrayLike<unknown>, dimension: number, field: string): Float64Array[] {
  const columns = Array.from({ length: dimension }, () => new Float64Array(rows.length));
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const point = isPoint(row, dimension) ? row : checkPoint(row, dimension, `${field}[${index}]`);
    for (let factor = 0; factor < dimension; factor++) columns[factor][index] = point[factor];
  }
  return columns;
}

export function pointAt(columns: readonly Float64Array[], index: number): number[] {
  return columns.map((column) => column[index]);
}

export function weightedMean(values: Float64Array, weights: Float64Array): number {
  let [sum, total] = [0, 0];
  // Measured from the first value, the mean of equal values is exact.
  for (let index = 0; index < values.length; index++) {
    sum += weights[index] * (values[index] - values[0]);
    total += weights[index];
  }
  return values[0] + sum / total;
}

/** The weighted sum of squared distances from a centre. */
export function sumOfSquares(values: Float64Array, weights: Float64Array, centre = 0): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += weights[index] * (values[index] - centre) ** 2;
  return sum;
}
