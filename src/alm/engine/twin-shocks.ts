// A shock on lives may miss a whole fund, as a lapse misses annuities. That fund then need not run again.
import type { Cohorts, NamedColumns } from '../products/product.js';
import type { PreparedStress } from './prepared-stress.js';
import type { ProjectionPlan } from './projection-plan.js';

const LIFE_FIELDS = ['kind', 'lapses', 'mortality', 'expenses'];

/** A prepared stress has lost its lists of lines, which show only in its effects. */
function isOnLivesAlone({ stress, funds }: PreparedStress, fund: number): boolean {
  return (
    Object.entries(stress).every(([field, value]) => value === undefined || LIFE_FIELDS.includes(field)) &&
    funds[fund].effects.every((effect) => effect === undefined)
  );
}

function sameNumbers(first: ArrayLike<number>, second?: ArrayLike<number>): boolean {
  if (first.length !== second?.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

function sameColumns(first: NamedColumns, second: NamedColumns): boolean {
  const names = Object.keys(first);
  return names.length === Object.keys(second).length && names.every((name) => sameNumbers(first[name], second[name]));
}

function sameCohorts(first: Cohorts, second: Cohorts): boolean {
  return (
    first === second ||
    (first.leavingNow === second.leavingNow &&
      sameNumbers(first.lastYears, second.lastYears) &&
      sameColumns(first.opening, second.opening) &&
      sameColumns(first.terms, second.terms))
  );
}

/** For each shock, the first under which a fund is bound to give the same. Most often that is itself. */
export function twinShocks({ shocks, liabilities, byPath }: ProjectionPlan, fund: number): number[] {
  const cohorts = shocks.map((shock) =>
    !byPath && isOnLivesAlone(shock, fund) ? (shock.funds[fund].liabilities ?? liabilities[fund]).cohorts : undefined,
  );
  return cohorts.map((own, at) =>
    own ? cohorts.findIndex((other) => other?.every((one, section) => sameCohorts(one, own[section]))) : at,
  );
}
