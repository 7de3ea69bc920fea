// Runs a short program of column operations over blocks of points. No column outlives its block.
import {
  ACCUMULATE,
  BLOCK_POINTS,
  COMBINE,
  INSTRUCTION_BYTES,
  LOAD,
  MULTIPLY,
  SUM_PRODUCT,
} from '../regression-layout';
import { add, both, mul, mulAdd } from './vector';

const BLOCK: usize = <usize>BLOCK_POINTS * 8;

function sumProduct(first: usize, second: usize, third: usize): v128 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let a = first, b = second, c = third, end = first + BLOCK; a < end; a += 128, b += 128, c += 128) {
    s0 = mulAdd(mul(v128.load(a), v128.load(b)), v128.load(c), s0);
    s1 = mulAdd(mul(v128.load(a, 16), v128.load(b, 16)), v128.load(c, 16), s1);
    s2 = mulAdd(mul(v128.load(a, 32), v128.load(b, 32)), v128.load(c, 32), s2);
    s3 = mulAdd(mul(v128.load(a, 48), v128.load(b, 48)), v128.load(c, 48), s3);
    s0 = mulAdd(mul(v128.load(a, 64), v128.load(b, 64)), v128.load(c, 64), s0);
    s1 = mulAdd(mul(v128.load(a, 80), v128.load(b, 80)), v128.load(c, 80), s1);
    s2 = mulAdd(mul(v128.load(a, 96), v128.load(b, 96)), v128.load(c, 96), s2);
    s3 = mulAdd(mul(v128.load(a, 112), v128.load(b, 112)), v128.load(c, 112), s3);
  }
  return add(add(s0, s1), add(s2, s3));
}

function multiply(target: usize, first: usize, second: usize): void {
  for (let t = target, a = first, b = second, end = target + BLOCK; t < end; t += 64, a += 64, b += 64) {
    v128.store(t, mul(v128.load(a), v128.load(b)));
    v128.store(t, mul(v128.load(a, 16), v128.load(b, 16)), 16);
    v128.store(t, mul(v128.load(a, 32), v128.load(b, 32)), 32);
    v128.store(t, mul(v128.load(a, 48), v128.load(b, 48)), 48);
  }
}

function combine(target: usize, first: usize, second: usize, a: v128, b: v128): void {
  for (let at: usize = 0; at < BLOCK; at += 16) {
    v128.store(target + at, mulAdd(a, v128.load(first + at), mul(b, v128.load(second + at))));
  }
}

/** Runs `count` instructions on each block from `firstBlock` up to, but not including, `endBlock`. */
export function runColumns(program: usize, count: i32, firstBlock: i32, endBlock: i32): void {
  const end = program + <usize>(count * INSTRUCTION_BYTES);
  const one = f64x2.splat(1);
  for (let offset = <usize>firstBlock * BLOCK; offset < <usize>endBlock * BLOCK; offset += BLOCK) {
    for (let at = program; at < end; at += INSTRUCTION_BYTES) {
      const operation = load<i32>(at);
      const target = load<usize>(at, 4);
      const first = load<usize>(at, 8);
      const second = load<usize>(at, 12);
      if (operation === SUM_PRODUCT) v128.store(at, add(v128.load(at, 16), sumProduct(target, first, second)), 16);
      else if (operation === MULTIPLY) multiply(target, first, second);
      else if (operation === COMBINE) combine(target, first, second, both(at, 2), both(at, 3));
      else if (operation === LOAD) memory.copy(target, first + offset, BLOCK);
      else if (operation === ACCUMULATE) combine(target + offset, target + offset, first, one, one);
    }
  }
}
