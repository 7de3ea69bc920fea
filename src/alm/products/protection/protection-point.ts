import { decimal, flag, optional } from '../../../core/checks.js';
import { numberList } from '../../../core/records.js';
import { OLDEST_AGE } from '../../fund/mortality.js';
import {
  amountSchema,
  type InsuredLives,
  insuredFields,
  type LapseTerms,
  lapseFields,
  type TraditionalTerms,
  traditionalFields,
  yearsSchema,
} from '../policy.js';

/** Term, loan, endowment or whole-life policies that are alike. */
export interface ProtectionPoint extends InsuredLives, LapseTerms, TraditionalTerms {
  /** The policyholders' age today, in whole years. */
  readonly age: number;
  /** Whole years of cover left. For life by default. */
  readonly term?: number;
  /** The amount paid at the end of the year of death. */
  readonly deathBenefit?: number;
  /** Makes the cover that of a loan at this rate, repaid by equal yearly instalments over the term: each year's opening balance. */
  readonly loanRate?: number;
  /** The amount paid to those who reach the term. */
  readonly maturityBenefit?: number;

  /** The amount received at the start of each year, so that the first is received today. */
  readonly premium?: number;
  /** How many more premiums there are. One for each year of cover by default. */
  readonly premiumYears?: number;
  /** The share of each premium that is for expenses, which the statutory reserve leaves out. */
  readonly premiumLoading?: number;
  /** The share of each premium that is paid to distributors. */
  readonly premiumCommission?: number;

  /** What a lapse pays: today, and then at each year's end. The last repeats. */
  readonly surrenderValues?: readonly number[];
  /** In their place, a share of the statutory reserve. With neither, a lapse pays nothing. */
  readonly surrenderShare?: number;
  /** Whole years to the contract boundary, where premiums and cover end and any surrender value is paid. */
  readonly boundary?: number;

  /**
   * A decimal a year. The statutory reserve is the value of benefits less premiums at this rate, and at least 0 and any
   * surrender value.
   */
  readonly technicalRate?: number;
  /** True for bonuses: what the fund credits to the reserve above the technical rate buys a rise in every benefit. */
  readonly profitSharing?: boolean;
}

export function protectionFields() {
  const amount = optional(amountSchema());
  return {
    ...insuredFields(),
    ...lapseFields(),
    age: yearsSchema(0),
    term: optional(yearsSchema(1)),
    deathBenefit: amount,
    loanRate: optional(decimal(0, 0.3)),
    maturityBenefit: amount,
    premium: amount,
    premiumYears: optional(yearsSchema(0)),
    premiumLoading: optional(decimal(0, 0.9)),
    premiumCommission: optional(decimal(0, 0.9)),
    surrenderValues: optional(numberList(0, 1e18, OLDEST_AGE + 1)),
    surrenderShare: optional(decimal(0, 1)),
    boundary: optional(yearsSchema(1)),
    technicalRate: optional(decimal(-0.1, 0.2)),
    profitSharing: optional(flag()),
    ...traditionalFields(),
  };
}
