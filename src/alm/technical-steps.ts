// Loadings and expenses, and what the law adds to the fund's own sharing of profit.
import { LANES } from '../kernels/lanes.js';
import { negativePart, positivePart, shareOf } from './arithmetic.js';
import type { LegalMinimum } from './fund/fund.js';
import { Account, Flow, flows } from './ledger.js';
import type { Scenario } from './scenario.js';

/** Premiums come in and expenses go out. Both belong to the best estimate, and to its guaranteed part. */
export function settlePolicyCash({ accounts }: Scenario): void {
  for (let path = 0; path < LANES; path++) {
    const outflow = flows[Flow.Expenses + path] - flows[Flow.Premiums + path];
    const deflator = accounts[Account.Deflator + path];
    flows[Flow.Cash + path] -= outflow;
    accounts[Account.BestEstimate + path] += deflator * outflow;
    accounts[Account.GuaranteedEstimate + path] += deflator * (outflow + flows[Flow.GuaranteedBenefits + path]);
  }
}

/** The least that a path's policyholders must be allotted, given its financial income before interest on exits. */
export function legalAllotment(shares: LegalMinimum, financial: number, path: number): number {
  const technical = flows[Flow.Loadings + path] - flows[Flow.Expenses + path];
  return shares.financial * financial + shares.technical * positivePart(technical) - negativePart(technical);
}

export function paysPremiums({ detailed }: Scenario, path: number): boolean {
  return detailed && flows[Flow.Premiums + path] > 0;
}

/** What the last to leave take of `available`, the year's result and the profit-sharing reserve, as at the closing. */
export function lastShare({ fund, accounts }: Scenario, available: number, path: number): number {
  const shared = positivePart(fund.participationRate * available);
  if (!fund.legalMinimum) return shared;
  const reserve = accounts[Account.ProfitReserve + path];
  const onExits = flows[Flow.ExitInterest + path];
  return Math.max(shared, reserve + legalAllotment(fund.legalMinimum, available - reserve + onExits, path) - onExits);
}

/** Loadings less expenses are the shareholders', but for what the legal minimum puts in the profit-sharing reserve. */
export function shareTechnicalIncome({ fund, accounts }: Scenario): void {
  const { legalMinimum } = fund;
  for (let path = 0; path < LANES; path++) {
    let margin = flows[Flow.Loadings + path] - flows[Flow.Expenses + path];
    if (legalMinimum && (flows[Flow.Staying + path] > 0 || flows[Flow.Premiums + path] > 0)) {
      const onExits = flows[Flow.ExitInterest + path];
      const financial = flows[Flow.Income + path] + onExits + flows[Flow.RealisedGain + path];
      const reserved = accounts[Account.ProfitReserve + path] - flows[Flow.OpeningReserve + path];
      const allotted = onExits + flows[Flow.Staying + path] * flows[Flow.CommonRate + path] + reserved;
      const topUp = positivePart(legalAllotment(legalMinimum, financial, path) - allotted);
      accounts[Account.ProfitReserve + path] += topUp;
      flows[Flow.ReserveTopUp + path] = topUp;
      margin -= topUp;
    }
    flows[Flow.Leaving + path] += margin;
    flows[Flow.Profit + path] += margin;
  }
}

/**
 * The oldest vintage is always used first, so the reserve is within its time limit exactly when it is no more than
 * the last years added. Any excess is credited in full.
 */
export function releaseOldVintages({ fund, accounts, vintages }: Scenario): void {
  vintages.copyWithin(LANES, 0);
  for (let path = 0; path < LANES; path++) {
    const interest = flows[Flow.OpeningReserve + path] * flows[Flow.CommonRate + path];
    vintages[path] =
      positivePart(flows[Flow.RealisedGain + path]) + positivePart(interest) + flows[Flow.ReserveTopUp + path];
    let allowed = 0;
    for (let age = 0; age < fund.vintageYears; age++) allowed += vintages[age * LANES + path];
    const excess = flows[Flow.Staying + path] > 0 ? positivePart(accounts[Account.ProfitReserve + path] - allowed) : 0;
    accounts[Account.ProfitReserve + path] -= excess;
    flows[Flow.CommonRate + path] += shareOf(excess, flows[Flow.Staying + path]);
    accounts[Account.CreditedRate + path] = flows[Flow.CommonRate + path];
  }
}
