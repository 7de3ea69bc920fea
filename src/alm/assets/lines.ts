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

/** What every line of a portfolio has. Every amount is in the fund's own currency. */
export interface AssetLine {
  /** A label of your own. */
  readonly name?: string;
  /** The amount that the line is worth today. */
  readonly marketValue: number;
  /** Its amount in the statutory accounts, from which gains and losses are measured. */
  readonly bookValue: number;
  /** The corporate group, state or building, for the concentration charge. */
  readonly issuerGroup?: string;
  /** In place of `issuerGroup`: true for a line that is spread over so many issuers that none of them counts. */
  readonly isDiversified?: boolean;
  /** The currency that it is exposed to, as three capital letters such as `'USD'`. The fund's own by default. */
  readonly currency?: string;
  /** The share of a foreign line whose exchange rate is hedged for good. 0 by default. */
  readonly hedgedShare?: number;
  /** The name of the investment fund through which it is held. Looking through `funds` sets it. */
  readonly heldThrough?: string;
}

/** A bond. Both its values include accrued interest, and the market's sets its spread. */
export interface BondLine extends AssetLine {
  /** The face amount, before any `indexRatio`. */
  readonly nominal: number;
  /** A decimal a year. For a floating-rate bond it is the margin, and for an inflation-linked one the real coupon. */
  readonly couponRate: number;
  /** The years until it is repaid, at most 100. They need not be whole. */
  readonly maturity: number;
  /** The kind of issuer, for the spread and concentration charges. */
  readonly issuer: IssuerKind;
  /** Its credit quality step. */
  readonly creditStep: CreditStep;
  /** How many coupons it pays in a year. 1 by default. */
  readonly paymentsPerYear?: number;
  /** `'fixed'` by default. A floating coupon is `gearing` times the one-year rate, plus the margin. Neither kind has a floor. */
  readonly couponType?: 'fixed' | 'floating' | 'inflationLinked';
  /** What multiplies the one-year rate in a floating coupon. 1 by default. */
  readonly gearing?: number;
  /** A floating-rate bond's whole coupon rate for the coming year, where that has been fixed already. */
  readonly currentCouponRate?: number;
  /** What has multiplied an inflation-linked bond's nominal so far. 1 by default. */
  readonly indexRatio?: number;
  /** The years until the issuer may repay it early. */
  readonly callYears?: number;
  /** The share of the nominal that the issuer then pays. 1 by default. */
  readonly callPrice?: number;
}

/** A holding of shares. */
export interface EquityLine extends AssetLine {
  /** Its class in the standard formula, which sets its shock. */
  readonly equityClass: EquityClass;
  /** The share of the year-end value that is paid out as income. */
  readonly dividendYield?: number;
  /** Its issuer's credit quality step, for the concentration charge. `'unrated'` by default. */
  readonly creditStep?: CreditStep;
}

/** A holding of land or buildings, which follows the market's property index. */
export interface PropertyLine extends AssetLine {
  /** The share of the year-end value that is paid out as income. */
  readonly rentYield?: number;
}

/** Cash at a named bank. It earns the short rate, as `cash` does. */
export interface DepositLine
  extends Pick<AssetLine, 'name' | 'marketValue' | 'currency' | 'hedgedShare' | 'heldThrough'> {
  /** The bank's group, for the counterparty charge. */
  readonly counterparty: string;
  /** The bank's credit quality step. */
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
