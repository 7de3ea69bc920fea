// Nested problems with known answers. Each is made by a function, so a thread pool can load this file as a module.
import { inverseNormal, normalDensity } from 'solvency-kit';

/** By quadrature of the Black-Scholes prices. */
export const BUTTERFLY_VALUE = 7.080598;

/** Section 4.2.4 of Cherchali's thesis: the worse loss on a butterfly option when its stock moves 20% in a year's time. */
export function butterfly({ volatility = 0.3 } = {}) {
  const growth = (normal) => Math.exp(volatility * normal - volatility ** 2 / 2);
  const payoff = (price) => Math.max(0, 50 - Math.abs(price - 100));
  return {
    outerDimension: 1,
    innerDimension: 1,
    outer: (normals) => 100 * growth(normals[0]),
    inner(price, normals) {
      const final = price * growth(normals[0]);
      return [payoff(final) - payoff(1.2 * final), payoff(final) - payoff(0.8 * final)];
    },
    measure: (losses) => Math.max(losses[0], losses[1], 0),
  };
}

/**
 * A standard normal loss driven by two risks, under inner noise. Most of the noise is a product of normals, which
 * Sobol points cannot simply average away.
 */
export function normalLoss({ noise = 3 } = {}) {
  return {
    outerDimension: 2,
    innerDimension: 4,
    outer: (normals) => 0.6 * normals[0] - 0.8 * normals[1],
    inner: (loss, normals) => loss + noise * (0.6 * normals[0] + 0.8 * normals[1] * normals[2] * normals[3]),
  };
}

export function normalLossMeasures(confidence = 0.995) {
  const valueAtRisk = inverseNormal(confidence);
  return { valueAtRisk, expectedShortfall: normalDensity(valueAtRisk) / (1 - confidence) };
}
