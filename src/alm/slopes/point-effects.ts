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
import { stressByFund } from '../fund/fund-stress.js';
import { type AnyFund, singleFunds } from '../fund/specification.js';
import type { CohortSlopes } from '../products/product.js';
import { sectionsOf } from '../products/sections.js';
import { addTo, differentiated, inputOffset, slopeBatches } from './slope-task.js';

/** Set-up runs none of a user's rules, so it need not find them. */
const NO_RULES: TaskContext = { resolve: (_, field) => (field.startsWith('market.') ? IDLE_PROCESS : () => 0) };

/** Shows where each input is among a batch's slopes. Once linked, it also shows what set-up writes there. */
export function inputLayout(plan: ProjectionPlan): Projection {
  return differentiated(plan, NO_RULES, 1, 1);
}

function* cohortSlopesOf(
  { program, funds }: Projection,
  fund: number,
  section: number,
  slopes: Float64Array,
): Steps<CohortSlopes> {
  const columnsOf = <T>(table: Table<T>): Steps<Columns<T>> =>
    table.columnsIn(slopes.subarray(inputOffset(program, table as Table<unknown>)), 1);
  const { tables, stress } = funds[fund];
  const { openings, terms } = tables.cohorts.tables[section];
  const leavingNow = slopes[inputOffset(program, stress.changes as Table<unknown>) + stress.leavingOffset];
  return { opening: yield* columnsOf(openings), terms: yield* columnsOf(terms), leavingNow };
}

/** Figures for each point of one list of one fund. */
export interface ListFigures<Figures> {
  readonly fund: number;
  readonly list: string;
  readonly figures: Figures;
}

/** As a section's `pointSlopes`, for every list or for one, and for each of some lists of slopes in the plan's inputs. */
export function* pointParts(
  whole: AnyFund,
  layout: Projection,
  allSlopes: readonly Float64Array[],
  only?: string,
): Steps<(stress?: Stress) => Steps<ListFigures<Float64Array[]>[]>> {
  const sections: ListFigures<(stress?: Stress) => Steps<Float64Array[]>>[] = [];
  for (const [fund, single] of singleFunds(whole).entries()) {
    const { stress } = layout.plan.transition.funds[fund];
    for (const [section, { list, pointSlopes }] of sectionsOf(single).entries()) {
      if (!pointSlopes || (only && list !== only)) continue;
      const sets: CohortSlopes[] = [];
      for (const slopes of allSlopes) sets.push(yield* cohortSlopesOf(layout, fund, section, slopes));
      sections.push({ fund, list, figures: yield* pointSlopes({ stresses: [stress], splitBy: [stress] }, sets) });
    }
  }
  return function* (stress) {
    const lists: ListFigures<Float64Array[]>[] = [];
    for (const { fund, list, figures: partsUnder } of sections) {
      const figures = yield* partsUnder(stress && stressByFund(whole, stress)[fund]);
      const earlier = lists.find((other) => other.fund === fund && other.list === list);
      if (!earlier) lists.push({ fund, list, figures });
      for (const [set, sums] of earlier?.figures.entries() ?? []) addTo(sums, figures[set]);
    }
    return lists;
  };
}

/**
 * Runs a backward pass of the plan's first shock, which must change nothing. Returns what gives, for a life stress, the
 * fall in own funds before reinsurance were it to touch each point alone. That is the rise in the best estimate.
 */
export async function pointLosses(
  fund: AnyFund,
  plan: ProjectionPlan,
  sampling: SamplingPlan,
  options: RunOptions,
): Promise<(stress: Stress) => Steps<ListFigures<Float64Array>[]>> {
  const central = { ...plan, shocks: plan.shocks.slice(0, 1), guaranteed: false };
  const [batch] = await slopeBatches(
    { plan: central, sampling, outputs: ['ownFundsBeforeReinsurance'], batchSize: MAXIMUM_PATHS },
    options,
  );
  const partsUnder = await inTurns(pointParts(fund, inputLayout(central), batch.slopes), options.signal);
  const before = await inTurns(partsUnder(), options.signal);
  return function* (stress) {
    return (yield* partsUnder(stress)).map(({ figures: [parts], ...rest }, at) => {
      const [unstressed] = before[at].figures;
      for (let point = 0; point < parts.length; point++)
        parts[point] = (unstressed[point] - parts[point]) / batch.count;
      return { ...rest, figures: parts };
    });
  };
}
