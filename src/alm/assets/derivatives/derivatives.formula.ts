// All of a portfolio's derivatives over one year. They pay on some underlyings, and on the curve.
import { positivePart } from '../../../formula/arithmetic.formula.js';
import { rarely } from '../../../formula/intrinsics.js';
import type { MarketView } from '../../../models/dynamics/market-views.js';
import type { Receipts } from '../asset.js';

export interface Derivatives {
  /** Of each underlying. The first is what 1 grows to at the rate fixed a year before, and the others start from 1 today. */
  readonly levels: number[];
  /** Today's. */
  price: number;
  /** The part of that price which the simulated flows do not give. */
  gap: number;
  /** What the last year paid. */
  paid: number;
}

export interface DerivativeMarket extends Pick<MarketView, 'curve' | 'discount'> {
  /** For each underlying but the first, what the year multiplies it by and divides it by. */
  readonly moves: readonly { readonly times: number; readonly over: number }[];
}

/** Pays `quantity` times the excess, if any, of `units` of an underlying over the strike. A put has both negative. */
interface Option {
  readonly quantity: number;
  readonly units: number;
  readonly strike: number;
}

/** The same for flows in each later year from 1. */
interface RateOption extends Omit<Option, 'units'> {
  readonly flows: readonly number[];
}

export interface DerivativeYear {
  readonly sure: number;
  /** The book value that the year writes off. */
  readonly release: number;
  readonly underlyings: readonly { readonly units: number; readonly options?: readonly Option[] }[];
  readonly rateOptions?: readonly RateOption[];
}

export interface DerivativeChange {
  /** For each underlying but the first. */
  readonly factors: readonly number[];
  /** 1 where the next two replace the state's. */
  readonly isPriced: number;
  readonly price: number;
  readonly gap: number;
}

export function stressDerivatives(state: Derivatives, change: DerivativeChange, { curve }: DerivativeMarket): void {
  state.levels[0] = 1 / curve[1].price;
  for (let i = 1; i < state.levels.length; i++) state.levels[i] *= change.factors[i - 1];
  state.price = change.isPriced > 0 ? change.price : state.price;
  state.gap = change.isPriced > 0 ? change.gap : state.gap;
}

function exercise(state: Derivatives, option: RateOption, { curve }: DerivativeMarket): void {
  let gain = -option.strike;
  for (let i = 0; i < option.flows.length; i++) gain += option.flows[i] * curve[i + 1].price;
  state.paid += option.quantity * positivePart(gain);
}

export function collectDerivatives(
  state: Derivatives,
  receipts: Receipts,
  market: DerivativeMarket,
  years: readonly DerivativeYear[],
): void {
  const { sure, release, underlyings, rateOptions } = years[0];
  const { levels } = state;
  for (let i = 1; i < levels.length; i++) levels[i] *= market.moves[i - 1].times / market.moves[i - 1].over;
  let paid = sure + state.gap / market.discount;
  for (let i = 0; i < levels.length; i++) {
    const { units, options } = underlyings[i];
    paid += units * levels[i];
    if (options)
      for (const option of options) paid += option.quantity * positivePart(option.units * levels[i] - option.strike);
  }
  state.paid = paid;
  if (rateOptions) for (const option of rateOptions) if (rarely(option.quantity !== 0)) exercise(state, option, market);
  state.gap = 0;
  levels[0] = 1 / market.curve[1].price;
  receipts.cash += state.paid;
  receipts.income += state.paid - release;
}

export function derivativesValue({ price }: Derivatives): number {
  return price;
}
