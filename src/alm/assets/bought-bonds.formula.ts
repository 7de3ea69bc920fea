// The bonds that a fund buys in a mix of its own. Amounts are after the defaults that today's spreads expect.
import { rarely } from '../../formula/intrinsics.js';
import type { CreditView } from '../../models/dynamics/credit-curve.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Receipts } from './asset.js';

/** Each list has an item for each remaining maturity from 1. */
export interface BoughtBonds {
  /** What multiplies the amounts, so that a sale changes one number. */
  held: number;
  readonly nominals: number[];
  /** What all the bonds pay in that year, coupons included. */
  readonly flows: number[];
  /** The share of each of the fund's purchases that goes to that maturity here. */
  readonly shares: readonly number[];
  /** What shocks have taken from the nominals, and is still in their book value. */
  impaired: number;
  /** That and all the nominals. */
  book: number;
}

export interface PurchaseMarket extends Pick<MarketView, 'curve'> {
  /** Empty where their issuers' defaults are not simulated. */
  readonly credit: readonly CreditView[];
  /** Whether each maturity has a share. */
  readonly isBought: readonly boolean[];
}

/** About the share of such bonds that matures in a year. */
const WRITTEN_OFF = 0.2;

/** Below this share, the amounts are made whole again before a purchase is divided by it. */
const LEAST_HELD = 0.01;

export function collectBought(state: BoughtBonds, receipts: Receipts, market: PurchaseMarket): void {
  const { nominals, flows } = state;
  const before = state.held;
  for (const { survival } of market.credit) state.held *= survival;
  const writtenOff = WRITTEN_OFF * state.impaired;
  const release =
    state.held * (nominals[0] + writtenOff) + (market.credit.length > 0 ? (before - state.held) * state.book : 0);
  receipts.cash += state.held * flows[0];
  receipts.income += state.held * flows[0] - release;
  receipts.book -= release;
  state.impaired -= writtenOff;
  state.book -= nominals[0] + writtenOff;
  for (let i = 1; i < nominals.length; i++) {
    nominals[i - 1] = nominals[i];
    flows[i - 1] = flows[i];
  }
  nominals[nominals.length - 1] = 0;
  flows[nominals.length - 1] = 0;
}

export function boughtValue({ held, flows }: BoughtBonds, market: PurchaseMarket): number {
  let value = 0;
  for (let i = 0; i < flows.length; i++) {
    let price = market.curve[i + 1].price;
    for (const { outlook } of market.credit) price *= outlook[i + 1];
    value += flows[i] * price;
  }
  return held * value;
}

export function scaleBought(state: BoughtBonds, factor: number): void {
  state.held *= factor;
}

function makeWhole(state: BoughtBonds): void {
  const { nominals, flows, held } = state;
  for (let i = 0; i < nominals.length; i++) {
    nominals[i] *= held;
    flows[i] *= held;
  }
  state.impaired *= held;
  state.book *= held;
  state.held = 1;
}

function addAtPar(state: BoughtBonds, amount: number, market: PurchaseMarket): void {
  const { nominals, flows, shares } = state;
  const size = amount / state.held;
  let annuity = 0;
  for (let i = 0; i < nominals.length; i++) {
    let price = market.curve[i + 1].price;
    for (const { outlook } of market.credit) price *= outlook[i + 1];
    annuity += price;
    if (market.isBought[i]) {
      const nominal = size * shares[i];
      const coupon = (nominal * (1 - price)) / annuity;
      nominals[i] += nominal;
      state.book += nominal;
      flows[i] += nominal;
      for (let year = 0; year <= i; year++) flows[year] += coupon;
    }
  }
}

export function buyMix(state: BoughtBonds, amount: number, market: PurchaseMarket): void {
  if (rarely(amount !== 0 && state.held < LEAST_HELD)) makeWhole(state);
  if (rarely(amount !== 0)) addAtPar(state, amount, market);
}

/** `losses` are the shares of their value that the bonds of each maturity lose. */
export function impairBought(state: BoughtBonds, losses: readonly number[]): void {
  const { nominals, flows } = state;
  let longerCoupons = 0;
  let lostCoupons = 0;
  for (let i = losses.length - 1; i >= 0; i--) {
    const coupons = flows[i] - nominals[i];
    const lost = losses[i] * nominals[i];
    lostCoupons += losses[i] * (coupons - longerCoupons);
    longerCoupons = coupons;
    state.impaired += lost;
    nominals[i] -= lost;
    flows[i] -= lost + lostCoupons;
  }
}
