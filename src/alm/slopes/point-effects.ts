// What each model point adds to a result of the whole fund, profit sharing included.

import type { TaskContext } from '../../core/executor.js';
import type { RunOptions } from '../../core/run.js';
import type { Stress } from '../../core/stress.js';
import { inTurns, type Steps } from '../../core/turns.js';
import type { Columns, Table } from '../../formula/table.js';
import { MAXIMUM_PATHS, type SamplingPlan } from '../../math/sampling.js';
import { IDLE_PROCESS } from '../../models/dynamics/custom-process.js';
import type { Projection } from '../engine/projection.js';
import type { ProjectionPlan } from '../engine/projection-plan.js';
import type { SavingsFund } from '../fund/specification.js';
import { PRODUCTS } from '../products/products.js';
import { type CohortSlopes, pointSlopes } from '../products/savings/point-slopes.js';
import { savings } from '../products/savings/savings.js';
import { differentiated, inputOffset, slopeBatches } from './slope-task.js';

/** Set-up runs none of a user's rules, so it need not find them. */
const NO_RULES: TaskContext = { resolve: (_, field) => (field.startsWith('market.') ? IDLE_PROCESS : () => 0) };

/** Shows where each input is among a batch's slopes. Once linked, it also shows what set-up writes there. */
export function inputLayout(plan: ProjectionPlan): Projection {
  return differentiated(plan, NO_RULES, 1, 1);
}

function* cohortSlopesOf({ program, tables, stress }: Projection, slopes: Float64Array): Steps<CohortSlopes> {
  const columnsOf = <T>(table: Table<T>): Steps<Columns<T>> =>
    table.columnsIn(slopes.subarray(inputOffset(program, table as Table<unknown>)), 1);
  const { openings, terms } = tables.cohorts.tables[PRODUCTS.indexOf(savings)];
  const leavingNow = slopes[inputOffset(program, stress.changes as Table<unknown>) + stress.leavingOffset];
  return { opening: yield* columnsOf(openings), terms: yield* columnsOf(terms), leavingNow } as CohortSlopes;
}

/** As `pointSlopes`, for each of some lists of slopes in the plan's inputs. */
export function* pointParts(
  fund: SavingsFund,
  layout: Projection,
  allSlopes: readonly Float64Array[],
): Steps<(stress?: Stress) => Steps<Float64Array[]>> {
  const { stress } = layout.plan.transition;
  const sets: CohortSlopes[] = [];
  for (const slopes of allSlopes) sets.push(yield* cohortSlopesOf(layout, slopes));
  return yield* pointSlopes(fund, { stresses: [stress], splitBy: [stress] }, sets);
}

/**
 * Runs a backward pass of the plan's first shock, which must change nothing. Returns what gives, for a life stress, the
 * fall in own funds were it to touch each point alone. With the assets unchanged, that is the rise in the best estimate.
 */
export async function pointLosses(
  fund: SavingsFund,
  plan: ProjectionPlan,
  sampling: SamplingPlan,
  options: RunOptions,
): Promise<(stress: Stress) => Steps<Float64Array>> {
  const central = { ...plan, shocks: plan.shocks.slice(0, 1), guaranteed: false };
  const [batch] = await slopeBatches(
    { plan: central, sampling, outputs: ['ownFunds'], batchSize: MAXIMUM_PATHS },
    options,
  );
  const partsUnder = await inTurns(pointParts(fund, inputLayout(central), batch.slopes), options.signal);
  const [before] = await inTurns(partsUnder(), options.signal);
  return function* (stress) {
    const [parts] = yield* partsUnder(stress);
    for (let point = 0; point < parts.length; point++) parts[point] = (before[point] - parts[point]) / batch.count;
    return parts;
  };
}
