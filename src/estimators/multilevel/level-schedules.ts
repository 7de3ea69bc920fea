// How many levels to run and how many scenarios on each: measured as the run goes, or by the thesis's formulas.

import { MAXIMUM_PATHS } from '../../math/sampling.js';
import { MOST_SEARCHED } from '../doubts.js';
import { type Coupling, emptyLevel, type Level, type LevelRun } from '../levels.js';
import { nearestPowerOfTwo, powerOfTwoBelow, requireBudget } from '../options.js';
import { SCRAMBLES } from '../scenario-sampler.js';
import type { LevelSum } from './level-sum.js';

const FEWEST_SCENARIOS = 2 * SCRAMBLES;
const FIRST_LEVELS = 3;
/** Paths in the first stage, when the budget is far larger. */
const FIRST_STAGE = 16_384;
/** A level is added when the bias passes this share of the sampling error. */
const BIAS_SHARE = 0.4;
/** Of the paths, spread evenly over the levels, so that one whose corrections are rare still comes to see them. */
const WATCH_SHARE = 0.15;
/** Where the thesis's schedule starts when only a budget is given. */
const LARGEST_EPSILON = 1 / 8;

export interface Goal {
  readonly tolerance?: number;
  readonly budget?: number;
  readonly coarsestInnerPaths: number;
}

/** More paths gain more from Sobol points, but the first levels must leave most of a small budget free. */
export function defaultCoarsest({ tolerance, budget = MAXIMUM_PATHS }: Partial<Goal>): number {
  const suited = tolerance ? 16 : nearestPowerOfTwo(Math.cbrt(budget) / 3.5, 2, 64);
  return Math.max(2, Math.min(suited, powerOfTwoBelow(budget / 1792)));
}

export function leastAdaptiveBudget(coarsestInnerPaths = 2): number {
  return FEWEST_SCENARIOS * coarsestInnerPaths * (2 ** FIRST_LEVELS - 1);
}

/** Rounded down to whole scrambles and to four binary digits, so that each scramble is a few balanced nets. */
function roundScenarios(count: number): number {
  const unit = Math.max(SCRAMBLES, powerOfTwoBelow(count) / 8);
  return unit * Math.floor(count / unit);
}

/** The counts that give the least variance for `extra` more paths, where no level can shrink. */
function allocate(levels: readonly Level[], variances: readonly number[], extra: number): number[] {
  const counts = levels.map((level) => level.outerPaths);
  const total = levels.reduce((sum, level) => sum + level.outerPaths * level.innerPaths, extra);
  for (let left = extra; ; ) {
    let best = { level: -1, gain: -1, next: 0 };
    for (const [l, { innerPaths, outerPaths }] of levels.entries()) {
      const next = roundScenarios(counts[l] + Math.max(SCRAMBLES, counts[l] / 8));
      const starved = next * innerPaths <= (WATCH_SHARE * total) / levels.length;
      const gain = starved ? Infinity : (variances[l] * outerPaths) / (counts[l] * next * innerPaths);
      if (gain > best.gain && (next - counts[l]) * innerPaths <= left) best = { level: l, gain, next };
    }
    if (best.level < 0) return counts;
    left -= (best.next - counts[best.level]) * levels[best.level].innerPaths;
    counts[best.level] = best.next;
  }
}

/**
 * Runs in stages that at most double the paths, since the variance under Sobol points falls at no known rate.
 * `sum` gives the outputs that steer the run, and `isDoubted` whether their errors may still be too small.
 */
