import { InputError } from '../../core/errors.js';
import { dot } from '../../math/linear/dot.js';
import { scalingOf, weightFunction } from '../basis.js';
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
import { SlopeRegression } from './slope-regression.js';
import { pilotWeights, residualWeights } from './slope-weights.js';
import { createTermTable } from './term-table.js';

/** Weights within this ratio of the best lose little. */
const SETTLED = 3;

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
  const { anchor, outputs, level, observations } = regression;
  const { table, weights } = regression.gram;
  const { points } = table;
  const { coefficients, residuals } = await solve(factorisation);
  const squares = sumOfSquares(residuals, regression.weights);
  const ofValues = residuals.subarray(0, points);
  const valueSquares = sumOfSquares(ofValues, weights);
  const degreesOfFreedom = observations - free.length;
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
  const weightedSquares = ofValues.map((residual, index) => weights[index] * residual ** 2);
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
      aic: informationCriterion('aic', squares, free.length, observations),
      bic: informationCriterion('bic', squares, free.length, observations),
      rSquared: spread > 0 ? 1 - valueSquares / spread : 0,
      residualStandardDeviation: Math.sqrt(valueSquares / (degreesOfFreedom * (points / observations))),
      ...(regression instanceof SlopeRegression && { slopeWeights: regression.slopeWeights }),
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
  data: FittingData,
  options: CheckedFitOptions,
): Promise<(outputs: Float64Array) => Promise<PolynomialProxy>> {
  const { factors, columns, slopes, weights } = data;
  const { basis, weighted, baseValue, signal, onProgress } = options;
  if (slopes && weightFunction(basis, weighted)) {
    throw new InputError('inconsistent', 'weighted', 'cannot go with slopes. Use the basis without its weight');
  }
  const anchor =
    baseValue === undefined
      ? undefined
      : { point: requireBasePoint(factors, 'factors', 'baseValue'), value: baseValue };
  signal?.throwIfAborted();
  const scaling = factors.map((factor) => scalingOf(factor, basis, weighted));
  const table = await createTermTable(columns, { basis, weighted, scaling }, signal);
  const plan = planSelection(options, factors, table, Boolean(slopes));
  const gram = new Gram(table, weights);
  const unweighted = weights.every((weight) => weight === 1) ? gram : new Gram(table, weights.slice().fill(1));
  const selectOn = async (products: Gram, outputs: Float64Array): Promise<Selected> => {
    if (!slopes) return select(new Regression(products, outputs, anchor), plan, onProgress);
    const selectWith = (slopeWeights: number[]): Promise<Selected> =>
      select(new SlopeRegression(products, outputs, { columns, slopes }, slopeWeights, anchor), plan, onProgress);
    const first = await pilotWeights({ ...data, outputs, slopes, weights: products.weights }, signal);
    const selected = await selectWith(first);
    // What the pilot took for noise may have been its own poor shape.
    const second = await residualWeights(selected.factorisation, factors);
    const settled = second.every(
      (weight, factor) => weight < SETTLED * first[factor] && first[factor] < SETTLED * weight,
    );
    return settled ? selected : selectWith(second);
  };
  return async (outputs) => {
    let selected = await selectOn(gram, outputs);
    if (options.varianceCorrection) {
      const residuals = (await solve(selected.factorisation)).residuals.subarray(0, outputs.length);
      const corrected = new Gram(table, await correctedWeights(unweighted, weights, residuals, factors));
      selected = await selectOn(corrected, outputs);
    }
    return describe(selected, unweighted, factors, options);
  };
}

/**
 * Fits a polynomial proxy by least squares. By default it is Krah's adaptive selection of monomials by AIC.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const inputs = fittingDesign({ factors, count: 64 }).scenarios.map(({ point }) => point);
 * const data = { factors, inputs, outputs: inputs.map(([equity]) => 100 + 40 * equity - 20 * equity ** 2) };
 * const { terms, coefficients } = await fitProxy(data, { maxDegree: 2 });
 * ```
 */
export async function fitProxy(data: ProxyData, options: FitProxyOptions = {}): Promise<PolynomialProxy> {
  const checked = checkFittingData(data);
  return (await fitterOf(checked, checkFitOptions(options)))(checked.outputs);
}

/** As {@link fitProxy}, for several named lists of finite outputs at the same points. Each selects its own terms. */
export async function fitProxies(
  data: Omit<ProxyData, 'outputs' | 'slopes'> & { readonly outputs: Readonly<Record<string, Float64Array>> },
  options: FitProxyOptions,
): Promise<Record<string, PolynomialProxy>> {
  const named = Object.entries(data.outputs);
  const proxies: Record<string, PolynomialProxy> = {};
  if (named.length === 0) return proxies;
  const fit = await fitterOf(checkFittingData({ ...data, outputs: named[0][1] }), checkFitOptions(options));
  for (const [name, outputs] of named) proxies[name] = await fit(checkMagnitude(outputs, name));
  return proxies;
}
