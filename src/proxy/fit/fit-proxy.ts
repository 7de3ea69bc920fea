import { dot } from '../../math/linear/dot.js';
import { scalingOf } from '../basis.js';
import { finishProxy } from '../checksum.js';
import { checkFittingData, checkMagnitude, type FittingData, normaliseWeights, type ProxyData } from '../data.js';
import { type ProxyFactor, requireBasePoint } from '../factors.js';
import type { PolynomialProxy } from '../kinds.js';
import { sumOfSquares, weightedMean } from '../points.js';
import { isCollinear } from './factorisation.js';
import { type CheckedFitOptions, checkFitOptions, type FitProxyOptions, planSelection } from './fit-options.js';
import { breuschPagan, classicalCovariance, solve, whiteCovariance, withAnchoredConstant } from './inference.js';
import { Gram, Regression } from './regression.js';
import { informationCriterion, type Selected, select } from './selection.js';
import { createTermTable } from './term-table.js';

/** Weights from a quadratic model of the logarithm of the squared residuals, selected by BIC. */
async function correctedWeights(
  unweighted: Gram,
  weights: Float64Array,
  residuals: Float64Array,
  factors: readonly ProxyFactor[],
): Promise<Float64Array> {
  // The offset keeps a residual near zero from counting as a tiny variance, which would buy a huge weight.
  const offset = (0.02 * sumOfSquares(residuals, weights)) / residuals.length;
  if (offset === 0) return weights;
  const logarithms = residuals.map((residual, index) => Math.log(weights[index] * residual ** 2 + offset));
  const plan = planSelection(
    checkFitOptions({ criterion: 'bic', maxDegree: 2, lookAhead: true }),
    factors,
    unweighted.table,
  );
  const { factorisation } = await select(new Regression(unweighted, logarithms), plan);
  const logVariances = await unweighted.table.combination(factorisation.terms, factorisation.coefficientsOf());
  return normaliseWeights(weights.map((weight, index) => weight * Math.exp(-logVariances[index])));
}

async function describe(
  { factorisation, steps, stoppedBy, overlooked }: Selected,
  unweighted: Gram,
  factors: readonly ProxyFactor[],
  { selection, criterion, covariance }: CheckedFitOptions,
): Promise<PolynomialProxy> {
  const { regression, terms: free, candidates } = factorisation;
  const { anchor, outputs, level } = regression;
  const { table, weights } = regression.gram;
  const { points } = table;
  const { coefficients, residuals } = await solve(factorisation);
  const squares = sumOfSquares(residuals, weights);
  const degreesOfFreedom = points - free.length;
  let white = await whiteCovariance(factorisation, residuals);
  let classical = await classicalCovariance(factorisation, squares / degreesOfFreedom);
  if (anchor) {
    const offsets = free.map((term) => regression.offsetOf(term));
    coefficients.unshift(-dot(coefficients, offsets));
    [white, classical] = [withAnchoredConstant(white, offsets), withAnchoredConstant(classical, offsets)];
  }
  coefficients[0] += level;
  const terms = anchor ? [table.terms.constant, ...free] : free;
  const errorsOf = (matrix: number[][]): number[] => matrix.map((row, index) => Math.sqrt(Math.max(row[index], 0)));
  const spread = sumOfSquares(outputs, weights, weightedMean(outputs, weights));
  const weightedSquares = residuals.map((residual, index) => weights[index] * residual ** 2);
  return finishProxy<PolynomialProxy>({
    kind: 'polynomialProxy',
    factors,
    ...table.description,
    terms: terms.map(({ exponents }) => exponents),
    // Adding 0 turns -0 into the 0 that JSON would give back.
    coefficients: coefficients.map((value) => value + 0),
    covariance: (covariance === 'white' ? white : classical).map((row, i) =>
      row.slice(0, i + 1).map((value) => value + 0),
    ),
    fit: {
      points,
      degreesOfFreedom,
      selection,
      criterion,
      aic: informationCriterion('aic', squares, free.length, points),
      bic: informationCriterion('bic', squares, free.length, points),
      rSquared: spread > 0 ? 1 - squares / spread : 0,
      residualStandardDeviation: Math.sqrt(squares / degreesOfFreedom),
      covariance,
      standardErrors: { white: errorsOf(white), classical: errorsOf(classical) },
      breuschPagan: await breuschPagan(unweighted, terms, weightedSquares),
      steps,
      stoppedBy,
      overlookedTerms: overlooked.map(({ exponents }) => exponents),
      collinearTerms: candidates.filter(isCollinear).map(({ term }) => term.exponents),
    },
  });
}

/** A function that fits one output at a time on these points. The fits share the terms' inner products. */
async function fitterOf(
  { factors, columns, weights }: FittingData,
  options: CheckedFitOptions,
): Promise<(outputs: Float64Array) => Promise<PolynomialProxy>> {
  const { basis, weighted, baseValue, signal, onProgress } = options;
  const anchor =
    baseValue === undefined
      ? undefined
      : { point: requireBasePoint(factors, 'factors', 'baseValue'), value: baseValue };
  signal?.throwIfAborted();
  const scaling = factors.map((factor) => scalingOf(factor, basis, weighted));
  const table = await createTermTable(columns, { basis, weighted, scaling }, signal);
  const plan = planSelection(options, factors, table);
  const gram = new Gram(table, weights);
  const unweighted = weights.every((weight) => weight === 1) ? gram : new Gram(table, weights.slice().fill(1));
  return async (outputs) => {
    let selected = await select(new Regression(gram, outputs, anchor), plan, onProgress);
    if (options.varianceCorrection) {
      const { residuals } = await solve(selected.factorisation);
      const corrected = new Gram(table, await correctedWeights(unweighted, weights, residuals, factors));
      selected = await select(new Regression(corrected, outputs, anchor), plan, onProgress);
    }
    return describe(selected, unweighted, factors, options);
  };
}

/** Fits a polynomial proxy by least squares. By default it is Krah's adaptive selection of monomials by AIC. */
export async function fitProxy(data: ProxyData, options: FitProxyOptions = {}): Promise<PolynomialProxy> {
  const checked = checkFittingData(data);
  return (await fitterOf(checked, checkFitOptions(options)))(checked.outputs);
}

/** As {@link fitProxy}, for several named lists of finite outputs at the same points. Each selects its own terms. */
export async function fitProxies(
  data: Omit<ProxyData, 'outputs'> & { readonly outputs: Readonly<Record<string, Float64Array>> },
  options: FitProxyOptions,
): Promise<Record<string, PolynomialProxy>> {
  const named = Object.entries(data.outputs);
  const proxies: Record<string, PolynomialProxy> = {};
  if (named.length === 0) return proxies;
  const fit = await fitterOf(checkFittingData({ ...data, outputs: named[0][1] }), checkFitOptions(options));
  for (const [name, outputs] of named) proxies[name] = await fit(checkMagnitude(outputs, name));
  return proxies;
}
