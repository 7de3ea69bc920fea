import { blackScholes, marketModel, vasicekPlusPlus, zeroCurve } from 'solvency-kit';

export const slopedCurve = zeroCurve({
  maturities: [1, 5, 10, 30, 150],
  rates: [0.01, 0.02, 0.028, 0.033, 0.03],
  compounding: 'annual',
});

export function flatCurve(rate) {
  return zeroCurve({ maturities: [200], rates: [rate], compounding: 'annual' });
}

/** Every path is the same, so identities hold to rounding. */
export function stillMarket(curve = slopedCurve, meanReversion = 0.2) {
  const rates = vasicekPlusPlus({ curve, meanReversion, volatility: 0 });
  const still = blackScholes({ volatility: 0 });
  const property = { property: still, propertyCorrelations: { equity: 0, rates: 0 } };
  return marketModel({ rates, equity: still, correlation: 0, ...property });
}
