import type { MarketView } from '../models/market-view.js';
import type { BondStrategy } from './bond-strategies.js';
import type { FundPlan } from './fund-plan.js';
import { Account, CohortAccount, cohortStart } from './ledger.js';

/** One fund under one stress, on a block of paths: all that the yearly steps work on. */
export interface Scenario {
  readonly fund: FundPlan;
  readonly view: MarketView;
  readonly bonds: BondStrategy;
  /** The whole state, laid out as in ledger.ts and followed by the coupons. */
  readonly accounts: Float64Array;
  /** The end of `accounts`: one row for each place in the ladder, shortest first. */
  readonly coupons: Float64Array;
}

/** The mathematical reserve of one path. */
export function totalReserve({ fund, accounts }: Scenario, path: number): number {
  let total = 0;
  for (let index = 0; index < fund.cohorts.length; index++)
    total += accounts[cohortStart(index) + CohortAccount.Reserve + path];
  return total;
}

/** The market value of one path's assets, just after an allocation. The capitalisation reserve's bond is included. */
export function assetValue(scenario: Scenario, path: number): number {
  const { view, bonds, accounts } = scenario;
  const bondValue = accounts[Account.BondNominal + path] * bonds.unitPrice(scenario, path);
  const reserveNominal = accounts[Account.CapitalisationReserve + path] / accounts[Account.OneYearPrice + path];
  return accounts[Account.EquityValue + path] + bondValue + reserveNominal * view.oneYearPrice[path];
}
