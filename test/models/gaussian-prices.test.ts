import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import {
  bondConvexity,
  factorCovariances,
  factorMeans,
  gaussianRates,
  integralOf,
  stepCovariance,
} from '../../src/models/pricing/gaussian-factors.js';
import { pricerAt, priceToday } from '../../src/models/pricing/pricer.js';
import { pricingBasis } from '../../src/models/pricing/pricing-basis.js';
import { checkRateModel } from '../../src/models/rate-model.js';
import { expectNear } from '../support/assertions.js';
import { integrate, meanOverNormals } from '../support/quadrature.js';
import { curveNamed, g2Named, referenceModels, rowsOf } from '../support/reference-models.js';

const { bondOption, caplet, floorlet, g2PlusPlus, hullWhite, instrumentPrice, swaption, zeroCouponBond } = kit;
const { g2 } = referenceModels;
const curve = curveNamed('sloped');
const g = (k, years) => (k === 0 ? years : -Math.expm1(-k * years) / k);
const stepped = { starts: [0, 0.5, 3], values: [0.004, 0.013, 0.008] };
const steppedAt = (t) => (t < 0.5 ? 0.004 : t < 3 ? 0.013 : 0.008);
const basisOf = (rates) => pricingBasis({ rates: checkRateModel(rates, 'rates') });

function stateOf(basis, date, [factor, second]) {
  const v = factorCovariances(basis.rates, 0, date);
  return { factor, variance: v[0][0], second: { factor: second, variance: v[1]?.[1], covariance: v[0][1] } };
}

const INSTRUMENTS = [
  kit.couponBond({ maturity: 10, couponRate: 0.03 }),
  kit.interestRateSwap({ type: 'payer', maturity: 10, fixedRate: 0.01 }),
  kit.interestRateCap({ start: 2, maturity: 6, strike: 0.03, paymentsPerYear: 2 }),
  kit.interestRateFloor({ start: 2, maturity: 6, strike: 0.02 }),
  swaption({ type: 'receiver', expiry: 4, tenor: 10, strike: -0.005 }),
  swaption({ type: 'payer', expiry: 20, tenor: 30, strike: 0.03 }),
  bondOption({ type: 'put', expiry: 3, maturity: 20, couponRate: 0.02, strike: 0.85 }),
];

test("G2++ gives QuantLib's bonds on later states", () => {
  for (const { curve: name, parameters, t, T, x, y, price, tolerance } of rowsOf(g2.zeroCouponBonds)) {
    const basis = basisOf(g2Named(name, parameters));
    const means = factorMeans(basis.rates, t);
    const factors = [x + means[0], y + means[1]];
    expectNear(pricerAt(zeroCouponBond({ maturity: T }), basis, t)(stateOf(basis, t, factors)), price, tolerance);
    const { a, b } = g2.parameters[parameters];
    const fall = g(a, T - t) * factors[0] + g(b, T - t) * factors[1] + bondConvexity(basis.rates, t, T - t);
    expectNear(Math.exp(basis.logPrices(T) - basis.logPrices(t) - fall), price, tolerance);
  }
});

test("G2++ gives QuantLib's bond options, caplets and swaptions", () => {
  const check = (table, makers) => {
    for (const row of rowsOf(table))
      for (const [name, make] of Object.entries(makers))
        expectNear(
          instrumentPrice(make(row, name), g2Named(row.curve, row.parameters)),
          row[name],
          row.tolerance,
          name,
        );
  };
  const onBond = ({ expiry, maturity, strike }, type) => bondOption({ type, expiry, maturity, strike });
  const onRate = ({ start, maturity, strike }, name) => ({ caplet, floorlet })[name]({ start, maturity, strike });
  const onSwap = ({ expiry, tenor, strike }, type) => swaption({ type, expiry, tenor, strike });
  check(g2.bondOptions, { call: onBond, put: onBond });
  check(g2.caplets, { caplet: onRate, floorlet: onRate });
  check(g2.swaptions, { payer: onSwap, receiver: onSwap });
});

test('G2++ is Hull-White with either factor switched off, or with equal mean reversions', () => {
  const cases = [
    [[0.07, 0.6], [0.01, 0], -0.5, 0.07, 0.01],
    [[0.6, 0.07], [0, 0.01], -0.5, 0.07, 0.01],
    [[0.07, 0.07], [0.012, 0.008], -0.3, 0.07, Math.sqrt(0.012 ** 2 + 0.008 ** 2 - 0.6 * 0.012 * 0.008)],
    [[0, 0], [0.004, 0.003], 1, 0, 0.007],
    [[0.07, 0.07], [0.004, 0.012], -1, 0.07, 0.008],
    [[0.07, 0.07], [0.01, 0.01], -1, 0.07, 0],
    [[0.6, 0.07], [0, stepped], 0.4, 0.07, stepped],
  ];
  const put = kit.indexOption({ index: 'equity', type: 'put', expiry: 12, strike: 1.2 });
  const withEquity = (rates) =>
    kit.marketModel({ rates, equity: kit.blackScholes({ volatility: 0.2 }), correlation: 0.35 });
  for (const [meanReversions, volatilities, correlation, meanReversion, volatility] of cases) {
    const two = withEquity(g2PlusPlus({ curve, meanReversions, volatilities, correlation }));
    const one = withEquity(hullWhite({ curve, meanReversion, volatility }));
    for (const instrument of [...INSTRUMENTS, put])
      expectNear(instrumentPrice(instrument, two), instrumentPrice(instrument, one), 2e-12, instrument.kind);
  }
});

