// Exponential and logarithm on pairs of doubles, to within a few units in the last place.
import { add, both, div, mul, mulAdd, sub } from './vector';

// biome-ignore format: one line for each group
const EXP = memory.data<f64>([
  Math.LOG2E, 6755399441055744.0, -0.6931471803691238, -1.9082149292705877e-10, -700.0, 700.0,
  1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
  1.0 / 39916800, 1.0 / 479001600,
]);

// @inline
export function exp(argument: v128): v128 {
  // Past these bounds the exponent would wrap round to a plausible number.
  const x = f64x2.pmin(f64x2.pmax(argument, both(EXP, 4)), both(EXP, 5));
  // Adding 1.5 * 2^52 leaves the nearest whole power of two in the low bits.
  const shifted = mulAdd(x, both(EXP, 0), both(EXP, 1));
  const power = sub(shifted, both(EXP, 1));
  const r = mulAdd(power, both(EXP, 3), mulAdd(power, both(EXP, 2), x));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const low = mulAdd(mulAdd(r, both(EXP, 10), both(EXP, 9)), r2, mulAdd(r, both(EXP, 8), both(EXP, 7)));
  const middle = mulAdd(mulAdd(r, both(EXP, 14), both(EXP, 13)), r2, mulAdd(r, both(EXP, 12), both(EXP, 11)));
  const high = mulAdd(r2, both(EXP, 17), mulAdd(r, both(EXP, 16), both(EXP, 15)));
  const series = add(mulAdd(mulAdd(mulAdd(high, r4, middle), r4, low), r2, r), both(EXP, 6));
  // Multiplying by the power of two, rather than adding to the exponent, passes a NaN on.
  return mul(series, i64x2.add(i64x2.shl(shifted, 52), both(EXP, 6)));
}

/** The Taylor series to degree 5 or 7, which is within 5e-16 up to 0.008 and 0.045. */
// @inline
export function expNearZero(x: v128, degree: i32): v128 {
  const x2 = mul(x, x);
  let high = mulAdd(x, both(EXP, 10), both(EXP, 9));
  if (degree === 7) high = mulAdd(mulAdd(x, both(EXP, 12), both(EXP, 11)), x2, high);
  return add(mulAdd(mulAdd(high, x2, mulAdd(x, both(EXP, 8), both(EXP, 7))), x2, x), both(EXP, 6));
}

// biome-ignore format: one line for each group
const LOG = memory.data<f64>([
  Math.SQRT1_2, 4503599627370496.0, 4503599627371519.0, Math.LN2,
  1.0, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19,
]);

/** For positive, normal arguments. */
// @inline
export function log(x: v128): v128 {
  // Split x into 2^n and a mantissa m between the square roots of 1/2 and 2.
  const one = both(LOG, 4);
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(one, both(LOG, 0))), 52);
  const mantissa = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
  const power = sub(v128.or(biased, both(LOG, 1)), both(LOG, 2));
  // ln m = 2 artanh s
  const s = div(sub(mantissa, one), add(mantissa, one));
  const z = mul(s, s);
  const z2 = mul(z, z);
  const z4 = mul(z2, z2);
  const low = mulAdd(mulAdd(z, both(LOG, 7), both(LOG, 6)), z2, mulAdd(z, both(LOG, 5), one));
  const middle = mulAdd(mulAdd(z, both(LOG, 11), both(LOG, 10)), z2, mulAdd(z, both(LOG, 9), both(LOG, 8)));
  const series = mulAdd(mulAdd(mulAdd(z, both(LOG, 13), both(LOG, 12)), z4, middle), z4, low);
  return mulAdd(power, both(LOG, 3), mul(add(s, s), series));
}

/** In place. */
export function exponentiate(values: usize, count: i32): void {
  for (let at = values, end = values + ((<usize>count) << 3); at < end; at += 16) v128.store(at, exp(v128.load(at)));
}

/** In place. */
export function logarithm(values: usize, count: i32): void {
  for (let at = values, end = values + ((<usize>count) << 3); at < end; at += 16) v128.store(at, log(v128.load(at)));
}
