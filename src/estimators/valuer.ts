// Values outer scenarios a block at a time. Every task of this folder is a loop around it.

import type { TaskContext } from '../core/executor.js';
import type { Steps } from '../core/turns.js';
import { LANES } from '../kernels/lanes.js';
import { createSimulationWorkspace } from '../kernels/simulation.js';
import { blockOf, Evaluator } from './evaluator.js';
import { type NestedProblem, type ProblemSource, receiveProblem } from './problem.js';
import { type Draws, ScenarioSampler } from './scenario-sampler.js';

export interface NestedInput {
  readonly problem: ProblemSource;
  readonly draws: Draws;
}

/** A scenario takes more lanes as its inner paths grow, but leaves enough inner blocks to pay for the outer one. */
function lanesForScenario(innerPaths: number): number {
  let lanes = 1;
  while (lanes < LANES && 64 * lanes <= innerPaths) lanes *= 2;
  return lanes;
}

/** How many scenarios go in a chunk: whole blocks, and few enough to keep a pool busy through a round of `paths`. */
export function scenariosPerChunk(innerPaths: number, paths: number): number {
  const block = LANES / lanesForScenario(innerPaths);
  const wanted = Math.min(32_768, Math.max(1024, paths / 32)) / Math.max(1, innerPaths);
  return block * Math.max(1, Math.floor(wanted / block));
}

/** One scenario's inner means over all of its paths, and over each half of them. */
export interface SplitMeans {
  readonly all: number[];
  readonly halves: readonly [number[], number[]];
}

/** No half of a scenario's inner paths is longer. */
export const LONG_NET = 268_435_456;

export interface InnerRequest {
  readonly innerPaths: number;
  /** Levels that must add up share one size of net. By default each half is a single net. */
  readonly netSize?: number;
  /** Takes paths that are independent of the scenario's usual ones. */
  readonly fresh?: boolean;
}

export class Valuer {
  constructor(
    readonly problem: NestedProblem,
    readonly sampler: ScenarioSampler,
    readonly evaluator: Evaluator,
  ) {}

  /** Puts as many scenarios as fit in the lanes, from position `first` of `count`, and says how many that is. */
  place(
    first: number,
    count: number,
    innerPaths: number,
    scenarioAt: (position: number) => number,
    leastLanes = 1,
  ): number {
    const { evaluator } = this;
    const lanesEach = Math.max(leastLanes, lanesForScenario(innerPaths));
    const placed = Math.min(LANES / lanesEach, count - first);
    // Spare lanes repeat the last scenario, since a block's bits may depend on all of its lanes.
    for (let lane = 0; lane < LANES; lane++) {
      evaluator.scenarios[lane] = scenarioAt(first + Math.min(placed - 1, Math.floor(lane / lanesEach)));
    }
    evaluator.lanesEach = lanesEach;
    evaluator.lanesUsed = placed * lanesEach;
    return placed;
  }

  /** The placed scenarios' means over their inner paths `first` to `end`. `first` is a multiple of their lanes. */
  *innerMeans(first: number, end: number): Steps<number[][]> {
    const { evaluator } = this;
    const { lanesEach, lanesUsed } = evaluator;
    let sums: Float64Array | undefined;
    for (let path = first; path < end; path += lanesEach) {
      const paths = Math.min(lanesEach, end - path);
      const table = yield* evaluator.inner(this.sampler.drawInner(path), paths);
      sums ??= new Float64Array(table.length);
      addLanes(sums, table, lanesEach - 1, paths);
      yield;
    }
    return scenarioMeans(sums as Float64Array, lanesEach, lanesUsed, end - first);
  }

  /**
   * The placed scenarios' means, over all of their paths and over two independent halves. `known` has each half's
   * means from a round with half as many paths, which are not run again.
   */
  *splitMeans({ innerPaths, netSize = LONG_NET, fresh }: InnerRequest, known?: number[][][]): Steps<SplitMeans[]> {
    const { scenarios, lanesEach } = this.evaluator;
    this.sampler.startInner(scenarios, lanesEach, netSize);
    if (innerPaths === 1 || innerPaths === netSize) {
      return (yield* this.innerMeans(0, innerPaths)).map((all) => ({ all, halves: [all, all] }));
    }
    const sizes = [Math.floor(innerPaths / 2), Math.ceil(innerPaths / 2)];
    const halves: number[][][] = [];
    for (const [half, size] of sizes.entries()) {
      const start = (half + (fresh ? 2 : 0)) * LONG_NET;
      const added = yield* this.innerMeans(start + (known ? size / 2 : 0), start + size);
      halves.push(known ? added.map((means, scenario) => blend(means, known[half][scenario], 0.5)) : added);
    }
    return halves[0].map((first, scenario) => ({
      all: blend(halves[1][scenario], first, sizes[0] / innerPaths),
      halves: [first, halves[1][scenario]],
    }));
  }
}

function blend(means: readonly number[], others: readonly number[], share: number): number[] {
  return means.map((mean, i) => mean + share * (others[i] - mean));
}

function addLanes(sums: Float64Array, table: Float64Array, within: number, paths: number): void {
  for (let at = 0; at < sums.length; at++) if ((at & within) < paths) sums[at] += table[at];
}

function scenarioMeans(sums: Float64Array, lanesEach: number, lanesUsed: number, paths: number): number[][] {
  const scenarios: number[][] = [];
  for (let lane = 0; lane < lanesUsed; lane += lanesEach) {
    const means: number[] = [];
    for (let row = lane; row < sums.length; row += LANES) {
      let sum = 0;
      for (let at = row; at < row + lanesEach; at++) sum += sums[at];
      means.push(sum / paths);
    }
    scenarios.push(means);
  }
  return scenarios;
}

export async function startValuer({ problem: source, draws }: NestedInput, context: TaskContext): Promise<Valuer> {
  const problem = await receiveProblem(source, context);
  const sampler = await createSimulationWorkspace((workspace) => new ScenarioSampler(workspace, problem, draws));
  return new Valuer(problem, sampler, new Evaluator(problem, await blockOf(problem)));
}
