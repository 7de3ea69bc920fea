import { fields, numberIn, optional, parse, wholeNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import { MAXIMUM_PATHS } from '../math/sampling.js';
import { withCaveats } from './caveats.js';
import { usualDoubter } from './doubts.js';
import { emptyLevel, withLevels } from './levels.js';
import {
  drawsOf,
  type NestedEstimate,
  type NestedOptions,
  type NestedRecord,
  nearestPowerOfTwo,
  nestedEstimate,
  nestedOptionFields,
  nestedRecord,
  requireBudget,
} from './options.js';
import { type ProblemSource, problemToSend } from './problem.js';
import { SCRAMBLES } from './scenario-sampler.js';
import { varianceOfMean } from './series.js';

/** Give both counts, or a budget with at most one of them. */
export interface NestedExpectationOptions extends NestedOptions {
  /** How many outer scenarios to draw. */
  readonly outerPaths?: number;
  /** How many inner paths each outer scenario gets. A power of two keeps Sobol points balanced. */
  readonly innerPaths?: number;
  /**
   * A budget is split so that the outer paths are the inner paths to the power `1 + eta`, which suits
   * a bias in `innerPaths ** (-(1 + eta) / 2)`. From 0, for a measure with a kink at the mean, to 1, the default.
   */
  readonly eta?: number;
}

/** The result of {@link nestedExpectation}. */
export interface NestedExpectation extends NestedRecord {
  /** One for each output of the problem's `measure`. */
  readonly estimates: readonly NestedEstimate[];
  /** How many outer scenarios were drawn. */
  readonly outerPaths: number;
  /** How many inner paths each of them had. */
  readonly innerPaths: number;
}

function optionsSchema() {
  return fields({
    outerPaths: optional(wholeNumber(2, MAXIMUM_PATHS)),
    innerPaths: optional(wholeNumber(1, MAXIMUM_PATHS)),
    eta: optional(numberIn(0, 1)),
    ...nestedOptionFields(),
  });
}

function countsOf({ outerPaths, innerPaths, budget, eta }: NestedExpectationOptions): [number, number] {
  if (eta !== undefined && (outerPaths ?? innerPaths) !== undefined) {
    throw new InputError('inconsistent', 'eta', 'splits a budget, so it cannot stand beside outerPaths or innerPaths');
  }
  if (outerPaths && innerPaths) {
    if (budget) requireBudget(budget, outerPaths * innerPaths, 'outerPaths times innerPaths');
    if (outerPaths * innerPaths <= MAXIMUM_PATHS) return [outerPaths, innerPaths];
    throw new InputError('range', 'outerPaths', `times innerPaths is above the limit of ${MAXIMUM_PATHS} paths`);
  }
  if (!budget) {
    const field = outerPaths ? 'innerPaths' : innerPaths ? 'outerPaths' : 'budget';
    throw new InputError('missing', field, 'is missing, expected a budget or both outerPaths and innerPaths');
  }
  requireBudget(budget, (outerPaths ?? SCRAMBLES) * (innerPaths ?? 2), 'plain nesting');
  if (outerPaths) return [outerPaths, Math.floor(budget / outerPaths)];
  let inner = innerPaths ?? nearestPowerOfTwo(budget ** (1 / (2 + (eta ?? 1))), 2, MAXIMUM_PATHS);
  while (budget < SCRAMBLES * inner) inner /= 2;
  return [Math.floor(budget / inner), inner];
}

/**
 * The expectation of a problem's measure, with the same number of inner paths in every outer scenario. The value is
 * not corrected for its bias, but the standard error includes it, measured against halves of the inner paths.
 *
 * @example
 * ```js
 * // The mean of max(E[x + z | x], 0) for standard normals x and z, which is 0.399.
 * const problem = {
 *   outerDimension: 1,
 *   innerDimension: 1,
 *   outer: ([x]) => x,
 *   inner: (x, [z]) => x + z,
 *   measure: ([mean]) => Math.max(mean, 0),
 * };
 * const { estimates } = await nestedExpectation(problem, { outerPaths: 1024, innerPaths: 16 });
 * ```
 */
export async function nestedExpectation<State>(
  problem: ProblemSource<State>,
  options: NestedExpectationOptions,
): Promise<NestedExpectation> {
  const sent = problemToSend(problem);
  const checked = parse(optionsSchema, options ?? {}, '');
  const [outerPaths, innerPaths] = countsOf(checked);
  const draws = drawsOf(checked);
  const level = emptyLevel(innerPaths);
  await withLevels({ problem: sent, draws, coupling: 'antithetic' }, checked, (run) => run.grow([level], [outerPaths]));
  // The bias falls as the inner paths to the power (1 + eta) / 2, so it is this much larger on half of them.
  const growth = 2 ** ((1 + (checked.eta ?? 1)) / 2) - 1;
  const estimates = level.figures.map((figure, i) =>
    nestedEstimate(
      figure.mean,
      Math.sqrt(varianceOfMean(figure, draws.sobolOuter)),
      -level.corrections[i].mean / growth,
    ),
  );
  const warnings = level.figures.flatMap((figure, output) => usualDoubter()(figure, output) ?? []);
  // At a kink the bias is 2.4 times what a smooth measure's would be, which matters once it is most of the error.
  const biased = estimates.findIndex(({ bias, samplingError }) => Math.abs(bias) > 3 * samplingError);
  if (biased >= 0) {
    warnings.push(`Inner noise biases output ${biased} by far more than its sampling error. Raise the inner paths.`);
  }
  if (innerPaths === 1) warnings.push('One inner path cannot show the bias, so the standard errors leave it out.');
  if (outerPaths < SCRAMBLES) warnings.push(`The standard errors rest on only ${outerPaths} outer scenarios.`);
  const paths = outerPaths * innerPaths;
  const known = await withCaveats(problem, estimates, { paths }, checked);
  const record = nestedRecord(checked, paths, [...warnings, ...known.warnings]);
  return deepFreeze({ estimates: known.estimates, outerPaths, innerPaths, ...record, ...known.record });
}
