// The time value of guarantees and the profit in future premiums, against closed forms and valuations one by one.
import * as kit from 'solvency-kit';
import { formatResult } from 'solvency-kit/report';
import { expect, test } from 'vitest';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';

const RATE = 0.02;
const curve = kit.zeroCurve({ maturities: [1, 50], rates: [RATE, RATE], compounding: 'continuous' });
const marketWith = (equity, rates = 0) =>
  kit.marketModel({
    rates: kit.hullWhite({ curve, meanReversion: 0.1, volatility: rates }),
    equity: kit.blackScholes({ volatility: equity }),
    correlation: 0,
  });
const rules = {
  horizon: 6,
  allocation: { equity: 0.1 },
  ladderYears: 4,
  participationRate: 0.9,
  profitReserveRelease: 0.3,
};
const saver = { reserve: 100, guaranteedRate: 0, lapseRate: 0.05, premium: 10, premiumLoading: 0.05 };
const savers = [saver, { ...saver, guaranteedRate: 0.04, premiumLoading: 0 }];
const fundOf = (modelPoints) => kit.savingsFund({ ...rules, modelPoints });
const [inputs, few] = [{ market: marketWith(0.2, 0.01), fund: fundOf(savers) }, { paths: 64 }];

test('the time value is 0 with no volatility', async () => {
  const result = await kit.timeValueOfGuarantees({ ...inputs, market: marketWith(0) }, few);
  expectNear(result.timeValue.value, 0, 1e-10);
  expectNear(result.costToShareholders.value, 0, 1e-10);
});

test("a maturity floor's time value is Black and Scholes's put less its value at zero volatility", async () => {
  const [account, maturityFloor, term, volatility] = [100, 120, 5, 0.2];
  const fund = kit.lifeFund({ ...rules, unitLinked: [{ account, maturityFloor, term, lapseRate: 0 }] });
  const result = await kit.timeValueOfGuarantees({ market: marketWith(volatility), fund }, { paths: 4096 });
  const [strike, deviation] = [maturityFloor * Math.exp(-RATE * term), volatility * Math.sqrt(term)];
  const d = Math.log(strike / account) / deviation + deviation / 2;
  const put = strike * kit.normalCdf(d) - account * kit.normalCdf(d - deviation);
  expectNear(result.certaintyEquivalent, strike, 1e-9);
  for (const estimate of [result.timeValue, result.costToShareholders, result.funds[0].lines.unitLinked.timeValue]) {
    expectEstimate(estimate, put - (strike - account));
    expect(estimate.standardError).toBeLessThan(0.1);
  }
  expect(formatResult(result)).toMatch(/^Time value of options.*By line/s);
});

test("a group's profit is what the best estimate rises by without its premiums, and another's loss does not offset it", async () => {
  const valued = async (points) => (await kit.valueFund({ ...inputs, fund: fundOf(points) }, few)).bestEstimate.value;
  const stopped = (...indices) =>
    valued(savers.map((point, at) => (indices.includes(at) ? { ...point, premium: 0 } : point)));
  const base = await stopped();
  const groups = [{ name: 'new', points: [{ list: 'modelPoints', indices: [0] }] }];
  const split = await kit.futurePremiumProfit(inputs, { ...few, groups });
  expect(split.groups.map(({ name }) => name)).toEqual(['new', 'modelPoints, the rest']);
  for (const at of [0, 1]) expectNear(split.groups[at].profit.value, (await stopped(at)) - base, 1e-9);
  expect(split.groups[1].profit.value).toBeLessThan(0);
  expect(split.profit.value).toBeGreaterThan(0);
  expect(split.profit.value).toBe(split.groups[0].profit.value);
  const pooled = await kit.futurePremiumProfit(inputs, few);
  expectNear(pooled.groups[0].profit.value, (await stopped(0, 1)) - base, 1e-9);
});

test('premiums that cannot be stopped are named as not covered', async () => {
  const fund = kit.lifeFund({ ...rules, givenLiabilities: [{ cashFlows: [5, 5], premiums: 1 }] });
  const result = await kit.futurePremiumProfit({ ...inputs, fund }, few);
  expect(result).toMatchObject({ profit: { value: 0 }, groups: [], notCovered: ['givenLiabilities'] });
});

test('groups that overlap, or that name what the fund lacks, are refused', async () => {
  const group = (list, indices) => ({ name: list, points: [{ list, indices }] });
  const call =
    (...groups) =>
    () =>
      kit.futurePremiumProfit(inputs, { ...few, groups });
  await expectInputError(call(group('modelPoints'), group('modelPoints', [1])), 'groups[1].points', /already/);
  await expectInputError(call(group('annuities')), 'groups[0].points[0].list');
});
