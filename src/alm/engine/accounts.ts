// What the engine keeps of a fund on one path, whatever its products and assets.
import type { AssetClass } from '../assets/asset.js';

export type ByClass<T> = Readonly<Record<AssetClass, T>>;

/** Carried from one year to the next. */
export interface Accounts {
  /** Of all the cohorts. */
  mathematicalReserve: number;
  profitReserve: number;
  /** What each of the last years added to the profit-sharing reserve, newest first. Empty when there is no time limit. */
  readonly vintages: number[];
  capitalisationReserve: number;
  /** The price paid for the one-year bond that holds the capitalisation reserve's growth. */
  oneYearPrice: number;
  /** The last year's, before loadings and averaged over the cohorts. */
  creditedRate: number;
  /** What stresses have added to the target weights. */
  equityTilt: number;
  propertyTilt: number;
  deflator: number;
  /** What multiplies expenses: the price index from 1 today, where they follow it. */
  priceIndex: number;
  /** The deflated cash flows so far: to shareholders, for the policies, and the guaranteed part of the latter. */
  ownFunds: number;
  bestEstimate: number;
  guaranteedEstimate: number;
  /** 1 once the assets have failed to cover a year's claims. */
  shortfall: number;
}

/** One class of assets. Its book value lasts, and the rest is worked out afresh each year. */
export interface Holding {
  book: number;
  value: number;
  /** Its target share of the portfolio. */
  weight: number;
  /** The trade that its assets are to make: each is multiplied by `kept`, and then one buys `bought`. */
  kept: number;
  bought: number;
}

/** What the cohorts add up in a year. */
export interface PolicyFlows {
  benefits: number;
  /** The part of the benefits that crediting only the guarantees would have given. */
  guaranteedBenefits: number;
  /** Interest that those who leave have earned during the year. */
  exitInterest: number;
  expenses: number;
  premiums: number;
  loadings: number;
}

/** What one step of a year passes to the next. */
export interface YearFlows extends PolicyFlows {
  competitorRate: number;
  /** The mathematical reserve as the year began, and the part of it that stays to be credited. */
  opening: number;
  staying: number;
  /** What the guarantees of those who stay cost, and what reaching the target as well would, both before loadings. */
  guaranteed: number;
  target: number;
  /** Received from the assets. */
  cash: number;
  /** Coupons, dividends and rent, less interest on exits and bond losses beyond the capitalisation reserve. */
  income: number;
  /** Of the portfolio after claims. Below zero, the claims were more than everything it held. */
  marketValue: number;
  bondGain: number;
  /** On equity and property: by selling, and then by taking latent gains. */
  realisedGain: number;
  /** 0 to 3, for the cases A to D. */
  creditingCase: number;
  /** The profit-sharing reserve before the year's crediting, and what the legal minimum then added to it. */
  profitReserveBefore: number;
  topUp: number;
  /** The rate, before loadings, of every cohort whose guarantee is below it, and the reserves of those that may get it. */
  commonRate: number;
  unbound: number;
  /** What must leave the portfolio: the margin and the capitalisation reserve's change. */
  leaving: number;
  /** The shareholders' cash flow. */
  profit: number;
}

/** The fund's own rules, the same on every path. */
export interface FundRules {
  readonly participationRate: number;
  readonly profitReserveRelease: number;
  readonly legalMinimum: { readonly financial: number; readonly technical: number } | undefined;
  /** With this, the competitor rate is at least a share of the last credited rate. */
  readonly competitor: { readonly lastCreditedShare: number } | undefined;
  readonly marginAtMarket: boolean;
  readonly expensesFollowInflation: boolean;
  /** Today's. */
  readonly capitalisationReserve: number;
  /** An amount that is only rounding, beside the fund's size. */
  readonly negligible: number;
  /** Over how wide a range of rates a derivative smooths the crediting rule's jump. */
  readonly smoothing: number;
}

/** The planned target weights of one year. Bonds take the rest. */
export interface YearWeights {
  readonly year: number;
  readonly equity: number;
  readonly property: number;
  readonly cash: number;
}

export function blankFlows(): YearFlows {
  const policies = { benefits: 0, guaranteedBenefits: 0, exitInterest: 0, expenses: 0, premiums: 0, loadings: 0 };
  const claims = { competitorRate: 0, opening: 0, staying: 0, guaranteed: 0, target: 0 };
  const assets = { cash: 0, income: 0, marketValue: 0, bondGain: 0, realisedGain: 0 };
  const sharing = { creditingCase: 0, profitReserveBefore: 0, topUp: 0, commonRate: 0, unbound: 0 };
  return { ...policies, ...claims, ...assets, ...sharing, leaving: 0, profit: 0 };
}
