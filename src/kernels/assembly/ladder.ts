// Curves as annuities, and equally weighted baskets of coupon bonds. Row i of `annuities` is the sum of the
// zero-coupon prices of years 1 to i, so row 0 is zero. Row i of `coupons` is for the bond with i + 1 years to run.
import { add, div, mul, mulAdd, ROW, sub } from './vector';

/** Row i of `prices` is the price of year i + 1. */
export function sumAnnuities(annuities: usize, prices: usize, count: i32): void {
  for (let at: usize = 0, end = <usize>count * ROW; at < end; at += 32) {
    v128.store(annuities + at, add(v128.load(annuities + at), v128.load(prices + at)), ROW);
    v128.store(annuities + at, add(v128.load(annuities + at, 16), v128.load(prices + at, 16)), ROW + 16);
  }
}

/** The same, with the price of year i multiplied by row i of `ratios` over its row 0. */
export function sumShiftedAnnuities(annuities: usize, prices: usize, ratios: usize, count: i32): void {
  const one = f64x2.splat(1);
  for (let lane: usize = 0; lane < ROW; lane += 32) {
    const scaleA = div(one, v128.load(ratios + lane));
    const scaleB = div(one, v128.load(ratios + lane, 16));
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    for (let at = lane, end = <usize>count * ROW; at < end; at += ROW) {
      sumA = mulAdd(v128.load(prices + at), v128.load(ratios + at, ROW), sumA);
      sumB = mulAdd(v128.load(prices + at, 16), v128.load(ratios + at, ROW + 16), sumB);
      v128.store(annuities + at, mul(sumA, scaleA), ROW);
      v128.store(annuities + at, mul(sumB, scaleB), ROW + 16);
    }
  }
}

/** The par rate of the maturity whose annuity is at this address. */
function parRate(annuity: usize): v128 {
  const sum = v128.load(annuity);
  return div(add(sub(f64x2.splat(1), sum), v128.load(annuity - ROW)), sum);
}

/**
 * Ages a basket of `count` bonds by a year. Per unit of nominal, `meanCoupon` is the coupon just paid and `value`
 * is what the bonds that remain are worth. The longest place is left at today's par rate.
 */
export function rollLadder(coupons: usize, annuities: usize, count: i32, value: usize, meanCoupon: usize): void {
  const weight = f64x2.splat(1.0 / <f64>count);
  const last = <usize>(count - 1) * ROW;
  for (let lane: usize = 0; lane < ROW; lane += 32) {
    let paidA = v128.load(coupons + lane);
    let paidB = v128.load(coupons + lane, 16);
    // The redemptions together are an annuity.
    let worthA = v128.load(annuities + last + lane);
    let worthB = v128.load(annuities + last + lane, 16);
    for (let at = lane; at < last; at += ROW) {
      const couponA = v128.load(coupons + at, ROW);
      const couponB = v128.load(coupons + at, ROW + 16);
      v128.store(coupons + at, couponA);
      v128.store(coupons + at, couponB, 16);
      paidA = add(paidA, couponA);
      paidB = add(paidB, couponB);
      worthA = mulAdd(couponA, v128.load(annuities + at, ROW), worthA);
      worthB = mulAdd(couponB, v128.load(annuities + at, ROW + 16), worthB);
    }
    v128.store(value + lane, mul(worthA, weight));
    v128.store(value + lane, mul(worthB, weight), 16);
    v128.store(meanCoupon + lane, mul(paidA, weight));
    v128.store(meanCoupon + lane, mul(paidB, weight), 16);
    v128.store(coupons + last + lane, parRate(annuities + last + ROW + lane));
    v128.store(coupons + last + lane, parRate(annuities + last + ROW + lane + 16), 16);
  }
}

/** Averages in a basket bought at par, which is `bought` out of the new total `nominal`. */
export function blendLadder(coupons: usize, annuities: usize, count: i32, bought: usize, nominal: usize): void {
  const last = <usize>(count - 1) * ROW;
  for (let lane: usize = 0; lane < ROW; lane += 16) {
    const amount = v128.load(bought + lane);
    // A fund in run-off seldom buys, and par rates cost a division each.
    if (!v128.any_true(amount)) continue;
    const weight = div(amount, add(v128.load(nominal + lane), f64x2.splat(1e-300)));
    for (let at = lane; at < last; at += ROW) {
      const coupon = v128.load(coupons + at);
      v128.store(coupons + at, mulAdd(sub(parRate(annuities + at + ROW), coupon), weight, coupon));
    }
  }
}
