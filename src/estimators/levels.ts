// A level is a growing sample of outer scenarios, each valued with the same number of inner paths.
import type { Task } from '../core/executor.js';
import { type RunOptions, withTask } from '../core/run.js';
import { lengthFault } from './evaluator.js';
import { emptySeries, mergeSeries, type Series, seriesOf } from './series.js';
import { type NestedInput, scenariosPerChunk, startValuer } from './valuer.js';

/** What a scenario's figure is compared with: the mean of its figures on each half of its paths, or the first alone. */
export type Coupling = 'antithetic' | 'plain';

export interface Level {
  /** Also names the level's stream. */
  readonly innerPaths: number;
  outerPaths: number;
  /** For each output, the weighted figure, and what it gains over the figure on half of the paths. */
  readonly figures: Series[];
  readonly corrections: Series[];
}

export function emptyLevel(innerPaths: number): Level {
  return { innerPaths, outerPaths: 0, figures: [], corrections: [] };
}

interface LevelInput extends NestedInput {
  readonly coupling: Coupling;
  readonly netSize?: number;
}

interface LevelChunk {
  readonly innerPaths: number;
  readonly first: number;
  readonly count: number;
}

export interface Widths {
  readonly inner: number;
  readonly measure: number;
}

interface LevelOutput {
  readonly figures: Series[];
  readonly corrections: Series[];
  readonly widths: Widths;
}

export const levelTask: Task<LevelInput, LevelChunk, LevelOutput> = {
  name: 'nestedLevel',
  async start(input, context) {
    const valuer = await startValuer(input, context);
    const { sampler, evaluator } = valuer;
    const coupled = input.coupling === 'antithetic' ? 2 : 1;
    return function* ({ innerPaths, first, count }) {
      const figures: Float64Array[] = [];
      const corrections: Float64Array[] = [];
      const record = (position: number, lane: number, all: number[], halves: readonly number[][]): void => {
        const weight = evaluator.weight(lane);
        // Each result is read before the next call, in case the problem reuses its array.
        const fine = evaluator.measure(all, lane);
        for (let i = 0; i < fine.length; i++) {
          figures[i] ??= new Float64Array(count);
          corrections[i] ??= new Float64Array(count);
          figures[i][position] = weight * fine[i];
        }
        const compared = halves[0] === all ? 0 : coupled;
        for (let half = 0; half < compared; half++) {
          const coarse = evaluator.measure(halves[half], lane);
          for (let i = 0; i < coarse.length; i++) {
            corrections[i][position] += (figures[i][position] - weight * coarse[i]) / coupled;
          }
        }
      };
      sampler.useStream(innerPaths);
      for (let done = 0; done < count; ) {
        valuer.place(done, count, innerPaths, (position) => first + position);
        sampler.drawOuter(evaluator.scenarios);
        yield* evaluator.outer(sampler.outer.normals);
        const scenarios = yield* valuer.splitMeans({ innerPaths, netSize: input.netSize });
        for (let i = 0; i < scenarios.length; i++) {
          record(done++, i * evaluator.lanesEach, scenarios[i].all, scenarios[i].halves);
        }
      }
      return {
        figures: figures.map((values) => seriesOf(values, first)),
        corrections: corrections.map((values) => seriesOf(values, first)),
        widths: { ...evaluator.widths },
      };
    };
  },
};

/** Each thread checks a function's results against its own earlier ones, and this checks between threads. */
export function widthGuard(): (widths: Widths, scenario: number) => void {
  let known: Widths | undefined;
  return (widths, scenario) => {
    known ??= widths;
    for (const name of ['inner', 'measure'] as const) {
      if (widths[name] !== known[name]) throw lengthFault(name, scenario, widths[name], known[name]);
    }
  };
}

export interface LevelRun {
  /** The inner paths so far. */
  spent: number;
  /** Brings each level up to its number of outer scenarios. `planned` is the total for progress reports. */
  grow(levels: readonly Level[], outerPaths: readonly number[], planned?: number): Promise<void>;
}

export function withLevels<Result>(
  input: LevelInput,
  options: RunOptions,
  body: (run: LevelRun) => Promise<Result>,
): Promise<Result> {
  return withTask(levelTask, input, options, (runChunks) => {
    const guard = widthGuard();
    const run: LevelRun = {
      spent: 0,
      async grow(levels, outerPaths, planned = 0) {
        const added = levels.map((level, l) => outerPaths[l] - level.outerPaths);
        const paths = levels.reduce((sum, level, l) => sum + added[l] * level.innerPaths, 0);
        const total = Math.max(planned, run.spent + paths);
        const sizes = levels.map((level) => scenariosPerChunk(level.innerPaths, paths));
        const counts = sizes.map((size, l) => Math.ceil(added[l] / size));
        const locate = (index: number): [Level, LevelChunk] => {
          let [l, rest] = [0, index];
          while (rest >= counts[l]) rest -= counts[l++];
          const first = outerPaths[l] - added[l] + rest * sizes[l];
          return [
            levels[l],
            { innerPaths: levels[l].innerPaths, first, count: Math.min(sizes[l], outerPaths[l] - first) },
          ];
        };
        await runChunks(
          counts.reduce((sum, count) => sum + count, 0),
          (index) => locate(index)[1],
          (output, index) => {
            const [level, chunk] = locate(index);
            guard(output.widths, chunk.first);
            for (const name of ['figures', 'corrections'] as const) {
              for (const [i, series] of output[name].entries()) {
                level[name][i] ??= emptySeries();
                mergeSeries(level[name][i], series);
              }
            }
            level.outerPaths += chunk.count;
            run.spent += chunk.count * chunk.innerPaths;
            options.onProgress?.(run.spent, total);
          },
        );
      },
    };
    return body(run);
  });
}
