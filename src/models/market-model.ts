import { decimal, fields, kind, nested, numberIn, parse, type Schema, withDefault } from '../core/checks.js';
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
}

export interface MarketModelInput {
  readonly rates: RateModel;
  readonly equity: BlackScholes;
  /** Between the shocks to equity and to the short rate. */
  readonly correlation: number;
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
    riskPremia: withDefault(fields({ equity: premium, rates: premium }), { equity: 0, rates: 0 }),
  });
}

export function checkMarket(value: unknown, field: string): MarketModel {
  if (isSealed<MarketModel>(value, 'marketModel')) return value;
  const market = parse(marketSchema, value, field);
  return seal({ ...market, rates: checkRateModel(market.rates, `${field}.rates`) });
}

/** Rates and equity together. */
export function marketModel(input: MarketModelInput): MarketModel {
  return checkMarket(input, 'market');
}
