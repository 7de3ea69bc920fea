import { decimal, fields, kind, numberIn, parse, type Schema } from '../core/checks.js';
import { seal } from '../core/specification.js';
import { decayIntegral, integralOfSquaredDecay } from '../math/decay.js';
import { rateSchema } from './compounding.js';
import { carryLogPrices, type LogPrices } from './log-prices.js';

export interface VasicekCurveInput {
  /** Today's short rate, continuously compounded. */
  readonly initialRate: number;
  readonly longTermMean: number;
  /** 0 is allowed. */
  readonly meanReversion: number;
  /** Of the short rate, in rate units: 0.01 is one point a year. */
  readonly volatility: number;
}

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

/** The zero-coupon prices of `dr = meanReversion (longTermMean - r) dt + volatility dW`. */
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
