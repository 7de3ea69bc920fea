import {
  fields,
  flag,
  list,
  numberIn,
  oneOf,
  optional,
  parse,
  positive,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { withCaveats } from '../caveats.js';
import { type Doubter, usualDoubter } from '../doubts.js';
import { type Coupling, type Level, withLevels } from '../levels.js';
import {
  drawsOf,
  type NestedEstimate,
  type NestedOptions,
  type NestedRecord,
  nestedOptionFields,
  nestedRecord,
} from '../options.js';
import { caveatsOf, type ProblemSource, problemToSend } from '../problem.js';
import { kurtosisOf, sampleVariance } from '../series.js';
import { adaptLevels, defaultCoarsest, thesisLevels } from './level-schedules.js';
import { type DecayRates, richardsonWeights, sumLevels, termsOf } from './level-sum.js';

/** Give a tolerance, a budget, or both. The run stops at whichever it reaches first. */
export interface MultilevelExpectationOptions extends NestedOptions {
  /** An absolute root mean square error, bias included. */
  readonly tolerance?: number;
  /** The outputs, by index, that the tolerance applies to and that the paths are spent for. All by default. */
  readonly targets?: readonly number[];
  /** `'antithetic'` by default, which compares a scenario with both halves of its inner paths. `'plain'` uses one. */
  readonly coupling?: 'antithetic' | 'plain';
  /** Weights the levels so as to cancel the bias in powers of 1 / innerPaths (ML2R). */
  readonly richardsonRomberg?: boolean;
  /** From 0 to 1. Replaces the adaptive schedule by the thesis's, for a bias in `innerPaths ** (-(1 + eta) / 2)`. */
  readonly eta?: number;
  /** A power of two, which is also the size of each net of inner Sobol points. By default it suits the budget. */
  readonly coarsestInnerPaths?: number;
}

/** The coarsest level holds the figures themselves, and each later one a correction. Lists go by output. */
export interface MultilevelRow {
  /** How many inner paths each of the level's scenarios has. */
  readonly innerPaths: number;
  /** How many outer scenarios the level has. */
  readonly outerPaths: number;
  /** The inner paths spent on the level. */
  readonly cost: number;
  /** What multiplies the level's mean in the estimate: 1, but for Richardson-Romberg weights. */
  readonly weight: number;
  /** The mean of the level's figure or correction, in each output's unit. */
  readonly mean: readonly number[];
  /** The variance of one outer scenario's figure or correction. */
  readonly variance: readonly number[];
  /** 3 for a normal law. When it nears `outerPaths`, the variance rests on a few scenarios. */
  readonly kurtosis: readonly number[];
}

/** The result of {@link multilevelExpectation}. */
export interface MultilevelExpectation extends NestedRecord {
  /** One for each output of the problem's `measure`. */
  readonly estimates: readonly NestedEstimate[];
  /** A row for each level, from the coarsest. */
  readonly levels: readonly MultilevelRow[];
  /** How fast the corrections fall, for each output. */
  readonly decayRates: readonly DecayRates[];
  /** Present when a tolerance was given. When it is false, `warnings` says why. */
  readonly toleranceReached?: boolean;
}

/** A warning, if one is due. */
export function missedTolerance(tolerance: number | undefined, error: number, paths: number): string[] {
  if (!tolerance || error <= tolerance) return [];
  return [`The tolerance of ${tolerance} was not reached: the error is ${error.toPrecision(3)} after ${paths} paths.`];
}

/** The options that shape the method, for calls that are built on it. */
export function multilevelOptionFields() {
  return {
    tolerance: optional(positive()),
    coupling: withDefault<Coupling>(oneOf('antithetic', 'plain'), 'antithetic'),
    richardsonRomberg: withDefault(flag(), false),
    eta: optional(numberIn(0, 1)),
    coarsestInnerPaths: optional(oneOf(...Array.from({ length: 13 }, (_, power) => 2 ** power))),
    ...nestedOptionFields(),
  };
}

function optionsSchema() {
  return fields({ targets: optional(list(wholeNumber(0, 1_000_000))), ...multilevelOptionFields() });
}

function targetsOf([{ figures }]: readonly Level[], targets?: readonly number[]): readonly number[] {
  const bad = targets?.findIndex((output) => output >= figures.length) ?? -1;
  if (bad < 0) return targets ?? figures.map((_, output) => output);
  throw new InputError(
    'range',
    `targets[${bad}]`,
    `is ${targets?.[bad]}, but the last output is ${figures.length - 1}`,
  );
}

function tableOf(levels: readonly Level[], extrapolate: boolean): MultilevelRow[] {
  const terms = levels[0].figures.map((_, output) => termsOf(levels, output));
  return levels.map(({ innerPaths, outerPaths }, l) => ({
    innerPaths,
    outerPaths,
    cost: innerPaths * outerPaths,
    weight: extrapolate ? richardsonWeights(levels.length)[l] : 1,
    mean: terms.map((term) => term[l].mean),
    variance: terms.map((term) => sampleVariance(term[l])),
    kurtosis: terms.map((term) => kurtosisOf(term[l])),
  }));
}

/** {@link multilevelExpectation} for a caller that knows better which of its outputs to doubt. */
export async function runMultilevel<State>(
  problem: ProblemSource<State>,
  options: MultilevelExpectationOptions,
  doubter?: Doubter,
): Promise<MultilevelExpectation> {
  const sent = problemToSend(problem);
  const checked = parse(optionsSchema, options ?? {}, '');
  const { tolerance, budget, eta, coupling, richardsonRomberg, targets } = checked;
  if (!tolerance && !budget) throw new InputError('missing', 'budget', 'is missing, expected a budget or a tolerance');
  const draws = drawsOf(checked);
  const goal = {
    tolerance,
    budget,
    coarsestInnerPaths: checked.coarsestInnerPaths ?? (eta === undefined ? defaultCoarsest(checked) : 2),
  };
  const sumOf = (levels: readonly Level[], output: number) =>
    sumLevels(levels, output, draws.sobolOuter, richardsonRomberg);
  const doubt = doubter ?? usualDoubter(tolerance);
  const doubtsOf = (levels: readonly Level[]): string[] =>
    targetsOf(levels, targets).flatMap((output) => doubt(levels[0].figures[output], output) ?? []);
  const levels = await withLevels(
    { problem: sent, draws, coupling, netSize: goal.coarsestInnerPaths },
    checked,
    (run) =>
      eta === undefined
        ? adaptLevels(
            run,
            goal,
            (sofar) => targetsOf(sofar, targets).map((output) => sumOf(sofar, output)),
            (sofar) => doubtsOf(sofar).length > 0,
          )
        : thesisLevels(run, goal, eta, coupling),
  );
  const table = tableOf(levels, richardsonRomberg);
  const paths = table.reduce((sum, { cost }) => sum + cost, 0);
  checked.onProgress?.(paths, paths);
  const sums = levels[0].figures.map((_, output) => sumOf(levels, output));
  const known = await withCaveats(
    problem,
    sums.map(({ estimate }) => estimate),
    { paths },
    checked,
  );
  const error = Math.max(...targetsOf(levels, targets).map((output) => known.estimates[output].standardError));
  const warnings = [...missedTolerance(tolerance, error, paths), ...doubtsOf(levels), ...known.warnings];
  const slow = richardsonRomberg ? sums.findIndex(({ rates }) => (rates.mean ?? 1) < 0.75) : -1;
  if (slow >= 0) {
    warnings.push(`The bias of output ${slow} falls too slowly for Richardson-Romberg weights to cancel it.`);
  }
  const { omissions = [] } = caveatsOf(problem);
  return deepFreeze({
    estimates: known.estimates,
    levels: table,
    decayRates: sums.map(({ rates }) => rates),
    ...(tolerance ? { toleranceReached: warnings.every((warning) => omissions.includes(warning)) } : {}),
    ...nestedRecord(checked, paths, warnings),
    ...known.record,
  });
}

/**
 * The expectation of a problem's measure, as a cheap estimate with few inner paths plus corrections that each double
 * them. Its cost grows as `tolerance ** -2`, where plain nesting's grows as `tolerance ** -3`.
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
 * const { estimates, levels } = await multilevelExpectation(problem, { tolerance: 0.01 });
 * ```
 */
export function multilevelExpectation<State>(
  problem: ProblemSource<State>,
  options: MultilevelExpectationOptions,
): Promise<MultilevelExpectation> {
  return runMultilevel(problem, options);
}
