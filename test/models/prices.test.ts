import {
  blackScholes,
  bondOption,
  caplet,
  cashAccount,
  couponBond,
  discountCurve,
  discountFactor,
  floorlet,
  hullWhite,
  indexHolding,
  indexOption,
  instrumentPrice,
  interestRateCap,
  interestRateFloor,
  interestRateSwap,
  marketModel,
  parRate,
  stressCurve,
  swaption,
  vasicekCurve,
  zeroCouponBond,
  zeroCurve,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { flatCurve, slopedCurve, stillMarket } from '../support/markets.js';

const quantlib = reference('quantlib-values');

function referenceRates(name, meanReversion, volatility) {
  const discountFactors = quantlib.curves[name].discountFactors.slice(1);
  const curve = discountCurve({ maturities: discountFactors.map((_, i) => i + 1), discountFactors });
  return hullWhite({ curve, meanReversion, volatility });
}

const rates = hullWhite({ curve: slopedCurve, meanReversion: 0.05, volatility: 0.01 });
const market = marketModel({
  rates,
  equity: blackScholes({ volatility: 0.2 }),
  correlation: 0.3,
  property: blackScholes({ volatility: 0.1 }),
  propertyCorrelations: { equity: 0.5, rates: -0.2 },
});
const price = (instrument) => instrumentPrice(instrument, market);

test('Vasicek bonds match QuantLib, and mpmath where mean reversion is near zero', () => {
  const bond = ({ r0, theta, k, sigma }, maturity) => {
    const curve = vasicekCurve({ initialRate: r0, longTermMean: theta, meanReversion: k, volatility: sigma });
    return instrumentPrice(zeroCouponBond({ maturity }), hullWhite({ curve, meanReversion: k, volatility: sigma }));
  };
  const { maturities, cases } = quantlib.vasicekZeroCoupon;
  for (const row of cases)
    for (const [i, maturity] of maturities.entries()) expectNear(bond(row, maturity), row.prices[i], 1e-13);
  const small = quantlib.vasicekSmallMeanReversion;
  for (const row of small.cases) expectNear(bond({ ...small, k: row.k }, small.maturity), row.price, 1e-13);
});

test('bond options, caplets and swaptions match QuantLib, at negative strikes too', () => {
  for (const { curve, k, sigma, zeroCouponBondOptions, caplets, swaptions } of quantlib.hullWhite.cases) {
    const model = referenceRates(curve, k, sigma);
    for (const row of zeroCouponBondOptions) {
      for (const type of ['call', 'put']) {
        const option = bondOption({ type, expiry: row.expiry, maturity: row.bondMaturity, strike: row.strike });
        expectNear(instrumentPrice(option, model), row[type], 1e-13);
      }
    }
    for (const row of caplets) {
      const terms = { start: row.fixing, maturity: row.payment, strike: row.strike };
      expectNear(instrumentPrice(caplet(terms), model), row.caplet, 1e-13);
      expectNear(instrumentPrice(floorlet(terms), model), row.floorlet, 1e-13);
    }
    for (const row of swaptions) {
      for (const type of ['payer', 'receiver']) {
        const value = instrumentPrice(
          swaption({ type, expiry: row.expiry, tenor: row.tenor, strike: row.strike }),
          model,
        );
        expectNear(value, row[`${type}Mpmath`], 1e-13);
        expectNear(value, row[type], 10 * quantlib.hullWhite.gapToMpmath.swaptions.maxAbsolute);
      }
      const swap = interestRateSwap({
        type: 'payer',
        start: row.expiry,
        maturity: row.expiry + row.tenor,
        fixedRate: row.strike,
      });
      expectNear(instrumentPrice(swap, model), row.annuity * (row.forwardSwapRate - row.strike), 1e-13);
    }
  }
});

test('equity options match QuantLib under fixed and stochastic rates', () => {
  const check = (row, model, volatility, correlation) => {
    const own = marketModel({ rates: model, equity: blackScholes({ volatility }), correlation });
    const { spot, strike, maturity: expiry, dividendYield } = row;
    for (const type of ['call', 'put']) {
      expectNear(
        instrumentPrice(indexOption({ index: 'equity', type, spot, strike, expiry, dividendYield }), own),
        row[type],
        1e-11,
      );
    }
  };
  for (const row of quantlib.blackScholes.cases) {
    const curve = zeroCurve({ maturities: [100], rates: [row.rate], compounding: 'continuous' });
    check(row, hullWhite({ curve, meanReversion: 0.1, volatility: 0 }), row.volatility, 0);
  }
  for (const row of quantlib.blackScholesHullWhite.cases) {
    check(row, referenceRates(row.curve, row.k, row.rateSigma), row.equityVolatility, row.correlation);
  }
});

test('a property option is an equity option with the volatility and correlation of property', () => {
  const option = indexOption({ index: 'property', type: 'put', expiry: 7, strike: 1.1 });
  const twin = marketModel({ rates, equity: market.property, correlation: -0.2 });
  expect(price(option)).toBe(instrumentPrice({ ...option, index: 'equity' }, twin));
});

test('a cap less a floor is a swap, with a broken period and a rate fixed today', () => {
  for (const start of [0, 0.7]) {
    const terms = { start, maturity: 6.1, paymentsPerYear: 4, notional: -3 };
    const gap =
      price(interestRateCap({ ...terms, strike: 0.015 })) - price(interestRateFloor({ ...terms, strike: 0.015 }));
    expectNear(gap, price(interestRateSwap({ ...terms, type: 'payer', fixedRate: 0.015 })), 1e-14);
  }
});

test('at the par rate a bond is worth its nominal and a swap nothing', () => {
  const terms = { maturity: 12, paymentsPerYear: 2 };
  const par = parRate(slopedCurve, 12, 2);
  expectNear(price(couponBond({ ...terms, couponRate: par, notional: 100 })), 100, 1e-12);
  expectNear(price(interestRateSwap({ ...terms, type: 'receiver', fixedRate: par })), 0, 1e-15);
});

test('a bond between coupon dates pays its next coupon whole', () => {
  const expected = 0.04 * discountFactor(slopedCurve, 0.5) + 1.04 * discountFactor(slopedCurve, 1.5);
  expectNear(price(couponBond({ maturity: 1.5, couponRate: 0.04 })), expected, 1e-15);
});

test('a call on a coupon bond at par is a receiver swaption, and at a strike of 0 it is the bond', () => {
  const call = bondOption({ type: 'call', expiry: 5, maturity: 15, couponRate: 0.03, strike: 1 });
  expectNear(price(call), price(swaption({ type: 'receiver', expiry: 5, tenor: 10, strike: 0.03 })), 1e-15);
  const later =
    price(couponBond({ maturity: 15, couponRate: 0.03 })) - price(couponBond({ maturity: 5, couponRate: 0.03 }));
  expectNear(price({ ...call, strike: 0 }), later + discountFactor(slopedCurve, 5), 1e-14);
});

test('a swaption whose strike no rate can reach is worth its swap or nothing', () => {
  for (const meanReversion of [0, 0.05, 2]) {
    const model = hullWhite({ ...rates, meanReversion, volatility: 0.002 });
    const payer = swaption({ type: 'payer', expiry: 1, tenor: 60, strike: -0.1 });
    const swap = interestRateSwap({ type: 'payer', start: 1, maturity: 61, fixedRate: -0.1 });
    expectNear(instrumentPrice(payer, model), instrumentPrice(swap, model), 1e-13);
    expectNear(instrumentPrice({ ...payer, type: 'receiver' }, model), 0, 1e-13);
  }
});

test('zero rates, zero volatility and expiry at the money give numbers, not NaN', () => {
  const still = stillMarket(flatCurve(0), 0);
  expectNear(instrumentPrice(couponBond({ maturity: 10, couponRate: 0.02 }), still), 1.2, 1e-15);
  const call = indexOption({ index: 'equity', type: 'call', expiry: 5, strike: 1 });
  const options = [
    call,
    swaption({ type: 'payer', expiry: 5, tenor: 5, strike: 0 }),
    interestRateFloor({ start: 0, maturity: 5, strike: 0 }),
    bondOption({ type: 'put', expiry: 1, maturity: 2, strike: 1 }),
  ];
  for (const option of options) expectNear(instrumentPrice(option, still), 0, 0);
  expect(price({ ...call, expiry: 0 })).toBe(0);
});

test('a price under a stress is the price in the market that the stress describes', () => {
  const curve = { compounding: 'annual', relative: 0.4, minimumRise: 0.01 };
  const stress = { curve, equity: -0.39, property: -0.25, volatilities: { rates: 0.5, equity: 0.25, property: 1 } };
  const moved = marketModel({
    ...market,
    rates: hullWhite({ ...rates, curve: stressCurve(slopedCurve, curve), volatility: 0.015 }),
    equity: blackScholes({ volatility: 0.25 }),
    property: blackScholes({ volatility: 0.2 }),
  });
  const stressed = (instrument) => instrumentPrice(instrument, market, { stress });
  const payer = swaption({ type: 'payer', expiry: 5, tenor: 10, strike: 0.03 });
  expectNear(stressed(payer), instrumentPrice(payer, moved), 1e-15);
  for (const [index, spot] of [
    ['equity', 0.61],
    ['property', 0.75],
  ]) {
    const put = indexOption({ index, type: 'put', expiry: 5, strike: 1 });
    expectNear(stressed(put), instrumentPrice({ ...put, spot }, moved), 1e-15);
    expectNear(stressed(indexHolding({ index, notional: 2 })), 2 * spot, 1e-15);
  }
  expect(stressed(cashAccount({ notional: 7 }))).toBe(7);
});

test('an instrument survives JSON, and bad terms are named', async () => {
  const payer = swaption({ type: 'payer', expiry: 5, tenor: 10, strike: 0.03 });
  expect(price(JSON.parse(JSON.stringify(payer)))).toBe(price(payer));
  await expectInputError(() => swaption({ ...payer, strike: 3 }), 'swaption.strike', /did you mean 0.03/);
  await expectInputError(() => price({ ...payer, tenure: 3 }), 'instrument.tenure');
  await expectInputError(() => instrumentPrice(payer, slopedCurve), 'market', /is a curve/);
  await expectInputError(() => price({ kind: 'future' }), 'instrument.kind');
  const noProperty = marketModel({ rates: market.rates, equity: market.equity, correlation: 0 });
  await expectInputError(() => caplet({ start: 5, maturity: 1, strike: 0 }), 'caplet.maturity', /from today/);
  await expectInputError(() => instrumentPrice(indexHolding({ index: 'property' }), noProperty), 'instrument.index');
  await expectInputError(() => price(zeroCouponBond({ maturity: 151 })), 'curve.maturities');
});
