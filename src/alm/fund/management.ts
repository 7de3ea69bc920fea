import { fields, optional, type Schema } from '../../core/checks.js';
import type { CustomReference } from '../../core/executor.js';
import { ownCodeSchema } from '../../core/own-code.js';

/** What a rule sees of one path at a year's end. The object is reused between calls. */
export interface ManagementState {
  /** The year that is ending, from 1. */
  readonly year: number;
  /** The market's short rate, as a continuous rate a year. */
  readonly shortRate: number;
  /** The par rate of `ladderYears`, as a decimal a year. */
  readonly longRate: number;
  /** The rate that policyholders compare their own with, as a decimal a year. */
  readonly competitorRate: number;
  /** The index's total return over the year, as a decimal. */
  readonly equityReturn: number;
  /**
   * A decimal a year. For `dynamicLapse`, what the cohort has just been credited. Otherwise the fund's average of the
   * year before.
   */
  readonly creditedRate: number;
  /** The amount owed to the with-profit policies that stay: once credited for `dynamicLapse`, and otherwise before. */
  readonly mathematicalReserve: number;
  /** The amount that is set aside for policyholders, but not yet credited. */
  readonly profitSharingReserve: number;
  /** The amount of past bond gains that can absorb bond losses. */
  readonly capitalisationReserve: number;
  /** The market value of the fund's equity. */
  readonly equityValue: number;
  /** The book value of the fund's equity. */
  readonly equityBook: number;
}

/** A function runs inline only. A reference's export is called with its parameters, and returns that function. */
export type ManagementRule = ((state: ManagementState) => number) | CustomReference;

/** Your own rules, each in place of a built-in one. They are called on every path in every year. */
export interface Management {
  /** The rate, after loadings, that the fund tries to credit. Replaces the competitor rate as the target. */
  readonly targetRate?: ManagementRule;
  /** Next year's extra lapse rate of one cohort, from 0 to 1. Replaces the fund's `dynamicLapse`. */
  readonly dynamicLapse?: ManagementRule;
  /** The year's target weight of equity. Replaces `allocation.equity` from year 1 on. */
  readonly equityWeight?: ManagementRule;
}

export function managementSchema(): Schema<Management> {
  const rule = optional(ownCodeSchema<(state: ManagementState) => number>());
  return fields({ targetRate: rule, dynamicLapse: rule, equityWeight: rule });
}
