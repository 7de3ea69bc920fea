import {
  benchmarkLowRateRules,
  benchmarkRules,
  discountFactor,
  eu2026Rules,
  eu2027Curve,
  eu2027Rules,
  marketScr,
  shockCurve,
  smithWilson,
  version,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { coverage, overSeeds } from '../../benchmarks/measure.js';
import {
  ageingFund,
  benchmarkCurve,
  benchmarkFund,
  benchmarkMarket,
  extrapolatedCurve,
  lowRateFund,
} from '../../examples/support/benchmark.js';
import { euroSwaps } from '../../examples/support/euro-swaps.js';
import { demonstrationQuotes } from '../standard-formula/support.js';
import { expectEstimate, expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { stillMarket } from '../support/markets.js';

const base = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
const rising = [0.05, 0.06, 0.07, 0.08, 0.09, 0.1];
const fund = (changes) => ({ fund: benchmarkFund(changes) });
const market = (changes) => ({ market: benchmarkMarket(changes) });
const law = { ...fund({ marginPaidAt: 'market' }), rules: eu2026Rules, symmetricAdjustment: 0 };
const low = (years) => ({
  ...market({ curve: benchmarkCurve(0.005) }),
  fund: lowRateFund(years),
  rules: benchmarkLowRateRules,
});
const extrapolated = market({ curve: extrapolatedCurve({ ufr: 0.04 }) });

// In the reference file's order.
const CHANGES = [
  {},
  fund({ marginPaidAt: 'market' }),
  law,
  fund({ allocation: { equity: rising } }),
  fund({ allocation: { equity: rising.toReversed() } }),
  fund({ allocation: { equity: 0.1 } }),
  market({ correlation: -0.5 }),
  market({ correlation: 0.5 }),
  fund({ ladderYears: 21 }),
  low(10),
  low(12),
  { fund: ageingFund(70) },
  extrapolated,
  { ...extrapolated, ...fund({ horizon: 65 }) },
  { ...law, ...market({ curve: smithWilson(euroSwaps) }) },
];

test.for(reference('fund-values').marketScr.map((expected, i) => [expected.changes, expected, CHANGES[i]]))(
  'matches the independent values with these changes: %s',
  async ([, expected, changes]) => {
    const result = await marketScr({ ...base, ...changes }, { paths: 32_768 });
    for (const key of ['ownFunds', 'bestEstimate', 'equity', 'interestUp', 'interestDown', 'scr']) {
      expectEstimate(result[key], expected[key], key === 'bestEstimate' ? 2e-4 : 3e-5, key);
    }
  },
);

test('the continuous aggregation keeps the downward correlation when the upward shock just binds', async () => {
  const inputs = { ...base, ...fund({ ladderYears: 21 }) };
  const result = await marketScr(inputs, { paths: 16_384, aggregation: 'continuous' });
  expect(result.interestUp.value).toBeGreaterThan(result.interestDown.value);
  expect(result.interestDirection).toBe('down');
  expectEstimate(result.scr, Math.sqrt(0.007064 ** 2 + 0.006174 ** 2 + 0.007064 * 0.006174), 3e-5);
});

test('the symmetric adjustment is added to the equity shock, and is never assumed', async () => {
  const inputs = { ...base, ...law, ...fund({ horizon: 1, participationRate: 0, marginPaidAt: 'market' }) };
  const { equity } = await marketScr({ ...inputs, symmetricAdjustment: 0.07 }, { paths: 4096 });
  expectEstimate(equity, 0.05 * 0.46);
  await expectInputError(
    () => marketScr({ ...inputs, symmetricAdjustment: undefined }),
    'symmetricAdjustment',
    /missing/,
  );
  await expectInputError(() => marketScr({ ...inputs, symmetricAdjustment: 7 }), 'symmetricAdjustment', /0.07/);
  await expectInputError(() => marketScr({ ...base, symmetricAdjustment: 0.01 }), 'symmetricAdjustment', /none/);
});

test.each(['plain', 'antithetic', 'sobol'])(
  '%s errors cover a long run at least 90% of the time',
  { tags: ['slow'] },
  async (sampling) => {
    const inputs = { ...base, ...fund({ horizon: 8, ladderYears: 6 }) };
    const truth = await marketScr(inputs, { paths: 2 ** 18, seed: 'long run' });
    const results = await overSeeds(400, (seed) => marketScr(inputs, { paths: 1024, sampling, seed }));
    for (const key of ['ownFunds', 'scr']) {
      const covered = coverage(
        results.map((result) => result[key]),
        truth[key].value,
      );
      expect(covered).toBeGreaterThanOrEqual(0.9);
      expect(covered).toBeLessThan(0.995);
    }
  },
);

test('a result is frozen data that records how to repeat it', async () => {
  const result = await marketScr(base, { paths: 1000 });
  expect(result).toMatchObject({
    paths: 992,
    seed: 1,
    sampling: 'sobol',
    version,
    rules: { name: 'benchmark', isLaw: false },
  });
  expect(result.notCovered).toContain('life');
  expect(Object.isFrozen(result.scr)).toBe(true);
  expect(await marketScr(JSON.parse(JSON.stringify(base)), { paths: 1000 })).toEqual(
    JSON.parse(JSON.stringify(result)),
  );
  expectNear(result.interest.value, Math.max(result.interestUp.value, result.interestDown.value), 0);
});

test('bad inputs and options are refused by name', async () => {
  await expectInputError(() => marketScr({ ...base, rules: undefined }), 'rules');
  await expectInputError(() => marketScr({ ...base, fund: { ...base.fund, horizon: 1e9 } }), 'fund.horizon');
  await expectInputError(() => marketScr({ ...base, market: base.fund }), 'market.horizon');
  for (const paths of [0, 1, 1.5, Number.NaN, 2 ** 31])
    await expectInputError(() => marketScr(base, { paths }), 'paths');
  await expectInputError(() => marketScr({ ...base, stress: Promise.resolve({}) }), 'stress', /await/);
  await expectInputError(() => marketScr(base, { path: 100 }), 'path');
  await expectInputError(() => marketScr(base, { sampling: 'halton' }), 'sampling');
  await expectInputError(() => marketScr(base, { seed: Number.NaN }), 'seed');
  await expectInputError(() => marketScr(base, { executor: {} }), 'executor');
});

const curve2027 = eu2027Curve(demonstrationQuotes);
const law2027 = { ...law, ...market({ curve: curve2027 }), rules: eu2027Rules };

test('the 2027 rules take their wider corridor and their own curve, and another curve only when told to', async () => {
  const few = { paths: 256 };
  const result = await marketScr({ ...law2027, symmetricAdjustment: 0.12 }, few);
  expect(result.rules).toEqual({ name: 'eu2027', isLaw: true });
  await expectInputError(() => marketScr({ ...law2027, rules: eu2026Rules }, few), 'market.rates.curve', /2027 method/);
  const other = { ...law2027, ...market({ curve: smithWilson(euroSwaps) }) };
  await expectInputError(() => marketScr(other, few), 'market.rates.curve', /Smith-Wilson/);
  expect((await marketScr(other, { ...few, acceptOtherExtrapolation: true })).rules.isLaw).toBe(false);
  expect((await marketScr({ ...law2027, rules: { ...eu2027Rules, property: 0.2 } }, few)).rules.isLaw).toBe(false);
});

test('under the 2027 rules, a fund that shares no profit loses what its bonds do on the shocked curve', async () => {
  // It owes 1 after a year and holds par bonds of 1 to 40 years, well past the first smoothing point.
  const changes = {
    horizon: 1,
    participationRate: 0,
    marginPaidAt: 'market',
    ladderYears: 40,
    allocation: { equity: 0 },
  };
  const modelPoints = [{ reserve: 1, guaranteedRate: 0, lapseRate: 0 }];
  const inputs = { ...law2027, market: stillMarket(curve2027), ...fund({ ...changes, modelPoints }) };
  const shocked = shockCurve(curve2027, 'up', eu2027Rules);
  let [annuity, shockedAnnuity, bonds] = [0, 0, 0];
  for (let years = 1; years <= 40; years++) {
    annuity += discountFactor(curve2027, years);
    shockedAnnuity += discountFactor(shocked, years);
    bonds +=
      (((1 - discountFactor(curve2027, years)) / annuity) * shockedAnnuity + discountFactor(shocked, years)) / 40;
  }
  const expected = 1 - discountFactor(curve2027, 1) - (bonds - discountFactor(shocked, 1));
  expectNear((await marketScr(inputs, { paths: 64 })).interestUp.value, expected, 1e-10);
});