test('factors that all but cancel give the swaptions of a brute-force integral', () => {
  for (const [meanReversions, volatilities, correlation, expiry, tenor, strike] of [
    [[0.3, 0.02], [0.03, 0.006], -1, 1, 20, 0.032],
    [[0.3, 0.02], [0.03, 0.0065], -0.999, 0.25, 20, 0.0316],
    [[0.8, 0.05], [0.05, 0.008], -1, 0.1, 10, 0.029],
    [[0.1, 0], [0.05, 0.02], -0.95, 15, 30, 0.08],
    [[0.5, 0.04], [0.03, 0.02], -0.9, 10, 20, -0.02],
  ]) {
    const rates = g2PlusPlus({ curve, meanReversions, volatilities, correlation });
    const [[a, b], [sigma, eta]] = [meanReversions, volatilities];
    const own = sigma * Math.sqrt(g(2 * a, expiry));
    const shared = (correlation * sigma * eta * g(a + b, expiry)) / own;
    const rest = Math.sqrt(eta ** 2 * g(2 * b, expiry) - shared ** 2);
    const flows = Array.from({ length: tenor + 1 }, (_, i) => ({
      value: (i === 0 ? -1 : strike + Number(i === tenor)) * kit.discountFactor(curve, expiry + i),
      first: own * g(a, i) + shared * g(b, i),
      second: rest * g(b, i),
    }));
    const payoff = (x, y) =>
      Math.max(
        0,
        flows.reduce(
          (sum, { value, first, second }) =>
            sum + value * Math.exp(-first * (x + first / 2) - second * (y + second / 2)),
          0,
        ),
      );
    const expected = meanOverNormals(payoff, 1 / 32);
    // The grid's own error, at the payoff's kink, is some parts in 100,000.
    expectNear(
      instrumentPrice(swaption({ type: 'receiver', expiry, tenor, strike }), rates),
      expected,
      1e-4 * expected,
    );
  }
});

test('covariances over a step are their integrals, for slow, fast, equal and absent mean reversions', () => {
  for (const [a, b] of [
    [0, 0],
    [1e-9, 0],
    [0.01, 0.03],
    [0.2, 0.2],
    [3, 1e-7],
    [0, 0.7],
  ]) {
    const noises = [
      { meanReversion: a, volatility: stepped },
      { meanReversion: b, volatility: 0.02 },
    ];
    const response = ({ meanReversion: k, integrated }, years) => (integrated ? g(k, years) : Math.exp(-k * years));
    for (const first of [noises[0], integralOf(noises[0])]) {
      for (const second of [noises[1], integralOf(noises[1])]) {
        const expected = integrate(
          (t) => steppedAt(t) * 0.02 * response(first, 7 - t) * response(second, 7 - t),
          [0.2, 0.5, 3, 7],
          4000,
        );
        expectNear(stepCovariance(first, second, 0.2, 7) / expected, 1, 1e-11);
        expectNear(stepCovariance(second, first, 0.2, 7) / expected, 1, 1e-11);
      }
    }
  }
});

test('an option under a volatility by period is one under the constant volatility with the same variance at expiry', () => {
  const k = 0.08;
  const variance = integrate((t) => (steppedAt(t) * Math.exp(-k * (5 - t))) ** 2, [0, 0.5, 3, 5]);
  const constant = hullWhite({ curve, meanReversion: k, volatility: Math.sqrt(variance / g(2 * k, 5)) });
  const option = swaption({ type: 'payer', expiry: 5, tenor: 10, strike: 0.035 });
  for (const make of [hullWhite, kit.vasicekPlusPlus])
    expectNear(
      instrumentPrice(option, make({ curve, meanReversion: k, volatility: stepped })),
      instrumentPrice(option, constant),
      1e-13,
    );
});

test("prices in a year, averaged over the states, give today's", () => {
  for (const rates of [
    g2PlusPlus({ curve, meanReversions: [0.77, 0.08], volatilities: [0.022, stepped], correlation: -0.9 }),
    hullWhite({ curve, meanReversion: 0.1, volatility: stepped }),
  ]) {
    const basis = basisOf(rates);
    // Under the year's forward measure, the factors have a mean of 0.
    const v = factorCovariances(gaussianRates(rates), 0, 1);
    const [own, shared] = [Math.sqrt(v[0][0]), v[0][1] / Math.sqrt(v[0][0])];
    const rest = Math.sqrt(v[1]?.[1] - shared ** 2);
    for (const instrument of INSTRUMENTS) {
      const pricer = pricerAt(instrument, basis, 1);
      const mean = meanOverNormals((x, y) => pricer(stateOf(basis, 1, [own * x, shared * x + rest * y])));
      expectNear(kit.discountFactor(curve, 1) * mean, priceToday(instrument, basis), 1e-11, instrument.kind);
    }
  }
});

test('a G2++ swaption at its expiry is worth its payoff', () => {
  const basis = basisOf(g2Named('sloped', 'B'));
  const state = stateOf(basis, 2, [0.01, 0.02]);
  const swap = pricerAt(
    kit.interestRateSwap({ type: 'payer', start: 2, maturity: 7, fixedRate: 0.03 }),
    basis,
    2,
  )(state);
  const option = (type) => pricerAt(swaption({ type, expiry: 2, tenor: 5, strike: 0.03 }), basis, 2)(state);
  expectNear(option('payer'), swap, 1e-15);
  expect(option('receiver')).toBe(0);
});
