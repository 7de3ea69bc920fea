import { inverseNormal, normalCdf, normalDensity } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';

const values = reference('quantlib-values');

test("the quantile matches SciPy's to its 15 printed digits", () => {
  for (const { p, x } of values.inverseNormal.cases) expectNear(inverseNormal(p), x, 1e-14 * Math.abs(x));
});

test("the distribution function matches mpmath's, far into the tail", () => {
  for (const { x, p } of values.normalCdf.cases) expectNear(normalCdf(x), p, 1e-14 * p);
});

test('the two are inverses, and the density is the slope', () => {
  for (let x = -12; x <= 2; x += 0.0137) {
    expectNear(inverseNormal(normalCdf(x)), x, 2e-14);
    expectNear((normalCdf(x + 1e-5) - normalCdf(x - 1e-5)) / 2e-5 / normalDensity(x), 1, 1e-8);
  }
});

test('infinite arguments give the limits, and a probability of 0 or NaN is refused', async () => {
  expect([normalCdf(-Infinity), normalCdf(Infinity)]).toEqual([0, 1]);
  await expectInputError(() => inverseNormal(0), 'probability');
  await expectInputError(() => normalCdf(Number.NaN), 'x');
});
