import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Receipts } from './asset.js';

export interface HeldBonds {
  /** How much of today's lines is still held, from 1. */
  held: number;
}

/** One year of all the lines together, after their expected defaults. */
export interface BondYear {
  readonly flow: number;
  /** The book value that the year releases. The rest of its flow is income. */
  readonly release: number;
}

export function collectBondFlows(
  state: HeldBonds,
  receipts: Receipts,
  _market: MarketView,
  years: readonly BondYear[],
): void {
  receipts.cash += state.held * years[0].flow;
  receipts.income += state.held * (years[0].flow - years[0].release);
  receipts.book -= state.held * years[0].release;
}

export function heldBondValue(state: HeldBonds, { curve }: MarketView, years: readonly BondYear[]): number {
  let value = 0;
  for (let ahead = 1; ahead < years.length; ahead++) value += years[ahead].flow * curve[ahead].price;
  return state.held * value;
}

export function scaleHeldBonds(state: HeldBonds, factor: number): void {
  state.held *= factor;
}
