// The backward form of cohorts.ts: from a result's slopes in the cohorts' terms to its slope in each model point.
import type { Stress } from '../../../core/stress.js';
import { inSlices, type Steps } from '../../../core/turns.js';
import { shareOf } from '../../../formula/arithmetic.formula.js';
import type { Columns } from '../../../formula/table.js';
import type { SavingsFund } from '../../fund/specification.js';
import type { LifeStresses } from '../product.js';
import { RUN_OFFS_AT_ONCE, runOff } from './cohorts.js';
import { type Decrements, decrementsOf } from './decrements.js';
import { Amount, POINTS_AT_ONCE } from './profiles.js';
import type { SavingsState, SavingsTerms } from './savings.formula.js';

/** A result's slopes in what `Cohorts` holds. */
export interface CohortSlopes {
  readonly opening: Columns<SavingsState>;
  readonly terms: Columns<SavingsTerms>;
  readonly leavingNow: number;
}

/** For each cohort and year, the slopes in the sums that `addRunOff` adds to. */
enum Weight {
  Opening,
  Staying,
  Maturing,
  LapseFactor,
  Expenses,
  Premiums,
  NetPremiums,
  Length,
}

interface Weights {
  readonly yearly: Float64Array;
  /** For each cohort, the slope in its `Amount.Lapsing`. */
  readonly lapsing: Float64Array;
  readonly leavingNow: number;
}

type RunOff = ReturnType<typeof runOff> extends Steps<infer Result> ? Result : never;

function* weightsOf({ cohorts: { terms, opening }, reserves }: RunOff, slopes: CohortSlopes): Steps<Weights> {
  const yearly = new Float64Array(reserves.length * Weight.Length);
  const lapsing = new Float64Array(opening.reserve.length);
  const years = reserves.length / lapsing.length;
  yield* inSlices(reserves.length, (first, end) => {
    for (let place = first, at = first * Weight.Length; place < end; place++, at += Weight.Length) {
      const [staying, maturing] = [
        shareOf(slopes.terms.staying[place], reserves[place]),
        shareOf(slopes.terms.maturing[place], reserves[place]),
      ];
      const lapseFactor = shareOf(slopes.terms.lapseScale[place], terms.staying[place] * reserves[place]);
      yearly[at + Weight.Opening] = -staying * terms.staying[place] - maturing * terms.maturing[place];
      yearly[at + Weight.Staying] = staying - lapseFactor * terms.lapseScale[place];
      yearly[at + Weight.Maturing] = maturing;
      yearly[at + Weight.LapseFactor] = lapseFactor;
      yearly[at + Weight.Expenses] = slopes.terms.expenses[place];
      yearly[at + Weight.Premiums] = slopes.terms.premiums[place];
      yearly[at + Weight.NetPremiums] = slopes.terms.netPremiums[place];
    }
  });
  for (let cohort = 0; cohort < lapsing.length; cohort++) {
    lapsing[cohort] = shareOf(slopes.opening.dynamicLapse[cohort], opening.reserve[cohort]);
    const onReserve = slopes.opening.reserve[cohort] + slopes.opening.guaranteedReserve[cohort];
    yearly[(cohort * years + 1) * Weight.Length + Weight.Opening] +=
      onReserve - lapsing[cohort] * opening.dynamicLapse[cohort];
  }
  return { yearly, lapsing, leavingNow: slopes.leavingNow };
}

/** Writes the slope in each of a profile's amounts, from `at` on. This is `addRunOff` from its last year back. */
function writeUnitSlopes(
  decrements: Decrements,
  { yearly, lapsing, leavingNow }: Weights,
  guarantees: Float64Array,
  cohort: number,
  into: Float64Array,
  at: number,
): void {
  const { survival, lastYear, matures, lapseFactor, inflation, mass } = decrements;
  const start = cohort * survival.length;
  let [reserve, premium, netPremium, expenses] = [0, 0, 0, 0];
  for (let year = lastYear, row = (start + year) * Weight.Length; year > 0; year--, row -= Weight.Length) {
    const stays = survival[year];
    expenses = (1 + inflation) * (yearly[row + Weight.Expenses] + stays * expenses);
    if (year < lastYear) {
      premium = stays * (yearly[row + Weight.Premiums] + premium);
      netPremium = stays * (yearly[row + Weight.NetPremiums] + reserve + netPremium);
    }
    const after = yearly[row + Weight.Staying] + (1 + guarantees[start + year]) * reserve;
    reserve =
      yearly[row + Weight.Opening] +
      (year === lastYear && matures
        ? stays * yearly[row + Weight.Maturing]
        : lapseFactor * yearly[row + Weight.LapseFactor] + stays * after);
  }
  into[at + Amount.Reserve] = (1 - mass) * reserve + mass * leavingNow;
  into[at + Amount.Premium] = (1 - mass) * premium;
  into[at + Amount.NetPremium] = (1 - mass) * netPremium;
  into[at + Amount.Expenses] = (1 - mass) * expenses * decrements.expenseFactor;
  into[at + Amount.Lapsing] = (1 - mass) * lapsing[cohort];
}

/**
 * Returns what gives, for each set of slopes, each point's part in the result to first order: the slope in a factor on
 * all its amounts. Under a further stress it is the same for the point as that stress would leave it, in an unstressed fund.
 */
export function* pointSlopes(
  fund: SavingsFund,
  life: LifeStresses,
  allSlopes: readonly CohortSlopes[],
): Steps<(stress?: Stress) => Steps<Float64Array[]>> {
  const run = yield* runOff(fund, life);
  const { firstPoints, cohortOf, profileOf, pointAmounts } = run.profiles;
  const weights: Weights[] = [];
  for (const slopes of allSlopes) weights.push(yield* weightsOf(run, slopes));
  return function* (stress) {
    const decrementsAt = decrementsOf(fund, stress ? [...life.stresses, stress] : life.stresses);
    const units = weights.map(() => new Float64Array(firstPoints.length * Amount.Length));
    const valueProfiles = (first: number, end: number): void => {
      for (let profile = first; profile < end; profile++) {
        const decrements = decrementsAt(firstPoints[profile]);
        for (let set = 0; set < weights.length; set++) {
          writeUnitSlopes(
            decrements,
            weights[set],
            run.cohorts.terms.guarantee,
            cohortOf[profile],
            units[set],
            profile * Amount.Length,
          );
        }
      }
    };
    yield* inSlices(firstPoints.length, valueProfiles, Math.ceil(RUN_OFFS_AT_ONCE / weights.length));
    const results: Float64Array[] = [];
    for (const unit of units) {
      const parts = new Float64Array(profileOf.length);
      const valuePoints = (first: number, end: number): void => {
        for (let point = first; point < end; point++) {
          const [own, shared] = [point * Amount.Length, profileOf[point] * Amount.Length];
          for (let amount = 0; amount < Amount.Length; amount++)
            parts[point] += pointAmounts[own + amount] * unit[shared + amount];
        }
      };
      yield* inSlices(parts.length, valuePoints, 8 * POINTS_AT_ONCE);
      results.push(parts);
    }
    return results;
  };
}
