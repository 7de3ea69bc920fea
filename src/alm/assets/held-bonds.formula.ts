import type { CreditView } from '../../models/dynamics/credit-curve.js';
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

export interface DefaultableBonds extends HeldBonds {
  /** What defaults have left of the lines, over what today's spreads expected them to. */
  surviving: number;
}

export interface DefaultableYear extends BondYear {
  /** As the year begins, had defaults been as expected. */
  readonly book: number;
}

/** Defaults beyond those expected are written off at once, against income. Fewer are written back. */
function collectDefaultable(
  state: DefaultableBonds,
  receipts: Receipts,
  credit: CreditView,
  year: DefaultableYear,
): void {
  const before = state.held * state.surviving;
  const after = before * credit.survival;
  const release = after * year.release + (before - after) * year.book;
  state.surviving *= credit.survival;
  receipts.cash += after * year.flow;
  receipts.income += after * year.flow - release;
  receipts.book -= release;
}

function defaultableValue(
  state: DefaultableBonds,
  { curve }: MarketView,
  { outlook }: CreditView,
  years: readonly BondYear[],
): number {
  let value = 0;
  for (let ahead = 1; ahead < years.length; ahead++) value += years[ahead].flow * outlook[ahead] * curve[ahead].price;
  return state.held * state.surviving * value;
}

export function collectSovereignFlows(
  state: DefaultableBonds,
  receipts: Receipts,
  market: MarketView,
  years: readonly DefaultableYear[],
): void {
  collectDefaultable(state, receipts, market.credit.sovereign, years[0]);
}

export function sovereignBondValue(state: DefaultableBonds, market: MarketView, years: readonly BondYear[]): number {
  return defaultableValue(state, market, market.credit.sovereign, years);
}

export function collectCorporateFlows(
  state: DefaultableBonds,
  receipts: Receipts,
  market: MarketView,
  years: readonly DefaultableYear[],
): void {
  collectDefaultable(state, receipts, market.credit.corporate, years[0]);
}

export function corporateBondValue(state: DefaultableBonds, market: MarketView, years: readonly BondYear[]): number {
  return defaultableValue(state, market, market.credit.corporate, years);
}
