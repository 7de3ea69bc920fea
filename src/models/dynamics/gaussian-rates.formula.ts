// The exact step of Gaussian rates with any number of factors. gaussian-rates.ts works out its terms.
import type { AffineState, RateOutcome } from './process.js';

/** Drifts are proportional to the square of the volatilities, and deviations to the volatilities. */
export interface FactorTerms {
  readonly decay: number;
  readonly drift: number;
  readonly deviation: number;
  /** Of the factor's integral over the step. */
  readonly integralOnFactor: number;
  readonly integralDeviation: number;
}

export interface GaussianTerms {
  readonly factors: readonly FactorTerms[];
  /** ln P(0, start) - ln P(0, end). */
  readonly forwardIntegral: number;
  readonly integralDrift: number;
  readonly level: number;
  readonly levelDrift: number;
}

/** Each factor has two shocks: its integral's, and its own. */
export function stepGaussianRates(
  { factors }: AffineState,
  shocks: readonly number[],
  terms: GaussianTerms,
  outcome: RateOutcome,
  scale: number,
): void {
  const squared = scale * scale;
  let accrual = terms.forwardIntegral + squared * terms.integralDrift;
  let shortRate = terms.level + squared * terms.levelDrift;
  for (let i = 0; i < factors.length; i++) {
    const own = terms.factors[i];
    accrual += factors[i] * own.integralOnFactor + shocks[2 * i] * (scale * own.integralDeviation);
    factors[i] = factors[i] * own.decay + squared * own.drift + shocks[2 * i + 1] * (scale * own.deviation);
    shortRate += factors[i];
  }
  outcome.accrual = accrual;
  outcome.shortRate = shortRate;
}
