import type { AnyFund, PrecisionRecord } from '../../alm/door.js';
import { either, fields, list, parse, requireIncreasing, wholeNumber } from '../../core/checks.js';
import { deepFreeze } from '../../core/specification.js';
import { inTurns } from '../../core/turns.js';
import { discountFactor } from '../../curves/index.js';
import type { MultilevelRow } from '../../estimators/multilevel/multilevel-expectation.js';
import { type NestedEstimate, nestedEstimate, requireBudget } from '../../estimators/options.js';
import type { AnyMarketModel } from '../../models/market-model.js';
import {
  chargesAt,
  DEFAULT_BUDGET,
  type ExpectedCharges,
  type ExpectedScrOptions,
  type ExpectedScrRecord,
  estimateScr,
  expectedScrOptionFields,
  leastScrBudget,
  type ScrRun,
  scrRecorder,
  unevenWeights,
} from './expected-scr.js';
import {
  checkFutureScrInputs,
  type FutureScrInputs,
  requireBeforeHorizon,
  scrProblemAt,
} from './future-scr-problem.js';
import {
  regressScr,
  requireOneMethod,
  type ScrRegression,
  type ScrRegressionOptions,
  scrRegressionFields,
} from './regressed-scr.js';

/** The dates of `futureScr`, its method and its budget of paths. */
export interface FutureScrOptions<Year extends number | readonly number[] = number>
  extends ExpectedScrOptions,
    ScrRegressionOptions {
  /**
   * The SCR's date, from 0 to the year before the horizon, or an increasing list of such years, which share the budget
   * equally.
   */
  readonly year: Year;
}

/** The expected market SCR of one year, and how it was estimated. */
export interface YearScr extends ExpectedCharges {
  /** The SCR's date, in whole years from today. */
  readonly year: number;
  /**
   * The estimator's levels. Their lists are in the order equity, up, down, interest, SCR, property, spread. Year 0 has
   * none.
   */
  readonly levels: readonly MultilevelRow[];
  /** In place of the levels, under a method that fits proxies. */
  readonly regression?: ScrRegression;
  /** The paths spent on this year. */
  readonly paths: number;
}

/** What `futureScr` gives for one year. */
export interface FutureScr extends YearScr, ExpectedScrRecord {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'futureScr';
}

/** What `futureScr` gives for a list of years. */
export interface FutureScrProfile extends ExpectedScrRecord {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'futureScrProfile';
  /** One for each year of the list. */
  readonly profile: readonly YearScr[];
  /**
   * The rule set's cost-of-capital rate times the expected market SCR of every year from the first listed to the
   * last, discounted on today's curve. Years in between are interpolated. This is not the risk margin.
   */
  readonly costOfMarketCapital: NestedEstimate;
}

function optionsSchema() {
  return fields({
    year: either(wholeNumber(0, 99), list(wholeNumber(0, 99), 1, 100)),
    ...expectedScrOptionFields(),
    ...scrRegressionFields(),
  });
}

function costOf(
  profile: readonly YearScr[],
  { market, rules }: FutureScrInputs<AnyMarketModel, AnyFund>,
): NestedEstimate {
  const costIn = (year: number): number => rules.riskMargin.costOfCapital * discountFactor(market.rates.curve, year);
  const weights = profile.map(({ year }) => costIn(year));
  for (let i = 1; i < profile.length; i++) {
    const [from, to] = [profile[i - 1].year, profile[i].year];
    for (let year = from + 1; year < to; year++) {
      weights[i - 1] += (costIn(year) * (to - year)) / (to - from);
      weights[i] += (costIn(year) * (year - from)) / (to - from);
    }
  }
  const total = (part: 'value' | 'bias'): number =>
    profile.reduce((sum, { scr }, i) => sum + weights[i] * scr[part], 0);
  return nestedEstimate(
    total('value'),
    Math.hypot(...profile.map(({ scr }, i) => weights[i] * scr.samplingError)),
    total('bias'),
  );
}

/**
 * The market SCR that the standard formula is expected to ask for at a later year, by multilevel Monte Carlo or
 * regression.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0 };
 * const { scr } = await futureScr(inputs, { year: 5, budget: 8192 });
 * ```
 */
export function futureScr(
  inputs: FutureScrInputs<AnyMarketModel, AnyFund>,
  options: FutureScrOptions,
): Promise<FutureScr & PrecisionRecord>;
export function futureScr(
  inputs: FutureScrInputs<AnyMarketModel, AnyFund>,
  options: FutureScrOptions<readonly number[]>,
): Promise<FutureScrProfile & PrecisionRecord>;
export async function futureScr(
  inputs: FutureScrInputs<AnyMarketModel, AnyFund>,
  options: FutureScrOptions<number | readonly number[]>,
): Promise<(FutureScr | FutureScrProfile) & PrecisionRecord> {
  const given = checkFutureScrInputs(inputs);
  const checked = parse(optionsSchema, options ?? {}, '');
  requireOneMethod(options, checked);
  const single = typeof checked.year === 'number';
  const years = [checked.year].flat();
  requireIncreasing(years, 'year');
  for (const [i, year] of years.entries()) requireBeforeHorizon(year, given, single ? 'year' : `year[${i}]`);
  const record = scrRecorder(given, checked);
  const total = checked.budget ?? (checked.tolerance ? undefined : DEFAULT_BUDGET * years.length);
  const least = years.length * Math.max(...years.map((year) => leastScrBudget(year, checked)));
  if (total && checked.method === 'multilevel')
    requireBudget(total, least, single ? 'this year' : 'this list of years');

  const profile: YearScr[] = [];
  const warnings: string[] = [];
  const runs: ScrRun[] = [];
  let spent = 0;
  for (const [i, year] of years.entries()) {
    const budget = total && Math.floor(total / years.length);
    const onProgress = (done: number, planned: number): void =>
      checked.onProgress?.(spent + done, spent + planned + (years.length - 1 - i) * (budget ?? planned));
    // Each year of a list has its own paths, so that their errors add as independent ones.
    const seed = single ? checked.seed : `${checked.seed} year ${year}`;
    const own = { ...checked, budget, seed, onProgress };
    const fitted = year > 0 && checked.method !== 'multilevel' ? await regressScr(given, year, own) : undefined;
    const run =
      fitted ?? (await estimateScr(await inTurns(scrProblemAt(given, year, checked), checked.signal), own, [0]));
    profile.push({
      year,
      ...chargesAt(run.estimates, 0),
      levels: run.levels,
      ...(fitted && { regression: fitted.regression }),
      paths: run.paths,
    });
    const uneven = unevenWeights(given, checked, year, fitted?.regression.outerPaths ?? run.levels[0]?.outerPaths);
    warnings.push(...[...run.warnings, ...uneven].map((warning) => (single ? warning : `Year ${year}: ${warning}`)));
    runs.push(run);
    spent += run.paths;
  }
  const figures = single
    ? { kind: 'futureScr' as const, ...profile[0] }
    : { kind: 'futureScrProfile' as const, profile, costOfMarketCapital: costOf(profile, given) };
  return deepFreeze({ ...figures, ...record(spent, warnings, runs) });
}
