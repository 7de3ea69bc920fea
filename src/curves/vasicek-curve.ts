import { decimal, fields, kind, numberIn, parse, type Schema } from '../core/checks.js';
import { seal } from '../core/specification.js';
import { decayIntegral, integralOfSquaredDecay } from '../math/decay.js';
import { rateSchema } from './compounding.js';
import { carryLogPrices, type LogPrices } from './log-prices.js';

/** The input of {@link vasicekCurve}. */
export interface VasicekCurveInput {
  /** Today's short rate, continuously compounded. */
  readonly initialRate: number;
  /** The level that the short rate reverts to, a continuously compounded decimal. */
  readonly longTermMean: number;
  /** The speed at which it reverts, a year. 0 is allowed. */
  readonly meanReversion: number;
  /** Of the short rate, in rate units: 0.01 is one point a year. */
  readonly volatility: number;
}

/** The curve of a Vasicek short rate, in closed form at every maturity. */
export interface VasicekCurve extends VasicekCurveInput {
  readonly kind: 'vasicekCurve';
}

/** The two parameters that every Gaussian short-rate model has. */
export function gaussianRateFields() {
  return { meanReversion: numberIn(0, 5), volatility: decimal(0, 0.1) };
}

function schema(): Schema<VasicekCurve> {
  return fields({
    kind: kind('vasicekCurve'),
    initialRate: rateSchema(),
    longTermMean: rateSchema(),
    ...gaussianRateFields(),
  });
}

export function checkVasicekCurve(value: unknown, field: string): VasicekCurve {
  const curve = seal(parse(schema, value, field));
  return carryLogPrices(curve, vasicekLogPrices(curve));
}

/**
 * The zero-coupon prices of `dr = meanReversion (longTermMean - r) dt + volatility dW`.
 *
 * @example
 * ```js
 * const model = vasicekCurve({ initialRate: 0.02, longTermMean: 0.03, meanReversion: 0.2, volatility: 0.01 });
 * discountFactor(model, 10);
 * ```
 */
export function vasicekCurve(input: VasicekCurveInput): VasicekCurve {
  return checkVasicekCurve(input, 'curve');
}

function vasicekLogPrices(curve: VasicekCurve): LogPrices {
  const { initialRate, longTermMean, meanReversion: k, volatility } = curve;
  return (t) =>
    (longTermMean - initialRate) * decayIntegral(k, t) -
    longTermMean * t +
    0.5 * volatility * volatility * integralOfSquaredDecay(k, t);
}
