import {
  blackScholes,
  generateScenarios,
  indexHolding,
  nestedScr,
  portfolioScenarioValues,
  portfolioValue,
  replicatedScr,
  riskMeasures,
  scenarioArrays,
  vasicekPlusPlus,
  zeroCouponBond,
} from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { benchmarkCurve, benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { stillMarket } from '../support/markets.js';

const { oneYear } = reference('fund-values');
const benchmark = { market: benchmarkMarket(), fund: benchmarkFund() };
const short = { ...benchmark, fund: benchmarkFund({ horizon: 4, ladderYears: 5 }) };
const plain = [zeroCouponBond({ maturity: 1 }), zeroCouponBond({ maturity: 5 }), indexHolding({ index: 'equity' })];
const small = { budget: 6000, valuations: 40, outerPaths: 4096, instruments: plain };

test("the portfolio and the parametric form give the benchmark's capital", async () => {
  const progress = [];
  const result = await replicatedScr(benchmark, { budget: 100_000, onProgress: (...counts) => progress.push(counts) });
  for (const risk of [result, result.parametricForm]) {
    expectEstimate(risk.valueAtRisk, oneYear.valueAtRisk, 1e-4);
    expectEstimate(risk.expectedShortfall, oneYear.expectedShortfall, 1e-4);
  }
  expect(result.valueAtRisk.standardError).toBeLessThan(0.03 * oneYear.valueAtRisk);
  expect(result.valuations).toHaveLength(150);
  expect(result.paths).toBeLessThanOrEqual(100_000);
  expect(progress.at(-1)).toEqual([result.paths, result.paths]);
  expect(progress.every(([done], i) => i === 0 || done > progress[i - 1][0])).toBe(true);
  const { allowed } = result.fit.constraints[0];
  expectNear(portfolioValue(result.portfolio, benchmark.market), result.ownFunds.value, allowed + 1e-12);
  expect(result.notCovered).toContain('market.spread');
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);

  const scenarios = await generateScenarios(benchmark.market, { years: 1, paths: 16_384, seed: 'fresh' });
  const { deflators } = scenarioArrays(scenarios);
  const values = portfolioScenarioValues(result.portfolio, { market: benchmark.market, scenarios });
  const losses = values.map((value, index) => result.ownFunds.value - deflators[index][1] * value);
  expectEstimate(riskMeasures(losses).valueAtRisk, result.valueAtRisk.value);
});

test('a book with property, in a market with risk premia, agrees with nested simulation', async () => {
  const market = benchmarkMarket({
    ...bookMarket(),
    curve: bookMarket().rates.curve,
    riskPremia: { equity: 0.4, rates: -0.2, property: 0.3 },
  });
  const inputs = { market, fund: exampleBook({ points: 4, bonds: 10, horizon: 6 }) };
  const { valueAtRisk } = await nestedScr(inputs, { budget: 60_000 });
  const result = await replicatedScr(inputs, { budget: 30_000, outerPaths: 16_384, target: 'liabilities' });
  expectEstimate(result.valueAtRisk, valueAtRisk.value, 4 * valueAtRisk.standardError);
  expect(result.portfolio.positions.some(({ instrument }) => instrument.index === 'property')).toBe(true);
  expect(result.parametricForm.constraints).toHaveLength(3);
});

test("the liabilities and own funds add up to assets that are worth today's", async () => {
  const options = { ...small, relativeToleranceToday: 'free' };
  const own = await replicatedScr(short, options);
  const owed = await replicatedScr(short, { ...options, target: 'liabilities' });
  expectNear(portfolioValue(own.portfolio, short.market) + portfolioValue(owed.portfolio, short.market), 1, 1e-3);
  expectNear(own.fit.constraints[0].target + owed.fit.constraints[0].target, 1, 1e-12);
  expectEstimate(owed.valueAtRisk, own.valueAtRisk.value);
});

