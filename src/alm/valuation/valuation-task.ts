// The task behind every valuation today: the means, over shared paths, of a fund under several stresses.

import type { Task } from '../../core/executor.js';
import type { RunOptions } from '../../core/run.js';
import { LANES } from '../../kernels/lanes.js';
import {
  type AveragingInput,
  averagingRunner,
  meansOverPaths,
  type PathRange,
  runPaths,
} from '../../math/path-means.js';
import type { SamplingPlan } from '../../math/sampling.js';
import { addBias, covarianceOfMeans, emptyMoments, type Moments, mergeMoments } from '../../math/statistics/moments.js';
import { Projection } from '../engine/projection.js';
import type { ProjectionPlan } from '../engine/projection-plan.js';
import { createSimulator } from '../engine/simulator.js';
import { type PrecisionRecord, roundingWarnings } from './precision.js';
import { YEARLY_OUTPUTS, yearlyRecorder } from './yearly-means.js';

/** Where each mean is, for a number of shocks. The first three kinds keep their covariances. */
export function outputIndex(shocks: number) {
  return {
    ownFunds: (shock: number): number => shock,
    bestEstimate: (shock: number): number => shocks + shock,
    /** Future discretionary benefits. Only a plan that follows the guaranteed ones has them. */
    discretionary: (shock: number): number => 2 * shocks + shock,
    assets: (shock: number): number => 3 * shocks + shock,
    leakage: 4 * shocks,
    shortfall: 4 * shocks + 1,
    yearly: 4 * shocks + 2,
  };
}

interface ValuationInput extends AveragingInput {
  readonly plan: ProjectionPlan;
  readonly yearly: boolean;
}

export const valuationTask: Task<ValuationInput, PathRange, Moments> = {
  name: 'valuation',
  async start(input, context) {
    const projection = new Projection(input.plan, context);
    const yearly = input.yearly ? yearlyRecorder(projection) : undefined;
    const { assets, simulate } = await createSimulator(projection, context.signal);
    const index = outputIndex(assets.length);
    const table = new Float64Array(input.outputs * LANES);
    return averagingRunner(input, function* (firstPath) {
      yield* simulate(input.sampling, firstPath, yearly?.observe);
      table.fill(0, 0, index.yearly * LANES);
      for (let shock = 0; shock < assets.length; shock++) {
        const [ownFunds, bestEstimate] = [
          projection.output(shock, 'ownFunds'),
          projection.output(shock, 'bestEstimate'),
        ];
        const guaranteed = input.plan.guaranteed ? projection.output(shock, 'guaranteedEstimate') : bestEstimate;
        const shortfall = projection.output(shock, 'shortfall');
        for (let lane = 0; lane < LANES; lane++) {
          table[index.ownFunds(shock) * LANES + lane] = ownFunds[lane];
          table[index.bestEstimate(shock) * LANES + lane] = bestEstimate[lane];
          table[index.discretionary(shock) * LANES + lane] = bestEstimate[lane] - guaranteed[lane];
          table[index.assets(shock) * LANES + lane] = assets[shock];
          table[index.shortfall * LANES + lane] ||= shortfall[lane];
          if (shock === 0) table[index.leakage * LANES + lane] = assets[0] - ownFunds[lane] - bestEstimate[lane];
        }
      }
      if (yearly) table.set(yearly.rows(), index.yearly * LANES);
      return table;
    });
  },
};

export interface ValuedShocks {
  /** Laid out as in {@link outputIndex}. Their errors count any rounding. */
  readonly moments: Moments;
  readonly record: PrecisionRecord;
}

/** Values the run's first paths again in both precisions, and adds the difference to the errors. */
async function checkRounding(input: ValuationInput, moments: Moments, options: RunOptions): Promise<PrecisionRecord> {
  const { plan, sampling } = input;
  const paths = Math.min(sampling.paths, LANES * Math.min(16, Math.ceil(sampling.paths / (32 * LANES))));
  const means: Float64Array[] = [];
  for (const precision of ['single', 'double'] as const) {
    const sample = emptyMoments(input.outputs);
    const own = { ...input, plan: { ...plan, precision }, sampling: { ...sampling, paths }, correlated: 0 };
    await runPaths(valuationTask, own, { ...options, onProgress: undefined }, (chunk) => mergeMoments(sample, chunk));
    means.push(sample.means);
  }
  const gaps = means[0].map((mean, output) => mean - means[1][output]);
  const index = outputIndex(plan.shocks.length);
  // Today's assets are not simulated, so they can simply be right.
  moments.means.set(means[1].subarray(index.assets(0), index.leakage), index.assets(0));
  gaps.fill(0, index.assets(0), index.leakage);

  // A loss has a far smaller error than either of the values that it is the difference of.
  const covariance = covarianceOfMeans(moments);
  const values = plan.shocks.flatMap((_, shock) => [index.ownFunds(shock), index.bestEstimate(shock)]);
  const warnings = plan.shocks.flatMap((_, shock) => {
    const [central, own] = [index.ownFunds(0), index.ownFunds(shock)];
    const variance =
      covariance[own][own] + (shock === 0 ? 0 : covariance[central][central] - 2 * covariance[own][central]);
    return roundingWarnings(Math.abs(gaps[own] - (shock === 0 ? 0 : gaps[central])), Math.sqrt(Math.max(variance, 0)));
  });
  addBias(moments, gaps);
  const gap = Math.max(...values.map((output) => Math.abs(gaps[output])));
  return { precision: 'single', rounding: { paths, gap }, warnings: warnings.slice(0, 1) };
}

/** Leakage and any yearly means are those of the first shock. A rough trial need not be `checked`. */
export async function valueShocks(
  plan: ProjectionPlan,
  sampling: SamplingPlan,
  options: RunOptions,
  { yearly = false, checked = true } = {},
): Promise<ValuedShocks> {
  const shocks = plan.shocks.length;
  const outputs = outputIndex(shocks).yearly + (yearly ? YEARLY_OUTPUTS * plan.fund.horizon : 0);
  const input = { plan, sampling, yearly, outputs, correlated: (plan.guaranteed ? 3 : 2) * shocks };
  const moments = await meansOverPaths(valuationTask, input, options);
  const { precision } = plan;
  const record =
    checked && precision === 'single' ? await checkRounding(input, moments, options) : { precision, warnings: [] };
  return { moments, record };
}
