import { expect, test } from 'vitest';
import { zeroCurve } from '../../src/curves/index.js';
import { normalDensity } from '../../src/math/normal.js';
import * as models from '../../src/models/index.js';
import { pricerAt, priceToday } from '../../src/models/pricing/pricer.js';
import { pricingBasis } from '../../src/models/pricing/pricing-basis.js';
import { expectNear } from '../support/assertions.js';

const [k, sigma, equityVolatility, correlation] = [0.1, 0.012, 0.2, 0.4];
const curve = zeroCurve({ maturities: [1, 10, 50], rates: [-0.004, 0.01, 0.02], compounding: 'annual' });
const rates = models.hullWhite({ curve, meanReversion: k, volatility: sigma });
const basis = pricingBasis(
  models.marketModel({ rates, equity: models.blackScholes({ volatility: equityVolatility }), correlation }),
);

/** Today's value of a pricer at year 1, by quadrature over the law of the state under that year's forward measure. */
function presentValue(pricer) {
  const bond = 1 / 0.996;
  const g = (1 - Math.exp(-k)) / k;
  const g2 = (1 - Math.exp(-2 * k)) / (2 * k);
  const variance = sigma ** 2 * g2;
  const indexVariance =
    equityVolatility ** 2 +
    (2 * correlation * equityVolatility * sigma * (1 - g)) / k +
    (sigma ** 2 * (1 - 2 * g + g2)) / k ** 2;
  const onFactor = (correlation * equityVolatility * sigma * g + (sigma * g) ** 2 / 2) / Math.sqrt(variance);
  const alone = Math.sqrt(indexVariance - onFactor ** 2);
  let sum = 0;
  for (let a = -8; a <= 8; a += 0.25) {
    for (let b = -8; b <= 8; b += 0.25) {
      const equity = Math.exp(onFactor * a + alone * b - indexVariance / 2) / bond;
      sum +=
        (normalDensity(a) *
          normalDensity(b) *
          pricer({ factor: a * Math.sqrt(variance), variance, equity, property: 1, cash: 1 })) /
        16;
    }
  }
  return bond * sum;
}

test('prices in a year, averaged over the states, give the prices of today', () => {
  const instruments = [
    models.couponBond({ maturity: 10, couponRate: 0.03 }),
    models.indexHolding({ index: 'equity' }),
    models.indexOption({ index: 'equity', type: 'put', expiry: 6, strike: 1, dividendYield: 0.02 }),
    models.interestRateSwap({ type: 'payer', maturity: 10, fixedRate: 0.01 }),
    models.floorlet({ start: 0, maturity: 2, strike: 0.02 }),
    models.interestRateCap({ start: 2, maturity: 6, strike: 0.01, paymentsPerYear: 2 }),
    models.swaption({ type: 'receiver', expiry: 4, tenor: 10, strike: -0.005 }),
    models.bondOption({ type: 'put', expiry: 3, maturity: 20, couponRate: 0.02, strike: 1.05 }),
  ];
  for (const instrument of instruments) {
    expectNear(presentValue(pricerAt(instrument, basis, 1)), priceToday(instrument, basis), 1e-12, instrument.kind);
  }
});

test('an option at its expiry is worth its payoff, and afterwards is refused', () => {
  const call = models.indexOption({ index: 'equity', type: 'call', expiry: 1, strike: 1.25 });
  expect(pricerAt(call, basis, 1)({ factor: 0.01, variance: 1e-4, equity: 1.5, property: 1, cash: 1 })).toBe(0.25);
  expect(() => pricerAt(call, basis, 2, 'candidates[3]')).toThrow(/candidates\[3\].*depends on the path/);
});
