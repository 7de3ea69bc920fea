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
import { batchErrors } from '../../math/statistics/batches.js';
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
import { givenLossWarnings, inputWarnings, movesMarket, switchWarnings } from '../engine/plan-warnings.js';
import { Projection, type YearObserver } from '../engine/projection.js';
import type { ProjectionPlan } from '../engine/projection-plan.js';
import { createSimulator } from '../engine/simulator.js';
import { breakdownWriter, type Detail, describeBreakdown, type FundRows, lineRecorder } from './breakdown.js';
import { joinRecords, type PrecisionRecord } from './precision.js';
import { YEARLY_OUTPUTS, yearlyRecorder } from './yearly-means.js';

/** Where each mean is. Those before `assets` can keep their covariances. */
export function outputIndex({ shocks: { length: shocks }, ringFenced }: Pick<ProjectionPlan, 'shocks' | 'ringFenced'>) {
  const fenced = [...ringFenced.keys()].filter((fund) => ringFenced[fund]);
  const from = (start: number) => ({
    ownFunds: (shock: number): number => start + shock,
    bestEstimate: (shock: number): number => start + shocks + shock,
    /** Future discretionary benefits. Only a plan that follows the guaranteed ones has them. */
    discretionary: (shock: number): number => start + 2 * shocks + shock,
    /** The first shock's. */
    recoverables: start + 3 * shocks,
  });
  const rest = (1 + fenced.length) * (3 * shocks + 1);
  return {
    ...from(0),
    /** The same again for each ring-fenced fund. */
    ringFenced: fenced.map((fund, place) => ({ fund, ...from((1 + place) * (3 * shocks + 1)) })),
    assets: (shock: number): number => rest + shock,
    leakage: rest + shocks,
    shortfall: rest + shocks + 1,
    yearly: rest + shocks + 2,
  };
}

interface ValuationInput extends AveragingInput {
  readonly plan: ProjectionPlan;
  /** With this, the first shock's yearly means follow, and then the breakdown. */
  readonly detail?: Detail;
}

