// The steps of the year that go cohort by cohort.
import { larger, positivePart, shareOf, smaller } from '../core/arithmetic.js';
import { LANES } from '../kernels/lanes.js';
import type { Scenario } from './scenario.js';

export function setCompetitorRate({ fund, view, ledger, flows }: Scenario): void {
  const { competitorRate } = flows;
  const share = fund.lastCreditedShare;
  competitorRate.set(view.shortRate);
  if (share === undefined) return;
  for (let path = 0; path < LANES; path++) {
    competitorRate[path] = larger(competitorRate[path], share * ledger.creditedRate[path]);
  }
}

/** Step 2. Exits are spread over the year, so they earn half a year of the guarantee. */
export function payClaims({ fund, ledger, flows }: Scenario, year: number): void {
  const { benefits, exitInterest, staying, guaranteed, target, competitorRate } = flows;
  flows.sums.fill(0);
  for (let index = 0; index < fund.cohorts.length; index++) {
    const { reserve, dynamicLapse } = ledger.cohorts[index];
    const guarantee = +fund.cohorts[index].guaranteedRate;
    const survival = fund.cohorts[index].survival[year];
    for (let path = 0; path < LANES; path++) {
      const opening = reserve[path];
      const left = opening * positivePart(survival - dynamicLapse[path]);
      const interest = (opening - left) * guarantee * 0.5;
      reserve[path] = left;
      benefits[path] += opening - left + interest;
      exitInterest[path] += interest;
      staying[path] += left;
      guaranteed[path] += left * guarantee;
      target[path] += left * larger(competitorRate[path], guarantee);
    }
  }
}

/**
 * The end of step 4. Each cohort gets the higher of the common rate and its guarantee, and its gap to the competitor
 * sets next year's lapses. The common rate starts as the average, and falls to pay for each guarantee above it.
 */
export function creditCohorts({ fund, ledger, flows }: Scenario): void {
  const { commonRate, competitorRate, staying } = flows;
  const { lapseTrigger, lapseBand } = fund;
  const lapseSlope = fund.lapseMaximum / lapseBand;
  for (let index = 0; index < fund.cohorts.length; index++) {
    const { reserve, dynamicLapse } = ledger.cohorts[index];
    const guarantee = +fund.cohorts[index].guaranteedRate;
    const othersFollow = index + 1 < fund.cohorts.length;
    for (let path = 0; path < LANES; path++) {
      const common = commonRate[path];
      const topUp = positivePart(guarantee - common);
      if (othersFollow) {
        staying[path] -= reserve[path];
        // When only rounding is left to share the cost, the rate falls below every guarantee and no further.
        const fall = shareOf(topUp * reserve[path], Math.abs(staying[path]));
        commonRate[path] = fall > 1 ? -1 : common - fall;
      }
      const rate = common + topUp;
      reserve[path] *= 1 + rate;
      dynamicLapse[path] = lapseSlope * smaller(positivePart(lapseTrigger + competitorRate[path] - rate), lapseBand);
    }
  }
}
