// The steps of a year for what lies outside profit sharing: the other lines of business, costs and reinsurance.
import { positivePart, shareOf } from '../../formula/arithmetic.formula.js';
import type { Accounts, ByClass, CostRates, FundRules, Holding, PolicyFlows, YearFlows } from './accounts.js';
import { portfolioValue } from './year.formula.js';

/** Of what a reinsurer owes when it defaults: Article 42(4). */
const LOSS_GIVEN_DEFAULT = 0.5;

function addCosts(line: PolicyFlows, opening: number, claims: number, rates: CostRates): void {
  line.commissions += rates.onReserves * opening + rates.onPremiums * line.premiums + rates.onClaims * claims;
}

/** `paidOutLine` is the line whose benefits are paid because the fund closes, or -1. */
export function chargeCosts(
  accounts: Accounts,
  flows: YearFlows,
  { bearsCosts }: FundRules,
  discount: number,
  paidOutLine: number,
): void {
  addCosts(flows, flows.opening, flows.benefits + accounts.paidAtOnce / discount, flows.costs);
  accounts.paidAtOnce = 0;
  for (let line = 0; line < flows.lines.length; line++) {
    const claims = line === paidOutLine ? 0 : flows.lines[line].benefits;
    if (bearsCosts[line]) addCosts(flows.lines[line], accounts.lines[line].reserve, claims, flows.costs);
  }
}

/** Takes in one year's recoveries. A reinsurer that has defaulted pays half of what it owes, and is paid what it is owed. */
export function settleTreaties(accounts: Accounts, flows: YearFlows, { defaultProbabilities }: FundRules): void {
  for (let index = 0; index < accounts.treaties.length; index++) {
    const treaty = accounts.treaties[index];
    treaty.defaulted += (1 - treaty.defaulted) * defaultProbabilities[index];
    const due = flows.treaties[index];
    const recovered = due - LOSS_GIVEN_DEFAULT * treaty.defaulted * positivePart(due);
    treaty.recoverables += accounts.deflator * recovered;
    accounts.recoverables += accounts.deflator * recovered;
    flows.recovered += recovered;
    flows.treaties[index] = 0;
  }
}

/** After `settlePolicies`. Each line's flows pass through the fund's portfolio, which backs its reserve. */
export function settleLines(accounts: Accounts, flows: YearFlows, rules: FundRules): void {
  let opening = 0;
  for (let index = 0; index < flows.lines.length; index++) {
    const line = flows.lines[index];
    const held = accounts.lines[index];
    line.expenses = line.expenses * (rules.expensesFollowInflation ? accounts.priceIndex : 1) + line.commissions;
    const outflow = line.benefits + line.expenses - line.premiums;
    held.bestEstimate += accounts.deflator * (outflow - line.recoveries);
    accounts.bestEstimate += accounts.deflator * outflow;
    accounts.guaranteedEstimate += accounts.deflator * outflow;
    flows.cash -= outflow;
    flows.unshared += held.reserve - line.reserve - outflow;
    line.opening = held.reserve;
    opening += held.reserve;
    held.reserve = line.reserve;
  }
  flows.policyCash = flows.cash;
  flows.unsharedPart = shareOf(opening, opening + flows.opening + accounts.profitReserve);
}

/** On the assets' value and income, before the year's policy flows. The lines bear them in proportion to their reserves. */
export function payInvestmentExpenses(accounts: Accounts, flows: YearFlows, holdings: ByClass<Holding>): void {
  const paid = flows.costs.investment * positivePart(portfolioValue(holdings) + flows.cash - flows.policyCash);
  flows.investmentExpenses = paid;
  flows.cash -= paid;
  flows.income -= paid;
  accounts.bestEstimate += accounts.deflator * paid;
  accounts.guaranteedEstimate += accounts.deflator * paid;
  let opening = 0;
  for (const line of flows.lines) opening += line.opening;
  for (let index = 0; index < flows.lines.length; index++) {
    const own = paid * flows.unsharedPart * shareOf(flows.lines[index].opening, opening);
    flows.lines[index].expenses += own;
    accounts.lines[index].bestEstimate += accounts.deflator * own;
  }
}

/** Leaves in `income` and `realisedGain` only what the business that shares profit has earned. */
export function setAsideUnshared(flows: YearFlows): void {
  const income = flows.unsharedPart * (flows.income + flows.exitInterest);
  const gain = flows.unsharedPart * flows.realisedGain;
  flows.income -= income;
  flows.realisedGain -= gain;
  flows.unshared += income + gain;
}

export function addUpLines(flows: YearFlows): void {
  const { total } = flows;
  total.benefits = flows.benefits;
  total.guaranteedBenefits = flows.guaranteedBenefits;
  total.expenses = flows.expenses + flows.investmentExpenses * (1 - flows.unsharedPart);
  total.premiums = flows.premiums;
  for (const line of flows.lines) {
    total.benefits += line.benefits;
    total.guaranteedBenefits += line.benefits;
    total.expenses += line.expenses;
    total.premiums += line.premiums;
  }
}

export function allReserves({ mathematicalReserve, lines }: Accounts): number {
  let sum = mathematicalReserve;
  for (const line of lines) sum += line.reserve;
  return sum;
}
