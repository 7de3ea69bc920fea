// The fund's half of a stress, and what it is worth just after one. The market's half is in its view.
import { shareOf } from '../../formula/arithmetic.formula.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Accounts, ByClass, FundRules, Holding } from './accounts.js';
import { unitValue } from './units.formula.js';
import { portfolioValue, reserveBond } from './year.formula.js';

/** What a stress does to the accounts. Each asset has its own change besides. */
export interface FundChange {
  readonly equityTilt: number;
  readonly propertyTilt: number;
  /** What a mass lapse pays at once. */
  readonly leaving: number;
  /** What it adds to the best estimate of given liabilities, beside anything simulated. */
  readonly loss: number;
}

/** The last switch that asked for more than there was. */
export interface Overdraft {
  asked: number;
  available: number;
}

function changeValue(holding: Holding, amount: number): void {
  holding.kept = 1 + shareOf(amount, holding.value);
  holding.bought = holding.value > 0 ? 0 : amount;
}

/** Switches a share of the portfolio from bonds to another class at market prices. Book value moves with what is given up. */
export function switchHolding(
  holdings: ByClass<Holding>,
  other: Holding,
  share: number,
  overdraft: Overdraft,
  { negligible }: FundRules,
): void {
  const { bonds } = holdings;
  const amount = share * portfolioValue(holdings);
  const available = amount > 0 ? bonds.value : other.value;
  if (Math.abs(amount) > available + negligible) {
    overdraft.asked = Math.abs(amount);
    overdraft.available = available;
  }
  const moved = shareOf(amount, available) * (amount > 0 ? bonds.book : other.book);
  other.book += moved;
  bonds.book -= moved;
  changeValue(other, amount);
  changeValue(bonds, -amount);
}

/** A mass lapse is paid on an overdraft, which the first year's sales repay. */
export function changeAccounts(
  accounts: Accounts,
  cash: Holding,
  { equityTilt, propertyTilt, leaving }: FundChange,
): void {
  accounts.equityTilt += equityTilt;
  accounts.propertyTilt += propertyTilt;
  accounts.mathematicalReserve -= leaving;
  accounts.paidAtOnce += leaving;
  accounts.bestEstimate += leaving;
  accounts.guaranteedEstimate += leaving;
  cash.book -= leaving;
  cash.bought = -leaving;
}

/** From here on, values are as of this date, and own funds start from the shareholders' assets. */
export function startScenario(accounts: Accounts, shareholderAssets: number, loss: number, isToday: boolean): void {
  accounts.ownFunds = shareholderAssets - loss;
  accounts.unitGain = -unitValue(accounts);
  if (!isToday) {
    accounts.deflator = 1;
    accounts.bestEstimate = 0;
    accounts.guaranteedEstimate = 0;
    accounts.recoverables = 0;
    for (const line of accounts.lines) line.bestEstimate = 0;
    for (const treaty of accounts.treaties) {
      treaty.defaulted = 0;
      treaty.recoverables = 0;
    }
  }
  accounts.bestEstimate += loss;
  accounts.guaranteedEstimate += loss;
}

/** The fund's assets, with its units, and with the bond that holds what the capitalisation reserve has gained since today. */
export function assetValue(
  holdings: ByClass<Holding>,
  accounts: Accounts,
  market: MarketView,
  rules: FundRules,
): number {
  return portfolioValue(holdings) + reserveBond(accounts, rules) * market.curve[1].price + unitValue(accounts);
}
