// Total-return indices, of equity or property.
import { byKind, decimal, fields, kind, numberIn, optional, parse, wholeNumber } from '../core/checks.js';
import { seal } from '../core/specification.js';
import { type CustomIndex, checkCustomIndex } from './custom-model.js';
import { checkPeriods, constantOrByPeriod, type Volatility } from './volatility.js';

/** The input of {@link blackScholes}. */
export interface BlackScholesInput<V extends Volatility = number> {
  /** The index's volatility, a decimal: 0.2 is 20% a year. A number, or one for each period. */
  readonly volatility: V;
}

/** A lognormal total-return index. */
export interface BlackScholes<V extends Volatility = number> extends BlackScholesInput<V> {
  readonly kind: 'blackScholes';
}

/** The input of {@link heston}. */
export interface HestonInput {
  /** The square of today's volatility: 0.04 for 20%. */
  readonly initialVariance: number;
  /** The level that the variance reverts to: 0.04 for a volatility of 20%. */
  readonly longTermVariance: number;
  /** The speed at which it reverts, a year. */
  readonly meanReversion: number;
  /** Multiplies the root of the variance in its noise, for time in years. The Feller condition need not hold. */
  readonly varianceVolatility: number;
  /** Between the shocks to the index and to its variance. */
  readonly correlation: number;
  /**
   * Steps a year in a simulation. By default the greatest of 2, 5 times `varianceVolatility` and, up to 16, twice
   * `meanReversion`.
   */
  readonly subSteps?: number;
}

/** A total-return index with a random variance. */
export interface Heston extends HestonInput {
  readonly kind: 'heston';
}

/** Any model of equity, property or a named index. */
export type IndexModel = BlackScholes<Volatility> | Heston | CustomIndex;

function blackScholesSchema() {
  return fields({ kind: kind('blackScholes'), volatility: constantOrByPeriod(decimal(0, 1)) });
}

function checkBlackScholes(value: unknown, field: string): BlackScholes<Volatility> {
  const model = parse(blackScholesSchema, value, field);
  checkPeriods(model.volatility, `${field}.volatility`);
  return seal(model);
}

/**
 * A total-return index with `dS / S = r dt + volatility dW`.
 *
 * @example
 * ```js
 * const constant = blackScholes({ volatility: 0.2 });
 * const byPeriod = blackScholes({ volatility: { starts: [0, 5], values: [0.18, 0.22] } });
 * ```
 */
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
 *
 * @example
 * ```js
 * const equity = heston({
 *   initialVariance: 0.03,
 *   longTermVariance: 0.04,
 *   meanReversion: 1,
 *   varianceVolatility: 0.4,
 *   correlation: -0.7,
 * });
 * const withSmile = marketModel({ ...market, equity });
 * ```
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
