// Model points that are credited alike and have the same decrements. Their amounts add up, so each such profile is
// run off once, however many points it has.

import { InputError } from '../../../core/errors.js';
import type { Stress } from '../../../core/stress.js';
import { inSlices, type Steps } from '../../../core/turns.js';
import { TupleIndex } from '../../../math/tuple-index.js';
import type { Fund } from '../../fund/specification.js';
import { Decrements } from '../decrements.js';
import { yearlyExpenses } from '../policy.js';
import type { LifeStresses } from '../product.js';
import { selectionOf } from '../selection.js';
import { MOST_COHORTS } from '../summed-section.js';
import {
  bandSize,
  hasDynamicLapses,
  LEAST_SHARES,
  POINT_KEY,
  RUN_OFF_BANDS,
  runOffBand,
  writePointKey,
} from './cohort-key.js';
import { needsExitRates } from './exit-rates.js';
import type { ModelPoint } from './model-point.js';

/** All that a run-off is linear in. */
export enum Amount {
  Reserve,
  Premium,
  NetPremium,
  /** A year, in today's money. */
  Expenses,
  /** The reserve times the coming year's dynamic lapse rate. */
  Lapsing,
  Length,
}

export interface Profiles {
  /** For each model point: its profile, and its amounts from `point * Amount.Length`. */
  readonly profileOf: Int32Array;
  readonly pointAmounts: Float64Array;
  /** For each profile: its first point, its cohort, and its amounts from `profile * Amount.Length`. */
  readonly firstPoints: readonly number[];
  readonly cohortOf: readonly number[];
  readonly amounts: Float64Array;
  readonly cohorts: number;
}

export const LIST = 'modelPoints';

/** Returns a function of a point's index. Its result is reused by the next call. */
export function decrementsOf(fund: Fund, stresses: readonly Stress[]): (index: number) => Decrements {
  const { modelPoints, horizon } = fund;
  const decrements = new Decrements(fund, LIST, modelPoints.length, stresses);
  return (index) => decrements.find(modelPoints[index], index, Math.min(horizon, modelPoints[index].term ?? horizon));
}

/** Shares are weighted by reserves. A point with none counts for this, so that its cohort still has lapse rates. */
export const NO_RESERVE = 1e-200;

/** Points between two yields. */
export const POINTS_AT_ONCE = 4096;

function writeAmounts(point: ModelPoint, amounts: Float64Array, at: number): void {
  const { premium = 0 } = point;
  const reserve = Math.max(point.reserve, NO_RESERVE);
  amounts[at + Amount.Reserve] = reserve;
  amounts[at + Amount.Premium] = premium;
  amounts[at + Amount.NetPremium] = premium * (1 - (point.premiumLoading ?? 0));
  amounts[at + Amount.Expenses] = yearlyExpenses(point);
  amounts[at + Amount.Lapsing] = reserve * (point.dynamicLapseRate ?? 0);
}

const PROFILE_KEY = POINT_KEY + 5;
const OPTIONS_KEY = 8;

/** What few funds have. The others are spared the longer key. */
function hasOptions(fund: Fund): boolean {
  const hasOwn = (point: ModelPoint): unknown => point.withdrawalRate || point.premiumYears !== undefined;
  return Boolean(
    fund.kind === 'lifeFund' || fund.lapseTableByAge || needsExitRates(fund) || fund.modelPoints.some(hasOwn),
  );
}

function writeOptionsKey(point: ModelPoint, tables: readonly string[], key: Float64Array): void {
  key[PROFILE_KEY] = point.mortalityTable === undefined ? -1 : tables.indexOf(point.mortalityTable);
  key[PROFILE_KEY + 1] = point.seniority ?? 0;
  key[PROFILE_KEY + 2] = point.withdrawalRate ?? 0;
  key[PROFILE_KEY + 3] = point.surrenderCharge ?? 0;
  key[PROFILE_KEY + 4] = point.surrenderChargeYears ?? -1;
  key[PROFILE_KEY + 5] = point.reserveCommission ?? 0;
  key[PROFILE_KEY + 6] = point.premiumCommission ?? 0;
  key[PROFILE_KEY + 7] = point.premiumYears ?? -1;
}

