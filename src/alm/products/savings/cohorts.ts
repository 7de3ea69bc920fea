// Savings policies that are credited alike form a cohort. Its yearly terms are sums over its profiles.
import { inSlices, type Steps } from '../../../core/turns.js';
import { shareOf } from '../../../formula/arithmetic.formula.js';
import type { Fund } from '../../fund/specification.js';
import type { Decrements } from '../decrements.js';
import { surrenderChargeIn } from '../policy.js';
import type { Cohorts, LifeStresses } from '../product.js';
import { EXIT_RATES, needsExitRates, writeExitRates } from './exit-rates.js';
import { type ModelPoint, netGuarantee } from './model-point.js';
import { Amount, decrementsOf, NO_RESERVE, POINTS_AT_ONCE, type Profiles, profilesOf } from './profiles.js';
import type { SavingsState, SavingsTerms } from './savings.formula.js';

type Writable<T> = Record<keyof T, Float64Array>;

export interface SavingsCohorts extends Cohorts {
  readonly opening: Writable<SavingsState>;
  /** Those of exit-rates.ts, and the two last amounts, are there only where the fund needs them. */
  readonly terms: Writable<SavingsTerms>;
}

/** Profiles or cohorts between two yields. Each is a loop over the years. */
export const RUN_OFFS_AT_ONCE = 1024;

function columns<const Key extends string>(length: number, ...keys: Key[]): Record<Key, Float64Array> {
  return Object.fromEntries(keys.map((key) => [key, new Float64Array(length)])) as Record<Key, Float64Array>;
}

const exitRates = /* @__PURE__ */ new Float64Array(4);

/**
 * Adds a profile to the terms that start at `start`, with amounts where they will have shares. `reserves` takes each
 * year's opening reserve. Reserves here grow at the guarantee, which weighs them against premiums.
 */
function addRunOff(
  point: ModelPoint,
  amounts: Float64Array,
  at: number,
  decrements: Decrements,
  terms: SavingsCohorts['terms'],
  reserves: Float64Array,
  start: number,
): void {
  const { guarantee, staying, maturing, lapseScale, expenses, premiums, netPremiums } = terms;
  const { deaths, lapses, lastYear, inflation, mass } = decrements;
  const { premiumYears = lastYear, premiumCommission = 0 } = point;
  const [matures, kept] = [point.term === lastYear, 1 - decrements.withdrawals];
  const lapseFactor = decrements.lapseFactor * kept;
  const paying = 1 - decrements.paidUp;
  const [premium, netPremium] = [amounts[at + Amount.Premium] * paying, amounts[at + Amount.NetPremium] * paying];
  let inForce = 1 - mass;
  let reserve = amounts[at + Amount.Reserve] * inForce;
  let cost = amounts[at + Amount.Expenses] * decrements.expenseFactor;
  const exits = terms.lapsing && EXIT_RATES.map((name) => terms[name]);
  if (exits) terms.massCharges[start + 1] += amounts[at + Amount.Reserve] * mass * surrenderChargeIn(point, 1);
  for (let year = 1, place = start + 1; year <= lastYear; year++, place++) {
    cost *= 1 + inflation;
    expenses[place] += inForce * cost;
    reserves[place] += reserve;
    const survival = (1 - deaths[year]) * (1 - lapses[year]);
    const left = reserve * survival * kept;
    const stays = year < lastYear || !matures;
    if (exits) {
      writeExitRates(point, decrements, year, stays, exitRates);
      for (let rate = 0; rate < exits.length; rate++) exits[rate][place] += reserve * exitRates[rate];
    }
    if (!stays) {
      maturing[place] += left;
      return;
    }
    lapseScale[place] += reserve * lapseFactor;
    staying[place] += left;
    // Nobody pays a premium at the closing.
    if (year === lastYear) return;
    inForce *= survival;
    reserve = left * (1 + guarantee[place]);
    if (year > premiumYears) continue;
    premiums[place] += inForce * premium;
    netPremiums[place] += inForce * netPremium;
    if (exits) terms.premiumCommissions[place] += inForce * premium * premiumCommission;
    reserve += inForce * netPremium;
  }
}

