import { readFileSync } from 'node:fs';
import { evaluateProxy, inverseNormal, loadProxy, lsmcScr, stress, validationPlots, valueFund } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';

const { oneYear } = JSON.parse(readFileSync(new URL('../reference/fund-values.json', import.meta.url), 'utf8'));
const benchmark = { market: benchmarkMarket(), fund: benchmarkFund() };
const short = { market: benchmark.market, fund: benchmarkFund({ horizon: 8, ladderYears: 6, marginPaidAt: 'market' }) };
const small = { budget: 8192, outerPaths: 4096 };
const normal = (standardDeviation) => ({ kind: 'normal', mean: 0, standardDeviation });
const uniform = (low, high) => ({ kind: 'quantiles', probabilities: [0, 1], values: [low, high] });
const identity = (size) => Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => +(i === j)));

function expectSame(first, second) {
  expectEstimate({ ...first, standardError: Math.hypot(first.standardError, second.standardError) }, second.value);
}

test('the benchmark has the reference value at risk and shortfall, within its budget', async () => {
  const progress = [];
  const onProgress = (done, total) => progress.push([done, total]);
  const result = await lsmcScr(benchmark, { budget: 50_000, outerPaths: 32_768, onProgress });
  expectEstimate(result.valueAtRisk, oneYear.valueAtRisk, 1e-4);
  expectEstimate(result.expectedShortfall, oneYear.expectedShortfall, 1e-4);
  expectEstimate(result.valueToday, 0.020784, 3e-5);
  expect(result.valueAtRisk.standardError).toBeLessThan(0.025 * oneYear.valueAtRisk);
  expect(result.paths).toBeLessThanOrEqual(50_000);
  expect(progress.at(-1)).toEqual([result.paths, result.paths]);
  expect(result.validation.secondCriterion.passed).toBe(true);
  expect(result.risksSimulated).toEqual(['market.interest', 'market.equity']);
  expect(result.notCovered).toContain('life');
  expect(result.warnings).toEqual([]);
  const saved = loadProxy(JSON.parse(JSON.stringify(result.proxy)));
  expect(evaluateProxy(saved, [-2, 1, 0])).toBe(evaluateProxy(result.proxy, [-2, 1, 0]));
  expect(validationPlots(saved, result.data)).toBeDefined();
});

test("curve fitting without the first year's profit has its own reference value", async () => {
  const options = { budget: 30_000, outerPaths: 32_768, fittingPoints: 64, firstYearProfit: false };
  const { valueAtRisk, proxy } = await lsmcScr(benchmark, options);
  expect(proxy.fit.points).toBe(64);
  expectEstimate(valueAtRisk, oneYear.withoutFirstYearProfit.valueAtRisk, 1e-4);
});

test('a proxy of the wrong shape is reported', async () => {
  const { warnings } = await lsmcScr(benchmark, { ...small, fit: { maxDegree: 1 } });
  expect(warnings.join()).toMatch(/The proxy/);
});

test.each([
  ['ownFunds', -1],
  ['bestEstimate', 1],
])('with one factor, the value at risk of %s is its loss under the 1-in-200 stress', async (target, side) => {
  const factors = [{ name: 'equity', margin: normal(0.15) }];
  const { valueAtRisk, valueToday, ownFunds } = await lsmcScr(short, { ...small, budget: 20_000, factors, target });
  expectSame(ownFunds, (await valueFund(short, { paths: 8192 })).ownFunds);
  const equity = side * 0.15 * inverseNormal(0.995);
  const [before, after] = await Promise.all(
    [{}, { equity }].map(
      async (change) => (await valueFund({ ...short, stress: stress(change) }, { paths: 8192 }))[target],
    ),
  );
  expectSame(valueToday, before);
  const standardError = Math.hypot(before.standardError, after.standardError);
  expectSame(valueAtRisk, { value: side * (after.value - before.value), standardError });
});

test('the guaranteed part is the best estimate less its discretionary benefits, today and on average in a year', async () => {
  const { valueToday, forecast } = await lsmcScr(short, { ...small, budget: 20_000, target: 'guaranteedBenefits' });
  const { bestEstimate, discretionaryBenefits } = await valueFund(short, { paths: 8192 });
  const standardError = bestEstimate.standardError + discretionaryBenefits.standardError;
  expectSame(valueToday, { value: bestEstimate.value - discretionaryBenefits.value, standardError });
  expectEstimate(forecast.meanLoss, 0);
});

