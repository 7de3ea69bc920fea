import { readFileSync } from 'node:fs';
import {
  discountFactor,
  eu2027Alpha,
  eu2027Curve,
  forwardRate,
  parRate,
  smithWilson,
  stressCurve,
  withVolatilityAdjustment,
  zeroRate,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';
import { llfrWeights, quotes, reviewCurve } from './samples.js';

const columnsOf = (path) => {
  const rows = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  return rows[0].map((_, column) => rows.map((row) => row[column]));
};

function demonstration(folder, kind) {
  const [maturities, rates] = columnsOf(`${folder}/eiopa_2027_demo_inputs.csv`);
  return eu2027Curve({
    quotes: kind,
    maturities,
    rates,
    ufr: 0.033,
    creditRiskAdjustment: 0.001,
    firstSmoothingPoint: 20,
    llfrWeights,
  });
}

function legalShocks(folder) {
  const [maturities, scaleUp, rise, scaleDown, fall] = columnsOf(`${folder}/irr_2027_shock_table.csv`);
  const table = (values, sign) => ({ maturities, values: values.map((value) => sign * value) });
  const shock = (scale, shift, sign) => ({
    compounding: 'annual',
    relative: table(scale, sign),
    absolute: table(shift, sign),
    reextrapolation: { ufrShift: sign * 0.0015 },
  });
  const floor = { maturities: [7, 20], values: [-0.0125, -0.00893] };
  return { up: shock(scaleUp, rise, 1), down: { ...shock(scaleDown, fall, -1), floor } };
}

// In units of 1e-5. The swaps' base and all the zeros are outputs of Open Source Modelling's port of EIOPA's
// demonstration workbook. The shocked swaps are from a separate calculation.
const YEARS = [1, 10, 20, 21, 25, 30, 40, 50, 60, 100, 150];
const EXPECTED = {
  swap: {
    base: [2076, 2863, 3209, 3212, 3224, 3235, 3250, 3260, 3266, 3280, 3287],
    up: [5482, 4772, 4891, 4853, 4707, 4547, 4306, 4144, 4030, 3798, 3682],
    down: [-288, 1108, 1105, 1106, 1185, 1353, 1692, 1953, 2144, 2543, 2745],
  },
  zero: {
    base: [2076, 2827, 3133, 3138, 3157, 3176, 3204, 3223, 3235, 3261, 3274],
    up: [5482, 4725, 4796, 4761, 4625, 4476, 4251, 4099, 3993, 3776, 3667],
    down: [-288, 1086, 1067, 1069, 1152, 1325, 1670, 1936, 2129, 2534, 2739],
  },
};

testWithShared("the 2027 curves and their shocks match EIOPA's demonstration", 'regulation', (folder) => {
  const shocks = legalShocks(folder);
  for (const [kind, cases] of Object.entries(EXPECTED)) {
    const base = demonstration(folder, kind);
    for (const [name, rates] of Object.entries(cases)) {
      const curve = name === 'base' ? base : stressCurve(base, shocks[name]);
      for (const [i, years] of YEARS.entries()) {
        expectNear(zeroRate(curve, years, 'annual'), rates[i] / 1e5, 5.1e-6, `${kind} ${name} ${years}`);
      }
    }
  }
  const swaps = demonstration(folder, 'swap');
  expectNear(swaps.lastLiquidForwardRate, 0.0322488713, 1e-10);
  expectNear(zeroRate(swaps, 20, 'continuous'), 0.031586531710533, 1e-14);
});

testWithShared("the 2027 volatility adjustment matches EIOPA's demonstration", 'regulation', (folder) => {
  // From the same port. The workbook rounds the basic rates before it adds the spread, and again after.
  for (const [spread, ...rates] of [
    [0.0034, 0.02423, 0.0356, 0.0334],
    [0.0085, 0.02944, 0.04086, 0.03421],
  ]) {
    const curve = withVolatilityAdjustment(demonstration(folder, 'swap'), spread);
    for (const [i, years] of [1, 20, 150].entries()) expectNear(zeroRate(curve, years, 'annual'), rates[i], 1e-5);
  }
});

test('swaps up to the first smoothing point are repriced, at any frequency and with negative coupons', () => {
  for (const [paymentsPerYear, shift] of [
    [1, 0],
    [2, -0.035],
    [4, 0.03],
  ]) {
    const rates = quotes.rates.map((rate) => rate / 4 + 0.02 + shift);
    const curve = eu2027Curve({ ...reviewCurve, rates, paymentsPerYear, creditRiskAdjustment: 0.001 });
    for (const [i, years] of quotes.maturities.slice(0, 5).entries()) {
      expectNear(parRate(curve, years, paymentsPerYear), rates[i] - 0.001, 1e-13);
    }
  }
});

test('the forward rate is constant between quotes, then decays from the last liquid one to the UFR', () => {
  const forward = (years) => forwardRate(reviewCurve, years, years, 'continuous');
  expectNear(forward(10.5), forward(14), 1e-9);
  const ultimate = Math.log(1.033);
  for (const beyond of [0, 5, 40, 300]) {
    expectNear(
      forward(20 + beyond),
      ultimate + (reviewCurve.lastLiquidForwardRate - ultimate) * Math.exp(-0.11 * beyond),
      1e-9,
    );
  }
});

test('a single quote at the UFR gives a flat curve', () => {
  const curve = eu2027Curve({ quotes: 'swap', maturities: [10], rates: [0.033], ufr: 0.033, firstSmoothingPoint: 10 });
  for (const years of [0.5, 10, 11, 150]) expectNear(zeroRate(curve, years, 'annual'), 0.033, 1e-14);
});

test('alpha is phased in from 2027 to 2032', () => {
  const path = (currency) =>
    [2027, 2028, 2029, 2030, 2031, 2032, 2040].map((phaseInYear) => eu2027Alpha({ currency, phaseInYear }));
  expect(path('EUR')).toEqual([0.2, 0.182, 0.164, 0.146, 0.128, 0.11, 0.11]);
  expect(path('SEK')).toEqual([0.7, 0.64, 0.58, 0.52, 0.46, 0.4, 0.4]);
  expect(eu2027Alpha({ currency: 'SEK' })).toBe(0.4);
});

test('curves survive JSON with what they remember', () => {
  const shock = { compounding: 'annual', relative: 0.3, reextrapolation: { ufrShift: 0.0015 } };
  for (const basic of [reviewCurve, smithWilson({ ...quotes, lastLiquidPoint: 20 })]) {
    const curve = stressCurve(withVolatilityAdjustment(basic, 0.002), shock);
    expect(discountFactor(JSON.parse(JSON.stringify(curve)), 45)).toBe(discountFactor(curve, 45));
  }
});

test('bad input to the 2027 curve names its field', async () => {
  const build = (change) => () => eu2027Curve({ ...reviewCurve, ...change });
  await expectInputError(build({ ufr: 3.3 }), 'curve.ufr', /did you mean 0.033/);
  await expectInputError(build({ alpha: 11 }), 'curve.alpha', /did you mean 0.11/);
  await expectInputError(build({ firstSmoothingPoint: 19 }), 'curve.firstSmoothingPoint', /quoted/);
  await expectInputError(build({ llfrWeights: undefined }), 'curve.llfrWeights', /missing/);
  const weights = (maturities, values) => build({ llfrWeights: { maturities, values } });
  await expectInputError(weights([20, 30], [0.5, 0.6]), 'curve.llfrWeights.values', /add up to 1.1/);
  await expectInputError(weights([20, 35], [0.5, 0.5]), 'curve.llfrWeights.maturities[1]', /quoted/);
  await expectInputError(weights([15, 20], [0.5, 0.5]), 'curve.llfrWeights.maturities[0]', /smoothing point/);
  await expectInputError(build({ rates: quotes.rates.with(8, 0.3) }), 'curve.rates[8]', /any forward rate/);
  await expectInputError(() => eu2027Alpha({ currency: 'sek' }), 'currency');
  await expectInputError(() => eu2027Alpha({ currency: 'EUR', phaseInYear: 2026 }), 'phaseInYear');
});
