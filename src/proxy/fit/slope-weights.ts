// How much a slope counts beside a value: the inverse of its noise, which is measured from a fit's residuals.
import { scalingOf } from '../basis.js';
import type { FittingData } from '../data.js';
import type { ProxyFactor } from '../factors.js';
import { sumOfSquares, weightedMean } from '../points.js';
import type { Factorisation } from './factorisation.js';
import { checkFitOptions, planSelection } from './fit-options.js';
import { Gram } from './regression.js';
import { select } from './selection.js';
import { type SlopeData, SlopeRegression } from './slope-regression.js';
import { createTermTable } from './term-table.js';

/** Over half a range, a slope's weight stays within this ratio of a value's. A factor with no effect has no noise at all. */
const MOST_RATIO = 1e4;

function weightsFrom(valueVariance: number, slopeVariances: number[], factors: readonly ProxyFactor[]): number[] {
  return factors.map(({ range: [low, high] }, factor) => {
    const even = ((high - low) / 2) ** 2;
    const weight = valueVariance / slopeVariances[factor];
    return Number.isNaN(weight) ? even : Math.min(even * MOST_RATIO, Math.max(even / MOST_RATIO, weight));
  });
}

/** The weights that a fit's residuals ask for. */
export async function residualWeights(fitted: Factorisation, factors: readonly ProxyFactor[]): Promise<number[]> {
  const regression = fitted.regression as SlopeRegression;
  const { weights } = regression.gram;
  const residuals = await regression.residuals(fitted.terms, fitted.coefficientsOf());
  const points = weights.length;
  // Any term may have been spent on the values. Ignoring that would raise their weight, and so their fit, without end.
  const freedom = Math.max(points - fitted.members.length, points / 4);
  return weightsFrom(
    sumOfSquares(residuals.subarray(0, points), weights) / freedom,
    factors.map((_, factor) => sumOfSquares(regression.slopesIn(residuals, factor), weights) / points),
    factors,
  );
}

/** The weights from the residuals of a small polynomial. */
export async function pilotWeights(data: FittingData & SlopeData, signal?: AbortSignal): Promise<number[]> {
  const { factors, columns, outputs, weights, slopes } = data;
  const spreadOf = (values: Float64Array): number => sumOfSquares(values, weights, weightedMean(values, weights));
  const scaling = factors.map((factor) => scalingOf(factor, 'monomial'));
  const table = await createTermTable(columns, { basis: 'monomial', weighted: false, scaling }, signal);
  const gram = new Gram(table, weights);
  const maxTerms = Math.min(20 + 3 * factors.length, outputs.length);
  const options = checkFitOptions({ maxTerms, criterion: 'bic', lookAhead: true });
  const plan = planSelection(options, factors, table, true);
  let found = weightsFrom(spreadOf(outputs), slopes.map(spreadOf), factors);
  for (let round = 0; round < 2; round++) {
    const { factorisation } = await select(new SlopeRegression(gram, outputs, data, found), plan);
    found = await residualWeights(factorisation, factors);
  }
  return found;
}
