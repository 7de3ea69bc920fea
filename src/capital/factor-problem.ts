// A fund's value as a function of risk factors, as a nested problem whose outer "normals" are the factors' values.

import { type Liabilities, liabilitiesOf } from '../alm/cohorts.js';
import { createProjection } from '../alm/future-projection.js';
import { Account } from '../alm/ledger.js';
import { type Transition, transitionPreparer } from '../alm/prepared-stress.js';
import type { Projection } from '../alm/projection.js';
import { type ProjectionPlan, planProjection } from '../alm/projection-plan.js';
import { basisOf } from '../alm/valuation-basis.js';
import { checkFundInputs, type FundInputs } from '../alm/valuation-inputs.js';
import type { TaskContext } from '../core/executor.js';
import { type StressInput, stress } from '../core/stress.js';
import type { Steps } from '../core/turns.js';
import { type NestedBlock, type NestedProblem, namedProblem } from '../estimators/problem.js';
import { LANES } from '../kernels/lanes.js';
import { pathLayout } from '../models/market-plan.js';
import { driftsOf, fundProblem } from './fund-problem.js';
import { interpolateRunOffs } from './interpolated-run-offs.js';
import { splitUnit, stressAt } from './stress-factors.js';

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

/** An inner path gives the target, then own funds plus best estimate, whose mean is the assets' value. */
const OUTPUTS = 2;

function accountOf(target: LsmcTarget): Account {
  if (target === 'ownFunds') return Account.OwnFunds;
  return target === 'bestEstimate' ? Account.BestEstimate : Account.GuaranteedEstimate;
}

function totalOf(accounts: Float64Array, lane: number): number {
  return accounts[Account.OwnFunds + lane] + accounts[Account.BestEstimate + lane];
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
      table[LANES + lane] = deflator * totalOf(accounts, lane);
    }
  });
}

function stressedBlock(projection: Projection, model: FactorModel & Stresses): NestedBlock<null> {
  const { units, ranges, fund } = model;
  const basis = basisOf(model.market, fund);
  const prepare = transitionPreparer(basis, { reach: projection.plan.market.logPrices.length - 1, byPath: true });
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
  let runOffsAt = ranges ? undefined : exactly;
  const account = accountOf(model.target);
  const table = new Float64Array(OUTPUTS * LANES);
  return {
    *outer(values: Float64Array): Steps<null[]> {
      runOffsAt ??= yield* interpolateRunOffs(
        basis.liabilities,
        lives.map(({ index }) => ranges?.[index] as number[]),
        (factor, value) => liabilitiesOf(fund, [lifeAt(factor, value)], basis.groups),
      );
      const transitions: Transition[] = [];
      for (let lane = 0; lane < LANES; lane++) {
        const point = units.map((_, factor) => values[factor * LANES + lane]);
        if (lane > 0 && point.every((value, factor) => value === values[factor * LANES + lane - 1])) {
          transitions.push(transitions[lane - 1]);
          continue;
        }
        const transition = prepare(stressAt(markets, point));
        if (lives.length === 0) transitions.push(transition);
        else {
          const liabilities = runOffsAt(lives.map(({ index }) => point[index]));
          // The projection reads a mass lapse from the stress only to know that it needs a cash account.
          const mass = liabilities.cohorts.some(({ leavingNow }) => leavingNow !== 0) ? 1 : 0;
          transitions.push({ ...transition, stress: { ...transition.stress, lapses: { mass } }, liabilities });
        }
        yield;
      }
      projection.open(transitions);
      projection.applyStresses();
      return transitions.map(() => null);
    },
    *inner(normals: Float64Array): Steps<Float64Array> {
      yield* projection.run(normals);
      const [{ accounts }] = projection.scenarios;
      for (let lane = 0; lane < LANES; lane++) {
        table[lane] = accounts[account + lane];
        table[LANES + lane] = totalOf(accounts, lane);
      }
      return table;
    },
  };
}

export function makeFactorProblem(given: FactorModel, context: TaskContext): NestedProblem {
  const model = { ...given, ...checkFundInputs(given) };
  if (!('units' in model)) return firstYearProblem(model, context);
  const plan = planOf(model, 0);
  const { years, normalsPerYear } = plan.market;
  const blockOnly = (): never => {
    throw new RangeError('Stress factors are valued a block at a time');
  };
  return {
    outerDimension: model.units.length,
    innerDimension: years * normalsPerYear,
    innerLayout: pathLayout(years, normalsPerYear),
    outer: blockOnly,
    inner: blockOnly,
    block: async () => stressedBlock(await createProjection(plan, context), model),
  };
}

export function factorProblem(model: FactorModel): NestedProblem {
  return namedProblem((context) => makeFactorProblem(model, context), { custom: FACTOR_PROBLEM, parameters: model });
}
