// What a bond line promises, by whole year. A date between two years is split between them.
import { paymentSchedule } from '../../curves/schedule.js';
import type { BondLine } from './lines.js';

/** Today's ln P(0, t), and the logarithm of the forward price index where the market has one, for each whole year from 0. */
export interface Forwards {
  readonly logPrices: readonly number[];
  readonly logIndex?: readonly number[];
}

/** When a bond is taken to end, and the share of its nominal that it then repays. */
export interface Redemption {
  readonly maturity: number;
  readonly price: number;
}

export interface PromisedFlows {
  /** With floating coupons and the price index at their forwards. */
  readonly promised: Float64Array;
  /** The share of the redemption that falls in each year, and its amount. */
  readonly shares: Float64Array;
  readonly redeemed: Float64Array;
  /** What multiplies the one-year rate that is paid in each year. */
  readonly floating?: Float64Array;
}

function splitBetweenYears(into: Float64Array, time: number, amount: number): void {
  const year = Math.floor(time);
  into[year] += amount * (year + 1 - time);
  if (time > year) into[year + 1] += amount * (time - year);
}

/** Simply compounded, for the year that ends then. What counts as paid today has the first year's. */
export function forwardRate(logPrices: readonly number[], year: number): number {
  return year === 0 ? forwardRate(logPrices, 1) : Math.expm1(logPrices[year - 1] - logPrices[year]);
}

export function promisedFlows(
  line: BondLine,
  { logPrices, logIndex }: Forwards,
  { maturity, price }: Redemption,
): PromisedFlows {
  const { nominal, couponRate, paymentsPerYear = 1, couponType, gearing = 1, currentCouponRate, indexRatio = 1 } = line;
  const [promised, shares] = [0, 1].map(() => new Float64Array(Math.ceil(maturity) + 1));
  const isFloating = couponType === 'floating';
  const coupon = (nominal * (isFloating ? 1 : couponRate)) / paymentsPerYear;
  for (const { time } of paymentSchedule(0, maturity, paymentsPerYear)) splitBetweenYears(promised, time, coupon);
  splitBetweenYears(shares, maturity, 1);
  const redeemed = shares.map((share) => share * nominal * price);
  const isFixed = (year: number): boolean => year <= 1 && currentCouponRate !== undefined;
  const floating = isFloating
    ? promised.map((amount, year) => (year === 0 || isFixed(year) ? 0 : amount * gearing))
    : undefined;
  for (let year = 0; year < promised.length; year++) {
    if (isFloating)
      promised[year] *= isFixed(year)
        ? (currentCouponRate as number)
        : gearing * forwardRate(logPrices, year) + couponRate;
    promised[year] += redeemed[year];
    if (couponType !== 'inflationLinked') continue;
    const ratio = indexRatio * Math.exp((logIndex as readonly number[])[year]);
    promised[year] *= ratio;
    redeemed[year] *= ratio;
  }
  return { promised, shares, redeemed, floating };
}
