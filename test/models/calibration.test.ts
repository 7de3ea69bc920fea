import {
  blackScholes,
  calibrateIndexModel,
  calibrateRateModel,
  caplet,
  couponBond,
  discountCurve,
  discountFactor,
  hullWhite,
  impliedVolatility,
  indexOption,
  instrumentPrice,
  interestRateCap,
  marketModel,
  priceFromVolatility,
  swaption,
  zeroCurve,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { flatCurve, slopedCurve } from '../support/markets.js';

const quantlib = reference('quantlib-values');
const normal = { curve: slopedCurve, convention: 'normal' };
const lognormal = { curve: slopedCurve, convention: 'lognormal' };
const payer = (expiry, tenor, strike = 0.03) => swaption({ type: 'payer', expiry, tenor, strike });

function referenceCurve(name) {
  const discountFactors = quantlib.curves[name].discountFactors.slice(1);
  return discountCurve({ maturities: discountFactors.map((_, i) => i + 1), discountFactors });
}

test("QuantLib's Black-Scholes prices give back their volatilities", () => {
  const rows = quantlib.blackScholes.cases.filter(({ call, put }) => Math.min(call, put) > 1e-4);
  expect(rows.length).toBeGreaterThan(30);
  for (const { spot, strike, maturity: expiry, rate, dividendYield, volatility, ...prices } of rows) {
    const quoting = {
      curve: zeroCurve({ maturities: [50], rates: [rate], compounding: 'continuous' }),
      convention: 'lognormal',
    };
    for (const type of ['call', 'put']) {
      const option = indexOption({ index: 'equity', type, spot, strike, expiry, dividendYield });
      expectNear(impliedVolatility(option, prices[type], quoting), volatility, 1e-9);
    }
  }
});

test('at the money, a normal volatility has its textbook price, at a rate of zero too', () => {
  const quoting = { curve: flatCurve(0), convention: 'normal' };
  const price = (10 * 0.008 * Math.sqrt(4)) / Math.sqrt(2 * Math.PI);
  expectNear(priceFromVolatility(payer(4, 10, 0), 0.008, quoting), price, 1e-16);
  expectNear(impliedVolatility(payer(4, 10, 0), price, quoting), 0.008, 1e-16);
  expect(impliedVolatility(payer(4, 10, 0), 0, quoting)).toBe(0);
  // With a deviation of 2, Black's formula gives the forward times the chance of lying within one deviation.
  const shifted = { ...quoting, convention: 'lognormal', shift: 0.02 };
  expectNear(priceFromVolatility(payer(4, 10, 0), 1, shifted), 10 * 0.02 * 0.682689492137086, 1e-15);
});

test('a caplet one deviation in the money has the normal price from tables', () => {
  const [start, end] = [4, 4.5].map((years) => discountFactor(slopedCurve, years));
  const option = caplet({ start: 4, maturity: 4.5, strike: (start / end - 1) / 0.5 - 0.02 });
  expectNear(
    priceFromVolatility(option, 0.01, normal),
    0.5 * end * 0.02 * (0.841344746068543 + 0.241970724519143),
    1e-15,
  );
});

test("a cap's flat volatility survives a round trip, held short too", () => {
  const cap = interestRateCap({ start: 0, maturity: 10, strike: 0.02, paymentsPerYear: 2, notional: -5e6 });
  for (const [quoting, volatility] of [
    [normal, 0.007],
    [lognormal, 0.35],
  ]) {
    expectNear(impliedVolatility(cap, priceFromVolatility(cap, volatility, quoting), quoting), volatility, 1e-13);
  }
});

test('a negative strike has a normal volatility but no lognormal one, and impossible prices are refused', async () => {
  const { curve, swaptions } = quantlib.hullWhite.cases[2];
  const row = swaptions.find(({ expiry, tenor, strike }) => expiry === 1 && tenor === 10 && strike === -0.0046);
  const implied = (convention) =>
    impliedVolatility(payer(1, 10, row.strike), row.payerMpmath, { curve: referenceCurve(curve), convention });
  // The short rate's 70 basis points, damped by mean reversion over the expiry and the tenor.
  expectNear(implied('normal'), 0.007 * Math.sqrt((1 - Math.exp(-0.1)) / 0.1) * ((1 - Math.exp(-0.5)) / 0.5), 1e-4);
  await expectInputError(() => implied('lognormal'), 'convention', /normal volatility, or a larger shift/);
  await expectInputError(() => impliedVolatility(payer(5, 5, 0.01), 0.001, normal), 'price', /less than/);
  await expectInputError(() => impliedVolatility(payer(5, 5), 0.5, lognormal), 'price', /reaches/);
  await expectInputError(() => impliedVolatility(payer(5, 5, 0.2), 0, normal), 'price', /no time value/);
  await expectInputError(() => impliedVolatility(payer(0, 5), 0.01, normal), 'price', /expires today/);
  await expectInputError(() => priceFromVolatility(payer(5, 5), 0.8, normal), 'volatility', /0.008/);
  await expectInputError(
    () => priceFromVolatility(couponBond({ maturity: 5, couponRate: 0 }), 0.01, normal),
    'instrument.kind',
  );
});

test("calibration recovers the parameters behind QuantLib's swaptions, and behind its caplets", () => {
  for (const { curve, k, sigma, swaptions, caplets } of quantlib.hullWhite.cases) {
    const sets = [
      swaptions.map((row) => ({ instrument: payer(row.expiry, row.tenor, row.strike), price: row.payerMpmath })),
      caplets
        .filter((row) => Math.min(row.caplet, row.floorlet) > 1e-6)
        .map((row) => ({
          instrument: caplet({ start: row.fixing, maturity: row.payment, strike: row.strike }),
          price: row.caplet,
        })),
    ];
    for (const quotes of sets) {
      const fit = calibrateRateModel({ curve: referenceCurve(curve), quotes });
      expectNear(fit.model.meanReversion, k, 1e-9);
      expectNear(fit.model.volatility, sigma, 1e-10);
      expect(fit.atBound).toEqual([]);
      for (const { error } of fit.quotes) expectNear(error, 0, 1e-10);
    }
  }
});

test('cap volatilities of either convention give back slow, fast and absent mean reversion', () => {
  for (const meanReversion of [0, 0.002, 0.3, 1.5]) {
    const model = hullWhite({ curve: slopedCurve, meanReversion, volatility: 0.006 });
    const quotes = [2, 5, 10, 20].map((maturity, i) => {
      const instrument = interestRateCap({ start: 0.5, maturity, strike: 0.025, paymentsPerYear: 2 });
      const price = instrumentPrice(instrument, model);
      return i % 2
        ? { instrument, normalVolatility: impliedVolatility(instrument, price, normal) }
        : {
            instrument,
            lognormalVolatility: impliedVolatility(instrument, price, { ...lognormal, shift: 0.01 }),
            shift: 0.01,
          };
    });
    const fit = calibrateRateModel({ curve: slopedCurve, quotes, model: 'vasicekPlusPlus' });
    expect(fit.model.kind).toBe('vasicekPlusPlus');
    expectNear(fit.model.meanReversion, meanReversion, 1e-8);
    expectNear(fit.model.volatility, 0.006, 1e-10);
  }
});

test('one quote cannot fix two parameters, but fixes either one', async () => {
  const model = hullWhite({ curve: slopedCurve, meanReversion: 0.07, volatility: 0.009 });
  const quote = (instrument) => ({ instrument, price: instrumentPrice(instrument, model) });
  const fit = (instruments, fixed = {}) =>
    calibrateRateModel({ curve: slopedCurve, quotes: instruments.map(quote), ...fixed });
  await expectInputError(() => fit([payer(5, 10)]), 'quotes', /one quote/);
  await expectInputError(() => fit([payer(5, 10), payer(5, 10, 0.04)]), 'quotes', /same dates/);
  await expectInputError(() => fit([payer(5, 10), payer(5.001, 10)]), 'quotes', /undoes/);
  expectNear(fit([payer(5, 10)], { meanReversion: 0.07 }).model.volatility, 0.009, 1e-12);
  expectNear(fit([payer(5, 10)], { volatility: 0.009 }).model.meanReversion, 0.07, 1e-10);
});

test('a fit reports its errors, its bounds and how far a basis point moves it', () => {
  const fit = (volatilities, weight = 1) =>
    calibrateRateModel({
      curve: slopedCurve,
      quotes: [2, 10].map((years, i) => ({
        instrument: payer(years, years),
        normalVolatility: volatilities[i],
        weight: i ? weight : 1,
      })),
    });
  const rising = fit([0.006, 0.009]);
  expect(rising.atBound).toEqual(['meanReversion']);
  expect(rising.quotes.map(({ error }) => Math.sign(error))).toEqual([1, -1]);
  expectNear(rising.rootMeanSquareError, Math.hypot(...rising.quotes.map(({ error }) => error)) / Math.SQRT2, 1e-15);
  expect(Math.abs(fit([0.006, 0.009], 100).quotes[1].error)).toBeLessThan(Math.abs(rising.quotes[1].error) / 10);
  const base = fit([0.009, 0.007], 3);
  for (const name of ['meanReversion', 'volatility']) {
    const moves = [fit([0.009001, 0.007], 3), fit([0.009, 0.007001], 3)].map(
      ({ model }) => 100 * (model[name] - base.model[name]),
    );
    expectNear(base.changePerBasisPoint[name] / Math.hypot(...moves), 1, 1e-3);
  }
});

test("the equity volatility behind each of QuantLib's prices under stochastic rates is recovered", () => {
  for (const row of quantlib.blackScholesHullWhite.cases) {
    const rates = hullWhite({ curve: referenceCurve(row.curve), meanReversion: row.k, volatility: row.rateSigma });
    const instrument = indexOption({
      index: 'equity',
      type: 'put',
      expiry: row.maturity,
      strike: row.strike,
      spot: row.spot,
      dividendYield: row.dividendYield,
    });
    const { model } = calibrateIndexModel({
      rates,
      correlation: row.correlation,
      quotes: [{ instrument, price: row.put }],
    });
    expectNear(model.volatility, row.equityVolatility, 1e-9);
  }
});

test('a bad quote is named', async () => {
  const fails = (quote, field, message) =>
    expectInputError(
      () =>
        calibrateRateModel({ curve: slopedCurve, meanReversion: 0.1, quotes: [{ instrument: payer(5, 5), ...quote }] }),
      field,
      message,
    );
  await fails({}, 'quotes[0]', /no value/);
  await fails({ price: 0.03, normalVolatility: 0.01 }, 'quotes[0]');
  await fails({ normalVolatility: 80 }, 'quotes[0].normalVolatility');
  await fails({ lognormalVolatility: 25 }, 'quotes[0].lognormalVolatility', /0.25/);
  await fails({ price: 300 }, 'quotes[0].price', /notional/);
  await fails({ instrument: couponBond({ maturity: 5, couponRate: 0 }), price: 1 }, 'quotes[0].instrument.kind');
});

test('under a negative correlation the better of two minima is found, and the larger of two equal ones', () => {
  const rates = hullWhite({ curve: flatCurve(0.02), meanReversion: 0.05, volatility: 0.01 });
  const market = marketModel({ rates, equity: blackScholes({ volatility: 0.03 }), correlation: -0.9 });
  const quotes = [20, 30].map((expiry) => {
    const instrument = indexOption({ index: 'equity', type: 'put', expiry, strike: 1.6 });
    return { instrument, price: instrumentPrice(instrument, market) };
  });
  const fitted = (given) => calibrateIndexModel({ rates, correlation: -0.9, quotes: given }).model.volatility;
  expectNear(fitted(quotes), 0.03, 1e-9);
  // One quote's variance is a parabola in the volatility, with its vertex here.
  const vertex = (0.9 * 0.01 * (20 - (1 - Math.exp(-1)) / 0.05)) / 0.05 / 20;
  expectNear(fitted([quotes[0]]), 2 * vertex - 0.03, 1e-9);
});
