import { byKind, decimal, fields, kind, list, nested, oneOf, optional, parse, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isSealed, seal } from '../core/specification.js';
import { rateSchema } from '../curves/compounding.js';
import { type Curve, checkCurve } from '../curves/curve.js';
import { gaussianRateFields } from '../curves/vasicek-curve.js';
import { type CustomRates, checkCustomRates } from './custom-model.js';
import { checkPeriods, constantOrByPeriod, HIGHEST_RATE_VOLATILITY, rateUnits, type Volatility } from './volatility.js';

/** The input of {@link vasicekPlusPlus}. */
export interface VasicekPlusPlusInput<V extends Volatility = number> extends Omit<HullWhiteInput<V>, 'drift'> {
  /** The Vasicek factor today, a decimal a year. Give it with `longTermMean`, or neither. */
  readonly initialRate?: number;
  /**
   * The factor's mean, a decimal a year. Only its gap to `initialRate` matters, and only to the short rate at whole
   * years.
   */
  readonly longTermMean?: number;
}

/** A Vasicek short rate, shifted to fit a curve. */
export interface VasicekPlusPlus<V extends Volatility = number> extends VasicekPlusPlusInput<V> {
  readonly kind: 'vasicekPlusPlus';
}

/** The input of {@link hullWhite}. */
export interface HullWhiteInput<V extends Volatility = number> {
  /** The model reprices this curve exactly. */
  readonly curve: Curve;
  /** The speed at which the short rate reverts, a year. 0 is allowed. */
  readonly meanReversion: number;
  /** Of the short rate, in rate units: 0.01 is one point a year. A number, or one for each period. */
  readonly volatility: V;
  /**
   * `'continuous'`, the default, follows the curve's instantaneous forward rate. `'yearly'` holds the target level
   * constant within each year, which makes the short rate oscillate wherever forward rates jump.
   */
  readonly drift?: 'continuous' | 'yearly';
}

/** A one-factor Gaussian short rate whose drift fits a curve. */
export interface HullWhite<V extends Volatility = number> extends Required<HullWhiteInput<V>> {
  readonly kind: 'hullWhite';
}

/** The two give the same prices at whole years, and differ in the short rate that policyholders compare with. */
export type RateModel<V extends Volatility = number> = VasicekPlusPlus<V> | HullWhite<V>;

/** The input of {@link g2PlusPlus}. */
export interface G2PlusPlusInput<V extends Volatility = number> {
  /** The model reprices this curve exactly. */
  readonly curve: Curve;
  /** The speeds at which the two factors revert, a year. They may be equal, or 0. */
  readonly meanReversions: readonly number[];
  /** Of the two factors, in rate units. Each is a number, or one for each period. */
  readonly volatilities: readonly V[];
  /** Between the shocks to the two factors. */
  readonly correlation: number;
}

/** A two-factor Gaussian short rate, shifted to fit a curve. */
export interface G2PlusPlus<V extends Volatility = number> extends G2PlusPlusInput<V> {
  readonly kind: 'g2PlusPlus';
}

/** Of one factor or two, with constant volatilities or one for each period, or your own. */
export type AnyRateModel = RateModel<Volatility> | G2PlusPlus<Volatility> | CustomRates;

function factorFields() {
  return { ...gaussianRateFields(), volatility: constantOrByPeriod(rateUnits(HIGHEST_RATE_VOLATILITY)) };
}

function vasicekPlusPlusSchema() {
  return fields({
    kind: kind('vasicekPlusPlus'),
    curve: nested('a curve'),
    ...factorFields(),
    initialRate: optional(rateSchema()),
    longTermMean: optional(rateSchema()),
  });
}

function checkVasicekPlusPlus(value: unknown, field: string): VasicekPlusPlus<Volatility> {
  const model = parse(vasicekPlusPlusSchema, value, field);
  checkPeriods(model.volatility, `${field}.volatility`);
  if ((model.initialRate === undefined) !== (model.longTermMean === undefined)) {
    const absent = model.initialRate === undefined ? 'initialRate' : 'longTermMean';
    throw new InputError('missing', `${field}.${absent}`, 'is missing: give initialRate and longTermMean, or neither');
  }
  return seal({ ...model, curve: checkCurve(model.curve, `${field}.curve`) });
}

