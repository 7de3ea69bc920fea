// The fund as a nested problem: real-world years up to a date, and risk-neutral ones from there to the horizon.

import {
  deflatorWarnings,
  givenLossWarnings,
  inputWarnings,
  movesMarket,
  omissionWarnings,
  type Position,
  Projection,
  type ProjectionPlan,
  switchWarnings,
} from '../../alm/door.js';
import { InputError } from '../../core/errors.js';
import type { TaskContext } from '../../core/executor.js';
import { atOnce, inTurns, type Steps } from '../../core/turns.js';
import { type NestedProblem, namedProblem } from '../../estimators/problem.js';
import type { Numbers } from '../../formula/table.js';
import { LANES } from '../../kernels/lanes.js';
import { pathLayout } from '../../models/dynamics/market-plan.js';

/** The market and the fund's accounts just after a year's allocation. The equity index starts at 1. */
export interface FundVariables {
  /** The level of the equity index. */
  readonly equityIndex: number;
  /** The short rate, as a continuous yearly decimal. */
  readonly shortRate: number;
  /** The units of that index which the fund holds. */
  readonly equityUnits: number;
  /** The nominal of its bonds, in money. */
  readonly bondNominal: number;
  /** Their book value, in money. */
  readonly bondBook: number;
  /** The book value of its equities, in money. */
  readonly equityBook: number;
  /** The policyholders' accounts, in money. */
  readonly mathematicalReserve: number;
  /** Profit that is set aside for them and not yet credited, in money. */
  readonly profitSharingReserve: number;
  /** The reserve of gains realised on bonds, in money. */
  readonly capitalisationReserve: number;
  /** The market value of its bonds, equities, property and cash, in money. */
  readonly portfolioValue: number;
  /** The market value of its bonds, in money. */
  readonly bondValue: number;
  /** The market value of its equities, in money. */
  readonly equityValue: number;
  /** The rate just credited less the short rate, which drives dynamic lapses. */
  readonly creditingSpread: number;
  /** Any further state of the market, named as in a scenario set: `equity.variance`, `rates.secondFactor` and so on. A fund with units has `units.value`. */
  readonly [state: `${string}.${string}`]: number;
}

/** Where an outer scenario has taken a fund. */
export interface FundOuterState {
  /** For each year in turn, those that `marketNormals` lists: equity's, the rate's own, one for the rate within the year, and any others. */
  readonly normals: readonly number[];
  /** What a unit of money at that date is worth today, along this scenario. */
  readonly deflator: number;
  /** The shareholders' profits so far, deflated to today. */
  readonly profits: number;
  /** Of the real world against the measure that the scenario was drawn under. */
  readonly likelihoodRatio: number;
  /** The market and the accounts at that date. */
  readonly variables: FundVariables;
}

/** Plain data, which crosses to a worker. */
export interface FundStages {
  /** They share the paths, and the first gives the state. A plan for today has no outer years. */
  readonly plans: readonly ProjectionPlan[];
  /** The real-world mean of each of a year's normals. */
  readonly drifts: readonly number[];
  /** Draws risk-neutral years and weights them, in place of adding the drifts. */
  readonly weighted: boolean;
}

/** Reads one inner block into a table of outputs. */
export type InnerReader = (
  projections: readonly Projection[],
  states: readonly FundOuterState[],
  table: Float64Array,
) => void;

function variablesOf(held: Position<Numbers>, lane: number): FundVariables {
  const [equityIndex, shortRate, bondValue, equityValue] = [
    held.equityIndex[lane],
    held.shortRate[lane],
    held.bondValue[lane],
    held.equityValue[lane],
  ];
  return {
    equityIndex,
    shortRate,
    equityUnits: equityValue / equityIndex,
    bondNominal: held.bondNominal[lane],
    bondBook: held.bondBook[lane],
    equityBook: held.equityBook[lane],
    mathematicalReserve: held.mathematicalReserve[lane],
    profitSharingReserve: held.profitSharingReserve[lane],
    capitalisationReserve: held.capitalisationReserve[lane],
    portfolioValue: equityValue + bondValue + (held.propertyValue[lane] + held.cash[lane]),
    bondValue,
    equityValue,
    creditingSpread: held.creditedRate[lane] - shortRate,
  };
}

function* linked(plans: readonly ProjectionPlan[], context: TaskContext): Steps<Projection[]> {
  const projections: Projection[] = [];
  for (const plan of plans) projections.push(yield* new Projection(plan, context).link());
  return projections;
}

