// Model points that are credited alike and have the same decrements. Their amounts add up, so each such profile is
// run off once, however many points it has.
import { InputError } from '../../../core/errors.js';
import type { Stress } from '../../../core/stress.js';
import { inSlices, type Steps } from '../../../core/turns.js';
import { TupleIndex } from '../../../math/tuple-index.js';
import type { SavingsFund } from '../../fund/specification.js';
import type { LifeStresses } from '../product.js';
import { selectionOf } from './decrements.js';
import { type ModelPoint, netGuarantee } from './model-point.js';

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

export const MOST_COHORTS = 100_000;

/** Points between two yields. */
export const POINTS_AT_ONCE = 8192;

function writeAmounts(point: ModelPoint, amounts: Float64Array, at: number): void {
  const { reserve, premium = 0 } = point;
  amounts[at + Amount.Reserve] = reserve;
  amounts[at + Amount.Premium] = premium;
  amounts[at + Amount.NetPremium] = premium * (1 - (point.premiumLoading ?? 0));
  amounts[at + Amount.Expenses] = (point.count ?? 1) * (point.expensePerPolicy ?? 0);
  amounts[at + Amount.Lapsing] = reserve * (point.dynamicLapseRate ?? 0);
}

const CREDITING_KEY = 4;

function writeCreditingKey(point: ModelPoint, horizon: number, key: Float64Array): void {
  key[0] = netGuarantee(point, 1);
  key[1] = netGuarantee(point, Math.min(horizon, point.term ?? horizon));
  key[2] = key[0] === key[1] ? 0 : (point.guaranteeYears as number);
  key[3] = point.reserveLoading ?? 0;
}

function writeKey(point: ModelPoint, { horizon, lapseTable }: SavingsFund, key: Float64Array): void {
  writeCreditingKey(point, horizon, key);
  key[CREDITING_KEY] = 2 * (point.age ?? 0) + (point.sex === 'male' ? 1 : 0);
  key[CREDITING_KEY + 1] = point.mortalityFactor ?? 1;
  // The lapse table's last rate repeats, so all greater seniorities are alike.
  key[CREDITING_KEY + 2] = point.lapseRate ?? -1 - Math.min(point.seniority ?? 0, (lapseTable?.length ?? 1) - 1);
  key[CREDITING_KEY + 3] = point.lapseFactor ?? 1;
  key[CREDITING_KEY + 4] = Math.min(point.term ?? Infinity, horizon + 1);
}

/** Sums the amounts, and gives each profile its cohort. */
function* complete(
  fund: SavingsFund,
  { profileOf, pointAmounts, firstPoints }: Pick<Profiles, 'profileOf' | 'pointAmounts' | 'firstPoints'>,
  splits: readonly Uint8Array[],
): Steps<Profiles> {
  const { modelPoints, horizon } = fund;
  const amounts = new Float64Array(firstPoints.length * Amount.Length);
  const addPoints = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      const [own, shared] = [index * Amount.Length, profileOf[index] * Amount.Length];
      for (let amount = 0; amount < Amount.Length; amount++) amounts[shared + amount] += pointAmounts[own + amount];
    }
  };
  yield* inSlices(modelPoints.length, addPoints);
  const cohorts = new TupleIndex(CREDITING_KEY + splits.length);
  const cohortOf: number[] = [];
  const findCohorts = (first: number, end: number): void => {
    for (let profile = first; profile < end; profile++) {
      writeCreditingKey(modelPoints[firstPoints[profile]], horizon, cohorts.key);
      for (let split = 0; split < splits.length; split++)
        cohorts.key[CREDITING_KEY + split] = splits[split][firstPoints[profile]];
      cohortOf.push(cohorts.find());
    }
  };
  yield* inSlices(firstPoints.length, findCohorts, POINTS_AT_ONCE);
  if (cohorts.size > MOST_COHORTS) {
    const problem = `form ${cohorts.size} cohorts, and the limit is ${MOST_COHORTS}. Round their guarantees and loadings`;
    throw new InputError('range', 'fund.modelPoints', problem);
  }
  return { profileOf, pointAmounts, firstPoints, cohortOf, amounts, cohorts: cohorts.size };
}

function* unstressedProfiles(fund: SavingsFund): Steps<Profiles> {
  const { modelPoints } = fund;
  const index = new TupleIndex(CREDITING_KEY + 5);
  const profileOf = new Int32Array(modelPoints.length);
  const pointAmounts = new Float64Array(modelPoints.length * Amount.Length);
  const firstPoints: number[] = [];
  const findProfiles = (first: number, end: number): void => {
    for (let point = first; point < end; point++) {
      writeKey(modelPoints[point], fund, index.key);
      writeAmounts(modelPoints[point], pointAmounts, point * Amount.Length);
      profileOf[point] = index.find();
      if (index.size > firstPoints.length) firstPoints.push(point);
    }
  };
  yield* inSlices(modelPoints.length, findProfiles, POINTS_AT_ONCE);
  return yield* complete(fund, { profileOf, pointAmounts, firstPoints }, []);
}

// A fund is frozen, so its profiles can be kept for as long as it is.
const known = /* @__PURE__ */ new WeakMap<SavingsFund, Profiles>();

/** A stress that names model points cuts each profile into those that it touches and those that it does not. */
export function* profilesOf(fund: SavingsFund, { stresses, splitBy }: LifeStresses): Steps<Profiles> {
  const whole = known.get(fund) ?? (yield* unstressedProfiles(fund));
  known.set(fund, whole);
  const selectionsOf = (all: Iterable<Stress>): Uint8Array[] =>
    [...all].flatMap((stress) => selectionOf(stress, fund) ?? []);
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
  return yield* complete(fund, { ...whole, profileOf, firstPoints }, selectionsOf(splitBy));
}
