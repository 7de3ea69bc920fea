import { inverseNormal, nestedQuantile, normalCdf } from 'solvency-kit';
import { expect, test } from 'vitest';
import { normalLossMeasures } from '../../examples/support/nested-problems.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { normalLoss } from './problems.js';

const METHODS = ['sequential', 'uniform', 'multilevel', 'accelerator'];
const truth = normalLossMeasures();

test.each(METHODS)('the %s method finds the tail of a normal loss within its budget', async (method) => {
  const problem = normalLoss({ noise: 1 });
  let calls = 0;
  const inner = (loss, normals) => {
    calls++;
    return problem.inner(loss, normals);
  };
  const result = await nestedQuantile({ ...problem, inner }, { budget: 100_000, method });
  expect(result.paths).toBe(calls);
  expect(calls).toBeLessThanOrEqual(100_000);
  for (const name of ['valueAtRisk', 'expectedShortfall']) {
    expectEstimate(result[name], truth[name], 0, name);
    expect(result[name].standardError).toBeLessThan(0.08);
  }
  expectNear(problem.outer(result.scenarios[0].normals), truth.valueAtRisk, 0.4);
  expect(result.distribution.find(({ probability }) => probability === 0.995).loss).toBe(result.valueAtRisk.value);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test('the quantile of exact losses is one of them, by the stated definition', async () => {
  let count = 0;
  const problem = { outerDimension: 1, innerDimension: 0, outer: () => (count++ % 1000) + 1, inner: (loss) => loss };
  const options = { budget: 32_000, method: 'uniform', importanceSampling: false };
  const { valueAtRisk, outerPaths } = await nestedQuantile(problem, options);
  const losses = Array.from({ length: outerPaths }, (_, i) => ((count - 1 - i) % 1000) + 1).sort((a, b) => a - b);
  expect(valueAtRisk.value).toBe(losses[Math.ceil((199 * outerPaths) / 200) - 1]);
});

test('the distribution is right in the body too', async () => {
  const { distribution } = await nestedQuantile(normalLoss({ noise: 0.1 }), { budget: 100_000 });
  for (const { probability, loss } of distribution) expectNear(loss, inverseNormal(probability), 0.1);
});

test('a tail on both sides and a weight are both handled', async () => {
  const problem = normalLoss({ noise: 0.3 });
  const both = await nestedQuantile({ ...problem, measure: ([loss]) => Math.abs(loss) }, { budget: 100_000 });
  expectEstimate(both.valueAtRisk, inverseNormal(0.9975));
  const moved = await nestedQuantile({ ...problem, weight: (loss) => Math.exp(loss / 2 - 0.125) }, { budget: 100_000 });
  expectEstimate(moved.valueAtRisk, truth.valueAtRisk + 0.5);
});

test.each(METHODS)('the %s method runs on the least budget that it asks for, even on a constant', async (method) => {
  const error = await expectInputError(() => nestedQuantile(normalLoss(), { budget: 100, method }), 'budget');
  const budget = Number(error.message.match(/at least (\d+)/)[1]);
  expect((await nestedQuantile(normalLoss(), { budget, method })).paths).toBeLessThanOrEqual(budget);
  const constant = await nestedQuantile({ ...normalLoss(), inner: () => 2 }, { budget, method });
  expect(constant.valueAtRisk).toMatchObject({ value: 2, standardError: 0 });
  expect(constant.expectedShortfall.value).toBe(2);
});

test('two errors hold the truth in 90% of 200 runs', async () => {
  const held = { valueAtRisk: 0, expectedShortfall: 0 };
  const truths = normalLossMeasures(0.95);
  for (let seed = 1; seed <= 200; seed++) {
    const result = await nestedQuantile(normalLoss({ noise: 1 }), { budget: 10_000, confidence: 0.95, seed });
    for (const name in held)
      held[name] += Math.abs(result[name].value - truths[name]) <= 2 * result[name].standardError;
  }
  expect(Math.min(...Object.values(held))).toBeGreaterThanOrEqual(180);
});

test('inner noise that Sobol points remove quickly still gets enough paths', async () => {
  const grow = (price, normal) => price * Math.exp(0.2 * normal - 0.02);
  const outer = (normals) => grow(100, normals[0]);
  const inner = (price, normals) => Math.max(0, 100 - grow(price, normals[0]));
  const { valueAtRisk } = await nestedQuantile(
    { outerDimension: 1, innerDimension: 1, outer, inner },
    { budget: 200_000 },
  );
  const price = grow(100, inverseNormal(0.005));
  const moneyness = Math.log(100 / price) / 0.2;
  expectEstimate(valueAtRisk, 100 * normalCdf(moneyness + 0.1) - price * normalCdf(moneyness - 0.1));
  expect(valueAtRisk.standardError).toBeLessThan(0.2);
});
