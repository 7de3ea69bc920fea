// The units that policyholders hold. They are assets apart from the fund's portfolio, and are never rebalanced with it.
import type { Accounts, FundRules, LineAccounts, PolicyFlows, UnitHolding, UnitRules, YearFlows } from './accounts.js';

/** What one unit fund sees of the market. */
export interface UnitMarket {
  readonly discount: number;
  /** Each index over its level a year ago. */
  readonly equity: number;
  readonly property: number;
  /** The prices of its bond's maturity and of one a year shorter, and the shares of their issuers that will not have defaulted. */
  readonly price: number;
  readonly shorterPrice: number;
  readonly outlook: number;
  readonly shorterOutlook: number;
  readonly survival: number;
}

/** What a stress multiplies the price of each part by, but for the curve's own effect on bonds. */
export interface UnitChange {
  readonly equity: number;
  readonly property: number;
  readonly bonds: number;
  /** And then all of it, for its currencies. */
  readonly whole: number;
}

/** `priceBefore` is the bond's on the curve that the stress met. The fund then returns to its shares at once. */
export function stressUnits(
  held: UnitHolding,
  rules: UnitRules,
  change: UnitChange,
  market: UnitMarket,
  priceBefore: number,
): void {
  const bonds = rules.bonds * change.bonds * (market.price / priceBefore);
  held.price *= change.whole * (rules.equity * change.equity + rules.property * change.property + bonds + rules.cash);
  held.bondPrice = market.price * market.outlook;
}

export function growUnits(
  accounts: Accounts,
  flows: YearFlows,
  { unitFunds }: FundRules,
  markets: readonly UnitMarket[],
): void {
  for (let fund = 0; fund < markets.length; fund++) {
    const held = accounts.units[fund];
    const rules = unitFunds[fund];
    const market = markets[fund];
    const bonds = (rules.bonds * market.survival * market.shorterOutlook * market.shorterPrice) / held.bondPrice;
    const growth =
      rules.equity * market.equity + rules.property * market.property + bonds + rules.cash / market.discount;
    flows.units[fund].earlyPrice = held.price / market.discount;
    flows.units[fund].charged = held.price * growth * rules.charge;
    flows.units[fund].rebated = held.price * growth * rules.rebate;
    held.price *= growth * (1 - rules.charge);
    held.bondPrice = market.price * market.outlook;
    flows.units[fund].price = held.price;
  }
}

/** Before `settleLines`. What the managers keep of their charges is an expense. */
export function chargeUnits(accounts: Accounts, flows: YearFlows, line: PolicyFlows, discount: number): void {
  for (let fund = 0; fund < flows.units.length; fund++) {
    const { number } = accounts.units[fund];
    const { earlyPrice, charged, rebated, redeemed } = flows.units[fund];
    line.commissions +=
      (number - redeemed) * (charged - rebated) + flows.costs.onReserves * number * earlyPrice * discount;
  }
}

/** Whatever units the cohorts no longer hold are sold, so no product can make a unit leak. */
export function sellUnits(accounts: Accounts, flows: YearFlows, line: LineAccounts): void {
  let proceeds = 0;
  for (let fund = 0; fund < flows.units.length; fund++) {
    const { price, earlyPrice, charged, held, redeemed } = flows.units[fund];
    const invested = accounts.units[fund].number - redeemed;
    proceeds += redeemed * earlyPrice + invested * charged + (invested - held) * price;
    accounts.units[fund].number = held;
  }
  flows.cash += proceeds;
  flows.unshared += proceeds + flows.switched;
  accounts.unitGain += accounts.deflator * proceeds;
  line.bestEstimate -= accounts.deflator * flows.switched;
}

export function unitValue({ units }: Accounts): number {
  let sum = 0;
  for (const { number, price } of units) sum += number * price;
  return sum;
}
