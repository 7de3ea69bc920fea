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
  /** They start when that gap, a decimal a year, falls below this. */
  readonly trigger: number;
  /** They reach `maximum` when the gap falls to this. */
  readonly saturation: number;
  /** The most that they add to the yearly lapse rate, as a decimal. */
  readonly maximum: number;
  /** The other side of the corridor, where a high credited rate lowers lapses, but not below 0. */
  readonly fall?: {
    /** Lapses fall once the gap is above this. */
    readonly trigger: number;
    /** They have fallen by `maximum` when the gap rises to this. */
    readonly saturation: number;
    /** The most that comes off the yearly lapse rate, as a decimal. */
    readonly maximum: number;
  };
}

/** One risk-free bond that the fund holds in place of its ladder. */
export interface SingleBond {
  /** The bond's maturity in whole years, kept constant. Half of `ladderYears` has about the ladder's sensitivity. */
  readonly years: number;
  /** Resizes the holding after a curve shock to what a ladder would be worth. For comparing the two, not for capital. */
  readonly matchLadderShock?: boolean;
}

/** Target weights by market value. Each is a number, or one a year from year 0 with the last repeating. */
export interface Allocation {
  /** The share of the portfolio that is in equity. */
  readonly equity: number | readonly number[];
  /** The share that is in property. 0 by default. */
  readonly property?: number | readonly number[];
  /** The share that is in cash. 0 by default. */
  readonly cash?: number | readonly number[];
}

/** The least shares of a year's income that go to policyholders or their reserve. In France, 0.85 and 0.9. */
export interface LegalMinimum {
  /** The share of the financial income, realised gains included. */
  readonly financial: number;
  /** The share of loadings less expenses. A loss counts in full. */
  readonly technical: number;
  /**
   * Last year's debit balance, as an amount. Where it is given, even as 0, a year's negative balance lowers the next
   * year's minimum.
   */
  readonly debitBalance?: number;
}

/** What `savingsFund` takes. Amounts are all in one unit of the fund's currency, and rates are decimals. */
export interface SavingsFundInput {
  /** The whole years to project, at most 100. Whoever is left is then paid out. */
  readonly horizon: number;
  /** The savings policies, in groups that are alike. */
  readonly modelPoints: readonly ModelPoint[];
  /** The policyholders' death rates. Without them, nobody dies. */
  readonly mortality?: Mortality;
  /** The calendar year in which the policyholders have their `age`. Required by a generational table. */
  readonly valuationYear?: number;
  /** Structural lapse rates from a seniority of 0, with the last repeating, for points with no `lapseRate`. */
  readonly lapseTable?: readonly number[];
  /** In place of `lapseTable`, yearly rates by attained age and seniority. */
  readonly lapseTableByAge?: LapseTableByAge;
  /** How lapses react to the credited rate. By default they do not. */
  readonly dynamicLapse?: DynamicLapse;
  /** The rate that policyholders compare their own with. It is the short rate, unless this gives it a floor. */
  readonly competitorRate?: {
    /** The floor, as a share of the rate that the fund last credited. */
    readonly lastCreditedShare: number;
  };
  /** The rate credited last year before loadings, as a decimal. By default the average guarantee. */
  readonly lastCreditedRate?: number;
  /** The yearly rise in expenses, as a decimal. 0 by default. */
  readonly expenseInflation?: number;
  /** Expenses also grow with the market's price index, so that `expenseInflation` is a margin above it. */
  readonly expensesFollowInflation?: boolean;
  /** What the fund costs beside its expenses for each policy. */
  readonly costs?: FundCosts;

