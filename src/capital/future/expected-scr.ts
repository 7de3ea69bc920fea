// What the expected SCR and its sensitivities share: their options, their estimator and their record.

import {
  type AnyFundInputs,
  joinRecords,
  omissionWarnings,
  type Precision,
  type PrecisionRecord,
  sectionsOf,
  singleFunds,
} from '../../alm/door.js';
import type { Seed } from '../../core/run.js';
import { inTurns } from '../../core/turns.js';
import { withCaveats } from '../../estimators/caveats.js';
import { type Doubter, rareEventDoubt } from '../../estimators/doubts.js';
import { leastAdaptiveBudget, leastThesisBudget } from '../../estimators/multilevel/level-schedules.js';
import {
  type MultilevelExpectation,
  type MultilevelExpectationOptions,
  missedTolerance,
  multilevelOptionFields,
  runMultilevel,
} from '../../estimators/multilevel/multilevel-expectation.js';
import {
  type NestedEstimate,
  type NestedRecord,
  nestedEstimate,
  nestedRecord,
  powerOfTwoBelow,
  requireBudget,
} from '../../estimators/options.js';
import type { NestedProblem } from '../../estimators/problem.js';
import { valueOuterScenarios } from '../../estimators/value-scenarios.js';
import { dot } from '../../math/linear/dot.js';
import { MAXIMUM_PATHS, type Sampling } from '../../math/sampling.js';
import { addSamples, covarianceOfMeans, emptyMoments } from '../../math/statistics/moments.js';
import { propagate } from '../../math/statistics/propagate.js';
import { driftsOf } from '../../models/dynamics/model-dynamics.js';
import type { MarketAggregation } from '../../standard-formula/modules/market.js';
import type { RulesRecord } from '../../standard-formula/rules/rules.js';
import { checkExtrapolation } from '../../standard-formula/rules/shocks.js';
import type { FundOuterState } from '../problems/fund-problem.js';
import { areCurrenciesKnown } from '../standard/line-exposures.js';
import { risksBeyondMarket } from '../standard/market-shocks.js';
import {
  type CheckedScrInputs,
  type FutureScrSettings,
  futureScrSettingFields,
  SCR_FIGURES,
} from './future-scr-problem.js';

/** How the SCR of a later year is estimated. With neither a budget nor a tolerance, each year gets 200,000 paths. */
export interface ExpectedScrOptions extends FutureScrSettings, Omit<MultilevelExpectationOptions, 'targets'> {}

/** Real-world means of the charges at a date, in that date's money. The mean SCR is not the aggregate of the others. */
export interface ExpectedCharges {
  /** The equity charge, for all classes together. */
  readonly equity: NestedEstimate;
  /** The fall in own funds under the upward shock to rates, or 0 for a gain. */
  readonly interestUp: NestedEstimate;
  /** The same under the downward shock. */
  readonly interestDown: NestedEstimate;
  /** The larger of the two in each scenario. */
  readonly interest: NestedEstimate;
  /** The market SCR, with the currency charge where there are foreign lines. */
  readonly scr: NestedEstimate;
  /** The property charge. */
  readonly property: NestedEstimate;
  /** The spread charge. */
  readonly spread: NestedEstimate;
}

/** What an expected SCR was computed under. */
export interface ExpectedScrRecord extends NestedRecord {
  /** The rule set, and whether the figures are those of the law. */
  readonly rules: RulesRecord;
  /** What was added to the equity shocks in every year, as a decimal. */
  readonly symmetricAdjustment: number;
  /** How the two interest shocks entered the market SCR. */
  readonly aggregation: MarketAggregation;
  /** The risks that this figure leaves out. */
  readonly notCovered: readonly string[];
  /** Whether the run met its tolerance. Present only when one was given. */
  readonly toleranceReached?: boolean;
}

export interface CheckedScrOptions extends ExpectedScrOptions {
  readonly seed: Seed;
  readonly sampling: Sampling;
  readonly aggregation: MarketAggregation;
  readonly precision: Precision;
}

export const DEFAULT_BUDGET = 200_000;

export function expectedScrOptionFields() {
  return { ...futureScrSettingFields(), ...multilevelOptionFields() };
}

export function chargesAt(estimates: readonly NestedEstimate[], group: number): ExpectedCharges {
  const entries = SCR_FIGURES.map((name, i) => [name, estimates[group * SCR_FIGURES.length + i]]);
  return Object.fromEntries(entries) as ExpectedCharges;
}

export type ScrRun = Pick<MultilevelExpectation, 'estimates' | 'levels' | 'paths' | 'warnings' | 'rounding'>;

const GROUPS = 32;

export function leastScrBudget(year: number, options: ExpectedScrOptions): number {
  const { eta, coupling = 'antithetic', coarsestInnerPaths } = options;
  if (year === 0) return 2 * GROUPS;
  return eta === undefined ? leastAdaptiveBudget(coarsestInnerPaths) : leastThesisBudget(options, eta, coupling);
}

