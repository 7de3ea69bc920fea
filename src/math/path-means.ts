// Means over a sampling plan's paths, with errors from the spread between its independent groups.

import type { ChunkRunner, Task } from '../core/executor.js';
import { type RunOptions, withTask } from '../core/run.js';
import type { Steps } from '../core/turns.js';
import { LANES } from '../kernels/lanes.js';
import type { SamplingPlan } from './sampling.js';
import { addToBatches } from './statistics/batches.js';
import { addSamples, emptyMoments, type Moments, mergeMoments } from './statistics/moments.js';

export interface PathRange {
  readonly first: number;
  readonly count: number;
}

/** Simulates the block that starts at a path, and returns a table with one row for each output. */
export type BlockSimulator = (firstPath: number) => Steps<Float64Array>;

/** What a task that averages over paths must be told. */
export interface AveragingInput {
  readonly sampling: SamplingPlan;
  readonly outputs: number;
  /** How many of the first outputs need their covariances. */
  readonly correlated: number;
  /** Also sums those by batch, so that two runs on the same paths can be compared. */
  readonly batched?: boolean;
}

/** A chunk is whole groups or part of one, and there are enough chunks to keep a pool busy to the end. */
function chunkSize({ paths, groupSize }: SamplingPlan): number {
  let size = LANES;
  while (size < 2048 && size * 64 <= paths) size *= 2;
  return groupSize > LANES ? Math.min(size, groupSize) : size;
}

/** Runs a task over all of a plan's paths, and reports progress. */
export function runPaths<Input extends { readonly sampling: SamplingPlan }, Output>(
  task: Task<Input, PathRange, Output>,
  input: Input,
  options: RunOptions,
  merge: (output: Output, range: PathRange) => void,
): Promise<void> {
  const { paths } = input.sampling;
  const size = chunkSize(input.sampling);
  const rangeAt = (index: number): PathRange => ({ first: index * size, count: Math.min(size, paths - index * size) });
  return withTask(task, input, options, (runChunks) =>
    runChunks(Math.ceil(paths / size), rangeAt, (output, index) => {
      const range = rangeAt(index);
      merge(output, range);
      options.onProgress?.(range.first + range.count, paths);
    }),
  );
}

/** Replaces each row's first values by the means of its groups of `size` lanes. */
function averageGroups(table: Float64Array, size: number): void {
  for (let row = 0; row < table.length; row += LANES) {
    for (let lane = 0, at = row; lane < LANES; lane += size) {
      let sum = 0;
      for (let member = 0; member < size; member++) sum += table[row + lane + member];
      table[at++] = sum / size;
    }
  }
}

/** The worker's half of {@link meansOverPaths}. */
export function averagingRunner(input: AveragingInput, simulate: BlockSimulator): ChunkRunner<PathRange, Moments> {
  const { groupSize } = input.sampling;
  // Groups larger than a block are put together when the chunks merge.
  const unit = groupSize > LANES ? 1 : groupSize;
  return function* ({ first, count }) {
    const moments = emptyMoments(input.outputs, unit === groupSize ? input.correlated : 0);
    for (let done = 0; done < count; done += LANES) {
      const table = yield* simulate(first + done);
      if (unit > 1) averageGroups(table, unit);
      const samples = Math.min(LANES, count - done) / unit;
      if (input.batched && unit === groupSize) addToBatches(moments, table, LANES, samples, (first + done) / unit);
      addSamples(moments, table, LANES, samples);
    }
    return moments;
  };
}

/** The moments of the groups' means. */
export async function meansOverPaths<Input extends AveragingInput>(
  task: Task<Input, PathRange, Moments>,
  input: Input,
  options: RunOptions,
): Promise<Moments> {
  const { groupSize } = input.sampling;
  const groups = emptyMoments(input.outputs, input.correlated);
  let group = emptyMoments(input.outputs);
  await runPaths(task, input, options, (chunk) => {
    mergeMoments(groupSize > LANES ? group : groups, chunk);
    if (group.count < groupSize) return;
    if (input.batched) addToBatches(groups, group.means, 1, 1, groups.count);
    addSamples(groups, group.means, 1, 1);
    group = emptyMoments(input.outputs);
  });
  return groups;
}
