import { readFileSync } from 'node:fs';
import { eu2027Curve, eu2027VolatilityAdjustment, withVolatilityAdjustment, zeroRate } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';

const adjust = (changes) =>
  eu2027VolatilityAdjustment({ riskCorrectedSpread: 0.01, sensitivityRatio: 0.8, ...changes });
const inCountry = (riskCorrectedSpread, debtToAssets) => ({ country: { riskCorrectedSpread, debtToAssets } });

// The two parts and the total, in basis points, worked out by hand. 85% of the ratio is 0.68.
test.each([
  ['the currency part alone', {}, 68, 0, 68],
  ['a macro part in full: 0.68 x 70', inCountry(0.02, 0.6), 68, 47.6, 116],
  ['half of it, at 0.75%', inCountry(0.02, 0.375), 68, 23.8, 92],
  ['none of it, under 0.6%', inCountry(0.02, 0.25), 68, 0, 68],
  ['none under 1.3 times the euro', inCountry(0.012, 0.9), 68, 0, 68],
  ['parts that would each round down', { sensitivityRatio: 0.44, ...inCountry(0.019, 0.6) }, 37.4, 22.44, 60],
  ['a lower own spread', { ownRiskCorrectedSpread: 0.007 }, 47.6, 0, 48],
  ['an own spread held at 105%', { ownRiskCorrectedSpread: 0.02 }, 71.4, 0, 71],
  ['an own spread in place of a macro part', { ownRiskCorrectedSpread: 0.01, ...inCountry(0.02, 0.6) }, 68, 0, 68],
  ['a half', { riskCorrectedSpread: 0.003, sensitivityRatio: 1 }, 25.5, 0, 26],
  ['a negative half', { riskCorrectedSpread: -0.001, sensitivityRatio: 1 }, -8.5, 0, -9],
  ['a negative amount too small to count', { riskCorrectedSpread: -0.00005 }, -0.34, 0, 0],
])('the adjustment is right for %s', (_, changes, currency, macro, total) => {
  const { currencyPart, macroPart, volatilityAdjustment } = adjust(changes);
  expectNear(1e4 * currencyPart, currency, 1e-10);
  expectNear(1e4 * macroPart, macro, 1e-10);
  expect(volatilityAdjustment).toBe(total / 1e4);
});

test('the ratio is held within 0 and 1, and is 1 where the best estimate does not fall', () => {
  const ratio = (fixedIncome, bestEstimate) =>
    adjust({ sensitivityRatio: { fixedIncome, bestEstimate } }).sensitivityRatio;
  expect([ratio(3, 4), ratio(5, 4), ratio(-1, 4), ratio(0, 0), ratio(3, -4)]).toEqual([0.75, 1, 0, 1, 1]);
});

test('the notional adjustment is rounded, and takes no own spread', () => {
  expect(adjust({ riskCorrectedSpread: 0.0033, ownRiskCorrectedSpread: 0.002 }).notionalAdjustment).toBe(0.0028);
});

testWithShared("a spread of 1% and a ratio of 0.4 give the curves of EIOPA's demonstration", 'regulation', (folder) => {
  const lines = readFileSync(`${folder}/eiopa_2027_demo_inputs.csv`, 'utf8').trim().split('\n').slice(1);
  const [maturities, rates, weights] = [0, 1, 2].map((at) => lines.map((line) => Number(line.split(',')[at])));
  const llfrWeights = { maturities: maturities.filter((_, at) => weights[at]), values: weights.filter(Boolean) };
  const parameters = { ufr: 0.033, creditRiskAdjustment: 0.001, firstSmoothingPoint: 20, llfrWeights };
  const basic = eu2027Curve({ quotes: 'swap', maturities, rates, ...parameters });
  const { notionalAdjustment, volatilityAdjustment } = adjust({ sensitivityRatio: 0.4 });
  expect([notionalAdjustment, volatilityAdjustment]).toEqual([0.0085, 0.0034]);
  // From Open Source Modelling's port of the workbook, which rounds to five decimals before and after it adds a spread.
  for (const [curve, tolerance, ...expected] of [
    [basic, 5e-6, 0.02076, 0.03209, 0.03287],
    [withVolatilityAdjustment(basic, notionalAdjustment), 1e-5, 0.02944, 0.04086, 0.03421],
    [withVolatilityAdjustment(basic, volatilityAdjustment), 1e-5, 0.02423, 0.0356, 0.0334],
  ]) {
    for (const [at, years] of [1, 20, 150].entries())
      expectNear(zeroRate(curve, years, 'annual'), expected[at], tolerance);
  }
});

test('bad input to the adjustment names its field', async () => {
  for (const [changes, field, message] of [
    [{ riskCorrectedSpread: 0.6 }, 'riskCorrectedSpread', /did you mean 0.006/],
    [{ sensitivityRatio: 80 }, 'sensitivityRatio'],
    [{ sensitivityRatio: undefined }, 'sensitivityRatio'],
    [inCountry(0.02, 60), 'country.debtToAssets'],
    [{ riskCorrectedSpread: 0, ownRiskCorrectedSpread: 0.01 }, 'ownRiskCorrectedSpread', /above 0/],
  ])
    await expectInputError(() => adjust(changes), field, message);
});
