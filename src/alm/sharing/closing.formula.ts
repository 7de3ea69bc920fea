// The last year. Everything is sold, every gain is shared, and the shareholders keep or make good the difference.
import { negativePart } from '../../formula/arithmetic.formula.js';
import type { Accounts, ByClass, FundRules, Holding, YearFlows } from '../engine/accounts.js';
import { portfolioValue, reserveBond } from '../engine/year.formula.js';
import type { CohortState } from '../products/product.js';
import { latentGain } from './crediting.formula.js';
import { legalAllotment } from './legal.formula.js';

export function sellEverything(
  holdings: ByClass<Holding>,
  accounts: Accounts,
  flows: YearFlows,
  rules: FundRules,
): void {
  const { legalMinimum } = rules;
  const { staying } = flows;
  const reserve = accounts.profitReserve;
  flows.bondGain = holdings.bonds.value - holdings.bonds.book;
  flows.realisedGain = latentGain(holdings);
  flows.marketValue = portfolioValue(holdings) + flows.cash + reserveBond(accounts, rules);

  const financial = flows.income - negativePart(accounts.capitalisationReserve + flows.bondGain) + flows.realisedGain;
  const shared = rules.participationRate * (financial + reserve);
  const allotted = legalMinimum ? Math.max(shared, reserve + legalAllotment(financial, flows, legalMinimum)) : shared;
  accounts.creditedRate = staying <= 0 ? 0 : Math.max(allotted / (staying + reserve), flows.guaranteed / staying);
  flows.benefits += reserve * accounts.creditedRate;
}

/** For each cohort, once it has been credited. */
export function payOut(cohort: CohortState, flows: YearFlows): void {
  flows.benefits += cohort.reserve;
}

export function keepTheRest(flows: YearFlows): void {
  flows.profit = flows.marketValue - flows.benefits;
}
