import { type CreditStep, creditStepSchema } from '../../../core/asset-classes.js';
import { decimal, fields, flag, nested, numberIn, optional, text } from '../../../core/checks.js';
import type { AnyInstrument } from '../../../models/pricing/instruments.js';
import { amountSchema } from '../../products/policy.js';

/** An instrument that is held to its end, apart from the target weights. A short one has a negative notional. */
export interface DerivativeLine {
  readonly name?: string;
  readonly instrument: AnyInstrument;
  /** By default its price in the market model, on the curve without any volatility adjustment. */
  readonly marketValue?: number;
  /** Moves in a straight line to the principal, if any. By default 0, or with a principal the market value, or else the notional. */
  readonly bookValue?: number;
  /** The other party's group and credit step, and the risk-adjusted value of what it has posted, for the counterparty charge. */
  readonly counterparty?: string;
  readonly creditStep?: CreditStep;
  readonly collateral?: number;
  /** True for a hedge of under twelve months that a written policy replaces, so that it counts in full: Article 209(3). */
  readonly isRolled?: boolean;
  /** Of a swap, cap or floor that is already running: the rate fixed for the present period, which is then a whole one. */
  readonly currentRate?: number;
  /** Of an inflation swap that is already running: the index over its level at the start, and the years since. */
  readonly indexRatio?: number;
  readonly elapsedYears?: number;
  /** Of a credit bond's issuer, for the spread charge. */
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
