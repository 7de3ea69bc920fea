import type { MarketView } from '../models/market-view.js';
import type { BondStrategy } from './bond-strategies.js';
import type { FundPlan } from './fund-plan.js';
import type { Flows, Ledger } from './ledger.js';

/** One fund under one stress, on a block of paths: all that the yearly steps work on. */
export interface Scenario {
  readonly fund: FundPlan;
  readonly view: MarketView;
  readonly bonds: BondStrategy;
  readonly ledger: Ledger;
  readonly flows: Flows;
}

/** The market value of one path's assets, just after an allocation. The capitalisation reserve's bond is included. */
export function assetValue({ view, bonds, ledger }: Scenario, path: number): number {
  const reserveBond = (ledger.capitalisationReserve[path] * view.oneYearPrice[path]) / ledger.oneYearPrice[path];
  return ledger.equityValue[path] + ledger.bondNominal[path] * bonds.unitPrice(ledger, view, path) + reserveBond;
}
