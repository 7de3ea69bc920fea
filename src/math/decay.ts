// Integrals of exp(-k s) that every mean-reverting model needs. Their closed forms cancel badly when k t is small,
// so a series takes over there, and k = 0 is an ordinary case.

const SERIES_BELOW = 0.5;

/** The sum over n of weight(n) (-x)^n / (n + order)!. */
function series(x: number, order: 2 | 3, weight: (n: number) => number): number {
  let sum = 0;
  for (let n = 0, term = order === 2 ? 1 / 2 : 1 / 6; n < 20; n++, term *= -x / (n + order)) sum += weight(n) * term;
  return sum;
}

/** g(t) = (1 - exp(-k t)) / k. */
export function decayIntegral(k: number, t: number): number {
  return k * t < 1e-17 ? t : -Math.expm1(-k * t) / k;
}

/** The integral of g from 0 to t. */
export function integralOfDecay(k: number, t: number): number {
  return k * t < SERIES_BELOW ? t * t * series(k * t, 2, () => 1) : (t - decayIntegral(k, t)) / k;
}

/** The integral of g squared from 0 to t: the variance of the integrated rate, for a volatility of 1. */
export function integralOfSquaredDecay(k: number, t: number): number {
  if (k * t < SERIES_BELOW) return t * t * t * series(k * t, 3, (n) => 2 ** (n + 2) - 2);
  return (t - 2 * decayIntegral(k, t) + decayIntegral(2 * k, t)) / (k * k);
}
