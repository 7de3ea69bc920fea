import { g2PlusPlus, heston, hullWhite, zeroCurve } from 'solvency-kit';
import { reference } from './files.js';

export const referenceModels = reference('models');

export function referenceCurve({ maturities, continuousZeroRates }) {
  return zeroCurve({ maturities, rates: continuousZeroRates, compounding: 'continuous' });
}

export const curveNamed = (name) => referenceCurve(referenceModels.curves[name]);

export const stillRates = (curve) => hullWhite({ curve, meanReversion: 0, volatility: 0 });

export function g2Named(curve, name) {
  const { a, sigma, b, eta, rho } = referenceModels.g2.parameters[name];
  return g2PlusPlus({ curve: curveNamed(curve), meanReversions: [a, b], volatilities: [sigma, eta], correlation: rho });
}

export function hestonNamed(name) {
  const { v0, kappa, theta, sigma, rho } = referenceModels.heston.parameters[name];
  return heston({
    initialVariance: v0,
    longTermVariance: theta,
    meanReversion: kappa,
    varianceVolatility: sigma,
    correlation: rho,
  });
}

/** A reference table's rows as objects, each with the tolerance that the table's own accuracy allows. */
export function rowsOf({ columns, rows, accuracy }) {
  const tolerance = Math.max(1e-9, 10 * accuracy.largestAbsoluteGap);
  return rows.map((row) => ({ ...Object.fromEntries(columns.map((name, i) => [name, row[i]])), tolerance }));
}
