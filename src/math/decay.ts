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

/** The sum over n of h(n) (-1)^n / (n + order)!, where h(n) adds up x^j y^(n - j) for j from 0 to n. */
function mixedSeries(x: number, y: number, order: 2 | 3): number {
  let [sum, products, power] = [0, 1, 1];
  for (let n = 0, term = order === 2 ? 1 / 2 : 1 / 6; n < 20; n++, term /= -(n + order)) {
    sum += products * term;
    power *= x;
    products = products * y + power;
  }
  return sum;
}

/** The integral from 0 to t of exp(-a s) times the g of b. */
export function integralOfFadedDecay(a: number, b: number, t: number): number {
  if ((a + b) * t < SERIES_BELOW) return t * t * mixedSeries(a * t, (a + b) * t, 2);
  return (decayIntegral(a, t) - Math.exp(-a * t) * decayIntegral(b, t)) / (a + b);
}

/** The integral from 0 to t of the g of a times the g of b. Neither equal rates nor a rate of 0 is a special case. */
export function integralOfDecayProduct(a: number, b: number, t: number): number {
  const both = (a + b) * t;
  if (both < SERIES_BELOW) return t * t * t * (mixedSeries(a * t, both, 3) + mixedSeries(b * t, both, 3));
  return (integralOfDecay(a, t) + integralOfDecay(b, t) - decayIntegral(a, t) * decayIntegral(b, t)) / (a + b);
}