/** Today has one scenario, so it is valued several times over and the measure is taken of all the paths together. */
async function estimateToday(
  problem: NestedProblem<FundOuterState>,
  options: CheckedScrOptions,
  targets: readonly number[],
): Promise<ScrRun> {
  const { tolerance, budget = MAXIMUM_PATHS, sampling } = options;
  requireBudget(budget, 2 * GROUPS, "today's SCR");
  const measure = problem.measure as (means: readonly number[]) => number[];
  // A tolerance is tried again on more paths, since Sobol points gain most in one long run.
  for (let spent = 0, wanted = tolerance ? Math.min(budget, 8192) : budget; ; ) {
    const innerPaths = powerOfTwoBelow(wanted / GROUPS);
    const normals = Array.from({ length: Math.floor(wanted / innerPaths) }, () => []);
    const onProgress = (done: number, total: number): void => options.onProgress?.(spent + done, spent + total);
    const groups = await valueOuterScenarios(
      problem,
      { normals, innerPaths, sampling, stream: spent },
      { ...options, onProgress },
    );
    const moments = emptyMoments(groups[0].means.length, groups[0].means.length);
    for (const { means } of groups) addSamples(moments, Float64Array.from(means), 1, 1);
    const figures = await inTurns(propagate(moments.means, covarianceOfMeans(moments), measure), options.signal);
    const error = Math.max(...targets.map((output) => figures[output].standardError));
    const paths = groups.length * innerPaths;
    spent += paths;
    wanted = Math.min(budget - spent, paths * Math.min(64, Math.max(2, 1.2 * (error / (tolerance ?? Infinity)) ** 2)));
    if (tolerance && error > tolerance && wanted > paths) continue;
    const plain = figures.map(({ value, standardError }) => nestedEstimate(value, standardError, 0));
    const { estimates, warnings, record } = await withCaveats(problem, plain, { paths: spent }, options);
    const missed = missedTolerance(tolerance, Math.max(...targets.map((at) => estimates[at].standardError)), spent);
    return { estimates, levels: [], paths: spent, warnings: [...missed, ...warnings], ...record };
  }
}

/** `groups` are the sets of charges, among the problem's outputs, that the paths are spent for. */
export function estimateScr(
  problem: NestedProblem<FundOuterState>,
  options: CheckedScrOptions,
  groups: readonly number[],
): Promise<ScrRun> {
  const targets = groups.flatMap((group) => SCR_FIGURES.map((_, i) => group * SCR_FIGURES.length + i));
  if (problem.outerDimension === 0) return estimateToday(problem, options, targets);
  const own = Object.keys(multilevelOptionFields()).map((key) => [key, options[key as keyof CheckedScrOptions]]);
  // A charge may well be nil in all or most scenarios, and then counts for little.
  const doubter: Doubter = (series, output) =>
    output === SCR_FIGURES.indexOf('scr') ? rareEventDoubt(series, 'The SCR') : undefined;
  return runMultilevel(problem, { ...Object.fromEntries(own), targets }, doubter);
}

/**
 * A warning, when likelihood ratios are too skewed for a mean over this many scenarios to be nearly normal: by
 * Cochran's rule that takes 25 times the squared skewness. A sample that lacks the large ones cannot show it.
 */
export function unevenWeights(
  { market }: AnyFundInputs,
  { riskPremiaBy }: FutureScrSettings,
  year: number,
  scenarios = Infinity,
): string[] {
  if (riskPremiaBy !== 'likelihoodRatio') return [];
  const drifts = driftsOf(market);
  const meanSquare = Math.exp(year * dot(drifts, drifts));
  if (scenarios >= 25 * (meanSquare + 2) ** 2 * (meanSquare - 1)) return [];
  return [
    `The likelihood ratios are too uneven for ${scenarios} scenarios, so figures and errors may be too low. Use riskPremiaBy: 'drift'.`,
  ];
}

/** Checks that the rules suit the curve, and returns what makes the record of some runs. */
export function scrRecorder(
  { market, fund, rules, symmetricAdjustment }: CheckedScrInputs,
  options: CheckedScrOptions,
): (paths: number, warnings: readonly string[], runs: readonly ScrRun[]) => ExpectedScrRecord & PrecisionRecord {
  const { aggregation, tolerance } = options;
  const suited = checkExtrapolation(market.rates.curve, rules, options, 'market.rates.curve');
  // A profile's warnings start with their year.
  const isOmission = (warning: string): boolean => {
    const funds = singleFunds(fund).map((own) => ({ sections: sectionsOf(own).map(({ plan }) => plan) }));
    return omissionWarnings({ funds }).some((own) => warning.endsWith(own));
  };
  return (paths, warnings, runs) => ({
    rules: { name: rules.name, isLaw: rules.isLaw && suited && aggregation === 'standard' },
    symmetricAdjustment,
    aggregation,
    notCovered: risksBeyondMarket({ currency: areCurrenciesKnown(fund) }),
    ...(tolerance ? { toleranceReached: warnings.every(isOmission) } : {}),
    ...nestedRecord(options, paths, warnings),
    ...joinRecords(options.precision, runs),
    // Each year of a profile keeps its own.
    warnings,
  });
}
