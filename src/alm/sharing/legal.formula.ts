// Loadings and expenses, and what the law adds to the fund's own sharing of profit.
import { negativePart, positivePart, shareOf, sumOf } from '../../formula/arithmetic.formula.js';
import type { Accounts, FundRules, YearFlows } from '../engine/accounts.js';

/** The least that the policyholders must be allotted, given the financial income before interest on exits. */
export function legalAllotment(
  financial: number,
  accounts: Accounts,
  flows: YearFlows,
  rules: FundRules,
  shares: NonNullable<FundRules['legalMinimum']>,
): number {
  const technical = flows.loadings - flows.expenses;
  const balance = shares.financial * financial + shares.technical * positivePart(technical) - negativePart(technical);
  return rules.carriesDebit ? balance - accounts.debitBalance : balance;
}

/** The fund's own last share of `available`, which holds the profit-sharing reserve. Under a target that reserve is whole. */
export function ownShare(available: number, reserve: number, { participationRate, creditsTarget }: FundRules): number {
  return creditsTarget ? reserve + participationRate * (available - reserve) : participationRate * available;
}

/** What the last to leave take of `available`, the year's result and the profit-sharing reserve, as at the closing. */
export function lastShare(available: number, accounts: Accounts, flows: YearFlows, rules: FundRules): number {
  const { legalMinimum } = rules;
  const reserve = accounts.profitReserve;
  const shared = positivePart(ownShare(available, reserve, rules));
  const onExits = flows.exitInterest;
  return legalMinimum
    ? Math.max(
        shared,
        reserve + legalAllotment(available - reserve + onExits, accounts, flows, rules, legalMinimum) - onExits,
      )
    : shared;
}

/** Loadings less expenses are the shareholders', but for what the legal minimum puts in the profit-sharing reserve. */
export function shareTechnicalIncome(accounts: Accounts, flows: YearFlows, rules: FundRules): void {
  const { legalMinimum } = rules;
  flows.topUp = 0;
  if (legalMinimum && (flows.staying > 0 || flows.premiums > 0)) {
    const financial = flows.income + flows.exitInterest + flows.realisedGain;
    const reserved = accounts.profitReserve - flows.profitReserveBefore;
    const allotted = flows.exitInterest + flows.staying * accounts.creditedRate + reserved;
    const least = legalAllotment(financial, accounts, flows, rules, legalMinimum);
    flows.topUp = positivePart(least - allotted);
    if (rules.carriesDebit) accounts.debitBalance = negativePart(least);
  }
  const margin = flows.loadings - flows.expenses - flows.topUp;
  accounts.profitReserve += flows.topUp;
  flows.leaving += margin;
  flows.profit += margin;
}

/**
 * The oldest vintage is always used first, so the reserve is within its time limit exactly when it is no more than
 * the last years added. Any excess is credited in full.
 */
export function releaseOldVintages(accounts: Accounts, flows: YearFlows): void {
  const { vintages } = accounts;
  if (vintages.length > 0) {
    for (let age = vintages.length - 1; age > 0; age--) vintages[age] = vintages[age - 1];
    vintages[0] = flows.reserved + flows.topUp;
    const excess = flows.staying > 0 ? positivePart(accounts.profitReserve - sumOf(vintages)) : 0;
    accounts.profitReserve -= excess;
    accounts.creditedRate += shareOf(excess, flows.staying);
  }
}
