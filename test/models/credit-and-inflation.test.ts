import {
  blackScholes,
  couponBond,
  creditBond,
  discountFactor,
  gaussianInflation,
  hullWhite,
  inflationSwap,
  instrumentPrice,
  marketModel,
  squareRootIntensity,
} from 'solvency-kit';
import { test } from 'vitest';
import { checkMarket } from '../../src/models/market-model.js';
import { inflationDrift } from '../../src/models/pricing/inflation-index.js';
import { intensityLoadings } from '../../src/models/pricing/intensity.js';
import { pricerAt } from '../../src/models/pricing/pricer.js';
import { pricingBasis } from '../../src/models/pricing/pricing-basis.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { reference } from '../support/files.js';
import { integrate, solveFromZero } from '../support/quadrature.js';
import { curveNamed, referenceCurve, referenceModels, rowsOf } from '../support/reference-models.js';

const credit = reference('credit');
const curve = referenceCurve(credit.curve);
const [k, sigma] = [0.05, 0.01];
const marketWith = (parts, on = curve) =>
  marketModel({
    rates: hullWhite({ curve: on, meanReversion: k, volatility: sigma }),
    equity: blackScholes({ volatility: 0.2 }),
    correlation: 0.1,
    ...parts,
  });

function intensityNamed(name, recovery = credit.recovery) {
  const { kappa, theta, sigma: volatility, initial } = credit.cirIntensity.parameters[name];
  return squareRootIntensity({
    initialIntensity: initial,
    longTermIntensity: theta,
    meanReversion: kappa,
    volatility,
    recovery,
  });
}

test("intensity bonds have QuantLib's prices and survival probabilities", () => {
  for (const { parameters, maturity, survival, priceRecoveryOfMarketValue, tolerance } of rowsOf(credit.cirIntensity)) {
    const market = marketWith({
      credit: { corporate: intensityNamed(parameters), sovereign: intensityNamed(parameters, 0) },
    });
    expectNear(
      instrumentPrice(creditBond({ issuer: 'corporate', maturity }), market),
      priceRecoveryOfMarketValue,
      tolerance,
    );
    expectNear(
      instrumentPrice(creditBond({ issuer: 'sovereign', maturity }), market),
      survival * discountFactor(curve, maturity),
      tolerance,
    );
  }
});

test("an intensity's loadings solve its Riccati equations, with no noise or no mean reversion too", () => {
  for (const [meanReversion, volatility] of [
    [0, 0],
    [0, 0.2],
    [0.3, 0],
    [0.3, 1e-9],
    [1e-10, 1e-9],
    [2, 1],
  ]) {
    const model = { initialIntensity: 0, longTermIntensity: 0.03, meanReversion, volatility, recovery: 0.25 };
    const slopes = ([b]) => [0.75 - meanReversion * b - (volatility * b) ** 2 / 2, meanReversion * 0.03 * b];
    const [loading, constant] = solveFromZero(slopes, 2, 20, 4000);
    expectNear(intensityLoadings(model, 20).loading, loading, 1e-10);
    expectNear(intensityLoadings(model, 20).constant, constant, 1e-10);
  }
});

test("the shift keeps a bond's price of today, and a stress adds to its spread", () => {
  const market = marketWith({ credit: { corporate: intensityNamed('highYield') } });
  const bond = creditBond({ issuer: 'corporate', maturity: 8, couponRate: 0.04, spread: 0.013 });
  const at = (spread) =>
    [1, 2, 3, 4, 5, 6, 7, 8].reduce(
      (sum, t) => sum + (t === 8 ? 1.04 : 0.04) * discountFactor(curve, t) * Math.exp(-spread * t),
      0,
    );
  expectNear(instrumentPrice(bond, market), at(0.013), 1e-14);
  expectNear(
    instrumentPrice(bond, market, { stress: { spreads: { corporate: 0.01, sovereign: 0.1 } } }),
    at(0.023),
    1e-14,
  );
  expectNear(
    instrumentPrice({ ...bond, spread: 0 }, market),
    instrumentPrice(couponBond({ maturity: 8, couponRate: 0.04 }), market),
    1e-14,
  );
});

