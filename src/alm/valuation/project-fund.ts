import { fields, flag, list, nested, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Executor, Task } from '../../core/executor.js';
import { runOnce, runOptionFields } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { checkStress, type Stress, type StressInput } from '../../core/stress.js';
import { inTurns } from '../../core/turns.js';
import type { RolledExtrapolation } from '../../curves/roll-curve.js';
import { LANES } from '../../kernels/lanes.js';
import { type AnyMarketModel, checkMarket, type MarketModel } from '../../models/market-model.js';
import { rollMarket, withoutVolatility } from '../../models/roll-market.js';
import { requoted } from '../assets/derivatives/roll-derivatives.js';
import { equityLevel } from '../assets/index-holdings.js';
import { combineRecords, rateWeights } from '../engine/combine.js';
import { Projection } from '../engine/projection.js';
import { type ProjectionPlan, planProjection } from '../engine/projection-plan.js';
import { basisOf } from '../engine/valuation-basis.js';
import { checkFund, checkFundInSteps } from '../fund/fund.js';
import { checkStressOn, stressByFund } from '../fund/fund-stress.js';
import { type AnyFund, type Fund, firstHorizon, type SavingsFund, singleFunds } from '../fund/specification.js';
import { sectionsOf } from '../products/sections.js';
import { type RolledFund, type RolledState, rollFund } from './roll-fund.js';
import { type AnyFundInputs, checkFundInputs, type FundInputs, fundInputFields } from './valuation-inputs.js';
import { AccountsReader, type YearAccounts } from './year-accounts.js';

/** The path that `projectFund` rolls along. */
export interface ProjectFundOptions {
  /** One for each year to roll, applied as that year starts. `{}` is a year along the forward curve. They name points by today's indices. */
  readonly stresses: readonly StressInput[];
  /** True to extrapolate each year's curve again from its liquid rates, by its own method. By default it becomes a table of forward rates. */
  readonly keepExtrapolation?: boolean;
  /** Needed only to look up a `{ custom: name }` management rule. */
  readonly executor?: Executor;
}

/** The accounts of one year that `projectFund` rolled. */
export interface ProjectedYear extends YearAccounts {
  /** Paid to `modelPoints` as the year starts, and so not among its `benefits`. Other lists' are among them, with the year's interest. */
  readonly massLapseBenefits: number;
}

/** A market and fund at a later date. It is an input of any call, as it is or spread. */
export interface ProjectedFund<Model extends AnyMarketModel = MarketModel, Kind extends AnyFund = SavingsFund>
  extends FundInputs<Model, Kind> {
  /** The accounts of the years on the way. Deflators and index levels are over each year alone. */
  readonly projectedYears: readonly ProjectedYear[];
}

export const rollTask: Task<{ plan: ProjectionPlan; equityIndex: number }, null, RolledState> = {
  name: 'roll',
  async start({ plan, equityIndex }, context) {
    const projection = new Projection(plan, context, { lanes: 1 });
    const [fund] = projection.funds;
    const reader = new AccountsReader(projection.program, fund, equityIndex);
    await inTurns(projection.link(), context.signal);
    return function* () {
      const { accounts, assets, cohorts } = fund.tables;
      projection.open();
      yield* projection.runOuter(new Float64Array(plan.market.normalsPerYear * LANES));
      const states = [];
      for (const own of cohorts.tables) states.push(yield* own.states.columnsIn());
      return {
        year: reader.accounts(-1, 1),
        position: reader.read(fund.position.fields),
        cohorts: states,
        coupons: reader.read(assets.shown().coupons as number[]),
        additions: reader.read(accounts.vintages),
        assets: assets.held.map(({ state, value }) => reader.read({ state, value })),
        unitPrices: reader.read(accounts.units).map(({ price }) => price),
        debitBalance: reader.read(accounts.debitBalance),
        priceIndex: reader.read(accounts.priceIndex),
      };
    };
  },
};

function inputsSchema() {
  return fields(fundInputFields());
}

function optionsSchema() {
  return fields({
    stresses: list(nested('a stress'), 0, 100),
    keepExtrapolation: withDefault(flag(), false),
    executor: runOptionFields().executor,
  });
}

async function rollOneYear(market: AnyMarketModel, fund: Fund, stress: Stress, field: string, executor?: Executor) {
  const still = withoutVolatility(market);
  const assets = requoted(fund.assets, market, still, 'fund.assets');
  const shareholderAssets = requoted(fund.shareholderAssets, market, still, 'fund.shareholderAssets');
  const isSame = assets === fund.assets && shareholderAssets === fund.shareholderAssets;
  const basis = await inTurns(basisOf(still, (isSame ? fund : { ...fund, assets, shareholderAssets }) as AnyFund));
  const plan = await inTurns(planProjection(basis, [], { transition: stress, year: 1 }));
  const state = await runOnce(rollTask, { plan, equityIndex: equityLevel(fund, stress) }, { executor });
  const { fund: rolled, origins } = await inTurns(rollFund(basis, plan.transition, state, field));
  const year = { ...state.year, massLapseBenefits: plan.liabilities[0].leavingNow };
  return {
    fund: await inTurns(checkFundInSteps(rolled, 'fund')),
    origins,
    year,
    plan: plan.funds[0],
    priceIndex: state.priceIndex,
  };
}

