import { finite, list, parse, type Schema } from '../../core/checks.js';
import type { Estimate } from '../../core/estimate.js';

/**
 * Running means and sums of squared deviations of several outputs, as plain data. Sums are taken about the mean, so
 * amounts in billions lose nothing to cancellation.
 */
export interface Moments {
  count: number;
  readonly means: Float64Array;
  readonly squares: Float64Array;
  /** How many of the first outputs also keep their cross products. */
  readonly correlated: number;
  /** For outputs i > j, at i (i - 1) / 2 + j. */
  readonly products: Float64Array;
  /** Where batches were asked for: the sum of each correlated output in each, at `batch * correlated + output`. */
  batchSums?: Float64Array;
}

export function emptyMoments(outputs: number, correlated = 0): Moments {
  const products = new Float64Array((correlated * (correlated - 1)) / 2);
  return { count: 0, means: new Float64Array(outputs), squares: new Float64Array(outputs), correlated, products };
}

/** Adds samples whose own squares and products are already in `into`, by Chan's update. */
function absorb(into: Moments, count: number, means: Float64Array): void {
  const total = into.count + count;
  const weight = (into.count * count) / total;
  for (let i = 1, at = 0; i < into.correlated; i++) {
    const gap = (means[i] - into.means[i]) * weight;
    for (let j = 0; j < i; j++) into.products[at++] += gap * (means[j] - into.means[j]);
  }
  for (let i = 0; i < into.means.length; i++) {
    const gap = means[i] - into.means[i];
    into.squares[i] += gap * gap * weight;
    into.means[i] += gap * (count / total);
  }
  into.count = total;
}

/** Adds `count` samples, where `table[output * stride + sample]` is one value. Overwrites the table. */
export function addSamples(into: Moments, table: Float64Array, stride: number, count: number): void {
  if (count === 0) return;
  const means = new Float64Array(into.means.length);
  for (let i = 0; i < means.length; i++) {
    const start = i * stride;
    // Summing about the first value makes a constant output's variance exactly zero.
    const origin = table[start];
    let sum = 0;
    for (let at = start; at < start + count; at++) sum += table[at] - origin;
    const mean = origin + sum / count;
    let squares = 0;
    for (let at = start; at < start + count; at++) {
      const deviation = table[at] - mean;
      table[at] = deviation;
      squares += deviation * deviation;
    }
    means[i] = mean;
    into.squares[i] += squares;
  }
  for (let i = 1, at = 0; i < into.correlated; i++) {
    for (let j = 0; j < i; j++) {
      let sum = 0;
      for (let sample = 0; sample < count; sample++) sum += table[i * stride + sample] * table[j * stride + sample];
      into.products[at++] += sum;
    }
  }
  absorb(into, count, means);
}

export function mergeMoments(into: Moments, other: Moments): void {
  if (other.count === 0) return;
  for (let i = 0; i < into.squares.length; i++) into.squares[i] += other.squares[i];
  for (let at = 0; at < into.products.length; at++) into.products[at] += other.products[at];
  if (other.batchSums) into.batchSums = other.batchSums.map((sum, at) => sum + (into.batchSums?.[at] ?? 0));
  absorb(into, other.count, other.means);
}

/** Makes the means' errors count a common error of these sizes, which more samples would not reduce. */
export function addBias(into: Moments, sizes: Float64Array): void {
  const scale = into.count * (into.count - 1);
  for (let i = 0; i < into.squares.length; i++) into.squares[i] += scale * sizes[i] * sizes[i];
  for (let i = 1, at = 0; i < into.correlated; i++) {
    for (let j = 0; j < i; j++) into.products[at++] += scale * sizes[i] * sizes[j];
  }
}

/** The sample variance of one output. */
export function varianceOf({ count, squares }: Moments, output: number): number {
  return squares[output] / (count - 1);
}

export function estimateOf(moments: Moments, output: number): Estimate {
  return { value: moments.means[output], standardError: Math.sqrt(varianceOf(moments, output) / moments.count) };
}

/** The covariance matrix of the correlated outputs' means. */
export function covarianceOfMeans({ count, squares, correlated, products }: Moments): number[][] {
  const sum = (i: number, j: number): number => (i === j ? squares[i] : products[(i * (i - 1)) / 2 + j]);
  return Array.from({ length: correlated }, (_, i) =>
    Array.from({ length: correlated }, (_, j) => sum(Math.max(i, j), Math.min(i, j)) / (count * (count - 1))),
  );
}

/** The result of {@link summarise}. */
export interface SampleSummary {
  /** How many values the sample has. */
  readonly count: number;
  /** The standard error holds for independent values. */
  readonly mean: Estimate;
  /** With `count - 1` as the divisor. */
  readonly variance: number;
}

function sampleSchema(): Schema<number[]> {
  return list(finite(), 2, 100_000_000);
}

/**
 * The mean and variance of a sample, accurate however large its values are beside their spread.
 *
 * @example
 * ```js
 * const { mean, variance } = summarise([2, 4, 6]); // a mean.value of 4, and a variance of 4
 * ```
 */
export function summarise(values: ArrayLike<number>): SampleSummary {
  const sample = Float64Array.from(parse(sampleSchema, values, 'values'));
  const moments = emptyMoments(1);
  addSamples(moments, sample, sample.length, sample.length);
  const mean = Object.freeze(estimateOf(moments, 0));
  return Object.freeze({ count: sample.length, mean, variance: varianceOf(moments, 0) });
}
