// The mathematics of Gaussian rates with one factor or two. The short rate is today's forward rate plus the factors:
//   dx_i = (sum over j of v_ij - k_i x_i) dt + sigma_i(t) dW_i,   v_ij(t) = the covariance of x_i and x_j,
//   P(t, t + s) = P(0, t + s) / P(0, t) exp(-sum of g_i(s) x_i - sum of g_i(s) g_j(s) v_ij / 2),
// with g_i(s) = (1 - exp(-k_i s)) / k_i. The textbook's factors have a mean of 0: they are these less `factorMeans`.
import { decayIntegral, integralOfDecayProduct, integralOfFadedDecay } from '../../math/decay.js';
import { refuseCustom } from '../custom-model.js';
import type { AnyRateModel } from '../rate-model.js';
import { nextChange, type Volatility, volatilityAt } from '../volatility.js';

/**
 * What one Brownian motion adds, over a step, to a mean-reverting factor at the step's end or to the factor's integral.
 * The logarithm of a Black-Scholes index is such a factor with no mean reversion.
 */
export interface Noise {
  readonly meanReversion: number;
  readonly volatility: Volatility;
  readonly integrated?: boolean;
}

export interface GaussianRates {
  readonly factors: readonly Noise[];
  /** Between the two factors' shocks, if there are two. */
  readonly correlation: number;
}

export function gaussianRates(model: AnyRateModel): GaussianRates {
  if (model.kind === 'customRates') refuseCustom('market.rates');
  if (model.kind !== 'g2PlusPlus')
    return { factors: [{ meanReversion: model.meanReversion, volatility: model.volatility }], correlation: 0 };
  const factors = model.meanReversions.map((meanReversion, i) => ({
    meanReversion,
    volatility: model.volatilities[i],
  }));
  return { factors, correlation: model.correlation };
}

export function integralOf({ meanReversion, volatility }: Noise): Noise {
  return { meanReversion, volatility, integrated: true };
}

/** For volatilities of 1, over the last `years` of a step. */
function unitCovariance(first: Noise, second: Noise, years: number): number {
  const [a, b] = [first.meanReversion, second.meanReversion];
  if (first.integrated)
    return second.integrated ? integralOfDecayProduct(a, b, years) : integralOfFadedDecay(b, a, years);
  return second.integrated ? integralOfFadedDecay(a, b, years) : decayIntegral(a + b, years);
}

/** Over the step between two dates, for a correlation of 1 between their Brownian motions. */
export function stepCovariance(first: Noise, second: Noise, from: number, to: number): number {
  let sum = 0;
  for (let start = from; start < to; ) {
    const end = Math.min(to, nextChange(first.volatility, start), nextChange(second.volatility, start));
    const unit = unitCovariance(first, second, to - start) - (end < to ? unitCovariance(first, second, to - end) : 0);
    sum += volatilityAt(first.volatility, start) * volatilityAt(second.volatility, start) * unit;
    start = end;
  }
  return sum;
}

/** Each factor's correlation with factor i. */
function correlationsOf({ factors, correlation }: GaussianRates, i: number): number[] {
  return factors.map((_, j) => (i === j ? 1 : correlation));
}

/** Of the factors at `to`, as seen from `from`. From today it is the v of the bond's price. */
export function factorCovariances({ factors, correlation }: GaussianRates, from: number, to: number): number[][] {
  return factors.map((first, i) =>
    factors.map((second, j) => (i === j ? 1 : correlation) * stepCovariance(first, second, from, to)),
  );
}

/** Of a noise with the integral of the short rate over a step. `correlations` are its own with each factor. */
export function covarianceWithRates(
  rates: GaussianRates,
  noise: Noise,
  correlations: readonly number[],
  from: number,
  to: number,
): number {
  return rates.factors.reduce(
    (sum, factor, i) => sum + correlations[i] * stepCovariance(noise, integralOf(factor), from, to),
    0,
  );
}

/** Of the integral of the short rate over a step, and so of the logarithm of the step's discount factor. */
export function integratedRateVariance(rates: GaussianRates, from: number, to: number): number {
  return rates.factors.reduce(
    (sum, factor, i) => sum + covarianceWithRates(rates, integralOf(factor), correlationsOf(rates, i), from, to),
    0,
  );
}

/** The risk-neutral mean of each factor. Their sum's integral from today is half of `integratedRateVariance`. */
export function factorMeans(rates: GaussianRates, date: number): number[] {
  return rates.factors.map((factor, i) => covarianceWithRates(rates, factor, correlationsOf(rates, i), 0, date));
}

/** g_i: the fall in the logarithm of a bond's price for a unit of each factor. */
export function bondLoadings({ factors }: GaussianRates, maturity: number): number[] {
  return factors.map(({ meanReversion }) => decayIntegral(meanReversion, maturity));
}

/** The variance of a weighted sum of the factors. */
export function varianceOfSum(covariances: readonly (readonly number[])[], weights: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++)
    for (let j = 0; j < weights.length; j++) sum += weights[i] * weights[j] * covariances[i][j];
  return Math.max(sum, 0);
}

/** What the logarithm of a bond's price at `date` lacks of its forward price when the factors are 0. */
export function bondConvexity(rates: GaussianRates, date: number, maturity: number): number {
  return varianceOfSum(factorCovariances(rates, 0, date), bondLoadings(rates, maturity)) / 2;
}