type Remaining = RolledFund['origins'];

/** A stress names today's points, but those that have left no longer take up an index. */
function onRemaining(stress: Stress, fund: Fund, remaining: Remaining | undefined, field: string): Stress {
  if (!remaining) return checkStress(stress, field);
  const now = (list: string, indices: readonly number[]): number[] => {
    const [named, left] = [new Set(indices), remaining[list] ?? []];
    return [...left.keys()].filter((at) => named.has(left[at]));
  };
  const modelPoints = stress.modelPoints && now('modelPoints', stress.modelPoints);
  const points = stress.points
    ?.filter(({ list }) => sectionsOf(fund).some((section) => section.list === list && section.size > 0))
    .map(({ list, indices }) => ({ list, indices: indices && now(list, indices) }));
  return checkStress({ ...stress, modelPoints, points }, field);
}

/** A market and fund on their way. */
export interface RollingFund extends AnyFundInputs {
  /** For each fund, today's index of each point that is left. Points that were added since have none. */
  readonly remaining?: readonly Remaining[];
}

/** One year of {@link projectFund}, for checked inputs. `priceIndices` are what prices have multiplied each fund's expenses by. */
export async function rollYear(
  { market, fund, remaining }: RollingFund,
  stress: Stress,
  field: string,
  { extrapolation, executor }: { readonly extrapolation: RolledExtrapolation; readonly executor?: Executor },
): Promise<Required<RollingFund> & { readonly accounts: ProjectedYear; readonly priceIndices: readonly number[] }> {
  // Bond lines are those that are still held.
  checkStressOn(fund, { bondLines: stress.bondLines, unitBonds: stress.unitBonds }, field);
  const rolled: Awaited<ReturnType<typeof rollOneYear>>[] = [];
  for (const [at, own] of stressByFund(fund, stress).entries()) {
    const single = singleFunds(fund)[at];
    rolled.push(await rollOneYear(market, single, onRemaining(own, single, remaining?.[at], field), field, executor));
  }
  const traced = (at: number, list: string, origin: number): number =>
    remaining ? (remaining[at][list]?.[origin] ?? -1) : origin;
  const named = fund.kind === 'combinedFunds' && fund.funds.map((own, at) => ({ ...own, fund: rolled[at].fund }));
  return {
    fund: checkFund(named ? { ...fund, funds: named } : rolled[0].fund, 'fund'),
    market: checkMarket(rollMarket(market, stress, extrapolation), 'market'),
    remaining: rolled.map(({ origins }, at) =>
      Object.fromEntries(
        Object.entries(origins).map(([list, own]) => [list, own.map((origin) => traced(at, list, origin))]),
      ),
    ),
    accounts: combineRecords(
      rolled.map(({ year }) => year),
      rateWeights(rolled.map(({ plan }) => plan)),
    ),
    priceIndices: rolled.map(({ priceIndex }) => priceIndex),
  };
}

/**
 * Rolls a market and a fund along a yearly path of stresses, with no other randomness: between stresses every asset
 * earns the forward rate. The shareholders keep each year's profit in cash, before tax.
 * @example
 * ```js
 * const later = await projectFund({ market, fund }, { stresses: [{ equity: -0.2 }, {}] });
 * const { ownFunds } = await valueFund(later, { paths: 512 });
 * ```
 */
export async function projectFund<Model extends AnyMarketModel = MarketModel, Kind extends AnyFund = SavingsFund>(
  inputs: FundInputs<Model, Kind>,
  options: ProjectFundOptions,
): Promise<ProjectedFund<Model, Kind>> {
  const given = checkFundInputs(parse(inputsSchema, inputs, ''));
  const checked = parse(optionsSchema, options, '');
  const stresses = checked.stresses.map((stress, index) => checkStress(stress, `stresses[${index}]`));
  if (stresses.length >= firstHorizon(given.fund)) {
    throw new InputError(
      'inconsistent',
      'stresses',
      `has ${stresses.length} years, expected fewer than fund.horizon, ${firstHorizon(given.fund)}`,
    );
  }
  for (const [index, { modelPoints, points }] of stresses.entries())
    checkStressOn(given.fund, { modelPoints, points }, `stresses[${index}]`);
  const how = { extrapolation: checked.keepExtrapolation ? 'own' : 'none', executor: checked.executor } as const;
  let rolling: RollingFund = given;
  const years: ProjectedYear[] = [];
  for (const [index, stress] of stresses.entries()) {
    const next = await rollYear(rolling, stress, `stresses[${index}]`, how);
    years.push({ ...next.accounts, year: index + 1 });
    rolling = next;
  }
  return deepFreeze({ market: rolling.market as Model, fund: rolling.fund as Kind, projectedYears: years });
}
