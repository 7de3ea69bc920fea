import { fields, optional, type Schema } from '../../core/checks.js';
import type { CustomReference } from '../../core/executor.js';
import { ownCodeSchema } from '../../core/own-code.js';

/** What a rule sees of one path at a year's end. The object is reused between calls. */
export interface ManagementState {
  readonly year: number;
  readonly shortRate: number;
  /** The par rate of `ladderYears`. */
  readonly longRate: number;
  readonly competitorRate: number;
  /** The index's total return over the year. */
  readonly equityReturn: number;
  /** For `dynamicLapse`, what the cohort has just been credited. Otherwise the fund's average of the year before. */
  readonly creditedRate: number;
  readonly mathematicalReserve: number;
  readonly profitSharingReserve: number;
  readonly capitalisationReserve: number;
  readonly equityValue: number;
  readonly equityBook: number;
}

/** A function runs inline only. A reference's export is called with its parameters, and returns that function. */
export type ManagementRule = ((state: ManagementState) => number) | CustomReference;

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
