// How well one list of values follows another: pair by pair, and as distributions.
import { quantileIndex } from '../math/statistics/quantile.js';

/** The same quantile of the target and of its replication. */
export interface ReplicationQuantile {
  /** The quantile's probability, from 0 to 1. */
  readonly probability: number;
  /** The target's quantile, an amount. */
  readonly target: number;
  /** The replication's quantile, an amount. */
  readonly replicated: number;
}

/** How well a replication follows its target: pair by pair, and as distributions. */
export interface ReplicationQuality {
  /** 1 less the squared errors over the target's squared deviations. Absent where the target does not vary. */
  readonly rSquared?: number;
  /** The root of the mean squared error, an amount. */
  readonly rootMeanSquareError: number;
  /** The size of the worst error, an amount. */
  readonly largestError: number;
  /** The largest gap between the two empirical distribution functions. */
  readonly kolmogorovSmirnov: number;
  /** Both distributions from 0.1% to 99.9%, for a quantile-quantile plot. */
  readonly quantiles: readonly ReplicationQuantile[];
}

const LOWER_PER_MILLE = [1, 5, 10, 25, 50, 100, 200, 300, 400];

/** Values within `tie` of each other count as equal, or rounding would split every atom of the distribution. */
function distributionGap(first: Float64Array, second: Float64Array, tie: number): number {
  const lead = (ahead: Float64Array, behind: Float64Array): number => {
    let most = 0;
    for (let passed = 0, rank = 0; rank < ahead.length; rank++) {
      while (passed < behind.length && behind[passed] <= ahead[rank] + tie) passed++;
      most = Math.max(most, rank + 1 - passed);
    }
    return most;
  };
  return Math.max(lead(first, second), lead(second, first)) / first.length;
}

/** Scenario weights count in R-squared and the root mean square error. The distributions take every value alike. */
export function replicationQuality(
  target: Float64Array,
  replicated: Float64Array,
  weights?: ArrayLike<number>,
): ReplicationQuality {
  const total = (of: (value: number, index: number) => number): number =>
    target.reduce((sum, value, index) => sum + (weights ? weights[index] : 1) * of(value, index), 0);
  const mass = total(() => 1);
  const mean = target[0] + total((value) => value - target[0]) / mass;
  const deviations = total((value) => (value - mean) ** 2);
  const errors = total((value, index) => (replicated[index] - value) ** 2);
  const [sortedTarget, sortedReplicated] = [target.slice().sort(), replicated.slice().sort()];
  const size = Math.max(-sortedTarget[0], sortedTarget[target.length - 1]);
  const perMille = [...LOWER_PER_MILLE, 500, ...LOWER_PER_MILLE.map((level) => 1000 - level).reverse()];
  return {
    ...(deviations > 1e-26 * size * size * mass && { rSquared: 1 - errors / deviations }),
    rootMeanSquareError: Math.sqrt(errors / mass),
    largestError: target.reduce((most, value, index) => Math.max(most, Math.abs(replicated[index] - value)), 0),
    kolmogorovSmirnov: distributionGap(sortedTarget, sortedReplicated, 1e-12 * size),
    quantiles: perMille.map((level) => {
      const rank = quantileIndex(target.length, level / 1000);
      return { probability: level / 1000, target: sortedTarget[rank], replicated: sortedReplicated[rank] };
    }),
  };
}