function blockOf(
  projections: readonly Projection[],
  { drifts, weighted }: FundStages,
  outputs: number,
  read: InnerReader,
) {
  const [lead] = projections;
  const moved = new Float64Array(lead.plan.year * drifts.length * LANES);
  const table = new Float64Array(outputs * LANES);
  const further = lead.plan.year > 0 ? lead.market.paths.shownState() : [];
  const hasUnits = lead.plan.funds.some(({ units }) => units.length > 0);
  const stateOf = (given: Float64Array, held: Position<Numbers>, lane: number): FundOuterState => {
    const normals: number[] = [];
    let exponent = 0;
    for (let at = lane; at < moved.length; at += LANES) {
      const drift = drifts[normals.length % drifts.length];
      exponent += drift * (given[at] - drift / 2);
      normals.push(given[at]);
    }
    const variables = variablesOf(held, lane);
    if (hasUnits) Object.assign(variables, { 'units.value': held.unitValue[lane] });
    for (const [name, field] of further) Object.assign(variables, { [name]: lead.program.row(field)[lane] });
    return {
      normals,
      deflator: held.deflator[lane],
      profits: held.ownFunds[lane],
      likelihoodRatio: weighted ? Math.exp(exponent) : 1,
      variables,
    };
  };
  let states: FundOuterState[] = [];
  return {
    *outer(normals: Float64Array): Steps<FundOuterState[]> {
      for (let at = 0; at < moved.length; at++) {
        moved[at] = normals[at] + (weighted ? 0 : drifts[Math.floor(at / LANES) % drifts.length]);
      }
      for (const projection of projections) {
        projection.open();
        yield* projection.runOuter(moved);
        if (projection === lead) {
          const held = lead.positionOf();
          states = Array.from({ length: LANES }, (_, lane) => stateOf(normals, held, lane));
        }
        projection.applyShocks();
      }
      return states;
    },
    *inner(normals: Float64Array): Steps<Float64Array> {
      for (const projection of projections) {
        // All end at the horizon, so each takes as many of the last years as it needs.
        const { market, year } = projection.plan;
        yield* projection.run(normals.subarray(normals.length - (market.years - year) * drifts.length * LANES));
      }
      read(projections, states, table);
      return table;
    },
  };
}

function inEveryLane(normals: ArrayLike<number>, dimension: number): Float64Array {
  if (normals?.length !== dimension || !Array.from(normals).every(Number.isFinite)) {
    throw new InputError('inconsistent', 'normals', `must be a list of ${dimension} finite numbers`);
  }
  return new Float64Array(dimension * LANES).map((_, at) => normals[Math.floor(at / LANES)]);
}

interface ScalarBlock {
  readonly block: ReturnType<typeof blockOf>;
  /** Where its outer years have left it. */
  state?: FundOuterState;
}

/** Its scalar functions run a whole block for one path. They are for looking at a scenario, not for a run. */
export function fundProblem(
  stages: FundStages,
  context: TaskContext,
  outputs: number,
  read: InnerReader,
): NestedProblem<FundOuterState> {
  const { plans, drifts, weighted } = stages;
  const [{ year, market }] = plans;
  const innerYears = market.years - Math.min(...plans.map((plan) => plan.year));
  const [outerDimension, innerDimension] = [year * drifts.length, innerYears * drifts.length];
  let idle: ScalarBlock | undefined;
  // A user's rule may throw, or call this problem again. So a block is out of reach from when it starts until it ends well.
  const borrow = <Result>(use: (scalar: ScalarBlock) => Result): Result => {
    const scalar = idle ?? { block: blockOf(atOnce(linked(plans, context)), stages, outputs, read) };
    idle = undefined;
    const result = use(scalar);
    idle = scalar;
    return result;
  };
  const outer = (normals: ArrayLike<number>): FundOuterState => {
    const table = inEveryLane(normals, outerDimension);
    return borrow((scalar) => {
      [scalar.state] = atOnce(scalar.block.outer(table));
      return scalar.state;
    });
  };
  const inner = (state: FundOuterState, normals: Float64Array): number | number[] =>
    borrow((scalar) => {
      if (state !== scalar.state) atOnce(scalar.block.outer(inEveryLane(state.normals, outerDimension)));
      scalar.state = state;
      const table = atOnce(scalar.block.inner(inEveryLane(normals, innerDimension)));
      return outputs === 1 ? table[0] : Array.from({ length: outputs }, (_, row) => table[row * LANES]);
    });
  return {
    outerDimension,
    innerDimension,
    // The latest outer years matter as much as the first, so their bridge does not fade.
    outerLayout: { ...pathLayout(year, market.dynamics), fading: 0 },
    innerLayout: pathLayout(innerYears, market.dynamics),
    outer,
    inner,
    ...(weighted ? { weight: (state: FundOuterState) => state.likelihoodRatio } : {}),
    async block() {
      // A copy of this problem with its own outer or inner must not have them bypassed.
      if (this.outer !== outer || this.inner !== inner) return undefined;
      return blockOf(await inTurns(linked(plans, context), context.signal), stages, outputs, read);
    },
  };
}

/** The problem of some stages under its name for workers, with its warnings and any twin in double precision. */
export function stagedProblem<Stages extends FundStages>(
  custom: string,
  make: (stages: Stages, context: TaskContext) => NestedProblem<FundOuterState>,
  stages: Stages,
  alike = 1,
): NestedProblem<FundOuterState> {
  const { plans } = stages;
  const switched = switchWarnings(plans.map(({ transition }) => transition.stress));
  const inDouble = () =>
    stagedProblem(custom, make, { ...stages, plans: plans.map((plan) => ({ ...plan, precision: 'double' })) });
  return namedProblem(
    (context) => make(stages, context),
    { custom, parameters: stages },
    () => ({
      warnings: [
        ...plans.flatMap((plan) => deflatorWarnings(plan)).slice(0, 1),
        // Today's shocks are those that the given losses are for.
        ...(plans.some((plan) => plan.year > 0 || plan.byPath || movesMarket(plan)) ? givenLossWarnings(plans[0]) : []),
        ...inputWarnings(plans[0]),
        ...switched,
      ],
      omissions: [...omissionWarnings(plans[0]), ...switched],
      ...(plans[0].precision === 'single' && { inDouble, alike }),
    }),
  );
}
