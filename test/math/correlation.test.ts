import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkCorrelationMatrix, choleskyFactor } from '../../src/math/correlation.js';
import { expectInputError, expectNear } from '../support/assertions.js';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const three = (a, b, c) => [
  [1, a, b],
  [a, 1, c],
  [b, c, 1],
];

test('a correlation of exactly 1 or -1 has an exact factor', () => {
  expect(choleskyFactor(three(1, -1, -1)).flat()).toEqual([1, 0, 0, 1, 0, 0, -1, 0, 0]);
  expect(choleskyFactor(three(0.6, 0, 0))[1]).toEqual([0.6, 0.8, 0]);
});

test('the correlations of any vectors, however nearly dependent, are accepted and given back by the factor', () => {
  const coordinate = fc.oneof(fc.double({ min: -1, max: 1, noNaN: true }), fc.constantFrom(1e-4, 1e-7, 1e-9, 0.3));
  const vector = fc.array(coordinate, { minLength: 3, maxLength: 3 }).filter((v) => Math.hypot(...v) > 1e-3);
  const property = fc.property(fc.array(vector, { minLength: 1, maxLength: 8 }), (vectors) => {
    const units = vectors.map((v) => v.map((x) => x / Math.hypot(...v)));
    const matrix = units.map((a) => units.map((b) => dot(a, b)));
    const factor = choleskyFactor(checkCorrelationMatrix(matrix, 'correlation'));
    const gaps = matrix.flatMap((row, i) => row.map((value, j) => Math.abs(dot(factor[i], factor[j]) - value)));
    expectNear(Math.max(...gaps), 0, 1.01e-10);
    expect(factor.every((row, i) => row.slice(i + 1).every((value) => value === 0))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  [three(0.9, 0.9, -0.9), 'matrix', /impossible.*eigenvalue of -0\.8$/],
  [three(-0.75, -0.75, -0.75), 'matrix', /eigenvalue of -0\.5$/],
  [three(1, 0.5, 0.4), 'matrix', /impossible/],
  [three(25, 0, 0), 'matrix[0][1]', /decimals/],
  [three(Number.NaN, 0, 0), 'matrix[0][1]', /NaN/],
  [three(0, 0, 0).slice(1), 'matrix[0]', /square/],
  [three(0, 0, 0).with(1, [0.5, 1, 0]), 'matrix[1][0]', /symmetric/],
  [[[0.9]], 'matrix[0][0]', /diagonal/],
])('%j is refused with its cause', (matrix, field, message) =>
  expectInputError(() => checkCorrelationMatrix(matrix, 'matrix'), field, message),
);
