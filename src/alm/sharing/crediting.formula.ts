// How much of the year's result goes to the policyholders, and at what rate to each cohort.
import { negativePart, positivePart, shareOf } from '../../formula/arithmetic.formula.js';
import { jump } from '../../formula/intrinsics.js';
import type { Accounts, ByClass, FundRules, Holding, YearFlows } from '../engine/accounts.js';
import type { CohortState, CohortTerms } from '../products/product.js';
import { lastShare } from './legal.formula.js';

/** For each cohort, once its claims are paid. */
export function addStaying(cohort: CohortState, terms: CohortTerms, flows: YearFlows): void {
  flows.staying += cohort.reserve;
  flows.guaranteed += cohort.reserve * (terms.guarantee + terms.loading);
}

/** `rate` is after loadings. */
export function addTarget(cohort: CohortState, terms: CohortTerms, flows: YearFlows, rate: number): void {
  flows.target += cohort.reserve * (Math.max(rate, terms.guarantee) + terms.loading);
}

export function latentGain({ equity, property }: ByClass<Holding>): number {
  return equity.value - equity.book + (property.value - property.book);
}

/** Once the other lines' part has been set aside. */
function sharedLatentGain(holdings: ByClass<Holding>, flows: YearFlows): number {
  return (1 - flows.unsharedPart) * latentGain(holdings);
}

/** The same share of each class's is taken, and the other lines' part of it comes too. */
function takeLatentGain(holdings: ByClass<Holding>, flows: YearFlows, shared: number): void {
  const { equity, property } = holdings;
  const latent = latentGain(holdings);
  const taken = shareOf(shared, 1 - flows.unsharedPart);
  const onProperty = latent === 0 ? 0 : ((property.value - property.book) / latent) * taken;
  property.book += onProperty;
  equity.book += taken - onProperty;
  flows.realisedGain += shared;
  flows.unshared += flows.unsharedPart * taken;
}

/** The French PRE. Each year sets aside a third of the latent loss, until all of it is provided for. */
export function provideForLosses(holdings: ByClass<Holding>, accounts: Accounts, flows: YearFlows): void {
  const loss = negativePart(latentGain(holdings));
  const provision = Math.min(accounts.latentLossProvision + loss / 3, loss);
  flows.income -= provision - accounts.latentLossProvision;
  accounts.latentLossProvision = provision;
}

interface Share {
  /** The year's result and the profit-sharing reserve together. */
  readonly available: number;
  /** The parts of it that are credited, and that stay in that reserve. */
  readonly credited: number;
  readonly kept: number;
  /** The part of that reserve which is credited like the policyholders' own. */
  readonly earning: number;
}

/** The rest is the shareholders' margin. */
function allot(share: Share, accounts: Accounts, flows: YearFlows, rules: FundRules): void {
  const { available, earning } = share;
  let { credited, kept } = share;
  let rate = credited / (flows.staying + earning);
  if (flows.staying <= 0) {
    // With no reserve to credit, the share waits for those who are about to pay a premium. Failing them, those who
    // left last take it with them, and after that there is nobody to share with.
    const waits = flows.premiums > 0;
    kept = waits ? kept + credited : 0;
    credited = !waits && flows.benefits > 0 ? lastShare(available, accounts, flows, rules) : 0;
    rate = 0;
    flows.benefits += credited;
    flows.leaving += credited;
  }
  const margin = available - kept - credited;
  flows.profitReserveBefore = accounts.profitReserve;
  accounts.creditedRate = rate;
  accounts.profitReserve = kept + earning * rate;
  flows.leaving += margin;
  flows.profit += margin;
}

/**
 * Takes as little of a latent gain, or as much of a latent loss, as the target allows. Then credits the policyholders'
 * share or their guarantee, whichever is more.
 */
