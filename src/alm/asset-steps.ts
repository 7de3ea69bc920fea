// The steps of the year that buy and sell.
import { larger, negativePart, positivePart, shareOf } from '../core/arithmetic.js';
import { LANES } from '../kernels/lanes.js';
import type { Scenario } from './scenario.js';

/**
 * Steps 1 and 3. Coupons and redemptions come in, claims go out, and what is left returns to the target weights.
 * Sales are pro rata. Bond gains go to the capitalisation reserve, and a loss that it cannot absorb reduces income.
 */
export function reallocate({ fund, view, bonds, ledger, flows }: Scenario, year: number): void {
  const { equityValue, equityBook, bondNominal, bondBook, capitalisationReserve, oneYearPrice } = ledger;
  const { benefits, exitInterest, meanCoupon, unitValue } = flows;
  const { marketValue, equityGain, bondGain, bondsBought, income, leaving, profit } = flows;
  const { equityGrowth } = view;
  const { redeemedShare } = bonds;
  const equityWeight = fund.equityWeights[year];
  for (let path = 0; path < LANES; path++) {
    const nominal = bondNominal[path];
    const coupons = nominal * meanCoupon[path];
    const redeemed = nominal * redeemedShare;
    const bondsHeld = nominal * unitValue[path];
    const equityHeld = equityValue[path] * equityGrowth[path];
    const total = coupons + redeemed + bondsHeld + equityHeld - benefits[path];
    marketValue[path] = total;

    const equityTarget = equityWeight * positivePart(total);
    const equityCost = equityBook[path];
    const onEquity = shareOf(positivePart(equityHeld - equityTarget), equityHeld) * (equityHeld - equityCost);
    equityValue[path] = equityTarget;
    equityBook[path] = equityCost + equityTarget - equityHeld + onEquity;
    equityGain[path] = onEquity;

    // The redemption renews the ladder's longest bond before anything is bought or sold.
    const bondTarget = positivePart(total) - equityTarget;
    const excess = bondsHeld + redeemed - bondTarget;
    const sold = shareOf(positivePart(excess), bondsHeld + redeemed);
    const bondCost = bondBook[path] - redeemed;
    const onBonds = sold * (bondsHeld - bondCost);
    bondNominal[path] = nominal * (1 - sold) + negativePart(excess);
    bondBook[path] = bondCost + bondTarget - bondsHeld + onBonds;
    bondsBought[path] = negativePart(excess);
    bondGain[path] = onBonds;

    const reserve = capitalisationReserve[path];
    capitalisationReserve[path] = positivePart(reserve + onBonds);
    leaving[path] = positivePart(reserve + onBonds) - reserve;
    income[path] = coupons - exitInterest[path] - negativePart(reserve + onBonds);
    profit[path] = reserve / oneYearPrice[path] - reserve;
  }
  oneYearPrice.set(view.oneYearPrice);
  bonds.buy(ledger, view, flows);
}

/**
 * Step 5. What leaves the portfolio is a slice of it, since selling would realise gains that had to be shared again.
 * A loss is paid in by the shareholders and buys more of the same, once it has covered any unpaid claims.
 */
export function payMargin({ fund, view, bonds, ledger, flows }: Scenario, year: number): void {
  const { equityValue, equityBook, bondNominal, bondBook, deflator, ownFunds, bestEstimate } = ledger;
  const { marketValue, leaving, profit, benefits } = flows;
  const { discount } = view;
  const equityWeight = fund.equityWeights[year];
  const countHiddenGain = fund.marginAtMarket ? 1 : 0;
  for (let path = 0; path < LANES; path++) {
    const invested = positivePart(marketValue[path]);
    const net = leaving[path] + negativePart(marketValue[path]);
    const paidOut = positivePart(net);
    const paidIn = negativePart(net);
    const slice = shareOf(paidOut, larger(equityBook[path] + bondBook[path], paidOut));
    equityValue[path] = equityValue[path] * (1 - slice) + equityWeight * paidIn;
    equityBook[path] = equityBook[path] * (1 - slice) + equityWeight * paidIn;
    bondBook[path] = bondBook[path] * (1 - slice) + (1 - equityWeight) * paidIn;
    if (paidIn <= invested) {
      bondNominal[path] *= 1 - slice + shareOf(paidIn, invested);
    } else {
      // Too little is left to scale up.
      bondNominal[path] += ((1 - equityWeight) * paidIn) / bonds.unitPrice(ledger, view, path);
      if (marketValue[path] < -1e-12 * benefits[path]) ledger.shortfall[path] = 1;
    }

    const cashFlow = profit[path] + countHiddenGain * (slice * invested - paidOut);
    const toToday = deflator[path] * discount[path];
    profit[path] = cashFlow;
    deflator[path] = toToday;
    ownFunds[path] += toToday * cashFlow;
    bestEstimate[path] += toToday * benefits[path];
  }
}