function breakdownStart(plan: ProjectionPlan): number {
  return outputIndex(plan).yearly + YEARLY_OUTPUTS * plan.market.years;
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
    const { plan, detail } = input;
    const recorders = detail && { yearly: yearlyRecorder(projection), lines: lineRecorder(projection, detail) };
    const observe: YearObserver | undefined =
      recorders &&
      ((shock, year) => {
        recorders.yearly.observe(shock, year);
        recorders.lines.observe(shock, year);
      });
    const tilt = pathTiltOf(plan, context);
    const { assets, assetsByFund, simulate } = await createSimulator(projection, context.signal, tilt);
    const writeBreakdown = recorders && breakdownWriter({ ...recorders.lines, assets: assetsByFund }, detail);
    const index = outputIndex(plan);
    const table = new Float64Array(input.outputs * LANES);
    const readValues = (places: Omit<(typeof index.ringFenced)[number], 'fund'>, fund?: number): void => {
      for (let shock = 0; shock < assets.length; shock++) {
        const bestEstimate = projection.output(shock, 'bestEstimate', fund);
        const guaranteed = plan.guaranteed ? projection.output(shock, 'guaranteedEstimate', fund) : bestEstimate;
        table.set(projection.output(shock, 'ownFunds', fund), places.ownFunds(shock) * LANES);
        table.set(bestEstimate, places.bestEstimate(shock) * LANES);
        for (let lane = 0, at = places.discretionary(shock) * LANES; lane < LANES; lane++)
          table[at + lane] = bestEstimate[lane] - guaranteed[lane];
      }
      table.set(projection.output(0, 'recoverables', fund), places.recoverables * LANES);
    };
    const read = (): Float64Array => {
      readValues(index);
      for (const places of index.ringFenced) readValues(places, places.fund);
      const [ownFunds, bestEstimate, recoverables, leakage, short] = [
        index.ownFunds(0),
        index.bestEstimate(0),
        index.recoverables,
        index.leakage,
        index.shortfall,
      ].map((output) => output * LANES);
      for (let lane = 0; lane < LANES; lane++)
        table[leakage + lane] =
          assets[0] + table[recoverables + lane] - table[ownFunds + lane] - table[bestEstimate + lane];
      table.fill(0, short, short + LANES);
      for (let shock = 0; shock < assets.length; shock++) {
        table.fill(assets[shock], index.assets(shock) * LANES, index.assets(shock + 1) * LANES);
        const shortfall = projection.output(shock, 'shortfall');
        for (let lane = 0; lane < LANES; lane++) if (shortfall[lane] > 0) table[short + lane] = 1;
      }
      recorders?.yearly.write(table.subarray(index.yearly * LANES, breakdownStart(plan) * LANES));
      writeBreakdown?.(table.subarray(breakdownStart(plan) * LANES));
      return table;
    };
    const { years, normalsPerYear } = input.plan.market;
    if (tilt) await inTurns(projection.run(new Float64Array(years * normalsPerYear * LANES), observe), context.signal);
    const centre = tilt && read().slice();
    return averagingRunner(input, function* (firstPath) {
      const weights = yield* simulate(input.sampling, firstPath, observe);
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
  /** For each fund, where a detail was asked for. */
  readonly funds: readonly FundRows[];
  /** Where batches were asked for: independent errors of the correlated means, whose squares add up. */
  readonly errors?: readonly ArrayLike<number>[];
}

/** Figures of one kind that a caller makes of the means. Their rounding is set against the largest of their errors. */
type Figures = (means: readonly number[]) => number[];

/**
 * The central values, and the shocks' losses, whose errors are far smaller than those of the values they come from. A
 * shock to the shareholders' assets alone has no error at all, which is no reason to distrust the SCR.
 */
function usualFigures(plan: ProjectionPlan): Figures[] {
  const [{ ownFunds, bestEstimate }, shocks] = [outputIndex(plan), plan.shocks.length];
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
  errors?: ArrayLike<number>[],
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
  const index = outputIndex(plan);
  // Today's assets are not simulated, so they can simply be right.
  moments.means.set(means[1].subarray(index.assets(0), index.leakage), index.assets(0));
  gaps.fill(0, index.assets(0), index.leakage);

  const inDouble = Array.from(moments.means, (mean, output) => mean - gaps[output]);
  const covariance = covarianceOfMeans(moments);
  const [moves, largest]: number[][] = [[], []];
  for (const figures of kinds) {
    const estimates = await inTurns(propagate(moments.means, covariance, figures), options.signal);
    const error = Math.max(...estimates.map(({ standardError }) => standardError));
    for (const [figure, exact] of figures(inDouble).entries()) {
      moves.push(estimates[figure].value - exact);
      largest.push(error);
    }
  }
  const warnings = roundingWarnings(moves, largest);
  addBias(moments, gaps);
  errors?.push(gaps);
  const gap = Math.max(...gaps.subarray(0, index.discretionary(0)).map(Math.abs));
  return { precision: 'single', rounding: { paths, gap }, warnings };
}

export interface ValuationSettings {
  /** Also takes the first shock's yearly means, and each fund's breakdown. */
  readonly detail?: Detail;
  /** A rough trial, or one of many alike, need not have its rounding measured. True by default. */
  readonly checked?: boolean;
  readonly figures?: readonly Figures[];
  /** Gives `errors`, which pair off with those of any other run on the same paths. */
  readonly batched?: boolean;
}

/** Own funds and the best estimate add up to the assets, unless the market or a user's rules let an asset earn more or less than cash. */
function leakageWarnings(plan: ProjectionPlan, { paths }: SamplingPlan, moments: Moments): string[] {
  // Few paths give no reliable error, and a margin paid at book value is known to leak.
  if (paths < 256 || plan.funds.some(({ rules }) => !rules.marginAtMarket)) return [];
  const index = outputIndex(plan);
  const { value, standardError } = estimateOf(moments, index.leakage);
  const assets = moments.means[index.assets(0)];
  if (!(Math.abs(value) > 6 * standardError + 0.001 * Math.abs(assets))) return [];
  const size = `${((100 * value) / assets).toFixed(2)}% of the assets, far beyond its error`;
  const market = "the market's paths are not risk-neutral";
  const isCustom = plan.funds.some((fund) =>
    fund.assets.some(({ kind, owner }) => kind === 'customAssets' && owner === 0),
  );
  return [
    isCustom
      ? `The leakage is ${size}. Either a custom asset's value is not that of its later cash, or ${market}. Value the fund without its customAssets to tell which.`
      : `The leakage is ${size}, so ${market}. Check them with martingaleTest.`,
  ];
}

/** Leakage is that of the first shock. */
export async function valueShocks(
  plan: ProjectionPlan,
  sampling: SamplingPlan,
  options: RunOptions,
  { detail, checked = true, figures = usualFigures(plan), batched }: ValuationSettings = {},
): Promise<ValuedShocks> {
  const index = outputIndex(plan);
  let outputs = detail ? breakdownStart(plan) : index.yearly;
  if (detail) describeBreakdown(plan, detail, () => outputs++);
  const needsAll = index.ringFenced.length > 0 || plan.funds.some(({ accounts }) => accounts.treaties.length > 0);
  const correlated = needsAll ? index.assets(0) : plan.guaranteed ? index.recoverables : index.discretionary(0);
  const input = { plan, sampling, detail, outputs, correlated, ...(batched && { batched }) };
  const moments = await meansOverPaths(valuationTask, input, options);
  const errors = batched ? batchErrors(moments) : undefined;
  const rounding =
    checked && plan.precision === 'single' ? await checkRounding(input, moments, figures, options, errors) : {};
  const warnings = [
    ...deflatorWarnings(plan, { tilted: true }),
    ...leakageWarnings(plan, sampling, moments),
    ...inputWarnings(plan),
    ...switchWarnings([plan.transition.stress]),
    ...(movesMarket(plan) ? givenLossWarnings(plan) : []),
  ];
  let next = breakdownStart(plan);
  const funds = detail ? describeBreakdown(plan, detail, () => estimateOf(moments, next++)) : [];
  return { moments, funds, errors, record: joinRecords(plan.precision, [{ warnings }, rounding]) };
}
