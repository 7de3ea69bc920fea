import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Receipts } from './asset.js';

export interface IndexState {
  value: number;
  /** The share of the year-end value that is paid out as dividends or rent. */
  readonly incomeYield: number;
}

function followIndex(state: IndexState, receipts: Receipts, growth: number): void {
  const grown = state.value * growth;
  const income = grown * state.incomeYield;
  state.value = grown - income;
  receipts.cash += income;
  receipts.income += income;
}

export function collectDividends(state: IndexState, receipts: Receipts, market: MarketView): void {
  followIndex(state, receipts, market.growth.equity);
}

export function collectRent(state: IndexState, receipts: Receipts, market: MarketView): void {
  followIndex(state, receipts, market.growth.property);
}
