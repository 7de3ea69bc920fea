import {
  basicCurve,
  discountFactor,
  eu2027Curve,
  savingsFund,
  smithWilson,
  stress,
  stressCurve,
  traceFund,
  withVolatilityAdjustment,
  zeroCurve,
  zeroRate,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { benchmarkFund } from '../../examples/support/benchmark.js';
import { extrapolationOf, resolveCurveStress } from '../../src/curves/curve.js';
import { curveStressor } from '../../src/curves/curve-stress.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve, slopedCurve, stillMarket } from '../support/markets.js';
import { quotes, reviewCurve } from './samples.js';

const wilsonCurve = smithWilson({ ...quotes, lastLiquidPoint: 20 });
const basics = [slopedCurve, wilsonCurve, reviewCurve];
const curves = [...basics, ...basics.map((curve) => withVolatilityAdjustment(curve, 0.003))];
const YEARS = [0.5, 1, 7, 20, 20.5, 30, 50, 120];
const annual = (curve, years) => zeroRate(curve, years, 'annual');
const down = {
  compounding: 'annual',
  relative: -0.5,
  absolute: -0.005,
  reextrapolation: { ufrShift: -0.0015 },
  floor: 0.005,
};
const stresses = [
  down,
  { ...down, compounding: 'continuous' },
  { compounding: 'annual', relative: 0.3, minimumRise: 0.01 },
];

function expectSameRates(actual, expected, tolerance = 1e-14) {
  for (const years of YEARS) expectNear(annual(actual, years), annual(expected, years), tolerance, `${years} years`);
}

test('a zero shock changes no curve', () => {
  const nothing = { compounding: 'annual', reextrapolation: { ufrShift: 0 }, floor: -0.0125 };
  for (const curve of curves) expectSameRates(stressCurve(curve, nothing), curve);
});

test('a zero shock leaves rates under the legal floor alone, unless it has that floor too', () => {
  const nothing = { compounding: 'annual', relative: 0, absolute: 0, reextrapolation: { ufrShift: 0 } };
  const low = flatCurve(-0.03);
  expectSameRates(stressCurve(low, nothing), low);
  expectSameRates(stressCurve(low, { ...nothing, floor: -0.0125 }), flatCurve(-0.0125));
});

test('zero rates are annual, so a payment frequency beside them is refused', async () => {
  const input = { ...quotes, quotes: 'zero', paymentsPerYear: 2 };
  await expectInputError(() => smithWilson(input), 'curve.paymentsPerYear', /only to swaps/);
  await expectInputError(() => eu2027Curve({ ...input, firstSmoothingPoint: 50 }), 'curve.paymentsPerYear');
});

test('shocking a 2027 curve is building it from shocked quotes, once or twice, with its own parameters', () => {
  const llfrWeights = { maturities: [15, 30], values: [0.6, 0.4] };
  const build = (rise, ufr) =>
    eu2027Curve({
      ...quotes,
      quotes: 'zero',
      rates: quotes.rates.map((rate) => rate + rise),
      ufr,
      firstSmoothingPoint: 15,
      llfrWeights,
      alpha: 0.4,
    });
  const shock = { compounding: 'annual', absolute: 0.01, reextrapolation: { ufrShift: 0.0015 } };
  // A scaling depends on the market rates that the first shock left behind.
  const halving = { compounding: 'annual', relative: -0.5, reextrapolation: { ufrShift: 0 } };
  const once = stressCurve(build(0, 0.033), shock);
  const expected = build(0.01, 0.0345);
  for (const years of [1, 10, 15, 16, 30, 100]) {
    expectNear(annual(once, years), annual(expected, years), 1e-14);
    expectNear(annual(stressCurve(once, halving), years), annual(stressCurve(expected, halving), years), 1e-14);
  }
});

test('any other curve moves by the difference between two extrapolations, with the euro defaults or given ones', () => {
  const defaults = {
    firstSmoothingPoint: 10,
    previousLiquidPoint: 5,
    llfrWeights: { maturities: [10], values: [1] },
    alpha: 0.4,
    ufr: 0.04,
  };
  const euro = { firstSmoothingPoint: 20, llfrWeights: reviewCurve.llfrWeights, alpha: 0.11, ufr: 0.033 };
  for (const [given, { previousLiquidPoint: _, ...parameters }, maturities] of [
    [undefined, euro, quotes.maturities],
    [defaults, defaults, [5, 10]],
  ]) {
    const extrapolated = (scale, ufrShift) =>
      eu2027Curve({
        ...parameters,
        quotes: 'zero',
        maturities,
        rates: maturities.map((years) => scale * annual(slopedCurve, years)),
        ufr: parameters.ufr + ufrShift,
      });
    const shocked = stressCurve(slopedCurve, {
      compounding: 'annual',
      relative: 0.25,
      reextrapolation: { ufrShift: 0.0015, defaults: given },
    });
    for (const years of [21, 35.5, 150]) {
      const [after, before, up, plain] = [shocked, slopedCurve, extrapolated(1.25, 0.0015), extrapolated(1, 0)].map(
        (curve) => zeroRate(curve, years, 'continuous'),
      );
      expectNear(after - before, up - plain, 1e-14);
    }
  }
});

test('a Smith-Wilson curve is extrapolated again from its own last liquid point', () => {
  const curve = smithWilson(quotes);
  const shocked = stressCurve(curve, { compounding: 'annual', absolute: 0.01, reextrapolation: { ufrShift: 0 } });
  expectNear(annual(shocked, 50) - annual(curve, 50), 0.01, 1e-15);
  expect(annual(shocked, 100) - annual(curve, 100)).toBeLessThan(0.007);
});

test('the floor applies last, and does not reach the last liquid forward rate', () => {
  const shock = { compounding: 'annual', absolute: -0.02, reextrapolation: { ufrShift: -0.0015 } };
  const floor = { maturities: [7, 20], values: [-0.0125, -0.00893] };
  const [free, floored] = [shock, { ...shock, floor }].map((each) => stressCurve(flatCurve(0), each));
  for (const [years, rate] of [
    [1, -0.0125],
    [13.5, -0.010715],
    [25, -0.00893],
  ])
    expectNear(annual(floored, years), rate, 1e-15);
  expect(annual(free, 150)).toBeGreaterThan(-0.00893);
  expectNear(annual(floored, 150), annual(free, 150), 1e-16);
});

test('a stress acts on the basic curve, and the gap of a volatility adjustment is added back', () => {
  for (const basic of basics) {
    const adjusted = withVolatilityAdjustment(basic, 0.003);
    expect(basicCurve(adjusted)).toBe(basic);
    for (const shock of stresses) {
      const rate = (curve, years) => zeroRate(curve, years, shock.compounding);
      const [shocked, shockedBasic] = [adjusted, basic].map((curve) => stressCurve(curve, shock));
      expectSameRates(basicCurve(shocked), shockedBasic, 0);
      for (const years of YEARS) {
        expectNear(rate(shocked, years) - rate(shockedBasic, years), rate(adjusted, years) - rate(basic, years), 1e-14);
      }
    }
  }
});

test('a volatility adjustment is whole on the liquid part, fades after it, and does nothing at zero', () => {
  expectNear(annual(withVolatilityAdjustment(wilsonCurve, 0.003), 12), annual(wilsonCurve, 12) + 0.003, 1e-12);
  expectNear(annual(withVolatilityAdjustment(flatCurve(0.02), 0.003), 12), 1.02 * 1.003 - 1, 1e-15);
  const far = Math.log(1.02) + (Math.log(1.003) * (20 + (0.33 * (1 - Math.exp(-0.11 * 80))) / 0.11)) / 100;
  expectNear(zeroRate(withVolatilityAdjustment(flatCurve(0.02), 0.003), 100, 'continuous'), far, 1e-15);
  for (const curve of [...basics, stressCurve(wilsonCurve, down)])
    expectSameRates(withVolatilityAdjustment(curve, 0), curve);
});

test('the method of extrapolation is seen through stresses and adjustments', () => {
  const methods = curves.map((curve) => extrapolationOf(stressCurve(curve, down)).method);
  expect(methods).toEqual(['none', 'smithWilson', 'eu2027', 'none', 'smithWilson', 'eu2027']);
});

test('curves stressed together get what each gets alone', () => {
  const together = [slopedCurve, flatCurve(-0.004), flatCurve(0.06)];
  const stressor = curveStressor(down, YEARS);
  const rates = Float64Array.from(
    stressor.maturities.flatMap((years) => together.map((curve) => zeroRate(curve, years, 'continuous'))),
  );
  stressor.apply(rates, together.length);
  for (const [j, curve] of together.entries()) {
    for (const [i, years] of YEARS.entries())
      expectNear(rates[3 * i + j], zeroRate(stressCurve(curve, down), years, 'continuous'), 1e-15);
  }
});

test("the engine's stressed prices today are those of the stressed curve", async () => {
  const fund = savingsFund({ ...benchmarkFund(), horizon: 60 });
  for (const curve of curves) {
    for (const shock of stresses) {
      const given = stress({ curve: shock });
      const { years } = await traceFund({ market: stillMarket(curve), fund, stress: given });
      const expected = stressCurve(curve, shock);
      expect(years).toHaveLength(59);
      for (const { year, deflator } of years)
        expectNear(deflator / discountFactor(expected, year), 1, 1e-12, `year ${year}`);
    }
  }
});

test('a short curve is asked for long rates only when they are needed', async () => {
  const short = withVolatilityAdjustment(zeroCurve({ maturities: [30], rates: [0.03], compounding: 'annual' }), 0);
  expectNear(annual(stressCurve(short, down), 20), 0.01, 1e-15);
  expect(resolveCurveStress(down, short).context.adjustmentGap.maturities).toHaveLength(30);
  await expectInputError(() => annual(stressCurve(short, down), 21), 'curve.maturities', /end at 30 years/);
});

test('bad stresses and adjustments name their field', async () => {
  const shock = (change) => () => stressCurve(slopedCurve, { ...down, ...change });
  await expectInputError(shock({ floor: -1.25 }), 'stress.floor', /did you mean -0.0125/);
  await expectInputError(shock({ floor: { maturities: [20, 7], values: [0, 0] } }), 'stress.floor.maturities[1]');
  await expectInputError(shock({ reextrapolation: { ufrShift: 0.15 } }), 'stress.reextrapolation.ufrShift', /0.0015/);
  await expectInputError(() => withVolatilityAdjustment(slopedCurve, 0.14), 'volatilityAdjustment', /0.0014/);
  await expectInputError(
    () => withVolatilityAdjustment(stressCurve(curves[3], down), 0.001),
    'volatilityAdjustment',
    /already/,
  );
});
