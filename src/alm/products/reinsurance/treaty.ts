import { type CreditStep, creditStepSchema } from '../../../core/asset-classes.js';
import { decimal, fields, flag, kind, list, oneOf, optional, text } from '../../../core/checks.js';
import { amountSchema, yearsSchema } from '../policy.js';

/** Who stands behind a treaty. Give `creditStep` or `defaultProbability`. */
export interface Reinsurer {
  /** The group's name. Its treaties default together. */
  readonly reinsurer: string;
  /** The reinsurer's credit quality step. */
  readonly creditStep?: CreditStep;
  /** In its place, the probability that the reinsurer defaults within a year. */
  readonly defaultProbability?: number;
  /** The risk-adjusted value of what the reinsurer has posted, as an amount. It lowers the counterparty charge. */
  readonly collateral?: number;
  /** True when 60% or more of the reinsurer's assets are pledged: Article 192(2). */
  readonly mostlyPledged?: boolean;
}

/** The reinsurer takes a share of the premiums, and pays that share of the benefits. Bonuses and expenses are not ceded. */
export interface QuotaShare extends Reinsurer {
  readonly kind: 'quotaShare';
  /** The share that is ceded, from 0 to 1. */
  readonly share: number;
  /** The fund's lists whose policies it covers. */
  readonly covers: readonly ('annuities' | 'protection')[];
  /** The share of the ceded premiums that the reinsurer pays back. */
  readonly commission?: number;
}

/** Pays when more than a share of the policies leave at once. */
export interface MassLapseCover extends Reinsurer {
  readonly kind: 'massLapseCover';
  /** The share of the policies that must leave before it starts to pay. */
  readonly attachment: number;
  /** The share at which it pays its whole `limit`. In between it pays in proportion. */
  readonly detachment: number;
  /** The largest amount that it pays. */
  readonly limit: number;
  /** The amount paid to the reinsurer at the start of each year of cover. */
  readonly premium?: number;
  /** Whole years of cover left. 1 by default. */
  readonly years?: number;
}

/** A reinsurance treaty of a life fund. */
export type Treaty = QuotaShare | MassLapseCover;

function reinsurerFields() {
  return {
    reinsurer: text(),
    creditStep: optional(creditStepSchema()),
    defaultProbability: optional(decimal(0, 0.1)),
    collateral: optional(amountSchema()),
    mostlyPledged: optional(flag()),
  };
}

export function quotaShareSchema() {
  return fields({
    kind: kind('quotaShare'),
    ...reinsurerFields(),
    share: decimal(0, 1),
    covers: list(oneOf('annuities', 'protection'), 1, 2),
    commission: optional(decimal(0, 1)),
  });
}

export function massLapseCoverSchema() {
  return fields({
    kind: kind('massLapseCover'),
    ...reinsurerFields(),
    attachment: decimal(0, 1),
    detachment: decimal(0, 1),
    limit: amountSchema(),
    premium: optional(amountSchema()),
    years: optional(yearsSchema(1)),
  });
}
