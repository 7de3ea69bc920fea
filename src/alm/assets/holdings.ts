import {
  type CreditStep,
  creditStepSchema,
  EQUITY_CLASSES,
  type EquityClass,
  ISSUER_KINDS,
  type IssuerKind,
} from '../../core/asset-classes.js';
import { decimal, fields, list, numberIn, oneOf, optional, positive, type Schema, text } from '../../core/checks.js';
import { amountSchema } from '../products/policy.js';

interface AssetLine {
  readonly name?: string;
  readonly marketValue: number;
  readonly bookValue: number;
}

/** A fixed-rate bond with yearly coupons. Both its values include accrued interest, and the market's sets its spread. */
export interface BondLine extends AssetLine {
  readonly nominal: number;
  readonly couponRate: number;
  /** In years, at most 100. It need not be whole. */
  readonly maturity: number;
  readonly issuer: IssuerKind;
  readonly creditStep: CreditStep;
}

export interface EquityLine extends AssetLine {
  readonly equityClass: EquityClass;
  /** The share of the year-end value that is paid out as income. */
  readonly dividendYield?: number;
}

export interface PropertyLine extends AssetLine {
  /** The share of the year-end value that is paid out as income. */
  readonly rentYield?: number;
}

export interface Holdings {
  readonly bonds?: readonly BondLine[];
  readonly equities?: readonly EquityLine[];
  readonly properties?: readonly PropertyLine[];
  /** Below zero, an overdraft. */
  readonly cash?: number;
}

/** Risk-free bonds bought under the fund's own rule, as `projectFund` leaves them. */
export interface LadderHolding {
  readonly nominal: number;
  readonly bookValue: number;
  /** One for each of `ladderYears`, shortest first, or one alone for a single bond. */
  readonly couponRates: readonly number[];
}

export interface FundHoldings extends Holdings {
  readonly ladder?: LadderHolding;
}

const LONGEST_BOND = 100;
export const MOST_LINES = 100_000;

function lineFields() {
  return { name: optional(text()), marketValue: amountSchema(), bookValue: amountSchema() };
}

function bondFields() {
  const terms = { nominal: amountSchema(), couponRate: decimal(-0.05, 0.3), maturity: positive(LONGEST_BOND) };
  return { ...lineFields(), ...terms, issuer: oneOf(...ISSUER_KINDS), creditStep: creditStepSchema() };
}

function equityFields() {
  return { ...lineFields(), equityClass: oneOf(...EQUITY_CLASSES), dividendYield: optional(decimal(0, 0.3)) };
}

function propertyFields() {
  return { ...lineFields(), rentYield: optional(decimal(0, 0.3)) };
}

/** The fields of each list's lines. */
export const LINE_FIELDS = { bonds: bondFields, equities: equityFields, properties: propertyFields };

export function holdingFields() {
  const lines = <T>(item: Schema<T>) => optional(list(item, 0, MOST_LINES));
  return {
    bonds: lines(fields(bondFields())),
    equities: lines(fields(equityFields())),
    properties: lines(fields(propertyFields())),
    cash: optional(numberIn(-1e18, 1e18)),
  };
}

export function fundHoldingsSchema(): Schema<FundHoldings> {
  const ladder = fields({
    nominal: amountSchema(),
    bookValue: numberIn(-1e18, 1e18),
    couponRates: list(decimal(-0.5, 1)),
  });
  return fields({ ...holdingFields(), ladder: optional(ladder) });
}

export function totalOf<T>(items: readonly T[] | undefined, amount: (item: T) => number): number {
  let total = 0;
  for (const item of items ?? []) total += amount(item);
  return total;
}

export function bookValueOf({ bonds = [], equities = [], properties = [], cash = 0, ladder }: FundHoldings): number {
  return totalOf([...bonds, ...equities, ...properties], (line) => line.bookValue) + cash + (ladder?.bookValue ?? 0);
}
