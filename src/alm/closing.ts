import { LANES } from '../kernels/lanes.js';
import { negativePart } from './arithmetic.js';
import { Account, CohortAccount, cohortStart, Flow, flows } from './ledger.js';
import { type Scenario, totalReserve } from './scenario.js';

/** The last year. Everything is sold, every gain is shared, and the shareholders keep or make good the difference. */
export function closeFund(scenario: Scenario): void {
  const { fund, bonds, accounts } = scenario;
  for (let path = 0; path < LANES; path++) {
    const nominal = accounts[Account.BondNominal + path];
    const coupons = nominal * accounts[Account.MeanCoupon + path];
    const bondProceeds = nominal * (accounts[Account.UnitValue + path] + bonds.redeemedShare);
    const equityProceeds = accounts[Account.EquityValue + path];
    const bondGain = bondProceeds - accounts[Account.BondBook + path];
    const equityGain = equityProceeds - accounts[Account.EquityBook + path];
    const capitalisation = accounts[Account.CapitalisationReserve + path];
    const profitReserve = accounts[Account.ProfitReserve + path];
    const total = coupons - negativePart(capitalisation + bondGain) + profitReserve + equityGain;

    const reserve = totalReserve(scenario, path);
    let guaranteed = 0;
    for (let index = 0; index < fund.cohorts.length; index++) {
      guaranteed += fund.cohorts[index].guaranteedRate * accounts[cohortStart(index) + CohortAccount.Reserve + path];
    }
    const owed = reserve + profitReserve;
    const credited = reserve > 0 ? Math.max(fund.participationRate * total, (guaranteed / reserve) * owed) : 0;
    const benefits = reserve + credited;
    const profit =
      coupons + bondProceeds + equityProceeds - benefits + capitalisation / accounts[Account.OneYearPrice + path];

    accounts[Account.Benefits + path] = benefits;
    accounts[Account.Profit + path] = profit;
    flows[Flow.BondGain + path] = bondGain;
    flows[Flow.RealisedGain + path] = equityGain;
    accounts[Account.CreditedRate + path] = reserve > 0 ? credited / owed : 0;
  }
}
