import { EQUITY_CLASSES } from '../core/asset-classes.js';
import {
  checkArgument,
  decimal,
  fields,
  kind,
  leaf,
  nested,
  numberIn,
  oneOf,
  optional,
  parse,
  text,
  withDefault,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isSealed, seal } from '../core/specification.js';
import { creditSchema } from './credit-model.js';
import { type BlackScholes, checkIndexModel, type IndexModel } from './index-model.js';
import { checkInflationModel } from './inflation-model.js';
import type { MarketModelInput, RiskPremia } from './market-parts.js';
import { FIXED_SHOCKS, marketShocks } from './market-shocks.js';
import { type AnyRateModel, checkRateModel, type RateModel } from './rate-model.js';

/** The checked models of a market, from {@link marketModel}. */
export interface MarketModel<
  Rates extends AnyRateModel = RateModel,
  Equity extends IndexModel = BlackScholes,
  Property extends IndexModel = BlackScholes,
> extends MarketModelInput<Rates, Equity, Property> {
  readonly kind: 'marketModel';
  /** The real-world drifts. Those of equity and rates are 0 where none was given. */
  readonly riskPremia: RiskPremia;
}

/** A market with any of the models. */
export type AnyMarketModel = MarketModel<AnyRateModel, IndexModel, IndexModel>;

const MOST_INDICES = 50;

export function equityClassesSchema() {
  return fields(Object.fromEntries(EQUITY_CLASSES.map((name) => [name, optional(text())])));
}

function marketSchema() {
  const premium = withDefault(numberIn(-2, 2), 0);
  return fields({
    kind: kind('marketModel'),
    rates: nested('a rate model'),
    equity: nested('an index model'),
    correlation: decimal(-1, 1),
    property: optional(nested('an index model')),
    propertyCorrelations: optional(fields({ equity: decimal(-1, 1), rates: decimal(-1, 1) })),
    riskPremia: withDefault(
      fields({
        equity: premium,
        rates: premium,
        property: optional(numberIn(-2, 2)),
        further: optional(nested('premia by the name of a shock')),
      }),
      {
        equity: 0,
        rates: 0,
      },
    ),
    indices: optional(nested('index models by name')),
    equityClasses: optional(equityClassesSchema()),
    credit: optional(creditSchema()),
    inflation: optional(nested('an inflation model')),
    correlations: optional(nested('correlations by the names of two shocks')),
  });
}

/** A checked copy of an object whose keys are the user's own. */
export function byName<T>(
  value: unknown,
  field: string,
  check: (item: unknown, field: string) => T,
): Record<string, T> {
  const isPlain = (given: unknown): boolean => Object.prototype.toString.call(given) === '[object Object]';
  const entries = Object.entries(
    checkArgument(leaf<object>(isPlain, { text: 'an object with a field for each name' }), value, field),
  );
  return Object.fromEntries(
    entries.filter(([, item]) => item !== undefined).map(([name, item]) => [name, check(item, `${field}.${name}`)]),
  );
}

function checkIndices(value: unknown, field: string): Record<string, IndexModel> {
  if ('kind' in (value as object))
    throw new InputError('type', field, 'is one model, expected models by name, such as { world: model }');
  const indices = byName(value, field, checkIndexModel);
  const names = Object.keys(indices);
  if (names.length > MOST_INDICES)
    throw new InputError('range', field, `has ${names.length} indices, and the limit is ${MOST_INDICES}`);
  const odd = names.find(
    (name) =>
      !/^\p{L}[\p{L}\d_-]*$/u.test(name) ||
      /(Variance|WithinYear\d*|Shock\d+)$/.test(name) ||
      FIXED_SHOCKS.includes(name),
  );
  if (odd === undefined) return indices;
  const rule = `A name is one word that starts with a letter, does not end in Variance, WithinYear or a numbered Shock, and is none of ${FIXED_SHOCKS.join(', ')}`;
  throw new InputError('range', `${field}.${odd}`, `cannot name an index. ${rule}`);
}

function checkCorrelations(value: unknown, field: string): Record<string, Record<string, number>> {
  const correlation = decimal(-1, 1);
  return byName(value, field, (row, name) =>
    byName(row, name, (entry, path) => checkArgument(correlation, entry, path)),
  );
}

function checkPremia(value: unknown, field: string): RiskPremia {
  const premia = value as RiskPremia;
  if (!premia.further) return premia;
  const check = (premium: unknown, path: string): number => checkArgument(numberIn(-2, 2), premium, path);
  return { ...premia, further: byName(premia.further, `${field}.further`, check) };
}

function requireWholeParts(market: AnyMarketModel, field: string): void {
  if (market.property && !market.propertyCorrelations)
    throw new InputError('missing', `${field}.propertyCorrelations`, 'is missing beside property');
  if (!market.property && (market.propertyCorrelations || market.riskPremia.property)) {
    throw new InputError('missing', `${field}.property`, 'is missing, but its correlations or risk premium are given');
  }
  for (const [equityClass, name] of Object.entries(market.equityClasses ?? {}))
    checkArgument(oneOf('equity', ...Object.keys(market.indices ?? {})), name, `${field}.equityClasses.${equityClass}`);
}

export function checkMarket(value: unknown, field: string): AnyMarketModel {
  if (isSealed<AnyMarketModel>(value, 'marketModel')) return value;
  const given = parse(marketSchema, value, field);
  const checkers = {
    rates: checkRateModel,
    equity: checkIndexModel,
    property: checkIndexModel,
    indices: checkIndices,
    inflation: checkInflationModel,
    correlations: checkCorrelations,
    riskPremia: checkPremia,
  };
  const parts = (Object.keys(checkers) as (keyof typeof checkers)[])
    .filter((name) => name in given)
    .map((name) => [name, checkers[name](given[name], `${field}.${name}`)]);
  const market: AnyMarketModel = { ...given, ...Object.fromEntries(parts) };
  requireWholeParts(market, field);
  const { names } = marketShocks(market, field);
  const odd = Object.keys(market.riskPremia.further ?? {}).find(
    (name) => !names.slice(market.property ? 3 : 2).includes(name),
  );
  if (odd !== undefined) {
    const problem = `is not one of this market's shocks beyond equity, rates and property. It has ${names.join(', ')}`;
    throw new InputError('unknownKey', `${field}.riskPremia.further.${odd}`, problem);
  }
  return seal(market);
}

/**
 * Rates, equity and any other models, under one correlation matrix.
 *
 * @example
 * ```js
 * const market = marketModel({
 *   rates: hullWhite({ curve, meanReversion: 0.05, volatility: 0.008 }),
 *   equity: blackScholes({ volatility: 0.18 }),
 *   correlation: 0.1,
 * });
 * ```
 */
export function marketModel(input: MarketModelInput): MarketModel;
export function marketModel<
  Rates extends AnyRateModel,
  Equity extends IndexModel,
  Property extends IndexModel = BlackScholes,
>(input: MarketModelInput<Rates, Equity, Property>): MarketModel<Rates, Equity, Property>;
// The plain signature stands first for calls, and last for `ReturnType` and `Parameters`.
export function marketModel(input: MarketModelInput): MarketModel;
export function marketModel(input: MarketModelInput<AnyRateModel, IndexModel, IndexModel>): AnyMarketModel {
  return checkMarket(input, 'market');
}