test('a point is the sum of its factors, whether they are standard or your own', async () => {
  const twist = { curve: { compounding: 'annual', absolute: { maturities: [1, 4], values: [0.01, -0.01] } } };
  const factors = [
    { name: 'longRate', margin: normal(0.005) },
    { name: 'twist', stress: twist, margin: normal(0.5) },
    { name: 'equity', margin: normal(0.1) },
    { name: 'listed', stress: { equity: { type1: 0.1 } }, margin: normal(1) },
    { name: 'rateVolatility', margin: normal(0.1) },
    { name: 'lapse', margin: normal(0.2) },
    { name: 'massLapse', margin: uniform(0, 0.3) },
  ];
  const result = await lsmcScr(short, { ...small, budget: 40_000, factors, correlation: identity(7) });
  for (const index of [0, 1, 2]) {
    const { point, actual } = result.validation.points[index];
    const [long, turn, equity, listed, rates, relative, mass] = point;
    const absolute = { maturities: [1, 4, 10], values: [0.01 * turn, long / 3 - 0.01 * turn, long - 0.01 * turn] };
    const written = stress({
      curve: { compounding: 'annual', absolute },
      equity: equity + 0.1 * listed,
      volatilities: { rates },
      lapses: { relative, mass },
    });
    const { ownFunds } = await valueFund({ ...short, stress: written }, { paths: 4096 });
    expectNear(actual, ownFunds.value, 4 * result.validation.noise.rootMeanSquareError);
  }
  expect(result.notCovered).toEqual(expect.arrayContaining(['market.spread', 'life.mortality', 'life.expense']));
  expect(result.risksSimulated).toContain('life.lapse');
});

test("a book's run-offs are interpolated closely under every standard factor, with the same bits on threads", async () => {
  const book = { market: bookMarket(), fund: exampleBook({ points: 120, bonds: 6, horizon: 12 }) };
  const margins = {
    shortRate: normal(0.004),
    longRate: normal(0.004),
    sovereignSpread: normal(0.002),
    corporateSpread: normal(0.003),
    volatilityAdjustment: normal(0.0005),
    creditDefault: uniform(0, 0.02),
    equityVolatility: normal(0.1),
    property: normal(0.07),
    lapse: normal(0.2),
    massLapse: uniform(0, 0.2),
    mortality: normal(0.06),
    mortalityTrend: normal(0.003),
    mortalityCatastrophe: uniform(0, 0.002),
    expense: normal(0.04),
    expenseInflation: normal(0.003),
  };
  const factors = Object.entries(margins).map(([name, margin]) => ({ name, margin }));
  const options = { ...small, factors, correlation: identity(factors.length), fit: { maxTerms: 30 } };
  const result = await lsmcScr(book, options);
  expect(result.interpolationGap).toBeGreaterThan(0);
  expect(result.interpolationGap).toBeLessThan(0.002 * result.valueAtRisk.value);
  expect(result.paths).toBeLessThanOrEqual(small.budget);
  const executor = threadPool({ threads: 1 });
  expect(await lsmcScr(book, { ...options, executor }).finally(() => executor.close())).toEqual(result);
});

test('bad options are refused by name', async () => {
  const equity = { name: 'equity', margin: normal(0.1) };
  const own = (change) => ({ factors: [{ name: 'own', margin: normal(1), stress: change }] });
  const curve = { compounding: 'continuous', absolute: 0.001 };
  const cases = [
    [{ budget: 1000 }, 'budget'],
    [{ budget: 5000, fittingPoints: 4000 }, 'budget'],
    [{ target: 'assets' }, 'target'],
    [{ fit: { maxterms: 3 } }, 'fit.maxterms'],
    [{ fit: { signal: AbortSignal.abort() } }, 'fit.signal'],
    [{ confidence: 0.9999, outerPaths: 4096 }, 'outerPaths'],
    [{ correlation: [[1]] }, 'correlation'],
    [{ factors: [equity], firstYearProfit: false }, 'firstYearProfit'],
    [{ factors: [{ ...equity, name: 'equities' }] }, 'factors[0].name'],
    [{ factors: [{ name: 'equity' }] }, 'factors[0].margin'],
    [{ factors: [{ ...equity, range: [0.1, 0.2] }] }, 'factors[0].range'],
    [{ factors: [{ ...equity, margin: normal(0.4) }] }, 'factors', /stress.equity is -1.4/],
    [{ factors: [equity, equity], correlation: identity(2) }, 'factors[1].name'],
    [{ factors: [equity, { ...equity, name: 'lapse' }] }, 'correlation'],
    [{ factors: [equity], correlation: identity(2) }, 'correlation'],
    [own({ curve: { ...curve, floor: 0 } }), 'factors[0].stress.curve.floor'],
    [own({ bondLines: [-0.1] }), 'factors[0].stress.bondLines'],
    [own({ lapses: { relative: 0.1 }, modelPoints: [1] }), 'factors[0].stress.modelPoints'],
    [{ factors: [...own({ curve }).factors, { name: 'rates', margin: normal(0.005) }] }, 'factors[1]'],
  ];
  for (const [options, field, message] of cases) await expectInputError(() => lsmcScr(short, options), field, message);
  await expect(lsmcScr(short, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
});
