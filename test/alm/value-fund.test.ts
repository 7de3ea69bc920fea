import {
  benchmarkRules,
  fundDurations,
  marketScr,
  ownFundsDistribution,
  stress,
  traceFund,
  valueFund,
  vasicekPlusPlus,
} from 'solvency-kit';
import { describe, expect, test } from 'vitest';
import { ageingFund, benchmarkCurve, benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectEstimate, expectNear } from '../support/assertions.js';
import { flatCurve, slopedCurve, stillMarket } from '../support/markets.js';

const point = (changes) => ({ reserve: 1, guaranteedRate: 0.015, lapseRate: 0.05, ...changes });
const fundWith = (changes) => benchmarkFund({ marginPaidAt: 'market', ...changes });
const crash = stress({ equity: -0.8, curve: { compounding: 'annual', absolute: 0.1 } });

const EDGES = {
  'the benchmark': {},
  'a ladder of one year': { ladderYears: 1 },
  'a horizon of one year': { horizon: 1 },
  'no equity': { allocation: { equity: 0 } },
  'only equity': { allocation: { equity: 1 } },
  'all in and out of equity': { allocation: { equity: [0, 1, 0, 1, 0.5] } },
  'no lapses': { modelPoints: [point({ lapseRate: 0 })], dynamicLapse: undefined },
  'everybody leaving at once': { modelPoints: [point({ lapseRate: 1 })] },
  'a 10% guarantee': { modelPoints: [point({ guaranteedRate: 0.1 })] },
  'no participation': { participationRate: 0 },
  'no smoothing': { participationRate: 1, profitReserveRelease: 1 },
  'a single bond': { singleBond: { years: 10 } },
  'a single bond of one year': { singleBond: { years: 1 } },
  'an empty fund': { modelPoints: [point({ reserve: 0 })] },
  'three guarantees': {
    modelPoints: [
      point({ reserve: 0.2, guaranteedRate: 0, lapseRate: 1 }),
      point({ reserve: 0.5 }),
      point({ reserve: 0.3, guaranteedRate: 0.035 }),
    ],
  },
};

describe.each(Object.entries(EDGES))('with %s', (_, changes) => {
  const fund = fundWith(changes);

  test('own funds and best estimate add up to the assets when nothing is random', async () => {
    for (const curve of [slopedCurve, flatCurve(0), flatCurve(-0.005)]) {
      for (const shock of [undefined, crash]) {
        const { assets, ownFunds, bestEstimate } = await valueFund(
          { market: stillMarket(curve), fund, stress: shock },
          { paths: 2 },
        );
        expectNear(ownFunds.value + bestEstimate.value, assets, 1e-12);
        if (!shock)
          expectNear(
            assets,
            fund.modelPoints.reduce((sum, { reserve }) => sum + reserve, 0),
            1e-14,
          );
      }
    }
  });

  test.each([0.2, 0])('nothing leaks and the SCR is finite at a mean reversion of %s', async (meanReversion) => {
    const rates = vasicekPlusPlus({ curve: benchmarkCurve(), meanReversion, volatility: 0.01 });
    const result = await marketScr(
      { market: benchmarkMarket({ rates }), fund, rules: benchmarkRules },
      { paths: 4096 },
    );
    expectEstimate(result.leakage, 0, 1e-12);
    expect(Number.isFinite(result.scr.value + result.scr.standardError)).toBe(true);
  });
});

test('paying the margin at book value leaks what the reference says', async () => {
  const { leakage } = await valueFund({ market: benchmarkMarket(), fund: benchmarkFund() });
  expectEstimate(leakage, 1 - 0.020784 - 0.978619, 2e-4);
});

test('when claims exceed the assets the shareholders pay, and the path counts', async () => {
  const fund = fundWith({ modelPoints: [point({ lapseRate: 0.9 })], allocation: { equity: 0.3 } });
  const inputs = { market: benchmarkMarket(), fund, stress: crash };
  const result = await valueFund(inputs, { paths: 1024 });
  expect(result).toMatchObject({ paths: 1024, shortfallPaths: 1024 });
  expectEstimate(result.leakage, 0);
  const [first] = (await traceFund(inputs)).years;
  expectNear(first.benefits, 0.9 * 1.0075, 1e-15);
  expectNear(first.assets, 0.1 * 1.015, 1e-14);
  expect((await valueFund({ ...inputs, stress: undefined, fund: fundWith() }, { paths: 1024 })).shortfallPaths).toBe(0);
});

