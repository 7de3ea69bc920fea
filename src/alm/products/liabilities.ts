import type { Steps } from '../../core/turns.js';
import type { Fund } from '../fund/specification.js';
import type { Cohorts, LifeStresses } from './product.js';
import { sectionsOf } from './sections.js';

/** A fund's cohorts under some stresses. In the lists by year, each is given as `index * sections + section`. */
export interface Liabilities {
  /** For each of its sections. */
  readonly cohorts: readonly Cohorts[];
  /** For each year, the credited cohorts still in force, with the highest guarantee before loading first. */
  readonly order: readonly Int32Array[];
  /** For each year, the others. */
  readonly others: readonly Int32Array[];
  /** For each year past the horizon, all that still have flows. */
  readonly later: readonly Int32Array[];
  readonly leavingNow: number;
}

function numbered(all: readonly Cohorts[], isListed: (section: number, lastYear: number) => boolean): Int32Array {
  const numbers: number[] = [];
  for (const [section, { lastYears }] of all.entries()) {
    for (let index = 0; index < lastYears.length; index++)
      if (isListed(section, lastYears[index])) numbers.push(index * all.length + section);
  }
  return Int32Array.from(numbers);
}

function* orderOf(all: readonly Cohorts[], credited: Int32Array, horizon: number): Steps<Int32Array[]> {
  const kinds = all.length;
  const floors = new Float64Array(kinds * Math.max(...all.map(({ lastYears }) => lastYears.length)));
  let ranked = credited;
  const order: Int32Array[] = [new Int32Array(0)];
  for (let year = 1; year <= horizon; year++) {
    let [inForce, isSorted] = [0, true];
    const next = new Int32Array(ranked.length);
    for (const cohort of ranked) {
      const [{ terms, rows, lastYears }, index] = [all[cohort % kinds], Math.floor(cohort / kinds)];
      if (lastYears[index] < year) continue;
      floors[cohort] = terms.guarantee[index * rows + year] + terms.loading[index * rows + year];
      if (inForce > 0 && floors[cohort] > floors[next[inForce - 1]]) isSorted = false;
      next[inForce++] = cohort;
    }
    if (!isSorted) ranked = next.slice(0, inForce).sort((a, b) => floors[b] - floors[a]);
    else if (inForce < ranked.length) ranked = next.slice(0, inForce);
    order.push(ranked);
    if (ranked.length > 1000) yield;
  }
  return order;
}

export function* liabilitiesOf(fund: Fund, life: LifeStresses): Steps<Liabilities> {
  const { horizon } = fund;
  const sections = sectionsOf(fund);
  const cohorts: Cohorts[] = [];
  for (const section of sections) cohorts.push(yield* section.cohortsOf(life));
  const isCredited = (section: number): boolean => sections[section].plan.isCredited;
  const anyOthers = sections.some(({ plan }) => !plan.isCredited);
  const none = new Int32Array(0);
  return {
    cohorts,
    order: yield* orderOf(cohorts, numbered(cohorts, isCredited), horizon),
    others: Array.from({ length: horizon + 1 }, (_, year) =>
      anyOthers ? numbered(cohorts, (section, lastYear) => !isCredited(section) && lastYear >= year) : none,
    ),
    later: Array.from({ length: Math.max(0, ...cohorts.map(({ rows }) => rows - 1 - horizon)) }, (_, years) =>
      numbered(cohorts, (_section, lastYear) => lastYear > horizon + years),
    ),
    leavingNow: cohorts.reduce((sum, own) => sum + own.leavingNow, 0),
  };
}

/** How many steps of cohorts one path takes, to within a few for each. */
export function cohortYears({ order, others, later }: Liabilities): number {
  return [...order, ...others, ...later].reduce((sum, { length }) => sum + length, 0);
}
