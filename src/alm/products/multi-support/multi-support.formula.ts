// A cohort of multi-support contracts over one year. The euro part follows the rules of savings.
import { shareOf } from '../../../formula/arithmetic.formula.js';
import type { MarketView } from '../../../models/dynamics/market-views.js';
import type { ProductFlows } from '../../engine/accounts.js';
import {
  close,
  credit,
  type LapseSettings,
  payExits,
  persisting,
  type SavingsState,
  type SavingsTerms,
} from '../savings/savings.formula.js';

export interface MultiSupportState extends SavingsState {
  /** For each unit fund: the units held, and its share of a purchase by those who hold none. */
  readonly units: number[];
  readonly mix: readonly number[];
  /** Switched from units, and added to the reserve once that has been credited. */
  arriving: number;
}

/**
 * Amounts of a run-off in which the euro part earns its guarantee and units keep their prices. Those that savings have
 * as shares of the reserve are to be divided by `opening`, and those of the units by `unitOpening`.
 */
export interface MultiSupportTerms extends SavingsTerms, LapseSettings {
  readonly opening: number;
  /** What `lapseScale` and `lapsing` are divided by. All three count both parts. */
  readonly allStaying: number;
  readonly unitOpening: number;
  /** After the fee. */
  readonly unitStaying: number;
  readonly unitPaid: number;
  readonly unitChargedStaying: number;
  readonly unitCommissions: number;
  readonly unitPremiums: number;
  readonly netUnitPremiums: number;
  readonly unitPremiumCommissions: number;
  /** What a mass lapse takes from each part today, and what it pays for the units. */
  readonly euroLeaving: number;
  readonly unitsLeaving: number;
  readonly unitsPaidEarly: number;
  readonly switchToUnits: number;
  readonly switchToEuro: number;
}

function payMassLapse(
  state: MultiSupportState,
  terms: MultiSupportTerms,
  flows: ProductFlows,
  market: MarketView,
): void {
  const { own, unitLine, units } = flows;
  const paid = terms.euroLeaving / market.discount;
  state.reserve -= terms.euroLeaving;
  state.guaranteedReserve -= terms.euroLeaving;
  own.benefits += paid;
  own.guaranteedBenefits += paid;
  own.exitInterest += paid - terms.euroLeaving;
  const before = terms.unitOpening + terms.unitsLeaving;
  for (let fund = 0; fund < units.length; fund++) {
    const redeemed = state.units[fund] * shareOf(terms.unitsLeaving, before);
    unitLine.benefits += state.units[fund] * shareOf(terms.unitsPaidEarly, before) * units[fund].earlyPrice;
    units[fund].redeemed += redeemed;
    state.units[fund] -= redeemed;
  }
}

/** The parts share the expenses by their values as the year starts. Returns the euro part's. */
function shareExpenses(
  state: MultiSupportState,
  terms: MultiSupportTerms,
  { unitLine, units }: ProductFlows,
  market: MarketView,
): number {
  let value = 0;
  for (let fund = 0; fund < units.length; fund++) value += state.units[fund] * units[fund].earlyPrice * market.discount;
  const onUnits = terms.expenses * shareOf(value, value + state.reserve);
  unitLine.expenses += state.persistence * onUnits;
  return terms.expenses - onUnits;
}

/** Returns the value of the units that stay. Call it before the cohort's persistence moves on. */
function payUnitExits(
  state: MultiSupportState,
  terms: MultiSupportTerms,
  flows: ProductFlows,
  persists: number,
): number {
  const { unitLine, units } = flows;
  let value = 0;
  for (let fund = 0; fund < units.length; fund++) value += state.units[fund] * units[fund].price;
  const each = shareOf(1, terms.unitOpening);
  const lapsed = (terms.unitStaying - terms.unitChargedStaying) * (1 - persists);
  unitLine.benefits += value * each * (terms.unitPaid + lapsed);
  unitLine.commissions += value * each * terms.unitCommissions;
  const left = each * terms.unitStaying * persists;
  for (let fund = 0; fund < units.length; fund++) state.units[fund] *= left * (1 - terms.switchToEuro);
  return value * left;
}

function persistingIn(state: MultiSupportState, terms: MultiSupportTerms): number {
  const each = shareOf(1, terms.allStaying);
  return persisting(state, terms, terms.lapseScale * each, terms.lapsing * each);
}

export function stayingInEuros(state: MultiSupportState, terms: MultiSupportTerms): number {
  return shareOf(terms.staying, terms.opening) * persistingIn(state, terms) * (1 - terms.switchToUnits);
}

/** A switch is made at the year's end. What leaves the euro part has earned its guarantee, and misses the year's bonus. */
export function payBothParts(
  state: MultiSupportState,
  terms: MultiSupportTerms,
  flows: ProductFlows,
  market: MarketView,
): void {
  const { own, unitLine, units } = flows;
  payMassLapse(state, terms, flows, market);
  const expenses = shareExpenses(state, terms, flows, market);
  const persists = persistingIn(state, terms);
  const stayingUnits = payUnitExits(state, terms, flows, persists);
  state.arriving = stayingUnits * terms.switchToEuro;
  const each = shareOf(1, terms.opening);
  const shares = {
    staying: terms.staying * each,
    maturing: terms.maturing * each,
    charged: terms.charged * each,
    chargedStaying: terms.chargedStaying * each,
    reserveCommission: terms.reserveCommission * each,
  };
  payExits(state, { ...terms, ...shares, expenses }, flows, market, persists);

  const leaving = state.reserve * terms.switchToUnits;
  const switched = leaving * (1 + terms.guarantee);
  const guaranteed = (state.guaranteedReserve - state.persistence * terms.netPremiums) * terms.switchToUnits;
  state.reserve -= leaving;
  state.guaranteedReserve += state.arriving - guaranteed;
  own.exitInterest += switched - leaving;
  own.loadings -= leaving * terms.loading;
  // The bonuses that go with a switch are paid as far as the euro part is concerned.
  own.guaranteedBenefits += guaranteed - switched;
  own.switched += switched - state.arriving;

  unitLine.premiums += state.persistence * terms.unitPremiums;
  unitLine.commissions += state.persistence * terms.unitPremiumCommissions;
  const invested = switched + state.persistence * terms.netUnitPremiums;
  const growth = 1 + shareOf(invested, stayingUnits - state.arriving);
  const firstBought = stayingUnits > 0 ? 0 : invested;
  for (let fund = 0; fund < units.length; fund++) {
    state.units[fund] = state.units[fund] * growth + shareOf(firstBought * state.mix[fund], units[fund].price);
    units[fund].held += state.units[fund];
  }
}

export function closeBothParts(
  state: MultiSupportState,
  terms: MultiSupportTerms,
  flows: ProductFlows,
  market: MarketView,
): void {
  payMassLapse(state, terms, flows, market);
  const expenses = shareExpenses(state, terms, flows, market);
  payUnitExits(state, terms, flows, 1);
  state.arriving = 0;
  close(
    state,
    { ...terms, expenses, reserveCommission: shareOf(terms.reserveCommission, terms.opening) },
    flows,
    market,
  );
}

export function creditEuros(state: MultiSupportState, terms: MultiSupportTerms, competitorRate: number): void {
  credit(state, terms, competitorRate);
  state.reserve += state.arriving;
}
