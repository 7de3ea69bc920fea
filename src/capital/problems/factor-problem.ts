// A fund's value as a function of risk factors, as a nested problem whose outer "normals" are the factors' values.

import { type ProjectionPlan, planProjection } from '../../alm/engine/projection-plan.js';
import { basisOf } from '../../alm/engine/valuation-basis.js';
import { Account } from '../../alm/ledger.js';
import { type Liabilities, liabilitiesOf } from '../../alm/products/savings/cohorts.js';
import { checkFundInputs, type FundInputs } from '../../alm/valuation/valuation-inputs.js';
import type { TaskContext } from '../../core/executor.js';
import { type StressInput, stress } from '../../core/stress.js';
import { inTurns } from '../../core/turns.js';
import { type NestedProblem, namedProblem } from '../../estimators/problem.js';
import { LANES } from '../../kernels/lanes.js';
import { driftsOf, fundProblem } from './fund-problem.js';
import { interpolateRunOffs } from './interpolated-run-offs.js';
import { splitUnit, stressAt } from './stress-factors.js';
import { type TransitionSetup, transitionProblem } from './transition-problem.js';

/** `'guaranteedBenefits'` is the part of the best estimate that crediting only the guarantees would give. */
export type LsmcTarget = 'ownFunds' | 'bestEstimate' | 'guaranteedBenefits';

export const FACTOR_PROBLEM = 'solvency-kit/factorProblem';

interface FirstYear {
  /** Whether the year's own cash flows count. */
  readonly firstYearProfit: boolean;
}

interface Stresses {
  readonly units: readonly StressInput[];
  /** Each factor's range, when the run-offs are to be interpolated. */
  readonly ranges?: readonly (readonly number[])[];
}

/** Plain data, which crosses to a worker. */
export type FactorModel = FundInputs & { readonly target: LsmcTarget } & (FirstYear | Stresses);

/** An inner path gives the target, own funds and the best estimate. The last two add up to the assets on average. */
const OUTPUTS = 3;

function accountOf(target: LsmcTarget): Account {
  if (target === 'ownFunds') return Account.OwnFunds;
  return target === 'bestEstimate' ? Account.BestEstimate : Account.GuaranteedEstimate;
}

function planOf({ market, fund, target }: FactorModel, year: number): ProjectionPlan {
  return planProjection(market, fund, [stress({})], { year, detailed: target === 'guaranteedBenefits' });
}

function firstYearProblem(model: FactorModel & FirstYear, context: TaskContext): NestedProblem {
  const account = accountOf(model.target);
  const stages = { plans: [planOf(model, 1)], drifts: driftsOf(model.market), weighted: false };
  return fundProblem(stages, context, OUTPUTS, ([{ base, scenarios }], states, table) => {
    const [{ accounts }] = scenarios;
    for (let lane = 0; lane < LANES; lane++) {
      const { deflator } = states[lane];
      table[lane] = (model.firstYearProfit ? base.accounts[account + lane] : 0) + deflator * accounts[account + lane];
      table[LANES + lane] = deflator * accounts[Account.OwnFunds + lane];
      table[2 * LANES + lane] = deflator * accounts[Account.BestEstimate + lane];
    }
  });
}

function stressProblem(model: FactorModel & Stresses, context: TaskContext): NestedProblem {
  const { units, ranges, fund } = model;
  const basis = basisOf(model.market, fund);
  const parts = units.map(splitUnit);
  const markets = parts.map(({ market }) => market);
  const lives = parts.flatMap(({ life }, index) => (life ? [{ life, index }] : []));
  const lifeAt = (factor: number, value: number) => stressAt([lives[factor].life], [value]);
  const exactly = (values: readonly number[]): Liabilities =>
    liabilitiesOf(
      fund,
      values.map((value, factor) => lifeAt(factor, value)),
      basis.groups,
    );
  const interpolated = () =>
    interpolateRunOffs(
      basis.liabilities,
      lives.map(({ index }) => ranges?.[index] as number[]),
      (factor, value) => liabilitiesOf(fund, [lifeAt(factor, value)], basis.groups),
    );
  const account = accountOf(model.target);
  const valuerOf: TransitionSetup['valuerOf'] = async (projection, prepare) => {
    const runOffsAt = ranges ? await inTurns(interpolated()) : exactly;
    const table = new Float64Array(OUTPUTS * LANES);
    return {
      transitionAt(point) {
        const transition = prepare(stressAt(markets, point));
        if (lives.length === 0) return transition;
        const liabilities = runOffsAt(lives.map(({ index }) => point[index]));
        // The projection reads a mass lapse from the stress only to know that it needs a cash account.
        const mass = liabilities.cohorts.some(({ leavingNow }) => leavingNow !== 0) ? 1 : 0;
        return { ...transition, stress: { ...transition.stress, lapses: { mass } }, liabilities };
      },
      start: () => projection.applyStresses(),
      read() {
        const [{ accounts }] = projection.scenarios;
        for (let lane = 0; lane < LANES; lane++) {
          table[lane] = accounts[account + lane];
          table[LANES + lane] = accounts[Account.OwnFunds + lane];
          table[2 * LANES + lane] = accounts[Account.BestEstimate + lane];
        }
        return table;
      },
    };
  };
  return transitionProblem({ basis, plan: planOf(model, 0), factors: units.length, valuerOf }, context);
}

export function makeFactorProblem(given: FactorModel, context: TaskContext): NestedProblem {
  const model = { ...given, ...checkFundInputs(given) };
  return 'units' in model ? stressProblem(model, context) : firstYearProblem(model, context);
}

export function factorProblem(model: FactorModel): NestedProblem {
  return namedProblem((context) => makeFactorProblem(model, context), { custom: FACTOR_PROBLEM, parameters: model });
}
