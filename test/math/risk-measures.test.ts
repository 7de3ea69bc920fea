import { inverseNormal, normalDensity, randomStream, riskMeasures } from 'solvency-kit';
import { expect, test } from 'vitest';

// 377 is coprime to 1,000, so this is 1 to 1,000 out of order.
const thousand = Array.from({ length: 1000 }, (_, index) => ((index * 377) % 1000) + 1);

test('of the losses 1 to 1,000 at 99.5%, the value at risk is 995 and the shortfall is the mean of the last five', () => {
  const { valueAtRisk, expectedShortfall, tail } = riskMeasures(thousand, { confidence: 0.995 });
  expect(valueAtRisk.value).toBe(995);
  expect(expectedShortfall.value).toBeCloseTo(998, 10);
  expect(tail.map(({ index }) => thousand[index])).toEqual([995, 996, 997, 998, 999, 1000]);
  expect(tail[0].share).toBeCloseTo(0, 12);
});

test('losses are ordered as numbers, not as text', () => {
  expect(riskMeasures([10, 100, 9], { confidence: 0.5 }).valueAtRisk.value).toBe(10);
});

test('of 131,072 losses the value at risk is the 656th highest', () => {
  const losses = Float64Array.from({ length: 131_072 }, (_, index) => -index - 1);
  expect(riskMeasures(losses).valueAtRisk.value).toBe(-656);
});

test('equal weights change nothing, and a weight of two is a scenario listed twice', () => {
  for (const confidence of [0.5, 0.9, 0.99, 0.995, 0.9973]) {
    const equal = riskMeasures(thousand, { confidence, weights: thousand.map(() => 0.001) });
    expect(equal.valueAtRisk.value).toBe(riskMeasures(thousand, { confidence }).valueAtRisk.value);
    const weighted = riskMeasures(thousand, { confidence, weights: thousand.map((loss) => loss % 3) });
    const listed = riskMeasures(
      thousand.flatMap((loss) => Array(loss % 3).fill(loss)),
      { confidence },
    );
    expect(weighted.valueAtRisk.value).toBe(listed.valueAtRisk.value);
    expect(weighted.expectedShortfall.value).toBeCloseTo(listed.expectedShortfall.value, 9);
    const mean = weighted.tail.reduce((sum, { loss, share }) => sum + loss * share, 0);
    expect(mean).toBeCloseTo(weighted.expectedShortfall.value, 9);
  }
});

test('two standard errors hold the true figures of a normal loss in 90% of samples', () => {
  const quantile = inverseNormal(0.95);
  const truths = { valueAtRisk: quantile, expectedShortfall: normalDensity(quantile) / 0.05 };
  const runs = Array.from({ length: 200 }, (_, seed) =>
    riskMeasures(Array.from({ length: 2000 }, randomStream(seed).normal), { confidence: 0.95 }),
  );
  for (const [name, truth] of Object.entries(truths)) {
    const held = runs.filter((run) => Math.abs(run[name].value - truth) <= 2 * run[name].standardError);
    expect(held.length).toBeGreaterThanOrEqual(180);
  }
});

test('bad samples are refused', () => {
  expect(() => riskMeasures([1, 2, Number.NaN])).toThrow('losses[2] is NaN');
  expect(() => riskMeasures([1, 2, 3])).toThrow('needs at least 200');
  expect(() => riskMeasures(thousand, { confidence: 99.5 })).toThrow('did you mean 0.995?');
  expect(() => riskMeasures([1, 2], { weights: [0, 0] })).toThrow('weights are all 0');
  expect(() => riskMeasures([1, 2], { weights: [1, 1, 1] })).toThrow('weights has 3 items');
});
