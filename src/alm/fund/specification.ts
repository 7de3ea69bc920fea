// A fund as users describe it. fund.ts checks it.

import type { FundHoldings, Holdings } from '../assets/holdings.js';
import type { BondPurchase } from '../assets/reinvestment.js';
import type { UnitFund } from '../assets/unit-fund.js';
import type { Annuity } from '../products/annuities/annuity.js';
import type { FundCosts } from '../products/costs/fund-costs.js';
import type { CustomProduct } from '../products/custom/custom-product.js';
import type { GivenLiability } from '../products/given/given-liability.js';
import type { MultiSupportPoint } from '../products/multi-support/multi-support-point.js';
import type { ProtectionPoint } from '../products/protection/protection-point.js';
import type { Treaty } from '../products/reinsurance/treaty.js';
import type { ModelPoint } from '../products/savings/model-point.js';
import type { UnitLinkedPoint } from '../products/unit-linked/unit-point.js';
import type { LapseTableByAge } from './lapse-table.js';
import type { LifeMortality } from './life-tables.js';
import type { Management } from './management.js';
import type { Mortality } from './mortality.js';

/** Lapses on top of the structural ones, driven by the credited rate less the competitor rate. */
export interface DynamicLapse {
  /** They start when the gap falls below this. */
  readonly trigger: number;
  /** They reach `maximum` when the gap falls to this. */
  readonly saturation: number;
  readonly maximum: number;
  /** The other side of the corridor: lapses fall once the gap is above `trigger`, by `maximum` at `saturation`, but not below 0. */
  readonly fall?: { readonly trigger: number; readonly saturation: number; readonly maximum: number };
}

export interface SingleBond {
  /** The bond's maturity, kept constant. Half of `ladderYears` has about the ladder's sensitivity. */
  readonly years: number;
  /** Resizes the holding after a curve shock to what a ladder would be worth. For comparing the two, not for capital. */
  readonly matchLadderShock?: boolean;
}

/** Target weights by market value. Each is a number, or one a year from year 0 with the last repeating. */
export interface Allocation {
  readonly equity: number | readonly number[];
  readonly property?: number | readonly number[];
  readonly cash?: number | readonly number[];
}

/** The least shares of a year's income that go to policyholders or their reserve. In France, 0.85 and 0.9. */
export interface LegalMinimum {
  readonly financial: number;
  /** Of loadings less expenses. A loss counts in full. */
  readonly technical: number;
  /** Last year's debit balance. Where it is given, even as 0, a year's negative balance lowers the next year's minimum. */
  readonly debitBalance?: number;
}

export interface SavingsFundInput {
  /** Whole years, at most 100. Whoever is left is then paid out. */
  readonly horizon: number;
  readonly modelPoints: readonly ModelPoint[];
  readonly mortality?: Mortality;
  /** The calendar year in which the policyholders have their `age`. Required by a generational table. */
  readonly valuationYear?: number;
  /** Structural lapse rates from a seniority of 0, with the last repeating, for points with no `lapseRate`. */
  readonly lapseTable?: readonly number[];
  /** In its place, rates by attained age and seniority. */
  readonly lapseTableByAge?: LapseTableByAge;
  readonly dynamicLapse?: DynamicLapse;
  /** The competitor rate is the short rate or, with this, at least a share of the fund's last credited rate. */
  readonly competitorRate?: { readonly lastCreditedShare: number };
  /** Before loadings. By default the average guarantee. */
  readonly lastCreditedRate?: number;
  /** A year. 0 by default. */
  readonly expenseInflation?: number;
  /** Expenses also grow with the market's price index, so that `expenseInflation` is a margin above it. */
  readonly expensesFollowInflation?: boolean;
  readonly costs?: FundCosts;

  /** That of all its amounts: `'EUR'` by default. Giving it says that every line in another has its `currency`. */
  readonly currency?: string;
  /** What the fund holds today. Without it, the fund is new and its reserves are invested at year 0's weights. */
  readonly assets?: FundHoldings;
  /** Held outside the fund, so that their income is not shared. They count in own funds, and are shocked. */
  readonly shareholderAssets?: Holdings;
  /** Bonds take the rest. */
  readonly allocation: Allocation;
  /** Bonds are bought in equal nominals of 1 to this many years, at most 50. */
  readonly ladderYears: number;
  /** Buys these bonds in place of that risk-free ladder, so that credit risk lasts. `'current'` keeps the mix of today's lines. */
  readonly reinvestment?: 'current' | readonly BondPurchase[];
  /** Holds one bond instead of the ladder, so that no redemption meets the exits. */
  readonly singleBond?: SingleBond;