function writeKey(point: ModelPoint, fund: Fund, key: Float64Array): void {
  const { horizon, lapseTable } = fund;
  const flags =
    Number(point.sex === 'male') + 2 * Number(point.canSurrender === false) + 4 * Number(point.isGroupPension === true);
  writePointKey(point, fund, key);
  key[POINT_KEY] = 8 * (point.age ?? 0) + flags;
  key[POINT_KEY + 1] = point.mortalityFactor ?? 1;
  // The lapse table's last rate repeats, so all greater seniorities are alike.
  key[POINT_KEY + 2] = point.lapseRate ?? -1 - Math.min(point.seniority ?? 0, (lapseTable?.length ?? 1) - 1);
  key[POINT_KEY + 3] = point.lapseFactor ?? 1;
  key[POINT_KEY + 4] = Math.min(point.term ?? Infinity, horizon + 1);
}

function* amountsOf(profileOf: Int32Array, pointAmounts: Float64Array, count: number): Steps<Float64Array> {
  const amounts = new Float64Array(count * Amount.Length);
  yield* inSlices(profileOf.length, (first, end) => {
    for (let index = first; index < end; index++) {
      const [own, shared] = [index * Amount.Length, profileOf[index] * Amount.Length];
      for (let amount = 0; amount < Amount.Length; amount++) amounts[shared + amount] += pointAmounts[own + amount];
    }
  });
  return amounts;
}

/** Numbers the cohorts, from what `writeKey` gives for each profile. */
function* cohortsOf(
  profiles: number,
  length: number,
  writeKey: (profile: number, key: Float64Array) => void,
): Steps<Pick<Profiles, 'cohortOf' | 'cohorts'>> {
  const index = new TupleIndex(length);
  const cohortOf: number[] = [];
  const findCohorts = (first: number, end: number): void => {
    for (let profile = first; profile < end; profile++) {
      writeKey(profile, index.key);
      cohortOf.push(index.find());
    }
  };
  yield* inSlices(profiles, findCohorts, POINTS_AT_ONCE);
  if (index.size <= MOST_COHORTS) return { cohortOf, cohorts: index.size };
  const problem = `form ${index.size} cohorts, and the limit is ${MOST_COHORTS}. Round their guarantees and loadings`;
  throw new InputError('range', 'fund.modelPoints', problem);
}

/** Cuts cohorts by their profiles' bands of exits and expenses, where a band is large enough to matter. */
function* cutByRunOff(
  fund: Fund,
  { firstPoints, amounts, cohortOf, cohorts }: Profiles,
): Steps<Pick<Profiles, 'cohortOf' | 'cohorts'>> {
  const decrementsAt = decrementsOf(fund, []);
  const bands = new Uint8Array(firstPoints.length);
  const [inAll, inCohort] = [new Float64Array(RUN_OFF_BANDS), new Float64Array(cohorts * RUN_OFF_BANDS)];
  const findBands = (first: number, end: number): void => {
    for (let profile = first, at = first * Amount.Length; profile < end; profile++, at += Amount.Length) {
      const point = firstPoints[profile];
      const volume = amounts[at + Amount.Reserve] + amounts[at + Amount.Premium];
      const expenses = amounts[at + Amount.Expenses];
      const size = bandSize(expenses, volume);
      if (hasDynamicLapses(fund.modelPoints[point], fund))
        bands[profile] = runOffBand(decrementsAt(point), expenses, volume);
      inAll[bands[profile]] += size;
      inCohort[cohortOf[profile] * RUN_OFF_BANDS + bands[profile]] += size;
    }
  };
  yield* inSlices(bands.length, findBands, POINTS_AT_ONCE);
  const total = inAll.reduce((sum, size) => sum + size);
  return yield* cohortsOf(bands.length, 2, (profile, key) => {
    const [cohort, band] = [cohortOf[profile], bands[profile]];
    const matters =
      inAll[band] >= LEAST_SHARES.inAll * total ||
      inCohort[cohort * RUN_OFF_BANDS + band] >= LEAST_SHARES.inCohort * total;
    key[0] = cohort;
    key[1] = matters ? band : 0;
  });
}

