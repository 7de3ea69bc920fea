// A radix sort: its time is linear, and unlike a sort by comparison it can stop at any point.
import { inSlices, type Steps } from '../../core/turns.js';

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** The low and the high words of keys whose order as unsigned integers is that of the values. */
function* keysOf(values: ArrayLike<number>): Steps<Uint32Array[]> {
  const [low, high] = [new Uint32Array(values.length), new Uint32Array(values.length)];
  const bits = new DataView(new ArrayBuffer(8));
  yield* inSlices(values.length, (first, end) => {
    for (let index = first; index < end; index++) {
      // Adding 0 makes -0 equal to 0.
      bits.setFloat64(0, values[index] + 0);
      const sign = bits.getInt32(0) >> 31;
      high[index] = bits.getInt32(0) ^ (sign | (1 << 31));
      low[index] = bits.getInt32(4) ^ sign;
    }
  });
  return [low, high];
}

function* sortByDigit(keys: Uint32Array, shift: number, from: Uint32Array, to: Uint32Array): Steps<void> {
  const starts = new Uint32Array(DIGITS + 1);
  yield* inSlices(keys.length, (first, end) => {
    for (let index = first; index < end; index++) starts[((keys[index] >>> shift) & (DIGITS - 1)) + 1]++;
  });
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  yield* inSlices(keys.length, (first, end) => {
    for (let rank = first; rank < end; rank++) to[starts[(keys[from[rank]] >>> shift) & (DIGITS - 1)]++] = from[rank];
  });
}

/** The indices of some values, none of them NaN, from the least value to the greatest. Equal ones keep their order. */
export function* increasingOrder(values: ArrayLike<number>): Steps<Uint32Array> {
  let [order, spare] = [new Uint32Array(values.length), new Uint32Array(values.length)];
  for (let index = 0; index < order.length; index++) order[index] = index;
  for (const keys of yield* keysOf(values)) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      yield* sortByDigit(keys, shift, order, spare);
      [order, spare] = [spare, order];
    }
  }
  return order;
}
