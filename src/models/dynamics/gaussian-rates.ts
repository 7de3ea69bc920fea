// Vasicek++, Hull-White and G2++ as one process. pricing/gaussian-factors.ts gives the equations.
import { logPricesOf } from '../../curves/log-prices.js';
import { SECOND_RATE_FACTOR } from '../market-shocks.js';
import {
  bondLoadings,
  factorCovariances,
  factorMeans,
  gaussianRates as factorsOf,
  integralOf,
  integratedRateVariance,
  type Noise,
  stepCovariance,
  varianceOfSum,
} from '../pricing/gaussian-factors.js';
import type { AnyRateModel } from '../rate-model.js';
import { stepGaussianRates } from './gaussian-rates.formula.generated.js';
import type { GaussianTerms } from './gaussian-rates.formula.js';
import { type Shock, stepsWithChanges } from './mixing.js';
import type { AffineCurve, AffineState, Grid, Process, ProcessPlan, RateOutcome } from './process.js';
import { shortRateLevels } from './short-rate.js';

export function gaussianRates(): Process<AffineState, GaussianTerms, RateOutcome> {
  return { step: stepGaussianRates };
}

/** Those of a factor's integral and of the factor. One normal for the shape serves both, while the volatility is constant. */
export function factorShocks(motion: string, noise: Noise, stepsPerYear: number): Shock[] {
  const changes = stepsWithChanges(noise.volatility, stepsPerYear).length > 0;
  return [
    { motion, noise: integralOf(noise), normal: `${motion}WithinYear` },
    { motion, noise, normal: changes ? `${motion}WithinYear2` : undefined },
  ];
}

export function gaussianShocks(model: AnyRateModel, stepsPerYear: number): Shock[] {
  const { factors } = factorsOf(model);
  return factors.flatMap((factor, i) => factorShocks(i === 0 ? 'rates' : SECOND_RATE_FACTOR, factor, stepsPerYear));
}

export function deviationOver(noise: Noise, start: number, end: number): number {
  return Math.sqrt(Math.max(stepCovariance(noise, noise, start, end), 0));
}

export function planGaussianRates(model: AnyRateModel, grid: Grid): ProcessPlan<AffineState, GaussianTerms> {
  const rates = factorsOf(model);
  const logPrices = logPricesOf(model.curve);
  const levels = shortRateLevels(model, grid);
  const means = grid.times.map((time) => factorMeans(rates, time));
  const terms = grid.times.slice(1).map((end, step): GaussianTerms => {
    const start = grid.times[step];
    const loadings = bondLoadings(rates, end - start);
    const inherited = varianceOfSum(factorCovariances(rates, 0, start), loadings);
    return {
      factors: rates.factors.map((factor, i) => {
        const decay = Math.exp(-factor.meanReversion * (end - start));
        return {
          decay,
          drift: means[step + 1][i] - decay * means[step][i],
          deviation: deviationOver(factor, start, end),
          integralOnFactor: loadings[i],
          integralDeviation: deviationOver(integralOf(factor), start, end),
        };
      }),
      forwardIntegral: logPrices(start) - logPrices(end),
      integralDrift: (inherited + integratedRateVariance(rates, start, end)) / 2,
      level: levels[step + 1].level,
      levelDrift: levels[step + 1].convexity,
    };
  });
  const shown = rates.factors.length > 1 ? { firstFactor: 0, secondFactor: 1 } : undefined;
  return { kind: 'gaussianRates', state: { factors: rates.factors.map(() => 0) }, terms, shown };
}

export function gaussianCurve(model: AnyRateModel, { times, maturities }: Grid): AffineCurve {
  const rates = factorsOf(model);
  const loadings = maturities.map((maturity) => bondLoadings(rates, maturity));
  return {
    loadings,
    convexities: times.map((time) => {
      const covariances = factorCovariances(rates, 0, time);
      return new Float64Array(loadings.length).map((_, i) => varianceOfSum(covariances, loadings[i]) / 2);
    }),
  };
}
