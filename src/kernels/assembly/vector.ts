// Short names for arithmetic on pairs of doubles. The optimiser inlines them.
import { ROW_BYTES } from '../lanes';

export const ROW: usize = <usize>ROW_BYTES;

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** `a * b + c`, rounded twice, so that every processor gives the same bits. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** One double of an array, in both lanes. V8 rebuilds a vector literal at each use, so constants come this way too. */
export function both(array: usize, index: i32): v128 {
  return v128.load64_splat(array + ((<usize>index) << 3));
}
