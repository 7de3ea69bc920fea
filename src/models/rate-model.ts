import { byKind, fields, kind, nested, oneOf, optional, parse, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isSealed, seal } from '../core/specification.js';
import { rateSchema } from '../curves/compounding.js';
import { type Curve, checkCurve } from '../curves/curve.js';
import { gaussianRateFields } from '../curves/vasicek-curve.js';

interface GaussianRateInput {
  /** The model reprices this curve exactly. */
  readonly curve: Curve;
  /** 0 is allowed. */
  readonly meanReversion: number;
  /** Of the short rate, in rate units: 0.01 is one point a year. */
  readonly volatility: number;
}

export interface VasicekPlusPlusInput extends GaussianRateInput {
  /** Of the Vasicek factor. Give both or neither: only their gap matters, and only to the short rate at whole years. */
  readonly initialRate?: number;
  readonly longTermMean?: number;
}

export interface VasicekPlusPlus extends VasicekPlusPlusInput {
  readonly kind: 'vasicekPlusPlus';
}

export interface HullWhiteInput extends GaussianRateInput {
  /**
   * `'continuous'`, the default, follows the curve's instantaneous forward rate. `'yearly'` holds the target level
   * constant within each year, which makes the short rate oscillate wherever forward rates jump.
   */
  readonly drift?: 'continuous' | 'yearly';
}

export interface HullWhite extends Required<HullWhiteInput> {
  readonly kind: 'hullWhite';
}

/** The two give the same prices at whole years, and differ in the short rate that policyholders compare with. */
export type RateModel = VasicekPlusPlus | HullWhite;

function vasicekPlusPlusSchema() {
  return fields({
    kind: kind('vasicekPlusPlus'),
    curve: nested('a curve'),
    ...gaussianRateFields(),
    initialRate: optional(rateSchema()),
    longTermMean: optional(rateSchema()),
  });
}

function checkVasicekPlusPlus(value: unknown, field: string): VasicekPlusPlus {
  const model = parse(vasicekPlusPlusSchema, value, field);
  if ((model.initialRate === undefined) !== (model.longTermMean === undefined)) {
    const absent = model.initialRate === undefined ? 'initialRate' : 'longTermMean';
    throw new InputError('missing', `${field}.${absent}`, 'is missing: give initialRate and longTermMean, or neither');
  }
  return seal({ ...model, curve: checkCurve(model.curve, `${field}.curve`) });
}

/** `r(t) = x(t) + shift(t)`, with x a Vasicek process and a shift, constant within each year, that fits the curve. */
export function vasicekPlusPlus(input: VasicekPlusPlusInput): VasicekPlusPlus {
  return checkVasicekPlusPlus(input, 'rates');
}

function hullWhiteSchema() {
  return fields({
    kind: kind('hullWhite'),
    curve: nested('a curve'),
    ...gaussianRateFields(),
    drift: withDefault(oneOf('continuous', 'yearly'), 'continuous'),
  });
}

function checkHullWhite(value: unknown, field: string): HullWhite {
  const model = parse(hullWhiteSchema, value, field);
  return seal({ ...model, curve: checkCurve(model.curve, `${field}.curve`) });
}

/** `dr = meanReversion (level(t) - r) dt + volatility dW`, with the level that fits the curve. */
export function hullWhite(input: HullWhiteInput): HullWhite {
  return checkHullWhite(input, 'rates');
}

export function checkRateModel(value: unknown, field: string): RateModel {
  if (isSealed<RateModel>(value, 'vasicekPlusPlus', 'hullWhite')) return value;
  return byKind<RateModel>({ vasicekPlusPlus: checkVasicekPlusPlus, hullWhite: checkHullWhite }, value, field);
}
