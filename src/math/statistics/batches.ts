// Errors by batch. Runs on the same paths have the same batches, so the errors of two runs can be set against each other.
import type { Moments } from './moments.js';

/** Enough for Sobol sampling to give each of its scrambles a batch. Other samples are dealt out in turn. */
const BATCHES = 64;

/** For a table as `addSamples` takes it, whose first sample is number `first` of the run. */
export function addToBatches(into: Moments, table: Float64Array, stride: number, count: number, first: number): void {
  const { correlated } = into;
  into.batchSums ??= new Float64Array(BATCHES * correlated);
  for (let sample = 0; sample < count; sample++) {
    const start = ((first + sample) % BATCHES) * correlated;
    for (let i = 0; i < correlated; i++) into.batchSums[start + i] += table[i * stride + sample];
  }
}

/** What each batch adds to the error of the correlated means. Their outer products add up to the means' covariance. */
export function batchErrors({ count, means, squares, correlated, batchSums }: Moments): ArrayLike<number>[] {
  const batches = Math.min(BATCHES, count);
  return Array.from({ length: batches }, (_, batch) => {
    const size = Math.ceil((count - batch) / BATCHES);
    const scale = Math.sqrt(batches / (batches - 1)) / count;
    const sums = (batchSums as Float64Array).subarray(batch * correlated, (batch + 1) * correlated);
    return sums.map((sum, i) => (squares[i] > 0 ? scale * (sum - size * means[i]) : 0));
  });
}
