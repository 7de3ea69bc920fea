// The last year. Everything is sold, every gain is shared, and the shareholders keep or make good the difference.
import { LANES } from '../kernels/lanes.js';
import { negativePart } from './arithmetic.js';
import { Account, CohortAccount, cohortStart, Flow, flows } from './ledger.js';
import { type Scenario, totalReserve } from './scenario.js';
import { legalAllotment } from './technical-steps.js';

export function sellEverything({ fund, bonds, accounts }: Scenario): void {
  for (let path = 0; path < LANES; path++) {
    const nominal = accounts[Account.BondNominal + path];
    const coupons = nominal * accounts[Account.MeanCoupon + path];
    const bondProceeds =
      nominal * (accounts[Account.UnitValue + path] + bonds.redeemedShare) + flows[Flow.LineValue + path];
    const equityProceeds = accounts[Account.EquityValue + path];
    const bondGain = bondProceeds - accounts[Account.BondBook + path];
    const gain = equityProceeds - accounts[Account.EquityBook + path] + flows[Flow.PropertyLatent + path];
    const capitalisation = accounts[Account.CapitalisationReserve + path];
    const financial = flows[Flow.Income + path] + coupons - negativePart(capitalisation + bondGain) + gain;

    const reserve = flows[Flow.Staying + path];
    const profitReserve = accounts[Account.ProfitReserve + path];
    const shared = fund.participationRate * (financial + profitReserve);
    const legal = fund.legalMinimum ? profitReserve + legalAllotment(fund.legalMinimum, financial, path) : shared;
    const rate =
      reserve > 0
        ? Math.max(Math.max(shared, legal) / (reserve + profitReserve), flows[Flow.Guaranteed + path] / reserve)
        : 0;

    const reserveBond = (capitalisation - fund.capitalisationReserve) / accounts[Account.OneYearPrice + path];
    flows[Flow.MarketValue + path] = coupons + bondProceeds + equityProceeds + flows[Flow.Cash + path] + reserveBond;
    flows[Flow.BondGain + path] = bondGain;
    flows[Flow.RealisedGain + path] = gain;
    flows[Flow.CommonRate + path] = rate;
    accounts[Account.CreditedRate + path] = rate;
  }
}

/** Once the cohorts have been credited. */
export function payEverybody(scenario: Scenario): void {
  const { liabilities, accounts, detailed } = scenario;
  for (let path = 0; path < LANES; path++) {
    const benefits =
      totalReserve(scenario, path) + accounts[Account.ProfitReserve + path] * accounts[Account.CreditedRate + path];
    accounts[Account.Benefits + path] = benefits;
    accounts[Account.Profit + path] = flows[Flow.MarketValue + path] - benefits;
    for (let index = 0; detailed && index < liabilities.cohorts.length; index++) {
      const guaranteed = accounts[cohortStart(index) + CohortAccount.GuaranteedReserve + path];
      flows[Flow.GuaranteedBenefits + path] += guaranteed;
      accounts[Account.GuaranteedEstimate + path] += accounts[Account.Deflator + path] * guaranteed;
    }
  }
}
