// What the engine keeps of a fund on one path, whatever its products and assets.
import type { AssetClass } from '../assets/asset.js';

export type ByClass<T> = Readonly<Record<AssetClass, T>>;

/** Carried from one year to the next. */
export interface Accounts {
  /** Of the cohorts that share profit. */
  mathematicalReserve: number;
  profitReserve: number;
  /** What each of the last years added to the profit-sharing reserve, newest first. Empty when there is no time limit. */
  readonly vintages: number[];
  capitalisationReserve: number;
  latentLossProvision: number;
  /** What the last year's legal minimum fell below 0 by, where that is carried forward. */
  debitBalance: number;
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
  /** What a mass lapse has paid at once, until the year's end charges the cost of those claims. */
  paidAtOnce: number;
  /** What reinsurers have paid so far less what they were paid, deflated. It is part of own funds. */
  recoverables: number;
  /** What selling units has brought in so far, deflated, less their value at the start. Its mean is 0 by the horizon. */
  unitGain: number;
  /** These lists are empty in a fund of savings alone. The first has each line of business that shares no profit. */
  readonly lines: readonly LineAccounts[];
  readonly treaties: readonly TreatyAccounts[];
  readonly units: readonly UnitHolding[];
}

export interface LineAccounts {
  /** Statutory, and without units. */
  reserve: number;
  /** Its part of the deflated cash flows, net of reinsurance before any default. */
  bestEstimate: number;
}

export interface TreatyAccounts {
  /** The chance that the reinsurer has defaulted by now. */
  defaulted: number;
  recoverables: number;
}

/** The units of one unit fund that policyholders hold. */
export interface UnitHolding {
  number: number;
  /** From 1 today. */
  price: number;
  /** That of the bond which it has just bought. */
  bondPrice: number;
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

/** What the cohorts of one line of business add up in a year. */
export interface PolicyFlows {
  benefits: number;
  /** The part of the benefits that crediting only the guarantees would have given. */
  guaranteedBenefits: number;
  /** Interest that those who leave have earned during the year. */
  exitInterest: number;
  expenses: number;
  /** Expenses that follow no price index. The engine adds them to the others. */
  commissions: number;
  premiums: number;
  /** Technical income before expenses, where profit is shared. */
  loadings: number;
  /** The statutory reserve at the year's end, where it is not. */
  reserve: number;
  /** What policyholders move from this line into units. */
  switched: number;
  /** From reinsurers, less their premiums, before any default. */
  recoveries: number;
}

export interface LineFlows extends PolicyFlows {
  /** Its reserve as the year began. */
  opening: number;
}

export interface UnitFlows {
  /** At the year's end, and at its start with the year's interest. */
  price: number;
  earlyPrice: number;
  /** What the manager's charge took from each unit, and the part of it that the insurer got. */
  charged: number;
  rebated: number;
  /** The units that cohorts hold at the year's end, and those that they gave up at its start. */
  held: number;
  redeemed: number;
}

/** The year's rates of the fund's `costs`. */
export interface CostRates {
  onReserves: number;
  onPremiums: number;
  onClaims: number;
  investment: number;
}

/** Where a cohort's year goes. */
export interface ProductFlows {
  /** Those of its own line of business, and of the unit-linked one. */
  readonly own: PolicyFlows;
  readonly unitLine: PolicyFlows;
  readonly units: readonly UnitFlows[];
  /** What each treaty pays less what it is paid, before any default. */
  readonly treaties: number[];
  readonly costs: CostRates;
}

/** A year as seen from the date of the accounts: the value of 1 paid at its start and at its end, and how prices have moved by then. */
export interface Outlook {
  readonly start: number;
  readonly end: number;
  readonly pricesAtStart: number;
  readonly pricesAtEnd: number;
}

/** A year's flows over all lines of business. */
export type TotalFlows = Pick<PolicyFlows, 'benefits' | 'guaranteedBenefits' | 'expenses' | 'premiums'>;

/** What one step of a year passes to the next. Its own policy flows are those of the business that shares profit. */
export interface YearFlows extends PolicyFlows, Pick<ProductFlows, 'units' | 'treaties' | 'costs'> {
  readonly lines: readonly LineFlows[];
  readonly total: TotalFlows;
  /** The other lines' share of the reserves, and so of the financial income. */
  unsharedPart: number;
  /** Their result, which is the shareholders' alone. */
  unshared: number;
  investmentExpenses: number;
  /** From reinsurers, after their expected default. */
  recovered: number;
  competitorRate: number;
  /** The mathematical reserve as the year began, and the part of it that stays to be credited. */
  opening: number;
  staying: number;
  /** What the guarantees of those who stay cost, and what reaching the target as well would, both before loadings. */
  guaranteed: number;
  target: number;
  /** Received from the assets and the policies, and the latter's part. The shared business's benefits are apart. */
  cash: number;
  policyCash: number;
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
  /** What the year's sharing has put into that reserve, before anything came out. */
  reserved: number;
  /** The rate, before loadings, of every cohort whose guarantee is below it, and the reserves of those that may get it. */
  commonRate: number;
  unbound: number;
  /** What must leave the portfolio: the margin and the capitalisation reserve's change. */
  leaving: number;
  /** The shareholders' cash flow. */
  profit: number;
}

/** A unit fund's shares and charges. */
export interface UnitRules {
  readonly equity: number;
  readonly property: number;
  readonly bonds: number;
  readonly cash: number;
  readonly charge: number;
  readonly rebate: number;
}

/** The fund's own rules, the same on every path. */
export interface FundRules {
  readonly participationRate: number;
  readonly profitReserveRelease: number;
  readonly legalMinimum: { readonly financial: number; readonly technical: number } | undefined;
  readonly carriesDebit: boolean;
  readonly creditsTarget: boolean;
  readonly providesForLosses: boolean;
  readonly capitalisationTaxRate: number;
  /** For each of the accounts' lines. */
  readonly bearsCosts: readonly boolean[];
  /** For each treaty, over one year. */
  readonly defaultProbabilities: readonly number[];
  readonly unitFunds: readonly UnitRules[];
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

export function blankPolicyFlows(): PolicyFlows {
  const claims = { benefits: 0, guaranteedBenefits: 0, exitInterest: 0, expenses: 0, commissions: 0 };
  return { ...claims, premiums: 0, loadings: 0, reserve: 0, switched: 0, recoveries: 0 };
}

export function blankFlows({ lines, treaties, units }: Accounts): YearFlows {
  const claims = { competitorRate: 0, opening: 0, staying: 0, guaranteed: 0, target: 0 };
  const assets = {
    cash: 0,
    policyCash: 0,
    income: 0,
    marketValue: 0,
    bondGain: 0,
    realisedGain: 0,
    investmentExpenses: 0,
  };
  const sharing = { creditingCase: 0, profitReserveBefore: 0, topUp: 0, reserved: 0, commonRate: 0, unbound: 0 };
  return {
    ...{ ...blankPolicyFlows(), ...claims, ...assets, ...sharing },
    ...{ unsharedPart: 0, unshared: 0, recovered: 0, leaving: 0, profit: 0 },
    total: { benefits: 0, guaranteedBenefits: 0, expenses: 0, premiums: 0 },
    costs: { onReserves: 0, onPremiums: 0, onClaims: 0, investment: 0 },
    lines: lines.map(() => ({ ...blankPolicyFlows(), opening: 0 })),
    units: units.map(() => ({ price: 0, earlyPrice: 0, charged: 0, rebated: 0, held: 0, redeemed: 0 })),
    treaties: treaties.map(() => 0),
  };
}
