// Step 4: how much of the year's result goes to the policyholders.

import { LANES } from '../kernels/lanes.js';
import { larger, negativePart, positivePart, shareOf, smaller } from './arithmetic.js';
import { Account, Flow, flows } from './ledger.js';
import type { Scenario } from './scenario.js';
import { lastShare, paysPremiums } from './technical-steps.js';

export const CREDITING_CASES = ['A', 'B', 'C', 'D'] as const;

/**
 * A: the target is met with every latent loss taken and no latent gain. B: it is met by taking just enough.
 * C: only the guarantee is met. D: not even that, so the whole profit-sharing reserve is released.
 */
export type CreditingCase = (typeof CREDITING_CASES)[number];

/** Takes as little of a latent gain, or as much of a latent loss, as the target allows. */
export function takeLatentGain({ fund, accounts }: Scenario): void {
  const release = +fund.profitReserveRelease;
  const perRelease = 1 / release;
  const perParticipation = fund.participationRate > 1e-3 ? 1 / fund.participationRate : 1;
  for (let path = 0; path < LANES; path++) {
    // The profit-sharing reserve belongs to the policyholders, so it is credited like their own reserves.
    const reserve = accounts[Account.ProfitReserve + path];
    const staying = flows[Flow.Staying + path];
    const withReserve = staying > 0 ? 1 + reserve / staying : 0;
    flows[Flow.Guaranteed + path] *= withReserve;
    const needed = flows[Flow.Target + path] * perParticipation * withReserve;

    // Losses count in full, but gains only by the share that is released.
    const missing = needed - (flows[Flow.Income + path] + release * reserve);
    const realised = flows[Flow.RealisedGain + path];
    const wanted = positivePart(missing) * perRelease - (negativePart(missing) + realised);
    const latent =
      accounts[Account.EquityValue + path] - accounts[Account.EquityBook + path] + flows[Flow.PropertyLatent + path];
    const taken = smaller(larger(wanted, -negativePart(latent)), positivePart(latent));
    accounts[Account.EquityBook + path] += taken;
    flows[Flow.LatentTaken + path] = taken;
    flows[Flow.RealisedGain + path] = realised + taken;
    flows[Flow.CreditingCase + path] = +(wanted > -negativePart(latent)) + +(wanted > positivePart(latent));
  }
}

/** Credits the policyholders' share or their guarantee, whichever is more. The rest is the shareholders' margin. */
export function shareProfit(scenario: Scenario): void {
  const { fund, accounts } = scenario;
  const participation = +fund.participationRate;
  const usuallyKept = 1 - fund.profitReserveRelease;
  for (let path = 0; path < LANES; path++) {
    const reserve = accounts[Account.ProfitReserve + path];
    const staying = flows[Flow.Staying + path];
    const minimum = flows[Flow.Guaranteed + path];
    const gain = flows[Flow.RealisedGain + path];
    const available = flows[Flow.Income + path] + reserve + gain;
    const cushion = usuallyKept * (reserve + positivePart(gain));
    const creditingCase = flows[Flow.CreditingCase + path];
    const guaranteeMissed = +(creditingCase > 1) & +(participation * (available - cushion) < minimum);
    let kept = (1 - guaranteeMissed) * cushion;
    let credited = larger(participation * (available - kept), minimum);
    let rate = shareOf(credited, staying + reserve);
    if (!(staying > 0)) {
      // With no reserve to credit, the share waits for those who are about to pay a premium. Failing them, those
      // who left last take it with them, and after that there is nobody to share with.
      const waits = paysPremiums(scenario, path);
      kept = waits ? kept + credited : 0;
      credited = !waits && flows[Flow.Benefits + path] > 0 ? lastShare(scenario, available, path) : 0;
      flows[Flow.Benefits + path] += credited;
      flows[Flow.Leaving + path] += credited;
      rate = 0;
    }

    const margin = available - kept - credited;
    accounts[Account.CreditedRate + path] = rate;
    accounts[Account.ProfitReserve + path] = kept + reserve * rate;
    flows[Flow.OpeningReserve + path] = reserve;
    flows[Flow.CommonRate + path] = rate;
    flows[Flow.CreditingCase + path] = creditingCase + guaranteeMissed;
    flows[Flow.Leaving + path] += margin;
    flows[Flow.Profit + path] += margin;
  }
}
