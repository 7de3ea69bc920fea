import { decimal, fields, kind, nested, numberIn, optional, parse, type Schema, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isSealed, seal } from '../core/specification.js';
import { checkRateModel, type RateModel } from './rate-model.js';

export interface BlackScholesInput {
  readonly volatility: number;
}

export interface BlackScholes extends BlackScholesInput {
  readonly kind: 'blackScholes';
}

function blackScholesSchema(): Schema<BlackScholes> {
  return fields({ kind: kind('blackScholes'), volatility: decimal(0, 1) });
}

/** A total-return index with `dS / S = r dt + volatility dW`. */
export function blackScholes(input: BlackScholesInput): BlackScholes {
  return seal(parse(blackScholesSchema, input, 'equity'));
}

/** Real-world drifts a year of the model's independent Brownian motions. Values today do not depend on them. */
export interface RiskPremia {
  readonly equity: number;
  /** Of the part of the rate's noise that is independent of equity. */
  readonly rates: number;
  /** Of the part of property's noise that is independent of the other two. */
  readonly property?: number;
}

export interface MarketModelInput {
  readonly rates: RateModel;
  readonly equity: BlackScholes;
  /** Between the shocks to equity and to the short rate. */
  readonly correlation: number;
  /** The property index, for a fund that holds property. */
  readonly property?: BlackScholes;
  /** Of property's shock with the other two. Required beside `property`. */
  readonly propertyCorrelations?: { readonly equity: number; readonly rates: number };
  /** Each is 0 by default. */
  readonly riskPremia?: Partial<RiskPremia>;
}

export interface MarketModel extends MarketModelInput {
  readonly kind: 'marketModel';
  readonly riskPremia: RiskPremia;
}

function marketSchema() {
  const premium = withDefault(numberIn(-2, 2), 0);
  return fields({
    kind: kind('marketModel'),
    rates: nested('a rate model'),
    equity: blackScholesSchema(),
    correlation: decimal(-1, 1),
    property: optional(blackScholesSchema()),
    propertyCorrelations: optional(fields({ equity: decimal(-1, 1), rates: decimal(-1, 1) })),
    riskPremia: withDefault(fields({ equity: premium, rates: premium, property: optional(numberIn(-2, 2)) }), {
      equity: 0,
      rates: 0,
    }),
  });
}

/** Property's shock as a mix of equity's normal, the rate's own and one more, or NaN where no such mix exists. */
export function propertyLoadings({ correlation, propertyCorrelations }: Omit<MarketModelInput, 'rates'>): number[] {
  const { equity = 0, rates = 0 } = propertyCorrelations ?? {};
  const unexplained = rates - correlation * equity;
  const onRates = Math.abs(unexplained) < 1e-12 ? 0 : unexplained / Math.sqrt(1 - correlation * correlation);
  const rest = 1 - equity * equity - onRates * onRates;
  return [equity, onRates, rest > -1e-12 ? Math.sqrt(Math.max(rest, 0)) : Number.NaN];
}

function checkProperty(market: Omit<MarketModelInput, 'rates'>, field: string): void {
  const name = `${field}.propertyCorrelations`;
  if (market.property && !market.propertyCorrelations)
    throw new InputError('missing', name, 'is missing beside property');
  if (!market.property && (market.propertyCorrelations || market.riskPremia?.property)) {
    throw new InputError('missing', `${field}.property`, 'is missing, but its correlations or risk premium are given');
  }
  if (Number.isNaN(propertyLoadings(market)[2])) {
    throw new InputError('inconsistent', name, `are impossible beside a correlation of ${market.correlation}`);
  }
}

export function checkMarket(value: unknown, field: string): MarketModel {
  if (isSealed<MarketModel>(value, 'marketModel')) return value;
  const market = parse(marketSchema, value, field);
  checkProperty(market, field);
  return seal({ ...market, rates: checkRateModel(market.rates, `${field}.rates`) });
}

/** Rates and equity together. */
export function marketModel(input: MarketModelInput): MarketModel {
  return checkMarket(input, 'market');
}
