// A fund's value after a transition, and its slopes along changes to that transition, from one backward pass.
import type { TaskContext } from '../../core/executor.js';
import type { Steps } from '../../core/turns.js';
import type { Transition } from '../engine/prepared-stress.js';
import type { Output, Projection } from '../engine/projection.js';
import type { ProjectionPlan } from '../engine/projection-plan.js';
import type { ValuationBasis } from '../engine/valuation-basis.js';
import { type Direction, Directions, slopeAlong } from './directions.js';
import { inputLayout } from './point-effects.js';
import { differentiated, takeSlopes } from './slope-task.js';

export class TransitionSlopes {
  readonly directions: Directions;
  private readonly layout: Projection;
  private readonly projection: Projection;

  /** The plan has one shock, which changes nothing. `lanes` paths share a transition. */
  constructor(
    basis: ValuationBasis,
    plan: ProjectionPlan,
    context: TaskContext,
    private readonly lanes: number,
  ) {
    this.layout = inputLayout(plan);
    this.directions = new Directions(basis, this.layout, true);
    this.projection = differentiated(plan, context, 1, lanes);
  }

  *link(): Steps<this> {
    yield* this.layout.link();
    yield* this.projection.link();
    return this;
  }

  /** The output's mean over the paths from `firstLane` of a table of normals, and then its slope in each direction. */
  *means(
    transition: Transition,
    directions: readonly Direction[],
    output: Output,
    normals: Float64Array,
    firstLane: number,
  ): Steps<number[]> {
    const { projection, lanes } = this;
    projection.open([transition]);
    projection.applyShocks();
    yield* projection.run(normals, undefined, firstLane);
    projection.requireFinite(firstLane);
    let value = 0;
    for (const own of projection.output(0, output)) value += own;
    projection.seed(output, 1, lanes);
    yield* projection.program.backward();
    const slopes = yield* takeSlopes(projection.program, 1);
    return [value, ...directions.map((direction) => slopeAlong(direction, slopes))].map((sum) => sum / lanes);
  }
}
