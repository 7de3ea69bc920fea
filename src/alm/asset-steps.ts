// The steps of the year that buy and sell.
import { LANES } from '../kernels/lanes.js';
import { larger, negativePart, positivePart, shareOf } from './arithmetic.js';
import { Account, Flow, flows } from './ledger.js';
import type { Scenario } from './scenario.js';

/** What bringing a holding to its target realises. Every unit has the same book value. */
export function gainOnSale(held: number, book: number, target: number): number {
  return shareOf(positivePart(held - target), held) * (held - book);
}

/**
 * Steps 1 and 3. Coupons and redemptions come in, claims go out, and what is left returns to the target weights.
 * Sales are pro rata. Bond gains go to the capitalisation reserve, and a loss that it cannot absorb reduces income.
 */
export function reallocate({ fund, bonds, accounts, weightsByPath }: Scenario, year: number): void {
  const { redeemedShare } = bonds;
  const openingReserve = +fund.capitalisationReserve;
  const notInCash = 1 - fund.cashWeights[year];
  let equityWeight = fund.equityWeights[year];
  let bondWeight = notInCash - equityWeight - fund.propertyWeights[year];
  for (let path = 0; path < LANES; path++) {
    if (weightsByPath) {
      equityWeight = flows[Flow.EquityWeight + path];
      bondWeight = notInCash - equityWeight - flows[Flow.PropertyWeight + path];
    }
    const nominal = accounts[Account.BondNominal + path];
    const coupons = nominal * accounts[Account.MeanCoupon + path];
    const redeemed = nominal * redeemedShare;
    const bondsHeld = nominal * accounts[Account.UnitValue + path] + flows[Flow.LineValue + path];
    const equityHeld = accounts[Account.EquityValue + path];
    const total =
      bondsHeld + redeemed + (coupons + equityHeld + (flows[Flow.Cash + path] - flows[Flow.Benefits + path]));
    flows[Flow.MarketValue + path] = total;

    const equityTarget = equityWeight * positivePart(total);
    const equityCost = accounts[Account.EquityBook + path];
    const onEquity = gainOnSale(equityHeld, equityCost, equityTarget);
    accounts[Account.EquityValue + path] = equityTarget;
    accounts[Account.EquityBook + path] = equityCost + equityTarget - equityHeld + onEquity;
    flows[Flow.RealisedGain + path] = onEquity;

    // The redemption renews the ladder's longest bond before anything is bought or sold.
    const bondTarget = positivePart(bondWeight * positivePart(total));
    const excess = bondsHeld + redeemed - bondTarget;
    const sold = shareOf(positivePart(excess), bondsHeld + redeemed);
    const bondCost = accounts[Account.BondBook + path] - redeemed;
    const onBonds = sold * (bondsHeld - bondCost);
    accounts[Account.BondNominal + path] = nominal * (1 - sold) + negativePart(excess);
    accounts[Account.BondBook + path] = bondCost + bondTarget - bondsHeld + onBonds;
    accounts[Account.BondsBought + path] = negativePart(excess);
    flows[Flow.BondsSold + path] = sold;
    flows[Flow.BondGain + path] = onBonds;

    const reserve = accounts[Account.CapitalisationReserve + path];
    accounts[Account.CapitalisationReserve + path] = positivePart(reserve + onBonds);
    flows[Flow.Leaving + path] = positivePart(reserve + onBonds) - reserve;
    flows[Flow.Income + path] += coupons - negativePart(reserve + onBonds);
    const gained = reserve - openingReserve;
    flows[Flow.Profit + path] = gained / accounts[Account.OneYearPrice + path] - gained;
  }
}

/**
 * Step 5. What leaves the portfolio is a slice of it, since selling would realise gains that had to be shared again.
 * A loss is paid in by the shareholders and buys more of the same, once it has covered any unpaid claims.
 */
export function payMargin(scenario: Scenario, year: number): void {
  const { fund, bonds, accounts, weightsByPath } = scenario;
  const notInCash = 1 - fund.cashWeights[year];
  let equityWeight = fund.equityWeights[year];
  let bondWeight = notInCash - equityWeight - fund.propertyWeights[year];
  const countHiddenGain = fund.marginAtMarket ? 1 : 0;
  for (let path = 0; path < LANES; path++) {
    if (weightsByPath) {
      equityWeight = flows[Flow.EquityWeight + path];
      bondWeight = notInCash - equityWeight - flows[Flow.PropertyWeight + path];
    }
    const invested = positivePart(flows[Flow.MarketValue + path]);
    const net = flows[Flow.Leaving + path] + negativePart(flows[Flow.MarketValue + path]);
    const paidOut = positivePart(net);
    const paidIn = negativePart(net);
    const book = accounts[Account.EquityBook + path] + accounts[Account.BondBook + path] + flows[Flow.OtherBook + path];
    const slice = shareOf(paidOut, larger(book, paidOut));
    accounts[Account.EquityValue + path] = accounts[Account.EquityValue + path] * (1 - slice) + equityWeight * paidIn;
    accounts[Account.EquityBook + path] = accounts[Account.EquityBook + path] * (1 - slice) + equityWeight * paidIn;
    accounts[Account.BondBook + path] = accounts[Account.BondBook + path] * (1 - slice) + bondWeight * paidIn;
    if (paidIn <= invested) {
      accounts[Account.BondNominal + path] *= 1 - slice + shareOf(paidIn, invested);
    } else {
      // Too little is left to scale up.
      accounts[Account.BondNominal + path] += positivePart(bondWeight * paidIn) / bonds.unitPrice(scenario, path);
      if (flows[Flow.MarketValue + path] < -1e-12 * flows[Flow.Benefits + path]) accounts[Account.Shortfall + path] = 1;
    }
    flows[Flow.Slice + path] = slice;
    flows[Flow.PaidIn + path] = paidIn;
    accounts[Account.Profit + path] = flows[Flow.Profit + path] + countHiddenGain * (slice * invested - paidOut);
    accounts[Account.Benefits + path] = flows[Flow.Benefits + path];
  }
}
