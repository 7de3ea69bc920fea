// Sure payments, valued on a state of the rates.
import { decayIntegral } from '../../math/decay.js';
import type { MarketState, Pricer, PricingBasis } from './pricing-basis.js';
import type { Flow } from './rate-legs.js';

/** Payments seen from a date: their forward values, and their loadings on each rate factor. */
export interface Strip {
  readonly forwards: readonly number[];
  readonly loadings: readonly number[];
  readonly secondLoadings?: readonly number[];
}

export function stripOf(flows: readonly Flow[], { logPrices, rates }: PricingBasis, date: number): Strip {
  const start = logPrices(date);
  const [loadings, secondLoadings] = rates.factors.map(({ meanReversion }) =>
    flows.map(({ time }) => decayIntegral(meanReversion, Math.max(time - date, 0))),
  );
  return {
    forwards: flows.map(({ time, amount }) => amount * Math.exp(logPrices(time) - start)),
    loadings,
    secondLoadings,
  };
}

/** Of payment i. */
export function paymentValue({ forwards, loadings, secondLoadings }: Strip, i: number, state: MarketState): number {
  let fall = loadings[i] * (state.factor + 0.5 * loadings[i] * state.variance);
  if (secondLoadings) {
    const { factor, variance, covariance } = state.second as NonNullable<MarketState['second']>;
    fall += secondLoadings[i] * (factor + 0.5 * secondLoadings[i] * variance + loadings[i] * covariance);
  }
  return forwards[i] * Math.exp(-fall);
}

export function flowsPricer(flows: readonly Flow[], basis: PricingBasis, date: number): Pricer {
  const strip = stripOf(flows, basis, date);
  return (state) => {
    let sum = 0;
    for (let i = 0; i < flows.length; i++) sum += paymentValue(strip, i, state);
    return sum;
  };
}
