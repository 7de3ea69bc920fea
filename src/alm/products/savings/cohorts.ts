import type { Stress } from '../../../core/stress.js';
import { ratioOrZero } from '../../arithmetic.js';
import type { SavingsFund } from '../../fund/fund.js';
import { type Decrements, decrementsOf, isLifeStress, touchTest } from './decrements.js';
import { type ModelPoint, netGuarantee } from './model-point.js';

/** One year of a cohort's run-off, before dynamic lapses. */
export enum RunOff {
  /** Shares of the opening reserve: that which is still there after the year, and that which matures at its end. */
  Staying,
  Maturing,
  /** A dynamic rate d leaves 1 - d times this of those who stay. It is 1 / (1 - q), for the structural rate q. */
  LapseScale,
  /** Amounts, for a cohort that has had no dynamic lapse. */
  Expenses,
  Premiums,
  NetPremiums,
  Length,
}

/** Model points that are credited alike. A path keeps one reserve for them all. */
export interface Cohort {
  /** Today, after any mass lapse, which pays `leavingNow`. */
  readonly reserve: number;
  readonly leavingNow: number;
  readonly dynamicLapse: number;
  readonly loading: number;
  /** Net of the loading, for each year from 1. */
  readonly guarantees: Float64Array;
  /** At `year * RunOff.Length`, for each year from 1. */
  readonly runOff: Float64Array;
  readonly lastYear: number;
}

export interface Liabilities {
  readonly cohorts: readonly Cohort[];
  /** For each year, the cohorts still in force, with the highest guarantee before loading first. */
  readonly order: readonly (readonly number[])[];
}

/** The indices of each cohort's points. Those that a stress touches are split from those that it does not. */
export function groupPoints(fund: SavingsFund, splitBy: readonly Stress[] = []): number[][] {
  const tests = splitBy.filter((stress) => isLifeStress(stress) && stress.modelPoints).map(touchTest);
  const groups = new Map<string, number[]>();
  for (const [index, point] of fund.modelPoints.entries()) {
    const [first, last] = [netGuarantee(point, 1), netGuarantee(point, Math.min(fund.horizon, point.term ?? Infinity))];
    const steps = first === last ? '' : `${point.guaranteeYears} ${last}`;
    const key = `${first} ${steps} ${point.reserveLoading ?? 0} ${tests.map((touches) => touches(index))}`;
    const group = groups.get(key);
    if (group) group.push(index);
    else groups.set(key, [index]);
  }
  return [...groups.values()];
}

/** Sums over a cohort's points for each year. Reserves here grow at the guarantee, which weighs them against premiums. */
enum Sum {
  Opening,
  Staying,
  Maturing,
  LapseFactor,
  Length,
}

function addPoint(
  point: ModelPoint,
  decrements: Decrements,
  guarantees: Float64Array,
  sums: Float64Array,
  runOff: Float64Array,
): void {
  const { survival, lastYear, lapseFactor, inflation } = decrements;
  const { premium = 0, premiumLoading = 0, term } = point;
  let inForce = 1 - decrements.mass;
  let reserve = point.reserve * inForce;
  let expenses = +decrements.expenses;
  for (let year = 1; year <= lastYear; year++) {
    const sum = year * Sum.Length;
    const at = year * RunOff.Length;
    expenses *= 1 + inflation;
    runOff[at + RunOff.Expenses] += inForce * expenses;
    sums[sum + Sum.Opening] += reserve;
    if (year === term) {
      sums[sum + Sum.Maturing] += reserve * survival[year];
      return;
    }
    sums[sum + Sum.LapseFactor] += reserve * lapseFactor;
    sums[sum + Sum.Staying] += reserve * survival[year];
    inForce *= survival[year];
    runOff[at + RunOff.Premiums] += inForce * premium;
    runOff[at + RunOff.NetPremiums] += inForce * premium * (1 - premiumLoading);
    reserve = reserve * survival[year] * (1 + guarantees[year]) + inForce * premium * (1 - premiumLoading);
  }
}

function cohortOf(fund: SavingsFund, members: readonly number[], decrementsAt: (index: number) => Decrements): Cohort {
  const { horizon, modelPoints } = fund;
  const termOf = (index: number): number => Math.min(horizon, modelPoints[index].term ?? horizon);
  // A shorter point may have a later guarantee that it never reaches.
  const longest = members.reduce((best, index) => (termOf(index) > termOf(best) ? index : best));
  const guarantees = Float64Array.from({ length: horizon + 1 }, (_, year) => netGuarantee(modelPoints[longest], year));
  const sums = new Float64Array((horizon + 1) * Sum.Length);
  const runOff = new Float64Array((horizon + 1) * RunOff.Length);
  let leavingNow = 0;
  let lapsing = 0;
  for (const index of members) {
    const point = modelPoints[index];
    const decrements = decrementsAt(index);
    addPoint(point, decrements, guarantees, sums, runOff);
    leavingNow += point.reserve * decrements.mass;
    lapsing += point.reserve * (1 - decrements.mass) * (point.dynamicLapseRate ?? 0);
  }
  for (let year = 1; year <= horizon; year++) {
    const sum = sums.subarray(year * Sum.Length);
    const at = year * RunOff.Length;
    runOff[at + RunOff.Staying] = ratioOrZero(sum[Sum.Staying], sum[Sum.Opening]);
    runOff[at + RunOff.Maturing] = ratioOrZero(sum[Sum.Maturing], sum[Sum.Opening]);
    runOff[at + RunOff.LapseScale] = ratioOrZero(sum[Sum.LapseFactor], sum[Sum.Staying]);
  }
  const reserve = sums[Sum.Length + Sum.Opening];
  const loading = modelPoints[longest].reserveLoading ?? 0;
  return {
    reserve,
    leavingNow,
    dynamicLapse: ratioOrZero(lapsing, reserve),
    loading,
    guarantees,
    runOff,
    lastYear: termOf(longest),
  };
}

/** The cohorts' run-offs under some stresses today, one after the other. The work is linear in the model points. */
export function liabilitiesOf(
  fund: SavingsFund,
  stresses: readonly Stress[],
  groups = groupPoints(fund, stresses),
): Liabilities {
  const decrementsAt = decrementsOf(fund, stresses);
  const cohorts = groups.map((members) => cohortOf(fund, members, decrementsAt));
  const order = Array.from({ length: fund.horizon + 1 }, (_, year) => {
    const floor = (index: number): number => cohorts[index].guarantees[year] + cohorts[index].loading;
    return [...cohorts.keys()].filter((index) => cohorts[index].lastYear >= year).sort((a, b) => floor(b) - floor(a));
  });
  return { cohorts, order };
}
