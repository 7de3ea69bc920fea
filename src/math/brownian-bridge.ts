/** Splits the normalised increment held at step `first` in two, with the fresh normal held at step `second`. */
export interface BridgeSplit {
  readonly first: number;
  readonly second: number;
  readonly cosine: number;
  readonly sine: number;
}

/**
 * The Brownian bridge over equal steps, as rotations in place. Step 0 starts with the normal of the whole path, and
 * each split's `second` with the next most important one. After all the splits, each step holds its own increment.
 */
export function bridgeSplits(steps: number): BridgeSplit[] {
  const splits: BridgeSplit[] = [];
  const intervals = [[0, steps]];
  for (const [start, end] of intervals) {
    if (end - start < 2) continue;
    const middle = (start + end) >> 1;
    const share = (middle - start) / (end - start);
    splits.push({ first: start, second: middle, cosine: Math.sqrt(share), sine: Math.sqrt(1 - share) });
    intervals.push([start, middle], [middle, end]);
  }
  return splits;
}
