// The steps of the year that go cohort by cohort.
import { LANES } from '../kernels/lanes.js';
import { larger, positivePart, shareOf, smaller } from './arithmetic.js';
import { Account, CohortAccount, cohortStart, Flow, flows } from './ledger.js';
import { RunOff } from './products/savings/cohorts.js';
import type { Scenario } from './scenario.js';

export function setCompetitorRate({ fund, view, accounts }: Scenario): void {
  const share = fund.lastCreditedShare;
  flows.set(view.shortRate, Flow.CompetitorRate);
  if (share === undefined) return;
  for (let path = 0; path < LANES; path++) {
    flows[Flow.CompetitorRate + path] = larger(
      flows[Flow.CompetitorRate + path],
      share * accounts[Account.CreditedRate + path],
    );
  }
}

/** In the closing year everybody is treated as staying to its end, and nobody pays a premium. */
function runOffIn(
  { fund, liabilities, liabilitiesByPath }: Scenario,
  index: number,
  year: number,
  path: number,
  item: RunOff,
): number {
  if (year === fund.horizon && item !== RunOff.Expenses) return item === RunOff.Staying ? 1 : 0;
  return (liabilitiesByPath?.[path] ?? liabilities).cohorts[index].runOff[year * RunOff.Length + item];
}

/** The share of a cohort's opening reserve that will still be there after `year`. */
export function stayingShare(scenario: Scenario, index: number, year: number, path: number): number {
  const { runOff } = (scenario.liabilitiesByPath?.[path] ?? scenario.liabilities).cohorts[index];
  const dynamicLapse = scenario.accounts[cohortStart(index) + CohortAccount.DynamicLapse + path];
  const at = year * RunOff.Length;
  return runOff[at + RunOff.Staying] * positivePart(1 - dynamicLapse * runOff[at + RunOff.LapseScale]);
}

/** Step 2. Exits are spread over the year, so they earn half a year of the guarantee. Maturities earn all of it. */
export function payClaims(scenario: Scenario, index: number, year: number): void {
  const { accounts, liabilities, liabilitiesByPath } = scenario;
  const cohort = cohortStart(index);
  const guarantee = liabilities.cohorts[index].guarantees[year];
  const loading = +liabilities.cohorts[index].loading;
  let staying = runOffIn(scenario, index, year, 0, RunOff.Staying);
  let maturing = runOffIn(scenario, index, year, 0, RunOff.Maturing);
  let lapseScale = runOffIn(scenario, index, year, 0, RunOff.LapseScale);
  for (let path = 0; path < LANES; path++) {
    if (liabilitiesByPath) {
      staying = runOffIn(scenario, index, year, path, RunOff.Staying);
      maturing = runOffIn(scenario, index, year, path, RunOff.Maturing);
      lapseScale = runOffIn(scenario, index, year, path, RunOff.LapseScale);
    }
    const opening = accounts[cohort + CohortAccount.Reserve + path];
    const persisting = positivePart(1 - accounts[cohort + CohortAccount.DynamicLapse + path] * lapseScale);
    const left = opening * staying * persisting;
    const interest = (opening - left + opening * maturing) * (guarantee * 0.5);
    accounts[cohort + CohortAccount.Reserve + path] = left;
    flows[Flow.Benefits + path] += opening - left + interest;
    flows[Flow.Income + path] -= interest;
    flows[Flow.Staying + path] += left;
    flows[Flow.Guaranteed + path] += left * (guarantee + loading);
    flows[Flow.Target + path] +=
      left * (guarantee + loading + positivePart(flows[Flow.CompetitorRate + path] - guarantee));
  }
}

