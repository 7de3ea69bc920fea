// Each model point's best estimate, with the crediting and dynamic lapses of a simulation held as they were.
// That is how the standard formula tells which policies a life shock touches.
import type { Task } from '../../core/executor.js';
import type { RunOptions } from '../../core/run.js';
import type { Stress } from '../../core/stress.js';
import { LANES } from '../../kernels/lanes.js';
import { type PathRange, runPaths } from '../../math/path-means.js';
import type { SamplingPlan } from '../../math/sampling.js';
import { ratioOrZero } from '../arithmetic.js';
import type { ProjectionPlan } from '../engine/projection-plan.js';
import { createSimulator } from '../engine/simulator.js';
import type { SavingsFund } from '../fund/fund.js';
import { Account, CohortAccount, cohortStart } from '../ledger.js';
import { groupPoints } from '../products/savings/cohorts.js';
import { type Decrements, decrementsOf } from '../products/savings/decrements.js';
import { type ModelPoint, netGuarantee } from '../products/savings/model-point.js';

/** For each cohort and year, deflated means of one policy and of a reserve of 1 that only dynamic lapses reduce. */
enum Factor {
  PolicyBefore,
  PolicyAfter,
  ReserveBefore,
  ReserveAfter,
  ReserveCredited,
  Length,
}

/** Only signs are read from these values, so the run's first paths are enough. */
const PILOT_PATHS = 1024;

export const cohortFactorTask: Task<{ plan: ProjectionPlan; sampling: SamplingPlan }, PathRange, Float64Array> = {
  name: 'cohortFactors',
  async start({ plan, sampling }, context) {
    const { simulate } = await createSimulator(plan, context);
    const cohorts = plan.liabilities.cohorts.length;
    const perCohort = (plan.fund.horizon + 1) * Factor.Length;
    const [persistence, growth] = [new Float64Array(cohorts * LANES), new Float64Array(cohorts * LANES)];
    return function* ({ first, count }) {
      const sums = new Float64Array(cohorts * perCohort);
      for (let done = 0; done < count; done += LANES) {
        persistence.fill(1);
        growth.fill(1);
        yield* simulate(sampling, first + done, ({ accounts, liabilities }, year) => {
          for (const index of liabilities.order[year]) {
            const at = index * perCohort + year * Factor.Length;
            for (let path = 0; path < Math.min(LANES, count - done); path++) {
              const lane = index * LANES + path;
              const deflator = accounts[Account.Deflator + path];
              const after = accounts[cohortStart(index) + CohortAccount.Persistence + path];
              sums[at + Factor.PolicyBefore] += deflator * persistence[lane];
              sums[at + Factor.PolicyAfter] += deflator * after;
              sums[at + Factor.ReserveBefore] += deflator * persistence[lane] * growth[lane];
              sums[at + Factor.ReserveAfter] += deflator * after * growth[lane];
              growth[lane] *= 1 + accounts[cohortStart(index) + CohortAccount.CreditedRate + path];
              sums[at + Factor.ReserveCredited] += deflator * after * growth[lane];
              persistence[lane] = after;
            }
          }
        });
      }
      return sums;
    };
  },
};

/** `lapseChange` multiplies the dynamic lapses that are in the factors. */
function pointValue(
  point: ModelPoint,
  decrements: Decrements,
  factors: Float64Array,
  horizon: number,
  lapseChange: number,
): number {
  const { mass, survival, lastYear, inflation } = decrements;
  const { premium = 0, premiumLoading = 0 } = point;
  let value = point.reserve * mass;
  let inForce = 1 - mass;
  let deflatedReserve = point.reserve * inForce;
  let expenses = +decrements.expenses;
  const { guaranteeYears = Infinity } = point;
  const [firstGuarantee, laterGuarantee] = [netGuarantee(point, 1), netGuarantee(point, lastYear)];
  for (let year = 1, at = Factor.Length as number; year <= lastYear; year++, at += Factor.Length) {
    const before = factors[at + Factor.ReserveBefore];
    const after = factors[at + Factor.ReserveAfter];
    const opening =
      deflatedReserve * ratioOrZero(before, year === 1 ? 1 : factors[at - Factor.Length + Factor.ReserveCredited]);
    const credit = ratioOrZero(factors[at + Factor.ReserveCredited], after);
    const halfYear = (year <= guaranteeYears ? firstGuarantee : laterGuarantee) / 2;
    expenses *= 1 + inflation;
    value += inForce * expenses * factors[at + Factor.PolicyBefore];
    if (year === horizon) return value + opening * credit;
    if (year === lastYear) return value + opening * (1 + halfYear + survival[year] * halfYear);
    const persisting = ratioOrZero(after, before);
    const staying = survival[year] * Math.max(0, 1 - (1 - persisting) * lapseChange);
    inForce *= ratioOrZero(staying, persisting);
    const premiums = inForce * premium * factors[at + Factor.PolicyAfter];
    value += opening * (1 - staying) * (1 + halfYear) - premiums;
    deflatedReserve = opening * staying * credit + premiums * (1 - premiumLoading);
  }
  return value;
}

/** Simulates the plan's first scenario, which must be detailed, and returns what gives the points' values under a life stress. */
export async function pointValuer(
  fund: SavingsFund,
  plan: ProjectionPlan,
  sampling: SamplingPlan,
  options: RunOptions,
): Promise<(stress?: Stress) => Float64Array> {
  const paths = Math.min(sampling.paths, PILOT_PATHS);
  const groups = groupPoints(fund, [plan.transition.stress]);
  const perCohort = (fund.horizon + 1) * Factor.Length;
  const factors = new Float64Array(groups.length * perCohort);
  const input = { plan: { ...plan, stresses: plan.stresses.slice(0, 1) }, sampling: { ...sampling, paths } };
  await runPaths(cohortFactorTask, input, { ...options, onProgress: undefined }, (sums) => {
    for (const [at, sum] of sums.entries()) factors[at] += sum / paths;
  });
  return (stress = { kind: 'stress' }) => {
    const decrementsAt = decrementsOf(fund, [plan.transition.stress, stress]);
    const lapseChange = 1 + (stress.lapses?.relative ?? 0);
    const values = new Float64Array(fund.modelPoints.length);
    for (const [cohort, members] of groups.entries()) {
      const own = factors.subarray(cohort * perCohort);
      for (const index of members)
        values[index] = pointValue(fund.modelPoints[index], decrementsAt(index), own, fund.horizon, lapseChange);
    }
    return values;
  };
}
