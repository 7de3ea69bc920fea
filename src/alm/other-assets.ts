// Dividends, property, cash and the bond lines held today. Each of these follows one of the steps in asset-steps.ts.
import { LANES } from '../kernels/lanes.js';
import { positivePart, shareOf } from './arithmetic.js';
import { gainOnSale } from './asset-steps.js';
import { Account, Flow, flows } from './ledger.js';
import type { Scenario } from './scenario.js';

/** With step 1. Cash earns the short rate. */
export function collectOtherIncome({ fund, view, lines, accounts }: Scenario, year: number): void {
  const { dividendYield, rentYield } = fund.portfolio;
  const { discount, propertyGrowth } = view;
  const row = lines.rowOf(year);
  lines.revalue(view, year);
  for (let path = 0; path < LANES; path++) {
    const dividends = accounts[Account.EquityValue + path] * dividendYield;
    const property = accounts[Account.PropertyValue + path] * propertyGrowth[path];
    const rent = property * rentYield;
    const cash = accounts[Account.Cash + path] / discount[path];
    const held = accounts[Account.LinesHeld + path];
    const received = held * lines.flows[row + path];
    const released = held * lines.releases[row + path];
    accounts[Account.EquityValue + path] -= dividends;
    accounts[Account.PropertyValue + path] = property - rent;
    accounts[Account.BondBook + path] -= released;
    flows[Flow.Cash + path] += dividends + property + cash + received;
    flows[Flow.Income + path] += dividends + rent + cash - accounts[Account.Cash + path] + received - released;
    flows[Flow.LineValue + path] = held * lines.values[path];
    flows[Flow.PropertyLatent + path] = property - rent - accounts[Account.PropertyBook + path];
  }
}

function propertyWeight({ fund, weightsByPath }: Scenario, year: number, path: number): number {
  return weightsByPath ? flows[Flow.PropertyWeight + path] : fund.propertyWeights[year];
}

/** After step 3. */
export function reallocateOthers(scenario: Scenario, year: number): void {
  const { fund, accounts } = scenario;
  const cashWeight = fund.cashWeights[year];
  for (let path = 0; path < LANES; path++) {
    const invested = positivePart(flows[Flow.MarketValue + path]);
    const held = accounts[Account.PropertyValue + path];
    const target = propertyWeight(scenario, year, path) * invested;
    const gain = gainOnSale(held, accounts[Account.PropertyBook + path], target);
    const book = accounts[Account.PropertyBook + path] + target - held + gain;
    accounts[Account.PropertyValue + path] = target;
    accounts[Account.PropertyBook + path] = book;
    accounts[Account.Cash + path] = cashWeight * invested;
    accounts[Account.LinesHeld + path] *= 1 - flows[Flow.BondsSold + path];
    flows[Flow.RealisedGain + path] += gain;
    flows[Flow.PropertyLatent + path] = target - book;
    flows[Flow.OtherBook + path] = book + cashWeight * invested;
  }
}

/** After latent gains are taken, all on equity's book: the same share of each class's is taken. */
export function shareLatentGain({ accounts }: Scenario): void {
  for (let path = 0; path < LANES; path++) {
    const taken = flows[Flow.LatentTaken + path];
    const latent = flows[Flow.PropertyLatent + path];
    const total = accounts[Account.EquityValue + path] - accounts[Account.EquityBook + path] + taken + latent;
    const onProperty = latent * Math.min(1, shareOf(Math.abs(taken), Math.abs(total)));
    accounts[Account.EquityBook + path] -= onProperty;
    accounts[Account.PropertyBook + path] += onProperty;
    flows[Flow.OtherBook + path] += onProperty;
  }
}

/** After step 5. */
export function payMarginFromOthers(scenario: Scenario, year: number): void {
  const { fund, accounts } = scenario;
  const cashWeight = fund.cashWeights[year];
  for (let path = 0; path < LANES; path++) {
    const kept = 1 - flows[Flow.Slice + path];
    const paidIn = flows[Flow.PaidIn + path];
    const invested = positivePart(flows[Flow.MarketValue + path]);
    const bought = propertyWeight(scenario, year, path) * paidIn;
    accounts[Account.PropertyValue + path] = accounts[Account.PropertyValue + path] * kept + bought;
    accounts[Account.PropertyBook + path] = accounts[Account.PropertyBook + path] * kept + bought;
    accounts[Account.Cash + path] = accounts[Account.Cash + path] * kept + cashWeight * paidIn;
    if (paidIn <= invested) accounts[Account.LinesHeld + path] *= kept + shareOf(paidIn, invested);
  }
}

/** The shareholders' own assets are held with their income reinvested. Only a later valuation needs to follow them. */
export function growShareholderAssets({ view, shareholderLines, accounts }: Scenario, year: number): void {
  for (let path = 0; path < LANES; path++) {
    accounts[Account.ShareholderEquity + path] *= view.equityGrowth[path];
    accounts[Account.ShareholderProperty + path] *= view.propertyGrowth[path];
    accounts[Account.ShareholderCash + path] =
      accounts[Account.ShareholderCash + path] / view.discount[path] +
      shareholderLines.flows[shareholderLines.rowOf(year) + path];
  }
}
