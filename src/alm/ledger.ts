// Where the engine keeps each figure: `accounts[Account.EquityBook + path]` is one path's equity at book value.
// One array with literal offsets is much faster than an array for each figure, because V8 checks every array that a
// loop touches on every pass. The build writes these enums out as numbers.
import { LANES } from '../kernels/lanes.js';

enum Row {
  Length = 64,
}
LANES satisfies Row.Length;

/** All that a scenario carries from one year to the next, but for its coupons. */
export enum Account {
  ProfitReserve = 0 * Row.Length,
  CapitalisationReserve = 1 * Row.Length,
  /** The price paid for the one-year bond that holds the capitalisation reserve. */
  OneYearPrice = 2 * Row.Length,
  /** The last year's, averaged over the cohorts. */
  CreditedRate = 3 * Row.Length,
  EquityValue = 4 * Row.Length,
  EquityBook = 5 * Row.Length,
  BondNominal = 6 * Row.Length,
  BondBook = 7 * Row.Length,
  Deflator = 8 * Row.Length,
  /** The deflated cash flows so far, to shareholders and to policyholders. */
  OwnFunds = 9 * Row.Length,
  BestEstimate = 10 * Row.Length,
  /** 1 once the assets have failed to cover a year's claims. */
  Shortfall = 11 * Row.Length,
  /** The last year's cash flows, to shareholders and to policyholders. */
  Profit = 12 * Row.Length,
  Benefits = 13 * Row.Length,
  /** Per unit of nominal: the coupon last received, and the value of the bonds that were not redeemed. */
  MeanCoupon = 14 * Row.Length,
  UnitValue = 15 * Row.Length,
  BondsBought = 16 * Row.Length,
  /** Each cohort's own rows start here. */
  Cohorts = 17 * Row.Length,
}

/** From a cohort's first row. */
export enum CohortAccount {
  Reserve = 0 * Row.Length,
  /** The coming year's dynamic lapse rate. */
  DynamicLapse = 1 * Row.Length,
  Length = 2 * Row.Length,
}

/** What one step of the year passes to the next. */
export enum Flow {
  /** Paid to policyholders. */
  Benefits = 0 * Row.Length,
  /** The part of the benefits that is this year's interest. */
  ExitInterest = 1 * Row.Length,
  /** The reserves of those who stay, before crediting. */
  Staying = 2 * Row.Length,
  /** What their guarantees cost, and what matching the competitor as well would. */
  Guaranteed = 3 * Row.Length,
  Target = 4 * Row.Length,
  /** The rows above are sums over the cohorts. */
  CompetitorRate = 5 * Row.Length,
  BondGain = 6 * Row.Length,
  /** On equity: by selling, and then by taking latent gains. */
  RealisedGain = 7 * Row.Length,
  /** Coupons, less interest paid on exits and bond losses that the capitalisation reserve could not absorb. */
  Income = 8 * Row.Length,
  /** Of the portfolio after claims. Below zero, the claims were more than everything it held. */
  MarketValue = 9 * Row.Length,
  /** What must leave the portfolio: the margin and the capitalisation reserve's change. */
  Leaving = 10 * Row.Length,
  /** The shareholders' cash flow, with the margin at book value. */
  Profit = 11 * Row.Length,
  /** The rate of every cohort whose guarantee is below it. */
  CommonRate = 12 * Row.Length,
  /** 0 to 3, for the cases A to D. */
  CreditingCase = 13 * Row.Length,
  Length = 14 * Row.Length,
}

/**
 * One table serves every scenario and every run, since a year's steps never pause. As a constant, it lets V8 drop
 * its bounds checks. The kernels cannot reach it, so what they read or write is an account.
 */
export const flows: Float64Array = /* @__PURE__ */ new Float64Array(Flow.Length);

/** Where a cohort's rows start in the accounts. */
export function cohortStart(index: number): number {
  return Account.Cohorts + index * CohortAccount.Length;
}

/** One figure on every path. */
export function column(table: Float64Array, start: number): Float64Array {
  return table.subarray(start, start + LANES);
}

/** The same, as the kernels take it. */
export function addressOf(table: Float64Array, start: number): number {
  return table.byteOffset + 8 * start;
}
