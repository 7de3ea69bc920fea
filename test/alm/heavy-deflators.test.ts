import * as kit from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, onTestFinished, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { slowReversion } from '../../examples/support/slow-reversion.js';
import { expectEstimate, expectNear } from '../support/assertions.js';

const long = slowReversion({ horizon: 60 });
const ruled = { rules: kit.benchmarkRules };
const heavy = expect.arrayContaining([expect.stringMatching(/deflator's logarithm has a variance/)]);

test('at a horizon of 100, two errors hold the price of fixed cash flows, which the curve gives', async () => {
  const inputs = slowReversion({ horizon: 100, correlation: 0.4, dynamicLapse: undefined });
  let within = 0;
  for (let seed = 1; seed <= 20; seed++) {
    const { cashFlows, warnings } = await kit.valueFund(inputs, { paths: 256, seed });
    // In year 90, 2% of those who are left lapse, with the guarantee of 89 years and a half.
    const price = (100 * (0.98 * 1.015) ** 89 * 0.02 * 1.0075) / 1.02 ** 90;
    const { value, standardError } = cashFlows[89].guaranteedBenefits;
    expect(standardError).toBeLessThan(price / 4);
    expect(warnings).toEqual([]);
    within += Number(Math.abs(value - price) <= 2 * standardError);
  }
  // At a coverage of 94%, fewer would have a chance of 0.6%.
  expect(within).toBeGreaterThanOrEqual(16);
});

test.each(['sobol', 'antithetic', 'plain'])('under %s sampling the weights keep every identity', async (sampling) => {
  const fund = kit.savingsFund({ ...long.fund, marginPaidAt: 'market' });
  const { leakage, ownFunds, years, cashFlows } = await kit.valueFund({ ...long, fund }, { paths: 1024, sampling });
  expectEstimate(leakage, 0);
  const total = (estimates) => estimates.reduce((sum, { value }) => sum + value, 0);
  expectNear(total(cashFlows.map(({ profit }) => profit)), ownFunds.value, 1e-9);
  expectNear(total(Object.values(years[40].cases)), 1, 1e-12);
  expectNear(years[0].exitRate.value, 0.02, 1e-12);
});

test('the weighted paths give the same bits on threads, in either precision', async () => {
  const executor = threadPool({ threads: 1 });
  onTestFinished(() => executor.close());
  for (const precision of ['double', 'single']) {
    const options = { paths: 256, precision };
    expect(await kit.valueFund(long, { ...options, executor })).toEqual(await kit.valueFund(long, options));
  }
});

test('the variance in the warning is that of the closed form, under any stress on the volatility', async () => {
  const [k, years] = [0.01, 60];
  const variance =
    (years - (2 * (1 - Math.exp(-k * years))) / k + (1 - Math.exp(-2 * k * years)) / (2 * k)) * (0.01 / k) ** 2;
  const inputs = slowReversion({ horizon: years, correlation: -0.6 });
  expect((await kit.traceFund(inputs)).warnings[0]).toContain(`variance of ${variance.toFixed(1)})`);
  const stressed = await kit.traceFund({ ...inputs, stress: { volatilities: { rates: 1 } } });
  expect(stressed.warnings[0]).toContain(`variance of ${(4 * variance).toFixed(1)})`);
});

test('a ladder whose coupons leave it worth nothing is not bought without end', async () => {
  // Rates fall far below 0 and then bounce.
  const normals = Array.from({ length: 60 }, (_, year) => [0, year < 40 ? -1.5 : year < 44 ? 2 : -1, 0]);
  const { years } = await kit.traceFund(long, { normals });
  expect(Math.max(...years.map(({ bondNominal }) => Math.abs(bondNominal)))).toBeLessThan(1e4);
});

const imported = async () => {
  const scenarios = await kit.generateScenarios(long.market, { years: 60, paths: 64, maturities: [1, 20] });
  return { ...long, market: kit.importedMarket({ scenarios, acceptFailedTest: true }) };
};
const monitored = { ...long, ...ruled, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
const WITHOUT_REMEDY = {
  ownFundsDistribution: () => kit.ownFundsDistribution(long, { paths: 64 }),
  fundSensitivities: () => kit.fundSensitivities(long, { paths: 64 }),
  'imported scenarios': async () => kit.valueFund(await imported()),
  'a tail beyond the remedy': () => kit.valueFund(slowReversion({ horizon: 100, volatility: 0.02 }), { paths: 64 }),
  standardFormulaScr: () =>
    kit.standardFormulaScr(
      { ...long, rules: kit.eu2026Rules, symmetricAdjustment: 0 },
      { paths: 64, acceptOtherExtrapolation: true },
    ),
  futureScr: () =>
    kit.futureScr(
      { ...long, ...ruled },
      { year: 2, method: 'regression', budget: 600, validationShare: 0, variables: ['shortRate'] },
    ),
  scrSensitivities: () => kit.scrSensitivities({ ...long, ...ruled }, { stresses: [{ equity: -0.1 }], budget: 64 }),
  lsmcScr: () => kit.lsmcScr(long, { budget: 4096, outerPaths: 4096, fit: { maxTerms: 4 } }),
  oneYearLossProblem: () => kit.nestedExpectation(kit.oneYearLossProblem(long), { outerPaths: 32, innerPaths: 2 }),
  calibrateMonitor: async () =>
    (await kit.calibrateMonitor(monitored, { paths: 64, transitions: 8, pathsPerTransition: 8 })).calibration,
};

test.each(Object.keys(WITHOUT_REMEDY))('a heavy tail brings a warning from %s', async (name) => {
  expect((await WITHOUT_REMEDY[name]()).warnings).toEqual(heavy);
});

test('the benchmark, the book and a late SCR of a long fund carry none', async () => {
  const book = { market: bookMarket(), fund: exampleBook({ points: 10, bonds: 5 }) };
  for (const inputs of [book, { market: benchmarkMarket(), fund: benchmarkFund({ horizon: 100 }) }])
    expect((await kit.ownFundsDistribution(inputs, { paths: 64 })).warnings).toEqual([]);
  const late = kit.futureScrProblem({ ...long, ...ruled }, { year: 40 });
  expect((await kit.nestedExpectation(late, { outerPaths: 32, innerPaths: 2 })).warnings).not.toEqual(heavy);
});
