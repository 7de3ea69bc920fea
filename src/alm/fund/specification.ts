// A fund as users describe it. fund.ts checks it.
import type { FundHoldings, Holdings } from '../assets/holdings.js';
import type { ModelPoint } from '../products/savings/model-point.js';
import type { Management } from './management.js';
import type { Mortality } from './mortality.js';

/** Lapses on top of the structural ones, driven by the credited rate less the competitor rate. */
export interface DynamicLapse {
  /** They start when the gap falls below this. */
  readonly trigger: number;
  /** They reach `maximum` when the gap falls to this. */
  readonly saturation: number;
  readonly maximum: number;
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
  readonly dynamicLapse?: DynamicLapse;
  /** The competitor rate is the short rate or, with this, at least a share of the fund's last credited rate. */
  readonly competitorRate?: { readonly lastCreditedShare: number };
  /** Before loadings. By default the average guarantee. */
  readonly lastCreditedRate?: number;
  /** A year. 0 by default. */
  readonly expenseInflation?: number;
  /** Expenses also grow with the market's price index, so that `expenseInflation` is a margin above it. */
  readonly expensesFollowInflation?: boolean;

  /** What the fund holds today. Without it, the fund is new and its reserves are invested at year 0's weights. */
  readonly assets?: FundHoldings;
  /** Held outside the fund, so that their income is not shared. They count in own funds, and are shocked. */
  readonly shareholderAssets?: Holdings;
  /** Bonds take the rest. */
  readonly allocation: Allocation;
  /** Bonds are bought in equal nominals of 1 to this many years, at most 50. */
  readonly ladderYears: number;
  /** Holds one bond instead of the ladder, so that no redemption meets the exits. */
  readonly singleBond?: SingleBond;

  /** The policyholders' least share of the year's distributable income. */
  readonly participationRate: number;
  /** The share of the profit-sharing reserve and of equity gains that is released in an ordinary year. */
  readonly profitReserveRelease: number;
  /** Today's, as one amount or by vintage with the newest first. */
  readonly profitSharingReserve?: number | readonly number[];
  /** Each vintage of that reserve is paid out within this many years. In France, 8. No limit by default. */
  readonly profitReserveYears?: number;
  readonly legalMinimum?: LegalMinimum;
  /** Today's: how much in bond losses it can absorb. The assets behind it are among those listed. */
  readonly capitalisationReserve?: number;
  /** The shareholders' margin is a slice of the portfolio. Counted at `'book'`, it leaks. `'market'` by default. */
  readonly marginPaidAt?: 'market' | 'book';
  /** Your own rules, in place of the built-in ones. */
  readonly management?: Management;
}

export interface SavingsFund extends SavingsFundInput {
  readonly kind: 'savingsFund';
  readonly marginPaidAt: 'market' | 'book';
}
