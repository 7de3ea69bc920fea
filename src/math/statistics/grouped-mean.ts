import type { Estimate } from '../../core/estimate.js';
import { addSamples, emptyMoments, estimateOf } from './moments.js';

/** What is known of how a sample was drawn. */
export interface SampleLayout {
  /** Each value has the probability `weight / count`. */
  readonly weights?: ArrayLike<number>;
  /** Consecutive groups of this size are independent, as Sobol scrambles are. 1 by default, and it divides the count. */
  readonly groupSize?: number;
  /** The groups take turns instead, so that neighbours belong to different ones. */
  readonly interleaved?: boolean;
}

/** The weighted mean of the values, or of a function of them, with its error from the spread between groups. */
export function groupedMean(
  values: ArrayLike<number>,
  { weights, groupSize = 1, interleaved }: SampleLayout = {},
  of?: (value: number) => number,
): Estimate {
  const groups = new Float64Array(values.length / groupSize);
  for (let index = 0; index < values.length; index++) {
    groups[interleaved ? index % groups.length : Math.floor(index / groupSize)] +=
      (weights ? weights[index] : 1) * (of ? of(values[index]) : values[index]);
  }
  const moments = emptyMoments(1);
  addSamples(moments, groups, groups.length, groups.length);
  const { value, standardError } = estimateOf(moments, 0);
  return { value: value / groupSize, standardError: standardError / groupSize };
}
