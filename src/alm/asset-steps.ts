// The steps of the year that buy and sell.

import { LANES } from '../kernels/lanes.js';
import { larger, negativePart, positivePart, shareOf } from './arithmetic.js';
import { Account, Flow, flows } from './ledger.js';
import type { Scenario } from './scenario.js';

/**
 * Steps 1 and 3. Coupons and redemptions come in, claims go out, and what is left returns to the target weights.
 * Sales are pro rata. Bond gains go to the capitalisation reserve, and a loss that it cannot absorb reduces income.
 */
export function reallocate({ fund, bonds, accounts }: Scenario, year: number): void {
  const { redeemedShare } = bonds;
  const equityWeight = fund.equityWeights[year];
  for (let path = 0; path < LANES; path++) {
    const nominal = accounts[Account.BondNominal + path];
    const coupons = nominal * accounts[Account.MeanCoupon + path];
    const redeemed = nominal * redeemedShare;
    const bondsHeld = nominal * accounts[Account.UnitValue + path];
    const equityHeld = accounts[Account.EquityValue + path];
    const total = coupons + redeemed + bondsHeld + equityHeld - flows[Flow.Benefits + path];
    flows[Flow.MarketValue + path] = total;

    const equityTarget = equityWeight * positivePart(total);
    const equityCost = accounts[Account.EquityBook + path];
    const onEquity = shareOf(positivePart(equityHeld - equityTarget), equityHeld) * (equityHeld - equityCost);
    accounts[Account.EquityValue + path] = equityTarget;
    accounts[Account.EquityBook + path] = equityCost + equityTarget - equityHeld + onEquity;
    flows[Flow.RealisedGain + path] = onEquity;

    // The redemption renews the ladder's longest bond before anything is bought or sold.
    const bondTarget = positivePart(total) - equityTarget;
    const excess = bondsHeld + redeemed - bondTarget;
    const sold = shareOf(positivePart(excess), bondsHeld + redeemed);
    const bondCost = accounts[Account.BondBook + path] - redeemed;
    const onBonds = sold * (bondsHeld - bondCost);
    accounts[Account.BondNominal + path] = nominal * (1 - sold) + negativePart(excess);
    accounts[Account.BondBook + path] = bondCost + bondTarget - bondsHeld + onBonds;
    accounts[Account.BondsBought + path] = negativePart(excess);
    flows[Flow.BondGain + path] = onBonds;

    const reserve = accounts[Account.CapitalisationReserve + path];
    accounts[Account.CapitalisationReserve + path] = positivePart(reserve + onBonds);
    flows[Flow.Leaving + path] = positivePart(reserve + onBonds) - reserve;
    flows[Flow.Income + path] = coupons - flows[Flow.ExitInterest + path] - negativePart(reserve + onBonds);
    flows[Flow.Profit + path] = reserve / accounts[Account.OneYearPrice + path] - reserve;
  }
}

/**
 * Step 5. What leaves the portfolio is a slice of it, since selling would realise gains that had to be shared again.
 * A loss is paid in by the shareholders and buys more of the same, once it has covered any unpaid claims.
 */
export function payMargin(scenario: Scenario, year: number): void {
  const { fund, bonds, accounts } = scenario;
  const equityWeight = fund.equityWeights[year];
  const countHiddenGain = fund.marginAtMarket ? 1 : 0;
  for (let path = 0; path < LANES; path++) {
    const invested = positivePart(flows[Flow.MarketValue + path]);
    const net = flows[Flow.Leaving + path] + negativePart(flows[Flow.MarketValue + path]);
    const paidOut = positivePart(net);
    const paidIn = negativePart(net);
    const slice = shareOf(
      paidOut,
      larger(accounts[Account.EquityBook + path] + accounts[Account.BondBook + path], paidOut),
    );
    accounts[Account.EquityValue + path] = accounts[Account.EquityValue + path] * (1 - slice) + equityWeight * paidIn;
    accounts[Account.EquityBook + path] = accounts[Account.EquityBook + path] * (1 - slice) + equityWeight * paidIn;
    accounts[Account.BondBook + path] = accounts[Account.BondBook + path] * (1 - slice) + (1 - equityWeight) * paidIn;
    if (paidIn <= invested) {
      accounts[Account.BondNominal + path] *= 1 - slice + shareOf(paidIn, invested);
    } else {
      // Too little is left to scale up.
      accounts[Account.BondNominal + path] += ((1 - equityWeight) * paidIn) / bonds.unitPrice(scenario, path);
      if (flows[Flow.MarketValue + path] < -1e-12 * flows[Flow.Benefits + path]) accounts[Account.Shortfall + path] = 1;
    }
    accounts[Account.Profit + path] = flows[Flow.Profit + path] + countHiddenGain * (slice * invested - paidOut);
    accounts[Account.Benefits + path] = flows[Flow.Benefits + path];
  }
}
