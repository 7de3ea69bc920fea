// The mix of bonds that a fund buys, as users describe it.
import { type CreditStep, creditStepSchema, ISSUER_KINDS, type IssuerKind } from '../../core/asset-classes.js';
import { decimal, either, fields, list, oneOf, optional, type Schema, wholeNumber } from '../../core/checks.js';

/** Bonds of one kind that the fund buys at par, spread over many issuers. */
export interface BondPurchase {
  /** Of each purchase. They add up to 1. */
  readonly share: number;
  readonly issuer: IssuerKind;
  readonly creditStep: CreditStep;
  /** In whole years. */
  readonly maturity: number;
  /** Continuous. It is taken as the rate of default, so it sets coupons and durations, but earns nothing. 0 by default. */
  readonly spread?: number;
}

export const LONGEST_PURCHASE = 30;

export function reinvestmentSchema(): Schema<'current' | BondPurchase[]> {
  const purchase = fields({
    share: decimal(0, 1),
    issuer: oneOf(...ISSUER_KINDS),
    creditStep: creditStepSchema(),
    maturity: wholeNumber(1, LONGEST_PURCHASE),
    spread: optional(decimal(-0.05, 0.5)),
  });
  return either(oneOf('current'), list(purchase, 1, 100));
}
