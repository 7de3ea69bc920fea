// `sign` is 1 for a call and -1 for a put, and `deviation` is the volatility times the root of the time to expiry.
import { normalCdf, normalDensity } from '../../math/normal.js';

/** Black's formula, for a lognormal underlying. Give both amounts as forward values, or both as present values. */
export function blackValue(sign: number, forward: number, strike: number, deviation: number): number {
  if (deviation === 0 || forward <= 0 || strike <= 0) return Math.max(sign * (forward - strike), 0);
  const d = Math.log(forward / strike) / deviation + deviation / 2;
  return Math.max(sign * (forward * normalCdf(sign * d) - strike * normalCdf(sign * (d - deviation))), 0);
}

/** Bachelier's formula, for a normal underlying. */
export function bachelierValue(sign: number, forward: number, strike: number, deviation: number): number {
  const gain = sign * (forward - strike);
  if (deviation === 0) return Math.max(gain, 0);
  return gain * normalCdf(gain / deviation) + deviation * normalDensity(gain / deviation);
}
