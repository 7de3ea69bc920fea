import type { Estimate } from '../core/estimate.js';
import { addSamples, emptyMoments, estimateOf } from './moments.js';

/**
 * The position, from 0, of the smallest of `count` sorted values that has at least `probability` of them at or
 * below it. A product that is whole but for rounding, such as 0.995 times 1,000, counts as whole.
 */
export function quantileIndex(count: number, probability: number): number {
  return Math.min(count - 1, Math.max(0, Math.ceil(probability * count * (1 - 1e-14)) - 1));
}

/** The mean of a function of the values, with its error from consecutive independent groups of `groupSize`. */
export function groupedMean(values: Float64Array, groupSize: number, of: (value: number) => number): Estimate {
  const groups = new Float64Array(values.length / groupSize);
  for (let index = 0; index < values.length; index++) groups[Math.floor(index / groupSize)] += of(values[index]);
  const moments = emptyMoments(1);
  addSamples(moments, groups, groups.length, groups.length);
  const { value, standardError } = estimateOf(moments, 0);
  return { value: value / groupSize, standardError: standardError / groupSize };
}

/** A quantile with Woodruff's error: that of the share of values below it, read back through the quantile function. */
export function groupedQuantile(
  values: Float64Array,
  sorted: Float64Array,
  groupSize: number,
  probability: number,
): Estimate {
  const at = (level: number): number => sorted[quantileIndex(sorted.length, level)];
  const value = at(probability);
  const spread = Math.max(groupedMean(values, groupSize, (x) => (x <= value ? 1 : 0)).standardError, 1 / values.length);
  return { value, standardError: (at(probability + 2 * spread) - at(probability - 2 * spread)) / 4 };
}
