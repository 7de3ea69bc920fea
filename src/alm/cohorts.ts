import type { SavingsFund } from './fund.js';
import { deathRateFinder } from './fund-terms.js';
import type { ModelPoint } from './model-point.js';

/** Model points that are credited alike. A path keeps one reserve for them all. */
export interface Cohort {
  readonly reserve: number;
  readonly guaranteedRate: number;
  /** For each year from 1, the share of the opening reserve that stays when there are no dynamic lapses. */
  readonly survival: Float64Array;
}

function cohortOf(points: readonly ModelPoint[], fund: SavingsFund): Cohort {
  const { horizon } = fund;
  const deathRatesOf = deathRateFinder(fund);
  const inForce = new Float64Array(horizon + 1);
  for (const point of points) {
    const { reserve, lapseRate = 0 } = point;
    let left = reserve;
    inForce[0] += left;
    for (let year = 1; year <= horizon; year++) {
      left *= (1 - lapseRate) * (1 - deathRatesOf(point)[year - 1]);
      inForce[year] += left;
    }
  }
  const survival = inForce.map((left, year) => (year > 0 && left > 0 ? left / inForce[year - 1] : 0));
  return { reserve: inForce[0], guaranteedRate: points[0].guaranteedRate, survival };
}

/** The highest guarantee comes first, which is the order in which they are credited. */
export function cohortsOf(fund: SavingsFund): Cohort[] {
  const groups = new Map<number, ModelPoint[]>();
  for (const point of fund.modelPoints) {
    const group = groups.get(point.guaranteedRate);
    if (group) group.push(point);
    else groups.set(point.guaranteedRate, [point]);
  }
  return [...groups.values()]
    .map((points) => cohortOf(points, fund))
    .sort((a, b) => b.guaranteedRate - a.guaranteedRate);
}
