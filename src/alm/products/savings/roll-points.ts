import { inSlices, type Steps } from '../../../core/turns.js';
import type { Fund } from '../../fund/specification.js';
import type { Decrements } from '../decrements.js';
import { later } from '../policy.js';
import type { NamedColumns, RolledYear } from '../product.js';
import type { ModelPoint } from './model-point.js';
import { decrementsOf, profilesOf } from './profiles.js';

export interface RolledSavings<Point> {
  /** But for its reserve, which is as it was. */
  readonly point: Point;
  /** The share of its savings that stays, before any interest. */
  readonly kept: number;
  /** What the year's premiums add, after their loading. */
  readonly invested: number;
}

/** Undefined for a point that matures, or reaches the end of its mortality table. */
export function rollSavings<Point extends ModelPoint>(
  point: Point,
  index: number,
  decrements: Decrements,
  { priceIndex }: RolledYear,
  states: NamedColumns,
  cohort: number,
): RolledSavings<Point> | undefined {
  if (point.term === 1 || decrements.deathRates.of(point).lifetime === 1) return undefined;
  const { mass, deaths, lapses, withdrawals } = decrements;
  const inForce = (1 - mass) * ((1 - deaths[1]) * (1 - lapses[1])) * states.persistence[cohort];
  const oneFewer = (years: number): number => Math.max(0, years - 1);
  return {
    point: {
      ...decrements.aged(point, index, inForce, priceIndex),
      premium: later(point.premium, (premium) => premium * inForce),
      premiumYears: later(point.premiumYears, oneFewer),
      term: later(point.term, oneFewer),
      guaranteeYears: later(point.guaranteeYears, oneFewer),
      dynamicLapseRate: point.canSurrender === false ? undefined : Math.min(1, states.dynamicLapse[cohort]),
    },
    kept: inForce * (1 - withdrawals),
    invested: point.premiumYears === 0 ? 0 : inForce * (point.premium ?? 0) * (1 - (point.premiumLoading ?? 0)),
  };
}

export function* rollPoints(fund: Fund, year: RolledYear, states: NamedColumns, into: unknown[]): Steps<void> {
  const { stress } = year;
  const { profileOf, cohortOf } = yield* profilesOf(fund, { stresses: [stress], splitBy: [stress] });
  const decrementsAt = decrementsOf(fund, [stress]);
  const rollSome = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      const cohort = cohortOf[profileOf[index]];
      const rolled = rollSavings(fund.modelPoints[index], index, decrementsAt(index), year, states, cohort);
      if (!rolled) continue;
      const { point, kept, invested } = rolled;
      into[index] = { ...point, reserve: kept * point.reserve * (1 + states.creditedRate[cohort]) + invested };
    }
  };
  yield* inSlices(fund.modelPoints.length, rollSome, 512);
}
