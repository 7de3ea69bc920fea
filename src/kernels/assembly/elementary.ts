// The logarithm of a pair of doubles, for the tails of the normals, to within a few units in the last place.
import { add, both, div, mul, mulAdd, sub } from './vector';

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
