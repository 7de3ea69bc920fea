// The engine for estimators that bring their own normals. See `Projection` for its stages, and `planProjection` for
// its plan. An outer path has `plan.year * plan.market.normalsPerYear` normals, and an inner one those of the rest.
import { InputError } from '../core/errors.js';
import { contextOf, type TaskContext } from '../core/executor.js';
import { LANES } from '../kernels/lanes.js';
import { createSimulationWorkspace, createSimulationWorkspaceNow } from '../kernels/simulation.js';
import { Projection } from './engine/projection.js';
import type { ProjectionPlan } from './engine/projection-plan.js';
import { Account } from './ledger.js';
import { bondValue, portfolioValue, type Scenario, totalReserve } from './scenario.js';

export function createProjection(plan: ProjectionPlan, context: TaskContext = contextOf([])): Promise<Projection> {
  return createSimulationWorkspace((workspace) => new Projection(workspace, plan, context));
}

/** For the scalar functions of a problem, which cannot wait. */
export function createProjectionNow(plan: ProjectionPlan, context: TaskContext = contextOf([])): Projection {
  return createSimulationWorkspaceNow((workspace) => new Projection(workspace, plan, context));
}

/** Stops a run rather than let a NaN reach a maximum, which could turn it into a charge of zero. */
export function requireFinite({ scenarios }: Projection, firstPath: number): void {
  for (const { accounts } of scenarios) {
    for (let lane = 0; lane < LANES; lane++) {
      if (Number.isFinite(accounts[Account.OwnFunds + lane] + accounts[Account.BestEstimate + lane])) continue;
      const problem = `gives path ${firstPath + lane} a value that is not finite. Check its volatilities`;
      throw new InputError('unsolvable', 'market', problem);
    }
  }
}

/**
 * One path's state just after `runOuter`. `equityIndex` is the product of `view.equityGrowth` over the years, which an
 * observer of `runOuter` can keep.
 */
export function stateVariables(base: Scenario, path: number, equityIndex: number) {
  const { view, accounts } = base;
  return {
    equityIndex,
    shortRate: view.shortRate[path],
    equityUnits: accounts[Account.EquityValue + path] / equityIndex,
    bondNominal: accounts[Account.BondNominal + path],
    bondBook: accounts[Account.BondBook + path],
    equityBook: accounts[Account.EquityBook + path],
    mathematicalReserve: totalReserve(base, path),
    profitSharingReserve: accounts[Account.ProfitReserve + path],
    capitalisationReserve: accounts[Account.CapitalisationReserve + path],
    portfolioValue: portfolioValue(base, path),
    bondValue: bondValue(base, path),
    equityValue: accounts[Account.EquityValue + path],
    creditingSpread: accounts[Account.CreditedRate + path] - view.shortRate[path],
  };
}
