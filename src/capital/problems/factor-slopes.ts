// A fund's value at points of its risk factors, with its slope in each factor, from the engine's backward pass.
import { checkFundInputs, type Direction, type Transition, TransitionSlopes } from '../../alm/door.js';
import { InputError } from '../../core/errors.js';
import type { TaskContext } from '../../core/executor.js';
import type { RunOptions, Seed } from '../../core/run.js';
import { inTurns, type Steps } from '../../core/turns.js';
import { type NestedBlock, type NestedProblem, namedProblem } from '../../estimators/problem.js';
import { valueOuterScenarios } from '../../estimators/value-scenarios.js';
import { LANES } from '../../kernels/lanes.js';
import { type FactorModel, outputOf, planOf } from './factor-problem.js';
import { factorTransitions, type Stresses, type TransitionAt } from './factor-transitions.js';
import { blockProblem, pointOn } from './transition-problem.js';

export const FACTOR_SLOPES = 'solvency-kit/factorSlopes';

/** A narrow block keeps its tape in the processor's cache. */
const MOST_LANES = 16;

/** `lanes` neighbouring paths share a point. */
type SlopeModel = FactorModel & Stresses & { readonly lanes: number };

interface Placed {
  readonly point: readonly number[];
  readonly transition: Transition;
  readonly directions: readonly Direction[];
}

function slopeBlock(model: SlopeModel, engine: TransitionSlopes, at: TransitionAt, lives: boolean[]): NestedBlock {
  const { lanes, units } = model;
  function* place(point: readonly number[]): Steps<Placed> {
    const transition = yield* at(point);
    const directions: Direction[] = [];
    for (const [factor, value] of point.entries()) {
      const moved = (size: number) => at(point.with(factor, value + size), { transition, factor });
      directions.push(yield* engine.directions.onwardFrom(transition, moved, lives[factor]));
    }
    return { point, transition, directions };
  }
  let placed: Placed[] = [];
  const table = new Float64Array((1 + units.length) * LANES);
  return {
    *outer(values) {
      placed = [];
      for (let lane = 0; lane < LANES; lane += lanes) {
        const [point, last] = [pointOn(values, lane, units.length), placed.at(-1)];
        placed.push(last?.point.every((value, factor) => value === point[factor]) ? last : yield* place(point));
      }
      return Array.from({ length: LANES }, (_, lane) => placed[Math.floor(lane / lanes)].point);
    },
    *inner(normals) {
      for (const [group, { transition, directions }] of placed.entries()) {
        const first = group * lanes;
        const means = yield* engine.means(transition, directions, outputOf(model.target), normals, first);
        for (const [row, mean] of means.entries()) table.fill(mean, row * LANES + first, row * LANES + first + lanes);
      }
      return table;
    },
  };
}

export function makeFactorSlopes(given: SlopeModel, context: TaskContext): NestedProblem {
  const model = { ...given, ...checkFundInputs(given) };
  const { basis, liabilities, movesLives, finder } = factorTransitions(model);
  const plan = planOf(model, { liabilities });
  return blockProblem(plan, model.units.length, async () => {
    const engine = await inTurns(new TransitionSlopes(basis, plan, context, model.lanes).link(), context.signal);
    return slopeBlock(model, engine, await inTurns(finder(engine.directions.prepare), context.signal), movesLives);
  });
}

/** A power of two, from 2. Other streams are independent of this one. */
interface SlopeRequest {
  readonly innerPaths: number;
  readonly stream?: number;
}

/**
 * Each point's mean target and its slopes, in double precision and with the crediting rule's jump smoothed.
 * At a kink a slope is that of a rise.
 */
export async function factorSlopes(
  model: FactorModel & Stresses,
  points: readonly (readonly number[])[],
  request: SlopeRequest,
  options: RunOptions & { readonly seed: Seed },
): Promise<{ value: number; slopes: number[] }[]> {
  if (request.innerPaths < 2 || !Number.isInteger(Math.log2(request.innerPaths)))
    throw new InputError('range', 'innerPaths', `is ${request.innerPaths}, but slopes need a power of two from 2`);
  const tilted = model.units.findIndex(({ allocation }) => allocation);
  if (tilted >= 0)
    throw new InputError('inconsistent', `factors[${tilted}]`, 'moves the allocation, which has no slope');
  const parameters = { ...model, lanes: Math.min(MOST_LANES, request.innerPaths) };
  const problem = namedProblem((context) => makeFactorSlopes(parameters, context), {
    custom: FACTOR_SLOPES,
    parameters,
  });
  const valued = await valueOuterScenarios(problem, { ...request, normals: points }, options);
  return valued.map(({ means: [value, ...slopes] }) => ({ value, slopes }));
}
