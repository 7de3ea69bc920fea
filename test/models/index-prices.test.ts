import {
  blackScholes,
  discountFactor,
  g2PlusPlus,
  heston,
  hullWhite,
  impliedVolatility,
  indexHolding,
  indexOption,
  instrumentPrice,
  marketModel,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { checkMarket } from '../../src/models/market-model.js';
import { pricerAt } from '../../src/models/pricing/pricer.js';
import { pricingBasis } from '../../src/models/pricing/pricing-basis.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve } from '../support/markets.js';
import { integrate, solveFromZero } from '../support/quadrature.js';
import { curveNamed, hestonNamed, referenceModels, rowsOf, stillRates } from '../support/reference-models.js';

const curve = curveNamed('sloped');
const rates = hullWhite({ curve, meanReversion: 0.05, volatility: 0.01 });
const put = (expiry, strike = 1, more = {}) => indexOption({ index: 'equity', type: 'put', expiry, strike, ...more });

function expectTable(table, marketOf) {
  for (const row of rowsOf(table)) {
    for (const type of ['call', 'put'].filter((name) => name in row)) {
      const option = put(row.expiry, row.strike, { type, spot: 100, dividendYield: row.dividendYield });
      expectNear(
        instrumentPrice(option, marketModel({ correlation: 0, ...marketOf(row) })),
        row[type],
        row.tolerance,
        JSON.stringify(row),
      );
    }
  }
}

test("Heston gives QuantLib's prices, under fixed rates and under Hull-White", () => {
  const { options, withHullWhite } = referenceModels.heston;
  expectTable(options, (row) => ({ rates: stillRates(curveNamed(row.curve)), equity: hestonNamed(row.parameters) }));
  expectTable(withHullWhite, (row) => ({
    rates: hullWhite({ curve: curveNamed(row.curve), ...withHullWhite.hullWhite }),
    equity: hestonNamed(row.parameters),
  }));
});

test("a term structure gives QuantLib's prices", () => {
  const table = referenceModels.blackScholesTermStructure;
  const ends = [0, ...table.expiries];
  const totals = [0, ...table.impliedVolatilities.map((volatility, i) => volatility ** 2 * table.expiries[i])];
  const values = table.expiries.map((_, i) => Math.sqrt((totals[i + 1] - totals[i]) / (ends[i + 1] - ends[i])));
  const equity = blackScholes({ volatility: { starts: ends.slice(0, -1), values } });
  expectTable(table, (row) => ({ rates: stillRates(curveNamed(row.curve)), equity }));
});

test("under G2++ and a term structure, the forward's variance is the integral of its noise", () => {
  const [a, b, sigma, eta, rho, withFirst, withSecond] = [0.5, 0.04, 0.012, 0.008, -0.3, 0.4, -0.25];
  const correlation = (sigma * withFirst + eta * withSecond) / Math.sqrt(sigma ** 2 + eta ** 2 + 2 * rho * sigma * eta);
  const market = marketModel({
    rates: g2PlusPlus({ curve, meanReversions: [a, b], volatilities: [sigma, eta], correlation: rho }),
    equity: blackScholes({ volatility: { starts: [0, 2], values: [0.15, 0.22] } }),
    correlation,
    correlations: { equity: { secondRateFactor: withSecond } },
  });
  const noise = (t) => {
    const [own, first, second] = [
      t < 2 ? 0.15 : 0.22,
      (-sigma * Math.expm1(-a * (12 - t))) / a,
      (-eta * Math.expm1(-b * (12 - t))) / b,
    ];
    return (
      own ** 2 + first ** 2 + second ** 2 + 2 * (rho * first * second + own * (withFirst * first + withSecond * second))
    );
  };
  const implied = impliedVolatility(put(12), instrumentPrice(put(12), market), { curve, convention: 'lognormal' });
  expectNear(implied, Math.sqrt(integrate(noise, [0, 2, 12]) / 12), 1e-11);
});

test('Heston with a constant variance is Black-Scholes, and tends to it', () => {
  const price = (equity, correlation) => instrumentPrice(put(7, 1.1), marketModel({ rates, equity, correlation }));
  const steady = (varianceVolatility, meanReversion = 1) =>
    heston({ initialVariance: 0.04, longTermVariance: 0.04, meanReversion, varianceVolatility, correlation: -0.7 });
  const plain = blackScholes({ volatility: 0.2 });
  expectNear(price(steady(0), 0.4), price(plain, 0.4), 1e-15);
  for (const small of [1e-5, 1e-9, 1e-14, 1e-200])
    for (const meanReversion of [0, 1])
      expectNear(price(steady(small, meanReversion), 0), price(plain, 0), small + 1e-13);
});

test("Heston's corners agree with its Riccati equations, solved step by step", () => {
  for (const [initialVariance, longTermVariance, k, xi, rho, expiry, strike, reach] of [
    [0.09, 0.09, 0.1, 0.8, 0.8, 10, 1.5, 300],
    [0.04, 0.04, 0, 0.3, -0.5, 5, 0.7, 200],
    [0, 0.06, 2, 0.4, -1, 3, 1.2, 300],
    [0.04, 0.02, 1, 0.5, -0.7, 0.02, 0.97, 500],
  ]) {
    const integrand = (u) => {
      const [p, q] = [k - (rho * xi) / 2, -rho * xi * u];
      const slopes = ([re, im]) => [
        -(u * u + 0.25) / 2 - (p * re - q * im) + (xi * xi * (re * re - im * im)) / 2,
        -(p * im + q * re) + xi * xi * re * im,
        k * longTermVariance * re,
        k * longTermVariance * im,
      ];
      const y = solveFromZero(slopes, 4, expiry, Math.ceil(200 + 4 * expiry * xi * u));
      const [re, im] = [y[2] + initialVariance * y[0], y[3] + initialVariance * y[1]];
      return (Math.exp(re) * Math.cos(im - u * Math.log(strike))) / (u * u + 0.25);
    };
    const expected = strike - (Math.sqrt(strike) / Math.PI) * integrate(integrand, [0, 2, 10, 50, reach], 160);
    const equity = heston({
      initialVariance,
      longTermVariance,
      meanReversion: k,
      varianceVolatility: xi,
      correlation: rho,
    });
    const market = marketModel({ rates: stillRates(flatCurve(0)), equity, correlation: 0 });
    expectNear(instrumentPrice(put(expiry, strike), market), expected, 1e-7);
  }
});

test('a Heston option on a later state is that of a market which starts there', () => {
  const flat = stillRates(flatCurve(0.02));
  const equity = hestonNamed('violatesFeller');
  const basis = pricingBasis(checkMarket({ rates: flat, equity, correlation: 0 }, 'market'));
  const pricer = pricerAt(put(6), basis, 2);
  for (const variance of [0, 0.1, 0.02]) {
    const later = marketModel({ rates: flat, equity: { ...equity, initialVariance: variance }, correlation: 0 });
    const state = { ...basis.today, equity: 0.8, indexVariances: { equity: variance } };
    expectNear(pricer(state), instrumentPrice(put(4, 1, { spot: 0.8 }), later), 1e-13);
  }
  expect(pricerAt(put(2), basis, 2)({ ...basis.today, equity: 0.75 })).toBe(0.25);
});

test('Heston refuses an option when the index or its variance is correlated with moving rates', async () => {
  const equity = hestonNamed('feller');
  const price = (changes) => instrumentPrice(put(5), marketModel({ rates, equity, correlation: 0, ...changes }));
  await expectInputError(() => price({ correlation: 0.2 }), 'instrument', /correlation of 0 with rates/);
  await expectInputError(
    () => price({ correlations: { equityVariance: { rates: 0.1 } } }),
    'instrument',
    /its variance/,
  );
  expect(price({ rates: stillRates(curve), correlation: 0.2 })).toBe(price({ rates: stillRates(curve) }));
});

test('a stress of volatility scales the whole of a Heston smile', () => {
  const equity = hestonNamed('feller');
  const market = marketModel({ rates: stillRates(flatCurve(0)), equity, correlation: 0 });
  // Twice the volatility for a year is the same path as four years with a quarter of the speed.
  const slow = {
    ...equity,
    meanReversion: equity.meanReversion / 4,
    varianceVolatility: equity.varianceVolatility / 2,
  };
  expectNear(
    instrumentPrice(put(1), market, { stress: { volatilities: { equity: 1 } } }),
    instrumentPrice(put(4), { ...market, equity: slow }),
    1e-12,
  );
});

test('a named index has its own model, correlation and class', async () => {
  const world = blackScholes({ volatility: 0.3 });
  const market = marketModel({
    rates,
    equity: hestonNamed('feller'),
    correlation: 0,
    indices: { world },
    equityClasses: { type2: 'world' },
    correlations: { world: { equity: 0.7, rates: 0.25 } },
  });
  const alone = marketModel({ rates, equity: world, correlation: 0.25 });
  expectNear(instrumentPrice(put(8, 1, { name: 'world' }), market), instrumentPrice(put(8), alone), 1e-15);
  const stress = { equity: { type1: -0.39, type2: -0.49 } };
  expect(instrumentPrice(indexHolding({ index: 'equity', name: 'world' }), market, { stress })).toBeCloseTo(0.51, 14);
  expect(instrumentPrice(indexHolding({ index: 'equity' }), market, { stress })).toBeCloseTo(0.61, 14);
  expectNear(
    instrumentPrice(put(8, 1, { name: 'world' }), market, { stress: { equity: -1 } }),
    discountFactor(curve, 8),
    1e-15,
  );
  await expectInputError(
    () => instrumentPrice(put(8, 1, { name: 'asia' }), market),
    'instrument.name',
    /equity, world/,
  );
  await expectInputError(() => put(8, 1, { index: 'property', name: 'world' }), 'indexOption.name');
});
