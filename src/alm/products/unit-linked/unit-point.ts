import { decimal, numbersByName, optional } from '../../../core/checks.js';
import {
  amountSchema,
  type InsuredLives,
  insuredFields,
  type LapseTerms,
  lapseFields,
  type WithdrawalTerms,
  withdrawalFields,
  yearsSchema,
} from '../policy.js';

/** Savings in units. */
export interface UnitAccount {
  /** The units' value today. */
  readonly account: number;
  /** The share of it in each of the fund's `unitFunds`, by name. They add up to 1. Required when there are several. */
  readonly mix?: Readonly<Record<string, number>>;
  /** The share of the account that the insurer takes at each year's end, before any exit. */
  readonly fee?: number;
  /** The share of the account, before the fee, that the insurer then pays to distributors. */
  readonly commission?: number;
}

/** Unit-linked policies that are alike, with no further premiums. */
export interface UnitLinkedPoint extends InsuredLives, LapseTerms, WithdrawalTerms, UnitAccount {
  /** Whole years until the policies mature. Never by default. */
  readonly term?: number;
  /** The least amount that a death pays. Withdrawals lower it in proportion. */
  readonly deathFloor?: number;
  /** The least amount that maturity pays. Withdrawals lower it in proportion. */
  readonly maturityFloor?: number;
  /** The yearly rise in both floors, as a decimal. */
  readonly rollUp?: number;
}

export function unitAccountFields() {
  return {
    account: amountSchema(),
    mix: optional(numbersByName(0, 1)),
    fee: optional(decimal(0, 0.2)),
    commission: optional(decimal(0, 0.2)),
  };
}

export function unitLinkedFields() {
  return {
    ...insuredFields(),
    ...lapseFields(),
    ...withdrawalFields(),
    ...unitAccountFields(),
    term: optional(yearsSchema(1)),
    deathFloor: optional(amountSchema()),
    maturityFloor: optional(amountSchema()),
    rollUp: optional(decimal(-0.1, 0.2)),
  };
}
