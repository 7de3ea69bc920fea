import { type CreditStep, creditStepSchema } from '../../../core/asset-classes.js';
import { decimal, fields, flag, nested, numberIn, optional, text } from '../../../core/checks.js';
import type { AnyInstrument } from '../../../models/pricing/instruments.js';
import { amountSchema } from '../../products/policy.js';

/** An instrument that is held to its end, apart from the target weights. A short one has a negative notional. */
export interface DerivativeLine {
  /** A label of your own. */
  readonly name?: string;
  /** Its terms, with its notional in the fund's currency. */
  readonly instrument: AnyInstrument;
  /** Its value today. By default its price in the market model, on the curve without any volatility adjustment. */
  readonly marketValue?: number;
  /**
   * Its amount in the accounts, which moves in a straight line to the principal, if any. By default 0, or with a
   * principal the market value, or else the notional.
   */
  readonly bookValue?: number;
  /** The other party's group, for the counterparty charge. */
  readonly counterparty?: string;
  /** The other party's credit quality step. */
  readonly creditStep?: CreditStep;
  /** The risk-adjusted value of what the other party has posted, as an amount. */
  readonly collateral?: number;
  /** True for a hedge of under twelve months that a written policy replaces, so that it counts in full: Article 209(3). */
  readonly isRolled?: boolean;
  /** Of a swap, cap or floor that is already running: the rate fixed for the present period, which is then a whole one. */
  readonly currentRate?: number;
  /** Of an inflation swap that is already running: the index over its level at the start. */
  readonly indexRatio?: number;
  /** The years since that swap began. */
  readonly elapsedYears?: number;
  /** The credit quality step of a credit bond's issuer, for the spread charge. */
  readonly issuerCreditStep?: CreditStep;
  /** The name of the investment fund through which it is held. */
  readonly heldThrough?: string;
}

/** True for a bond, a deposit or a holding of an index. What repays its cost is not income. */
export function hasPrincipal({ kind }: AnyInstrument): boolean {
  return ['zeroCouponBond', 'couponBond', 'creditBond', 'cashAccount', 'indexHolding'].includes(kind);
}

export function derivativeBook({ instrument, marketValue, bookValue }: DerivativeLine): number {
  return bookValue ?? (hasPrincipal(instrument) ? (marketValue ?? instrument.notional) : 0);
}

export function derivativeSchema() {
  const signed = optional(numberIn(-1e18, 1e18));
  return fields({
    name: optional(text()),
    instrument: nested('an instrument'),
    marketValue: signed,
    bookValue: signed,
    counterparty: optional(text()),
    creditStep: optional(creditStepSchema()),
    collateral: optional(amountSchema()),
    isRolled: optional(flag()),
    currentRate: optional(decimal(-0.05, 0.3)),
    indexRatio: optional(numberIn(0.1, 20)),
    elapsedYears: optional(numberIn(0, 100)),
    issuerCreditStep: optional(creditStepSchema()),
    heldThrough: optional(text()),
  });
}
