// A user's own asset, as they describe it.
import {
  type CreditStep,
  creditStepSchema,
  EQUITY_CLASSES,
  type EquityClass,
  ISSUER_KINDS,
  type IssuerKind,
} from '../../../core/asset-classes.js';
import { fields, numberIn, numbersByName, oneOf, optional, positive, wholeNumber } from '../../../core/checks.js';
import type { CustomReference } from '../../../core/executor.js';
import { ownCodeSchema } from '../../../core/own-code.js';
import { type AssetLine, lineFields } from '../lines.js';

/** What an asset sees of one path at a date. */
export interface AssetMarket {
  /** The price of 1 paid in each whole number of years, from 0 to the asset's `maturities`. */
  readonly prices: readonly number[];
}

/** What an asset sees of one path at a year's end, and of the year that has just ended there. */
export interface AssetYear extends AssetMarket {
  /** The price, a year ago, of the money that a deposit has now. */
  readonly discount: number;
  /** The price index over its level a year ago, or 1 where the market has none. */
  readonly inflation: number;
  /** The same for the total-return index of equity. */
  readonly equity: number;
  /** The same for the total-return index of property. */
  readonly property: number;
}

/** What an asset pays at a year's end. Both are 0 unless they are set. */
export interface AssetPayments {
  /** All that it pays, in the unit of its value. */
  cash: number;
  /** The part of the cash that repays its book value. The rest is income. */
  repayment: number;
}

/** The rules of an asset on one path. Its value must be that of its later cash, or the valuation warns of leakage. */
export interface AssetRules<State = Record<string, number>> {
  /** Its market value in this state, before the holding is scaled to its `marketValue`. */
  value(state: Readonly<State>, market: AssetMarket): number;
  /** Lets a year pass. */
  step(state: State, payments: AssetPayments, year: AssetYear): void;
}

/** An asset that the library does not have. It is sold in proportion with its class, and never bought. */
export interface CustomAsset extends AssetLine {
  /** A function runs inline only. A reference's export is called with its parameters, and returns the rules. */
  readonly rules: (() => AssetRules<never>) | CustomReference;
  /** Its state today, as numbers by name. The holding is scaled so that its value is `marketValue`. */
  readonly state: Readonly<Record<string, number>>;
  /** Its target weight, and the shock that moves its value beside any that its rules see in the curve. */
  readonly assetClass: 'bonds' | 'equity' | 'property';
  /** The longest bond whose price it needs, in whole years. 0 by default. */
  readonly maturities?: number;
  /** Its class in the equity charge. Required for equity. */
  readonly equityClass?: EquityClass;
  /** The kind of issuer, for the spread charge. Required for bonds. */
  readonly issuer?: IssuerKind;
  /** The issuer's credit quality step. Required for bonds. */
  readonly creditStep?: CreditStep;
  /** The modified duration in years, for spreads. Required for bonds. */
  readonly duration?: number;
}

export function customAssetSchema() {
  return fields({
    ...lineFields(),
    marketValue: positive(1e18),
    rules: ownCodeSchema<() => AssetRules<never>>(),
    state: numbersByName(-1e18, 1e18),
    assetClass: oneOf('bonds', 'equity', 'property'),
    maturities: optional(wholeNumber(0, 50)),
    equityClass: optional(oneOf(...EQUITY_CLASSES)),
    issuer: optional(oneOf(...ISSUER_KINDS)),
    creditStep: optional(creditStepSchema()),
    duration: optional(numberIn(0, 100)),
  });
}
