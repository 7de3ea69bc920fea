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

/** The same share of each class's is taken. */
function takeLatentGain(holdings: ByClass<Holding>, flows: YearFlows, taken: number): void {
  const { equity, property } = holdings;
  const latent = latentGain(holdings);
  const onProperty = latent === 0 ? 0 : ((property.value - property.book) / latent) * taken;
  property.book += onProperty;
  equity.book += taken - onProperty;
  flows.realisedGain += taken;
}

/**
 * Takes as little of a latent gain, or as much of a latent loss, as the target allows. Then credits the policyholders'
 * share or their guarantee, whichever is more. The rest is the shareholders' margin.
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
  const most = positivePart(latentGain(holdings));
  const least = Math.min(latentGain(holdings), 0);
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
  let credited = usual + missed * (Math.max(participation * available, minimum) - usual);
  let kept = (1 - missed) * cushion;
  let rate = credited / base;
  if (staying <= 0) {
    // With no reserve to credit, the share waits for those who are about to pay a premium. Failing them, those who
    // left last take it with them, and after that there is nobody to share with.
    const waits = flows.premiums > 0;
    kept = waits ? kept + credited : 0;
    credited = !waits && flows.benefits > 0 ? lastShare(available, reserve, flows, rules) : 0;
    rate = 0;
    flows.benefits += credited;
    flows.leaving += credited;
  }

  const margin = available - kept - credited;
  accounts.creditedRate = rate;
  accounts.profitReserve = kept + reserve * rate;
  flows.profitReserveBefore = reserve;
  flows.creditingCase = (wanted > most ? 2 : wanted > least ? 1 : 0) + (wanted > most ? missed : 0);
  flows.leaving += margin;
  flows.profit += margin;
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