function* unstressedProfiles(fund: Fund): Steps<Profiles> {
  const { modelPoints } = fund;
  const [withOptions, tables] = [hasOptions(fund), Object.keys(fund.mortalityTables ?? {})];
  const index = new TupleIndex(PROFILE_KEY + (withOptions ? OPTIONS_KEY : 0));
  const profileOf = new Int32Array(modelPoints.length);
  const pointAmounts = new Float64Array(modelPoints.length * Amount.Length);
  const firstPoints: number[] = [];
  const findProfiles = (first: number, end: number): void => {
    for (let point = first; point < end; point++) {
      writeKey(modelPoints[point], fund, index.key);
      if (withOptions) writeOptionsKey(modelPoints[point], tables, index.key);
      writeAmounts(modelPoints[point], pointAmounts, point * Amount.Length);
      profileOf[point] = index.find();
      if (index.size > firstPoints.length) firstPoints.push(point);
    }
  };
  yield* inSlices(modelPoints.length, findProfiles, POINTS_AT_ONCE);
  const amounts = yield* amountsOf(profileOf, pointAmounts, firstPoints.length);
  const cohorts = yield* cohortsOf(firstPoints.length, POINT_KEY, (profile, key) =>
    writePointKey(modelPoints[firstPoints[profile]], fund, key),
  );
  const profiles = { profileOf, pointAmounts, firstPoints, amounts, ...cohorts };
  return { ...profiles, ...(yield* cutByRunOff(fund, profiles)) };
}

// A fund is frozen, so its profiles can be kept for as long as it is.
const known = /* @__PURE__ */ new WeakMap<Fund, Profiles>();

/** A stress that names model points cuts each profile into those that it touches and those that it does not. */
export function* profilesOf(fund: Fund, { stresses, splitBy }: LifeStresses): Steps<Profiles> {
  const whole = known.get(fund) ?? (yield* unstressedProfiles(fund));
  known.set(fund, whole);
  const selectionsOf = (all: Iterable<Stress>): Uint8Array[] =>
    [...all].flatMap((stress) => selectionOf(stress, LIST, fund.modelPoints.length) ?? []);
  const selections = selectionsOf(new Set([...stresses, ...splitBy]));
  if (selections.length === 0) return whole;
  const profileOf = whole.profileOf.slice();
  let firstPoints = [...whole.firstPoints];
  for (const touched of selections) {
    const numbers = new Int32Array(2 * firstPoints.length).fill(-1);
    firstPoints = [];
    yield* inSlices(profileOf.length, (first, end) => {
      for (let point = first; point < end; point++) {
        const half = 2 * profileOf[point] + touched[point];
        if (numbers[half] < 0) numbers[half] = firstPoints.push(point) - 1;
        profileOf[point] = numbers[half];
      }
    });
  }
  const splits = selectionsOf(splitBy);
  const cohorts = yield* cohortsOf(firstPoints.length, 1 + splits.length, (profile, key) => {
    key[0] = whole.cohortOf[whole.profileOf[firstPoints[profile]]];
    for (let split = 0; split < splits.length; split++) key[1 + split] = splits[split][firstPoints[profile]];
  });
  return {
    ...whole,
    profileOf,
    firstPoints,
    amounts: yield* amountsOf(profileOf, whole.pointAmounts, firstPoints.length),
    ...cohorts,
  };
}