test('once everybody has left, nothing more is paid to them', async () => {
  const trace = await traceFund({ market: benchmarkMarket(), fund: fundWith(EDGES['everybody leaving at once']) });
  expect([...trace.years.slice(1), trace.closing].map((year) => year.benefits)).toEqual(Array(29).fill(0));
});

test('a high guarantee is paid for by the cohort below it, not by the shareholders', async () => {
  const still = { lapseRate: 0, reserve: 0.5 };
  const modelPoints = [point({ ...still, guaranteedRate: 0 }), point({ ...still, guaranteedRate: 0.04 })];
  const fund = fundWith({ modelPoints, allocation: { equity: 0 }, dynamicLapse: undefined, horizon: 3 });
  const [first] = (await traceFund({ market: stillMarket(flatCurve(0.03)), fund })).years;
  expectNear(first.mathematicalReserve, 1 + 0.9 * 0.03, 1e-14);
  expectNear(first.profit, 0.003, 1e-14);
});

test('deaths follow the table, year by year', async () => {
  const fund = ageingFund(70, { dynamicLapse: undefined });
  const { years } = await valueFund({ market: stillMarket(), fund }, { paths: 2 });
  expectNear(years[0].exitRate.value, 0.014742, 1e-15);
  expectNear(years[20].exitRate.value, 0.140516, 1e-15);
});

test('a balance sheet in billions is the small one scaled, errors included', async () => {
  const value = (reserve) =>
    valueFund({ market: benchmarkMarket(), fund: fundWith({ modelPoints: [point({ reserve })] }) }, { paths: 512 });
  const [small, large] = [await value(1), await value(4e10)];
  expectNear(large.bestEstimate.value / 4e10, small.bestEstimate.value, 1e-13);
  expectNear(large.bestEstimate.standardError / 4e10, small.bestEstimate.standardError, 1e-13);
});

test('durations are those of the cash flows when these are fixed', async () => {
  const fund = fundWith({
    modelPoints: [point({ lapseRate: 0 })],
    dynamicLapse: undefined,
    participationRate: 0,
    allocation: { equity: 0 },
    horizon: 8,
    ladderYears: 2,
  });
  const inputs = { market: stillMarket(flatCurve(0.03)), fund };
  const parallel = await fundDurations(inputs, { paths: 2 });
  expectNear(parallel.bestEstimate.value, 8, 1e-5);
  expectNear(parallel.assets, (1 + 0.03 / 1.03 + 2 / 1.03) / 2, 1e-6);
  expectNear(
    (await fundDurations(inputs, { paths: 2, shift: 'shortRate' })).bestEstimate.value,
    (1 - Math.exp(-1.6)) / 0.2,
    1e-5,
  );
});

test("the distribution of own funds is a lognormal's where it must be", async () => {
  // One year in equity with nothing shared or guaranteed leaves the shareholders the index less 1.
  const fund = fundWith({
    horizon: 1,
    allocation: { equity: 1 },
    participationRate: 0,
    modelPoints: [point({ guaranteedRate: 0 })],
  });
  const market = benchmarkMarket({ rates: stillMarket(flatCurve(0)).rates });
  const result = await ownFundsDistribution({ market, fund }, { paths: 16_384, probabilities: [0.005, 0.5] });
  expectEstimate(result.mean, 0);
  expectEstimate(result.standardDeviation, Math.sqrt(Math.expm1(0.01)));
  expectEstimate(result.quantiles[0], Math.expm1(-0.005 - 0.25758293035489));
  expectEstimate(result.quantiles[1], Math.expm1(-0.005));
  expect(result.histogram.reduce((sum, bin) => sum + bin.count, 0)).toBe(16_384);
});
