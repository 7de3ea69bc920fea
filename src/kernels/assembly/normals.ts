import { log } from './elementary';
import { add, both, div, mul, mulAdd, ROW, sub } from './vector';

const CONSTANTS = memory.data<f64>([1.0 / 4294967296.0, 0.5, 0.425, 0.180625, 1.6, -0.0]);

/** A polynomial of degree 7, constant term first. */
// @inline
function polynomial(c: usize, x: v128, x2: v128, x4: v128): v128 {
  const low = mulAdd(mulAdd(x, both(c, 3), both(c, 2)), x2, mulAdd(x, both(c, 1), both(c, 0)));
  const high = mulAdd(mulAdd(x, both(c, 7), both(c, 6)), x2, mulAdd(x, both(c, 5), both(c, 4)));
  return mulAdd(high, x4, low);
}

// @inline
function rational(coefficients: usize, x: v128): v128 {
  const x2 = mul(x, x);
  const x4 = mul(x2, x2);
  return div(polynomial(coefficients, x, x2, x4), polynomial(coefficients + 64, x, x2, x4));
}

/** Two signed 32-bit integers as probabilities less one half, at the middle of their cells so that none is 0 or 1. */
function centred(pair: v128): v128 {
  return mul(add(f64x2.convert_low_i32x4_s(pair), both(CONSTANTS, 1)), both(CONSTANTS, 0));
}

/**
 * The normal quantiles of `count` (even) signed 32-bit integers. `coefficients` holds the central and the tail
 * rational function of math/normal.ts, and `scratch` has room for `count + 2` integers.
 */
export function normalsFromBits(normals: usize, bits: usize, count: i32, coefficients: usize, scratch: usize): void {
  // Everything takes the central formula, and the 15% in the tails are listed for a second pass with no branch.
  let listed = scratch;
  for (let index: usize = 0; index < <usize>count; index += 2) {
    const q = centred(v128.load64_zero(bits + (index << 2)));
    v128.store(normals + (index << 3), mul(q, rational(coefficients, sub(both(CONSTANTS, 3), mul(q, q)))));
    const inTail = <usize>i64x2.bitmask(f64x2.gt(f64x2.abs(q), both(CONSTANTS, 2)));
    store<u32>(listed, index);
    listed += (inTail & 1) << 2;
    store<u32>(listed, index + 1);
    listed += (inTail & 2) << 1;
  }
  if (listed === scratch) return;
  // An odd one out is paired with itself.
  store<u32>(listed, load<u32>(listed - 4));
  for (let at = scratch; at < listed; at += 8) {
    const first = <usize>load<u32>(at);
    const second = <usize>load<u32>(at, 4);
    const q = centred(v128.load32_lane(bits + (second << 2), v128.load32_zero(bits + (first << 2)), 1));
    const distance = f64x2.sqrt(f64x2.neg(log(sub(both(CONSTANTS, 1), f64x2.abs(q)))));
    const size = rational(coefficients + 128, sub(distance, both(CONSTANTS, 4)));
    const signed = v128.or(size, v128.and(q, both(CONSTANTS, 5)));
    v128.store64_lane(normals + (first << 3), signed, 0);
    v128.store64_lane(normals + (second << 3), signed, 1);
  }
}

/** Replaces rows (a, b) by (cosine a + sine b, sine a - cosine b), which keeps independent normals independent. */
export function rotateRows(first: usize, second: usize, cosine: f64, sine: f64): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    const a = v128.load(first + lane);
    const b = v128.load(second + lane);
    v128.store(first + lane, add(mul(c, a), mul(s, b)));
    v128.store(second + lane, sub(mul(s, a), mul(c, b)));
  }
}
