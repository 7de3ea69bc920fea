import { fields, list, nested, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Executor, Task } from '../../core/executor.js';
import { runOnce, runOptionFields } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { checkStress, type Stress, type StressInput } from '../../core/stress.js';
import { inTurns } from '../../core/turns.js';
import { LANES } from '../../kernels/lanes.js';
import type { AnyMarketModel, MarketModel } from '../../models/market-model.js';
import { rollMarket, withoutVolatility } from '../../models/roll-market.js';
import { equityLevel } from '../assets/index-holdings.js';
import { Projection } from '../engine/projection.js';
import { type ProjectionPlan, planProjection } from '../engine/projection-plan.js';
import { basisOf } from '../engine/valuation-basis.js';
import { checkFundInSteps } from '../fund/fund.js';
import { type RolledState, rollFund } from './roll-fund.js';
import { checkFundInputs, type FundInputs, fundInputFields } from './valuation-inputs.js';
import { AccountsReader, type YearAccounts } from './year-accounts.js';

export interface ProjectFundOptions {
  /** One for each year to roll, applied as that year starts. `{}` is a year along the forward curve. `modelPoints` are today's indices. */
  readonly stresses: readonly StressInput[];
  /** Needed only to look up a `{ custom: name }` management rule. */
  readonly executor?: Executor;
}

export interface ProjectedYear extends YearAccounts {
  /** Paid as the year starts, and so not among its `benefits`. */
  readonly massLapseBenefits: number;
}

/** A market and fund at a later date. It is an input of any call, as it is or spread. */
export interface ProjectedFund<Model extends AnyMarketModel = MarketModel> extends FundInputs<Model> {
  /** The accounts of the years on the way. Deflators and index levels are over each year alone. */
  readonly projectedYears: readonly ProjectedYear[];
}

export const rollTask: Task<{ plan: ProjectionPlan; equityIndex: number }, null, RolledState> = {
  name: 'roll',
  async start({ plan, equityIndex }, context) {
    const projection = new Projection(plan, context, { lanes: 1 });
    const reader = new AccountsReader(projection, equityIndex);
    await inTurns(projection.link(), context.signal);
    return function* () {
      const { accounts, assets, cohorts } = projection.tables;
      projection.open();
      yield* projection.runOuter(new Float64Array(plan.market.normalsPerYear * LANES));
      const states = [];
      for (const own of cohorts.tables) states.push(yield* own.states.columnsIn());
      return {
        year: reader.accounts(-1, 1),
        position: reader.read(projection.position.fields),
        cohorts: states,
        coupons: reader.read(assets.shown().coupons as number[]),
        additions: reader.read(accounts.vintages),
        priceIndex: reader.read(accounts.priceIndex),
      };
    };
  },
};

function inputsSchema() {
  return fields(fundInputFields());
}

function optionsSchema() {
  return fields({ stresses: list(nested('a stress'), 0, 100), executor: runOptionFields().executor });
}

async function rollOneYear(
  { market, fund }: FundInputs<AnyMarketModel>,
  stress: Stress,
  field: string,
  executor?: Executor,
) {
  const still = withoutVolatility(market);
  const basis = await inTurns(basisOf(still, fund));
  const plan = await inTurns(planProjection(basis, [], { transition: stress, year: 1 }));
  const state = await runOnce(rollTask, { plan, equityIndex: equityLevel(fund, stress) }, { executor });
  const { fund: rolled, origins } = await inTurns(rollFund(basis, plan.transition, state, field));
  const massLapseBenefits = plan.liabilities.leavingNow;
  const later = checkFundInputs({
    market: rollMarket(market, stress),
    fund: await inTurns(checkFundInSteps(rolled, 'fund')),
  });
  return { ...later, origins, year: { ...state.year, massLapseBenefits } };
}

/** A stress names today's model points, but those that have left no longer take up an index. */
function onRemaining(stress: Stress, remaining: readonly number[], field: string): Stress {
  if (!stress.modelPoints) return stress;
  const named = new Set(stress.modelPoints);
  return checkStress({ ...stress, modelPoints: [...remaining.keys()].filter((at) => named.has(remaining[at])) }, field);
}

/**
 * Rolls a market and a fund along a yearly path of stresses, with no other randomness: between stresses every asset
 * earns the forward rate. The shareholders keep each year's profit in cash, before tax.
 */
export async function projectFund<Model extends AnyMarketModel = MarketModel>(
  inputs: FundInputs<Model>,
  options: ProjectFundOptions,
): Promise<ProjectedFund<Model>> {
  let { market, fund } = checkFundInputs(parse(inputsSchema, inputs, ''));
  const checked = parse(optionsSchema, options, '');
  const stresses = checked.stresses.map((stress, index) => checkStress(stress, `stresses[${index}]`));
  if (stresses.length >= fund.horizon) {
    throw new InputError(
      'inconsistent',
      'stresses',
      `has ${stresses.length} years, expected fewer than fund.horizon, ${fund.horizon}`,
    );
  }
  for (const [index, { modelPoints }] of stresses.entries()) {
    const last = modelPoints?.at(-1) ?? 0;
    if (last < fund.modelPoints.length) continue;
    const problem = `names point ${last}, but the fund has ${fund.modelPoints.length}`;
    throw new InputError('inconsistent', `stresses[${index}].modelPoints`, problem);
  }
  const years: ProjectedYear[] = [];
  let remaining = [...fund.modelPoints.keys()];
  for (const [index, stress] of stresses.entries()) {
    const field = `stresses[${index}]`;
    const next = await rollOneYear({ market, fund }, onRemaining(stress, remaining, field), field, checked.executor);
    remaining = next.origins.map((origin) => remaining[origin]);
    ({ market, fund } = next);
    years.push({ ...next.year, year: index + 1 });
  }
  return deepFreeze({ market: market as Model, fund, projectedYears: years });
}
