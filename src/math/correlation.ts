// Correlation matrices: what makes one possible, and its square root.
import { leaf, list, parse } from '../core/checks.js';
import { InputError } from '../core/errors.js';

/** By rows: square, symmetric and positive semi-definite, with 1 on the diagonal. */
export type CorrelationMatrix = readonly (readonly number[])[];

/** How far rounding may move an entry of a computed matrix from 1, or from its mirror image. */
const ENTRY_ROUNDING = 1e-12;
/** An eigenvalue this little below zero is a zero that was rounded. */
const EIGENVALUE_ROUNDING = 1e-10;

/** The factor of `matrix + shift * I`, or undefined if it has none. A pivot within `zero` of 0 leaves an empty column. */
function factorise(matrix: CorrelationMatrix, shift: number, zero: number): number[][] | undefined {
  const factor = matrix.map((row) => row.map(() => 0));
  for (const [i, row] of factor.entries()) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j] + (i === j ? shift : 0);
      for (let k = 0; k < j; k++) rest -= row[k] * factor[j][k];
      if (j < i && factor[j][j] > 0) row[j] = rest / factor[j][j];
      else if (j === i && rest > zero) row[j] = Math.sqrt(rest);
      else if (Math.abs(rest) > zero) return undefined;
    }
  }
  return factor;
}

/** For a matrix with a negative eigenvalue: minus the least shift that gives it a factor. */
function smallestEigenvalue(matrix: CorrelationMatrix): number {
  let [low, high] = [EIGENVALUE_ROUNDING, matrix.length];
  while (high > 1.00001 * low) {
    const middle = Math.sqrt(low * high);
    if (factorise(matrix, middle, 0)) high = middle;
    else low = middle;
  }
  return -high;
}

/**
 * The lower triangular L, in full rows, whose product with its transpose is the matrix, within 1e-10 at worst.
 * A singular matrix has one too, and an impossible one gets an {@link InputError} on `field`.
 */
export function choleskyFactor(matrix: CorrelationMatrix, field = 'correlation'): number[][] {
  // Tiny pivots magnify rounding in a singular matrix, but not in the slightly shifted one, which therefore decides.
  const factor = factorise(matrix, 0, 1e-14) ?? factorise(matrix, EIGENVALUE_ROUNDING, 0);
  if (factor) return factor;
  const eigenvalue = Number(smallestEigenvalue(matrix).toPrecision(3));
  const cause = `it is not positive semi-definite, with a smallest eigenvalue of ${eigenvalue}`;
  throw new InputError('inconsistent', field, `is an impossible correlation matrix: ${cause}`);
}

function schema() {
  const fits = (value: unknown): boolean => typeof value === 'number' && Math.abs(value) <= 1 + ENTRY_ROUNDING;
  const hint = (value: number): string =>
    Math.abs(value) >= 2 && fits(value / 100) ? '. Correlations are decimals' : '';
  return list(list(leaf<number>(fits, { text: '-1 to 1', type: 'number', hint }), 1, 1000), 1, 1000);
}

/** A checked copy of a square, symmetric, positive semi-definite matrix with a unit diagonal. Nothing is repaired. */
export function checkCorrelationMatrix(value: unknown, field: string): number[][] {
  const matrix = parse(schema, value, field);
  for (const [i, row] of matrix.entries()) {
    if (row.length !== matrix.length) {
      const problem = `has ${row.length} items, expected ${matrix.length}: a correlation matrix is square`;
      throw new InputError('inconsistent', `${field}[${i}]`, problem);
    }
    for (let j = 0; j <= i; j++) {
      const expected = i === j ? 1 : matrix[j][i];
      if (Math.abs(row[j] - expected) <= ENTRY_ROUNDING) continue;
      const reason = i === j ? 'on the diagonal' : `as in ${field}[${j}][${i}]: a correlation matrix is symmetric`;
      throw new InputError('inconsistent', `${field}[${i}][${j}]`, `is ${row[j]}, expected ${expected} ${reason}`);
    }
  }
  choleskyFactor(matrix, field);
  return matrix;
}
