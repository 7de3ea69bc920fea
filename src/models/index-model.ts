// Total-return indices, of equity or property.
import { byKind, decimal, fields, kind, numberIn, optional, parse, wholeNumber } from '../core/checks.js';
import { seal } from '../core/specification.js';
import { type CustomIndex, checkCustomIndex } from './custom-model.js';
import { checkPeriods, constantOrByPeriod, type Volatility } from './volatility.js';

export interface BlackScholesInput<V extends Volatility = number> {
  /** A number, or one for each period. */
  readonly volatility: V;
}

export interface BlackScholes<V extends Volatility = number> extends BlackScholesInput<V> {
  readonly kind: 'blackScholes';
}

export interface HestonInput {
  /** The square of today's volatility: 0.04 for 20%. */
  readonly initialVariance: number;
  readonly longTermVariance: number;
  readonly meanReversion: number;
  /** The Feller condition need not hold. */
  readonly varianceVolatility: number;
  /** Between the shocks to the index and to its variance. */
  readonly correlation: number;
  /** A year, in a simulation. By default the greatest of 2, 5 times `varianceVolatility` and, up to 16, twice `meanReversion`. */
  readonly subSteps?: number;
}

export interface Heston extends HestonInput {
  readonly kind: 'heston';
}

export type IndexModel = BlackScholes<Volatility> | Heston | CustomIndex;

function blackScholesSchema() {
  return fields({ kind: kind('blackScholes'), volatility: constantOrByPeriod(decimal(0, 1)) });
}

function checkBlackScholes(value: unknown, field: string): BlackScholes<Volatility> {
  const model = parse(blackScholesSchema, value, field);
  checkPeriods(model.volatility, `${field}.volatility`);
  return seal(model);
}

/** A total-return index with `dS / S = r dt + volatility dW`. */
export function blackScholes(input: BlackScholesInput): BlackScholes;
export function blackScholes<V extends Volatility>(input: BlackScholesInput<V>): BlackScholes<V>;
// The plain signature stands first for calls, and last for `ReturnType` and `Parameters`.
export function blackScholes(input: BlackScholesInput): BlackScholes;
export function blackScholes(input: BlackScholesInput<Volatility>): BlackScholes<Volatility> {
  return checkBlackScholes(input, 'equity');
}

function hestonSchema() {
  return fields({
    kind: kind('heston'),
    initialVariance: decimal(0, 1),
    longTermVariance: decimal(0, 1),
    meanReversion: numberIn(0, 20),
    varianceVolatility: decimal(0, 5),
    correlation: decimal(-1, 1),
    subSteps: optional(wholeNumber(1, 64)),
  });
}

function checkHeston(value: unknown, field: string): Heston {
  return seal(parse(hestonSchema, value, field));
}

/**
 * A total-return index whose variance is random:
 * `dS / S = r dt + sqrt(v) dW` and `dv = meanReversion (longTermVariance - v) dt + varianceVolatility sqrt(v) dZ`.
 */
export function heston(input: HestonInput): Heston {
  return checkHeston(input, 'equity');
}

/** One without a `kind` is Black-Scholes. */
export function checkIndexModel(value: unknown, field: string): IndexModel {
  if ((value as Partial<IndexModel> | undefined)?.kind === undefined) return checkBlackScholes(value, field);
  return byKind<IndexModel>(
    { blackScholes: checkBlackScholes, heston: checkHeston, customIndex: checkCustomIndex },
    value,
    field,
  );
}
