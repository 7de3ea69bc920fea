import {
  benchmarkRules,
  discountFactor,
  futureScr,
  futureScrProblem,
  inlineExecutor,
  marketScr,
  nestedExpectation,
  scrSensitivities,
  stress,
} from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { afterAll, expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { stillMarket } from '../support/markets.js';

const CHARGES = ['equity', 'interestUp', 'interestDown', 'interest', 'scr'];
const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const short = { ...inputs, fund: benchmarkFund({ horizon: 6, ladderYears: 5 }) };
const premia = { market: benchmarkMarket({ riskPremia: { equity: 0.3, rates: 0.1 } }) };
const changes = [{}, {}, {}, { fund: benchmarkFund({ marginPaidAt: 'market' }) }, premia];
const cases = reference('fund-values').futureScr.map((values, i) => ({
  ...values,
  inputs: { ...inputs, ...changes[i] },
}));
const executor = threadPool({ threads: 2 });
afterAll(() => executor.close());

test.each([...cases, { ...cases[4], changes: 'risk premia by likelihood ratio', riskPremiaBy: 'likelihoodRatio' }])(
  'year $year with changes $changes matches an independent implementation',
  async (expected) => {
    const { year, riskPremiaBy } = expected;
    const result = await futureScr(expected.inputs, { year, riskPremiaBy, budget: 24_000 });
    for (const name of CHARGES) expectEstimate(result[name], expected[name], 6e-5, name);
    expect(result.interest.standardError).toBeLessThan(riskPremiaBy ? 5e-4 : 1.5e-4);
    expect(result.paths).toBeLessThanOrEqual(24_000);
  },
);

test("year 0 is today's market SCR, to a tolerance too", async () => {
  const result = await futureScr(inputs, { year: 0, tolerance: 4e-5 });
  for (const name of ['equity', 'interestUp', 'interestDown', 'scr']) {
    expectEstimate(result[name], reference('fund-values').marketScr[0][name], 3e-5, name);
  }
  expect(result.toleranceReached).toBe(true);
  expect((await futureScr(short, { year: 0, tolerance: 1e-9, budget: 1000 })).toleranceReached).toBe(false);
});

test('a profile costs 6% of the discounted SCRs, with the years between interpolated', async () => {
  const { profile, costOfMarketCapital, paths } = await futureScr(short, { year: [0, 1, 3], budget: 24_000 });
  const [first, second, last] = profile.map(({ scr }) => scr.value);
  const discounted = [first, second, (second + last) / 2, last].map(
    (scr, year) => scr * discountFactor(short.market.rates.curve, year),
  );
  expectNear(costOfMarketCapital.value, 0.06 * discounted.reduce((sum, value) => sum + value), 1e-15);
  expect(paths).toBe(profile.reduce((sum, year) => sum + year.paths, 0));
});

test('threads give the same bits with no modules, for the call and for its problem', async () => {
  const options = { year: [0, 2], budget: 16_000 };
  const inline = await futureScr(short, options);
  expect(await futureScr(short, { ...options, executor })).toEqual(inline);
  expect(JSON.parse(JSON.stringify(inline))).toEqual(inline);
  const problem = futureScrProblem(short, { year: 2 });
  const counts = { outerPaths: 70, innerPaths: 6 };
  expect(await nestedExpectation(problem, { ...counts, executor })).toEqual(await nestedExpectation(problem, counts));
});

test('the scalar functions agree with the block form, and a changed copy is obeyed', async () => {
  const problem = futureScrProblem({ ...short, ...premia }, { year: 2, riskPremiaBy: 'likelihoodRatio' });
  const counts = { outerPaths: 32, innerPaths: 2 };
  const fast = await nestedExpectation(problem, counts);
  const doubled = { ...problem, inner: (state, normals) => problem.inner(state, normals).map((loss) => 2 * loss) };
  for (const [i, { value }] of (await nestedExpectation(doubled, counts)).estimates.entries()) {
    expectNear(value, 2 * fast.estimates[i].value, 1e-12);
  }
  await expectInputError(() => nestedExpectation(doubled, { ...counts, executor }), 'problem.inner');
});

test('a management rule works as a function and by name', async () => {
  const run = (equityWeight, options) =>
    futureScr(
      { ...short, fund: { ...short.fund, management: { equityWeight } } },
      { year: 2, budget: 2000, ...options },
    );
  const named = await run(
    { custom: 'noEquity' },
    { executor: inlineExecutor({ modules: [{ noEquity: () => () => 0 }] }) },
  );
  expect(named.equity.value).toBe(0);
  expect(await run(() => 0)).toEqual(named);
});

test('in a market with no noise, a sensitivity is the difference of two market SCRs', async () => {
  const still = { ...short, market: stillMarket() };
  const stresses = [
    stress({ equity: -0.2 }),
    stress({ curve: { compounding: 'annual', absolute: 0.01 } }),
    stress({ lapses: { mass: 0.3 } }),
  ];
  const { sensitivities } = await scrSensitivities(still, { stresses, budget: 64 });
  const base = await marketScr(still, { paths: 64 });
  for (const [i, { change }] of sensitivities.entries()) {
    const stressed = await marketScr({ ...still, stress: stresses[i] }, { paths: 64 });
    for (const name of CHARGES) expectNear(change[name].value, stressed[name].value - base[name].value, 1e-13, name);
  }
});

test('shared paths make a later sensitivity precise, and that to no stress exactly zero', async () => {
  const stresses = [stress({}), stress({ equity: 0.01 })];
  const { base, sensitivities } = await scrSensitivities(short, { year: 2, stresses, budget: 8000 });
  expect(sensitivities[0].change.scr).toMatchObject({ value: 0, standardError: 0 });
  expect(sensitivities[1].change.equity.standardError).toBeLessThan(base.equity.standardError / 5);
  const alone = await futureScr({ ...short, stress: stresses[1] }, { year: 2, budget: 8000, seed: 2 });
  expectEstimate(sensitivities[1].stressed.scr, alone.scr.value, 4 * alone.scr.standardError);
});

test('bad years and budgets are refused', async () => {
  await expectInputError(() => futureScr(inputs, { year: 30 }), 'year', /horizon of 30/);
  await expectInputError(() => futureScr(inputs, { year: [5, 5] }), 'year[1]');
  await expectInputError(() => futureScr(inputs), 'year');
  await expectInputError(() => futureScr(inputs, { year: [1, 2], budget: 1000 }), 'budget', /at least 1792/);
  await expectInputError(() => scrSensitivities(inputs, { stresses: [{ equity: -39 }] }), 'stresses[0].equity');
});

test('likelihood ratios that are too uneven for the scenarios get a warning', async () => {
  const warningsAt = async (equity, options) => {
    const market = benchmarkMarket({ riskPremia: { equity, rates: 0 } });
    const given = { market, fund: benchmarkFund(), rules: benchmarkRules };
    return (await futureScr(given, { year: 25, budget: 20_000, riskPremiaBy: 'likelihoodRatio', ...options })).warnings;
  };
  expect((await warningsAt(0.6)).join()).toMatch(/too uneven/);
  expect((await warningsAt(0.6, { method: 'regression' })).join()).toMatch(/too uneven/);
  expect(await warningsAt(0.6, { riskPremiaBy: 'drift' })).toEqual([]);
  expect(await warningsAt(0.05)).toEqual([]);
});

test("the budget that a list of years is said to need under the thesis's schedule is enough", async () => {
  const given = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
  const run = (budget) => futureScr(given, { year: [0, 5], eta: 1, budget });
  const { message } = await expectInputError(() => run(100), 'budget', /is 100, but this list of years needs/);
  const needed = Number(message.match(/\d+$/)[0]);
  expect((await run(needed)).paths).toBeLessThanOrEqual(needed);
});
