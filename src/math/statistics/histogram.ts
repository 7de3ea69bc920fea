/** One of a histogram's equal bins. */
export interface HistogramBin {
  /** Its lower edge, in the unit of the values. */
  readonly from: number;
  /** Its upper edge, which only the last bin includes. */
  readonly to: number;
  /** How many values fall in it. */
  readonly count: number;
}

export function extentOf(values: Float64Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    low = Math.min(low, values[index]);
    high = Math.max(high, values[index]);
  }
  return [low, high];
}

/** Equal bins from the least value to the greatest. Values that are all the same get one. */
export function histogramOf(values: Float64Array, bins: number): HistogramBin[] {
  const [low, high] = extentOf(values);
  const counts = new Array<number>(low < high ? bins : 1).fill(0);
  const width = (high - low) / bins;
  for (const value of values) counts[Math.min(bins - 1, Math.floor((value - low) / width) || 0)]++;
  const edge = (bin: number): number => (bin === bins ? high : low + bin * width);
  return counts.map((count, bin) => ({ from: edge(bin), to: edge(bin + 1), count }));
}
