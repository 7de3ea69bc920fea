// The exact step of the one-factor Gaussian model. gaussian-rates.ts gives its equations, and works out its terms.
import type { AffineState, RateOutcome } from './process.js';

/** Drifts are proportional to the square of the volatility, and the terms on the two shocks to the volatility. */
export interface GaussianTerms {
  readonly decay: number;
  readonly factorDrift: number;
  readonly factorOnShock: number;
  readonly factorOnResidual: number;
  /** ln P(0, start) - ln P(0, end). */
  readonly forwardIntegral: number;
  readonly integralOnFactor: number;
  readonly integralDrift: number;
  readonly integralOnShock: number;
  readonly integralOnResidual: number;
  readonly level: number;
  readonly levelDrift: number;
}

export function stepGaussianRates(
  { factors }: AffineState,
  shocks: readonly number[],
  terms: GaussianTerms,
  outcome: RateOutcome,
  scale: number,
): void {
  const squared = scale * scale;
  const integralMean = factors[0] * terms.integralOnFactor + (terms.forwardIntegral + squared * terms.integralDrift);
  const integralNoise = shocks[0] * (scale * terms.integralOnShock) + shocks[1] * (scale * terms.integralOnResidual);
  const factorNoise = shocks[0] * (scale * terms.factorOnShock) + shocks[1] * (scale * terms.factorOnResidual);
  factors[0] = factors[0] * terms.decay + squared * terms.factorDrift + factorNoise;
  outcome.accrual = integralMean + integralNoise;
  outcome.shortRate = factors[0] + (terms.level + squared * terms.levelDrift);
}