/**
 * `r(t) = x(t) + shift(t)`, with x a Vasicek process and a shift, constant within each year, that fits the curve.
 *
 * @example
 * ```js
 * const rates = vasicekPlusPlus({ curve, meanReversion: 0.2, volatility: 0.01 });
 * ```
 */
export function vasicekPlusPlus(input: VasicekPlusPlusInput): VasicekPlusPlus;
export function vasicekPlusPlus<V extends Volatility>(input: VasicekPlusPlusInput<V>): VasicekPlusPlus<V>;
// The plain signature stands first for calls, and last for `ReturnType` and `Parameters`.
export function vasicekPlusPlus(input: VasicekPlusPlusInput): VasicekPlusPlus;
export function vasicekPlusPlus(input: VasicekPlusPlusInput<Volatility>): VasicekPlusPlus<Volatility> {
  return checkVasicekPlusPlus(input, 'rates');
}

function hullWhiteSchema() {
  return fields({
    kind: kind('hullWhite'),
    curve: nested('a curve'),
    ...factorFields(),
    drift: withDefault(oneOf('continuous', 'yearly'), 'continuous'),
  });
}

function checkHullWhite(value: unknown, field: string): HullWhite<Volatility> {
  const model = parse(hullWhiteSchema, value, field);
  checkPeriods(model.volatility, `${field}.volatility`);
  return seal({ ...model, curve: checkCurve(model.curve, `${field}.curve`) });
}

/**
 * `dr = meanReversion (level(t) - r) dt + volatility dW`, with the level that fits the curve.
 *
 * @example
 * ```js
 * const rates = hullWhite({ curve, meanReversion: 0.05, volatility: 0.008 });
 * ```
 */
export function hullWhite(input: HullWhiteInput): HullWhite;
export function hullWhite<V extends Volatility>(input: HullWhiteInput<V>): HullWhite<V>;
// The plain signature stands first for calls, and last for `ReturnType` and `Parameters`.
export function hullWhite(input: HullWhiteInput): HullWhite;
export function hullWhite(input: HullWhiteInput<Volatility>): HullWhite<Volatility> {
  return checkHullWhite(input, 'rates');
}

function g2PlusPlusSchema() {
  const { meanReversion, volatility } = factorFields();
  return fields({
    kind: kind('g2PlusPlus'),
    curve: nested('a curve'),
    meanReversions: list(meanReversion, 2, 2),
    volatilities: list(volatility, 2, 2),
    correlation: decimal(-1, 1),
  });
}

function checkG2PlusPlus(value: unknown, field: string): G2PlusPlus<Volatility> {
  const model = parse(g2PlusPlusSchema, value, field);
  for (const [i, volatility] of model.volatilities.entries()) checkPeriods(volatility, `${field}.volatilities[${i}]`);
  return seal({ ...model, curve: checkCurve(model.curve, `${field}.curve`) });
}

/**
 * `r(t) = x(t) + y(t) + shift(t)`: two correlated factors, each `dx = -meanReversion x dt + volatility dW`, and a shift
 * that fits the curve.
 *
 * @example
 * ```js
 * const rates = g2PlusPlus({ curve, meanReversions: [0.5, 0.04], volatilities: [0.01, 0.008], correlation: -0.7 });
 * ```
 */
export function g2PlusPlus(input: G2PlusPlusInput): G2PlusPlus;
export function g2PlusPlus(input: G2PlusPlusInput<Volatility>): G2PlusPlus<Volatility>;
export function g2PlusPlus(input: G2PlusPlusInput<Volatility>): G2PlusPlus<Volatility> {
  return checkG2PlusPlus(input, 'rates');
}

export function checkRateModel(value: unknown, field: string): AnyRateModel {
  if (isSealed<AnyRateModel>(value, 'vasicekPlusPlus', 'hullWhite', 'g2PlusPlus', 'customRates')) return value;
  const checkers = {
    vasicekPlusPlus: checkVasicekPlusPlus,
    hullWhite: checkHullWhite,
    g2PlusPlus: checkG2PlusPlus,
    customRates: checkCustomRates,
  };
  return byKind<AnyRateModel>(checkers, value, field);
}

/** The model with each of its volatilities changed, unchecked. */
export function withRateVolatilities(
  model: AnyRateModel,
  change: (volatility: Volatility) => Volatility,
): AnyRateModel {
  if (model.kind === 'customRates') return model;
  if (model.kind === 'g2PlusPlus') return { ...model, volatilities: model.volatilities.map(change) };
  return { ...model, volatility: change(model.volatility) };
}
