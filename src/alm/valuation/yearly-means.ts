import type { Estimate } from '../../core/estimate.js';
import { LANES } from '../../kernels/lanes.js';
import { estimateOf, type Moments } from '../../math/statistics/moments.js';
import { CREDITING_CASES, type CreditingCase } from '../crediting.js';
import type { YearObserver } from '../engine/projection.js';
import { Account, CohortAccount, cohortStart, Flow, flows } from '../ledger.js';
import { stayingShare } from '../liability-steps.js';
import { type Scenario, totalReserve } from '../scenario.js';

type Reader = (scenario: Scenario, path: number) => number;

function account(row: Account): Reader {
  return ({ accounts }, path) => accounts[row + path];
}

function flow(row: Flow): Reader {
  return (_, path) => flows[row + path];
}

function cashFlowReaders() {
  return {
    benefits: account(Account.Benefits),
    guaranteedBenefits: flow(Flow.GuaranteedBenefits),
    expenses: flow(Flow.Expenses),
    premiums: flow(Flow.Premiums),
    profit: account(Account.Profit),
  };
}

function accountReaders() {
  return {
    creditedRate: account(Account.CreditedRate),
    meanCoupon: account(Account.MeanCoupon),
    mathematicalReserve: totalReserve,
    profitSharingReserve: account(Account.ProfitReserve),
    capitalisationReserve: account(Account.CapitalisationReserve),
  };
}

/** One year's cash flows, each deflated along its path, so that a column adds up to a present value. */
export interface YearCashFlows {
  readonly year: number;
  readonly benefits: Estimate;
  /** The part of `benefits` that crediting only the guarantees would have given. */
  readonly guaranteedBenefits: Estimate;
  readonly expenses: Estimate;
  readonly premiums: Estimate;
  /** To the shareholders. */
  readonly profit: Estimate;
}

/** Means over the paths at one year's end, not deflated. */
export interface YearMeans {
  readonly year: number;
  /** Before loadings, over all cohorts. */
  readonly creditedRate: Estimate;
  /** The share of the opening reserve that left or matured during the year. */
  readonly exitRate: Estimate;
  /** The ladder's coupons over its nominal. */
  readonly meanCoupon: Estimate;
  readonly mathematicalReserve: Estimate;
  readonly profitSharingReserve: Estimate;
  readonly capitalisationReserve: Estimate;
  /** The share of the paths in each case. */
  readonly cases: Readonly<Record<CreditingCase, Estimate>>;
}

// A year's outputs: the cash flows, the accounts, the exit rate, the cases.
const FIRST_ACCOUNT = 5;
const EXIT_RATE = 10;
const FIRST_CASE = 11;
export const YEARLY_OUTPUTS = 15;

/** The share of a path's reserve that will leave during `year`, as it stands at the end of the year before. */
export function exitRateIn(scenario: Scenario, year: number, path: number): number {
  let staying = 0;
  for (const index of scenario.liabilities.order[year]) {
    staying +=
      scenario.accounts[cohortStart(index) + CohortAccount.Reserve + path] * stayingShare(scenario, index, year, path);
  }
  const opening = totalReserve(scenario, path);
  return opening > 0 ? 1 - staying / opening : 0;
}

/** Writes one detailed scenario's years into a table. Make it while the scenario still stands at today. */
export function yearlyRecorder(watched: Scenario, table: Float64Array): YearObserver {
  const { fund, accounts } = watched;
  const cashFlows = Object.values(cashFlowReaders());
  const balances = Object.values(accountReaders());
  const firstExitRate = exitRateIn(watched, 1, 0);
  const exitRates = new Float64Array(LANES);
  return (scenario, year) => {
    if (scenario !== watched) return;
    const start = (year - 1) * YEARLY_OUTPUTS * LANES;
    table.fill(0, start, start + YEARLY_OUTPUTS * LANES);
    for (const [row, read] of cashFlows.entries()) {
      for (let path = 0; path < LANES; path++)
        table[start + row * LANES + path] = accounts[Account.Deflator + path] * read(watched, path);
    }
    if (year === fund.horizon) return;
    for (const [row, read] of balances.entries()) {
      for (let path = 0; path < LANES; path++)
        table[start + (FIRST_ACCOUNT + row) * LANES + path] = read(watched, path);
    }
    table.set(year === 1 ? exitRates.fill(firstExitRate) : exitRates, start + EXIT_RATE * LANES);
    for (let path = 0; path < LANES; path++) {
      table[start + (FIRST_CASE + flows[Flow.CreditingCase + path]) * LANES + path] = 1;
      exitRates[path] = exitRateIn(watched, year + 1, path);
    }
  };
}

export function readYearlyMeans(moments: Moments, first: number): { years: YearMeans[]; cashFlows: YearCashFlows[] } {
  const rows = Array.from({ length: (moments.means.length - first) / YEARLY_OUTPUTS }, (_, index) => {
    const named = (names: readonly string[], offset: number) =>
      Object.fromEntries(
        names.map((name, i) => [name, estimateOf(moments, first + index * YEARLY_OUTPUTS + offset + i)]),
      );
    const year = index + 1;
    const balances = named([...Object.keys(accountReaders()), 'exitRate'], FIRST_ACCOUNT);
    return {
      means: { year, ...balances, cases: named(CREDITING_CASES, FIRST_CASE) },
      cash: { year, ...named(Object.keys(cashFlowReaders()), 0) },
    };
  });
  return {
    years: rows.slice(0, -1).map(({ means }) => means as YearMeans),
    cashFlows: rows.map(({ cash }) => cash as YearCashFlows),
  };
}