/** The rest of step 2, just before the claims: expenses, premiums, loadings, and the guaranteed part of the benefits. */
export function runPolicyAccounts(scenario: Scenario, index: number, year: number): void {
  const { accounts, liabilities, liabilitiesByPath } = scenario;
  const cohort = cohortStart(index);
  const guarantee = liabilities.cohorts[index].guarantees[year];
  const loading = +liabilities.cohorts[index].loading;
  let [staying, maturing, lapseScale, expenses, premiums, netPremiums] = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5];
  for (let path = 0; path < LANES; path++) {
    if (path === 0 || liabilitiesByPath) {
      staying = runOffIn(scenario, index, year, path, RunOff.Staying);
      maturing = runOffIn(scenario, index, year, path, RunOff.Maturing);
      lapseScale = runOffIn(scenario, index, year, path, RunOff.LapseScale);
      expenses = runOffIn(scenario, index, year, path, RunOff.Expenses);
      premiums = runOffIn(scenario, index, year, path, RunOff.Premiums);
      netPremiums = runOffIn(scenario, index, year, path, RunOff.NetPremiums);
    }
    const persisting = positivePart(1 - accounts[cohort + CohortAccount.DynamicLapse + path] * lapseScale);
    const left = staying * persisting;
    const interest = (1 - left + maturing) * (guarantee * 0.5);
    const before = accounts[cohort + CohortAccount.Persistence + path];
    const after = before * persisting;
    const opening = accounts[cohort + CohortAccount.Reserve + path];
    const guaranteed = accounts[cohort + CohortAccount.GuaranteedReserve + path];
    accounts[cohort + CohortAccount.Persistence + path] = after;
    accounts[cohort + CohortAccount.GuaranteedReserve + path] =
      guaranteed * left * (1 + guarantee) + after * netPremiums;
    flows[Flow.GuaranteedBenefits + path] += guaranteed * (1 - left + interest);
    flows[Flow.ExitInterest + path] += opening * interest;
    flows[Flow.Expenses + path] += before * expenses;
    flows[Flow.Premiums + path] += after * premiums;
    flows[Flow.Loadings + path] += opening * left * loading + after * (premiums - netPremiums);
  }
}

/**
 * The end of step 4, for cohorts in falling order of guarantee. Each gets the higher of the common rate and its
 * guarantee, and its gap to the competitor sets next year's lapses. The common rate starts as the average, and falls
 * to pay for each guarantee above it.
 */
export function creditCohort(scenario: Scenario, index: number, year: number, othersFollow: boolean): void {
  const { fund, liabilities, accounts } = scenario;
  const { lapseTrigger, lapseBand } = fund;
  const lapseSlope = fund.lapseMaximum / lapseBand;
  const cohort = cohortStart(index);
  const guarantee = liabilities.cohorts[index].guarantees[year];
  const floor = guarantee + liabilities.cohorts[index].loading;
  for (let path = 0; path < LANES; path++) {
    const common = flows[Flow.CommonRate + path];
    const reserve = accounts[cohort + CohortAccount.Reserve + path];
    if (othersFollow && common < floor) {
      flows[Flow.Staying + path] -= reserve;
      // When only rounding is left to share the cost, the rate falls below every guarantee and no further.
      const fall = shareOf((floor - common) * reserve, Math.abs(flows[Flow.Staying + path]));
      flows[Flow.CommonRate + path] = fall > 1 ? -1 : common - fall;
    }
    const rate = guarantee + positivePart(common - floor);
    const gap = positivePart(lapseTrigger + flows[Flow.CompetitorRate + path] - rate);
    accounts[cohort + CohortAccount.Reserve + path] = reserve * (1 + rate);
    accounts[cohort + CohortAccount.CreditedRate + path] = rate;
    accounts[cohort + CohortAccount.DynamicLapse + path] = lapseSlope * smaller(gap, lapseBand);
  }
}

/** Premiums come at the year's end, so they join the reserve after it is credited. */
export function addPremiums(scenario: Scenario, index: number, year: number): void {
  const { accounts, liabilitiesByPath } = scenario;
  const cohort = cohortStart(index);
  let premiums = runOffIn(scenario, index, year, 0, RunOff.NetPremiums);
  if (premiums === 0 && !liabilitiesByPath) return;
  for (let path = 0; path < LANES; path++) {
    if (liabilitiesByPath) premiums = runOffIn(scenario, index, year, path, RunOff.NetPremiums);
    accounts[cohort + CohortAccount.Reserve + path] += accounts[cohort + CohortAccount.Persistence + path] * premiums;
  }
}