  /** The policyholders' least share of the year's distributable income. */
  readonly participationRate: number;
  /** The share of the profit-sharing reserve and of equity gains that is released in an ordinary year. */
  readonly profitReserveRelease: number;
  /** `'share'`, the default, credits the policyholders' whole share. `'target'` puts what is above the target in the reserve. */
  readonly crediting?: 'share' | 'target';
  /** Today's, as one amount or by vintage with the newest first. */
  readonly profitSharingReserve?: number | readonly number[];
  /** Each vintage of that reserve is paid out within this many years. In France, 8. No limit by default. */
  readonly profitReserveYears?: number;
  readonly legalMinimum?: LegalMinimum;
  /** Today's: how much in bond losses it can absorb. The assets behind it are among those listed. */
  readonly capitalisationReserve?: number;
  /** Gains and losses enter that reserve net of tax at this rate. 0 by default. */
  readonly capitalisationTaxRate?: number;
  /** Today's provision for latent losses on equity and property (the French PRE). Where it is given, even as 0, it is projected. */
  readonly latentLossProvision?: number;
  /** The shareholders' margin is a slice of the portfolio. Counted at `'book'`, it leaks. `'market'` by default. */
  readonly marginPaidAt?: 'market' | 'book';
  /** Your own rules, in place of the built-in ones. */
  readonly management?: Management;
}

export interface SavingsFund extends SavingsFundInput {
  readonly kind: 'savingsFund';
  readonly marginPaidAt: 'market' | 'book';
}

/** A fund of any products. It needs at least one. Annuities and protection that outlast the horizon are valued there on the path's curve. */
export interface LifeFundInput extends Omit<SavingsFundInput, 'modelPoints' | 'mortality'> {
  readonly modelPoints?: readonly ModelPoint[];
  readonly multiSupport?: readonly MultiSupportPoint[];
  readonly unitLinked?: readonly UnitLinkedPoint[];
  readonly annuities?: readonly Annuity[];
  readonly protection?: readonly ProtectionPoint[];
  readonly givenLiabilities?: readonly GivenLiability[];
  readonly customProducts?: readonly CustomProduct[];
  readonly reinsurance?: readonly Treaty[];

  readonly mortality?: LifeMortality;
  /** Further tables, for points that name them. One named as a list, such as `annuities`, is that list's own. */
  readonly mortalityTables?: Readonly<Record<string, LifeMortality>>;
  /** By default there is one, `'equity'`, which is all in type 1 equity. */
  readonly unitFunds?: readonly UnitFund[];
  /** When annuities, protection and unit-linked policies pay a year's expenses. `'arrears'` by default. */
  readonly expenseTiming?: 'arrears' | 'advance';
}

export interface LifeFund extends LifeFundInput {
  readonly kind: 'lifeFund';
  readonly modelPoints: readonly ModelPoint[];
  readonly marginPaidAt: 'market' | 'book';
}

/** Either kind of single fund, as the engine reads it. */
export interface Fund extends Omit<LifeFund, 'kind'> {
  readonly kind: 'savingsFund' | 'lifeFund';
}

/** One of an undertaking's funds. */
export interface NamedFund {
  readonly name: string;
  readonly fund: SavingsFund | LifeFund;
  /** True when its own funds, those of its `shareholderAssets` too, cannot cover losses elsewhere. */
  readonly ringFenced?: boolean;
  /** Of a ring-fenced fund: the value of what it will pay to shareholders, which is not restricted (Article 80(2)). */
  readonly futureTransfers?: number;
}

export interface CombinedFundsInput {
  readonly funds: readonly NamedFund[];
}

/** Funds that are valued on the same paths. Each keeps its own assets, accounts and horizon. */
export interface CombinedFunds extends CombinedFundsInput {
  readonly kind: 'combinedFunds';
}

/** What every call takes as its `fund`. */
export type AnyFund = SavingsFund | LifeFund | CombinedFunds;

export function singleFunds(fund: AnyFund): readonly Fund[] {
  return fund.kind === 'combinedFunds' ? fund.funds.map((named) => named.fund) : [fund];
}

/** The earliest of the funds' horizons. No call can look at that year or a later one. */
export function firstHorizon(fund: AnyFund): number {
  return Math.min(...singleFunds(fund).map(({ horizon }) => horizon));
}

/** How errors name one of them. */
export function fieldOfFund(fund: AnyFund, index: number): string {
  return fund.kind === 'combinedFunds' ? `fund.funds[${index}].fund` : 'fund';
}
