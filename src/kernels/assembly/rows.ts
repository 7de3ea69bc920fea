import { mul, mulAdd, ROW } from './vector';

/** In place. */
export function multiplyRow(row: usize, factors: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    v128.store(row + lane, mul(v128.load(row + lane), v128.load(factors + lane)));
  }
}

/** Adds the product of two rows to a third. */
export function addProduct(sums: usize, first: usize, second: usize): void {
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    v128.store(sums + lane, mulAdd(v128.load(first + lane), v128.load(second + lane), v128.load(sums + lane)));
  }
}

/** Lane by lane, the sum over `count` rows of one table times another. */
export function dotRows(sums: usize, first: usize, second: usize, count: i32): void {
  for (let lane: usize = 0; lane < ROW; lane += 32) {
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    for (let at = lane, end = <usize>count * ROW; at < end; at += ROW) {
      sumA = mulAdd(v128.load(first + at), v128.load(second + at), sumA);
      sumB = mulAdd(v128.load(first + at, 16), v128.load(second + at, 16), sumB);
    }
    v128.store(sums + lane, sumA);
    v128.store(sums + lane, sumB, 16);
  }
}
