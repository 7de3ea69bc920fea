// A shock on lives may miss a whole fund, as a lapse misses annuities. That fund then need not run again.
import type { Cohorts, NamedColumns } from '../products/product.js';
import type { FundStress } from './prepared-stress.js';
import type { FundRun } from './projection-plan.js';

const LIFE_FIELDS = ['kind', 'lapses', 'mortality', 'expenses'];

function isOnLivesAlone({ stress }: FundStress): boolean {
  return Object.entries(stress).every(([field, value]) => value === undefined || LIFE_FIELDS.includes(field));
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

/** For each shock, whether the fund is bound to give what it gives under the first. */
export function idleShocks({ shocks, liabilities, byPath }: FundRun): boolean[] {
  const cohortsUnder = (shock: FundStress): readonly Cohorts[] => (shock.liabilities ?? liabilities).cohorts;
  return shocks.map(
    (shock, at) =>
      at > 0 &&
      !byPath &&
      [shocks[0], shock].every(isOnLivesAlone) &&
      cohortsUnder(shock).every((cohorts, section) => sameCohorts(cohorts, cohortsUnder(shocks[0])[section])),
  );
}
