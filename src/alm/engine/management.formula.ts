import type { CurvePoint } from '../../models/dynamics/market.formula.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import { parRate } from '../assets/ladder.formula.js';
import type { ManagementState } from '../fund/management.js';
import type { Accounts, Holding, YearFlows } from './accounts.js';

export type RuleState = { -readonly [Key in keyof ManagementState]: number };

/** What a user's rule sees is a copy, so that it cannot change the accounts. */
export function describeMarket(
  state: RuleState,
  year: number,
  market: MarketView,
  longest: CurvePoint,
  flows: YearFlows,
): void {
  state.year = year;
  state.shortRate = market.shortRate;
  state.longRate = parRate(longest);
  state.competitorRate = flows.competitorRate;
  state.equityReturn = market.growth.equity - 1;
}

export function describeFund(state: RuleState, accounts: Accounts, equity: Holding, reserve: number): void {
  state.creditedRate = accounts.creditedRate;
  state.mathematicalReserve = reserve;
  state.profitSharingReserve = accounts.profitReserve;
  state.capitalisationReserve = accounts.capitalisationReserve;
  state.equityValue = equity.value;
  state.equityBook = equity.book;
}
