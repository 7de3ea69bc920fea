import { nestedExpectation, nestedQuantile, nestedScr, oneYearLossProblem } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { afterAll, expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { stillMarket } from '../support/markets.js';

const { oneYear, marketScr } = reference('fund-values');
const inputs = { market: benchmarkMarket(), fund: benchmarkFund() };
const short = { ...inputs, fund: benchmarkFund({ horizon: 4, ladderYears: 3 }) };
const executor = threadPool({ threads: 2 });
afterAll(() => executor.close());

test.each([
  [true, oneYear],
  [false, oneYear.withoutFirstYearProfit],
])('with firstYearProfit %s it matches an independent implementation', async (firstYearProfit, expected) => {
  const result = await nestedScr(inputs, { budget: 200_000, firstYearProfit });
  for (const name of ['valueAtRisk', 'expectedShortfall']) {
    expectEstimate(result[name], expected[name], 1e-4, name);
    expect(result[name].standardError).toBeLessThan(0.03 * expected[name]);
  }
  expectEstimate(result.solvencyRatio, marketScr[0].ownFunds / expected.valueAtRisk, 0.015);
  expect(result.paths).toBeLessThanOrEqual(200_000);
  expect(result.risksSimulated).toEqual(['market.interest', 'market.equity']);
  expect(result.notCovered).toContain('life');
  expect(result.scenarios.filter(({ equityIndex }) => equityIndex < 1).length).toBeGreaterThan(10);
});

test('without risk premia the mean loss is zero, and an equity premium makes it a gain', async () => {
  const meanLoss = async (market) =>
    (await nestedExpectation(oneYearLossProblem({ ...short, market }), { outerPaths: 2048, innerPaths: 2 }))
      .estimates[0];
  expectEstimate(await meanLoss(short.market), 0);
  const { value, standardError } = await meanLoss(benchmarkMarket({ riskPremia: { equity: 0.5 } }));
  expect(value).toBeLessThan(-4 * standardError);
});

test('the bare problem finds the same value at risk, on threads with the same bits', async () => {
  const options = { budget: 20_000, confidence: 0.95 };
  const bare = await nestedQuantile(oneYearLossProblem(short), { ...options, executor });
  const inline = await nestedScr(short, options);
  expectEstimate(bare.valueAtRisk, inline.valueAtRisk.value, 4 * inline.valueAtRisk.standardError);
  expect(await nestedScr(short, { ...options, executor })).toEqual(inline);
});

test('a market with no noise loses nothing, and says that it simulates nothing', async () => {
  const result = await nestedScr({ ...short, market: stillMarket() }, { budget: 20_000 });
  expectNear(result.valueAtRisk.value, 0, 1e-14);
  expect(result.risksSimulated).toEqual([]);
});

test('the least budget that it asks for is enough, and a fund of one year is refused', async () => {
  const error = await expectInputError(() => nestedScr(short, { budget: 1000 }), 'budget');
  const budget = Number(error.message.match(/at least (\d+)/)[1]);
  expect((await nestedScr(short, { budget })).paths).toBeLessThanOrEqual(budget);
  await expectInputError(() => nestedScr({ ...short, fund: benchmarkFund({ horizon: 1 }) }), 'fund.horizon');
});
