import type { Steps } from '../../core/turns.js';
import type { SavingsFund } from '../fund/specification.js';
import type { Cohorts, LifeStresses } from './product.js';
import { PRODUCTS } from './products.js';

/** A fund's cohorts under some stresses. */
export interface Liabilities {
  /** For each of `PRODUCTS`. */
  readonly cohorts: readonly Cohorts[];
  /**
   * For each year, the cohorts still in force, with the highest guarantee before loading first. Each is given as
   * `index * PRODUCTS.length + product`.
   */
  readonly order: readonly Int32Array[];
  readonly leavingNow: number;
}

export const NO_LIFE_STRESS: LifeStresses = { stresses: [], splitBy: [] };

function* orderOf(all: readonly Cohorts[], horizon: number): Steps<Int32Array[]> {
  const kinds = all.length;
  const floors = new Float64Array(kinds * Math.max(...all.map(({ lastYears }) => lastYears.length)));
  let ranked = Int32Array.from(
    all.flatMap(({ lastYears }, product) => Array.from(lastYears, (_, i) => i * kinds + product)),
  );
  const order = [new Int32Array(0)];
  for (let year = 1; year <= horizon; year++) {
    let [inForce, isSorted] = [0, true];
    const next = new Int32Array(ranked.length);
    for (const cohort of ranked) {
      const [{ terms, lastYears }, index] = [all[cohort % kinds], Math.floor(cohort / kinds)];
      if (lastYears[index] < year) continue;
      floors[cohort] = terms.guarantee[index * (horizon + 1) + year] + terms.loading[index * (horizon + 1) + year];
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

export function* liabilitiesOf(fund: SavingsFund, life: LifeStresses): Steps<Liabilities> {
  const cohorts: Cohorts[] = [];
  for (const product of PRODUCTS) cohorts.push(yield* product.cohortsOf(fund, life));
  const leavingNow = cohorts.reduce((sum, own) => sum + own.leavingNow, 0);
  return { cohorts, order: yield* orderOf(cohorts, fund.horizon), leavingNow };
}
