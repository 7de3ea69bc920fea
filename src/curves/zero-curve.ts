import {
  fields,
  kind,
  list,
  oneOf,
  parse,
  positive,
  requireIncreasing,
  requireSameLength,
  type Schema,
  withDefault,
} from '../core/checks.js';
import { type Compounding, compoundingSchema } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { seal } from '../core/specification.js';
import { LONGEST_MATURITY, rateSchema, toContinuous } from './compounding.js';
import { carryLogPrices, constantForwards, type LogPrices } from './log-prices.js';
import { carryTraits } from './traits.js';

/** The input of {@link zeroCurve}. */
export interface ZeroCurveInput {
  /** In years, increasing. */
  readonly maturities: readonly number[];
  /** The zero rate of each maturity, a decimal a year. */
  readonly rates: readonly number[];
  /** How `rates` are compounded. */
  readonly compounding: Compounding;
  /** Past the last maturity the curve refuses to answer (`'none'`, the default), or keeps its last forward rate. */
  readonly extrapolation?: 'none' | 'flatForward';
}

/** A curve through given zero rates. */
export interface ZeroCurve extends Required<ZeroCurveInput> {
  readonly kind: 'zeroCurve';
}

/** The input of {@link discountCurve}. */
export interface DiscountCurveInput {
  /** In years, increasing. */
  readonly maturities: readonly number[];
  /** Today's price of 1 paid at each maturity. */
  readonly discountFactors: readonly number[];
  /** Past the last maturity the curve refuses to answer (`'none'`, the default), or keeps its last forward rate. */
  readonly extrapolation?: 'none' | 'flatForward';
}

function nodeFields() {
  return {
    maturities: list(positive(LONGEST_MATURITY), 1, 100_000),
    extrapolation: withDefault<ZeroCurve['extrapolation']>(oneOf('none', 'flatForward'), 'none'),
  };
}

function zeroCurveSchema(): Schema<ZeroCurve> {
  return fields({
    kind: kind('zeroCurve'),
    rates: list(rateSchema()),
    compounding: compoundingSchema(),
    ...nodeFields(),
  });
}

export function checkZeroCurve(value: unknown, field: string): ZeroCurve {
  const curve = parse(zeroCurveSchema, value, field);
  requireIncreasing(curve.maturities, `${field}.maturities`);
  requireSameLength(curve.rates, `${field}.rates`, curve.maturities, `${field}.maturities`);
  if (curve.extrapolation === 'none')
    carryTraits(curve, { lastMaturity: curve.maturities[curve.maturities.length - 1] });
  return carryLogPrices(seal(curve), interpolatedLogPrices(curve));
}

/**
 * A curve through zero rates, with a constant forward rate between one maturity and the next.
 *
 * @example
 * ```js
 * const flat = zeroCurve({ maturities: [1], rates: [0.02], compounding: 'annual', extrapolation: 'flatForward' });
 * discountFactor(flat, 10); // 1.02 ** -10
 * ```
 */
export function zeroCurve(input: ZeroCurveInput): ZeroCurve {
  return checkZeroCurve(input, 'curve');
}

function discountCurveSchema(): Schema<Required<DiscountCurveInput>> {
  return fields({ discountFactors: list(positive()), ...nodeFields() });
}

/**
 * The zero curve through these discount factors. Maturity 0, whose factor is 1, is left out.
 *
 * @example
 * ```js
 * const given = discountCurve({ maturities: [1, 2, 5], discountFactors: [0.98, 0.955, 0.88] });
 * zeroRate(given, 3, 'annual');
 * ```
 */
export function discountCurve(input: DiscountCurveInput): ZeroCurve {
  const { maturities, discountFactors, extrapolation } = parse(discountCurveSchema, input, 'curve');
  requireSameLength(discountFactors, 'curve.discountFactors', maturities, 'curve.maturities');
  const rates = discountFactors.map((factor, i) => -Math.log(factor) / maturities[i] + 0);
  const odd = rates.findIndex((rate) => !rateSchema().safeParse(rate).success);
  if (odd >= 0) {
    const problem = `is ${discountFactors[odd]}, a zero rate of ${rates[odd].toPrecision(3)}. A factor is the price of 1`;
    throw new InputError('range', `curve.discountFactors[${odd}]`, problem);
  }
  return zeroCurve({ maturities, rates, compounding: 'continuous', extrapolation });
}

function interpolatedLogPrices({ maturities, rates, compounding, extrapolation }: ZeroCurve): LogPrices {
  const knots = [0, ...maturities];
  const logPrices = [0, ...rates.map((rate, i) => -toContinuous(rate, compounding) * maturities[i])];
  const interpolated = constantForwards(knots, logPrices);
  const last = knots[knots.length - 1];
  return (years) => {
    if (years > last && extrapolation === 'none') {
      const remedy = "Give longer maturities, set extrapolation to 'flatForward', or use smithWilson";
      throw new InputError('range', 'curve.maturities', `end at ${last} years, but ${years} are needed. ${remedy}`);
    }
    return interpolated(years);
  };
}
