import xor4096 from 'seedrandom/lib/xor4096.js';
import type { Seed } from '../core/run.js';

/** 128 bits that name a stream. Keys form a tree: a seed is the root, and each index below it gives a child. */
export type StreamKey = readonly [number, number, number, number];

export function keyOfSeed(seed: Seed): StreamKey {
  // Of the package's generators, only this one neither collides nor correlates across similar seeds.
  const source = xor4096(String(seed));
  return [source.int32(), source.int32(), source.int32(), source.int32()];
}

export function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Writes the child key of a whole number below 2^53. The mixing is ChaCha's quarter round, four times. */
export function writeChildKey(key: StreamKey, index: number, child: Int32Array): void {
  let a = key[0] ^ index;
  let b = key[1] ^ (index / 4_294_967_296);
  let c = key[2] | 0;
  let d = key[3] | 0;
  for (let round = 0; round < 4; round++) {
    a = (a + b) | 0;
    d = rotateLeft(d ^ a, 16);
    c = (c + d) | 0;
    b = rotateLeft(b ^ c, 12);
    a = (a + b) | 0;
    d = rotateLeft(d ^ a, 8);
    c = (c + d) | 0;
    b = rotateLeft(b ^ c, 7);
  }
  child[0] = a + key[0];
  child[1] = b + key[1];
  child[2] = c + key[2];
  child[3] = d + key[3];
}

/** The key reached from `key` by a path of indices. */
export function childKey(key: StreamKey, ...indices: number[]): StreamKey {
  const child = new Int32Array(4);
  return indices.reduce<StreamKey>((parent, index) => {
    writeChildKey(parent, index, child);
    return [child[0], child[1], child[2], child[3]];
  }, key);
}
