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
  /** A year's, of the bonds of that maturity. */
  readonly coupons: number[];
  /** The share of each of the fund's purchases that goes to that maturity here. */
  readonly shares: readonly number[];
  /** What shocks have taken from the nominals, and is still in their book value. */
  impaired: number;
}

export interface PurchaseMarket extends Pick<MarketView, 'curve'> {
  /** Empty where their issuers' defaults are not simulated. */
  readonly credit: readonly CreditView[];
  /** Whether each maturity has a share. */
  readonly isBought: readonly boolean[];
}

/** About the share of such bonds that matures in a year. */
const WRITTEN_OFF = 0.2;

export function collectBought(state: BoughtBonds, receipts: Receipts, market: PurchaseMarket): void {
  const { nominals, coupons } = state;
  const before = state.held;
  for (const { survival } of market.credit) state.held *= survival;
  let nominal = state.impaired;
  let coupon = 0;
  for (let i = 0; i < nominals.length; i++) {
    nominal += nominals[i];
    coupon += coupons[i];
  }
  const writtenOff = WRITTEN_OFF * state.impaired;
  const release =
    state.held * (nominals[0] + writtenOff) + (market.credit.length > 0 ? (before - state.held) * nominal : 0);
  receipts.cash += state.held * (coupon + nominals[0]);
  receipts.income += state.held * (coupon + nominals[0]) - release;
  receipts.book -= release;
  state.impaired -= writtenOff;
  for (let i = 1; i < nominals.length; i++) {
    nominals[i - 1] = nominals[i];
    coupons[i - 1] = coupons[i];
  }
  nominals[nominals.length - 1] = 0;
  coupons[nominals.length - 1] = 0;
}

export function boughtValue({ held, nominals, coupons }: BoughtBonds, market: PurchaseMarket): number {
  let value = 0;
  let annuity = 0;
  for (let i = 0; i < nominals.length; i++) {
    let price = market.curve[i + 1].price;
    for (const { outlook } of market.credit) price *= outlook[i + 1];
    annuity += price;
    value += nominals[i] * price + coupons[i] * annuity;
  }
  return held * value;
}

export function scaleBought(state: BoughtBonds, factor: number): void {
  state.held *= factor;
}

/** A purchase makes the amounts whole again, since all of the holding may have been sold. */
function addAtPar(state: BoughtBonds, amount: number, market: PurchaseMarket): void {
  const { nominals, coupons, held } = state;
  let annuity = 0;
  for (let i = 0; i < nominals.length; i++) {
    let price = market.curve[i + 1].price;
    for (const { outlook } of market.credit) price *= outlook[i + 1];
    annuity += price;
    nominals[i] *= held;
    coupons[i] *= held;
    if (market.isBought[i]) {
      nominals[i] += amount * state.shares[i];
      coupons[i] += (amount * state.shares[i] * (1 - price)) / annuity;
    }
  }
  state.impaired *= held;
  state.held = 1;
}

export function buyMix(state: BoughtBonds, amount: number, market: PurchaseMarket): void {
  if (rarely(amount !== 0)) addAtPar(state, amount, market);
}

/** `losses` are the shares of their value that the bonds of each maturity lose. */
export function impairBought(state: BoughtBonds, losses: readonly number[]): void {
  for (let i = 0; i < losses.length; i++) {
    state.impaired += losses[i] * state.nominals[i];
    state.nominals[i] *= 1 - losses[i];
    state.coupons[i] *= 1 - losses[i];
  }
}
