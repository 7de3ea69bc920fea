import { decimal, fields, list, parse, wholeNumber, withDefault } from '../../core/checks.js';
import type { Estimate } from '../../core/estimate.js';
import type { Task } from '../../core/executor.js';
import { type Rounding, roundingSample, roundingWarnings } from '../../core/rounding.js';
import type { RunOptions } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { inTurns, pause } from '../../core/turns.js';
import { LANES } from '../../kernels/lanes.js';
import { type PathRange, runPaths } from '../../math/path-means.js';
import {
  type SamplingOptions,
  type SamplingPlan,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../../math/sampling.js';
import { groupedMean } from '../../math/statistics/grouped-mean.js';
import { type HistogramBin, histogramOf } from '../../math/statistics/histogram.js';
import { increasingOrder } from '../../math/statistics/ordering.js';
import { quantileError, quantileIndex } from '../../math/statistics/quantile.js';
import { deflatorWarnings } from '../engine/heavy-deflators.js';
import { givenLossWarnings, movesMarket } from '../engine/plan-warnings.js';
import { Projection } from '../engine/projection.js';
import { NO_STRESS, type ProjectionPlan, planProjection } from '../engine/projection-plan.js';
import { createSimulator } from '../engine/simulator.js';
import { type PrecisionOptions, type PrecisionRecord, precisionFields } from './precision.js';
import { type AnyValuationInputs, parseValuationInputs, planPaths } from './valuation-inputs.js';

/** How `ownFundsDistribution` simulates, and what it reports. */
export interface OwnFundsDistributionOptions extends SamplingOptions, PrecisionOptions {
  /** How many paths to simulate. At most 2^20, since every path's value is kept. */
  readonly paths?: number;
  /** Those of the quantiles, as decimals. By default 0.005, 0.05, 0.25, 0.5, 0.75, 0.95 and 0.995. */
  readonly probabilities?: readonly number[];
  /** How many bins the histogram has. 40 by default. */
  readonly bins?: number;
}

/** The distribution of the shareholders' deflated cash flows over risk-neutral paths. It is not a one-year loss. */
export interface OwnFundsDistribution extends SamplingRecord, Partial<PrecisionRecord> {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'ownFundsDistribution';
  /** The mean over the paths, which is the amount of own funds. */
  readonly mean: Estimate;
  /** The standard deviation of one path's value, as an amount. */
  readonly standardDeviation: Estimate;
  /** Each is the smallest amount with at least its `probability` of the paths at or below it. */
  readonly quantiles: readonly (Estimate & {
    /** A share of the paths, from 0 to 1. */
    readonly probability: number;
  })[];
  /** Equal bins from the least value to the greatest. */
  readonly histogram: readonly HistogramBin[];
}

export const distributionTask: Task<{ plan: ProjectionPlan; sampling: SamplingPlan }, PathRange, Float64Array> = {
  name: 'ownFundsDistribution',
  async start({ plan, sampling }, context) {
    const projection = new Projection(plan, context);
    const { simulate } = await createSimulator(projection, context.signal);
    return function* ({ first, count }) {
      const values = new Float64Array(count);
      for (let done = 0; done < count; done += LANES) {
        yield* simulate(sampling, first + done);
        values.set(projection.output(0, 'ownFunds').subarray(0, count - done), done);
      }
      return values;
    };
  },
};

function optionsSchema() {
  return fields({
    probabilities: withDefault(list(decimal(0, 1), 0, 1000), [0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995]),
    bins: withDefault(wholeNumber(1, 10_000), 40),
    ...samplingOptionFields(2 ** 20),
    ...precisionFields(),
  });
}

async function pathValues(plan: ProjectionPlan, sampling: SamplingPlan, options: RunOptions): Promise<Float64Array> {
  const values = new Float64Array(sampling.paths);
  await runPaths(distributionTask, { plan, sampling }, options, (chunk, { first }) => values.set(chunk, first));
  return values;
}

/** The mean size of the first paths' rounding bounds that of the mean, and that of the quantiles on average. */
async function roundingOf(
  values: Float64Array,
  plan: ProjectionPlan,
  sampling: SamplingPlan,
  options: RunOptions,
): Promise<Rounding> {
  const paths = roundingSample(values.length);
  const exact = await pathValues(
    { ...plan, precision: 'double' },
    { ...sampling, paths },
    { ...options, onProgress: undefined },
  );
  return { paths, gap: exact.reduce((sum, value, path) => sum + Math.abs(value - values[path]), 0) / paths };
}

/**
 * How the shareholders' value is spread over the paths.
 * @example
 * ```js
 * const options = { paths: 512, probabilities: [0.05, 0.5] };
 * const { mean, quantiles } = await ownFundsDistribution({ market, fund }, options);
 * ```
 */
export async function ownFundsDistribution(
  inputs: AnyValuationInputs,
  options: OwnFundsDistributionOptions = {},
): Promise<OwnFundsDistribution & PrecisionRecord> {
  const { market, fund, stress } = parseValuationInputs(inputs);
  const checked = parse(optionsSchema, options, '');
  const sampling = planPaths(market, checked);
  const { groupSize } = sampling;
  const { precision, signal } = checked;
  const plan = await inTurns(planProjection({ market, fund, precision }, [NO_STRESS], { transition: stress }), signal);
  const values = await pathValues(plan, sampling, checked);
  const rounding = precision === 'single' ? await roundingOf(values, plan, sampling, checked) : undefined;
  const gap = rounding?.gap ?? 0;

  const order = await inTurns(increasingOrder(values), signal);
  const quantileAt = (share: number): number => values[order[quantileIndex(values.length, share)]];
  const quantiles = [];
  for (const probability of checked.probabilities) {
    const value = quantileAt(probability);
    const below = groupedMean(values, { groupSize }, (other) => Number(other <= value));
    const standardError = quantileError(quantileAt, probability, Math.max(below.standardError, 1 / values.length));
    quantiles.push({ probability, value, standardError });
    await pause(signal);
  }
  const mean = groupedMean(values, { groupSize });
  const variance = groupedMean(values, { groupSize }, (value) => (value - mean.value) ** 2);
  const deviation = Math.sqrt(variance.value);
  const spread = { value: deviation, standardError: deviation > 0 ? variance.standardError / (2 * deviation) : 0 };
  const withGap = <Figure extends Estimate>(figure: Figure): Figure => ({
    ...figure,
    standardError: Math.hypot(figure.standardError, gap),
  });
  const consequence = 'The mean and the standard deviation may be off by more than their errors';
  return deepFreeze({
    kind: 'ownFundsDistribution',
    mean: withGap(mean),
    standardDeviation: withGap(spread),
    quantiles: quantiles.map(withGap),
    histogram: histogramOf(values, checked.bins),
    ...samplingRecord(sampling),
    precision,
    ...(rounding && { rounding }),
    warnings: [
      ...deflatorWarnings(plan, { consequence }),
      ...(movesMarket(plan) ? givenLossWarnings(plan) : []),
      ...roundingWarnings([gap], [mean.standardError]),
    ],
  });
}
