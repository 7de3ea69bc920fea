import { fields, list, numberIn, optional, parse, wholeNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Executor, Task } from '../../core/executor.js';
import { runOnce, runOptionFields, type Seed } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { version } from '../../core/version.generated.js';
import { LANES } from '../../kernels/lanes.js';
import { rowsOf } from '../../kernels/workspace.js';
import type { NormalSampler } from '../../math/normal-sampler.js';
import { MAXIMUM_PATHS } from '../../math/sampling.js';
import { keyOfSeed } from '../../math/stream-key.js';
import type { MarketPlan } from '../../models/dynamics/market-plan.js';
import { ImportedBlock } from '../../models/scenarios/imported-market.js';
import { type ProjectionPlan, planProjection } from '../engine/projection-plan.js';
import { createSimulator } from '../engine/simulator.js';
import { requireFinite } from '../future-projection.js';
import { Account } from '../ledger.js';
import { equityFactor } from '../opening.js';
import { parseValuationInputs, type ValuationInputs } from './valuation-inputs.js';
import { type YearAccounts, type YearFlows, yearAccounts, yearFlows } from './year-accounts.js';

export interface TraceFundOptions {
  /** Which path to draw, from 0. It is the same as that path of a `'plain'` run with the same seed. */
  readonly path?: number;
  readonly seed?: Seed;
  /**
   * Instead of drawing: for each year, the normals of equity, of the rate, of the rest of the rate's integral and,
   * where the market has it, of property.
   */
  readonly normals?: readonly (readonly number[])[];
  /** Needed only to look up a `{ custom: name }` management rule. */
  readonly executor?: Executor;
}

export interface FundTrace {
  /** This path's deflated cash flows. Own funds include the shareholders' assets. */
  readonly ownFunds: number;
  readonly bestEstimate: number;
  /** From year 1 to the year before the closing. */
  readonly years: readonly YearAccounts[];
  readonly closing: YearFlows;
  /** Pass them back to follow the same path under another stress. */
  readonly normals: readonly (readonly number[])[];
  readonly version: string;
}

interface TraceInput {
  readonly plan: ProjectionPlan;
  readonly seed: Seed;
  readonly path: number;
  readonly normals?: number[][];
}

function drawNormals(
  sampler: NormalSampler,
  { years, normalsPerYear }: MarketPlan,
  seed: Seed,
  path: number,
): number[][] {
  sampler.setRandom(0, keyOfSeed(seed), path);
  sampler.finish(false);
  return Array.from({ length: years }, (_, year) =>
    Array.from({ length: normalsPerYear }, (_, i) => sampler.normals[(year * normalsPerYear + i) * LANES]),
  );
}

export const traceTask: Task<TraceInput, null, FundTrace> = {
  name: 'trace',
  async start({ plan, seed, path, normals: given }, context) {
    const { projection, sampler } = await createSimulator(plan, context);
    const { horizon, portfolio } = plan.fund;
    return function* () {
      const normals = given ?? (plan.imported ? [] : drawNormals(sampler, plan.market, seed, path));
      if (projection.market instanceof ImportedBlock) projection.market.firstPath = path;
      for (const [row, normal] of normals.flat().entries()) rowsOf(sampler.normals, row).fill(normal);
      const rows: YearFlows[] = [];
      let equityIndex = equityFactor(portfolio, plan.transition.stress.equity);
      yield* projection.run(sampler.normals, (scenario, year) => {
        equityIndex *= scenario.view.equityGrowth[0];
        rows.push((year < horizon ? yearAccounts : yearFlows)(scenario, year, equityIndex));
      });
      requireFinite(projection, path);
      const [{ accounts }] = projection.scenarios;
      const values = { ownFunds: accounts[Account.OwnFunds], bestEstimate: accounts[Account.BestEstimate] };
      return { ...values, years: rows.slice(0, -1) as YearAccounts[], closing: rows[horizon - 1], normals, version };
    };
  },
};

function optionsSchema() {
  const { seed, executor } = runOptionFields();
  const normals = optional(list(list(numberIn(-40, 40), 3, 4), 1, 1000));
  return fields({ path: optional(wholeNumber(0, MAXIMUM_PATHS - 1)), seed, normals, executor });
}

function checkShape(normals: readonly number[][], { years, normalsPerYear }: MarketPlan): void {
  if (normals.length !== years) {
    throw new InputError(
      'inconsistent',
      'normals',
      `has ${normals.length} years, expected ${years} as in fund.horizon`,
    );
  }
  const odd = normals.findIndex((year) => year.length !== normalsPerYear);
  if (odd >= 0)
    throw new InputError(
      'inconsistent',
      `normals[${odd}]`,
      `has ${normals[odd].length} items, expected ${normalsPerYear}`,
    );
}

/** The full accounts of one path, from the same engine that values the fund. */
export async function traceFund(inputs: ValuationInputs, options: TraceFundOptions = {}): Promise<FundTrace> {
  const { market, fund, stress } = parseValuationInputs(inputs);
  const { path, seed, normals, executor } = parse(optionsSchema, options, '');
  if (normals && (path !== undefined || options.seed !== undefined)) {
    throw new InputError('inconsistent', 'normals', 'are given, so leave out path and seed, which draw them');
  }
  const plan = planProjection(market, fund, [{ kind: 'stress' }], { transition: stress, detailed: true });
  if (plan.imported && (normals || (path ?? 0) >= plan.imported.scenarios)) {
    throw new InputError(
      'inconsistent',
      normals ? 'normals' : 'path',
      `is not one of the ${plan.imported.scenarios} imported scenarios`,
    );
  }
  if (normals) checkShape(normals, plan.market);
  return deepFreeze(await runOnce(traceTask, { plan, seed, path: path ?? 0, normals }, { executor }));
}
