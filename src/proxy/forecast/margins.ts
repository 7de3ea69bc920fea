import {
  byKind,
  fields,
  finite,
  flag,
  list,
  numberIn,
  oneOf,
  optional,
  parse,
  positive,
  requireIncreasing,
  requireSameLength,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { interpolate } from '../../math/interpolation.js';
import { skewedQuantile } from '../../math/skewed.js';

/**
 * The real-world distribution of one factor. A `skew` between -1 and 1 widens the side below the mode by `1 - skew` and
 * the side above by `1 + skew`, and keeps the mean and the standard deviation. Below 0, falls reach further than rises.
 */
export type FactorMargin =
  | {
      readonly kind: 'normal';
      /** In the factor's unit. */
      readonly mean: number;
      /** In the factor's unit. */
      readonly standardDeviation: number;
      /** From -0.99 to 0.99, and 0 by default. */
      readonly skew?: number;
    }
  /** `shift + exp(normal)`. A shift of -1 makes it a return. */
  | {
      readonly kind: 'lognormal';
      /** The mean of the logarithm of the factor less `shift`. */
      readonly logMean: number;
      /** That logarithm's standard deviation. */
      readonly logStandardDeviation: number;
      /** 0 by default. */
      readonly shift?: number;
      /** From -0.99 to 0.99, and 0 by default. */
      readonly skew?: number;
    }
  | {
      readonly kind: 'student';
      /** The mean, where there is one. */
      readonly location: number;
      /** Multiplies a standard Student variable, whose own standard deviation is above 1. */
      readonly scale: number;
      /** At least 1. Fewer give heavier tails. */
      readonly degreesOfFreedom: number;
      /** From -0.99 to 0.99, and 0 by default. */
      readonly skew?: number;
      /** The distribution is that of the logarithm of 1 plus the factor, as suits a return. */
      readonly logarithmic?: boolean;
    }
  /** Linear between the given quantiles, whose probabilities run from 0 to 1. Two of them make it uniform. */
  | {
      readonly kind: 'quantiles';
      /** Increasing from 0 to 1. */
      readonly probabilities: readonly number[];
      /** The factor's quantile at each. */
      readonly values: readonly number[];
    };

export type QuantileFunction = (probability: number) => number;

export const freedomSchema = () => numberIn(1, 1e6);
const skewSchema = () => withDefault(numberIn(-0.99, 0.99), 0);
const normalSchema = () =>
  fields({ kind: oneOf('normal'), mean: finite(), standardDeviation: numberIn(0, Infinity), skew: skewSchema() });
const lognormalSchema = () =>
  fields({
    kind: oneOf('lognormal'),
    logMean: finite(),
    logStandardDeviation: numberIn(0, 10),
    shift: optional(finite()),
    skew: skewSchema(),
  });
const studentSchema = () =>
  fields({
    kind: oneOf('student'),
    location: finite(),
    scale: positive(),
    degreesOfFreedom: freedomSchema(),
    skew: skewSchema(),
    logarithmic: optional(flag()),
  });
const quantilesSchema = () =>
  fields({ kind: oneOf('quantiles'), probabilities: list(numberIn(0, 1), 2), values: list(finite(), 2) });

const MARGINS: Record<FactorMargin['kind'], (value: unknown, field: string) => QuantileFunction> = {
  normal(value, field) {
    const { mean, standardDeviation, skew } = parse(normalSchema, value, field);
    const standard = skewedQuantile(skew);
    return (probability) => mean + standardDeviation * standard(probability);
  },
  lognormal(value, field) {
    const { logMean, logStandardDeviation, shift = 0, skew } = parse(lognormalSchema, value, field);
    const standard = skewedQuantile(skew);
    return (probability) => shift + Math.exp(logMean + logStandardDeviation * standard(probability));
  },
  student(value, field) {
    const { location, scale, degreesOfFreedom, skew, logarithmic } = parse(studentSchema, value, field);
    if (skew !== 0 && degreesOfFreedom <= 2) {
      const problem = `is ${degreesOfFreedom}, expected more than 2 beside a skew, which needs a standard deviation`;
      throw new InputError('inconsistent', `${field}.degreesOfFreedom`, problem);
    }
    const standard = skewedQuantile(skew, degreesOfFreedom);
    const quantile: QuantileFunction = (probability) => location + scale * standard(probability);
    return logarithmic ? (probability) => Math.expm1(quantile(probability)) : quantile;
  },
  quantiles(value, field) {
    const { probabilities, values } = parse(quantilesSchema, value, field);
    requireSameLength(values, `${field}.values`, probabilities, `${field}.probabilities`);
    requireIncreasing(probabilities, `${field}.probabilities`);
    if (probabilities[0] !== 0 || probabilities.at(-1) !== 1) {
      throw new InputError('range', `${field}.probabilities`, 'must run from 0 to 1, so that no tail is guessed');
    }
    const fall = values.findIndex((quantile, index) => quantile < values[index - 1]);
    if (fall > 0) throw new InputError('inconsistent', `${field}.values[${fall}]`, 'is below the quantile before it');
    return (probability) => interpolate(probabilities, values, probability);
  },
};

export function quantileFunction(margin: unknown, field: string): QuantileFunction {
  return byKind(MARGINS, margin, field);
}

/** Checks an object with a margin for each factor's name, and returns their quantile functions in the factors' order. */
export function quantileFunctions(margins: object, names: readonly string[], field: string): QuantileFunction[] {
  const given = new Map(Object.entries(margins));
  const stranger = [...given.keys()].find((name) => !names.includes(name));
  if (stranger !== undefined) {
    throw new InputError('unknownKey', `${field}.${stranger}`, `is not a factor, expected ${names.join(', ')}`);
  }
  return names.map((name) => quantileFunction(given.get(name), `${field}.${name}`));
}
