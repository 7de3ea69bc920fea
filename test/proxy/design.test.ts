import {
  designRows,
  fitProxy,
  fittingDesign,
  joinResults,
  proxyProfile,
  validateProxy,
  validationDesign,
  validationPlots,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { sample, unitFactors } from './samples.js';

const factors = [
  { name: 'rate', range: [-0.02, 0.04], base: 0 },
  { name: 'lapse', range: [0.5, 1.5], base: 1 },
];

test('fitting points put one point in each slice of every range', () => {
  const rows = designRows(JSON.parse(JSON.stringify(fittingDesign({ factors, count: 64, firstId: 101 }))));
  expect(Object.keys(rows[0])).toEqual(['scenario', 'purpose', 'innerSet', 'rate', 'lapse']);
  expect([rows[0].scenario, rows[63].scenario]).toEqual([101, 164]);
  for (const {
    name,
    range: [low, high],
  } of factors) {
    const slices = rows.map((row) => Math.floor((64 * (row[name] - low)) / (high - low)));
    expect(slices.sort((a, b) => a - b)).toEqual([...rows.keys()]);
  }
});

test('validation points follow each of the five paradigms', async () => {
  const margins = {
    rate: { kind: 'normal', mean: 0, standardDeviation: 0.005 },
    lapse: { kind: 'quantiles', probabilities: [0, 1], values: [0.5, 1.5] },
  };
  const { scenarios } = validationDesign({
    factors,
    margins,
    capitalRegion: [[0.01, 1.2], { point: [0.02, 1.1], loss: 3 }],
    quasiRandom: 8,
    oneFactor: true,
    joint: [['rate', 'lapse']],
    sharedInner: { factors: ['lapse'], count: 4 },
  });
  const of = (purpose) => scenarios.filter((scenario) => scenario.purpose === purpose);
  const rounded = (purpose) => of(purpose).map(({ point }) => point.map((value) => Number(value.toFixed(6))).join());
  expect(rounded('base')).toEqual(['0,1']);
  expect(rounded('capitalRegion')).toEqual(['0.01,1.2', '0.02,1.1']);
  expect(rounded('oneFactor')).toEqual(['-0.012879,1', '0.012879,1', '0,0.505', '0,1.495']);
  expect(rounded('joint')).toEqual(['-0.012879,0.505', '-0.012879,1.495', '0.012879,0.505', '0.012879,1.495']);
  expect(of('sharedInner').map(({ point, innerSet }) => [point[0], innerSet])).toEqual(Array(4).fill([0, 1]));
  const fitted = fittingDesign({ factors, count: 8 }).scenarios.map(({ point }) => point.join());
  expect(of('quasiRandom').filter(({ point }) => !fitted.includes(point.join()))).toHaveLength(8);
  await expectInputError(() => validationDesign({ factors, oneFactor: true }), 'margins');
  await expectInputError(() => validationDesign({ factors, joint: [['rate', 'laps']] }), 'joint[0][1]');
});

const design = fittingDesign({ factors, count: 2 });
const results = [
  { scenario: '2', path: 1, value: 1e9 + 10 },
  { scenario: 1, path: 1, value: 1 },
  { scenario: 2, path: 2, value: 1e9 + 14 },
  { scenario: 1, path: 2, value: 2 },
];

test('results join by id in any order, as records or as a table, with inner simulations averaged', () => {
  const data = joinResults(design, results, { inner: 'path' });
  expect(data).toEqual({
    factors,
    inputs: design.scenarios.map(({ point }) => point),
    outputs: [1.5, 1e9 + 12],
    standardErrors: [0.5, 2],
  });
  const table = { columns: Object.keys(results[0]), rows: results.map(Object.values) };
  expect(joinResults(design, table, { inner: 'path' })).toEqual(data);
  expect(joinResults(design, results.slice(1), { inner: 'path', unequalCounts: true }).weights).toEqual([2, 1]);
});

test('a missing, repeated or unknown id is an error, and so is a missing inner simulation', async () => {
  const join = (rows, inner) => () => joinResults(design, rows, { inner });
  await expectInputError(join(results.slice(0, 1)), 'results', /no row for scenario 1/);
  await expectInputError(join(results), 'results[2].scenario', /repeats scenario 2/);
  await expectInputError(join([...results, results[1]], 'path'), 'results[4].path', /repeats/);
  await expectInputError(join([{ scenario: 3, value: 1 }]), 'results[0].scenario', /not in the design/);
  await expectInputError(join(results.slice(1), 'path'), 'results', /1 inner simulations for scenario 2/);
  await expectInputError(join([{ scenario: 1, value: Number.NaN }]), 'results[0].value');
});

const fitting = { ...sample(100, 2, ([a, b]) => 10 + a + 2 * b), factors: unitFactors('a', 'b') };

test("Krah's two criteria turn at his thresholds, and errors stand beside the noise", async () => {
  const proxy = await fitProxy(fitting);
  const inputs = Array(10).fill([0, 0]);
  const off = (errors) => ({ inputs, outputs: inputs.map((_, i) => 10 - (errors[i] ?? 0)) });
  const verdicts = (errors) => {
    const { firstCriterion, secondCriterion } = validateProxy(proxy, off(errors), { scale: 100 });
    return [firstCriterion.passed, secondCriterion.passed];
  };
  expect(verdicts([0.99])).toEqual([true, true]);
  expect(verdicts([0.6, -0.6])).toEqual([false, true]);
  expect(verdicts([1.01])).toEqual([false, true]);
  expect(verdicts([0.9, ...Array(9).fill(0.49)])).toEqual([true, false]);
  const assets = inputs.map((_, i) => (i === 0 ? 100 : 200));
  const result = validateProxy(proxy, { ...off([3, -1]), assets, standardErrors: Array(10).fill(1) });
  expectNear(result.secondCriterion.weightedDeviation, (100 * 0.03 + 200 * 0.005) / 1900, 1e-12);
  expectNear(result.meanError, 0.2, 1e-12);
  expectNear(result.rootMeanSquareError, 1, 1e-12);
  expect(result.noise).toMatchObject({ rootMeanSquareError: 1, shareSignificant: 0.1 });
  await expectInputError(() => validateProxy(proxy, off([])), 'assets', /scale/);
  await expectInputError(
    () => validateProxy(proxy, { ...off([]), factors: unitFactors('b', 'a') }, { scale: 1 }),
    'factors',
  );
});

test('profiles and plots move the named factors and hold the others at their base', async () => {
  const proxy = await fitProxy(fitting);
  const values = (options) => proxyProfile(proxy, options).map(({ value }) => Number(value.toFixed(9)));
  expect(values({ factors: ['b'], points: 3 })).toEqual([8, 10, 12]);
  expect(values({ factors: ['b'], points: 2, at: [1, 0] })).toEqual([9, 13]);
  expect(values({ factors: ['b', 'a'], points: 2 })).toEqual([7, 9, 11, 13]);
  const validation = {
    inputs: [
      [0.5, 0],
      [0.5, 0.5],
      [0, 1],
    ],
    outputs: [1, 2, 3],
  };
  const plots = validationPlots(proxy, { fitting, validation });
  expect(plots.histogram.reduce((sum, { count }) => sum + count, 0)).toBe(100);
  expect(plots.factors.map((plot) => plot.validation)).toEqual([[{ x: 0.5, value: 1 }], [{ x: 1, value: 3 }]]);
});
