// Problems on which a sample can look more certain than it is.
import { inverseNormal, multilevelExpectation, nestedExpectation, nestedQuantile, normalDensity } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';

const problemOf = (inner, measure) => ({ outerDimension: 1, innerDimension: 1, outer: ([x]) => x, inner, measure });
const noisy = (x, [noise]) => x + noise;
const kink = problemOf(
  (_, [noise]) => noise,
  ([mean]) => Math.max(0, mean),
);

test('a tolerance is not met by missing a rare event', async () => {
  const level = inverseNormal(0.999);
  const ruin = problemOf(noisy, ([mean]) => [mean / 1000, Number(mean > level)]);
  for (let seed = 1; seed <= 5; seed++) {
    const { estimates, toleranceReached } = await multilevelExpectation(ruin, { tolerance: 4e-4, seed });
    expect(toleranceReached).toBe(true);
    expectEstimate(estimates[1], 0.001);
  }
});

test('an output that never varied, or did so in a few scenarios, gets a warning', async () => {
  const beyond = (level) =>
    problemOf(
      (x) => x,
      ([mean]) => [mean, Number(mean > level)],
    );
  const heavy = problemOf(
    (x) => x,
    ([mean]) => [mean, Math.exp(4 * mean)],
  );
  for (const estimator of [multilevelExpectation, nestedExpectation]) {
    expect((await estimator(beyond(7), { budget: 20_000 })).warnings).toEqual([
      expect.stringMatching(/Output 1 was the same/),
    ]);
    expect((await estimator(heavy, { budget: 20_000 })).warnings).toEqual([expect.stringMatching(/Output 1 owes/)]);
    expect((await estimator(beyond(0), { budget: 20_000 })).warnings).toEqual([]);
  }
  const short = await multilevelExpectation(beyond(7), { tolerance: 1e-6, budget: 20_000, targets: [1] });
  expect(short.toleranceReached).toBe(false);
});

test('at a kink the bias follows eta, and the methods that assume a smooth one warn', async () => {
  const { estimates, innerPaths } = await nestedExpectation(kink, { budget: 200_000, eta: 0, sampling: 'plain' });
  expectNear(estimates[0].bias / (normalDensity(0) / Math.sqrt(innerPaths)), 1, 0.25);
  expect((await nestedExpectation(kink, { budget: 50_000 })).warnings.join()).toMatch(/biases output 0/);
  const weighted = await multilevelExpectation(kink, { budget: 200_000, richardsonRomberg: true, sampling: 'plain' });
  expect(weighted.warnings.join()).toMatch(/too slowly/);
});

test("a quantile's error is honest when the inner noise is a rare jump, and the shortfall is never below it", async () => {
  const level = inverseNormal(0.995);
  const jumps = problemOf((x, [noise]) => x + 100 * (Number(noise > level) - 0.005));
  let covered = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const { valueAtRisk, expectedShortfall } = await nestedQuantile(jumps, { budget: 200_000, seed });
    covered += Number(Math.abs(valueAtRisk.value - level) <= 2 * valueAtRisk.standardError);
    expect(expectedShortfall.value).toBeGreaterThanOrEqual(valueAtRisk.value);
  }
  expect(covered).toBeGreaterThanOrEqual(36);
});

test('a block that cannot be made is named', async () => {
  const block = () => Promise.reject(new Error('no licence'));
  await expectInputError(() => nestedExpectation({ ...kink, block }, { budget: 1000 }), 'problem.block', /no licence/);
});