  /**
   * The currency of all its amounts: `'EUR'` by default. Giving it says that every line in another has its `currency`.
   */
  readonly currency?: string;
  /** What the fund holds today. Without it, the fund is new and its reserves are invested at year 0's weights. */
  readonly assets?: FundHoldings;
  /** Held outside the fund, so that their income is not shared. They count in own funds, and are shocked. */
  readonly shareholderAssets?: Holdings;
  /** The target weights of equity, property and cash. Bonds take the rest. */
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
  /** The amount set aside for policyholders but not yet credited, in all or by vintage with the newest first. */
  readonly profitSharingReserve?: number | readonly number[];
  /** Each vintage of that reserve is paid out within this many years. In France, 8. No limit by default. */
  readonly profitReserveYears?: number;
  /** The least that the law gives to policyholders, whatever the fund's own rule. None by default. */
  readonly legalMinimum?: LegalMinimum;
  /** The amount of bond losses that this reserve can absorb today. The assets behind it are among those listed. */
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

/** A checked and frozen fund of with-profit savings, from `savingsFund`. */
export interface SavingsFund extends SavingsFundInput {
  readonly kind: 'savingsFund';
  /** Whether the slice of the portfolio that pays the shareholders' margin is counted at market or book value. */
  readonly marginPaidAt: 'market' | 'book';
}

/** A fund of any products. It needs at least one. Annuities and protection that outlast the horizon are valued there on the path's curve. */
export interface LifeFundInput extends Omit<SavingsFundInput, 'modelPoints' | 'mortality'> {
  /** With-profit savings policies. */
  readonly modelPoints?: readonly ModelPoint[];
  /** Savings contracts with both a with-profit part and units. */
  readonly multiSupport?: readonly MultiSupportPoint[];
  /** Savings that are all in units, with any floors on death and maturity. */
  readonly unitLinked?: readonly UnitLinkedPoint[];
  /** Life annuities, in payment or deferred. */
  readonly annuities?: readonly Annuity[];
  /** Term, loan, endowment and whole-life policies. */
  readonly protection?: readonly ProtectionPoint[];
  /** Business that is modelled elsewhere, given by its cash flows or its best estimate. */
  readonly givenLiabilities?: readonly GivenLiability[];
  /** Contracts whose rules you write yourself. */
  readonly customProducts?: readonly CustomProduct[];
  /** The treaties that cover the fund. */
  readonly reinsurance?: readonly Treaty[];

  /** The death rates of every point that has no table of its own in `mortalityTables`. */
  readonly mortality?: LifeMortality;
  /** Further tables, for points that name them. One named as a list, such as `annuities`, is that list's own. */
  readonly mortalityTables?: Readonly<Record<string, LifeMortality>>;
  /** The investment funds behind the units. By default there is one, `'equity'`, which is all in type 1 equity. */
  readonly unitFunds?: readonly UnitFund[];
  /** When annuities, protection and unit-linked policies pay a year's expenses. `'arrears'` by default. */
  readonly expenseTiming?: 'arrears' | 'advance';
}

/** A checked and frozen fund of any products, from `lifeFund`. */
export interface LifeFund extends LifeFundInput {
  readonly kind: 'lifeFund';
  /** With-profit savings policies. The list is empty where there are none. */
  readonly modelPoints: readonly ModelPoint[];
  /** Whether the slice of the portfolio that pays the shareholders' margin is counted at market or book value. */
  readonly marginPaidAt: 'market' | 'book';
}

/** Either kind of single fund, as the engine reads it. */
export interface Fund extends Omit<LifeFund, 'kind'> {
  readonly kind: 'savingsFund' | 'lifeFund';
}

/** One of an undertaking's funds. */
export interface NamedFund {
  /** What results and stresses call it. No two funds have the same. */
  readonly name: string;
  /** Its policies, assets and rules. */
  readonly fund: SavingsFund | LifeFund;
  /** True when its own funds, those of its `shareholderAssets` too, cannot cover losses elsewhere. */
  readonly ringFenced?: boolean;
  /** Of a ring-fenced fund: the value of what it will pay to shareholders, which is not restricted (Article 80(2)). */
  readonly futureTransfers?: number;
}

/** What `combinedFunds` takes. */
export interface CombinedFundsInput {
  /** Up to 20, with the same currency and valuation year. */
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
