// The steps of the year that go cohort by cohort.

import { LANES } from '../kernels/lanes.js';
import { larger, positivePart, shareOf, smaller } from './arithmetic.js';
import { Account, CohortAccount, cohortStart, Flow, flows } from './ledger.js';
import type { Scenario } from './scenario.js';

export function setCompetitorRate({ fund, view, accounts }: Scenario): void {
  const share = fund.lastCreditedShare;
  flows.set(view.shortRate, Flow.CompetitorRate);
  if (share === undefined) return;
  for (let path = 0; path < LANES; path++) {
    flows[Flow.CompetitorRate + path] = larger(
      flows[Flow.CompetitorRate + path],
      share * accounts[Account.CreditedRate + path],
    );
  }
}

/** Step 2. Exits are spread over the year, so they earn half a year of the guarantee. */
export function payClaims({ fund, accounts }: Scenario, year: number): void {
  flows.fill(0, 0, Flow.CompetitorRate);
  for (let index = 0; index < fund.cohorts.length; index++) {
    const cohort = cohortStart(index);
    const guarantee = +fund.cohorts[index].guaranteedRate;
    const survival = fund.cohorts[index].survival[year];
    for (let path = 0; path < LANES; path++) {
      const opening = accounts[cohort + CohortAccount.Reserve + path];
      const left = opening * positivePart(survival - accounts[cohort + CohortAccount.DynamicLapse + path]);
      const interest = (opening - left) * guarantee * 0.5;
      accounts[cohort + CohortAccount.Reserve + path] = left;
      flows[Flow.Benefits + path] += opening - left + interest;
      flows[Flow.ExitInterest + path] += interest;
      flows[Flow.Staying + path] += left;
      flows[Flow.Guaranteed + path] += left * guarantee;
      flows[Flow.Target + path] += left * larger(flows[Flow.CompetitorRate + path], guarantee);
    }
  }
}

/**
 * The end of step 4. Each cohort gets the higher of the common rate and its guarantee, and its gap to the competitor
 * sets next year's lapses. The common rate starts as the average, and falls to pay for each guarantee above it.
 */
export function creditCohorts({ fund, accounts }: Scenario): void {
  const { lapseTrigger, lapseBand } = fund;
  const lapseSlope = fund.lapseMaximum / lapseBand;
  for (let index = 0; index < fund.cohorts.length; index++) {
    const cohort = cohortStart(index);
    const guarantee = +fund.cohorts[index].guaranteedRate;
    const othersFollow = index + 1 < fund.cohorts.length;
    for (let path = 0; path < LANES; path++) {
      const common = flows[Flow.CommonRate + path];
      const topUp = positivePart(guarantee - common);
      if (othersFollow) {
        flows[Flow.Staying + path] -= accounts[cohort + CohortAccount.Reserve + path];
        // When only rounding is left to share the cost, the rate falls below every guarantee and no further.
        const fall = shareOf(
          topUp * accounts[cohort + CohortAccount.Reserve + path],
          Math.abs(flows[Flow.Staying + path]),
        );
        flows[Flow.CommonRate + path] = fall > 1 ? -1 : common - fall;
      }
      const rate = common + topUp;
      accounts[cohort + CohortAccount.Reserve + path] *= 1 + rate;
      accounts[cohort + CohortAccount.DynamicLapse + path] =
        lapseSlope * smaller(positivePart(lapseTrigger + flows[Flow.CompetitorRate + path] - rate), lapseBand);
    }
  }
}
