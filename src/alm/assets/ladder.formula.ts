// The risk-free bonds that the fund buys: a ladder of equal nominals, or one bond of constant maturity.
import { shareOf, sumOf } from '../../formula/arithmetic.formula.js';
import { rarely } from '../../formula/intrinsics.js';
import type { CurvePoint } from '../../models/dynamics/market.formula.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Receipts } from './asset.js';

export interface Ladder {
  nominal: number;
  /** For each place, shortest first. */
  readonly coupons: number[];
  /** The last year's coupons over the nominal. */
  meanCoupon: number;
}

export interface SingleBondState extends Ladder {
  /** Only their lengths are read: the bond's maturity, and that of the ladder whose coupon it follows. */
  readonly maturity: readonly boolean[];
  readonly ladder: readonly boolean[];
  readonly matchLadderShock: boolean;
}

export function parRate({ price, annuity }: CurvePoint): number {
  return (1 - price) / annuity;
}

function bondPrice({ price, annuity }: CurvePoint, coupon: number): number {
  return coupon * annuity + price;
}

export function scaleNominal(state: Ladder, factor: number): void {
  state.nominal *= factor;
}

export function changeCoupons({ coupons }: Ladder, changes: readonly number[]): void {
  for (let place = 0; place < coupons.length; place++) coupons[place] += changes[place];
}

/** The shortest bond's redemption buys a new longest one, at par. */
export function rollLadder(state: Ladder, receipts: Receipts, { curve }: MarketView): void {
  const { coupons } = state;
  state.meanCoupon = sumOf(coupons) * (1 / coupons.length);
  receipts.cash += state.nominal * state.meanCoupon;
  receipts.income += state.nominal * state.meanCoupon;
  for (let place = 1; place < coupons.length; place++) coupons[place - 1] = coupons[place];
  coupons[coupons.length - 1] = parRate(curve[coupons.length]);
}

function ladderPrice({ coupons }: Ladder, { curve }: MarketView): number {
  // The redemptions together are an annuity.
  let sum = curve[coupons.length].annuity;
  for (let place = 0; place < coupons.length; place++) sum += coupons[place] * curve[place + 1].annuity;
  return sum * (1 / coupons.length);
}

export function ladderValue(state: Ladder, market: MarketView): number {
  return state.nominal * ladderPrice(state, market);
}

/** For a ladder that is empty and stays so. */
export function standStill(): void {}

export function nominalOf({ nominal }: Ladder): number {
  return nominal;
}

function addAtPar(state: Ladder, amount: number, { curve }: MarketView): void {
  const { coupons } = state;
  const weight = amount > 0 ? amount / (state.nominal + amount) : 0;
  for (let place = 0; place < coupons.length - 1; place++)
    coupons[place] += weight * (parRate(curve[place + 1]) - coupons[place]);
  state.nominal += amount;
}

/** A fund in run-off seldom buys, and par rates cost a division each. */
export function buyLadder(state: Ladder, amount: number, market: MarketView): void {
  if (rarely(amount > 0)) addAtPar(state, amount, market);
}

/** Coupons far below 0 can leave a ladder worth nothing, and money then buys new bonds in place of endless old ones. */
export function buyLadderAlike(state: Ladder, amount: number, market: MarketView): void {
  if (rarely(amount !== 0)) {
    const price = ladderPrice(state, market);
    const atPar = price < 0.05 ? Math.max(amount, 0) : 0;
    state.nominal += atPar > 0 ? 0 : amount / price;
    addAtPar(state, atPar, market);
  }
}

function singleBondPrice(state: SingleBondState, curve: MarketView['curve']): number {
  return bondPrice(curve[state.maturity.length], state.coupons[0]);
}

/** Each year the bond is swapped, at equal value and with no gain, for a longer one whose coupon drifts as a ladder's. */
export function rollSingleBond(state: SingleBondState, receipts: Receipts, { curve }: MarketView): void {
  const { coupons, ladder } = state;
  const paid = coupons[0];
  receipts.cash += state.nominal * paid;
  receipts.income += state.nominal * paid;
  coupons[0] += (parRate(curve[ladder.length]) - paid) * (1 / ladder.length);
  const exchange = bondPrice(curve[state.maturity.length - 1], paid) / singleBondPrice(state, curve);
  state.nominal *= exchange;
  state.meanCoupon = paid / exchange;
}

export function singleBondValue(state: SingleBondState, { curve }: MarketView): number {
  return state.nominal * singleBondPrice(state, curve);
}

export function buySingleBond(state: SingleBondState, amount: number, { curve }: MarketView): void {
  state.nominal += amount;
  state.coupons[0] += shareOf(amount, state.nominal) * (parRate(curve[state.maturity.length]) - state.coupons[0]);
}

export function buySingleBondAlike(state: SingleBondState, amount: number, { curve }: MarketView): void {
  state.nominal += amount / singleBondPrice(state, curve);
}

/** With `matchLadderShock`, a change in the curve moves the holding's value as it would a ladder's bought at par. */
export function changeSingleBond(
  state: SingleBondState,
  changes: readonly number[],
  { curve }: MarketView,
  before: MarketView['curve'],
): void {
  if (state.matchLadderShock) {
    let ladder = 0;
    for (let years = 1; years <= state.ladder.length; years++)
      ladder += bondPrice(curve[years], parRate(before[years]));
    state.nominal *= ((ladder / state.ladder.length) * singleBondPrice(state, before)) / singleBondPrice(state, curve);
  }
  changeCoupons(state, changes);
}