export async function adaptLevels(
  run: LevelRun,
  { tolerance, budget = MAXIMUM_PATHS, coarsestInnerPaths }: Goal,
  sum: (levels: readonly Level[]) => LevelSum[],
  isDoubted: (levels: readonly Level[]) => boolean,
): Promise<Level[]> {
  const least = leastAdaptiveBudget(coarsestInnerPaths);
  requireBudget(budget, least, 'the multilevel method');
  const planned = tolerance ? 0 : budget;
  const levels = Array.from({ length: FIRST_LEVELS }, (_, l) => emptyLevel(coarsestInnerPaths * 2 ** l));
  const share = Math.min(budget / 4, FIRST_STAGE) / FIRST_LEVELS;
  const first = levels.map(({ innerPaths }) => Math.max(FEWEST_SCENARIOS, powerOfTwoBelow(share / innerPaths)));
  await run.grow(levels, budget < 2 * least ? first.fill(FEWEST_SCENARIOS) : first, planned);
  for (;;) {
    const sums = sum(levels);
    const largest = (part: 'standardError' | 'samplingError' | 'bias'): number =>
      Math.max(...sums.map(({ estimate }) => Math.abs(estimate[part])));
    const error = largest('standardError');
    const searching = levels[0].outerPaths < MOST_SEARCHED && isDoubted(levels);
    if (tolerance && error <= tolerance && !searching) return levels;
    // A little more than the tolerance asks for, so that the run does not stop on a lucky reading of its error.
    const growth = tolerance && !searching ? Math.min(1, Math.max(0.25, 1.1 * (error / tolerance) ** 2 - 1)) : 1;
    const left = budget - run.spent;
    const stage = left < 1.5 * growth * run.spent ? left : growth * run.spent;
    const finer = emptyLevel(2 * levels[levels.length - 1].innerPaths);
    const expected = largest('samplingError') * Math.sqrt(run.spent / (run.spent + stage));
    if (largest('bias') > BIAS_SHARE * expected && FEWEST_SCENARIOS * finer.innerPaths <= stage / 2) {
      levels.push(finer);
      await run.grow([finer], [FEWEST_SCENARIOS], planned);
      continue;
    }
    const variances = levels.map((_, l) => sums.reduce((total, { variances }) => total + variances[l], 0));
    const before = run.spent;
    await run.grow(levels, allocate(levels, variances, stage), planned);
    if (run.spent === before) return levels;
  }
}

/** The outer scenarios of each level, by (4.2.18) for the plain coupling and (4.2.21) for the antithetic one. */
function thesisCounts(epsilon: number, eta: number, coupling: Coupling): number[] {
  const digits = Math.max(1, -Math.log2(epsilon));
  const last = Math.ceil((2 / (1 + eta)) * digits - 1e-9);
  const logarithmic = coupling === 'plain' ? Math.abs(Math.log2(digits * Math.LN2)) : 0;
  const coarsest = 2 ** Math.ceil(2 * digits + logarithmic - 1e-9);
  const fall = coupling === 'plain' ? 1 : 1 + eta / 4;
  // A variance needs two scenarios.
  return Array.from({ length: last + 1 }, (_, l) => Math.max(2, Math.ceil(coarsest * 2 ** (-fall * l))));
}

function thesisCost(epsilon: number, eta: number, coupling: Coupling, coarsestInnerPaths: number): number {
  return thesisCounts(epsilon, eta, coupling).reduce((sum, count, l) => sum + count * coarsestInnerPaths * 2 ** l, 0);
}

export function leastThesisBudget(
  { tolerance = LARGEST_EPSILON, coarsestInnerPaths = 2 }: Partial<Goal>,
  eta: number,
  coupling: Coupling,
): number {
  return thesisCost(tolerance, eta, coupling, coarsestInnerPaths);
}

/** The thesis's epsilon is the tolerance, or else the smallest whose schedule fits the budget. */
export async function thesisLevels(run: LevelRun, goal: Goal, eta: number, coupling: Coupling): Promise<Level[]> {
  const { tolerance, budget = MAXIMUM_PATHS, coarsestInnerPaths } = goal;
  const costAt = (epsilon: number): number => thesisCost(epsilon, eta, coupling, coarsestInnerPaths);
  let epsilon = tolerance ?? LARGEST_EPSILON;
  requireBudget(budget, costAt(epsilon), `the schedule for an eta of ${eta}`);
  while (!tolerance && costAt(epsilon * Math.SQRT1_2) <= budget) epsilon *= Math.SQRT1_2;
  const counts = thesisCounts(epsilon, eta, coupling);
  const levels = counts.map((_, l) => emptyLevel(coarsestInnerPaths * 2 ** l));
  await run.grow(levels, counts);
  return levels;
}
