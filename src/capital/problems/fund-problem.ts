// The fund as a nested problem: real-world years up to a date, and risk-neutral ones from there to the horizon.

import type { Projection } from '../../alm/engine/projection.js';
import type { ProjectionPlan } from '../../alm/engine/projection-plan.js';
import { createProjection, createProjectionNow, stateVariables } from '../../alm/future-projection.js';
import { Account } from '../../alm/ledger.js';
import { InputError } from '../../core/errors.js';
import type { TaskContext } from '../../core/executor.js';
import { atOnce, type Steps } from '../../core/turns.js';
import type { NestedProblem } from '../../estimators/problem.js';
import { LANES } from '../../kernels/lanes.js';
import { pathLayout } from '../../models/dynamics/market-plan.js';
import type { MarketModel } from '../../models/market-model.js';

/** The market and the fund's accounts just after a year's allocation. The equity index starts at 1. */
export interface FundVariables {
  readonly equityIndex: number;
  readonly shortRate: number;
  readonly equityUnits: number;
  readonly bondNominal: number;
  readonly bondBook: number;
  readonly equityBook: number;
  readonly mathematicalReserve: number;
  readonly profitSharingReserve: number;
  readonly capitalisationReserve: number;
  readonly portfolioValue: number;
  readonly bondValue: number;
  readonly equityValue: number;
  /** The rate just credited less the short rate, which drives dynamic lapses. */
  readonly creditingSpread: number;
}

/** Where an outer scenario has taken a fund. */
export interface FundOuterState {
  /** For each year in turn: equity's, the rate's own, one for the rate within the year, and property's if any. */
  readonly normals: readonly number[];
  readonly deflator: number;
  /** The shareholders' profits so far, deflated to today. */
  readonly profits: number;
  /** Of the real world against the measure that the scenario was drawn under. */
  readonly likelihoodRatio: number;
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

export function driftsOf({ riskPremia, property }: MarketModel): number[] {
  return [riskPremia.equity, riskPremia.rates, 0, ...(property ? [riskPremia.property ?? 0] : [])];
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
  const equityIndex = new Float64Array(LANES);
  const followEquity = (): void => {
    for (let lane = 0; lane < LANES; lane++) equityIndex[lane] *= lead.base.view.equityGrowth[lane];
  };
  const stateOf = (given: Float64Array, lane: number): FundOuterState => {
    const normals: number[] = [];
    let exponent = 0;
    for (let at = lane; at < moved.length; at += LANES) {
      const drift = drifts[normals.length % drifts.length];
      exponent += drift * (given[at] - drift / 2);
      normals.push(given[at]);
    }
    return {
      normals,
      deflator: lead.base.accounts[Account.Deflator + lane],
      profits: lead.base.accounts[Account.OwnFunds + lane],
      likelihoodRatio: weighted ? Math.exp(exponent) : 1,
      variables: stateVariables(lead.base, lane, equityIndex[lane]),
    };
  };
  let states: FundOuterState[] = [];
  return {
    *outer(normals: Float64Array): Steps<FundOuterState[]> {
      for (let at = 0; at < moved.length; at++) {
        moved[at] = normals[at] + (weighted ? 0 : drifts[Math.floor(at / LANES) % drifts.length]);
      }
      equityIndex.fill(1);
      for (const projection of projections) {
        projection.open();
        yield* projection.runOuter(moved, projection === lead ? followEquity : undefined);
        if (projection === lead) states = Array.from(equityIndex, (_, lane) => stateOf(normals, lane));
        projection.applyStresses();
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
  let scalar: ReturnType<typeof blockOf> | undefined;
  let current: FundOuterState | undefined;
  const outer = (normals: ArrayLike<number>): FundOuterState => {
    scalar ??= blockOf(
      plans.map((plan) => createProjectionNow(plan, context)),
      stages,
      outputs,
      read,
    );
    [current] = atOnce(scalar.outer(inEveryLane(normals, outerDimension)));
    return current;
  };
  const inner = (state: FundOuterState, normals: Float64Array): number | number[] => {
    if (state !== current) outer(state.normals);
    current = state;
    const table = atOnce((scalar as ReturnType<typeof blockOf>).inner(inEveryLane(normals, innerDimension)));
    return outputs === 1 ? table[0] : Array.from({ length: outputs }, (_, row) => table[row * LANES]);
  };
  return {
    outerDimension,
    innerDimension,
    // The latest outer years matter as much as the first, so their bridge does not fade.
    outerLayout: { ...pathLayout(year, drifts.length), fading: 0 },
    innerLayout: pathLayout(innerYears, drifts.length),
    outer,
    inner,
    ...(weighted ? { weight: (state: FundOuterState) => state.likelihoodRatio } : {}),
    async block() {
      // A copy of this problem with its own outer or inner must not have them bypassed.
      if (this.outer !== outer || this.inner !== inner) return undefined;
      return blockOf(await Promise.all(plans.map((plan) => createProjection(plan, context))), stages, outputs, read);
    },
  };
}
