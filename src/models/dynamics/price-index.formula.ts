import { exp } from '../../formula/intrinsics.js';
import type { FactorTerms } from './gaussian-rates.formula.js';
import type { AffineState, IndexOutcome } from './process.js';

export interface PriceIndexTerms extends Omit<FactorTerms, 'drift'> {
  /** Of the index's logarithm. The second is the part that goes with the volatility of rates. */
  readonly drift: number;
  readonly driftOnRates: number;
}

/** `scale` is that of rates, whose covariance with the index the drift makes up for. */
export function stepPriceIndex(
  { factors }: AffineState,
  shocks: readonly number[],
  terms: PriceIndexTerms,
  outcome: IndexOutcome,
  scale: number,
): void {
  const integral = factors[0] * terms.integralOnFactor + shocks[0] * terms.integralDeviation;
  factors[0] = factors[0] * terms.decay + shocks[1] * terms.deviation;
  outcome.growth = exp(integral + (terms.drift + scale * terms.driftOnRates));
}
