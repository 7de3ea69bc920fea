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
