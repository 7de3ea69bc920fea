import { checkArgument, list, wholeNumber } from '../core/checks.js';
import { type Seed, seedSchema } from '../core/run.js';
import { inverseNormal } from './normal.js';
import { childKey, keyOfSeed, rotateLeft, type StreamKey } from './stream-key.js';

/** Advances a xoshiro128++ state by `count` draws, written `stride` apart from `offset`. */
export function drawBits(state: Int32Array, bits: Int32Array, offset: number, stride: number, count: number): void {
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  for (let at = offset, end = offset + count * stride; at < end; at += stride) {
    bits[at] = rotateLeft((a + d) | 0, 7) + a;
    const shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotateLeft(d, 11);
  }
  state[0] = a;
  state[1] = b;
  state[2] = c;
  state[3] = d;
}

/** Repeatable random numbers, from {@link randomStream}. Each call gives the next. */
export interface RandomStream {
  /** Strictly between 0 and 1, with 52 random bits. */
  uniform(): number;
  /** A standard normal, from one uniform. */
  normal(): number;
}

export function streamOfKey(key: StreamKey): RandomStream {
  const state = Int32Array.from(key);
  const bits = new Int32Array(2);
  const uniform = (): number => {
    drawBits(state, bits, 0, 1, 2);
    return ((bits[0] >>> 0) * 1_048_576 + (bits[1] >>> 12) + 0.5) / 4_503_599_627_370_496;
  };
  return { uniform, normal: () => inverseNormal(uniform()) };
}

/**
 * The stream named by a seed and a path of whole numbers, such as `randomStream('study', scenario, year)`.
 * Different names give independent streams, so the order in which they are used does not matter.
 *
 * @example
 * ```js
 * const stream = randomStream('study', 3);
 * const draws = [stream.uniform(), stream.normal()];
 * ```
 */
export function randomStream(seed: Seed, ...indices: number[]): RandomStream {
  const root = keyOfSeed(checkArgument(seedSchema(), seed, 'seed'));
  const path = checkArgument(list(wholeNumber(0, Number.MAX_SAFE_INTEGER), 0), indices, 'indices');
  return streamOfKey(childKey(root, ...path));
}
