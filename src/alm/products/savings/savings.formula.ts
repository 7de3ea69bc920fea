// A cohort of with-profit savings over one year.
import { positivePart, shareOf } from '../../../formula/arithmetic.formula.js';
import type { MarketView } from '../../../models/dynamics/market-views.js';
import type { ProductFlows } from '../../engine/accounts.js';
import type { CohortState, CohortTerms } from '../product.js';

export interface SavingsState extends CohortState {
  /** The share that dynamic lapses have left so far. */
  persistence: number;
  /** What the reserve would be had it only ever been credited its guarantee. */
  guaranteedReserve: number;
}

/** One year of the cohort's run-off, before dynamic lapses. */
export interface SavingsTerms extends CohortTerms {
  /** Shares of the opening reserve: that which is still there after the year, and that which matures at its end. */
  readonly staying: number;
  readonly maturing: number;
  /** A dynamic rate d leaves 1 - d times this of those who stay. It is 1 / (1 - q), for the structural rate q. */
  readonly lapseScale: number;
  /** More shares of the opening reserve: structural lapses, the charges on them and on withdrawals, those on all who stay were they to lapse, and commissions. */
  readonly lapsing: number;
  readonly charged: number;
  readonly chargedStaying: number;
  readonly reserveCommission: number;
  /** Amounts, for a cohort that has had no dynamic lapse. */
  readonly expenses: number;
  readonly premiums: number;
  readonly netPremiums: number;
  readonly premiumCommissions: number;
  /** The surrender charges on a mass lapse today. */
  readonly massCharges: number;
}

/** Dynamic lapses start when the credited rate less the competitor's is at `trigger`, and grow for a further `band`. */
export interface LapseSettings {
  readonly lapseTrigger: number;
  readonly lapseBand: number;
  readonly lapseMaximum: number;
  /** The same for their fall, when that gap is wide. */
  readonly fallTrigger: number;
  readonly fallBand: number;
  readonly fallMaximum: number;
  readonly lapsesCanFall: boolean;
}

/** What dynamic lapses multiply those who stay by. They can undo the structural ones, which are `lapsing` for each who stays, but no more. */
export function persisting(state: SavingsState, settings: LapseSettings, lapseScale: number, lapsing: number): number {
  const share = 1 - state.dynamicLapse * lapseScale;
  // Rates that add up to 1 must leave nobody, rather than a rounding error that is then credited the whole result.
  return share < 1e-6 ? 0 : settings.lapsesCanFall ? Math.min(share, 1 + lapsing) : share;
}

function persistingIn(state: SavingsState, terms: SavingsTerms & LapseSettings): number {
  return persisting(state, terms, terms.lapseScale, shareOf(terms.lapsing, terms.staying));
}

export function stayingShare(state: SavingsState, terms: SavingsTerms & LapseSettings): number {
  return terms.staying * persistingIn(state, terms);
}

/** Exits are spread over the year, so they earn half a year of the guarantee. Maturities earn all of it. */
export function payExits(
  state: SavingsState,
  terms: Omit<SavingsTerms, 'lapseScale' | 'lapsing'>,
  { own }: ProductFlows,
  market: MarketView,
  persists: number,
): void {
  const { reserve, guaranteedReserve, persistence } = state;
  const left = terms.staying * persists;
  const interest = (1 + terms.maturing - left) * (terms.guarantee / 2);
  const charges = terms.charged + terms.chargedStaying * (1 - persists);
  const paid = 1 - left + interest - charges;
  const massCharges = terms.massCharges / market.discount;
  state.reserve = reserve * left;
  state.persistence = persistence * persists;
  state.guaranteedReserve = guaranteedReserve * left * (1 + terms.guarantee) + state.persistence * terms.netPremiums;
  own.benefits += reserve * paid - massCharges;
  own.guaranteedBenefits += guaranteedReserve * paid - massCharges;
  own.exitInterest += reserve * interest;
  own.expenses += persistence * terms.expenses;
  own.commissions += reserve * terms.reserveCommission + state.persistence * terms.premiumCommissions;
  own.premiums += state.persistence * terms.premiums;
  own.loadings += state.reserve * terms.loading + state.persistence * (terms.premiums - terms.netPremiums);
  own.loadings += reserve * charges + massCharges;
}

export function payClaims(
  state: SavingsState,
  terms: SavingsTerms & LapseSettings,
  flows: ProductFlows,
  market: MarketView,
): void {
  payExits(state, terms, flows, market, persistingIn(state, terms));
}

/** In the closing year everybody is treated as staying to its end. */
export function close(
  state: SavingsState,
  terms: Omit<SavingsTerms, 'lapseScale' | 'lapsing'>,
  flows: ProductFlows,
  market: MarketView,
): void {
  payExits(state, { ...terms, staying: 1, maturing: 0, charged: 0 }, flows, market, 1);
  flows.own.guaranteedBenefits += state.guaranteedReserve;
}

/** Premiums come at the year's end. The gap to the competitor sets next year's lapses. */
export function credit(
  state: SavingsState,
  terms: Pick<SavingsTerms, 'netPremiums'> & LapseSettings,
  competitorRate: number,
): void {
  const gap = positivePart(terms.lapseTrigger + competitorRate - state.creditedRate);
  const lead = positivePart(state.creditedRate - competitorRate - terms.fallTrigger);
  state.reserve = state.reserve * (1 + state.creditedRate) + state.persistence * terms.netPremiums;
  state.dynamicLapse = (terms.lapseMaximum / terms.lapseBand) * Math.min(gap, terms.lapseBand);
  state.dynamicLapse -= (terms.fallMaximum / terms.fallBand) * Math.min(lead, terms.fallBand);
}
