// A fund's value as a function of risk factors, as a nested problem whose outer "normals" are the factors' values.

import {
  type AnyFundInputs,
  checkFundInputs,
  deflatorWarnings,
  NO_STRESS,
  type Output,
  omissionWarnings,
  type ProjectionOptions,
  type ProjectionPlan,
  planProjection,
  type Simulated,
} from '../../alm/door.js';
import type { TaskContext } from '../../core/executor.js';
import { atOnce, inTurns } from '../../core/turns.js';
import { type NestedProblem, namedProblem } from '../../estimators/problem.js';
import { LANES } from '../../kernels/lanes.js';
import { driftsOf } from '../../models/dynamics/model-dynamics.js';
import { factorTransitions, type Stresses } from './factor-transitions.js';
import { fundProblem } from './fund-problem.js';
import { type TransitionSetup, transitionProblem } from './transition-problem.js';

/** `'guaranteedBenefits'` is the part of the best estimate that crediting only the guarantees would give. */
export type LsmcTarget = 'ownFunds' | 'bestEstimate' | 'guaranteedBenefits';

export const FACTOR_PROBLEM = 'solvency-kit/factorProblem';

interface FirstYear {
  /** Whether the year's own cash flows count. */
  readonly firstYearProfit: boolean;
}

/** Plain data, which crosses to a worker. */
export type FactorModel = AnyFundInputs &
  Pick<Simulated, 'precision'> & { readonly target: LsmcTarget } & (FirstYear | Stresses);

/** An inner path gives the target, own funds and the best estimate net of reinsurance. The last two add up to the assets on average. */
const OUTPUTS = 3;

export function outputOf(target: LsmcTarget): Output {
  return target === 'guaranteedBenefits' ? 'guaranteedEstimate' : target;
}

export function planOf(model: FactorModel, options: ProjectionOptions): ProjectionPlan {
  return atOnce(planProjection(model, [NO_STRESS], { ...options, guaranteed: model.target === 'guaranteedBenefits' }));
}

function firstYearProblem(model: FactorModel & FirstYear, context: TaskContext): NestedProblem {
  const target = outputOf(model.target);
  const stages = { plans: [planOf(model, { year: 1 })], drifts: driftsOf(model.market), weighted: false };
  return fundProblem(stages, context, OUTPUTS, ([projection], states, table) => {
    for (const [row, name] of ([target, 'ownFunds', 'netEstimate'] as const).entries()) {
      const [firstYear, later] = [projection.output(-1, name), projection.output(0, name)];
      for (let lane = 0; lane < LANES; lane++) {
        table[row * LANES + lane] =
          (row === 0 && model.firstYearProfit ? firstYear[lane] : 0) + states[lane].deflator * later[lane];
      }
    }
  });
}

function stressProblem(model: FactorModel & Stresses, context: TaskContext): NestedProblem {
  const { units } = model;
  const { basis, liabilities, movesLives, finder } = factorTransitions(model);
  const valuerOf: TransitionSetup['valuerOf'] = async (projection, prepare) => {
    const table = new Float64Array(OUTPUTS * LANES);
    return {
      transitionAt: await inTurns(finder(prepare), context.signal),
      start: () => projection.applyShocks(),
      read() {
        for (const [row, name] of ([outputOf(model.target), 'ownFunds', 'netEstimate'] as const).entries()) {
          table.set(projection.output(0, name), row * LANES);
        }
        return table;
      },
    };
  };
  const byPath = { life: movesLives.includes(true), allocation: units.some(({ allocation }) => allocation) };
  return transitionProblem(
    { basis, plan: planOf(model, { byPath, liabilities }), factors: units.length, valuerOf },
    context,
  );
}

export function makeFactorProblem(given: FactorModel, context: TaskContext): NestedProblem {
  const model = { ...given, ...checkFundInputs(given) };
  return 'units' in model ? stressProblem(model, context) : firstYearProblem(model, context);
}

/** `scale` is the largest multiple of the rates' volatility that the factors will be given. */
export function factorProblem(model: FactorModel, scale = 1): NestedProblem {
  const inDouble = () => factorProblem({ ...model, precision: 'double' });
  return namedProblem(
    (context) => makeFactorProblem(model, context),
    { custom: FACTOR_PROBLEM, parameters: model },
    () => {
      const plan = planOf(model, {});
      const omissions = omissionWarnings(plan);
      const warnings = [...deflatorWarnings(plan, { scale }), ...omissions];
      return { warnings, omissions, ...(model.precision === 'single' && { inDouble }) };
    },
  );
}
