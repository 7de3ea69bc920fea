// Setting a scenario's accounts at today, and the fund's half of a stress. The market's half is in its view.
import { EQUITY_CLASSES, type EquityClass } from '../core/asset-classes.js';
import { InputError } from '../core/errors.js';
import type { Stress } from '../core/stress.js';
import { LANES } from '../kernels/lanes.js';
import { rowsOf } from '../kernels/workspace.js';
import type { Portfolio } from './engine/fund-plan.js';
import { Account, CohortAccount, cohortStart, column } from './ledger.js';
import { bondValue, portfolioValue, type Scenario } from './scenario.js';

/** A flow dated within the year is split with today, and that part is cash. */
function openingCash({ cash, lines }: Portfolio): number {
  return cash + lines.flows[0][0] + lines.flows[1][0];
}

export function openAssets({ fund, state, accounts, coupons, vintages }: Scenario, oneYearPrice: number): void {
  const { portfolio, shareholders, ladder } = fund;
  const set = (account: Account, value: number): unknown => column(accounts, account).fill(value);
  state.fill(0);
  for (const [place, rate] of ladder.couponRates.entries()) rowsOf(coupons, place).fill(rate);
  for (const [age, amount] of fund.vintages.entries()) rowsOf(vintages, age).fill(amount);
  set(
    Account.ProfitReserve,
    fund.vintages.reduce((sum, amount) => sum + amount, 0),
  );
  set(Account.CapitalisationReserve, fund.capitalisationReserve);
  set(Account.OneYearPrice, oneYearPrice);
  set(Account.CreditedRate, fund.lastCreditedRate);
  set(Account.Deflator, 1);
  set(Account.EquityValue, portfolio.equityValue);
  set(Account.EquityBook, portfolio.equityBook);
  set(Account.PropertyValue, portfolio.propertyValue);
  set(Account.PropertyBook, portfolio.propertyBook);
  set(Account.Cash, openingCash(portfolio));
  set(Account.BondNominal, ladder.nominal);
  set(
    Account.BondBook,
    portfolio.lines.releases.subarray(1).reduce((sum, amount) => sum + amount, ladder.bookValue),
  );
  set(Account.LinesHeld, 1);
  set(Account.ShareholderEquity, shareholders.equityValue);
  set(Account.ShareholderProperty, shareholders.propertyValue);
  set(Account.ShareholderCash, openingCash(shareholders));
}

/**
 * Today only, and again when a life stress changes the cohorts. A mass lapse is paid at once, on an overdraft that
 * the first year's sales repay.
 */
export function openCohorts({ liabilities, liabilitiesByPath, accounts }: Scenario): void {
  for (let path = 0; path < LANES; path++) {
    let paid = 0;
    for (const [index, cohort] of (liabilitiesByPath?.[path] ?? liabilities).cohorts.entries()) {
      const at = cohortStart(index) + path;
      accounts[at + CohortAccount.Reserve] = cohort.reserve;
      accounts[at + CohortAccount.GuaranteedReserve] = cohort.reserve;
      accounts[at + CohortAccount.DynamicLapse] = cohort.dynamicLapse;
      accounts[at + CohortAccount.Persistence] = 1;
      paid += cohort.leavingNow;
    }
    accounts[Account.Cash + path] -= paid - accounts[Account.BestEstimate + path];
    accounts[Account.BestEstimate + path] = paid;
    accounts[Account.GuaranteedEstimate + path] = paid;
  }
}

export function classChange(equity: Stress['equity'], name: EquityClass): number {
  return typeof equity === 'object' ? (equity[name] ?? 0) : (equity ?? 0);
}

/** What a stress multiplies a portfolio's equity by, once an earlier stress has changed its mix of classes. */
export function equityFactor({ equityMix }: Portfolio, equity: Stress['equity'], earlier?: Stress['equity']): number {
  if (typeof equity !== 'object') return 1 + (equity ?? 0);
  let [before, after] = [0, 0];
  for (const name of EQUITY_CLASSES) {
    const held = equityMix[name] * (1 + classChange(earlier, name));
    before += held;
    after += held * (1 + classChange(equity, name));
  }
  return before > 0 ? after / before : 1;
}

/** Switches between bonds and another class at market prices. Book value moves with what is given up. */
function switchHolding(scenario: Scenario, value: Account, book: Account, amount: number, path: number): void {
  const { accounts, bonds } = scenario;
  const inBonds = bondValue(scenario, path);
  const available = amount > 0 ? inBonds : accounts[value + path];
  if (amount === 0) return;
  if (Math.abs(amount) > available * (1 + 1e-12)) {
    throw new InputError('range', 'stress.allocation', `moves ${Math.abs(amount)} out of a holding worth ${available}`);
  }
  const moved = (amount / available) * accounts[(amount > 0 ? Account.BondBook : book) + path];
  accounts[value + path] += amount;
  accounts[book + path] += moved;
  accounts[Account.BondBook + path] -= moved;
  if (inBonds > 0) {
    accounts[Account.BondNominal + path] *= 1 - amount / inBonds;
    accounts[Account.LinesHeld + path] *= 1 - amount / inBonds;
  } else {
    accounts[Account.BondNominal + path] -= amount / bonds.unitPrice(scenario, path);
  }
}

/** Prices first and then weights, on a scenario whose view and line tables are already stressed. */
export function stressHoldings(scenario: Scenario, stress: Stress, path: number, earlier?: Stress): void {
  const { fund, accounts } = scenario;
  const { equity, property = 0, allocation } = stress;
  accounts[Account.EquityValue + path] *= equityFactor(fund.portfolio, equity, earlier?.equity);
  accounts[Account.ShareholderEquity + path] *= equityFactor(fund.shareholders, equity, earlier?.equity);
  accounts[Account.PropertyValue + path] *= 1 + property;
  accounts[Account.ShareholderProperty + path] *= 1 + property;
  if (!allocation) return;
  const total = portfolioValue(scenario, path);
  switchHolding(scenario, Account.EquityValue, Account.EquityBook, (allocation.equity ?? 0) * total, path);
  switchHolding(scenario, Account.PropertyValue, Account.PropertyBook, (allocation.property ?? 0) * total, path);
  accounts[Account.EquityTilt + path] += allocation.equity ?? 0;
  accounts[Account.PropertyTilt + path] += allocation.property ?? 0;
}
