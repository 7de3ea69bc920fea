// What a market is made of. The type parameters' defaults are one rate factor and constant volatilities.
import { EQUITY_CLASSES, type EquityClass } from '../core/asset-classes.js';
import type { CreditModels, SquareRootIntensity } from './credit-model.js';
import type { BlackScholes, IndexModel } from './index-model.js';
import type { GaussianInflation } from './inflation-model.js';
import type { AnyRateModel, RateModel } from './rate-model.js';

/** Real-world drifts a year of the model's independent Brownian motions. Values today do not depend on them. */
export interface RiskPremia {
  /** The drift of equity's noise, which is its excess return a year over its volatility. */
  readonly equity: number;
  /** Of the part of the rate's noise that is independent of equity. */
  readonly rates: number;
  /** Of the part of property's noise that is independent of the other two. */
  readonly property?: number;
  /** The same for any later shock, by its name, of the part that is independent of all those before it. */
  readonly further?: Readonly<Record<string, number>>;
}

/** The parts that decide how a fund's holdings are grouped. */
export type AssetModels = Pick<MarketModelInput, 'equityClasses' | 'credit'>;

/** The input of `marketModel`. */
export interface MarketModelInput<
  Rates extends AnyRateModel = RateModel,
  Equity extends IndexModel = BlackScholes,
  Property extends IndexModel = BlackScholes,
> {
  /** The model of the short rate, which holds today's curve. */
  readonly rates: Rates;
  /** The model of the main equity index. */
  readonly equity: Equity;
  /** Between the shocks to equity and to the short rate. */
  readonly correlation: number;
  /** The property index, for a fund that holds property. */
  readonly property?: Property;
  /** Of property's shock with the other two. Required beside `property`. */
  readonly propertyCorrelations?: {
    /** The correlation with equity's shock, from -1 to 1. */
    readonly equity: number;
    /** The correlation with the short rate's shock, from -1 to 1. */
    readonly rates: number;
  };
  /** The real-world drifts. Each is 0 by default. */
  readonly riskPremia?: Partial<RiskPremia>;
  /** More equity indices, by name. `correlations` must give each one's correlation with `equity`. */
  readonly indices?: Readonly<Record<string, IndexModel>>;
  /** The name of the index that a class of equity follows. Any other class follows `equity`. */
  readonly equityClasses?: Readonly<Partial<Record<EquityClass, string>>>;
  /** The models of default and spreads, by class of issuer. */
  readonly credit?: CreditModels;
  /** The model of the price index. */
  readonly inflation?: GaussianInflation;
  /** The other entries of the correlation matrix, by the names of two shocks: `{ inflation: { rates: 0.3 } }`. */
  readonly correlations?: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

/** A market, or its rates with only some of the rest, as a price or a calibration may need. */
export type MarketParts = { readonly rates: AnyRateModel } & Partial<
  MarketModelInput<AnyRateModel, IndexModel, IndexModel>
>;

/** Every index by name: equity, property, then the named ones. */
export function indicesOf({ equity, property, indices }: MarketParts): [name: string, model: IndexModel][] {
  return Object.entries({ ...(equity && { equity }), ...(property && { property }), ...indices });
}

/** The name of the index that a class of equity follows. */
export function indexOfClass({ equityClasses }: AssetModels, equityClass: EquityClass): string {
  return equityClasses?.[equityClass] ?? 'equity';
}

/** The class whose shock moves an instrument on an equity index: the first that follows a named one, and otherwise type 1. */
export function classOfIndex(market: AssetModels, name: string): EquityClass {
  return (
    EQUITY_CLASSES.find((equityClass) => name !== 'equity' && indexOfClass(market, equityClass) === name) ?? 'type1'
  );
}

/** Each index that a class of equity follows, once. */
export function followedIndices(market: AssetModels): string[] {
  return [...new Set(EQUITY_CLASSES.map((equityClass) => indexOfClass(market, equityClass)))];
}

/** Where a market has the index of that name. */
export function indexField(name: string): string {
  return name === 'equity' || name === 'property' ? name : `indices.${name}`;
}

/** The market with each index changed, unchecked. */
export function withIndices<Market extends MarketParts>(
  market: Market,
  change: (model: IndexModel, name: string) => IndexModel,
): Market {
  const { equity, property, ...named } = Object.fromEntries(
    indicesOf(market).map(([name, model]) => [name, change(model, name)]),
  );
  return {
    ...market,
    ...(equity && { equity }),
    ...(property && { property }),
    ...(market.indices && { indices: named }),
  };
}

/** The market with each default intensity changed, unchecked. */
export function withIntensities<Market extends MarketParts>(
  market: Market,
  change: (model: SquareRootIntensity) => SquareRootIntensity,
): Market {
  if (!market.credit) return market;
  const credit = Object.entries(market.credit).map(([name, model]) => [name, change(model)]);
  return { ...market, credit: Object.fromEntries(credit) };
}
