// WebAssembly has no exponential or logarithm. These are good to a few units in the last place, and are the same
// arithmetic whether a formula is compiled or run as it stands.
import { exponentOf, powerOfTwo } from './bits.js';

/** exp(x) - 1 by its series, to the fifth power in double precision and the third in single. See {@link SMALL}. */
export function smallExpm1(x: number, single: boolean): number {
  const square = x * x;
  const low = 1 / 2 + x * (1 / 6);
  return x + square * (single ? low : low + square * (1 / 24 + x * (1 / 120)));
}

/** Up to this size, `smallExpm1` is within 2e-14 in double precision, and exact to rounding in single. */
export const SMALL = 0.015;

export function exponential(argument: number, single: boolean): number {
  // At these bounds the power of two is 0 or infinite. Past them it would wrap round to a plausible number.
  const x = single ? Math.min(Math.max(argument, -88), 88.8) : Math.min(Math.max(argument, -709.1), 710);
  // Adding this leaves no bits for a fraction, which rounds to the nearest whole number.
  const rounder = single ? 12582912 : 6755399441055744;
  const power = x * Math.LOG2E + rounder - rounder;
  // ln 2 in two parts, of which the first is short enough for its product to be exact.
  const r = single
    ? x - power * 0.693359375 + power * 2.1219444005469057e-4
    : x - power * 0.6931471803691238 - power * 1.9082149292705877e-10;
  const r2 = r * r;
  const r4 = r2 * r2;
  const low = 1 / 2 + r * (1 / 6) + r2 * (1 / 24 + r * (1 / 120));
  const middle = 1 / 720 + r * (1 / 5040);
  const high = 1 / 3628800 + r * (1 / 39916800) + r2 * (1 / 479001600);
  const rest = single ? middle : middle + r2 * (1 / 40320 + r * (1 / 362880)) + r4 * high;
  return (r + r2 * (low + r4 * rest) + 1) * powerOfTwo(power);
}

/** For arguments from 1e-300 to 1e300, or 1e-37 to 1e37 in single precision, and for those that are not positive. */
export function logarithm(x: number, single: boolean): number {
  // x is 2^power times a number m between the square roots of 1/2 and 2, and ln m = 2 artanh s.
  const power = exponentOf(x * Math.SQRT2);
  const mantissa = x * powerOfTwo(-power);
  const s = (mantissa - 1) / (mantissa + 1);
  const z = s * s;
  const z2 = z * z;
  const z4 = z2 * z2;
  const low = 1 + z * (1 / 3) + z2 * (1 / 5 + z * (1 / 7));
  const rest = single ? 1 / 9 : 1 / 9 + z * (1 / 11) + z2 * (1 / 13 + z * (1 / 15)) + z4 * (1 / 17 + z * (1 / 19));
  const value = power * Math.LN2 + (s + s) * (low + z4 * rest);
  return x > 0 ? (x < Infinity ? value : x) : x === 0 ? -Infinity : NaN;
}
