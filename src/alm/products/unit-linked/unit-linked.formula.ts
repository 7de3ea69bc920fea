// Unit-linked policies over one year. Their numbers of units are known today, so only the prices differ between paths.
import { positivePart } from '../../../formula/arithmetic.formula.js';
import type { MarketView } from '../../../models/dynamics/market-views.js';
import type { ProductFlows } from '../../engine/accounts.js';

/** Each list has a number of units for each unit fund. The fees are the units that none of them accounts for. */
export interface UnitTerms {
  /** Still held at the year's end, paid to policyholders, and paid for as commission. */
  readonly held: readonly number[];
  readonly paid: readonly number[];
  readonly commissions: readonly number[];
  /** Given up in a mass lapse as the year starts, and paid for after any charge. */
  readonly redeemed: readonly number[];
  readonly paidEarly: readonly number[];
  readonly expenses: number;
  readonly expensesInAdvance: boolean;
  readonly expensesFollowInflation: boolean;
}

export function payUnits(_state: object, terms: UnitTerms, { own, units }: ProductFlows, market: MarketView): void {
  for (let fund = 0; fund < units.length; fund++) {
    const { price, earlyPrice } = units[fund];
    units[fund].held += terms.held[fund];
    units[fund].redeemed += terms.redeemed[fund];
    own.benefits += terms.paid[fund] * price + terms.paidEarly[fund] * earlyPrice;
    own.commissions += terms.commissions[fund] * price;
  }
  const expenses = terms.expensesInAdvance ? terms.expenses / market.discount : terms.expenses;
  own.expenses += terms.expensesFollowInflation ? expenses / market.inflation : expenses;
}

/** The claims of one year whose floors are about equally far from their accounts. */
export interface FloorTerms {
  readonly floor: number;
  readonly covered: readonly number[];
}

export function payFloor(_state: object, terms: FloorTerms, { own, units }: ProductFlows): void {
  let shortfall = terms.floor;
  for (let fund = 0; fund < units.length; fund++) shortfall -= terms.covered[fund] * units[fund].price;
  own.benefits += positivePart(shortfall);
}
