// The task behind every valuation today: the means, over shared paths, of a fund under several stresses.

import type { Task } from '../../core/executor.js';
import { roundingSample, roundingWarnings } from '../../core/rounding.js';
import type { RunOptions } from '../../core/run.js';
import { inTurns } from '../../core/turns.js';
import { LANES } from '../../kernels/lanes.js';
import {
  type AveragingInput,
  averagingRunner,
  meansOverPaths,
  type PathRange,
  runPaths,
} from '../../math/path-means.js';
import type { SamplingPlan } from '../../math/sampling.js';
import {
  addBias,
  covarianceOfMeans,
  emptyMoments,
  estimateOf,
  type Moments,
  mergeMoments,
} from '../../math/statistics/moments.js';
import { propagate } from '../../math/statistics/propagate.js';
import { deflatorWarnings, pathTiltOf } from '../engine/heavy-deflators.js';
import { Projection } from '../engine/projection.js';
import type { ProjectionPlan } from '../engine/projection-plan.js';
import { createSimulator } from '../engine/simulator.js';
import { joinRecords, type PrecisionRecord } from './precision.js';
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

/**
 * Weights only what each path adds to the central one. The weights' own noise then leaves alone whatever is the same on
 * every path, and shares still add up to 1. The count of shortfalls stays one of paths.
 */
function weigh(table: Float64Array, centre: Float64Array, weights: Float64Array, shortfall: number): void {
  for (let at = 0; at < table.length; at++) {
    if (Math.floor(at / LANES) !== shortfall) table[at] = centre[at] + weights[at % LANES] * (table[at] - centre[at]);
  }
}

export const valuationTask: Task<ValuationInput, PathRange, Moments> = {
  name: 'valuation',
  async start(input, context) {
    const projection = new Projection(input.plan, context);
    const yearly = input.yearly ? yearlyRecorder(projection) : undefined;
    const tilt = pathTiltOf(input.plan, context);
    const { assets, simulate } = await createSimulator(projection, context.signal, tilt);
    const index = outputIndex(assets.length);
    const table = new Float64Array(input.outputs * LANES);
    const read = (): Float64Array => {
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
    };
    const { years, normalsPerYear } = input.plan.market;
    if (tilt)
      await inTurns(projection.run(new Float64Array(years * normalsPerYear * LANES), yearly?.observe), context.signal);
    const centre = tilt && read().slice();
    return averagingRunner(input, function* (firstPath) {
      const weights = yield* simulate(input.sampling, firstPath, yearly?.observe);
      read();
      if (centre && weights) weigh(table, centre, weights, index.shortfall);
      return table;
    });
  },
};

export interface ValuedShocks {
  /** Laid out as in {@link outputIndex}. Their errors count any rounding. */
  readonly moments: Moments;
  readonly record: PrecisionRecord;
}

/** Figures of one kind that a caller makes of the means. Their rounding is set against the largest of their errors. */
type Figures = (means: readonly number[]) => number[];

/**
 * The central values, and the shocks' losses, whose errors are far smaller than those of the values they come from. A
 * shock to the shareholders' assets alone has no error at all, which is no reason to distrust the SCR.
 */
function usualFigures(shocks: number): Figures[] {
  const { ownFunds, bestEstimate } = outputIndex(shocks);
  return [
    (means) => [means[ownFunds(0)]],
    (means) => [means[bestEstimate(0)]],
    (means) => Array.from({ length: shocks - 1 }, (_, shock) => means[ownFunds(0)] - means[ownFunds(shock + 1)]),
  ];
}

/** Values the run's first paths again in both precisions, and adds the difference to the errors. */
async function checkRounding(
  input: ValuationInput,
  moments: Moments,
  kinds: readonly Figures[],
  options: RunOptions,
): Promise<PrecisionRecord> {
  const { plan, sampling } = input;
  const paths = roundingSample(sampling.paths);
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

  const inDouble = Array.from(moments.means, (mean, output) => mean - gaps[output]);
  const covariance = covarianceOfMeans(moments);
  const [moves, errors]: number[][] = [[], []];
  for (const figures of kinds) {
    const estimates = await inTurns(propagate(moments.means, covariance, figures), options.signal);
    const error = Math.max(...estimates.map(({ standardError }) => standardError));
    for (const [figure, exact] of figures(inDouble).entries()) {
      moves.push(estimates[figure].value - exact);
      errors.push(error);
    }
  }
  const warnings = roundingWarnings(moves, errors);
  addBias(moments, gaps);
  const gap = Math.max(...gaps.subarray(0, index.discretionary(0)).map(Math.abs));
  return { precision: 'single', rounding: { paths, gap }, warnings };
}

export interface ValuationSettings {
  /** Also takes the first shock's yearly means. */
  readonly yearly?: boolean;
  /** A rough trial, or one of many alike, need not have its rounding measured. True by default. */
  readonly checked?: boolean;
  readonly figures?: readonly Figures[];
}

/** Own funds and the best estimate add up to the assets, unless the market lets an asset earn more or less than cash. */
function leakageWarnings(
  { fund }: ProjectionPlan,
  { paths }: SamplingPlan,
  moments: Moments,
  shocks: number,
): string[] {
  // Few paths give no reliable error, and a margin paid at book value is known to leak.
  if (paths < 256 || !fund.rules.marginAtMarket) return [];
  const index = outputIndex(shocks);
  const { value, standardError } = estimateOf(moments, index.leakage);
  const assets = moments.means[index.assets(0)];
  if (!(Math.abs(value) > 6 * standardError + 0.001 * Math.abs(assets))) return [];
  const size = `${((100 * value) / assets).toFixed(2)}% of the assets, far beyond its error`;
  return [`The leakage is ${size}, so the market's paths are not risk-neutral. Check them with martingaleTest.`];
}

/** Leakage is that of the first shock. */
export async function valueShocks(
  plan: ProjectionPlan,
  sampling: SamplingPlan,
  options: RunOptions,
  { yearly = false, checked = true, figures = usualFigures(plan.shocks.length) }: ValuationSettings = {},
): Promise<ValuedShocks> {
  const shocks = plan.shocks.length;
  const outputs = outputIndex(shocks).yearly + (yearly ? YEARLY_OUTPUTS * plan.fund.horizon : 0);
  const input = { plan, sampling, yearly, outputs, correlated: (plan.guaranteed ? 3 : 2) * shocks };
  const moments = await meansOverPaths(valuationTask, input, options);
  const rounding = checked && plan.precision === 'single' ? await checkRounding(input, moments, figures, options) : {};
  const warnings = [...deflatorWarnings(plan, { tilted: true }), ...leakageWarnings(plan, sampling, moments, shocks)];
  return { moments, record: joinRecords(plan.precision, [{ warnings }, rounding]) };
}
