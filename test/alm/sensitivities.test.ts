import { fundSensitivities, generateScenarios, importedMarket, valueFund } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { benchmarkFund, benchmarkMarket } from '../../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { bumped, bumpsOf, gapsFromBumps, slopeAt } from '../support/bumps.js';
import { flatCurve, slopedCurve, stillMarket } from '../support/markets.js';

const book = exampleBook({ points: 20, bonds: 20, horizon: 25 });

test.each([
  ['the benchmark', { market: benchmarkMarket(), fund: benchmarkFund() }, 16_384],
  ['the book', { market: bookMarket(), fund: book }, 2048],
])('every slope of %s agrees with a central bump on the same paths', async (_, inputs, paths) => {
  const result = await fundSensitivities(inputs, { paths });
  const gaps = await gapsFromBumps(inputs, result, [1, 2, 10, 25], { paths });
  expect(gaps.filter(({ share }) => !(share <= 1))).toEqual([]);
  expect(result.warnings).toEqual([]);
  const total = result.ownFunds.zeroRates.reduce((sum, { value }) => sum + value, 0);
  expectNear(total, result.ownFunds.rates.value, 1e-7 * Math.abs(result.bestEstimate.rates.value));
});

test('a policy that is credited nothing is a zero-coupon bond', async () => {
  const modelPoints = [{ reserve: 100, guaranteedRate: 0 }];
  const fund = benchmarkFund({ horizon: 10, modelPoints, dynamicLapse: undefined, participationRate: 0 });
  const { bestEstimate, modelPoints: parts } = await fundSensitivities(
    { market: stillMarket(flatCurve(0.02)), fund },
    { paths: 4 },
  );
  const price = 100 / 1.02 ** 10;
  for (const [index, { value }] of bestEstimate.zeroRates.entries())
    expectNear(value, index === 9 ? -10 * price : 0, 1e-5);
  expectNear(bestEstimate.massLapse.value, 100 - price, 1e-7);
  expectNear(parts[0].value, price, 1e-7);
});

const rules = {
  targetRate: ({ longRate, equityValue, equityBook }) => 0.8 * longRate + 0.01 * (equityValue / equityBook - 1),
  equityWeight: ({ profitSharingReserve, mathematicalReserve }) =>
    0.05 + profitSharingReserve / (profitSharingReserve + mathematicalReserve),
  dynamicLapse: ({ creditedRate, shortRate }) => 0.1 / (1 + Math.exp(50 * (creditedRate - shortRate))),
};

test.each([
  ['the book', book],
  ['a single bond', { ...book, singleBond: { years: 6, matchLadderShock: true } }],
  ["a user's own rules", { ...book, dynamicLapse: undefined, management: rules }],
])('with no volatility, the slopes of %s are those of a tiny bump', async (_, fund) => {
  const inputs = { market: stillMarket(slopedCurve), fund };
  const result = await fundSensitivities(inputs, { paths: 4 });
  for (const [path, [stressOf]] of Object.entries(bumpsOf([1, 7]))) {
    const found = await bumped(inputs, [stressOf, 1e-7], { paths: 2 });
    for (const output of ['ownFunds', 'bestEstimate']) {
      expectNear(
        slopeAt(result[output], path).value,
        found[output],
        1e-5 * Math.abs(found[output]) + 1e3,
        `${output}.${path}`,
      );
    }
  }
  expect(result.warnings.length).toBe(fund.management ? 1 : 0);
});

test.each([
  ['lists its assets', book],
  ['is new', { ...book, assets: undefined, competitorRate: { lastCreditedShare: 1 } }],
])("a point's contribution is the slope in its size, in a fund that %s", async (_, fund) => {
  const market = stillMarket(slopedCurve);
  const stress = { lapses: { mass: 0.1 }, equity: -0.1 };
  const { modelPoints } = await fundSensitivities({ market, fund, stress }, { paths: 4 });
  for (const [index, point] of fund.modelPoints.entries()) {
    const valueAt = async (factor) => {
      const scaled = {
        ...point,
        reserve: factor * point.reserve,
        count: factor * point.count,
        premium: factor * (point.premium ?? 0),
      };
      const changed = { ...fund, modelPoints: fund.modelPoints.with(index, scaled) };
      return (await valueFund({ market, fund: changed, stress }, { paths: 2 })).bestEstimate.value;
    };
    const expected = ((await valueAt(1 + 1e-5)) - (await valueAt(1 - 1e-5))) / 2e-5;
    expectNear(modelPoints[index].value, expected, 1e-5 * point.reserve, `point ${index}`);
  }
});

test('slopes after a stress are those of a further one', async () => {
  const inputs = { market: stillMarket(slopedCurve), fund: book };
  const ownFunds = async (equity) => (await valueFund({ ...inputs, stress: { equity } }, { paths: 2 })).ownFunds.value;
  const expected = ((await ownFunds(0.6 * 1.00001 - 1)) - (await ownFunds(0.6 * 0.99999 - 1))) / 2e-5;
  const result = await fundSensitivities({ ...inputs, stress: { equity: -0.4 } }, { paths: 4 });
  expectNear(result.ownFunds.equity.value, expected, 1e-5 * expected);
});

test('imported scenarios give the slopes of the model that they came from', async () => {
  const [market, fund] = [benchmarkMarket(), benchmarkFund({ horizon: 8, ladderYears: 4 })];
  const options = { paths: 256, sampling: 'plain' };
  const scenarios = await generateScenarios(market, { ...options, years: 8, maturities: [1, 2, 3, 4] });
  const [drawn, imported] = [
    await fundSensitivities({ market, fund }, options),
    await fundSensitivities({ market: importedMarket({ scenarios }), fund }),
  ];
  for (const name of ['rates', 'equity', 'lapses'])
    expectNear(imported.ownFunds[name].value, drawn.ownFunds[name].value, 1e-7, name);
  const none = { value: 0, standardError: 0 };
  for (const { volatilities } of [imported.ownFunds, imported.bestEstimate])
    expect(volatilities).toEqual({ rates: none, equity: none, property: none });
  expect(imported.warnings).toEqual([expect.stringMatching(/volatilities.*not measured/)]);
});

test('threads give the same bits, and too few paths are refused', async () => {
  const inputs = { market: bookMarket(), fund: book };
  const executor = threadPool({ threads: 2 });
  const threaded = await fundSensitivities(inputs, { paths: 300, sampling: 'plain', executor }).finally(() =>
    executor.close(),
  );
  expect(threaded).toEqual(await fundSensitivities(inputs, { paths: 300, sampling: 'plain' }));
  await expectInputError(() => fundSensitivities(inputs, { paths: 2 }), 'paths');
});
