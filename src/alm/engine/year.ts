// One year of one scenario, in the order of the accounts.
import type { SimulationKernels } from '../../kernels/simulation.js';
import { payMargin, reallocate } from '../asset-steps.js';
import { payEverybody, sellEverything } from '../closing.js';
import { shareProfit, takeLatentGain } from '../crediting.js';
import { Account, addressOf, Flow, flows } from '../ledger.js';
import { addPremiums, creditCohort, payClaims, runPolicyAccounts, setCompetitorRate } from '../liability-steps.js';
import { setOwnLapses, setOwnTarget, setWeightsByPath } from '../management-steps.js';
import { collectOtherIncome, payMarginFromOthers, reallocateOthers, shareLatentGain } from '../other-assets.js';
import type { Scenario } from '../scenario.js';
import { releaseOldVintages, settlePolicyCash, shareTechnicalIncome } from '../technical-steps.js';

function collectAndPay(scenario: Scenario, year: number): void {
  flows.fill(0, 0, scenario.detailed ? Flow.CompetitorRate : Flow.ExitInterest);
  scenario.bonds.age(scenario);
  if (scenario.holdsOthers) collectOtherIncome(scenario, year);
  setCompetitorRate(scenario);
  const order = scenario.liabilities.order[year];
  for (let rank = 0; rank < order.length; rank++) {
    if (scenario.detailed) runPolicyAccounts(scenario, order[rank], year);
    payClaims(scenario, order[rank], year);
  }
  if (scenario.detailed) settlePolicyCash(scenario);
}

function returnToWeights(scenario: Scenario, year: number): void {
  if (scenario.weightsByPath) setWeightsByPath(scenario, year);
  reallocate(scenario, year);
  scenario.bonds.buy(scenario);
  if (scenario.holdsOthers) reallocateOthers(scenario, year);
  scenario.accounts.set(scenario.view.oneYearPrice, Account.OneYearPrice);
}

function decideCrediting(scenario: Scenario, year: number): void {
  if (scenario.rules.targetRate) setOwnTarget(scenario, year);
  takeLatentGain(scenario);
  if (scenario.holdsOthers) shareLatentGain(scenario);
  shareProfit(scenario);
  if (scenario.detailed) shareTechnicalIncome(scenario);
  if (scenario.fund.vintageYears > 0) releaseOldVintages(scenario);
}

function creditCohorts(scenario: Scenario, year: number): void {
  const order = scenario.liabilities.order[year];
  for (let rank = 0; rank < order.length; rank++) {
    creditCohort(scenario, order[rank], year, rank + 1 < order.length);
    if (scenario.fund.hasTechnicalIncome) addPremiums(scenario, order[rank], year);
  }
}

export function runYear(kernels: SimulationKernels, scenario: Scenario, year: number): void {
  const { fund, view, accounts } = scenario;
  const deflator = addressOf(accounts, Account.Deflator);
  kernels.multiplyRow(deflator, view.discount.byteOffset);
  kernels.multiplyRow(addressOf(accounts, Account.EquityValue), view.equityGrowth.byteOffset);

  collectAndPay(scenario, year);
  if (year < fund.horizon) {
    returnToWeights(scenario, year);
    decideCrediting(scenario, year);
    creditCohorts(scenario, year);
    if (scenario.rules.dynamicLapse) setOwnLapses(scenario, year);
    payMargin(scenario, year);
    if (scenario.holdsOthers) payMarginFromOthers(scenario, year);
  } else {
    sellEverything(scenario);
    creditCohorts(scenario, year);
    payEverybody(scenario);
  }

  kernels.addProduct(addressOf(accounts, Account.OwnFunds), deflator, addressOf(accounts, Account.Profit));
  kernels.addProduct(addressOf(accounts, Account.BestEstimate), deflator, addressOf(accounts, Account.Benefits));
}
