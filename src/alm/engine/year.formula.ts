// The steps of a year that concern the portfolio as a whole. year.ts puts them in order.
import { negativePart, positivePart, shareOf } from '../../formula/arithmetic.formula.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Accounts, ByClass, FundRules, Holding, YearFlows, YearWeights } from './accounts.js';

export function beginYear(accounts: Accounts, flows: YearFlows, market: MarketView, { competitor }: FundRules): void {
  accounts.deflator *= market.discount;
  flows.competitorRate = competitor
    ? Math.max(market.shortRate, competitor.lastCreditedShare * accounts.creditedRate)
    : market.shortRate;
  flows.opening = accounts.mathematicalReserve;
  // Each cohort adds its own again once it has been credited.
  accounts.mathematicalReserve = 0;
}

/** Before the assets add their own. Expenses and premiums belong to the best estimate, and to its guaranteed part. */
export function settlePolicies(accounts: Accounts, flows: YearFlows, market: MarketView, rules: FundRules): void {
  if (rules.expensesFollowInflation) {
    accounts.priceIndex *= market.inflation;
    flows.expenses *= accounts.priceIndex;
  }
  flows.expenses += flows.commissions;
  const outflow = flows.expenses - flows.premiums;
  flows.cash = -outflow;
  flows.income = -flows.exitInterest;
  accounts.bestEstimate += accounts.deflator * outflow;
  accounts.guaranteedEstimate += accounts.deflator * (outflow + flows.guaranteedBenefits);
}

export function setWeights(holdings: ByClass<Holding>, accounts: Accounts, planned: YearWeights): void {
  const equity = positivePart(planned.equity + accounts.equityTilt);
  const property = positivePart(planned.property + accounts.propertyTilt);
  holdings.equity.weight = equity;
  holdings.property.weight = property;
  holdings.cash.weight = planned.cash;
  holdings.bonds.weight = positivePart(1 - planned.cash - equity - property);
}

export function portfolioValue({ bonds, equity, property, cash }: ByClass<Holding>): number {
  return bonds.value + equity.value + property.value + cash.value;
}

/** Returns the gain that it realises. Every unit of a class has the same book value. */
function bringToTarget(holding: Holding, invested: number): number {
  const target = holding.weight * invested;
  const excess = holding.value - target;
  const sold = shareOf(positivePart(excess), holding.value);
  const gain = sold * (holding.value - holding.book);
  holding.book += gain - excess;
  holding.kept = 1 - sold;
  holding.bought = negativePart(excess);
  holding.value = target;
  return gain;
}

/** What is left after claims returns to the target weights. */
export function rebalance(holdings: ByClass<Holding>, flows: YearFlows): void {
  flows.marketValue = portfolioValue(holdings) + (flows.cash - flows.benefits);
  const invested = positivePart(flows.marketValue);
  flows.bondGain = bringToTarget(holdings.bonds, invested);
  flows.realisedGain = bringToTarget(holdings.equity, invested) + bringToTarget(holdings.property, invested);
  bringToTarget(holdings.cash, invested);
}

/** What the capitalisation reserve has gained since today is held apart, in a one-year bond. This is its repayment. */
export function reserveBond(accounts: Accounts, rules: FundRules): number {
  return (accounts.capitalisationReserve - rules.capitalisationReserve) / accounts.oneYearPrice;
}

/** Bond gains go to the capitalisation reserve, net of any tax. A loss that it cannot absorb reduces the year's income. */
export function absorbBondGain(accounts: Accounts, flows: YearFlows, market: MarketView, rules: FundRules): void {
  const net = 1 - rules.capitalisationTaxRate;
  const reserve = accounts.capitalisationReserve + net * flows.bondGain;
  const change = positivePart(reserve) - accounts.capitalisationReserve;
  // The tax is the shareholders' concern, and profits here are before it.
  const tax = change * (rules.capitalisationTaxRate / net);
  flows.profit = reserveBond(accounts, rules) - (accounts.capitalisationReserve - rules.capitalisationReserve) + tax;
  flows.leaving = change + tax;
  flows.income -= negativePart(reserve) / net;
  accounts.capitalisationReserve = positivePart(reserve);
  accounts.oneYearPrice = market.curve[1].price;
}

function resize(holding: Holding, slice: number, paidIn: number, invested: number): void {
  holding.book = holding.book * (1 - slice) + holding.weight * paidIn;
  holding.kept = paidIn <= invested ? 1 - slice + shareOf(paidIn, invested) : 1;
  holding.bought = paidIn <= invested ? 0 : holding.weight * paidIn;
}

/**
 * What leaves the portfolio is a slice of it, since selling would realise gains that had to be shared again. A loss is
 * paid in by the shareholders and buys more of the same, once it has covered any unpaid claims.
 */
export function payMargin(holdings: ByClass<Holding>, accounts: Accounts, flows: YearFlows, rules: FundRules): void {
  const { bonds, equity, property, cash } = holdings;
  flows.leaving += flows.unshared;
  flows.profit += flows.unshared;
  const invested = positivePart(flows.marketValue);
  const net = flows.leaving + negativePart(flows.marketValue);
  const paidOut = positivePart(net);
  const slice = shareOf(paidOut, Math.max(bonds.book + equity.book + property.book + cash.book, paidOut));
  for (const holding of [bonds, equity, property, cash]) resize(holding, slice, negativePart(net), invested);
  if (flows.marketValue < -rules.negligible) accounts.shortfall = 1;
  if (rules.marginAtMarket) flows.profit += slice * invested - paidOut;
}

export function endYear(accounts: Accounts, flows: YearFlows): void {
  flows.profit += flows.recovered;
  accounts.ownFunds += accounts.deflator * flows.profit;
  accounts.bestEstimate += accounts.deflator * flows.benefits;
}

export function addToOwnFunds(accounts: Accounts, amount: number): void {
  accounts.ownFunds += accounts.deflator * amount;
}

export function compound(frame: { equityIndex: number }, market: MarketView): void {
  frame.equityIndex *= market.growth.equity;
}
