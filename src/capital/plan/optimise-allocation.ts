import { totalOf } from '../../alm/door.js';
import {
  decimal,
  either,
  fields,
  list,
  oneOf,
  optional,
  parse,
  type Schema,
  text,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import type { Seed } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import type { RulesRecord } from '../../standard-formula/rules/rules.js';
import type { ClosingInputs } from '../closing/closing.js';
import { type StandardFormulaScrOptions, standardFormulaOptionFields } from '../standard/standard-formula-scr.js';
import { type AllocationRanges, allocationSpace, type ChosenAllocation, type SearchRange } from './allocation-space.js';
import { Calculations, checkPlanningInputs, type PlanningRecord } from './calculations.js';
import { FloorSearch, ratioOf, type Trial } from './floor-search.js';

/** Yearly returns in the real world, as decimals: 0.07 is 7%. A class that the fund can hold needs one. */
export interface ExpectedReturns {
  /** A number, or one for each length of the ladder from 1 year, with the last repeating. */
  readonly bonds: number | readonly number[];
  /** On equity, with dividends. */
  readonly equity?: number;
  /** On property, with rent. */
  readonly property?: number;
  /** On cash and deposits. */
  readonly cash?: number;
}

/** What to search over, for what and under which floor, with the options of `standardFormulaScr`. */
export interface OptimiseAllocationOptions extends StandardFormulaScrOptions, AllocationRanges {
  /** The floor on the SCR ratio: 1.5 is 150%. */
  readonly minimumRatio: number;
  /** What to make greatest: `'shareholderValue'`, the default, or `'expectedReturn'`, which needs `expectedReturns`. */
  readonly objective?: 'shareholderValue' | 'expectedReturn';
  /** With these, each allocation has an `expectedReturn`. */
  readonly expectedReturns?: ExpectedReturns;
  /** How many points of the frontier to look for, its two ends included. 5 by default. */
  readonly frontierPoints?: number;
}

/** An allocation after a full calculation. */
export interface ValuedAllocation {
  /** The weights and the length of the ladder. */
  readonly allocation: ChosenAllocation;
  /** Eligible own funds over the SCR: 1.5 is 150%. */
  readonly scrRatio: Estimate;
  /** The balance sheet's own funds less any surplus funds, which are the policyholders', in money. */
  readonly shareholderValue: Estimate;
  /** The weights times `expectedReturns`, where those are given: a decimal, for a year. */
  readonly expectedReturn?: number;
  /** The solvency capital requirement, in money. */
  readonly scr: Estimate;
}

/** The best allocation under a floor on the ratio, with the frontier and all that was tried. */
export interface OptimisedAllocation extends PlanningRecord {
  readonly kind: 'optimisedAllocation';
  /** What was made greatest. */
  readonly objective: 'shareholderValue' | 'expectedReturn';
  /** The floor on the SCR ratio: 1.5 is 150%. */
  readonly minimumRatio: number;
  /** On fresh paths. Where it is false, `warnings` says whether the floor is out of reach or the paths are too few. */
  readonly meetsFloor: boolean;
  /** The floor less that ratio. Given only where the floor is not met. */
  readonly shortfall?: Estimate;
  /** Valued on paths that the search never saw, those of `freshSeed`. */
  readonly optimum: ValuedAllocation;
  /** The seed of the paths on which `optimum` was checked. */
  readonly freshSeed: string;
  /** The same allocation on the search's own paths, like all that follow. */
  readonly inSearch: ValuedAllocation;
  /** The fund as it stands. */
  readonly current: ValuedAllocation;
  /** By increasing ratio. No trial has both a higher ratio and more of the objective than one of these. */
  readonly frontier: readonly ValuedAllocation[];
  /** Every allocation that was tried, in order. */
  readonly trials: readonly ValuedAllocation[];
  /** Which rules were applied, and whether they are the law. */
  readonly rules: RulesRecord;
}

/** The most times that an optimum is tried on fresh paths. */
const MOST_CHECKS = 3;

function optionsSchema() {
  const range = (item: Schema<number>) => optional(list(item, 2, 2) as unknown as Schema<SearchRange>);
  const [weight, rate] = [range(decimal(0, 1)), decimal(-0.5, 0.5)];
  const returns = { equity: optional(rate), property: optional(rate), cash: optional(rate) };
  return fields({
    minimumRatio: decimal(0, 20),
    objective: withDefault(oneOf('shareholderValue', 'expectedReturn'), 'shareholderValue'),
    expectedReturns: optional(fields({ bonds: either(rate, list(rate, 1, 50)), ...returns })),
    fundName: optional(text()),
    weights: optional(fields({ equity: weight, property: weight, cash: weight })),
    ladderYears: range(wholeNumber(1, 50)),
    frontierPoints: withDefault(wholeNumber(2, 50), 5),
    ...standardFormulaOptionFields(),
  });
}

function expectedReturnOf(allocation: ChosenAllocation, returns: ExpectedReturns): number {
  const byLength = [returns.bonds].flat();
  const others = totalOf(['equity', 'property', 'cash'] as const, (name) => {
    if (returns[name] === undefined && allocation[name] > 0)
      throw new InputError('missing', `expectedReturns.${name}`, 'is missing, but the fund can hold some');
    return allocation[name] * (returns[name] ?? 0);
  });
  return others + allocation.bonds * byLength[Math.min(allocation.ladderYears, byLength.length) - 1];
}

function undominated<Own extends Trial>(chosen: readonly Own[], all: readonly Trial[]): Own[] {
  const isBeaten = (own: Trial): boolean =>
    all.some((other) => ratioOf(other) > ratioOf(own) && other.objective >= own.objective);
  return [...new Set(chosen)].filter((own) => !isBeaten(own)).sort((first, second) => ratioOf(first) - ratioOf(second));
}

/**
 * The weights and the ladder's length that give the most shareholder value or expected return under a floor on the SCR
 * ratio, with the frontier between the two. Every trial is a full calculation on the same paths. A search flatters its
 * own sample, so the optimum is valued again on fresh ones.
 * @example
 * ```js
 * const { optimum, meetsFloor } = await optimiseAllocation(
 *   { market, fund, rules, symmetricAdjustment: 0 },
 *   { weights: { equity: [0, 0.2] }, minimumRatio: 1.2, paths: 64 },
 * );
 * ```
 */
export async function optimiseAllocation(
  inputs: ClosingInputs,
  options: OptimiseAllocationOptions,
): Promise<OptimisedAllocation> {
  const given = checkPlanningInputs(inputs);
  const checked = parse(optionsSchema, options, '');
  const { minimumRatio, objective, expectedReturns, frontierPoints } = checked;
  if (objective === 'expectedReturn' && !expectedReturns)
    throw new InputError('missing', 'expectedReturns', "is missing, but the objective is 'expectedReturn'");
  const space = allocationSpace(given, checked);
  if (expectedReturns) expectedReturnOf(space.allocationAt(space.steps.map(() => 1)), expectedReturns);
  const axes = space.steps.length;
  const calculations = new Calculations(checked, 7 + 3 * axes + frontierPoints);
  const value = async (allocation: ChosenAllocation, fund = space.fundWith(allocation), seed?: Seed) => {
    const expectedReturn = expectedReturns && expectedReturnOf(allocation, expectedReturns);
    const { estimates, assumptions, warnings, rules } = await calculations.run({ ...given, fund }, seed);
    const { scrRatio, scr } = estimates;
    const { ownFunds, surplusFunds } = estimates.balanceSheet;
    const shown = {
      allocation,
      scrRatio,
      shareholderValue: { ...ownFunds, value: ownFunds.value - surplusFunds.value },
      ...(expectedReturns && { expectedReturn }),
      scr,
    };
    return { shown, assumptions, warnings, rules };
  };
  const current = await value(space.current, given.fund);
  const search = new FloorSearch(space.steps, async (point) => {
    const { shown } = await value(space.allocationAt(point));
    const { scrRatio, scr, shareholderValue, expectedReturn = 0 } = shown;
    const figures = { eligible: scrRatio.value * scr.value, scr: scr.value, standardError: scrRatio.standardError };
    return {
      point,
      objective: objective === 'expectedReturn' ? expectedReturn : shareholderValue.value,
      ...figures,
      shown,
    };
  });

  // The frontier comes first, so that the search for the optimum knows the whole range.
  await search.start();
  await search.probe(Infinity);
  await search.probe(-Infinity);
  const [lowest, highest] = [-Infinity, Infinity].map((floor) => ratioOf(search.best(floor)));
  const between = [];
  for (let step = 1; step < frontierPoints - 1; step++)
    between.push(await search.probe(lowest + ((highest - lowest) * step) / (frontierPoints - 1)));

  // The search keeps one standard error above the floor. A failed check raises that by the gap that it has shown.
  const nearest = search.trials.reduce((best, own) =>
    Math.abs(ratioOf(own) - minimumRatio) < Math.abs(ratioOf(best) - minimumRatio) ? own : best,
  );
  const checkOn = async (chosen: (typeof search.trials)[number], check: number) => {
    const freshSeed = `${checked.seed} fresh ${check}`;
    const fresh = await value(chosen.shown.allocation, undefined, freshSeed);
    return { best: chosen, fresh, freshSeed, shortfall: minimumRatio - fresh.shown.scrRatio.value };
  };
  let floor = minimumRatio + nearest.standardError;
  let isSettled = await search.refine(floor, 8 + 6 * axes);
  let [checks, last] = [1, await checkOn(search.best(floor), 1)];
  while (last.shortfall > 0 && ratioOf(last.best) >= floor && checks < MOST_CHECKS) {
    floor = ratioOf(last.best) + last.shortfall + last.best.standardError;
    isSettled = await search.refine(floor, 6);
    // To check the same allocation again would be to draw until it passes.
    if (search.best(floor) === last.best) break;
    last = await checkOn(search.best(floor), ++checks);
  }

  const { best, fresh, freshSeed, shortfall } = last;
  const percent = (ratio: number): string => `${(100 * ratio).toFixed(1)}%`;
  const reached = percent(fresh.shown.scrRatio.value);
  const ends = [search.best(-Infinity), search.best(Infinity)];
  return deepFreeze({
    kind: 'optimisedAllocation',
    objective,
    minimumRatio,
    meetsFloor: shortfall <= 0,
    ...(shortfall > 0 && { shortfall: { ...fresh.shown.scrRatio, value: shortfall } }),
    optimum: fresh.shown,
    freshSeed,
    inSearch: best.shown,
    current: current.shown,
    frontier: undominated([...ends, ...between, best], search.trials).map(({ shown }) => shown),
    trials: search.trials.map(({ shown }) => shown),
    rules: fresh.rules,
    ...calculations.record(
      [
        'Holdings are traded today at no cost. Each class keeps the mix of its lines and its unrealised gain, and what it cannot keep goes to the profit-sharing reserve',
        objective === 'shareholderValue' && 'Shareholder value is market-consistent, so no risk premium adds to it',
        ...fresh.assumptions,
      ],
      [
        shortfall > 0 &&
          (ratioOf(best) < minimumRatio
            ? `No allocation in these ranges meets the floor of ${percent(minimumRatio)}. The nearest gives ${reached}.`
            : `The choice has a ratio of ${percent(ratioOf(best))} in the search, but misses the floor on fresh paths, at ${reached}. Raise paths.`),
        shortfall <= 0 &&
          ratioOf(best) < floor &&
          'No allocation is safely above the floor, so the choice is that with the highest ratio. More paths may allow a better one.',
        shortfall <= 0 &&
          checks > 1 &&
          `The floor was met on fresh paths only at attempt ${checks}, so that ratio is a little flattered too.`,
        !isSettled &&
          'The search ran out of trials while it still expected a gain. Narrow the ranges around the optimum.',
        ...fresh.warnings,
      ],
    ),
  });
}
