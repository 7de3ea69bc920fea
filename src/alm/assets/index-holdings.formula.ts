import { shareOf } from '../../formula/arithmetic.formula.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Receipts } from './asset.js';

export interface IndexState {
  value: number;
  /** The share of the year-end value that is paid out as dividends or rent. */
  readonly incomeYield: number;
}

/** One holding for each index that a class of equity follows. */
export type Equities = readonly (IndexState & {
  /** Its share of today's equity, which is that of a purchase when nothing is held. */
  readonly share: number;
})[];

function followIndex(state: IndexState, receipts: Receipts, growth: number): void {
  const grown = state.value * growth;
  const income = grown * state.incomeYield;
  state.value = grown - income;
  receipts.cash += income;
  receipts.income += income;
}

export function collectRent(state: IndexState, receipts: Receipts, market: MarketView): void {
  followIndex(state, receipts, market.growth.property);
}

export function collectDividends(state: Equities, receipts: Receipts, market: MarketView): void {
  for (let i = 0; i < state.length; i++) followIndex(state[i], receipts, market.equities[i]);
}

export function equityValue(state: Equities): number {
  let value = 0;
  for (const part of state) value += part.value;
  return value;
}

export function scaleEquities(state: Equities, factor: number): void {
  for (const part of state) part.value *= factor;
}

export function stressEquities(state: Equities, factors: readonly number[]): void {
  for (let i = 0; i < state.length; i++) state[i].value *= factors[i];
}

/** A purchase is pro rata, as a sale is. */
export function buyEquities(state: Equities, amount: number): void {
  const held = equityValue(state);
  for (const part of state) {
    part.value += amount * (state.length === 1 ? 1 : held > 0 ? shareOf(part.value, held) : part.share);
  }
}
