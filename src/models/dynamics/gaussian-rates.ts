// Vasicek++ and Hull-White as a process. The short rate is today's forward rate plus a factor x, with
//   dx = (v - k x) dt + sigma dB,   dv = (sigma^2 - 2 k v) dt,   x(0) = v(0) = 0,
//   P(t, t + s) = P(0, t + s) / P(0, t) exp(-g(s) x - g(s)^2 v / 2),   g(s) = (1 - exp(-k s)) / k.
//
// A step takes two shocks: B's, and the part of x's move that B's does not explain. The factor and its integral then
// have their exact joint law.
import { logPricesOf } from '../../curves/log-prices.js';
import { columnsOf } from '../../formula/table.js';
import { decayIntegral, integralOfDecay, integralOfSquaredDecay } from '../../math/decay.js';
import type { RateModel } from '../rate-model.js';
import { stepGaussianRates } from './gaussian-rates.formula.generated.js';
import type { GaussianTerms } from './gaussian-rates.formula.js';
import type { AffineCurve, AffineState, Grid, Process, ProcessPlan, RateOutcome } from './process.js';
import { shortRateLevels } from './short-rate.js';

export function gaussianRates(): Process<AffineState, GaussianTerms, RateOutcome> {
  return { step: stepGaussianRates };
}

/** v(t). */
function factorVariance({ meanReversion, volatility }: RateModel, time: number): number {
  return volatility * volatility * decayIntegral(2 * meanReversion, time);
}

export function planGaussianRates(
  model: RateModel,
  grid: Grid,
  shocks: readonly number[],
): ProcessPlan<AffineState, GaussianTerms> {
  const { meanReversion: k, volatility } = model;
  const logPrices = logPricesOf(model.curve);
  const levels = shortRateLevels(model, grid);
  const terms = grid.times.slice(1).map((end, step): GaussianTerms => {
    const start = grid.times[step];
    const length = end - start;
    const [decay, loading, variance] = [Math.exp(-k * length), decayIntegral(k, length), factorVariance(model, start)];
    const integralVariance = integralOfSquaredDecay(k, length);
    const integralOnShock = integralOfDecay(k, length) / Math.sqrt(length);
    const unexplained = Math.sqrt(integralVariance - integralOnShock * integralOnShock);
    return {
      decay,
      factorDrift: variance * loading * decay + (volatility * loading) ** 2 / 2,
      factorOnShock: (volatility * loading) / Math.sqrt(length),
      factorOnResidual: volatility * k * unexplained,
      forwardIntegral: logPrices(start) - logPrices(end),
      integralOnFactor: loading,
      integralDrift: (variance * loading * loading + volatility * volatility * integralVariance) / 2,
      integralOnShock: volatility * integralOnShock,
      integralOnResidual: -volatility * unexplained,
      level: levels[step + 1].level,
      levelDrift: volatility * volatility * levels[step + 1].convexity,
    };
  });
  return { kind: 'gaussianRates', shocks, state: { factors: [0] }, terms: columnsOf(terms) };
}

export function gaussianCurve(model: RateModel, { times, maturities }: Grid): AffineCurve {
  const loadings = Float64Array.from(maturities, (maturity) => decayIntegral(model.meanReversion, maturity));
  return {
    loadings: Array.from(loadings, (loading) => [loading]),
    convexities: times.map((time) => {
      const variance = factorVariance(model, time);
      return loadings.map((loading) => (loading * loading * variance) / 2);
    }),
  };
}
