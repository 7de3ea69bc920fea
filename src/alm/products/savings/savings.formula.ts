// A cohort of with-profit savings over one year.
import { positivePart } from '../../../formula/arithmetic.formula.js';
import type { PolicyFlows } from '../../engine/accounts.js';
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
  /** Amounts, for a cohort that has had no dynamic lapse. */
  readonly expenses: number;
  readonly premiums: number;
  readonly netPremiums: number;
}

/** Dynamic lapses start when the credited rate less the competitor's is at `trigger`, and grow for a further `band`. */
export interface LapseSettings {
  readonly lapseTrigger: number;
  readonly lapseBand: number;
  readonly lapseMaximum: number;
}

function persisting(state: SavingsState, terms: SavingsTerms): number {
  const share = 1 - state.dynamicLapse * terms.lapseScale;
  // Rates that add up to 1 must leave nobody, rather than a rounding error that is then credited the whole result.
  return share < 1e-6 ? 0 : share;
}

export function stayingShare(state: SavingsState, terms: SavingsTerms): number {
  return terms.staying * persisting(state, terms);
}

/** Exits are spread over the year, so they earn half a year of the guarantee. Maturities earn all of it. */
export function payClaims(state: SavingsState, terms: SavingsTerms, flows: PolicyFlows): void {
  const { reserve, guaranteedReserve, persistence } = state;
  const left = stayingShare(state, terms);
  const interest = (1 + terms.maturing - left) * (terms.guarantee / 2);
  const paid = 1 - left + interest;
  state.reserve = reserve * left;
  state.persistence = persistence * persisting(state, terms);
  state.guaranteedReserve = guaranteedReserve * left * (1 + terms.guarantee) + state.persistence * terms.netPremiums;
  flows.benefits += reserve * paid;
  flows.guaranteedBenefits += guaranteedReserve * paid;
  flows.exitInterest += reserve * interest;
  flows.expenses += persistence * terms.expenses;
  flows.premiums += state.persistence * terms.premiums;
  flows.loadings += state.reserve * terms.loading + state.persistence * (terms.premiums - terms.netPremiums);
}

/** In the closing year everybody is treated as staying to its end. */
export function close(state: SavingsState, terms: SavingsTerms, flows: PolicyFlows): void {
  payClaims(state, { ...terms, staying: 1, maturing: 0, lapseScale: 0 }, flows);
  flows.guaranteedBenefits += state.guaranteedReserve;
}

/** Premiums come at the year's end. The gap to the competitor sets next year's lapses. */
export function credit(state: SavingsState, terms: SavingsTerms & LapseSettings, competitorRate: number): void {
  const gap = positivePart(terms.lapseTrigger + competitorRate - state.creditedRate);
  state.reserve = state.reserve * (1 + state.creditedRate) + state.persistence * terms.netPremiums;
  state.dynamicLapse = (terms.lapseMaximum / terms.lapseBand) * Math.min(gap, terms.lapseBand);
}
