import type { OptimisedAllocation, ValuedAllocation } from '../../capital/plan/optimise-allocation.js';
import type { PlanPosition } from '../../capital/plan/plan-position.js';
import type { PlanYear } from '../../capital/plan/plan-year.js';
import type { ProjectedPlan } from '../../capital/plan/project-plan.js';
import { frontierChart, planChart, reverseStressChart } from '../charts/plan.js';
import { allocationBrief, planBrief } from './plan-briefs.js';
import type { Presentation } from './shapes.js';

const PLAN =
  "The fund is rolled along the forward curve, with each scenario's stress as the year starts. At each year's end new policies are sold, tax, interest and last year's dividend are paid, and the standard formula is calculated in full. The movements of own funds add up exactly.";
const SEARCH =
  'Each trial trades the holdings today and calculates the standard formula in full, on the same paths. An interpolation through all trials chooses the next. The search keeps one standard error above the floor, and its choice is valued again on fresh paths.';

export function projectedPlan(result: ProjectedPlan): Presentation {
  const { today, scenarios, reverseStress } = result;
  const rowsOf = (figures: (year: PlanYear) => object): object[] =>
    scenarios.flatMap(({ name, years }) => years.map((own) => ({ scenario: name, year: own.year, ...figures(own) })));
  const ratiosOf = ({ rules, scrRatio, mcrRatio, eligibleOwnFunds, scr, declaredDividend }: PlanPosition) => ({
    ...{ rules: rules.name, scrRatio, mcrRatio },
    ...{ eligibleOwnFunds, scr, declaredDividend },
  });
  return {
    title: 'Business plan',
    method: [PLAN],
    date: today.date,
    size: today.scr.value,
    brief: (basis) => planBrief(result, basis),
    digest: {
      solvency: [{ scenario: 'today', year: 0, ...ratiosOf(today) }, ...rowsOf(ratiosOf)],
      accounts: rowsOf(({ accounts }) => accounts),
      movements: rowsOf(({ movement }) => movement),
    },
    main: /^(solvency|accounts|movements|reverseStress|reverseStress\.trials)$/,
    warnings: today.rules.isLaw ? [] : ['These rules, or the way they were applied, are not the law.'],
    charts: () => [planChart(result), ...(reverseStress ? [reverseStressChart(reverseStress)] : [])],
  };
}

export function optimisedAllocation(result: OptimisedAllocation): Presentation {
  const row = ({ allocation, ...figures }: ValuedAllocation): object => ({ ...allocation, ...figures });
  return {
    title: 'Asset allocation under a floor on the ratio',
    method: [SEARCH],
    size: result.current.scr.value,
    brief: (basis) => allocationBrief(result, basis),
    digest: {
      allocations: [
        { name: 'chosen, on fresh paths', ...row(result.optimum) },
        { name: 'chosen, in the search', ...row(result.inSearch) },
        { name: 'current', ...row(result.current) },
      ],
      alongTheFrontier: result.frontier.map(row),
    },
    main: /^(allocations|alongTheFrontier)$/,
    charts: () => [frontierChart(result)],
  };
}
