// The mix of bonds that a fund buys, as users describe it.
import { type CreditStep, creditStepSchema, ISSUER_KINDS, type IssuerKind } from '../../core/asset-classes.js';
import { decimal, either, fields, list, oneOf, optional, type Schema, wholeNumber } from '../../core/checks.js';

/** Bonds of one kind that the fund buys at par, spread over many issuers. */
export interface BondPurchase {
  /** Their share of each purchase. The shares add up to 1. */
  readonly share: number;
  /** The kind of issuer, for the spread charge. */
  readonly issuer: IssuerKind;
  /** Their credit quality step. */
  readonly creditStep: CreditStep;
  /** Their term when they are bought, in whole years. */
  readonly maturity: number;
  /**
   * A continuous rate a year. It is taken as the rate of default, so it sets coupons and durations, but earns nothing.
   * 0 by default.
   */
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
