// A proxy's capital figure, corrected by direct valuations of the scenarios that make it.
import type { Estimate } from '../../core/estimate.js';
import { type NestedEstimate, nestedEstimate } from '../../estimators/options.js';
import { summarise } from '../../math/statistics/moments.js';
import type { ForecastEstimate, MeasuredLosses } from '../../proxy/forecast/losses.js';
import type { ValidatedPoint } from '../../proxy/validate.js';

/** The proxy's own figure plus `correction`. Its `bias` comes from the spread of the proxy's errors. */
export interface LsmcEstimate extends NestedEstimate {
  /** The mean of the precise loss less the proxy's, over the scenarios that make the figure. */
  readonly correction: Estimate;
}

/** `count` ranks that are evenly spread from `first` to before `end`. They repeat when there are too few. */
export function ranksBetween(first: number, end: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => Math.floor(first + ((index + 0.5) * (end - first)) / count));
}

/** The indices of `count` scenarios that are ranked around the value at risk's. */
export function regionOf({ tail, indexAt }: MeasuredLosses, count: number): number[] {
  const reach = Math.floor(tail.length / 10);
  return ranksBetween(tail.length - 1 - reach, tail.length + reach, count).map(indexAt);
}

/**
 * To first order, a proxy's error moves a quantile by its mean where the loss is near that quantile, and a shortfall by
 * its mean over the tail. To second order its spread lowers both, by half its variance over the tail's mean excess. That
 * is its variance in the `region` of the quantile, since only there can it move a scenario into the tail or out.
 */
export function correct(
  own: ForecastEstimate,
  points: readonly Pick<ValidatedPoint, 'error' | 'standardError'>[],
  sign: number,
  meanExcess: number,
  region = points,
) {
  const correction = summarise(points.map(({ error }) => -sign * error)).mean;
  const { variance } = summarise(region.map(({ error }) => error));
  const noise = region.reduce((sum, { standardError = 0 }) => sum + standardError ** 2, 0) / region.length;
  const misfit = Math.max(0, variance - noise);
  // Where the tail is as thin as the misfit, the expansion fails, and the misfit itself is the measure.
  const bias = misfit > 0 ? -misfit / Math.max(2 * meanExcess, Math.sqrt(misfit)) : 0;
  const apart = Math.hypot(own.samplingError, correction.standardError);
  const estimate = nestedEstimate(own.value + correction.value, Math.hypot(apart, own.baseError), bias);
  return {
    estimate: { ...estimate, correction },
    withExactBase: { ...nestedEstimate(estimate.value, apart, bias), correction },
  };
}
