import type { Stress } from '../../../core/stress.js';
import { inSlices, type Steps } from '../../../core/turns.js';
import type { Columns } from '../../../formula/table.js';
import { deathRateFinder } from '../../fund/fund-terms.js';
import type { SavingsFund } from '../../fund/specification.js';
import type { RolledPolicies } from '../product.js';
import { decrementsOf, selectionOf } from './decrements.js';
import type { ModelPoint } from './model-point.js';
import { profilesOf } from './profiles.js';
import type { SavingsState } from './savings.formula.js';

function later(value: number | undefined, change: (value: number) => number): number | undefined {
  return value === undefined ? undefined : change(value);
}

/** A point that matures, or reaches the end of its mortality table, is dropped. */
export function* rollPoints(
  fund: SavingsFund,
  stress: Stress,
  cohorts: Columns<SavingsState>,
  priceIndex: number,
): Steps<RolledPolicies> {
  const { profileOf, cohortOf } = yield* profilesOf(fund, { stresses: [stress], splitBy: [stress] });
  const decrementsAt = decrementsOf(fund, [stress]);
  const deathRatesOf = deathRateFinder(fund);
  const touched = selectionOf(stress, fund);
  const roll = (point: ModelPoint, index: number): ModelPoint => {
    const { mass, survival, lapseFactor, expenseFactor, inflation } = decrementsAt(index);
    const cohort = cohortOf[profileOf[index]];
    const inForce = (1 - mass) * survival[1] * cohorts.persistence[cohort];
    const mortality = touched?.[index] === 0 ? undefined : stress.mortality?.relative;
    const credited = point.reserve * (1 + cohorts.creditedRate[cohort]);
    return {
      ...point,
      reserve: inForce * (credited + (point.premium ?? 0) * (1 - (point.premiumLoading ?? 0))),
      count: later(point.count, (count) => count * inForce),
      premium: later(point.premium, (premium) => premium * inForce),
      expensePerPolicy: later(
        point.expensePerPolicy,
        (expense) => expense * expenseFactor * (1 + inflation) * priceIndex,
      ),
      age: later(point.age, (age) => age + 1),
      seniority: later(point.seniority, (seniority) => seniority + 1),
      term: later(point.term, (term) => term - 1),
      guaranteeYears: later(point.guaranteeYears, (years) => Math.max(0, years - 1)),
      mortalityFactor: mortality ? (point.mortalityFactor ?? 1) * (1 + mortality) : point.mortalityFactor,
      lapseFactor: lapseFactor === 1 || point.canSurrender === false ? undefined : lapseFactor,
      dynamicLapseRate:
        point.canSurrender === false ? undefined : Math.min(1, Math.max(0, cohorts.dynamicLapse[cohort])),
    };
  };
  const [modelPoints, origins]: [ModelPoint[], number[]] = [[], []];
  const rollSome = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      const point = fund.modelPoints[index];
      if (point.term === 1 || deathRatesOf(point)[0] === 1) continue;
      modelPoints.push(roll(point, index));
      origins.push(index);
    }
  };
  yield* inSlices(fund.modelPoints.length, rollSome, 512);
  return { fields: { modelPoints }, origins };
}
