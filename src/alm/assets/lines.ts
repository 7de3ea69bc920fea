// The lines of a portfolio, as users describe them.
import {
  type CreditStep,
  creditStepSchema,
  EQUITY_CLASSES,
  type EquityClass,
  ISSUER_KINDS,
  type IssuerKind,
} from '../../core/asset-classes.js';
import {
  decimal,
  flag,
  leaf,
  numberIn,
  oneOf,
  optional,
  positive,
  type Schema,
  text,
  wholeNumber,
} from '../../core/checks.js';
import { amountSchema } from '../products/policy.js';

/** Every amount is in the fund's own currency. */
export interface AssetLine {
  readonly name?: string;
  readonly marketValue: number;
  readonly bookValue: number;
  /** The corporate group, state or building, for the concentration charge. */
  readonly issuerGroup?: string;
  /** In its place: true for a line that is spread over so many issuers that none of them counts. */
  readonly isDiversified?: boolean;
  /** Three capital letters, such as `'USD'`. The fund's own by default. */
  readonly currency?: string;
  /** The share of a foreign line whose exchange rate is hedged for good. 0 by default. */
  readonly hedgedShare?: number;
  /** The name of the investment fund through which it is held. Looking through `funds` sets it. */
  readonly heldThrough?: string;
}

/** A bond. Both its values include accrued interest, and the market's sets its spread. */
export interface BondLine extends AssetLine {
  readonly nominal: number;
  /** A year. For a floating-rate bond it is the margin, and for an inflation-linked one the real coupon. */
  readonly couponRate: number;
  /** In years, at most 100. It need not be whole. */
  readonly maturity: number;
  readonly issuer: IssuerKind;
  readonly creditStep: CreditStep;
  /** 1 by default. */
  readonly paymentsPerYear?: number;
  /** `'fixed'` by default. A floating coupon is `gearing` times the one-year rate, plus the margin. Neither kind has a floor. */
  readonly couponType?: 'fixed' | 'floating' | 'inflationLinked';
  /** 1 by default. */
  readonly gearing?: number;
  /** A floating-rate bond's whole coupon rate for the coming year, where that has been fixed already. */
  readonly currentCouponRate?: number;
  /** What has multiplied an inflation-linked bond's nominal so far. 1 by default. */
  readonly indexRatio?: number;
  /** The years until the issuer may repay it, and the share of the nominal that it then pays: 1 by default. */
  readonly callYears?: number;
  readonly callPrice?: number;
}

export interface EquityLine extends AssetLine {
  readonly equityClass: EquityClass;
  /** The share of the year-end value that is paid out as income. */
  readonly dividendYield?: number;
  /** Its issuer's, for the concentration charge. `'unrated'` by default. */
  readonly creditStep?: CreditStep;
}

export interface PropertyLine extends AssetLine {
  /** The share of the year-end value that is paid out as income. */
  readonly rentYield?: number;
}

/** Cash at a named bank. It earns the short rate, as `cash` does. */
export interface DepositLine
  extends Pick<AssetLine, 'name' | 'marketValue' | 'currency' | 'hedgedShare' | 'heldThrough'> {
  /** The bank's group and credit step, for the counterparty charge. */
  readonly counterparty: string;
  readonly creditStep: CreditStep;
}

export const LONGEST_BOND = 100;

export function currencySchema(): Schema<string> {
  return leaf((value) => typeof value === 'string' && /^[A-Z]{3}$/.test(value), {
    text: "three capital letters, such as 'USD'",
    type: 'string',
  });
}

export function lineFields() {
  return {
    name: optional(text()),
    marketValue: amountSchema(),
    bookValue: amountSchema(),
    issuerGroup: optional(text()),
    isDiversified: optional(flag()),
    currency: optional(currencySchema()),
    hedgedShare: optional(decimal(0, 1)),
    heldThrough: optional(text()),
  };
}

export function bondFields() {
  const coupon = decimal(-0.05, 0.3);
  return {
    ...lineFields(),
    nominal: amountSchema(),
    couponRate: coupon,
    maturity: positive(LONGEST_BOND),
    issuer: oneOf(...ISSUER_KINDS),
    creditStep: creditStepSchema(),
    paymentsPerYear: optional(wholeNumber(1, 52)),
    couponType: optional(oneOf('fixed', 'floating', 'inflationLinked')),
    gearing: optional(decimal(0, 5)),
    currentCouponRate: optional(coupon),
    indexRatio: optional(numberIn(0.1, 20)),
    callYears: optional(positive(LONGEST_BOND)),
    callPrice: optional(decimal(0.5, 2)),
  };
}

export function equityFields() {
  const own = {
    equityClass: oneOf(...EQUITY_CLASSES),
    dividendYield: optional(decimal(0, 0.3)),
    creditStep: optional(creditStepSchema()),
  };
  return { ...lineFields(), ...own };
}

export function propertyFields() {
  return { ...lineFields(), rentYield: optional(decimal(0, 0.3)) };
}

export function depositFields() {
  const { name, marketValue, currency, hedgedShare, heldThrough } = lineFields();
  return {
    name,
    marketValue,
    currency,
    hedgedShare,
    heldThrough,
    counterparty: text(),
    creditStep: creditStepSchema(),
  };
}
