// The backward form of cohorts.ts: from a result's slopes in the cohorts' terms to its slope in each model point.
import type { Stress } from '../../../core/stress.js';
import { inSlices, type Steps } from '../../../core/turns.js';
import { shareOf } from '../../../formula/arithmetic.formula.js';
import type { Fund } from '../../fund/specification.js';
import type { Decrements } from '../decrements.js';
import { surrenderChargeIn } from '../policy.js';
import type { CohortSlopes, LifeStresses } from '../product.js';
import { RUN_OFFS_AT_ONCE, runOff } from './cohorts.js';
import { EXIT_RATES, writeExitRates } from './exit-rates.js';
import type { ModelPoint } from './model-point.js';
import { Amount, decrementsOf, POINTS_AT_ONCE } from './profiles.js';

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
  /** Where the fund has exit rates: the slopes in each one's sum, and in the two amounts that come with them. */
  readonly exits?: { readonly rates: readonly Float64Array[]; readonly terms: CohortSlopes['terms'] };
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
  if (!terms.lapsing) return { yearly, lapsing, leavingNow: slopes.leavingNow };
  const rates = EXIT_RATES.map((name) => reserves.map((reserve, place) => shareOf(slopes.terms[name][place], reserve)));
  for (const [rate, name] of EXIT_RATES.entries()) {
    for (let place = 0; place < reserves.length; place++)
      yearly[place * Weight.Length + Weight.Opening] -= rates[rate][place] * terms[name][place];
    yield;
  }
  return { yearly, lapsing, leavingNow: slopes.leavingNow, exits: { rates, terms: slopes.terms } };
}

const exitRates = /* @__PURE__ */ new Float64Array(4);

/** Writes the slope in each of a profile's amounts, from `at` on. This is `addRunOff` from its last year back. */
function writeUnitSlopes(
  point: ModelPoint,
  decrements: Decrements,
  { yearly, lapsing, leavingNow, exits }: Weights,
  guarantees: Float64Array,
  cohort: number,
  into: Float64Array,
  at: number,
): void {
  const { deaths, lapses, lastYear, inflation, mass } = decrements;
  const { premiumYears = lastYear, premiumCommission = 0 } = point;
  const [matures, kept] = [point.term === lastYear, 1 - decrements.withdrawals];
  const lapseFactor = decrements.lapseFactor * kept;
  const start = cohort * (guarantees.length / lapsing.length);
  let reserve = 0;
  let premium = 0;
  let netPremium = 0;
  let expenses = 0;
  for (let year = lastYear, row = (start + year) * Weight.Length; year > 0; year--, row -= Weight.Length) {
    const survival = (1 - deaths[year]) * (1 - lapses[year]);
    const stays = year < lastYear || !matures;
    expenses = (1 + inflation) * (yearly[row + Weight.Expenses] + survival * expenses);
    if (year < lastYear && year <= premiumYears) {
      if (exits) premium += premiumCommission * exits.terms.premiumCommissions[start + year];
      premium = survival * (yearly[row + Weight.Premiums] + premium);
      netPremium = survival * (yearly[row + Weight.NetPremiums] + reserve + netPremium);
    }
    const after = yearly[row + Weight.Staying] + (1 + guarantees[start + year]) * reserve;
    reserve =
      yearly[row + Weight.Opening] +
      (stays
        ? lapseFactor * yearly[row + Weight.LapseFactor] + survival * kept * after
        : survival * kept * yearly[row + Weight.Maturing]);
    if (!exits) continue;
    writeExitRates(point, decrements, year, stays, exitRates);
    for (let rate = 0; rate < exitRates.length; rate++) reserve += exitRates[rate] * exits.rates[rate][start + year];
  }
  const onLeaving = leavingNow + (exits ? surrenderChargeIn(point, 1) * exits.terms.massCharges[start + 1] : 0);
  into[at + Amount.Reserve] = (1 - mass) * reserve + mass * onLeaving;
  into[at + Amount.Premium] = (1 - mass) * (1 - decrements.paidUp) * premium;
  into[at + Amount.NetPremium] = (1 - mass) * (1 - decrements.paidUp) * netPremium;
  into[at + Amount.Expenses] = (1 - mass) * expenses * decrements.expenseFactor;
  into[at + Amount.Lapsing] = (1 - mass) * lapsing[cohort];
}

/** A point's part is the slope in a factor on all its amounts. */
export function* pointSlopes(
  fund: Fund,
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
            fund.modelPoints[firstPoints[profile]],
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
