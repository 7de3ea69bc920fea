// Values outer scenarios that the caller chooses, for the regressions that are fitted to them.
import { InputError } from '../core/errors.js';
import type { Task } from '../core/executor.js';
import { type RunOptions, type Seed, withTask } from '../core/run.js';
import { LANES } from '../kernels/lanes.js';
import type { Sampling } from '../math/sampling.js';
import { childKey, keyOfSeed } from '../math/stream-key.js';
import { type Widths, widthGuard } from './levels.js';
import { type ProblemSource, problemToSend } from './problem.js';
import { LONG_NET, type NestedInput, scenariosPerChunk, startValuer } from './valuer.js';

export interface ScenarioRequest {
  /** The outer normals of each scenario. */
  readonly normals: readonly ArrayLike<number>[];
  /** For each scenario. Under Sobol sampling, `innerPaths / batches` should be a power of two. */
  readonly innerPaths: number;
  /** Independent parts of the inner paths, which it must divide. Their spread gives the noise. 1 by default. */
  readonly batches?: number;
  /** Of the inner paths, `'sobol'` by default. Scenarios are independent of each other under all three. */
  readonly sampling?: Sampling;
  /** Calls with the same seed are independent when their streams differ, and of the estimators too. 0 by default. */
  readonly stream?: number;
  /** For a block that needs this many neighbouring lanes to share a scenario: a power of two that divides a batch. */
  readonly leastLanes?: number;
  /** Scenarios this many places apart share their inner paths, so that their difference has little noise. */
  readonly period?: number;
}

export interface ValuedScenario {
  /** Of the problem's `inner`. */
  readonly means: readonly number[];
  /** Of those means, when there are two batches or more. */
  readonly standardErrors?: readonly number[];
  /** The problem's `measure` of the means. */
  readonly measures: readonly number[];
  readonly weight: number;
  /** The state's own `variables`, when it has such plain data. */
  readonly variables?: Readonly<Record<string, number>>;
}

interface ChosenChunk {
  readonly first: number;
  readonly count: number;
  /** One row for each scenario. */
  readonly normals: Float64Array;
}

interface ChosenInput extends NestedInput {
  readonly innerPaths: number;
  readonly batches: number;
  readonly leastLanes: number;
  readonly period?: number;
}

function summariseBatches(batches: readonly number[][]): Pick<ValuedScenario, 'means' | 'standardErrors'> {
  const { length } = batches;
  if (length === 1) return { means: batches[0] };
  const means = batches[0].map((_, i) => batches.reduce((sum, batch) => sum + batch[i], 0) / length);
  const squares = means.map((mean, i) => batches.reduce((sum, batch) => sum + (batch[i] - mean) ** 2, 0));
  return { means, standardErrors: squares.map((sum) => Math.sqrt(sum / length / (length - 1))) };
}

export const chosenTask: Task<ChosenInput, ChosenChunk, { scenarios: ValuedScenario[]; widths: Widths }> = {
  name: 'nestedChosen',
  async start(input, context) {
    const valuer = await startValuer(input, context);
    const { sampler, evaluator } = valuer;
    const { normals: table, dimensions } = sampler.outer;
    const each = input.innerPaths / input.batches;
    return function* ({ first, count, normals }) {
      if (normals.length !== count * dimensions) {
        throw new InputError(
          'inconsistent',
          'normals',
          `has rows of ${normals.length / count}, expected ${dimensions}`,
        );
      }
      const scenarios: ValuedScenario[] = [];
      while (scenarios.length < count) {
        const placed = valuer.place(scenarios.length, count, each, (position) => first + position, input.leastLanes);
        for (let lane = 0; lane < LANES; lane++) {
          const row = (evaluator.scenarios[lane] - first) * dimensions;
          for (let i = 0; i < dimensions; i++) table[i * LANES + lane] = normals[row + i];
        }
        yield* evaluator.outer(table);
        const batches: number[][][] = [];
        const sets = evaluator.scenarios.map((scenario) => scenario % (input.period ?? Infinity));
        for (let batch = 0; batch < input.batches; batch++) {
          sampler.useStream(batch);
          sampler.startInner(sets, evaluator.lanesEach, LONG_NET);
          batches.push(yield* valuer.innerMeans(0, each));
        }
        for (let i = 0, lane = 0; i < placed; i++, lane += evaluator.lanesEach) {
          const summary = summariseBatches(batches.map((batch) => batch[i]));
          const measures = Array.from(evaluator.measure([...summary.means], lane));
          const variables = (evaluator.states[lane] as Pick<ValuedScenario, 'variables'> | undefined)?.variables;
          scenarios.push({ ...summary, measures, weight: evaluator.weight(lane), variables });
        }
      }
      return { scenarios, widths: { ...evaluator.widths } };
    };
  },
};

/** Spends `normals.length * innerPaths` paths. The caller has checked the request and the run's options. */
export async function valueOuterScenarios(
  problem: ProblemSource,
  { normals, innerPaths, batches = 1, sampling = 'sobol', stream = 0, leastLanes = 1, period }: ScenarioRequest,
  options: RunOptions & { readonly seed: Seed },
): Promise<ValuedScenario[]> {
  if (!Number.isInteger(innerPaths / batches) || innerPaths < batches) {
    throw new InputError('inconsistent', 'innerPaths', `is ${innerPaths}, expected a multiple of ${batches}`);
  }
  const draws = { key: childKey(keyOfSeed(options.seed), 2 ** 40 + stream), sobolOuter: false, inner: sampling };
  const each = innerPaths / batches;
  const size = scenariosPerChunk(each, normals.length * each);
  const chunkAt = (index: number): ChosenChunk => {
    const rows = normals.slice(index * size, (index + 1) * size);
    const flat = new Float64Array(rows.length * normals[0].length);
    for (const [i, row] of rows.entries()) flat.set(row, i * normals[0].length);
    return { first: index * size, count: rows.length, normals: flat };
  };
  const valued: ValuedScenario[] = [];
  const guard = widthGuard();
  await withTask(
    chosenTask,
    { problem: problemToSend(problem), draws, innerPaths, batches, leastLanes, ...(period && { period }) },
    options,
    (runChunks) =>
      runChunks(Math.ceil(normals.length / size), chunkAt, ({ scenarios, widths }) => {
        guard(widths, valued.length);
        for (const scenario of scenarios) valued.push(scenario);
        options.onProgress?.(valued.length * innerPaths, normals.length * innerPaths);
      }),
  );
  return valued;
}
