import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Receipts } from './asset.js';

/** A holding that is just an amount of money. */
export interface Amount {
  value: number;
}

export function amountHeld(state: Amount): number {
  return state.value;
}

export function scaleAmount(state: Amount, factor: number): void {
  state.value *= factor;
}

export function addAmount(state: Amount, amount: number): void {
  state.value += amount;
}

/** A deposit earns the short rate, and is repaid at the year's end. */
export function repayDeposit(state: Amount, receipts: Receipts, market: MarketView): void {
  const repaid = state.value / market.discount;
  receipts.cash += repaid;
  receipts.income += repaid - state.value;
  receipts.book -= state.value;
  state.value = 0;
}

/** The same for an amount with no book value. */
export function realiseGain(state: Amount, receipts: Receipts, market: MarketView): void {
  receipts.cash += state.value / market.discount;
  receipts.income += state.value / market.discount;
  state.value = 0;
}
