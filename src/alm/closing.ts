import { negativePart } from '../core/arithmetic.js';
import { LANES } from '../kernels/lanes.js';
import { totalReserve } from './ledger.js';
import type { Scenario } from './scenario.js';

/** The last year. Everything is sold, every gain is shared, and the shareholders keep or make good the difference. */
export function closeFund({ fund, view, bonds, ledger, flows }: Scenario): void {
  for (let path = 0; path < LANES; path++) {
    const nominal = ledger.bondNominal[path];
    const coupons = nominal * flows.meanCoupon[path];
    const bondProceeds = nominal * (flows.unitValue[path] + bonds.redeemedShare);
    const equityProceeds = ledger.equityValue[path] * view.equityGrowth[path];
    const bondGain = bondProceeds - ledger.bondBook[path];
    const equityGain = equityProceeds - ledger.equityBook[path];
    const capitalisation = ledger.capitalisationReserve[path];
    const profitReserve = ledger.profitReserve[path];
    const total = coupons - negativePart(capitalisation + bondGain) + profitReserve + equityGain;

    const reserve = totalReserve(ledger, path);
    let guaranteed = 0;
    for (let index = 0; index < fund.cohorts.length; index++) {
      guaranteed += fund.cohorts[index].guaranteedRate * ledger.cohorts[index].reserve[path];
    }
    const owed = reserve + profitReserve;
    const credited = reserve > 0 ? Math.max(fund.participationRate * total, (guaranteed / reserve) * owed) : 0;
    const benefits = reserve + credited;
    const profit = coupons + bondProceeds + equityProceeds - benefits + capitalisation / ledger.oneYearPrice[path];

    flows.benefits[path] = benefits;
    flows.profit[path] = profit;
    flows.bondGain[path] = bondGain;
    flows.equityGain[path] = equityGain;
    ledger.creditedRate[path] = reserve > 0 ? credited / owed : 0;
    ledger.deflator[path] *= view.discount[path];
    ledger.ownFunds[path] += ledger.deflator[path] * profit;
    ledger.bestEstimate[path] += ledger.deflator[path] * benefits;
  }
}
