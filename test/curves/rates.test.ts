import { discountCurve, discountFactor, forwardRate, parRate, vasicekCurve, zeroCurve, zeroRate } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { flatCurve, slopedCurve } from '../support/markets.js';

const { vasicekZeroCoupon, vasicekSmallMeanReversion, curves } = reference('quantlib-values');
const vasicek = ({ r0, theta, k, sigma }) =>
  vasicekCurve({ initialRate: r0, longTermMean: theta, meanReversion: k, volatility: sigma });

test("Vasicek prices match QuantLib's", () => {
  for (const { prices, ...model } of vasicekZeroCoupon.cases) {
    for (const [i, price] of prices.entries()) expectNear(discountFactor(vasicek(model), i + 1), price, 1e-14);
  }
});

test('Vasicek prices stay exact as mean reversion falls to zero, and across the switch to a series', () => {
  const priceAt = (k) => discountFactor(vasicek({ ...vasicekSmallMeanReversion, k }), 10);
  for (const { k, price } of vasicekSmallMeanReversion.cases) expectNear(priceAt(k), price, 1e-14);
  expectNear(priceAt(0.05 - 1e-15), priceAt(0.05 + 1e-15), 1e-14);
});

test('a curve from discount factors gives them back, with a constant forward rate in between', () => {
  const discountFactors = curves.negativeShortEnd.discountFactors.slice(1);
  const curve = discountCurve({ maturities: discountFactors.map((_, i) => i + 1), discountFactors });
  for (const [i, factor] of discountFactors.entries()) expectNear(discountFactor(curve, i + 1), factor, 1e-15);
  expectNear(discountFactor(curve, 2.5), Math.sqrt(discountFactors[1] * discountFactors[2]), 1e-15);
});

test('on a flat curve every rate is the same, at zero and below it too', () => {
  for (const rate of [0.03, 0, -0.005]) {
    const curve = flatCurve(rate);
    expectNear(zeroRate(curve, 7.3, 'continuous'), Math.log(1 + rate), 1e-15);
    expectNear(zeroRate(curve, 0, 'annual'), rate, 1e-10);
    expectNear(forwardRate(curve, 2, 9, 'annual'), rate, 1e-15);
    expectNear(parRate(curve, 10), rate, 1e-15);
    expectNear(parRate(curve, 10, 2), 2 * (Math.sqrt(1 + rate) - 1), 1e-15);
  }
});

test('a curve is frozen data that survives JSON and ignores later changes to its input', () => {
  const rates = [0.02, 0.02];
  const curve = zeroCurve({ maturities: Float64Array.of(1, 2), rates, compounding: 'annual' });
  rates[1] = 0.03;
  expectNear(discountFactor(curve, 2), 1.02 ** -2, 1e-15);
  expect(Object.isFrozen(curve.rates)).toBe(true);
  expect(discountFactor(JSON.parse(JSON.stringify(slopedCurve)), 12)).toBe(discountFactor(slopedCurve, 12));
});

test('a curve extrapolates only when told to', async () => {
  const input = { maturities: [1, 2], rates: [0.01, 0.02], compounding: 'continuous' };
  await expectInputError(() => discountFactor(zeroCurve(input), 3), 'curve.maturities', /flatForward/);
  expectNear(discountFactor(zeroCurve({ ...input, extrapolation: 'flatForward' }), 3), Math.exp(-0.07), 1e-15);
});

test('bad curves and arguments are refused by name', async () => {
  const input = { maturities: [1, 2], rates: [0.01, 0.02], compounding: 'annual' };
  await expectInputError(() => zeroCurve({ ...input, maturities: [2, 1] }), 'curve.maturities[1]', /increasing/);
  await expectInputError(() => zeroCurve({ ...input, rates: [0.01, 2.5] }), 'curve.rates[1]', /did you mean 0.025/);
  await expectInputError(() => zeroCurve({ ...input, rates: [0.01] }), 'curve.rates');
  await expectInputError(() => zeroCurve({ ...input, compounding: undefined }), 'curve.compounding', /missing/);
  await expectInputError(() => discountCurve({ maturities: [1], discountFactors: [98] }), 'curve.discountFactors[0]');
  await expectInputError(() => zeroRate(slopedCurve, 1), 'compounding');
  await expectInputError(() => discountFactor(slopedCurve, -1), 'years');
  await expectInputError(() => discountFactor({ rates: [] }, 1), 'curve.kind');
});
