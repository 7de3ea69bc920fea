import type { Estimate } from '../core/estimate.js';
import { LANES } from '../kernels/lanes.js';
import { estimateOf, type Moments } from '../math/moments.js';
import { CREDITING_CASES, type CreditingCase } from './crediting.js';
import { Account, CohortAccount, cohortStart, column, Flow, flows } from './ledger.js';
import type { YearObserver } from './projection.js';
import { type Scenario, totalReserve } from './scenario.js';

/** Means over the paths for one year. */
export interface YearMeans {
  readonly year: number;
  readonly creditedRate: Estimate;
  /** The share of the opening reserve that left during the year. */
  readonly exitRate: Estimate;
  /** The coupons received, over the bonds' nominal. */
  readonly meanCoupon: Estimate;
  /** The share of the paths in each case. */
  readonly cases: Readonly<Record<CreditingCase, Estimate>>;
}

const FIRST_CASE = 3;
export const YEARLY_OUTPUTS = 7;

/** The share of a path's reserve that will leave during `year`, as it stands at the end of the year before. */
export function exitRateIn(scenario: Scenario, year: number, path: number): number {
  const { fund, accounts } = scenario;
  let staying = 0;
  for (let index = 0; index < fund.cohorts.length; index++) {
    const cohort = cohortStart(index);
    staying +=
      accounts[cohort + CohortAccount.Reserve + path] *
      Math.max(0, fund.cohorts[index].survival[year] - accounts[cohort + CohortAccount.DynamicLapse + path]);
  }
  const opening = totalReserve(scenario, path);
  return opening > 0 ? 1 - staying / opening : 0;
}

/** Writes one scenario's years into a table. Make it while the scenario still stands at today. */
export function yearlyRecorder(watched: Scenario, table: Float64Array): YearObserver {
  const { fund, accounts } = watched;
  const firstExitRate = exitRateIn(watched, 1, 0);
  const exitRates = new Float64Array(LANES);
  return (scenario, year) => {
    if (scenario !== watched || year === fund.horizon) return;
    const start = (year - 1) * YEARLY_OUTPUTS * LANES;
    table.set(column(accounts, Account.CreditedRate), start);
    table.set(year === 1 ? exitRates.fill(firstExitRate) : exitRates, start + LANES);
    table.set(column(accounts, Account.MeanCoupon), start + 2 * LANES);
    table.fill(0, start + FIRST_CASE * LANES, start + YEARLY_OUTPUTS * LANES);
    for (let path = 0; path < LANES; path++) {
      table[start + (FIRST_CASE + flows[Flow.CreditingCase + path]) * LANES + path] = 1;
      exitRates[path] = exitRateIn(watched, year + 1, path);
    }
  };
}

export function readYearlyMeans(moments: Moments, first: number): YearMeans[] {
  return Array.from({ length: (moments.means.length - first) / YEARLY_OUTPUTS }, (_, index) => {
    const at = (offset: number): Estimate => estimateOf(moments, first + index * YEARLY_OUTPUTS + offset);
    const cases = Object.fromEntries(CREDITING_CASES.map((name, i) => [name, at(FIRST_CASE + i)]));
    return {
      year: index + 1,
      creditedRate: at(0),
      exitRate: at(1),
      meanCoupon: at(2),
      cases: cases as YearMeans['cases'],
    };
  });
}
