// The exact step of the one-factor Gaussian model. The short rate is today's forward rate plus a factor x, with
//   dx = (v - k x) dt + sigma dB,   dv = (sigma^2 - 2 k v) dt,   x(0) = v(0) = 0,
//   P(t, t + s) = P(0, t + s) / P(0, t) exp(-g(s) x - g(s)^2 v / 2),   g(s) = (1 - exp(-k s)) / k.
// Carrying the variance v as a state lets each path have its own volatility, and change it at any date.
//
// A step takes three normals. The first moves equity, the first two together move B, and the third is the part of
// x's move that B's does not explain. The factor and its integral then have their exact joint law.
// Property, where there is any, takes a fourth.
import * as layout from '../../kernels/market-layout.js';
import { decayIntegral, integralOfDecay, integralOfSquaredDecay } from '../../math/decay.js';

/** What depends on the date: the curve's part of the step. */
export interface StepDrift {
  /** ln P(0, start) - ln P(0, end). */
  readonly forwardIntegral: number;
  /** The short rate at the end is x + level + convexity sigma^2. */
  readonly level: number;
  readonly convexity: number;
}

/** The coefficients that the `stepMarket` kernel reads, for a step of `length` years. */
export function stepCoefficients(
  k: number,
  correlation: number,
  length: number,
  drift: StepDrift,
  propertyLoadings: readonly number[] = [],
): Float64Array {
  const rootLength = Math.sqrt(length);
  const loading = decayIntegral(k, length);
  const integralVariance = integralOfSquaredDecay(k, length);
  const integralOnShock = integralOfDecay(k, length) / rootLength;
  const unexplained = Math.sqrt(integralVariance - integralOnShock * integralOnShock);
  const coefficients = new Float64Array(layout.STEP_COEFFICIENTS);
  coefficients[layout.DECAY] = Math.exp(-k * length);
  coefficients[layout.LOADING] = loading;
  coefficients[layout.VARIANCE_GAIN] = decayIntegral(2 * k, length);
  coefficients[layout.INTEGRAL_VARIANCE] = integralVariance;
  coefficients[layout.FACTOR_ON_SHOCK] = loading / rootLength;
  coefficients[layout.FACTOR_ON_RESIDUAL] = k * unexplained;
  coefficients[layout.INTEGRAL_ON_SHOCK] = integralOnShock;
  coefficients[layout.INTEGRAL_ON_RESIDUAL] = -unexplained;
  coefficients[layout.CORRELATION] = correlation;
  coefficients[layout.COMPLEMENT] = Math.sqrt(1 - correlation * correlation);
  coefficients[layout.ROOT_LENGTH] = rootLength;
  coefficients[layout.FORWARD_INTEGRAL] = drift.forwardIntegral;
  coefficients[layout.SHORT_RATE_LEVEL] = drift.level;
  coefficients[layout.SHORT_RATE_CONVEXITY] = drift.convexity;
  coefficients.set(propertyLoadings, layout.PROPERTY_LOADINGS);
  return coefficients;
}
