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

/** And of the year that has just ended there. */
export interface AssetYear extends AssetMarket {
  /** The price, a year ago, of the money that a deposit has now. */
  readonly discount: number;
  /** The price index and the two total-return indices, over their levels a year ago. Each is 1 where the market has none. */
  readonly inflation: number;
  readonly equity: number;
  readonly property: number;
}

/** What an asset pays at a year's end. Both are 0 unless they are set. */
export interface AssetPayments {
  cash: number;
  /** The part of the cash that repays its book value. The rest is income. */
  repayment: number;
}

/** The rules of an asset on one path. Its value must be that of its later cash, or the valuation warns of leakage. */
export interface AssetRules<State = Record<string, number>> {
  value(state: Readonly<State>, market: AssetMarket): number;
  /** Lets a year pass. */
  step(state: State, payments: AssetPayments, year: AssetYear): void;
}

/** An asset that the library does not have. It is sold in proportion with its class, and never bought. */
export interface CustomAsset extends AssetLine {
  /** A function runs inline only. A reference's export is called with its parameters, and returns the rules. */
  readonly rules: (() => AssetRules<never>) | CustomReference;
  /** Today's, as numbers by name. The holding is scaled so that its value is `marketValue`. */
  readonly state: Readonly<Record<string, number>>;
  /** Its target weight, and the shock that moves its value beside any that its rules see in the curve. */
  readonly assetClass: 'bonds' | 'equity' | 'property';
  /** The longest bond whose price it needs. 0 by default. */
  readonly maturities?: number;
  /** Required for equity. */
  readonly equityClass?: EquityClass;
  /** These three are required for bonds. The duration is the modified one, for spreads. */
  readonly issuer?: IssuerKind;
  readonly creditStep?: CreditStep;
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
