// The backward pass: the slopes of a fund's values in every number that set-up gives the engine.

import type { Task, TaskContext } from '../../core/executor.js';
import type { RunOptions } from '../../core/run.js';
import { inSlices, inTurns, type Steps } from '../../core/turns.js';
import type { Program } from '../../formula/program.js';
import type { Table } from '../../formula/table.js';
import { LANES } from '../../kernels/lanes.js';
import { type PathRange, runPaths } from '../../math/path-means.js';
import type { SamplingPlan } from '../../math/sampling.js';
import { totalOf } from '../assets/holdings.js';
import { type Output, Projection } from '../engine/projection.js';
import type { ProjectionPlan } from '../engine/projection-plan.js';
import { pathSourceOf } from '../engine/simulator.js';
import { cohortYears } from '../products/liabilities.js';

export interface SlopeInput {
  /** With one shock, which changes nothing. */
  readonly plan: ProjectionPlan;
  readonly sampling: SamplingPlan;
  readonly outputs: readonly Output[];
  /** Paths whose slopes are added up together: a power of two, and whole groups of the sampling plan. */
  readonly batchSize: number;
}

/** Sums over some paths. */
export interface SlopeBatch {
  count: number;
  /** For each output, its slope in each number of the input tables, in their order. */
  readonly slopes: readonly Float64Array[];
}

/** The half-width, as a rate, over which the crediting rule's jump is smoothed. */
const SMOOTHING = 0.001;

/** Cohort-years on all lanes, each of which needs some 300 bytes for its slopes and its part of the tape. */
const MOST_COHORT_YEARS = 1_048_576;

/** Up to this many, the tape is one page, and a wider block saves calls. */
const FEW_COHORT_YEARS = 16_384;

export function inputTables({ tables }: Program): Table<unknown>[] {
  return tables.filter(({ input }) => input);
}

/** Where a table's numbers start among all the inputs. */
export function inputOffset(program: Program, table?: Table<unknown>): number {
  const all = inputTables(program);
  return all.slice(0, table && all.indexOf(table)).reduce((sum, { count, size }) => sum + count * size, 0);
}

/** A projection with a derivative's tables. With one lane it only shows what set-up writes to them. */
export function differentiated(
  plan: ProjectionPlan,
  context: TaskContext,
  directions: number,
  lanes: number,
): Projection {
  // With no volatility no path ever crosses the jump, however near it lies.
  const smoothing = plan.market.isRandom ? SMOOTHING : 0;
  return new Projection({ ...plan, precision: 'double' }, context, { lanes, derivative: { directions, smoothing } });
}

/** A narrow block keeps its tape in the processor's cache. A fund of many cohorts takes fewer paths still. */
function lanesFor({ plan, batchSize }: SlopeInput): number {
  const steps = totalOf(plan.liabilities, cohortYears);
  let lanes = Math.min((LANES / 2) * steps <= FEW_COHORT_YEARS ? LANES / 2 : LANES / 4, batchSize);
  while (lanes > 2 && lanes * steps > MOST_COHORT_YEARS) lanes /= 2;
  return lanes;
}

/** Adds up each input's slopes over the lanes, and clears them. */
export function* takeSlopes(program: Program, layer: number): Steps<Float64Array> {
  const { lanes } = program;
  const sums = new Float64Array(inputOffset(program));
  for (const table of inputTables(program)) {
    const [rows, start] = [table.numbers(layer), inputOffset(program, table)];
    const addRows = (first: number, end: number): void => {
      for (let row = first; row < end; row++) {
        let even = 0;
        let odd = 0;
        for (let at = row * lanes; at < (row + 1) * lanes; at += 2) {
          even += rows[at];
          odd += rows[at + 1];
        }
        sums[start + row] = even + odd;
      }
      rows.fill(0, first * lanes, end * lanes);
    };
    yield* inSlices(rows.length / lanes, addRows);
  }
  return sums;
}

export const slopeTask: Task<SlopeInput, PathRange, SlopeBatch[]> = {
  name: 'slopes',
  async start(input, context) {
    const { plan, sampling, outputs, batchSize } = input;
    const lanes = lanesFor(input);
    const draw = await pathSourceOf(plan.market);
    const projection = await inTurns(differentiated(plan, context, outputs.length, lanes).link(), context.signal);
    return function* ({ first, count }) {
      const batches: SlopeBatch[] = [];
      let normals: Float64Array = new Float64Array(0);
      let paths = 0;
      for (let done = 0; done < count; done += lanes) {
        if (done % LANES === 0) normals = draw(sampling, first + done);
        projection.open();
        projection.applyShocks();
        yield* projection.run(normals, undefined, done % LANES);
        projection.requireFinite(first + done);
        const used = Math.min(lanes, count - done);
        for (const [index, name] of outputs.entries()) projection.seed(name, index + 1, used);
        yield* projection.program.backward();
        paths += used;
        if (paths < batchSize && done + used < count) continue;
        const slopes: Float64Array[] = [];
        for (let layer = 1; layer <= outputs.length; layer++) slopes.push(yield* takeSlopes(projection.program, layer));
        batches.push({ count: paths, slopes });
        paths = 0;
      }
      return batches;
    };
  },
};

export function addTo(sums: Float64Array, more: Float64Array): void {
  for (let at = 0; at < sums.length; at++) sums[at] += more[at];
}

/** Independent batches, in order. The last may be short. */
export async function slopeBatches(input: SlopeInput, options: RunOptions): Promise<SlopeBatch[]> {
  const batches: SlopeBatch[] = [];
  await runPaths(slopeTask, input, options, (parts) => {
    for (const part of parts) {
      const last = batches.at(-1);
      if (!last || last.count >= input.batchSize) {
        batches.push(part);
        continue;
      }
      last.count += part.count;
      for (const [output, sums] of last.slopes.entries()) addTo(sums, part.slopes[output]);
    }
  });
  return batches;
}
