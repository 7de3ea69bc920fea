// The library's half of a user's product: what the contract sees, and its payments weighted by who dies, lapses or stays.
import { shareOf } from '../../../formula/arithmetic.formula.js';
import type { MarketView } from '../../../models/dynamics/market-views.js';
import type { ProductFlows } from '../../engine/accounts.js';
import type { ContractPayments } from './custom-product.js';

export interface ContractState {
  readonly own: Record<string, number>;
  readonly payments: ContractPayments;
  /** For each unit fund: its price when the contract last saw it, and its growth since the time before. */
  readonly prices: number[];
  readonly growth: number[];
}

/** Numbers of policies, but for the last two, which are amounts. */
export interface ContractTerms {
  readonly year: number;
  readonly dying: number;
  readonly lapsing: number;
  readonly maturing: number;
  readonly staying: number;
  readonly expenses: number;
  readonly paidEarly: number;
}

export function seePrices(state: ContractState, { units }: ProductFlows): void {
  for (let fund = 0; fund < units.length; fund++) {
    state.growth[fund] = shareOf(units[fund].price, state.prices[fund]);
    state.prices[fund] = units[fund].price;
  }
}

export function payContract(
  { payments }: ContractState,
  terms: ContractTerms,
  { own }: ProductFlows,
  market: MarketView,
): void {
  const { dying, lapsing, maturing, staying } = terms;
  own.benefits += dying * payments.death + lapsing * payments.surrender + maturing * payments.maturity;
  own.benefits += (lapsing + maturing + staying) * payments.survival + terms.paidEarly / market.discount;
  own.premiums += staying * payments.premium;
  own.expenses += terms.expenses;
  own.reserve += staying * payments.reserve;
}