test('a pool of threads gives the same bits', async () => {
  const executor = threadPool({ threads: 2 });
  const options = { ...small, target: 'liabilities' };
  try {
    expect(await replicatedScr(short, { ...options, executor })).toEqual(await replicatedScr(short, options));
  } finally {
    await executor.close();
  }
});

test('a risk that does not move, or that the fund does not hold, gets no factor', async () => {
  const rates = vasicekPlusPlus({ curve: benchmarkCurve(), meanReversion: 0.2, volatility: 0 });
  const property = { property: blackScholes({ volatility: 0.1 }), propertyCorrelations: { equity: 0, rates: 0 } };
  const cases = [
    [{ rates, ...property }, 'equity'],
    [{ equity: blackScholes({ volatility: 0 }) }, 'rates'],
  ];
  for (const [changes, factor] of cases) {
    const market = benchmarkMarket(changes);
    const result = await replicatedScr({ ...short, market }, { ...small, instruments: undefined });
    expect(Object.keys(result.valuations[0].riskFactors)).toEqual([factor]);
    const { valueAtRisk } = await nestedScr({ ...short, market }, { budget: 20_000 });
    expectEstimate(result.valueAtRisk, valueAtRisk.value, 4 * valueAtRisk.standardError);
  }
});

test('with equity the only risk, its stand-alone shock is the scenario of the capital', async () => {
  const rates = vasicekPlusPlus({ curve: benchmarkCurve(), meanReversion: 0.2, volatility: 0 });
  const inputs = { ...short, market: benchmarkMarket({ rates, riskPremia: { equity: 0.3, rates: 0 } }) };
  const { ownFunds, parametricForm } = await replicatedScr(inputs, { ...small, budget: 40_000 });
  const { valueAtRisk } = await nestedScr(inputs, { budget: 20_000 });
  const discount = portfolioValue({ positions: [{ instrument: plain[0], weight: 1 }] }, inputs.market);
  expectEstimate(
    valueAtRisk,
    ownFunds.value - discount * parametricForm.constraints[0].target,
    4 * ownFunds.standardError,
  );
});

test('without a share for the tail, every valuation is among the scenarios of greatest norm', async () => {
  const { valuations } = await replicatedScr(short, { ...small, tailShare: 0, normShare: 0 });
  // Beyond this radius lies 2% of a plane's normal law, and 40 scenarios of 4,096 are 1%.
  for (const { riskFactors } of valuations)
    expect(Math.hypot(riskFactors.rates, riskFactors.equity)).toBeGreaterThan(Math.sqrt(-2 * Math.log(0.02)));
});

test('risks that move as one have no stand-alone capitals, and the result says so', async () => {
  const result = await replicatedScr({ ...short, market: benchmarkMarket({ correlation: 1 }) }, small);
  expect(result.parametricForm.constraints).toEqual([]);
  expect(result.warnings.join()).toMatch(/no stand-alone capital for rates/);
});

test('a cancelled run rejects with the reason', async () => {
  const controller = new AbortController();
  const onProgress = (done, total) => done === total && controller.abort('enough');
  await expect(replicatedScr(short, { ...small, signal: controller.signal, onProgress })).rejects.toBe('enough');
});

test.each([
  [{ budget: 1000 }, 'budget'],
  [{ valuations: 12 }, 'valuations'],
  [{ outerPaths: 1000 }, 'outerPaths'],
  [{ confidence: 0.99999 }, 'confidence'],
  [{ target: 'assets' }, 'target'],
  [{ relativeToleranceToday: 5 }, 'relativeToleranceToday'],
  [{ terms: [{ property: 1 }] }, 'terms[0].property'],
  [{ bounds: [{ minimum: 0 }] }, 'bounds'],
  [{ scenarioWeights: [1] }, 'scenarioWeights'],
])('%j is refused before a path is spent', async (options, field) => {
  const onProgress = () => expect.unreachable();
  await expectInputError(() => replicatedScr(benchmark, { ...options, onProgress }), field);
});

test('a market with no volatility is refused', async () => {
  await expectInputError(() => replicatedScr({ ...short, market: stillMarket() }), 'market');
});