test("a credit bond's value on later states has today's for its mean", () => {
  const model = intensityNamed('violatesFeller');
  const market = marketWith({ credit: { corporate: model } });
  const basis = pricingBasis(checkMarket(market, 'market'));
  const bond = creditBond({ issuer: 'corporate', maturity: 10, spread: 0.02 });
  const value = (intensity, remaining) =>
    pricerAt(bond, basis, 3)({ ...basis.today, credit: { corporate: { intensity, remaining } } });
  // The value is exponential in the intensity, so its mean follows from the Riccati equations started at its slope.
  const slope = Math.log(value(0, 1) / value(1, 1));
  const { meanReversion, longTermIntensity, volatility, initialIntensity } = model;
  const slopes = ([more]) => [
    0.6 - meanReversion * (slope + more) - (volatility * (slope + more)) ** 2 / 2,
    meanReversion * longTermIntensity * (slope + more),
  ];
  const [more, constant] = solveFromZero(slopes, 2, 3, 1000);
  const mean = value(0, 1) * Math.exp(-constant - (slope + more) * initialIntensity);
  expectNear(discountFactor(curve, 3) * mean, discountFactor(curve, 10) * Math.exp(-0.2), 1e-12);
  expectNear(value(0.01, 0.9), 0.9 * value(0.01, 1), 1e-15);
});

const swaps = { maturities: [1, 5, 20], rates: [0.022, 0.019, 0.021] };
const inflation = gaussianInflation({ swaps, meanReversion: 0.25, volatility: 0.012 });
const payer = (maturity, fixedRate) => inflationSwap({ type: 'payer', maturity, fixedRate });

test('the quoted inflation swaps are worth nothing, whatever the correlation with rates', () => {
  for (const rates of [-0.9, 0, 0.6]) {
    const market = marketWith({ inflation, correlations: { inflation: { rates } } });
    for (const [i, maturity] of swaps.maturities.entries())
      expectNear(instrumentPrice(payer(maturity, swaps.rates[i]), market), 0, 1e-15);
    const receiver = inflationSwap({ type: 'receiver', maturity: 5, fixedRate: 0.03, notional: 100 });
    expectNear(instrumentPrice(receiver, market), 100 * discountFactor(curve, 5) * (1.03 ** 5 - 1.019 ** 5), 1e-12);
  }
});

test("inflation swaps add up to QuantLib's index-linked bonds", () => {
  const table = referenceModels.inflationLinkedBonds;
  for (const {
    curve: name,
    maturity,
    realCoupon,
    inflation: rate,
    indexRatioToday,
    spread = 0,
    price,
    tolerance,
  } of rowsOf(table)) {
    const on = curveNamed(name);
    const market = marketWith({ inflation: { ...inflation, swaps: { maturities: [3], rates: [rate] } } }, on);
    const indexed = (t) => (instrumentPrice(payer(t, 0), market) + discountFactor(on, t)) * Math.exp(-spread * t);
    const coupons = Array.from({ length: maturity }, (_, i) => realCoupon * indexed(i + 1));
    expectNear(indexRatioToday * coupons.reduce((sum, value) => sum + value, indexed(maturity)), price, tolerance);
  }
});

test("an inflation swap's deflated value on later states has today's for its mean", () => {
  const [rho, date, maturity, a, eta] = [0.6, 4, 20, inflation.meanReversion, inflation.volatility];
  const basis = pricingBasis(
    checkMarket(marketWith({ inflation, correlations: { inflation: { rates: rho } } }), 'market'),
  );
  const g = (speed, years) => -Math.expm1(-speed * years) / speed;
  const variance = sigma ** 2 * g(2 * k, date);
  const indexLeg = (factor, z) => {
    const state = (index) => ({ ...basis.today, factor, variance, inflation: { factor: z, index } });
    const pricer = pricerAt(payer(maturity, 0.02), basis, date);
    return Math.log(pricer(state(2)) - pricer(state(1)));
  };
  // The deflated leg is lognormal. These are its responses to the shocks of each earlier date.
  const [onRates, onInflation] = [indexLeg(1, 0) - indexLeg(0, 0), indexLeg(0, 1) - indexLeg(0, 0)];
  const noise = (t) => {
    const first = sigma * (onRates * Math.exp(-k * t) - g(k, t));
    const second = eta * (onInflation * Math.exp(-a * t) + g(a, t));
    return first ** 2 + second ** 2 + 2 * rho * first * second;
  };
  const meanFactor = (t) => (sigma * g(k, t)) ** 2 / 2;
  const logMean =
    basis.logPrices(date) -
    integrate(meanFactor, [0, date]) +
    inflationDrift(basis.inflation, basis.rates, date) +
    indexLeg(meanFactor(date), 0) +
    integrate(noise, [0, date]) / 2;
  expectNear(Math.exp(logMean), discountFactor(curve, maturity) * 1.021 ** maturity, 1e-11);
});

test('an instrument that needs a missing model says which', async () => {
  const market = marketWith({ credit: { corporate: intensityNamed('highYield') } });
  await expectInputError(
    () => instrumentPrice(creditBond({ issuer: 'sovereign', maturity: 5 }), market),
    'instrument.issuer',
    /no sovereign credit model/,
  );
  await expectInputError(() => instrumentPrice(payer(5, 0.02), market), 'instrument', /no inflation model/);
});
