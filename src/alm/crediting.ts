import { larger, negativePart, positivePart, shareOf, smaller } from '../core/arithmetic.js';
import { LANES } from '../kernels/lanes.js';
import type { Scenario } from './scenario.js';

export const CREDITING_CASES = ['A', 'B', 'C', 'D'] as const;

/**
 * A: the target is met with every latent loss taken and no latent gain. B: it is met by taking just enough.
 * C: only the guarantee is met. D: not even that, so the whole profit-sharing reserve is released.
 */
export type CreditingCase = (typeof CREDITING_CASES)[number];

/** Losses count in full, but gains and the profit-sharing reserve only by the share that is released. */
function distributable(income: number, profitReserve: number, gain: number, release: number): number {
  return income + release * (profitReserve + positivePart(gain)) - negativePart(gain);
}

/** Step 4. Takes the latent equity gain that the target needs, and shares the result. */
export function shareProfit({ fund, ledger, flows }: Scenario): void {
  const { profitReserve, creditedRate, equityValue, equityBook } = ledger;
  const { staying, guaranteed, target, income, equityGain, benefits } = flows;
  const { commonRate, creditingCase, leaving, profit } = flows;
  const participation = +fund.participationRate;
  const usualRelease = +fund.profitReserveRelease;
  const perRelease = 1 / usualRelease;
  const perParticipation = participation > 1e-3 ? 1 / participation : 1;
  for (let path = 0; path < LANES; path++) {
    // The profit-sharing reserve belongs to the policyholders, so it is credited like their own reserves.
    const reserve = profitReserve[path];
    const owed = staying[path] + reserve;
    const perUnit = shareOf(1, staying[path]);
    const minimum = guaranteed[path] * perUnit * owed;
    const earned = income[path];
    const realised = equityGain[path];
    const latent = equityValue[path] - equityBook[path];
    const least = -negativePart(latent);
    const most = positivePart(latent);

    const missing = target[path] * perUnit * owed * perParticipation - earned - usualRelease * reserve;
    const wanted = positivePart(missing) * perRelease - negativePart(missing) - realised;
    const taken = smaller(larger(wanted, least), most);
    const guaranteeMissed = +(participation * distributable(earned, reserve, realised + most, usualRelease) < minimum);
    const lastHaveLeft = staying[path] === 0;
    const release = lastHaveLeft ? 1 : usualRelease + guaranteeMissed * (1 - usualRelease);
    const total = distributable(earned, reserve, realised + taken, release);
    let credited = larger(participation * total, minimum);
    let rate = shareOf(credited, owed);
    if (lastHaveLeft) {
      // Those who left this year take their share with them, and after that there is nobody to share with.
      credited = benefits[path] > 0 ? credited : 0;
      benefits[path] += credited;
      leaving[path] += credited;
      rate = 0;
    }

    creditedRate[path] = rate;
    commonRate[path] = rate;
    creditingCase[path] = +(wanted > least) + +(wanted > most) + guaranteeMissed;
    profitReserve[path] = reserve * rate + (1 - release) * (reserve + positivePart(realised + taken));
    equityBook[path] += taken;
    leaving[path] += total - credited;
    profit[path] += total - credited;
  }
}
