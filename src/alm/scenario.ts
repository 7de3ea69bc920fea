import type { MarketView } from '../models/dynamics/market-view.js';
import type { BondStrategy } from './bond-strategies.js';
import type { FundPlan } from './engine/fund-plan.js';
import { Account, CohortAccount, cohortStart } from './ledger.js';
import type { LineTable } from './line-table.js';
import type { ManagementRules } from './management-steps.js';
import type { Liabilities } from './products/savings/cohorts.js';

/** One fund under one stress, on a block of paths: all that the yearly steps work on. */
export interface Scenario {
  readonly fund: FundPlan;
  readonly liabilities: Liabilities;
  /** Where paths are under different life stresses, each one's own. They have the same cohorts as `liabilities`. */
  liabilitiesByPath: readonly Liabilities[] | undefined;
  readonly view: MarketView;
  readonly bonds: BondStrategy;
  readonly lines: LineTable;
  readonly shareholderLines: LineTable;
  readonly rules: ManagementRules;
  /** The whole state. The next three are its parts, in order. */
  readonly state: Float64Array;
  /** One row for each place in the ladder, shortest first. */
  readonly coupons: Float64Array;
  /** What each of the last years added to the profit-sharing reserve, newest first. */
  readonly vintages: Float64Array;
  /** Laid out as in ledger.ts. */
  readonly accounts: Float64Array;
  /** Which of the optional steps it needs: those of premiums, expenses and guaranteed benefits; of other assets; of weights by path. */
  readonly detailed: boolean;
  holdsOthers: boolean;
  weightsByPath: boolean;
}

/** The mathematical reserve of one path. */
export function totalReserve({ liabilities, accounts }: Scenario, path: number): number {
  let total = 0;
  for (let index = 0; index < liabilities.cohorts.length; index++) {
    total += accounts[cohortStart(index) + CohortAccount.Reserve + path];
  }
  return total;
}

// These values hold just after an allocation, once the line tables have been revalued.

export function bondValue(scenario: Scenario, path: number): number {
  const { bonds, lines, accounts } = scenario;
  const ladder = accounts[Account.BondNominal + path] * bonds.unitPrice(scenario, path);
  return ladder + accounts[Account.LinesHeld + path] * lines.values[path];
}

export function portfolioValue(scenario: Scenario, path: number): number {
  const { accounts } = scenario;
  const others = accounts[Account.PropertyValue + path] + accounts[Account.Cash + path];
  return accounts[Account.EquityValue + path] + bondValue(scenario, path) + others;
}

export function shareholderValue({ accounts, shareholderLines }: Scenario, path: number): number {
  const risky = accounts[Account.ShareholderEquity + path] + accounts[Account.ShareholderProperty + path];
  return risky + accounts[Account.ShareholderCash + path] + shareholderLines.values[path];
}

/** The fund's assets, with the bond that holds what the capitalisation reserve has gained since today. */
export function assetValue(scenario: Scenario, path: number): number {
  const { fund, view, accounts } = scenario;
  const gained = accounts[Account.CapitalisationReserve + path] - fund.capitalisationReserve;
  return portfolioValue(scenario, path) + (gained * view.oneYearPrice[path]) / accounts[Account.OneYearPrice + path];
}
