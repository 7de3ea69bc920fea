// The expected SCR by regression on the fund's state (the thesis's 4.2.3 and 4.3.4). Each shock's loss has its own
// proxy, and maxima come afterwards: the thesis regresses the maximum of single paths, which is biased upwards.

import { decimal, list, nested, oneOf, optional, text, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { inTurns, pause } from '../../core/turns.js';
import { withCaveats } from '../../estimators/caveats.js';
import { nestedEstimate, powerOfTwoBelow, requireBudget } from '../../estimators/options.js';
import type { NestedProblem } from '../../estimators/problem.js';
import { type ValuedScenario, valueOuterScenarios } from '../../estimators/value-scenarios.js';
import { randomStream } from '../../math/random.js';
import { extentOf } from '../../math/statistics/histogram.js';
import { summarise } from '../../math/statistics/moments.js';
import { compileProxy } from '../../proxy/compile.js';
import type { ProxyData } from '../../proxy/data.js';
import { checkCubeOptions, type FitCubesOptions, fitCubes } from '../../proxy/fit/fit-cubes.js';
import { checkNetworkOptions, type FitNetworkOptions, fitNetwork } from '../../proxy/fit/fit-network.js';
import { checkFitOptions, type FitProxyOptions } from '../../proxy/fit/fit-options.js';
import { fitProxy } from '../../proxy/fit/fit-proxy.js';
import type { FittedProxy } from '../../proxy/kinds.js';
import { withoutRunOptions } from '../one-year/lsmc-fit.js';
import type { FundOuterState, FundVariables } from '../problems/fund-problem.js';
import { marketShocks } from '../standard/market-shocks.js';
import type { CheckedScrOptions, ScrRun } from './expected-scr.js';
import { type CheckedScrInputs, scrProblemAt } from './future-scr-problem.js';

/** The method of `futureScr`, and the options of those that fit proxies. */
export interface ScrRegressionOptions {
  /** `'multilevel'` by default. The others fit polynomials, local cubes or networks, and take the options below. */
  readonly method?: 'multilevel' | 'regression' | 'cubes' | 'network';
  /** What the proxies may depend on. By default, every variable that differs between scenarios. */
  readonly variables?: readonly (keyof FundVariables)[];
  /** As for `fitProxy`, `fitCubes` or `fitNetwork`. */
  readonly fit?: Omit<FitProxyOptions & FitCubesOptions & FitNetworkOptions, 'seed' | 'signal' | 'onProgress'>;
  /** The paths for each fitting scenario: 8 by default, or more beyond 32,768 scenarios. */
  readonly innerPaths?: number;
  /** The share of the budget that measures the proxies' bias on precisely valued scenarios. 0.25 by default. */
  readonly validationShare?: number;
}

/** The proxies behind an expected SCR that was found by regression. */
export interface ScrRegression {
  /** One for each shock's loss, by the shock's name. Their factors are the variables. */
  readonly proxies: Readonly<Record<string, FittedProxy>>;
  /** How many scenarios they were fitted on. */
  readonly outerPaths: number;
  /** How many paths valued each of those scenarios. */
  readonly innerPaths: number;
}

type Options = CheckedScrOptions & ScrRegressionOptions;

export function scrRegressionFields() {
  return {
    method: withDefault(oneOf('multilevel', 'regression', 'cubes', 'network'), 'multilevel'),
    variables: optional(list(text() as ReturnType<typeof oneOf<keyof FundVariables>>, 1, 100)),
    fit: optional(nested('the options of a fit')) as ReturnType<typeof optional<Options['fit']>>,
    innerPaths: optional(wholeNumber(1, 2 ** 20)),
    validationShare: optional(decimal(0, 0.9)),
  };
}

/** Refuses the options of another method. `given` has no defaults filled in. */
export function requireOneMethod(given: object, { method }: ScrRegressionOptions): void {
  const foreign =
    method === 'multilevel'
      ? ['variables', 'fit', 'innerPaths', 'validationShare']
      : ['tolerance', 'coupling', 'richardsonRomberg', 'eta', 'coarsestInnerPaths'];
  const key = foreign.find((name) => (given as Record<string, unknown>)[name] !== undefined);
  if (key) throw new InputError('inconsistent', key, `is given, but the method is '${method}'`);
}

function fitterOf({ method, fit, seed, signal }: Options): (data: ProxyData) => Promise<FittedProxy> {
  const given = withoutRunOptions(fit);
  if (method === 'regression') {
    // The state has long tails, which higher powers would chase.
    const options = checkFitOptions({ maxDegree: 4, lookAhead: true, ...given }, 'fit');
    return (data) => fitProxy(data, { ...options, signal });
  }
  if (method === 'cubes') {
    const options = checkCubeOptions(given, 'fit');
    return (data) => fitCubes(data, { ...options, signal });
  }
  const options = checkNetworkOptions(given, 'fit');
  return (data) => fitNetwork(data, { ...options, seed, signal });
}

const FEWEST_SCENARIOS = 64;
const MOST_SCENARIOS = 2 ** 20;

function splitBudget({ budget = 0, validationShare = 0.25, innerPaths: chosen }: Options) {
  const least = Math.ceil((FEWEST_SCENARIOS * (chosen ?? 8)) / (1 - validationShare));
  requireBudget(budget, Math.max(least, validationShare && Math.ceil(1024 / validationShare)), 'this regression');
  const checking = Math.floor(budget * validationShare);
  const innerPaths = chosen ?? Math.max(8, 2 * powerOfTwoBelow((budget - checking) / 32_768));
  const scenarios = Math.floor((budget - checking) / innerPaths);
  if (scenarios > MOST_SCENARIOS) {
    throw new InputError('range', 'innerPaths', `leaves ${scenarios} scenarios, expected at most ${MOST_SCENARIOS}`);
  }
  // A precise value has a bias of its own, which must fall with the budget as its noise does.
  const precisePaths = Math.max(32, powerOfTwoBelow(Math.sqrt(checking)));
  return { scenarios, innerPaths, precisePaths, checked: Math.min(scenarios, Math.floor(checking / precisePaths)) };
}

function requireKnown(names: readonly string[] | undefined, known: readonly string[]): void {
  for (const [index, name] of (names ?? []).entries()) {
    if (known.includes(name) && names?.indexOf(name) === index) continue;
    const problem = known.includes(name) ? `repeats "${name}"` : `is "${name}", expected one of ${known.join(', ')}`;
    throw new InputError('inconsistent', `variables[${index}]`, problem);
  }
}

function varyingIn(valued: readonly ValuedScenario[]): string[] {
  const names = Object.keys(valued[0].variables as object).filter((name) => {
    const [low, high] = extentOf(Float64Array.from(valued, ({ variables }) => variables?.[name] as number));
    return high - low > 1e-9 * Math.max(-low, high);
  });
  if (names.length > 0) return names;
  throw new InputError('unsolvable', 'method', 'needs a state that differs between scenarios, but the market is still');
}

/** A step along a residual that is short enough to cross few of the measure's kinks. */
const STEP = 1e-6;

/** For checked inputs and options with a budget, and a year after today. */
export async function regressScr(
  inputs: CheckedScrInputs,
  year: number,
  options: Options,
): Promise<ScrRun & { regression: ScrRegression }> {
  const { seed, sampling, signal } = options;
  const fit = fitterOf(options);
  const { scenarios, innerPaths, checked, precisePaths } = splitBudget(options);
  const paths = scenarios * innerPaths + checked * precisePaths;
  const problem: NestedProblem<FundOuterState> = await inTurns(scrProblemAt(inputs, year, options), options.signal);
  const measure = problem.measure as (means: readonly number[]) => number[];
  const { normal } = randomStream(`regression ${seed}`);
  const normals = Array.from({ length: scenarios }, () => new Float64Array(problem.outerDimension).map(() => normal()));
  const value = (count: number, each: number, stream: number, before: number): Promise<ValuedScenario[]> =>
    valueOuterScenarios(
      problem,
      { normals: normals.slice(0, count), innerPaths: each, sampling, stream },
      { ...options, onProgress: (done) => options.onProgress?.(before + done, paths) },
    );

  const valued = await value(scenarios, innerPaths, 0, 0);
  requireKnown(options.variables, Object.keys(valued[0].variables as object));
  const names = options.variables ?? varyingIn(valued);
  const points = valued.map(({ variables }) => names.map((name) => variables?.[name] as number));
  const factors = names.map((name) => ({ name }));
  const shocks = (await inTurns(marketShocks(inputs, { year, transition: inputs.stress }), options.signal)).map(
    ({ name }) => name,
  );
  const proxies: FittedProxy[] = [];
  for (const shock of shocks.keys()) {
    proxies.push(await fit({ factors, inputs: points, outputs: valued.map(({ means }) => means[shock]) }));
  }

  // To first order a scenario adds its own figure to the mean, and through the fit the effect of its residual.
  const compiled = proxies.map((proxy) => compileProxy(proxy));
  const figures = valued[0].measures.map(() => new Float64Array(scenarios));
  const influences = figures.map((column) => column.slice());
  for (const [at, { means, weight }] of valued.entries()) {
    const losses = compiled.map((proxy) => proxy.value(points[at]));
    const moved = measure(losses.map((loss, shock) => loss + STEP * (means[shock] - loss)));
    for (const [output, figure] of measure(losses).entries()) {
      figures[output][at] = weight * figure;
      influences[output][at] = weight * (figure + (moved[output] - figure) / STEP);
    }
    if (at % 256 === 0) await pause(signal);
  }
  const precise = checked > 0 ? await value(checked, precisePaths, 1, scenarios * innerPaths) : [];
  const estimates = figures.map((column, output) => {
    const gaps = precise.map(({ measures, weight }, at) => column[at] - weight * measures[output]);
    const bias = checked > 0 ? summarise(gaps).mean.value : 0;
    return nestedEstimate(summarise(column).mean.value, summarise(influences[output]).mean.standardError, bias);
  });
  const warnings = checked > 0 ? [] : ["With no validation, the standard errors leave out the proxies' bias."];
  const named = Object.fromEntries(shocks.map((name, shock) => [name, proxies[shock]]));
  const known = await withCaveats(problem, estimates, { paths, normals }, options);
  return {
    estimates: known.estimates,
    levels: [],
    paths,
    warnings: [...warnings, ...known.warnings],
    ...known.record,
    regression: { proxies: named, outerPaths: scenarios, innerPaths },
  };
}
