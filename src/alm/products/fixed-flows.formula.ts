// A cohort whose flows are known today, but for a price index and bonuses: annuities, protection and given liabilities.
import { shareOf } from '../../formula/arithmetic.formula.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Outlook, ProductFlows } from '../engine/accounts.js';
import type { CohortState, CohortTerms } from './product.js';

export interface FixedState {
  /** What indexation has multiplied the amounts by. */
  index: number;
}

export interface BonusState extends FixedState, CohortState {
  /** What bonuses have multiplied the benefits by. */
  bonus: number;
  /** The same for the benefits that are ceded, which leave out even the bonuses of the past. */
  cededLevel: number;
}

type Levels = Pick<BonusState, 'bonus' | 'cededLevel'>;

/** One year's expected amounts. Those "in advance" fall at its start, as do the premiums and their commissions. */
export interface FixedTerms {
  readonly benefits: number;
  readonly benefitsInAdvance: number;
  readonly premiums: number;
  readonly commissions: number;
  readonly expenses: number;
  /** Statutory, at the year's end. */
  readonly reserve: number;
  /** The value then of the benefits alone, which is what a bonus of 1 adds to the reserve. */
  readonly benefitValue: number;
  /** What a bonus of 1 adds to surrenders beyond their own amount, since a reserve is net of premiums that do not rise. */
  readonly bonusSurrenders: number;
  /** 1 where the amounts follow the price index, and 1 where they earn the short rate. */
  readonly byInflation: number;
  readonly byInterest: number;

  readonly expensesInAdvance: boolean;
  readonly expensesFollowInflation: boolean;
  /** For each treaty: the share of the benefits that it pays, and of the premiums that it keeps. */
  readonly cededBenefits: readonly number[];
  readonly cededPremiums: readonly number[];
}

/** `index` is that of the year's end, and `earlierIndex` that of its start. */
function addFlows(
  terms: FixedTerms,
  flows: ProductFlows,
  timing: Outlook,
  index: number,
  earlierIndex: number,
  { bonus, cededLevel }: Levels,
): void {
  const { own, treaties } = flows;
  const benefits = index * timing.end * terms.benefits + earlierIndex * timing.start * terms.benefitsInAdvance;
  const premiums = earlierIndex * timing.start * terms.premiums;
  own.benefits += bonus * benefits + (bonus - 1) * timing.end * terms.bonusSurrenders;
  own.guaranteedBenefits += benefits;
  own.premiums += premiums;
  own.commissions += earlierIndex * timing.start * terms.commissions;
  const prices = terms.expensesFollowInflation ? timing.pricesAtStart : 1;
  own.expenses += terms.expenses * prices * (terms.expensesInAdvance ? timing.start : timing.end);
  const ceded = cededLevel * benefits + (cededLevel - 1) * timing.end * terms.bonusSurrenders;
  for (let treaty = 0; treaty < treaties.length; treaty++) {
    const recovered = terms.cededBenefits[treaty] * ceded - terms.cededPremiums[treaty] * premiums;
    treaties[treaty] += recovered;
    own.recoveries += recovered;
  }
}

/** The accounts are drawn up at the year's end, so what falls at its start is carried there on deposit. */
function payYear(state: FixedState, terms: FixedTerms, flows: ProductFlows, market: MarketView, levels: Levels): void {
  const earlier = state.index;
  const deposit = 1 / market.discount;
  state.index = earlier * (1 + terms.byInflation * (market.inflation - 1) + terms.byInterest * (deposit - 1));
  addFlows(
    terms,
    flows,
    { start: deposit, end: 1, pricesAtStart: 1 / market.inflation, pricesAtEnd: 1 },
    state.index,
    earlier,
    levels,
  );
}

function addLater(state: FixedState, terms: FixedTerms, flows: ProductFlows, outlook: Outlook, levels: Levels): void {
  const index = state.index * (1 + terms.byInflation * (outlook.pricesAtEnd - 1));
  const earlier = state.index * (1 + terms.byInflation * (outlook.pricesAtStart - 1));
  addFlows(terms, flows, outlook, index, earlier, levels);
}

export function payFixed(state: FixedState, terms: FixedTerms, flows: ProductFlows, market: MarketView): void {
  payYear(state, terms, flows, market, { bonus: 1, cededLevel: 1 });
  flows.own.reserve += state.index * terms.reserve;
}

export function valueFixed(state: FixedState, terms: FixedTerms, flows: ProductFlows, outlook: Outlook): void {
  addLater(state, terms, flows, outlook, { bonus: 1, cededLevel: 1 });
}

function reserveToCredit(state: BonusState, terms: FixedTerms & CohortTerms): number {
  return (state.index * (terms.reserve + (state.bonus - 1) * terms.benefitValue)) / (1 + terms.guarantee);
}

/** The reserve earns its technical rate as a guarantee. Whatever else sets it apart from the year's flows is technical income. */
export function payWithBonus(
  state: BonusState,
  terms: FixedTerms & CohortTerms,
  flows: ProductFlows,
  market: MarketView,
): void {
  const { own } = flows;
  const { reserve, bonus } = state;
  const received = state.index * (terms.premiums - bonus * terms.benefitsInAdvance);
  payYear(state, terms, flows, market, state);
  state.reserve = reserveToCredit(state, terms);
  const interest = terms.guarantee * (reserve + received - state.reserve);
  own.exitInterest += interest - received * (1 / market.discount - 1);
  const paid = bonus * state.index * terms.benefits + (bonus - 1) * terms.bonusSurrenders;
  own.loadings += reserve + received + interest - paid - state.reserve;
}

/** Later payments are valued apart, so only the last bonus is left to pay. */
export function payLastBonus(state: BonusState, terms: CohortTerms, flows: ProductFlows): void {
  flows.own.benefits += (state.reserve * (state.creditedRate - terms.guarantee)) / (1 + state.creditedRate);
}

export function valueWithBonus(state: BonusState, terms: FixedTerms, flows: ProductFlows, outlook: Outlook): void {
  addLater(state, terms, flows, outlook, state);
}

export function creditBonus(state: BonusState, terms: FixedTerms & CohortTerms): void {
  state.bonus += shareOf(state.reserve * (state.creditedRate - terms.guarantee), state.index * terms.benefitValue);
  state.reserve *= 1 + state.creditedRate;
}

export function stayingWithBonus(state: BonusState, terms: FixedTerms & CohortTerms): number {
  return shareOf(reserveToCredit(state, terms), state.reserve);
}
