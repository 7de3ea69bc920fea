// The running statistics of one figure over consecutive outer scenarios, in memory that does not grow.
import { SCRAMBLES } from './scenario-sampler.js';

export interface Series {
  count: number;
  mean: number;
  /** Sums of powers of the deviations from the mean. */
  squares: number;
  cubes: number;
  fourths: number;
  /** The sum of the values under each scramble. */
  readonly sums: Float64Array;
}

export function emptySeries(): Series {
  return { count: 0, mean: 0, squares: 0, cubes: 0, fourths: 0, sums: new Float64Array(SCRAMBLES) };
}

/** Of the scenarios from `first` on. */
export function seriesOf(values: Float64Array, first: number): Series {
  const sums = new Float64Array(SCRAMBLES);
  let [total, squares, cubes, fourths] = [0, 0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    sums[(first + i) % SCRAMBLES] += values[i];
    total += values[i] - values[0];
  }
  const mean = values[0] + total / values.length;
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] - mean;
    const square = deviation * deviation;
    squares += square;
    cubes += square * deviation;
    fourths += square * square;
  }
  return { count: values.length, mean, squares, cubes, fourths, sums };
}

/** Moves both sets of sums to the joint mean, by the binomial theorem. */
export function mergeSeries(into: Series, other: Series): void {
  const count = into.count + other.count;
  const mean = into.mean + (other.mean - into.mean) * (other.count / count);
  const moved = [into, other].map(({ count: size, mean: own, squares, cubes, fourths }) => {
    const gap = own - mean;
    return [
      squares + size * gap ** 2,
      cubes + 3 * gap * squares + size * gap ** 3,
      fourths + 4 * gap * cubes + 6 * gap ** 2 * squares + size * gap ** 4,
    ];
  });
  [into.squares, into.cubes, into.fourths] = moved[0].map((sum, power) => sum + moved[1][power]);
  into.count = count;
  into.mean = mean;
  for (let group = 0; group < SCRAMBLES; group++) into.sums[group] += other.sums[group];
}

/** Of a single scenario's value. */
export function sampleVariance({ count, squares }: Series): number {
  return squares / (count - 1);
}

/** 3 for a normal law, and 0 for a constant. */
export function kurtosisOf({ count, squares, fourths }: Series): number {
  return squares > 0 ? (count * fourths) / squares / squares : 0;
}

/** Sobol scenarios are independent only between scrambles, of which the first few may have one scenario more. */
export function varianceOfMean(series: Series, sobol: boolean): number {
  const { count, mean, sums, squares } = series;
  if (!sobol || count <= SCRAMBLES || squares === 0) return sampleVariance(series) / count;
  const spread = sums.reduce(
    (sum, total, group) => sum + (total - mean * Math.ceil((count - group) / SCRAMBLES)) ** 2,
    0,
  );
  return (spread * SCRAMBLES) / (SCRAMBLES - 1) / count ** 2;
}
