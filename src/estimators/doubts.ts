// When a sample cannot vouch for its own standard error.
import { kurtosisOf, type Series } from './series.js';

/** A run with a tolerance looks this far for events that it has seldom or never met. */
export const MOST_SEARCHED = 2 ** 18;

/** A warning, if the error of this output may be too small. */
export type Doubter = (series: Series, output: number) => string | undefined;

export function rareEventDoubt(series: Series, name: string): string | undefined {
  // The count over the kurtosis is about the number of scenarios that make the variance.
  if (kurtosisOf(series) <= Math.max(10, series.count / 16)) return undefined;
  return `${name} owes most of its variance to a few of ${series.count} scenarios, so its standard error may be too small.`;
}

/** An event that a sample has not met can have a probability of 3 over its size, which a tolerance may allow. */
export function usualDoubter(tolerance = 0): Doubter {
  return (series, output) =>
    series.squares === 0 && series.count * tolerance < 3
      ? `Output ${output} was the same in all of ${series.count} scenarios, so its standard error says nothing of rarer events.`
      : rareEventDoubt(series, `Output ${output}`);
}
