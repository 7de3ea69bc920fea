// Adds levels up: the estimate, its sampling error, the bias that is left, and how fast the levels decay.
import type { Level } from '../levels.js';
import { type NestedEstimate, nestedEstimate } from '../options.js';
import { kurtosisOf, type Series, sampleVariance, varianceOfMean } from '../series.js';

/** Each is the power of the inner paths at which the corrections fall, or null when too few stand out to tell. */
export interface DecayRates {
  /** The power for the corrections' mean, which is that of the bias. */
  readonly mean: number | null;
  /** The power for their variance. */
  readonly variance: number | null;
}

export interface LevelSum {
  readonly estimate: NestedEstimate;
  readonly rates: DecayRates;
  /** Each level's part of the sampling variance. */
  readonly variances: readonly number[];
}

/** The coarsest level gives its figure, and each of the others its correction. */
export function termsOf(levels: readonly Level[], output: number): Series[] {
  return levels.map((level, l) => (l === 0 ? level.figures : level.corrections)[output]);
}

/** The weights of the terms that cancel a bias in the first `count - 1` powers of 1 / innerPaths (Lemaire and Pagès). */
export function richardsonWeights(count: number): number[] {
  const indices = Array.from({ length: count }, (_, l) => l);
  const ofLevels = indices.map((i) =>
    indices.reduce((product, j) => (j === i ? product : product / (1 - 2 ** (j - i))), 1),
  );
  return indices.map((l) => (l === 0 ? 1 : ofLevels.slice(l).reduce((sum, weight) => sum + weight)));
}

/** Minus the slope of log2(size) over the last four levels whose size is above 0. */
function decayRate(sizes: readonly number[]): number | null {
  const points = sizes.flatMap((size, l) => (l > 0 && size > 0 ? [[l, Math.log2(size)]] : [])).slice(-4);
  if (points.length < 2) return null;
  const centre = points.reduce((sum, [l]) => sum + l, 0) / points.length;
  const spread = points.reduce((sum, [l]) => sum + (l - centre) ** 2, 0);
  return points.reduce((sum, [l, size]) => sum - (l - centre) * size, 0) / spread;
}

/**
 * The sum of the corrections beyond the last level. That level's own mean is mostly noise, so the last three are
 * carried forward at the fitted rate and weighted by their precision, unless the last clearly says more.
 */
function remainingCorrection(means: readonly number[], variances: readonly number[], rate: number | null): number {
  // The thesis's rate is (1 + eta) / 2, from a half to one.
  const ratio = 2 ** Math.min(1, Math.max(0.5, rate ?? 1));
  const last = means.length - 1;
  let [sum, precision] = [0, 0];
  for (let l = Math.max(1, last - 2); l <= last; l++) {
    const fall = ratio ** (last - l);
    if (variances[l] === 0) continue;
    sum += (means[l] * fall) / variances[l];
    precision += fall ** 2 / variances[l];
  }
  const carried = precision > 0 ? sum / precision : 0;
  const certain = Math.abs(means[last]) - 2 * Math.sqrt(variances[last]);
  return (certain > Math.abs(carried) ? Math.sign(means[last]) * certain : carried) / (ratio - 1);
}

/** Half of what the last level changed in the extrapolated value, as far as that stands out from its noise. */
function remainingExtrapolation(means: readonly number[], variances: readonly number[]): number {
  const before = richardsonWeights(means.length - 1);
  const changes = richardsonWeights(means.length).map((weight, l) => weight - (before[l] ?? 0));
  const change = changes.reduce((sum, weight, l) => sum + weight * means[l], 0);
  const noise = changes.reduce((sum, weight, l) => sum + weight ** 2 * variances[l], 0);
  return (Math.sign(change) * Math.sqrt(Math.max(0, change ** 2 - 4 * noise))) / 2;
}

export function sumLevels(levels: readonly Level[], output: number, sobol: boolean, extrapolate: boolean): LevelSum {
  const terms = termsOf(levels, output);
  const means = terms.map(({ mean }) => mean);
  const own = terms.map((term) => varianceOfMean(term, sobol));
  // A fine correction is rarely other than zero, and a small sample of it may have met no such scenario.
  for (let l = 2; l < terms.length; l++)
    own[l] = Math.max(own[l], (own[l - 1] * terms[l - 1].count) / terms[l].count / 8);
  // A level of rounding errors, or one that rests on a scenario or two, says nothing about a rate.
  const rounding = 1e-24 * (sampleVariance(terms[0]) + means[0] ** 2);
  const isMeasured = (term: Series): boolean => sampleVariance(term) > rounding && kurtosisOf(term) < term.count / 3;
  const rates = {
    mean: decayRate(means.map((mean, l) => (isMeasured(terms[l]) && mean ** 2 > 9 * own[l] ? Math.abs(mean) : 0))),
    variance: decayRate(terms.map((term) => (isMeasured(term) ? sampleVariance(term) : 0))),
  };
  const weights = extrapolate ? richardsonWeights(terms.length) : terms.map(() => 1);
  const variances = own.map((variance, l) => weights[l] ** 2 * variance);
  const estimate = nestedEstimate(
    means.reduce((sum, mean, l) => sum + weights[l] * mean, 0),
    Math.sqrt(variances.reduce((sum, variance) => sum + variance)),
    -(extrapolate ? remainingExtrapolation(means, own) : remainingCorrection(means, own, rates.mean)),
  );
  return { estimate, rates, variances };
}
