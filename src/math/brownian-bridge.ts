/** Splits the normalised increment held at step `first` in two, with the fresh normal held at step `second`. */
export interface BridgeSplit {
  readonly first: number;
  readonly second: number;
  readonly cosine: number;
  readonly sine: number;
}

/**
 * The Brownian bridge, as rotations in place. Step 0 starts with the normal of the whole path, and each split's
 * `second` with the next most important one. After all the splits, each step holds its own increment.
 *
 * The bridge runs on a clock in which each step matters `exp(-fading)` times as much as the one before, and always
 * halves the longest interval on that clock. Any `fading` gives the same law: it only moves variance forward.
 */
export function bridgeSplits(steps: number, fading = 0): BridgeSplit[] {
  const clock = [0];
  for (let step = 0; step < steps; step++) clock.push(clock[step] + Math.max(Math.exp(-2 * fading * step), 1e-6));
  const length = ([start, end]: readonly number[]): number => clock[end] - clock[start];
  const splits: BridgeSplit[] = [];
  const intervals = steps > 1 ? [[0, steps]] : [];
  while (intervals.length > 0) {
    const longest = intervals.reduce((best, interval, i) => (length(interval) > length(intervals[best]) ? i : best), 0);
    const [[start, end]] = intervals.splice(longest, 1);
    const imbalance = (step: number): number => Math.abs(length([start, step]) - length([step, end]));
    let middle = start + 1;
    while (middle + 1 < end && imbalance(middle + 1) < imbalance(middle)) middle++;
    const share = length([start, middle]) / length([start, end]);
    splits.push({ first: start, second: middle, cosine: Math.sqrt(share), sine: Math.sqrt(1 - share) });
    intervals.push(
      ...[
        [start, middle],
        [middle, end],
      ].filter(([from, to]) => to - from > 1),
    );
  }
  return splits;
}
