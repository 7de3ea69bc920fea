// The value at risk of losses that come from a linear fit, with the noise and the misfit of that fit in its standard error.

import type { Estimate } from '../../core/estimate.js';
import type { Steps } from '../../core/turns.js';
import { dot } from '../../math/linear/dot.js';
import { heavyTailWarnings } from '../../math/statistics/heavy-tail.js';
import { summarise } from '../../math/statistics/moments.js';
import { type LossSample, measureRisk } from '../../math/statistics/risk-measures.js';

/** Each end of the tail is averaged over at most this many scenarios. */
const TAIL_SAMPLE = 200;
/** The misfit is a mean over at least this many of the scenarios that were valued. */
const NEIGHBOURS = 10;

/** The capital that a fit gives. Its standard errors include the fit's noise and misfit. */
export interface ReplicatedRisk {
  /** The quantile of the loss at the confidence, an amount. */
  readonly valueAtRisk: Estimate;
  /** The mean loss beyond that quantile, an amount. */
  readonly expectedShortfall: Estimate;
  /** Reasons to distrust these figures, such as a tail too heavy for the shortfall. Usually empty. */
  readonly warnings: readonly string[];
}

/** The fit repeated on data drawn again with their noise. */
export interface RepeatedFit {
  readonly solution: Float64Array;
  /** What that draw adds to every loss, through today's value. */
  readonly shift: number;
}

export interface FittedLosses extends LossSample {
  /** For some scenarios, the change in their losses for a unit of each coefficient: a column for each coefficient. */
  readonly slopesAt: (indices: readonly number[]) => readonly Float64Array[];
  readonly repeats: readonly RepeatedFit[];
  /** For each scenario that was valued: its fitted loss, and that less the loss that its valuation gave. */
  readonly residuals: readonly { readonly loss: number; readonly error: number }[];
}

/**
 * The square of the mean residual between two losses, or nearest to them, less what noise alone would give it.
 * No repeat of the fit shows a shape that the columns cannot take, but this does.
 */
function squaredMisfit({ residuals }: FittedLosses, low: number, high: number): number {
  const distance = ({ loss }: { loss: number }): number => Math.max(low - loss, loss - high, 0);
  const near = [...residuals]
    .sort((a, b) => distance(a) - distance(b))
    .filter((residual, rank) => rank < NEIGHBOURS || distance(residual) === 0);
  const { value, standardError } = summarise(near.map(({ error }) => error)).mean;
  return Math.max(0, value ** 2 - standardError ** 2);
}

/**
 * To first order, a quantile moves with the mean loss of the scenarios around it, and the shortfall with that of those
 * beyond it. So a repeated fit costs one inner product, and no scenario is valued or sorted again.
 */
export function* fittedRisk(sample: FittedLosses, confidence: number): Steps<ReplicatedRisk> {
  const { losses, weights, slopesAt, repeats } = sample;
  const beyond = 1 - confidence;
  const sampled = yield* measureRisk(sample, confidence);
  const { order, rankAt } = sampled.ranking;
  const withNoise = ({ value, standardError }: Estimate, first: number, last: number): Estimate => {
    const count = Math.min(TAIL_SAMPLE, last - first + 1);
    const indices = Array.from(
      { length: count },
      (_, i) => order[first + Math.floor(((i + 0.5) * (last - first + 1)) / count)],
    );
    const shares = indices.map((index) => weights?.[index] ?? 1);
    const mass = shares.reduce((sum, share) => sum + share, 0);
    const slopes = slopesAt(indices).map((column) => dot(column, shares) / mass);
    const moves = Float64Array.from(repeats, ({ solution, shift }) => dot(slopes, solution) + shift);
    const misfit = squaredMisfit(sample, losses[order[last]], losses[order[first]]);
    return { value, standardError: Math.sqrt(standardError ** 2 + summarise(moves).variance + misfit) };
  };
  return {
    valueAtRisk: withNoise(sampled.valueAtRisk, rankAt(0.5 * beyond), rankAt(1.5 * beyond)),
    expectedShortfall: withNoise(sampled.expectedShortfall, 0, rankAt(beyond)),
    warnings: heavyTailWarnings(sample, order),
  };
}
