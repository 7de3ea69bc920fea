// The last year. Everything is sold, every gain is shared, and the shareholders keep or make good the difference.
import { negativePart } from '../../formula/arithmetic.formula.js';
import type { Accounts, ByClass, FundRules, Holding, ProductFlows, YearFlows } from '../engine/accounts.js';
import { portfolioValue, reserveBond } from '../engine/year.formula.js';
import type { CohortState } from '../products/product.js';
import { latentGain } from './crediting.formula.js';
import { legalAllotment, ownShare } from './legal.formula.js';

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

  const net = 1 - rules.capitalisationTaxRate;
  const bondLoss = negativePart(accounts.capitalisationReserve + net * flows.bondGain) / net;
  const provision = rules.providesForLosses ? accounts.latentLossProvision : 0;
  const earned = flows.income - bondLoss + flows.realisedGain + provision;
  const financial = earned - flows.unsharedPart * (earned + flows.exitInterest);
  const shared = ownShare(financial + reserve, reserve, rules);
  const allotted = legalMinimum
    ? Math.max(
        shared,
        reserve +
          legalAllotment(financial + flows.exitInterest, accounts, flows, rules, legalMinimum) -
          flows.exitInterest,
      )
    : shared;
  accounts.creditedRate = staying <= 0 ? 0 : Math.max(allotted / (staying + reserve), flows.guaranteed / staying);
  flows.benefits += reserve * accounts.creditedRate;
}

/** For each cohort, once it has been credited. */
export function payOut(cohort: CohortState, _terms: object, { own }: ProductFlows): void {
  own.benefits += cohort.reserve;
}

export function keepTheRest(flows: YearFlows): void {
  flows.profit = flows.marketValue - flows.benefits;
}
