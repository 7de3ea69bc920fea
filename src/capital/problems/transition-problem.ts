// A fund valued today after instantaneous transitions, as a nested problem whose outer "normals" are risk factors.

import {
  Projection,
  type ProjectionPlan,
  type Transition,
  transitionPreparer,
  type ValuationBasis,
} from '../../alm/door.js';
import type { TaskContext } from '../../core/executor.js';
import type { Stress } from '../../core/stress.js';
import { inTurns, type Steps } from '../../core/turns.js';
import type { NestedBlock, NestedProblem } from '../../estimators/problem.js';
import { LANES } from '../../kernels/lanes.js';
import { pathLayout } from '../../models/dynamics/market-plan.js';

/** What the factors' values mean, and what to read from the paths. */
export interface TransitionValuer {
  transitionAt(point: readonly number[]): Steps<Transition>;
  /** Starts the shocks, once each lane stands just after the transition of its point. */
  start(points: readonly (readonly number[])[]): void;
  /** A table with a row for each output, from shocks that have reached the horizon. */
  read(): Float64Array;
}

export interface TransitionSetup {
  readonly basis: ValuationBasis;
  /** Planned by path. */
  readonly plan: ProjectionPlan;
  readonly factors: number;
  valuerOf(
    projection: Projection,
    prepare: (stress: Stress) => Steps<Transition>,
  ): TransitionValuer | Promise<TransitionValuer>;
}

export function pointOn(values: Float64Array, lane: number, factors: number): number[] {
  return Array.from({ length: factors }, (_, factor) => values[factor * LANES + lane]);
}

function blockOf(projection: Projection, valuer: TransitionValuer, factors: number): NestedBlock {
  return {
    *outer(values: Float64Array): Steps<unknown[]> {
      const points: number[][] = [];
      const transitions: Transition[] = [];
      for (let lane = 0; lane < LANES; lane++) {
        const point = pointOn(values, lane, factors);
        const repeats = points.at(-1)?.every((value, factor) => value === point[factor]);
        points.push(point);
        transitions.push(repeats ? transitions[lane - 1] : yield* valuer.transitionAt(point));
        if (!repeats) yield;
      }
      projection.open(transitions);
      valuer.start(points);
      return points;
    },
    *inner(normals: Float64Array): Steps<Float64Array> {
      yield* projection.run(normals);
      return valuer.read();
    },
  };
}

/** A problem on a plan's paths that has only its block. */
export function blockProblem(
  { market }: ProjectionPlan,
  factors: number,
  block: NestedProblem['block'],
): NestedProblem {
  const blockOnly = (): never => {
    throw new RangeError('Transitions are valued a block at a time');
  };
  return {
    outerDimension: factors,
    innerDimension: market.years * market.normalsPerYear,
    innerLayout: pathLayout(market.years, market.dynamics),
    outer: blockOnly,
    inner: blockOnly,
    block,
  };
}

export function transitionProblem(
  { basis, plan, factors, valuerOf }: TransitionSetup,
  context: TaskContext,
): NestedProblem {
  return blockProblem(plan, factors, async () => {
    const projection = await inTurns(new Projection(plan, context).link(), context.signal);
    const prepare = transitionPreparer(basis, plan.market.logPrices.length - 1, true);
    return blockOf(projection, await valuerOf(projection, prepare), factors);
  });
}
