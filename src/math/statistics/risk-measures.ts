// Value at risk and expected shortfall of a sample of losses.
import {
  decimal,
  fields,
  finite,
  list,
  numberIn,
  optional,
  parse,
  requireSameLength,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { atOnce, inSlices, type Steps } from '../../core/turns.js';
import { groupedMean, type SampleLayout } from './grouped-mean.js';
import { heavyTailWarnings } from './heavy-tail.js';
import { increasingOrder } from './ordering.js';
import { quantileError, quantileIndex } from './quantile.js';

/** Losses, with what is known of how they were drawn. */
export interface LossSample extends SampleLayout {
  /** Only the weights of the tail count, so they need not average 1. */
  readonly losses: ArrayLike<number>;
}

/** A scenario at or beyond the value at risk. */
export interface TailScenario {
  /** Its position in the sample. */
  readonly index: number;
  /** Its loss, in the sample's unit. */
  readonly loss: number;
  /** Its weight in the expected shortfall. The shares add up to 1. */
  readonly share: number;
}

/** The result of {@link riskMeasures}. */
export interface RiskMeasures {
  /** The smallest loss that is exceeded with a probability of at most `1 - confidence`. Nothing is interpolated. */
  readonly valueAtRisk: Estimate;
  /** The mean of the worst `1 - confidence` of the probability. The value at risk's scenario makes up the rest. */
  readonly expectedShortfall: Estimate;
  /** The scenarios from the value at risk's own, which is first, up to the worst. */
  readonly tail: readonly TailScenario[];
  /** Says so when the tail is too heavy for the expected shortfall to be trusted. Usually empty. */
  readonly warnings: readonly string[];
}

/** The scenarios that have a weight, worst first. Of equal losses, the later counts as worse. */
export interface Ranking {
  readonly order: Uint32Array;
  /** The position in `order` of the quantile that leaves `beyond` of the probability above it. */
  rankAt(beyond: number): number;
  lossAt(beyond: number): number;
}

/** The position of the first of some increasing values that is above the limit, or else of the last. */
export function firstAbove(values: Float64Array, limit: number): number {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] > limit) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The sum of some values up to each position of an order. */
export function* runningSums(values: ArrayLike<number>, order: Uint32Array): Steps<Float64Array> {
  const sums = new Float64Array(order.length);
  yield* inSlices(order.length, (first, end) => {
    for (let rank = first; rank < end; rank++) sums[rank] = (rank > 0 ? sums[rank - 1] : 0) + values[order[rank]];
  });
  return sums;
}

export function* rankLosses({ losses, weights }: LossSample): Steps<Ranking> {
  const count = losses.length;
  const all = (yield* increasingOrder(losses)).reverse();
  const order = weights && Array.prototype.includes.call(weights, 0) ? all.filter((index) => weights[index] > 0) : all;
  const reached = weights && (yield* runningSums(weights, order));
  const rankAt = (beyond: number): number => {
    if (!reached) return count - 1 - quantileIndex(count, 1 - beyond);
    return firstAbove(reached, beyond * count * (1 + 1e-11));
  };
  return { order, rankAt, lossAt: (beyond) => losses[order[rankAt(beyond)]] };
}

export interface MeasuredRisk extends Omit<RiskMeasures, 'tail' | 'warnings'> {
  readonly ranking: Ranking;
  /** Made when asked for, since under importance sampling it can be half of the sample. */
  tail(): TailScenario[];
}

/** {@link riskMeasures} without the checks. The losses are finite, and there are at least two groups. */
export function* measureRisk(sample: LossSample, confidence: number): Steps<MeasuredRisk> {
  const { losses, weights } = sample;
  const count = losses.length;
  const beyond = 1 - confidence;
  const ranking = yield* rankLosses(sample);
  const rank = ranking.rankAt(beyond);
  const value = losses[ranking.order[rank]];
  const probabilityOf = (index: number): number => (weights ? weights[index] : 1) / count;

  yield;
  const { standardError: shareError } = groupedMean(losses, sample, (loss) => (loss > value ? 1 : 0));
  const standardError = quantileError(ranking.lossAt, beyond, Math.max(shareError, probabilityOf(ranking.order[rank])));
  yield;
  // The shortfall is a minimum over the threshold, so the quantile's own error does not move it to first order.
  const excess = groupedMean(losses, sample, (loss) => Math.max(loss - value, 0));
  yield;
  return {
    valueAtRisk: { value, standardError },
    expectedShortfall: { value: value + excess.value / beyond, standardError: excess.standardError / beyond },
    ranking,
    tail() {
      const worse = Array.from(ranking.order.subarray(0, rank), (index) => ({
        index,
        loss: losses[index],
        share: probabilityOf(index) / beyond,
      })).reverse();
      const rest = Math.max(0, 1 - worse.reduce((sum, { share }) => sum + share, 0));
      return [{ index: ranking.order[rank], loss: value, share: rest }, ...worse];
    },
  };
}

/** The schema of a call's `confidence`. */
export function confidenceSchema() {
  return withDefault(decimal(0.5, 0.999_999), 0.995);
}

/** The fewest equally likely scenarios that leave one beyond the quantile. */
export function scenariosNeeded(confidence: number): number {
  return Math.ceil((1 - 1e-9) / (1 - confidence));
}

/** The options of {@link riskMeasures}. */
export interface RiskMeasuresOptions {
  /** The probability of the quantile. 0.995 by default. */
  readonly confidence?: number;
  /** Each loss's relative probability. They are scaled to add up to 1. */
  readonly weights?: ArrayLike<number>;
}

function lossesSchema() {
  return list(finite(), 2, 100_000_000);
}

function optionsSchema() {
  return fields({ confidence: confidenceSchema(), weights: optional(list(numberIn(0, Infinity), 2, 100_000_000)) });
}

/**
 * The value at risk and expected shortfall of a sample, and the scenarios behind them. Of the losses 1 to 1,000 at
 * 99.5%, they are 995 and 998. The standard errors hold for independent scenarios.
 *
 * @example
 * ```js
 * const losses = Array.from({ length: 1000 }, (_, i) => i + 1);
 * riskMeasures(losses, { confidence: 0.99 }).valueAtRisk.value; // 990
 * ```
 */
export function riskMeasures(losses: ArrayLike<number>, options: RiskMeasuresOptions = {}): RiskMeasures {
  const sample = parse(lossesSchema, losses, 'losses');
  const { confidence, weights } = parse(optionsSchema, options, '');
  if (weights) requireSameLength(weights, 'weights', sample, 'losses');
  const mean = weights?.reduce((sum, weight) => sum + weight / sample.length, 0) ?? 1;
  if (mean === 0) throw new InputError('inconsistent', 'weights', 'are all 0, expected at least one above 0');
  if (!weights && sample.length < scenariosNeeded(confidence)) {
    const needed = `a confidence of ${confidence} needs at least ${scenariosNeeded(confidence)}`;
    throw new InputError('range', 'losses', `has ${sample.length} items, but ${needed}`);
  }
  const scaled = weights?.map((weight) => weight / mean);
  const weighted = { losses: sample, weights: scaled };
  const { valueAtRisk, expectedShortfall, tail, ranking } = atOnce(measureRisk(weighted, confidence));
  const warnings = heavyTailWarnings(weighted, ranking.order);
  return deepFreeze({ valueAtRisk, expectedShortfall, tail: tail(), warnings });
}
