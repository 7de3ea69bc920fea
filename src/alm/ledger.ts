// Where the engine keeps each figure: `accounts[Account.EquityBook + path]` is one path's equity at book value.
// One array with literal offsets is much faster than an array for each figure, because V8 checks every array that a
// loop touches on every pass. The build writes these enums out as numbers.
import { LANES } from '../kernels/lanes.js';

enum Row {
  Length = 64,
}
LANES satisfies Row.Length;

/** All that a scenario carries from one year to the next, but for its coupons and vintages. */
export enum Account {
  ProfitReserve = 0 * Row.Length,
  CapitalisationReserve = 1 * Row.Length,
  /** The price paid for the one-year bond that holds the capitalisation reserve's growth. */
  OneYearPrice = 2 * Row.Length,
  /** The last year's, before loadings and averaged over the cohorts. */
  CreditedRate = 3 * Row.Length,
  EquityValue = 4 * Row.Length,
  EquityBook = 5 * Row.Length,
  /** Of the ladder. */
  BondNominal = 6 * Row.Length,
  /** Of the ladder and the lines together. */
  BondBook = 7 * Row.Length,
  Deflator = 8 * Row.Length,
  /** The deflated cash flows so far: to shareholders, for the policies, and the guaranteed part of the latter. */
  OwnFunds = 9 * Row.Length,
  BestEstimate = 10 * Row.Length,
  GuaranteedEstimate = 11 * Row.Length,
  /** 1 once the assets have failed to cover a year's claims. */
  Shortfall = 12 * Row.Length,
  /** The last year's cash flows, to shareholders and to policyholders. */
  Profit = 13 * Row.Length,
  Benefits = 14 * Row.Length,
  /** Per unit of the ladder's nominal: the coupon last received, and the value of the bonds that were not redeemed. */
  MeanCoupon = 15 * Row.Length,
  UnitValue = 16 * Row.Length,
  BondsBought = 17 * Row.Length,
  /** How much of today's bond lines is held, from 1. */
  LinesHeld = 18 * Row.Length,
  PropertyValue = 19 * Row.Length,
  PropertyBook = 20 * Row.Length,
  Cash = 21 * Row.Length,
  /** Added to the target weights. */
  EquityTilt = 22 * Row.Length,
  PropertyTilt = 23 * Row.Length,
  ShareholderEquity = 24 * Row.Length,
  ShareholderProperty = 25 * Row.Length,
  ShareholderCash = 26 * Row.Length,
  /** Each cohort's own rows start here. */
  Cohorts = 27 * Row.Length,
}

/** From a cohort's first row. */
export enum CohortAccount {
  Reserve = 0 * Row.Length,
  /** The coming year's dynamic lapse rate. */
  DynamicLapse = 1 * Row.Length,
  /** The last year's, after the loading. */
  CreditedRate = 2 * Row.Length,
  /** The share that dynamic lapses have left so far. */
  Persistence = 3 * Row.Length,
  /** What the reserve would be had it only ever been credited its guarantee. */
  GuaranteedReserve = 4 * Row.Length,
  Length = 5 * Row.Length,
}

/** What one step of the year passes to the next. */
export enum Flow {
  /** Paid to policyholders. */
  Benefits = 0 * Row.Length,
  /** The reserves of those who stay, before crediting. */
  Staying = 1 * Row.Length,
  /** What their guarantees cost, and what reaching the target as well would, both before loadings. */
  Guaranteed = 2 * Row.Length,
  Target = 3 * Row.Length,
  /** Coupons, dividends and rent, less interest on exits and bond losses beyond the capitalisation reserve. */
  Income = 4 * Row.Length,
  /** All that is there to invest, but for equity, bonds and benefits. Property counts as though it were sold. */
  Cash = 5 * Row.Length,
  LineValue = 6 * Row.Length,
  PropertyLatent = 7 * Row.Length,
  /** Of property and cash. */
  OtherBook = 8 * Row.Length,
  /** The rows above are sums, and so are the next six, which only a detailed scenario keeps. */
  ExitInterest = 9 * Row.Length,
  Expenses = 10 * Row.Length,
  Premiums = 11 * Row.Length,
  Loadings = 12 * Row.Length,
  /** What the legal minimum adds to the profit-sharing reserve. */
  ReserveTopUp = 13 * Row.Length,
  GuaranteedBenefits = 14 * Row.Length,
  CompetitorRate = 15 * Row.Length,
  /** Set only where they differ between paths. */
  EquityWeight = 16 * Row.Length,
  PropertyWeight = 17 * Row.Length,
  /** The share of the bonds that was sold, and the gain on it. */
  BondsSold = 18 * Row.Length,
  BondGain = 19 * Row.Length,
  /** On equity and property: by selling, and then by taking latent gains. */
  RealisedGain = 20 * Row.Length,
  LatentTaken = 21 * Row.Length,
  /** Of the portfolio after claims. Below zero, the claims were more than everything it held. */
  MarketValue = 22 * Row.Length,
  /** What must leave the portfolio: the margin and the capitalisation reserve's change. */
  Leaving = 23 * Row.Length,
  /** The shareholders' cash flow, with the margin at book value. */
  Profit = 24 * Row.Length,
  /** The profit-sharing reserve as the year began. */
  OpeningReserve = 25 * Row.Length,
  /** The rate, before loadings, of every cohort whose guarantee is below it. */
  CommonRate = 26 * Row.Length,
  /** 0 to 3, for the cases A to D. */
  CreditingCase = 27 * Row.Length,
  /** The share of the portfolio that left, or the amount that was paid in. */
  Slice = 28 * Row.Length,
  PaidIn = 29 * Row.Length,
  Length = 30 * Row.Length,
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