export function shareProfit(holdings: ByClass<Holding>, accounts: Accounts, flows: YearFlows, rules: FundRules): void {
  const { participationRate: participation, profitReserveRelease: release } = rules;
  const { staying } = flows;
  // The profit-sharing reserve belongs to the policyholders, so it is credited like their own reserves.
  const reserve = accounts.profitReserve;
  const withReserve = shareOf(staying + reserve, staying);
  const minimum = flows.guaranteed * withReserve;
  const needed = flows.target * withReserve * (participation > 1e-3 ? 1 / participation : 1);

  // Losses count in full, but gains only by the share that is released.
  const assured = flows.income + release * reserve;
  const missing = needed - assured;
  const wanted = positivePart(missing) * (1 / release) - (negativePart(missing) + flows.realisedGain);
  const most = positivePart(sharedLatentGain(holdings, flows));
  // A loss that is provided for stays latent.
  const least = rules.providesForLosses ? 0 : Math.min(sharedLatentGain(holdings, flows), 0);
  const bestGain = flows.realisedGain + most;
  const best = assured + release * positivePart(bestGain) - negativePart(bestGain);
  takeLatentGain(holdings, flows, Math.min(Math.max(wanted, least), most));

  // When even that misses the guarantee, nothing is held back.
  const base = staying + reserve;
  const missed = jump(Math.min(minimum - participation * best, needed - best), rules.smoothing * base);
  const available = flows.income + reserve + flows.realisedGain;
  const cushion = (1 - release) * (reserve + positivePart(flows.realisedGain));
  // As a blend of the two outcomes, the jump's slope is their whole difference.
  const usual = Math.max(participation * (available - cushion), minimum);
  const credited = usual + missed * (Math.max(participation * available, minimum) - usual);
  allot({ available, credited, kept: (1 - missed) * cushion, earning: reserve }, accounts, flows, rules);
  flows.reserved = positivePart(flows.realisedGain) + positivePart(reserve * accounts.creditedRate);
  flows.creditingCase = (wanted > most ? 2 : wanted > least ? 1 : 0) + (wanted > most ? missed : 0);
}

/**
 * Puts the policyholders' share of the year's result into their reserve, and credits the target from there. A shortfall
 * is met by that reserve's ordinary release, and then by latent gains. Only the guarantee can take the rest of the reserve.
 */
export function creditTarget(holdings: ByClass<Holding>, accounts: Accounts, flows: YearFlows, rules: FundRules): void {
  const { participationRate: participation } = rules;
  const reserve = accounts.profitReserve;
  const released = rules.profitReserveRelease * reserve;
  const needed = positivePart(flows.target - released) * (participation > 1e-3 ? 1 / participation : 1);
  const wanted = needed - flows.income - flows.realisedGain;
  const most = positivePart(sharedLatentGain(holdings, flows));
  takeLatentGain(holdings, flows, Math.min(positivePart(wanted), most));

  const result = flows.income + flows.realisedGain;
  const share = participation * positivePart(result);
  const credited = Math.max(Math.min(flows.target, share + released), flows.guaranteed);
  const kept = positivePart(reserve + share - credited);
  allot({ available: result + reserve, credited, kept, earning: 0 }, accounts, flows, rules);
  flows.reserved = share;
  flows.creditingCase = wanted <= 0 ? 0 : wanted <= most ? 1 : share + released >= flows.guaranteed ? 2 : 3;
}

/** The common rate starts as the average. */
export function startCrediting(accounts: Accounts, flows: YearFlows): void {
  flows.commonRate = accounts.creditedRate;
  flows.unbound = flows.staying;
}

/**
 * For cohorts in falling order of guarantee. Each gets the higher of the common rate and its guarantee, and the common
 * rate falls to pay for each guarantee above it.
 */
export function setCohortRate(cohort: CohortState, terms: CohortTerms, flows: YearFlows): void {
  const common = flows.commonRate;
  const excess = common - (terms.guarantee + terms.loading);
  cohort.creditedRate = terms.guarantee + positivePart(excess);
  if (excess < 0) {
    flows.unbound -= cohort.reserve;
    const cost = -excess * cohort.reserve;
    const others = Math.abs(flows.unbound);
    // When only rounding is left to share the cost, the rate falls below every guarantee and no further.
    flows.commonRate = cost > others ? -1 : common - shareOf(cost, others);
  }
}

export function addReserve(cohort: CohortState, accounts: Accounts): void {
  accounts.mathematicalReserve += cohort.reserve;
}
