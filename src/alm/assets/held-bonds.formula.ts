import type { CreditView } from '../../models/dynamics/credit-curve.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Receipts } from './asset.js';

export interface HeldBonds {
  /** How much of today's lines is still held, from 1. */
  held: number;
  /** What defaults and the price index have made of the lines, over what was expected today. */
  surprise: number;
  /** The one-year rate that their next floating coupon pays. */
  fixing: number;
}

/** One year of all the lines together, after their expected defaults. */
export interface BondYear {
  /** Without what the one-year rate adds, which is `floating` times that rate. */
  readonly flow: number;
  readonly floating: number;
  /** The book value that the year releases. The rest of its flow is income. */
  readonly release: number;
  /** As the year begins, had all gone as expected. */
  readonly book: number;
}

export interface BondMarket extends Pick<MarketView, 'curve'> {
  /** Their issuers' defaults where those are simulated, and the price index where they follow it. */
  readonly surprises: readonly CreditView[];
  readonly isFloating: boolean;
}

export function fixCoupons(state: HeldBonds, _change: unknown, { curve, isFloating }: BondMarket): void {
  if (isFloating) state.fixing = 1 / curve[1].price - 1;
}

/** Defaults beyond those expected are written off at once, against income. Fewer are written back, as is inflation beyond that expected. */
export function collectBondFlows(
  state: HeldBonds,
  receipts: Receipts,
  market: BondMarket,
  years: readonly BondYear[],
): void {
  const year = years[0];
  const flow = market.isFloating ? year.flow + year.floating * state.fixing : year.flow;
  const isSure = market.surprises.length === 0;
  const before = isSure ? state.held : state.held * state.surprise;
  let after = before;
  for (const { survival } of market.surprises) {
    after *= survival;
    state.surprise *= survival;
  }
  const release = isSure ? before * year.release : after * year.release + (before - after) * year.book;
  receipts.cash += after * flow;
  receipts.income += isSure ? before * (flow - year.release) : after * flow - release;
  receipts.book -= release;
  fixCoupons(state, 0, market);
}

export function heldBondPrice({ curve, surprises, isFloating }: BondMarket, years: readonly BondYear[]): number {
  let value = 0;
  for (let ahead = 1; ahead < years.length; ahead++) {
    let outlook = 1;
    for (const surprise of surprises) outlook *= surprise.outlook[ahead];
    value += years[ahead].flow * outlook * curve[ahead].price;
    if (isFloating) value += years[ahead].floating * outlook * (curve[ahead - 1].price - curve[ahead].price);
  }
  return value;
}

export function heldBondValue(state: HeldBonds, { surprises }: BondMarket, _years: unknown, price: number): number {
  return (surprises.length === 0 ? state.held : state.held * state.surprise) * price;
}

export function scaleHeldBonds(state: HeldBonds, factor: number): void {
  state.held *= factor;
}
