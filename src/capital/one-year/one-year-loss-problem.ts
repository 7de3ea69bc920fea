import {
  type AnyFundInputs,
  checkFundInputs,
  firstHorizon,
  fundInputFields,
  NO_STRESS,
  type PrecisionOptions,
  planProjection,
  precisionFields,
} from '../../alm/door.js';
import { fields, finite, flag, optional, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { TaskContext } from '../../core/executor.js';
import { atOnce } from '../../core/turns.js';
import type { NestedProblem } from '../../estimators/problem.js';
import { LANES } from '../../kernels/lanes.js';
import { driftsOf } from '../../models/dynamics/model-dynamics.js';
import { type FundOuterState, type FundStages, fundProblem, stagedProblem } from '../problems/fund-problem.js';

/** The options of `oneYearLossProblem`. */
export interface OneYearLossProblemOptions extends PrecisionOptions {
  /** True by default. The thesis's loss (3.1.4) leaves it out. */
  readonly firstYearProfit?: boolean;
  /** Today's, taken as exact. Without them, each inner path also values the fund today, which doubles its cost. */
  readonly ownFunds?: number;
}

export const ONE_YEAR_LOSS_PROBLEM = 'solvency-kit/oneYearLossProblem';

interface OneYearStages extends FundStages, Omit<OneYearLossProblemOptions, 'precision'> {}

export function makeOneYearLossProblem(stages: OneYearStages, context: TaskContext): NestedProblem<FundOuterState> {
  const { ownFunds, firstYearProfit } = stages;
  return fundProblem(stages, context, 1, ([later, today], states, table) => {
    const [before, after] = [today?.output(0, 'ownFunds'), later.output(0, 'ownFunds')];
    for (let lane = 0; lane < LANES; lane++) {
      const { deflator, profits } = states[lane];
      table[lane] = (ownFunds ?? before[lane]) - (firstYearProfit ? profits : 0) - deflator * after[lane];
    }
  });
}

function inputsSchema() {
  return fields(fundInputFields());
}

export function checkOneYearInputs(inputs: unknown): AnyFundInputs {
  const checked = checkFundInputs(parse(inputsSchema, inputs, ''));
  if (firstHorizon(checked.fund) > 1) return checked;
  throw new InputError('range', 'fund.horizon', 'is 1, but a value in one year needs a horizon of at least 2');
}

function optionsSchema() {
  return fields({ firstYearProfit: withDefault(flag(), true), ownFunds: optional(finite()), ...precisionFields() });
}

/**
 * The fall in own funds over one real-world year, for any estimator and executor: own funds today, less the deflated
 * sum of the year's profit and own funds at its end.
 * @example
 * ```js
 * const problem = oneYearLossProblem({ market, fund });
 * const { valueAtRisk } = await nestedQuantile(problem, { budget: 50_000 });
 * ```
 */
export function oneYearLossProblem(
  inputs: AnyFundInputs,
  options: OneYearLossProblemOptions = {},
): NestedProblem<FundOuterState> {
  const { market, fund } = checkOneYearInputs(inputs);
  const { precision, ...checked } = parse(optionsSchema, options, '');
  const plans = (checked.ownFunds === undefined ? [1, 0] : [1]).map((year) =>
    atOnce(planProjection({ market, fund, precision }, [NO_STRESS], { year })),
  );
  const stages = { plans, drifts: driftsOf(market), weighted: false, ...checked };
  return stagedProblem(ONE_YEAR_LOSS_PROBLEM, makeOneYearLossProblem, stages);
}
