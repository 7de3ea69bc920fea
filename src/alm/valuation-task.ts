// The task behind every valuation today: the means, over shared paths, of a fund under several stresses.

import { InputError } from '../core/errors.js';
import type { Task } from '../core/executor.js';
import type { RunOptions } from '../core/run.js';
import { LANES } from '../kernels/lanes.js';
import { createSimulationWorkspace } from '../kernels/simulation.js';
import type { Moments } from '../math/moments.js';
import { NormalSampler } from '../math/normal-sampler.js';
import { type AveragingInput, averagingRunner, meansOverPaths, type PathRange } from '../math/path-means.js';
import type { SamplingPlan } from '../math/sampling.js';
import { pathLayout } from '../models/market-plan.js';
import type { ProjectionPlan } from './fund-plan.js';
import { Account, column } from './ledger.js';
import { Projection, type YearObserver } from './projection.js';
import { assetValue } from './scenario.js';
import { YEARLY_OUTPUTS, yearlyRecorder } from './yearly-means.js';

/** A projection with its own source of normals. */
export interface Simulator {
  readonly projection: Projection;
  readonly sampler: NormalSampler;
  /** Each scenario's assets today. */
  readonly assets: readonly number[];
  /** Projects the block of a sampling plan that starts at `firstPath`. */
  simulate(sampling: SamplingPlan, firstPath: number, observe?: YearObserver): Generator<void, void, void>;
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

export function createSimulator(plan: ProjectionPlan): Promise<Simulator> {
  return createSimulationWorkspace((workspace) => {
    const projection = new Projection(workspace, plan);
    const sampler = new NormalSampler(workspace, pathLayout(plan.fund.horizon));
    return {
      projection,
      sampler,
      assets: projection.scenarios.map((scenario) => assetValue(scenario, 0)),
      *simulate(sampling, firstPath, observe) {
        sampler.draw(sampling, firstPath);
        yield* projection.run(sampler.normals, observe);
        requireFinite(projection, firstPath);
      },
    };
  });
}

/** Where each mean is, for a number of scenarios. Own funds and best estimates come first, and keep covariances. */
export function outputIndex(scenarios: number) {
  return {
    ownFunds: (scenario: number): number => scenario,
    bestEstimate: (scenario: number): number => scenarios + scenario,
    assets: (scenario: number): number => 2 * scenarios + scenario,
    leakage: 3 * scenarios,
    shortfall: 3 * scenarios + 1,
    yearly: 3 * scenarios + 2,
  };
}

interface ValuationInput extends AveragingInput {
  readonly plan: ProjectionPlan;
  readonly yearly: boolean;
}

export const valuationTask: Task<ValuationInput, PathRange, Moments> = {
  name: 'valuation',
  async start(input) {
    const { projection, assets, simulate } = await createSimulator(input.plan);
    const { scenarios } = projection;
    const index = outputIndex(scenarios.length);
    const table = new Float64Array(input.outputs * LANES);
    const record = input.yearly ? yearlyRecorder(scenarios[0], table.subarray(index.yearly * LANES)) : undefined;
    return averagingRunner(input, function* (firstPath) {
      yield* simulate(input.sampling, firstPath, record);
      table.fill(0, index.shortfall * LANES, (index.shortfall + 1) * LANES);
      for (const [scenario, { accounts }] of scenarios.entries()) {
        table.set(column(accounts, Account.OwnFunds), index.ownFunds(scenario) * LANES);
        table.set(column(accounts, Account.BestEstimate), index.bestEstimate(scenario) * LANES);
        table.fill(assets[scenario], index.assets(scenario) * LANES, (index.assets(scenario) + 1) * LANES);
        for (let path = 0; path < LANES; path++)
          table[index.shortfall * LANES + path] ||= accounts[Account.Shortfall + path];
      }
      const { accounts } = scenarios[0];
      for (let path = 0; path < LANES; path++) {
        table[index.leakage * LANES + path] =
          assets[0] - accounts[Account.OwnFunds + path] - accounts[Account.BestEstimate + path];
      }
      return table;
    });
  },
};

/** Leakage and, when asked for, the yearly means are those of the first scenario. */
export function valueScenarios(
  plan: ProjectionPlan,
  sampling: SamplingPlan,
  options: RunOptions,
  yearly = false,
): Promise<Moments> {
  const scenarios = plan.stresses.length;
  const outputs = outputIndex(scenarios).yearly + (yearly ? YEARLY_OUTPUTS * (plan.fund.horizon - 1) : 0);
  return meansOverPaths(valuationTask, { plan, sampling, yearly, outputs, correlated: 2 * scenarios }, options);
}
