// What charges, commissions and falling lapses need of a savings point's year, as shares of its opening reserve.
import type { Fund } from '../../fund/specification.js';
import type { Decrements } from '../decrements.js';
import { surrenderChargeIn } from '../policy.js';
import type { ModelPoint } from './model-point.js';

export const EXIT_RATES = ['lapsing', 'charged', 'chargedStaying', 'reserveCommission'] as const;

/** `stays` is false in the year of maturity. */
export function writeExitRates(
  point: ModelPoint,
  decrements: Decrements,
  year: number,
  stays: boolean,
  into: Float64Array,
): void {
  const { deaths, lapses, withdrawals } = decrements;
  const lapsing = (1 - deaths[year]) * lapses[year];
  const survival = (1 - deaths[year]) * (1 - lapses[year]);
  const charge = surrenderChargeIn(point, year);
  into[0] = stays ? lapsing * (1 - withdrawals) : 0;
  into[1] = charge * (lapsing + survival * withdrawals);
  into[2] = stays ? charge * survival * (1 - withdrawals) : 0;
  into[3] = point.reserveCommission ?? 0;
}

const known = /* @__PURE__ */ new WeakMap<Fund, boolean>();

/** Savings with none of these have no terms for them, and take no time over them. */
export function needsExitRates(fund: Fund): boolean {
  const hasOwn = (point: ModelPoint): unknown =>
    point.surrenderCharge || point.reserveCommission || point.premiumCommission;
  if (!known.has(fund)) known.set(fund, Boolean(fund.dynamicLapse?.fall) || fund.modelPoints.some(hasOwn));
  return known.get(fund) as boolean;
}
