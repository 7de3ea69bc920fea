import * as kit from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { afterAll, expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import * as managementRules from '../support/management-rules.js';
import { stillMarket } from '../support/markets.js';

const market = benchmarkMarket();
const small = { market, fund: benchmarkFund({ horizon: 6, ladderYears: 5 }) };
const ruled = { ...small, rules: kit.benchmarkRules };
const single = { precision: 'single' };
const executor = threadPool({ threads: 1 });
const withRules = kit.inlineExecutor({ modules: [managementRules] });
afterAll(() => executor.close());

const monitored = { ...ruled, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
const quick = { paths: 256, transitions: 8, pathsPerTransition: 32 };
const monitorFigure = async (options) => {
  const monitor = kit.loadMonitor(JSON.stringify(await kit.calibrateMonitor(monitored, { ...quick, ...options })));
  return { ...monitor.calibration, scr: kit.monitorReading(monitor, { transition: { equity: -0.1 } }).scr };
};
const equity = { name: 'equity', margin: { kind: 'normal', mean: 0, standardDeviation: 0.1 } };
const lsmc = { budget: 4096, outerPaths: 4096, fit: { maxTerms: 6 } };
const counts = { outerPaths: 64, innerPaths: 8 };

/** Each call, and a figure of its result. */
const CALLS = {
  ownFundsDistribution: [(o) => kit.ownFundsDistribution(small, { paths: 256, ...o }), (r) => r.quantiles[1]],
  fundDurations: [(o) => kit.fundDurations(small, { paths: 256, ...o }), (r) => r.bestEstimate],
  'futureScr today': [(o) => kit.futureScr(ruled, { year: 0, budget: 512, ...o }), (r) => r.scr],
  'futureScr later': [
    (o) => kit.futureScr(ruled, { year: [1, 2], budget: 20_000, ...o }),
    (r) => r.costOfMarketCapital,
  ],
  'futureScr by regression': [
    (o) => kit.futureScr(ruled, { year: 2, method: 'regression', variables: ['shortRate'], budget: 4096, ...o }),
    (r) => r.scr,
  ],
  scrSensitivities: [
    (o) => kit.scrSensitivities(ruled, { stresses: [{ equity: -0.2 }], budget: 512, ...o }),
    (r) => r.sensitivities[0].change.scr,
  ],
  nestedScr: [(o) => kit.nestedScr(small, { budget: 20_000, confidence: 0.95, ...o }), (r) => r.valueAtRisk],
  lsmcScr: [(o) => kit.lsmcScr(small, { ...lsmc, ...o }), (r) => r.valueAtRisk],
  'lsmcScr on factors': [(o) => kit.lsmcScr(small, { ...lsmc, factors: [equity], ...o }), (r) => r.valueAtRisk],
  replicatedScr: [
    (o) => kit.replicatedScr(small, { budget: 8192, valuations: 40, outerPaths: 2048, ...o }),
    (r) => r.valueAtRisk,
  ],
  calibrateMonitor: [monitorFigure, (r) => r.scr],
  'calibrateMonitor by LSMC': [(o) => monitorFigure({ method: 'lsmc', lsmcPaths: 1024, ...o }), (r) => r.scr],
};

test.each(Object.keys(CALLS))(
  '%s in single precision is near double, says so, and repeats on threads',
  async (name) => {
    const [call, figureOf] = CALLS[name];
    const [rough, exact] = [await call(single), await call({})];
    expect([rough.precision, exact.precision, exact.rounding]).toEqual(['single', 'double', undefined]);
    expect(rough.rounding.gap).toBeGreaterThan(0);
    expect(rough.rounding.gap).toBeLessThan(1e-5);
    expect(rough.paths).toBe(exact.paths);
    expect(figureOf(rough).value).not.toBe(figureOf(exact).value);
    expectNear(figureOf(rough).value, figureOf(exact).value, figureOf(rough).standardError);
    expect(await call({ ...single, executor })).toEqual(rough);
    await expectInputError(() => call({ precision: 'half' }), 'precision');
  },
);

test('a validation records the precision of its full calculations', async () => {
  const monitor = await kit.calibrateMonitor(monitored, quick);
  const validation = await kit.validateMonitor(monitor, small, { steps: 1, randomPoints: 1, paths: 128, ...single });
  expect(validation).toMatchObject({ precision: 'single', rounding: { paths: 128 }, warnings: [] });
});

const still = { ...small, market: stillMarket() };
const problemOf = (options) => kit.futureScrProblem({ ...ruled, ...still }, { year: 2, ...options });
const STILL = {
  valueFund: [(o) => kit.valueFund(still, { paths: 64, ...o }), (r) => r.ownFunds],
  ownFundsDistribution: [(o) => kit.ownFundsDistribution(still, { paths: 64, ...o }), (r) => r.mean],
  fundDurations: [(o) => kit.fundDurations(still, { paths: 64, ...o }), (r) => r.bestEstimate],
  futureScr: [(o) => kit.futureScr({ ...ruled, ...still }, { year: 0, budget: 64, ...o }), (r) => r.scr],
  futureScrProblem: [(o) => kit.nestedExpectation(problemOf(o), counts), (r) => r.estimates[4]],
  'a copy with its own measure': [
    (o) => kit.nestedExpectation({ ...problemOf(o), measure: ([loss]) => 1000 * loss }, counts),
    (r) => r.estimates[0],
  ],
  oneYearLossProblem: [
    (o) => kit.nestedExpectation(kit.oneYearLossProblem(still, { ownFunds: 0, ...o }), counts),
    (r) => r.estimates[0],
  ],
};

test.each(Object.keys(STILL))(
  'with no sampling error, the error of %s is its rounding, with a warning',
  async (name) => {
    const [call, figureOf] = STILL[name];
    const [rough, exact] = [await call(single), await call({})];
    const miss = Math.abs(figureOf(rough).value - figureOf(exact).value);
    expect(miss).toBeGreaterThan(0);
    expectNear(figureOf(rough).standardError / miss, 1, 0.1);
    expect(rough.warnings.join()).toMatch(/Single precision moves a figure/);
  },
);

test('a copy with its own inner says that its rounding is not measured', async () => {
  const problem = kit.oneYearLossProblem(small, single);
  const copy = { ...problem, inner: (state, normals) => 2 * problem.inner(state, normals) };
  const { warnings } = await kit.nestedExpectation(copy, { outerPaths: 32, innerPaths: 2 });
  expect(warnings.join()).toMatch(/cannot be measured/);
});

const sized = (reserve) => ({
  market,
  fund: benchmarkFund({
    horizon: 6,
    ladderYears: 5,
    modelPoints: [{ reserve, guaranteedRate: 0.015, lapseRate: 0.05 }],
  }),
});
const management = { equityWeight: { custom: 'fixedWeight', parameters: { weight: 0.2 } } };
const FUNDS = {
  'amounts of 1e-6': () => sized(1e-6),
  'amounts of 1e15': () => sized(1e15),
  'a horizon of 100': () => ({ market, fund: benchmarkFund({ horizon: 100 }) }),
  'a management rule': () => ({ market, fund: benchmarkFund({ horizon: 6, management }) }),
  'imported scenarios': async () => {
    const scenarios = await kit.generateScenarios(market, { years: 6, paths: 256, maturities: [1, 5] });
    return { ...small, market: kit.importedMarket({ scenarios, acceptFailedTest: true }) };
  },
};

test.each(Object.keys(FUNDS))('with %s, single precision is within a tenth of an error of double', async (name) => {
  const inputs = await FUNDS[name]();
  const figures = async (options) => {
    const run = { executor: withRules, ...options };
    const { ownFunds, scr, warnings } = await kit.marketScr({ ...ruled, ...inputs }, { paths: 256, ...run });
    expect(warnings).toEqual([]);
    const { mean } = await kit.ownFundsDistribution(inputs, { paths: 256, ...run });
    if (inputs.market !== market) return [ownFunds, scr, mean];
    const later = kit.futureScrProblem({ ...ruled, ...inputs }, { year: 2, ...options });
    return [ownFunds, scr, mean, (await kit.nestedExpectation(later, { ...counts, executor: withRules })).estimates[4]];
  };
  const [rough, exact] = [await figures(single), await figures({})];
  for (const [at, { value, standardError }] of exact.entries()) expectNear(rough[at].value, value, standardError / 10);
});

test("lsmcScr passes on its forecast's warnings", async () => {
  const wild = {
    name: 'equity',
    range: [-0.05, 0.05],
    margin: { kind: 'student', location: 0, scale: 1e-5, degreesOfFreedom: 1 },
  };
  const { forecast, warnings } = await kit.lsmcScr(small, { ...lsmc, fit: { maxDegree: 1 }, factors: [wild] });
  expect(forecast.warnings).not.toEqual([]);
  expect(warnings).toEqual(expect.arrayContaining(forecast.warnings));
});
