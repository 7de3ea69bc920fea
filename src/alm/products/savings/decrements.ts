// How one model point runs off, before dynamic lapses. Every life stress is applied here and nowhere else.

import { isLifeStress, type Stress } from '../../../core/stress.js';
import { deathRateFinder, weightIn } from '../../fund/fund-terms.js';
import { OLDEST_AGE } from '../../fund/mortality.js';
import type { SavingsFund } from '../../fund/specification.js';
import { lapseFactorOf } from './model-point.js';

export interface Decrements {
  /** The share that leaves today. */
  mass: number;
  /** For each year from 1 to `lastYear`, the share of those in force that neither dies nor lapses. */
  readonly survival: Float64Array;
  /** The year of maturity or, failing that, of the closing. */
  lastYear: number;
  matures: boolean;
  /** What multiplies the dynamic lapse rate. */
  lapseFactor: number;
  /** What multiplies the expenses, and their yearly inflation. */
  expenseFactor: number;
  inflation: number;
}

const selections = /* @__PURE__ */ new WeakMap<readonly number[], Uint8Array>();

/** 1 for each model point that a life stress touches, or undefined when it names none and so touches all. */
export function selectionOf(stress: Stress, fund: SavingsFund): Uint8Array | undefined {
  const { modelPoints } = stress;
  if (!(modelPoints && isLifeStress(stress))) return undefined;
  let touched = selections.get(modelPoints);
  if (touched?.length !== fund.modelPoints.length) {
    touched = new Uint8Array(fund.modelPoints.length);
    for (let at = 0; at < modelPoints.length; at++) touched[modelPoints[at]] = 1;
    selections.set(modelPoints, touched);
  }
  return touched;
}

/** Rates here are never NaN, so this can skip the checks that make Math.min several times slower. */
function smaller(first: number, second: number): number {
  // biome-ignore lint/complexity/useMathMinMax: as above
  return first < second ? first : second;
}

/** A life stress with every default filled in. All have one shape, which keeps the loop over points optimised. */
function changesOf(stress: Stress, fund: SavingsFund) {
  const { relative = 0, firstYear = 0, trend = 0 } = stress.mortality ?? {};
  const { relative: lapses = 0, maximumFall = 1, mass = 0, groupPensionMass = mass } = stress.lapses ?? {};
  const { relative: expenses = 0, inflation = 0 } = stress.expenses ?? {};
  const touched = selectionOf(stress, fund);
  return { touched, relative, firstYear, trend, lapses, maximumFall, mass, groupPensionMass, expenses, inflation };
}

/** Where a table says that nobody survives, it ends, and no stress takes people beyond it. */
function stressDeaths(
  deaths: Float64Array,
  lastYear: number,
  relative: number,
  firstYear: number,
  trend: number,
): void {
  for (let year = 1, factor = 1 + relative; year <= lastYear; year++) {
    factor *= 1 + trend;
    if (deaths[year] < 1) deaths[year] = smaller(1, deaths[year] * factor + (year === 1 ? firstYear : 0));
  }
}

function stressLapses(lapses: Float64Array, lastYear: number, relative: number, maximumFall: number): void {
  for (let year = 1; year <= lastYear; year++) {
    lapses[year] = smaller(1, lapses[year] - smaller(-relative * lapses[year], maximumFall));
  }
}

/** Returns a function of a point's index. Its result is reused by the next call. */
export function decrementsOf(fund: SavingsFund, stresses: readonly Stress[]): (index: number) => Decrements {
  const { horizon, modelPoints, expenseInflation = 0 } = fund;
  const deathRatesOf = deathRateFinder(fund);
  const life = stresses.filter(isLifeStress).map((stress) => changesOf(stress, fund));
  const lapseTable = Float64Array.from({ length: OLDEST_AGE + horizon }, (_, years) =>
    weightIn(fund.lapseTable, years),
  );
  const [deaths, lapses, survival] = [0, 1, 2].map(() => new Float64Array(horizon + 1));
  // Fields that start as whole numbers would change the object's shape later, and undo the optimisation of its readers.
  const result: Decrements = {
    mass: Number.NaN,
    survival,
    lastYear: 0,
    matures: false,
    lapseFactor: Number.NaN,
    expenseFactor: Number.NaN,
    inflation: Number.NaN,
  };

  return (index) => {
    const point = modelPoints[index];
    const lapseFactor = lapseFactorOf(point);
    const { mortalityFactor = 1, seniority = 0, lapseRate, term = Infinity } = point;
    const deathRates = deathRatesOf(point);
    const lastYear = Math.min(horizon, term);
    result.mass = 0;
    result.lastYear = lastYear;
    result.matures = term <= horizon;
    result.lapseFactor = lapseFactor;
    result.expenseFactor = 1;
    result.inflation = expenseInflation;
    const ownRate = lapseRate ?? -1;
    for (let year = 1; year <= lastYear; year++) {
      const death = deathRates[year - 1];
      deaths[year] = death === 1 ? 1 : smaller(1, death * mortalityFactor);
      lapses[year] = smaller(1, (ownRate < 0 ? lapseTable[seniority + year - 1] : ownRate) * lapseFactor);
    }
    for (const change of life) {
      if (change.touched?.[index] === 0) continue;
      const { relative, firstYear, trend } = change;
      if (relative !== 0 || firstYear !== 0 || trend !== 0) stressDeaths(deaths, lastYear, relative, firstYear, trend);
      if (point.canSurrender !== false) {
        if (change.lapses !== 0) stressLapses(lapses, lastYear, change.lapses, change.maximumFall);
        result.mass += (1 - result.mass) * (point.isGroupPension ? change.groupPensionMass : change.mass);
        result.lapseFactor *= 1 + change.lapses;
      }
      result.expenseFactor *= 1 + change.expenses;
      result.inflation += change.inflation;
    }
    for (let year = 1; year <= lastYear; year++) survival[year] = (1 - deaths[year]) * (1 - lapses[year]);
    return result;
  };
}
