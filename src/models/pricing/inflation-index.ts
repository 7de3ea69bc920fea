// A price index I with ln I(t) = inflationDrift(t) + the integral of z, where dz = -k z dt + sigma dW and z(0) = 0.
// Paid at T, it is worth P(t, T) I(t) exp(constant + loading z) at t, whatever z's correlation with rates.
import { decayIntegral } from '../../math/decay.js';
import { type GaussianInflation, logForwardIndex } from '../inflation-model.js';
import { covarianceWithRates, type GaussianRates, integralOf, stepCovariance } from './gaussian-factors.js';

export interface InflationDynamics {
  readonly model: GaussianInflation;
  /** With each rate factor. */
  readonly correlations: readonly number[];
}

/** What the noise between two dates adds to the logarithm of the forward index. */
function inflationConvexity(
  { model, correlations }: InflationDynamics,
  rates: GaussianRates,
  from: number,
  to: number,
): number {
  const noise = integralOf(model);
  return stepCovariance(noise, noise, from, to) / 2 - covarianceWithRates(rates, noise, correlations, from, to);
}

/** The sure part of the index's logarithm at a date, which makes the model reprice its swaps. */
export function inflationDrift(inflation: InflationDynamics, rates: GaussianRates, date: number): number {
  return logForwardIndex(inflation.model)(date) - inflationConvexity(inflation, rates, 0, date);
}

/** At `date`, the forward index for the later date `paid` is the index times `exp(constant + loading z)`. */
export function inflationLoadings(
  inflation: InflationDynamics,
  rates: GaussianRates,
  date: number,
  paid: number,
): { constant: number; loading: number } {
  const drift = inflationDrift(inflation, rates, paid) - inflationDrift(inflation, rates, date);
  return {
    constant: drift + inflationConvexity(inflation, rates, date, paid),
    loading: decayIntegral(inflation.model.meanReversion, Math.max(paid - date, 0)),
  };
}