/** A shorter point may have a later guarantee that it never reaches, so a cohort takes those of its longest. */
function* setGuarantees(fund: Fund, profiles: Profiles, { terms, lastYears }: SavingsCohorts): Steps<void> {
  const { horizon, modelPoints } = fund;
  const longest = new Int32Array(profiles.cohorts);
  const findLongest = (first: number, end: number): void => {
    for (let profile = first; profile < end; profile++) {
      const [cohort, point] = [profiles.cohortOf[profile], profiles.firstPoints[profile]];
      const lastYear = Math.min(horizon, modelPoints[point].term ?? horizon);
      if (lastYear <= lastYears[cohort]) continue;
      lastYears[cohort] = lastYear;
      longest[cohort] = point;
    }
  };
  yield* inSlices(profiles.cohortOf.length, findLongest, POINTS_AT_ONCE);
  const fill = (first: number, end: number): void => {
    for (let cohort = first; cohort < end; cohort++) {
      const point = modelPoints[longest[cohort]];
      for (let year = 1; year <= horizon; year++) {
        terms.guarantee[cohort * (horizon + 1) + year] = netGuarantee(point, year);
        terms.loading[cohort * (horizon + 1) + year] = point.reserveLoading ?? 0;
      }
    }
  };
  yield* inSlices(profiles.cohorts, fill, RUN_OFFS_AT_ONCE);
}

/** Also gives each cohort's opening reserve in each year, which its shares are of. */
export function* runOff(
  fund: Fund,
  life: LifeStresses,
): Steps<{ profiles: Profiles; cohorts: SavingsCohorts; reserves: Float64Array }> {
  const profiles = yield* profilesOf(fund, life);
  const { amounts, cohortOf, firstPoints, cohorts: count } = profiles;
  const years = fund.horizon + 1;
  const opening = columns(count, 'reserve', 'creditedRate', 'dynamicLapse', 'persistence', 'guaranteedReserve');
  const terms = columns(
    count * years,
    'guarantee',
    'loading',
    'staying',
    'maturing',
    'lapseScale',
    'expenses',
    'premiums',
    'netPremiums',
    ...(needsExitRates(fund) ? ([...EXIT_RATES, 'premiumCommissions', 'massCharges'] as const) : []),
  );
  const cohorts = { opening, terms, rows: years, lastYears: new Int32Array(count), leavingNow: 0 };
  yield* setGuarantees(fund, profiles, cohorts);

  const reserves = new Float64Array(count * years);
  const decrementsAt = decrementsOf(fund, life.stresses);
  const addProfiles = (first: number, end: number): void => {
    for (let profile = first, at = first * Amount.Length; profile < end; profile++, at += Amount.Length) {
      const decrements = decrementsAt(firstPoints[profile]);
      addRunOff(
        fund.modelPoints[firstPoints[profile]],
        amounts,
        at,
        decrements,
        terms,
        reserves,
        cohortOf[profile] * years,
      );
      cohorts.leavingNow += amounts[at + Amount.Reserve] * decrements.mass;
      opening.dynamicLapse[cohortOf[profile]] += amounts[at + Amount.Lapsing] * (1 - decrements.mass);
    }
  };
  yield* inSlices(firstPoints.length, addProfiles, RUN_OFFS_AT_ONCE);

  const toShares = (first: number, end: number): void => {
    for (let place = first * years; place < end * years; place++) {
      terms.lapseScale[place] = shareOf(terms.lapseScale[place], terms.staying[place]);
      terms.staying[place] = shareOf(terms.staying[place], reserves[place]);
      terms.maturing[place] = shareOf(terms.maturing[place], reserves[place]);
      if (terms.lapsing)
        for (const name of EXIT_RATES) terms[name][place] = shareOf(terms[name][place], reserves[place]);
    }
    for (let cohort = first; cohort < end; cohort++) {
      const reserve = reserves[cohort * years + 1];
      opening.reserve[cohort] = opening.guaranteedReserve[cohort] = reserve < Math.sqrt(NO_RESERVE) ? 0 : reserve;
      opening.dynamicLapse[cohort] = shareOf(opening.dynamicLapse[cohort], reserve);
      opening.persistence[cohort] = 1;
    }
  };
  yield* inSlices(count, toShares, RUN_OFFS_AT_ONCE);
  return { profiles, cohorts, reserves };
}
