// The task behind every valuation today: the means, over shared paths, of a fund under several stresses.

import type { Task } from '../../core/executor.js';
import type { RunOptions } from '../../core/run.js';
import { LANES } from '../../kernels/lanes.js';
import { type AveragingInput, averagingRunner, meansOverPaths, type PathRange } from '../../math/path-means.js';
import type { SamplingPlan } from '../../math/sampling.js';
import type { Moments } from '../../math/statistics/moments.js';
import type { ProjectionPlan } from '../engine/projection-plan.js';
import { createSimulator } from '../engine/simulator.js';
import { Account, column } from '../ledger.js';
import { YEARLY_OUTPUTS, yearlyRecorder } from './yearly-means.js';

/** Where each mean is, for a number of scenarios. The first three kinds keep their covariances. */
export function outputIndex(scenarios: number) {
  return {
    ownFunds: (scenario: number): number => scenario,
    bestEstimate: (scenario: number): number => scenarios + scenario,
    /** Future discretionary benefits. Only a detailed plan has them. */
    discretionary: (scenario: number): number => 2 * scenarios + scenario,
    assets: (scenario: number): number => 3 * scenarios + scenario,
    leakage: 4 * scenarios,
    shortfall: 4 * scenarios + 1,
    yearly: 4 * scenarios + 2,
  };
}

interface ValuationInput extends AveragingInput {
  readonly plan: ProjectionPlan;
  readonly yearly: boolean;
}

export const valuationTask: Task<ValuationInput, PathRange, Moments> = {
  name: 'valuation',
  async start(input, context) {
    const { projection, assets, simulate } = await createSimulator(input.plan, context);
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
        for (let path = 0; path < LANES; path++) {
          table[index.shortfall * LANES + path] ||= accounts[Account.Shortfall + path];
          const discretionary = accounts[Account.BestEstimate + path] - accounts[Account.GuaranteedEstimate + path];
          table[index.discretionary(scenario) * LANES + path] = input.plan.detailed ? discretionary : 0;
        }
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
  const outputs = outputIndex(scenarios).yearly + (yearly ? YEARLY_OUTPUTS * plan.fund.horizon : 0);
  return meansOverPaths(
    valuationTask,
    { plan, sampling, yearly, outputs, correlated: (plan.detailed ? 3 : 2) * scenarios },
    options,
  );
}
