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
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Estimate } from '../core/estimate.js';
import { deepFreeze } from '../core/specification.js';
import { addSamples, emptyMoments, estimateOf } from './moments.js';
import { quantileIndex } from './quantile.js';

/** Losses, with what is known of how they were drawn. */
export interface LossSample {
  readonly losses: ArrayLike<number>;
  /** Each loss has the probability `weight / count`. Only the tail's weights count, so they need not average 1. */
  readonly weights?: ArrayLike<number>;
  /** Consecutive groups of this size are independent, as Sobol scrambles are. 1 by default, and it divides the count. */
  readonly groupSize?: number;
  /** The groups take turns instead, so that neighbours belong to different ones. */
  readonly interleaved?: boolean;
}

export interface TailScenario {
  /** Its position in the sample. */
  readonly index: number;
  readonly loss: number;
  /** Its weight in the expected shortfall. The shares add up to 1. */
  readonly share: number;
}

export interface RiskMeasures {
  /** The smallest loss that is exceeded with a probability of at most `1 - confidence`. Nothing is interpolated. */
  readonly valueAtRisk: Estimate;
  /** The mean of the worst `1 - confidence` of the probability. The value at risk's scenario makes up the rest. */
  readonly expectedShortfall: Estimate;
  /** The scenarios from the value at risk's own, which is first, up to the worst. */
  readonly tail: readonly TailScenario[];
}

/** The upper end of a sample, worst first. Equal losses keep their order. */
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

/** Ranks enough of a sample to read every quantile that leaves up to `depth` of the probability above it. */
export function rankLosses({ losses, weights }: LossSample, depth = 1): Ranking {
  const count = losses.length;
  // A typed array sorts many times faster than indices do, so it finds where the indices may stop.
  const floor = weights || depth >= 1 ? -Infinity : Float64Array.from(losses).sort()[quantileIndex(count, 1 - depth)];
  const kept: number[] = [];
  for (let index = 0; index < count; index++) if (losses[index] >= floor && weights?.[index] !== 0) kept.push(index);
  const order = Uint32Array.from(kept.sort((a, b) => losses[b] - losses[a] || b - a));
  const reached = new Float64Array(weights ? order.length : 0);
  for (let rank = 0, sum = 0; weights && rank < order.length; rank++) {
    sum += weights[order[rank]];
    reached[rank] = sum;
  }
  const rankAt = (beyond: number): number => {
    if (!weights) return Math.min(order.length - 1, count - 1 - quantileIndex(count, 1 - beyond));
    return firstAbove(reached, beyond * count * (1 + 1e-11));
  };
  return { order, rankAt, lossAt: (beyond) => losses[order[rankAt(beyond)]] };
}

/** The weighted mean of a function of the losses, with its error from the spread between groups. */
export function meanOfLosses(sample: LossSample, of: (loss: number) => number): Estimate {
  const { losses, weights, groupSize = 1, interleaved } = sample;
  const groups = new Float64Array(losses.length / groupSize);
  for (let index = 0; index < losses.length; index++) {
    groups[interleaved ? index % groups.length : Math.floor(index / groupSize)] +=
      (weights ? weights[index] : 1) * of(losses[index]);
  }
  const moments = emptyMoments(1);
  addSamples(moments, groups, groups.length, groups.length);
  const { value, standardError } = estimateOf(moments, 0);
  return { value: value / groupSize, standardError: standardError / groupSize };
}

/** {@link riskMeasures} without the checks. The losses are finite, and there are at least two groups. */
export function measureRisk(sample: LossSample, confidence: number): RiskMeasures {
  const { losses, weights } = sample;
  const count = losses.length;
  const beyond = 1 - confidence;
  // A share's standard error is never above the share, so Woodruff's interval ends within this depth.
  const ranking = rankLosses(sample, 3 * beyond + 3 / count);
  const rank = ranking.rankAt(beyond);
  const value = losses[ranking.order[rank]];
  const probabilityOf = (index: number): number => (weights ? weights[index] : 1) / count;

  // Woodruff: the error of the share of losses above the quantile, read back through the quantile function.
  const { standardError: shareError } = meanOfLosses(sample, (loss) => (loss > value ? 1 : 0));
  const spread = 2 * Math.max(shareError, probabilityOf(ranking.order[rank]));
  const standardError = (ranking.lossAt(beyond - spread) - ranking.lossAt(beyond + spread)) / 4;
  // The shortfall is a minimum over the threshold, so the quantile's own error does not move it to first order.
  const excess = meanOfLosses(sample, (loss) => Math.max(loss - value, 0));

  const worse = Array.from(ranking.order.subarray(0, rank), (index) => ({
    index,
    loss: losses[index],
    share: probabilityOf(index) / beyond,
  })).reverse();
  const rest = Math.max(0, 1 - worse.reduce((sum, { share }) => sum + share, 0));
  return {
    valueAtRisk: { value, standardError },
    expectedShortfall: { value: value + excess.value / beyond, standardError: excess.standardError / beyond },
    tail: [{ index: ranking.order[rank], loss: value, share: rest }, ...worse],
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

export interface RiskMeasureOptions {
  /** 0.995 by default. */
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
 */
export function riskMeasures(losses: ArrayLike<number>, options: RiskMeasureOptions = {}): RiskMeasures {
  const sample = parse(lossesSchema, losses, 'losses');
  const { confidence, weights } = parse(optionsSchema, options, '');
  if (weights) requireSameLength(weights, 'weights', sample, 'losses');
  const mean = weights?.reduce((sum, weight) => sum + weight / sample.length, 0) ?? 1;
  if (mean === 0) throw new InputError('inconsistent', 'weights', 'are all 0, expected at least one above 0');
  if (!weights && sample.length < scenariosNeeded(confidence)) {
    const needed = `a confidence of ${confidence} needs at least ${scenariosNeeded(confidence)}`;
    throw new InputError('range', 'losses', `has ${sample.length} items, but ${needed}`);
  }
  return deepFreeze(measureRisk({ losses: sample, weights: weights?.map((weight) => weight / mean) }, confidence));
}
