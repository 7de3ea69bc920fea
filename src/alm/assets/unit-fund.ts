import {
  type CreditStep,
  creditStepSchema,
  EQUITY_CLASSES,
  type EquityClass,
  ISSUER_KINDS,
  type IssuerKind,
} from '../../core/asset-classes.js';
import { decimal, fields, numbersByName, oneOf, optional, type Schema, text, wholeNumber } from '../../core/checks.js';

/** An investment fund whose units policyholders hold. It keeps its shares constant, and holds the rest in cash. */
export interface UnitFund {
  /** What a point's `mix` calls it. */
  readonly name: string;
  /** The share of its value that is in equity. */
  readonly equity?: number;
  /** The share that is in property. */
  readonly property?: number;
  /** The share that is in bonds. */
  readonly bonds?: number;
  /** The class of its equity in the standard formula. `'type1'` by default. */
  readonly equityClass?: EquityClass;
  /** The market's index that its equity follows. By default that of its class. */
  readonly index?: string;
  /** Its bonds are zero-coupon ones of this constant maturity, in whole years. Required beside `bonds`. */
  readonly bondYears?: number;
  /** The kind of issuer of its bonds. Required beside `bonds`. */
  readonly issuer?: IssuerKind;
  /** The credit quality step of its bonds. Required beside `bonds`. */
  readonly creditStep?: CreditStep;
  /** The shares of its value that are in foreign currencies and not hedged, such as `{ USD: 0.6 }`. */
  readonly currencies?: Readonly<Record<string, number>>;
  /** The share of its value that its manager takes at each year's end. */
  readonly charge?: number;
  /** The share of its value that the manager then hands to the insurer. At most the charge. */
  readonly rebate?: number;
}

export function unitFundSchema(): Schema<UnitFund> {
  const share = optional(decimal(0, 1));
  return fields({
    name: text(),
    equity: share,
    property: share,
    bonds: share,
    equityClass: optional(oneOf(...EQUITY_CLASSES)),
    index: optional(text()),
    bondYears: optional(wholeNumber(1, 30)),
    issuer: optional(oneOf(...ISSUER_KINDS)),
    creditStep: optional(creditStepSchema()),
    currencies: optional(numbersByName(0, 1)),
    charge: optional(decimal(0, 0.1)),
    rebate: optional(decimal(0, 0.1)),
  });
}

const ALL_IN_EQUITY: readonly UnitFund[] = [{ name: 'equity', equity: 1 }];

/** Those that the fund lists, or else one of equity. */
export function unitFundsOf({ unitFunds }: { readonly unitFunds?: readonly UnitFund[] }): readonly UnitFund[] {
  return unitFunds ?? ALL_IN_EQUITY;
}
