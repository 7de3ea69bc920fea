// The losses of chosen scenarios of a stream, one by one, for the methods that need their distribution.

import type { Task } from '../../core/executor.js';
import { type RunOptions, withTask } from '../../core/run.js';
import { inTurns, type Steps } from '../../core/turns.js';
import { LANES } from '../../kernels/lanes.js';
import { type Widths, widthGuard } from '../levels.js';
import { type InnerRequest, type NestedInput, scenariosPerChunk, startValuer } from '../valuer.js';

/** Importance sampling: a stream's scenarios from `from` on have their normals moved by `centre`. */
export interface Tilt {
  readonly centre: readonly number[];
  readonly from: number;
  /** The share of the scenarios that are moved. The others keep every weight below `1 / (1 - share)`. */
  readonly share: number;
}

export interface ScenarioStream extends Omit<InnerRequest, 'innerPaths'> {
  readonly stream: number;
  readonly tilt?: Tilt;
}

interface LossChunk extends ScenarioStream, InnerRequest {
  readonly scenarios: Int32Array;
  /** With 0, nothing is valued and the output has the scenarios' normals. */
  readonly innerPaths: number;
  /** The scenarios' `rows` on half as many paths, which then need not run again. */
  readonly known?: Float64Array;
}

/** Flat tables with one row for each scenario. */
export interface Losses {
  readonly losses: Float64Array;
  /** The loss on the first half of the inner paths, and on the second. */
  readonly first: Float64Array;
  readonly second: Float64Array;
  readonly weights: Float64Array;
  /** The inner means of the first half and then of the second, or the outer normals. */
  readonly rows: Float64Array;
}

function emptyLosses(count: number, width: number): Losses {
  const [losses, first, second, weights] = [0, 0, 0, 0].map(() => new Float64Array(count));
  return { losses, first, second, weights, rows: new Float64Array(count * width) };
}

/** Moves the lanes' normals, and writes each lane's density under the normal law over that under the mixture. */
function applyTilt(
  normals: Float64Array,
  scenarios: Int32Array,
  { centre, from, share }: Tilt,
  ratios: Float64Array,
): void {
  for (let lane = 0; lane < LANES; lane++) {
    let exponent = 0;
    for (let i = 0; i < centre.length; i++) {
      if (scenarios[lane] >= from) normals[i * LANES + lane] += centre[i];
      exponent += centre[i] * (normals[i * LANES + lane] - centre[i] / 2);
    }
    ratios[lane] = 1 / (1 - share + share * Math.exp(exponent));
  }
}

function rowAt(table: Float64Array, width: number, row: number): number[] {
  const values: number[] = [];
  for (let at = row * width; values.length < width; at++) values.push(table[at]);
  return values;
}

export const lossTask: Task<NestedInput, LossChunk, Losses & { readonly widths: Widths }> = {
  name: 'nestedLosses',
  async start(input, context) {
    const valuer = await startValuer(input, context);
    const { sampler, evaluator } = valuer;
    const { normals, dimensions } = sampler.outer;
    return function* (chunk) {
      const { stream, tilt, scenarios, innerPaths, known } = chunk;
      const count = scenarios.length;
      const ratios = new Float64Array(LANES).fill(1);
      let output = innerPaths === 0 ? emptyLosses(count, dimensions) : undefined;
      sampler.useStream(stream);
      for (let done = 0, placed = 0; done < count; done += placed) {
        placed = valuer.place(done, count, innerPaths, (position) => scenarios[position]);
        sampler.drawOuter(evaluator.scenarios);
        if (tilt) applyTilt(normals, evaluator.scenarios, tilt, ratios);
        if (output && innerPaths === 0) {
          for (let lane = 0; lane < placed; lane++) {
            for (let i = 0; i < dimensions; i++)
              output.rows[(done + lane) * dimensions + i] = normals[i * LANES + lane];
          }
          yield;
          continue;
        }
        yield* evaluator.outer(normals);
        const before =
          known &&
          [0, 1].map((half) =>
            Array.from({ length: placed }, (_, i) => rowAt(known, known.length / count / 2, 2 * (done + i) + half)),
          );
        const split = yield* valuer.splitMeans(chunk, before);
        for (let i = 0; i < placed; i++) {
          const [{ all, halves }, lane, at] = [split[i], i * evaluator.lanesEach, done + i];
          output ??= emptyLosses(count, 2 * all.length);
          output.rows.set(halves[0], 2 * at * all.length);
          output.rows.set(halves[1], (2 * at + 1) * all.length);
          output.losses[at] = evaluator.measure(all, lane)[0];
          output.first[at] = evaluator.measure(halves[0], lane)[0];
          output.second[at] = evaluator.measure(halves[1], lane)[0];
          output.weights[at] = ratios[lane] * evaluator.weight(lane);
        }
      }
      return { ...(output as Losses), widths: { ...evaluator.widths } };
    };
  },
};

export interface LossRun {
  /** The inner paths so far. */
  spent: number;
  value(source: ScenarioStream, scenarios: Int32Array, innerPaths: number, known?: Float64Array): Promise<Losses>;
  /** Does the caller's own share of the work without holding up the event loop. */
  inTurns<T>(steps: Steps<T>): Promise<T>;
  /** One row for each scenario. It costs no paths. */
  normals(source: ScenarioStream, scenarios: Int32Array): Promise<number[][]>;
}

export function firstScenarios(count: number): Int32Array {
  const scenarios = new Int32Array(count);
  for (let index = 0; index < count; index++) scenarios[index] = index;
  return scenarios;
}

export function withLosses<Result>(
  input: NestedInput,
  options: RunOptions & { readonly budget: number },
  body: (run: LossRun) => Promise<Result>,
): Promise<Result> {
  return withTask(lossTask, input, options, (runChunks) => {
    const guard = widthGuard();
    const run: LossRun = {
      spent: 0,
      inTurns: (steps) => inTurns(steps, options.signal),
      async value(source, scenarios, innerPaths, known) {
        const count = scenarios.length;
        const each = known ? innerPaths / 2 : innerPaths;
        const size = scenariosPerChunk(innerPaths, count * innerPaths);
        const part = <Table extends Int32Array | Float64Array>(table: Table, index: number): Table =>
          table.slice(index * size * (table.length / count), (index + 1) * size * (table.length / count)) as Table;
        let all: Losses | undefined;
        await runChunks(
          Math.ceil(count / size),
          (index) => ({ ...source, innerPaths, scenarios: part(scenarios, index), known: known && part(known, index) }),
          (output, index) => {
            if (innerPaths > 0) guard(output.widths, scenarios[index * size]);
            const width = output.rows.length / output.losses.length;
            all ??= emptyLosses(count, width);
            for (const name of ['losses', 'first', 'second', 'weights'] as const)
              all[name].set(output[name], index * size);
            all.rows.set(output.rows, index * size * width);
            run.spent += output.losses.length * each;
            options.onProgress?.(run.spent, options.budget);
          },
        );
        return all ?? emptyLosses(0, 0);
      },
      async normals(source, scenarios) {
        const { rows } = await run.value(source, scenarios, 0);
        return Array.from(scenarios, (_, row) => rowAt(rows, rows.length / scenarios.length, row));
      },
    };
    return body(run);
  });
}
