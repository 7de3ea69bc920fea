import { multilevelExpectation, nestedExpectation } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { butterfly, square } from './problems.js';

const truth = reference('fund-values').butterfly.value;

test('plain nesting has the bias of its inner paths, and measures it', async () => {
  const { estimates, paths } = await nestedExpectation(square(), {
    outerPaths: 20_000,
    innerPaths: 8,
    sampling: 'plain',
  });
  expect(paths).toBe(160_000);
  expectNear(estimates[0].value, 1.5, 4 * estimates[0].samplingError);
  expectNear(estimates[0].bias, 0.5, 0.02);
  expect(estimates[0].standardError).toBeGreaterThan(estimates[0].bias);
});

test('antithetic inner paths cancel a linear noise exactly', async () => {
  const { estimates } = await nestedExpectation(square(), { outerPaths: 4000, innerPaths: 4, sampling: 'antithetic' });
  expectNear(estimates[0].bias, 0, 1e-14);
  expectEstimate(estimates[0], 1);
});

test.each([
  [3, 1],
  [70, 25],
  [5, 1001],
])('%i scenarios of %i paths call the problem that often, on different normals', async (outerPaths, innerPaths) => {
  for (const sampling of ['sobol', 'plain']) {
    const [outer, inner] = [[], []];
    const problem = { ...square(), outer: (normals) => outer.push(normals[0]), measure: undefined };
    problem.inner = (_, normals) => inner[inner.push(normals[0]) - 1];
    const { estimates } = await nestedExpectation(problem, { outerPaths, innerPaths, sampling });
    expect([outer.length, inner.length]).toEqual([outerPaths, outerPaths * innerPaths]);
    expect(new Set(inner).size).toBe(inner.length);
    expectNear(estimates[0].value, inner.reduce((sum, value) => sum + value) / inner.length, 1e-12);
  }
});

test('a budget is split so that the outer paths are the inner paths to the power 1 + eta', async () => {
  expect(await nestedExpectation(square(), { budget: 4096 })).toMatchObject({ outerPaths: 256, innerPaths: 16 });
  expect(await nestedExpectation(square(), { budget: 4096, eta: 0 })).toMatchObject({ outerPaths: 64, innerPaths: 64 });
});

test('a weight changes the measure, and several outputs share the paths', async () => {
  const problem = { ...square(), measure: ([mean]) => [mean, mean ** 2], weight: (x) => Math.exp(0.5 * x - 0.125) };
  const { estimates } = await multilevelExpectation(problem, { budget: 50_000 });
  expectEstimate(estimates[0], 0.5);
  expectEstimate(estimates[1], 1.25);
});

test('the butterfly reaches a tolerance of 0.01 in far fewer than 15,000,000 paths', async () => {
  const result = await multilevelExpectation(butterfly(), { tolerance: 0.01 });
  expect(result).toMatchObject({ toleranceReached: true, warnings: [] });
  expect(result.estimates[0].standardError).toBeLessThanOrEqual(0.01);
  expect(result.paths).toBeLessThan(1_000_000);
  expectEstimate(result.estimates[0], truth);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test.each([
  ['antithetic', 2],
  ['plain', 1],
])('the %s levels of a square have their known means and decay', async (coupling, rate) => {
  const options = { budget: 300_000, sampling: 'plain', coarsestInnerPaths: 2, coupling };
  const { levels, decayRates, estimates, paths } = await multilevelExpectation(square(), options);
  expect(paths).toBeGreaterThan(0.97 * options.budget);
  expect(paths).toBeLessThanOrEqual(options.budget);
  for (const { innerPaths, outerPaths, mean, variance } of levels.slice(1)) {
    expectNear(mean[0], -4 / innerPaths, 4 * Math.sqrt(variance[0] / outerPaths));
  }
  // The coarsest figure is a scaled chi-square with one degree of freedom.
  expectNear(levels[0].kurtosis[0], 15, 4);
  expectNear(decayRates[0].variance, rate, 0.35);
  expectEstimate(estimates[0], 1);
});

test('Richardson-Romberg weights cancel a bias in 1 / innerPaths with three levels', async () => {
  const options = { budget: 100_000, sampling: 'plain', coarsestInnerPaths: 4, richardsonRomberg: true };
  const { levels, estimates } = await multilevelExpectation(square(), options);
  // From the weights 1/3, -2 and 8/3 of the three estimates.
  for (const [l, weight] of [1, 2 / 3, 8 / 3].entries()) expectNear(levels[l].weight, weight, 1e-14);
  expectNear(estimates[0].value, 1, 4 * estimates[0].samplingError);
});

test("eta gives the thesis's schedule", async () => {
  const { levels } = await multilevelExpectation(square(), { tolerance: 1 / 16, eta: 1 });
  expect(levels.map(({ outerPaths }) => outerPaths)).toEqual([256, 108, 46, 20, 8]);
  expect(levels.map(({ innerPaths }) => innerPaths)).toEqual([2, 4, 8, 16, 32]);
});

test('a tolerance that the budget cannot reach is said to be missed', async () => {
  const result = await multilevelExpectation(butterfly(), { tolerance: 1e-5, budget: 20_000 });
  expect(result.toleranceReached).toBe(false);
  expect(result.warnings[0]).toMatch(/tolerance of 0.00001 was not reached/);
});

test('a problem with no noise stops at once with no error', async () => {
  const result = await multilevelExpectation({ ...square(), inner: () => 3e9 }, { tolerance: 1e-9 });
  expect(result.estimates[0]).toEqual({ value: 9e18, standardError: 0, samplingError: 0, bias: 0 });
});

test.each([
  ['nesting', nestedExpectation, 2048],
  ['multilevel', multilevelExpectation, 8192],
])('two errors of %s hold the truth in 180 of 200 runs', async (_, estimator, budget) => {
  let held = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const [{ value, standardError }] = (await estimator(butterfly(), { budget, seed })).estimates;
    if (Math.abs(value - truth) <= 2 * standardError) held++;
  }
  expect(held).toBeGreaterThanOrEqual(180);
});

test('a budget that is too small says how much is needed, and that much is enough', async () => {
  await expectInputError(() => nestedExpectation(square(), { budget: 10 }), 'budget', /at least 64/);
  await expectInputError(() => multilevelExpectation(square(), { budget: 100 }), 'budget', /at least 896/);
  expect((await multilevelExpectation(square(), { budget: 896 })).paths).toBe(896);
  await expectInputError(() => multilevelExpectation(square(), { tolerance: 0.01, eta: 1, budget: 999 }), 'budget');
  await expectInputError(() => multilevelExpectation(square(), {}), 'budget', /or a tolerance/);
  await expectInputError(() => nestedExpectation(square(), { outerPaths: 10 }), 'innerPaths');
  await expectInputError(() => multilevelExpectation(square(), { budget: 9000, targets: [1] }), 'targets[0]');
});
