import { switchWarnings } from '../../alm/door.js';
import { deepFreeze } from '../../core/specification.js';
import { volatilityAdjustmentOf } from '../../curves/curve.js';
import type { ClosingInputs } from '../closing/closing.js';
import { Calculations, type CheckedInputs, checkPlanningInputs, type PlanningRecord } from './calculations.js';
import { type CheckedScenario, checkPlan, type Plan, type ProjectPlanOptions } from './plan-options.js';
import type { PlanPosition } from './plan-position.js';
import { type Closing, openPlan, type PlanYear, planYear } from './plan-year.js';
import { type ReverseStress, reverseStress } from './reverse-stress.js';

/** A business plan's accounts and solvency, by scenario and year. */
export interface ProjectedPlan extends PlanningRecord {
  readonly kind: 'projectedPlan';
  /** The position that all scenarios start from. */
  readonly today: PlanPosition;
  /** In the order given. */
  readonly scenarios: readonly {
    /** As it was given. */
    readonly name: string;
    /** From year 1. */
    readonly years: readonly PlanYear[];
  }[];
  /** Given where the options ask for one. */
  readonly reverseStress?: ReverseStress;
}

/** What a reverse stress test usually tries, for the progress count. */
const USUAL_TRIALS = 5;

/** Scenarios with the same key are alike up to the end of that year. */
function keyOf({ stresses, symmetricAdjustments, sales }: CheckedScenario, year: number): string {
  return JSON.stringify([stresses, symmetricAdjustments, sales].map((byYear) => byYear.slice(0, year)));
}

function assumptionsOf({ rules, fund, undertaking, market }: CheckedInputs, plan: Plan): (string | false)[] {
  const { charges = {}, otherAssets, otherLiabilities, capitalAtRisk } = undertaking;
  const isDated = plan.valuationDate !== undefined;
  const isFenced = fund.kind === 'combinedFunds' && fund.funds.some(({ ringFenced }) => ringFenced);
  const hasAdjustment = volatilityAdjustmentOf(market.rates.curve) !== undefined;
  return [
    'Between stresses every asset earns the forward rate, with no risk premium',
    rules.isLaw && !isDated && `The rules stay ${rules.name} in every year, since no valuationDate is given`,
    !rules.isLaw && isDated && `The rules stay ${rules.name} in every year, since they are not the law`,
    hasAdjustment && "The volatility adjustment keeps today's spread under any rules, but for a stress of it",
    Boolean(Object.keys(charges).length > 0 || otherAssets || otherLiabilities || capitalAtRisk) &&
      "The undertaking's given charges, capital at risk, other assets and other liabilities keep today's amounts, but for debt",
    plan.taxRate > 0 && 'A tax loss is carried forward without limit, and is no asset until it is used',
    undertaking.deferredTax?.netLiability !== undefined &&
      'The given deferred tax liability moves by the rate times the change in the untaxed gain',
    isFenced &&
      "A ring-fenced fund keeps its profit and today's futureTransfers. The first other fund pays tax, interest and dividends",
    plan.newBusiness.length > 0 &&
      "New policies are sold at each year's end, and are paid out at the fund's horizon, which does not move",
  ];
}

/** Warnings that differ only in their figures are given once, with the figures of the first and the closings of all. */
function warningsOf(named: readonly (readonly [name: string, closings: readonly Closing[]])[]): string[] {
  const alike = new Map<string, { first: string; places: Map<string, Set<number>> }>();
  for (const [name, closings] of named)
    for (const { warnings, shown } of closings)
      for (const warning of warnings) {
        const key = warning.replace(/(?<![[\d])\d[\d.]*/g, '');
        const own = alike.get(key) ?? { first: warning, places: new Map<string, Set<number>>() };
        own.places.set(name, (own.places.get(name) ?? new Set<number>()).add(shown.year));
        alike.set(key, own);
      }
  return [...alike.values()].map(({ first, places }) => {
    const where = [...places].map(([name, years]) =>
      years.has(0) ? name : `${name} in year ${[...years].join(', ')}`,
    );
    return `${first} (${where.join('; ')})`;
  });
}

/**
 * A business plan under named scenarios: each year's accounts, balance sheet, SCR and ratios, with new business, tax,
 * dividends and debt. Each closing is one full calculation, and scenarios share those of the years before they part.
 * @example
 * ```js
 * const plan = await projectPlan(
 *   { market, fund, rules, symmetricAdjustment: 0 },
 *   { years: 3, dividends: { payoutRatio: 0.5 }, paths: 64 },
 * );
 * plan.scenarios[0].years.map(({ scrRatio }) => scrRatio.value);
 * ```
 */
export async function projectPlan(inputs: ClosingInputs, options: ProjectPlanOptions): Promise<ProjectedPlan> {
  const given = checkPlanningInputs(inputs);
  const plan = checkPlan(options, given);
  const years = Array.from({ length: plan.years }, (_, at) => at + 1);
  const keys = new Set(plan.scenarios.flatMap((scenario) => years.map((year) => keyOf(scenario, year))));
  const calculations = new Calculations(plan, 1 + keys.size + (plan.reverseStress ? USUAL_TRIALS * plan.years : 0));
  const today = await openPlan(given, plan, calculations);

  const known = new Map<string, Closing<PlanYear>>();
  const project = async (scenario: CheckedScenario): Promise<Closing<PlanYear>[]> => {
    const closings: Closing<PlanYear>[] = [];
    for (const key of years.map((year) => keyOf(scenario, year))) {
      const next = known.get(key) ?? (await planYear(closings.at(-1) ?? today, scenario, plan, calculations));
      // A closing holds a whole fund, so those of a reverse test's multiples are let go.
      if (keys.has(key)) known.set(key, next);
      closings.push(next);
    }
    return closings;
  };
  const projected: [name: string, closings: Closing<PlanYear>[]][] = [];
  for (const scenario of plan.scenarios) projected.push([scenario.name, await project(scenario)]);
  const reverse = plan.reverseStress && (await reverseStress(given, plan, plan.reverseStress, project));

  const all = [['today', [today]], ...projected, ['the reverse stress', reverse?.closings ?? []]] as const;
  return deepFreeze({
    kind: 'projectedPlan',
    today: today.shown,
    scenarios: projected.map(([name, closings]) => ({ name, years: closings.map(({ shown }) => shown) })),
    ...(reverse && { reverseStress: reverse.test }),
    ...calculations.record(
      [...assumptionsOf(given, plan), ...all.flatMap(([, closings]) => closings.flatMap((own) => own.assumptions))],
      [...switchWarnings(plan.scenarios.flatMap(({ stresses }) => stresses)), ...warningsOf(all)],
    ),
  });
}
