// The principal components of the curve's one-year changes.
import { covariance, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { sum } from 'simple-statistics';
import { InputError } from '../../core/errors.js';
import type { StressInput } from '../../core/stress.js';
import type { CurveSeries } from './fit-options.js';
import { varianceOfMean } from './overlap.js';

/** A principal component of the curve's one-year changes. */
export interface CurveComponent {
  /** Such as `rateLevel` or `rateSlope`. */
  readonly name: string;
  /** Of the variance, summed over the maturities. */
  readonly share: number;
  /** Whether it is a factor of the model. */
  readonly kept: boolean;
  /** The change in the annual rate at each maturity for one standard deviation, which is the factor's value of 1. */
  readonly loadings: readonly number[];
}

const NAMES = ['rateLevel', 'rateSlope', 'rateCurvature'];
const EXPLAINED = 0.99;
/** A share of the variance that is only rounding. */
const NOTHING = 1e-10;

export function curveComponents(changes: number[][], perYear: number, wanted?: number): CurveComponent[] {
  const count = changes.length;
  const unbiased = covariance(new Matrix(changes)).mul((count - 1) / count / (1 - varianceOfMean(count, perYear)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(unbiased, { assumeSymmetric: true });
  const total = sum(realEigenvalues);
  const ranked = realEigenvalues
    .map((variance, at) => ({ variance, direction: eigenvectorMatrix.getColumn(at) }))
    .filter(({ variance }) => variance > NOTHING * total)
    .sort((a, b) => b.variance - a.variance);
  if (wanted && wanted > ranked.length)
    throw new InputError('unsolvable', 'rates.components', `is ${wanted}, but the history has only ${ranked.length}`);
  return ranked.map(({ variance, direction }, rank) => {
    // An eigenvector has no sign of its own. The level raises rates, and the others raise the longest.
    const sign = Math.sign(rank === 0 ? sum(direction) : direction[direction.length - 1]) || 1;
    const explained = sum(ranked.slice(0, rank).map((earlier) => earlier.variance)) / total;
    return {
      name: NAMES[rank] ?? `rateComponent${rank + 1}`,
      share: variance / total,
      kept: wanted ? rank < wanted : explained < EXPLAINED,
      loadings: direction.map((weight) => sign * weight * Math.sqrt(variance)),
    };
  });
}

/** A component's value in a change of the curve. */
export function scoreOf({ loadings }: CurveComponent, change: readonly number[]): number {
  return sum(loadings.map((loading, at) => loading * change[at])) / sum(loadings.map((loading) => loading ** 2));
}

export function curveMove({ maturities, reextrapolate }: CurveSeries, values: readonly number[]): StressInput {
  const again = reextrapolate && { reextrapolation: { ufrShift: 0 } };
  return { curve: { compounding: 'annual', absolute: { maturities, values }, ...again } };
}
