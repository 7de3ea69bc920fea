// How one model point runs off, before dynamic lapses. Every life stress is applied here and nowhere else.
import type { Stress } from '../../../core/stress.js';
import type { SavingsFund } from '../../fund/fund.js';
import { deathRateFinder, weightIn } from '../../fund/fund-terms.js';
import { OLDEST_AGE } from '../../fund/mortality.js';

export interface Decrements {
  /** The share that leaves today. */
  mass: number;
  /** For each year from 1 to `lastYear`, the share of those in force that neither dies nor lapses. */
  readonly survival: Float64Array;
  /** The year of maturity or of the closing. */
  lastYear: number;
  /** What multiplies the dynamic lapse rate. */
  lapseFactor: number;
  /** The point's yearly expenses in today's money, and their inflation. */
  expenses: number;
  inflation: number;
}

export function isLifeStress({ lapses, mortality, expenses }: Stress): boolean {
  return Boolean(lapses || mortality || expenses);
}

/** Whether a stress touches the model point of an index. */
export function touchTest(stress: Stress): (index: number) => boolean {
  const touched = stress.modelPoints && new Set(stress.modelPoints);
  return (index) => touched?.has(index) ?? true;
}

/** Returns a function of a point's index. Its result is reused by the next call. */
export function decrementsOf(fund: SavingsFund, stresses: readonly Stress[]): (index: number) => Decrements {
  const deathRatesOf = deathRateFinder(fund);
  const life = stresses.filter(isLifeStress).map((stress) => ({ stress, touches: touchTest(stress) }));
  const lapseTable = Float64Array.from({ length: OLDEST_AGE + fund.horizon }, (_, years) =>
    weightIn(fund.lapseTable, years),
  );
  const deaths = new Float64Array(fund.horizon + 1);
  const lapses = new Float64Array(fund.horizon + 1);
  const survival = new Float64Array(fund.horizon + 1);
  const result: Decrements = { mass: 0, survival, lastYear: 0, lapseFactor: 1, expenses: 0, inflation: 0 };

  const apply = (stress: Stress): void => {
    const { relative = 0, maximumFall = 1, mass = 0 } = stress.lapses ?? {};
    const { relative: mortality = 0, firstYear = 0, trend = 0 } = stress.mortality ?? {};
    let factor = 1 + mortality;
    for (let year = 1; year <= result.lastYear; year++) {
      factor *= 1 + trend;
      // Where a table says that nobody survives, it ends, and no stress takes people beyond it.
      if (deaths[year] < 1) deaths[year] = Math.min(1, deaths[year] * factor + (year === 1 ? firstYear : 0));
      lapses[year] = Math.min(1, Math.max(lapses[year] * (1 + relative), lapses[year] - maximumFall));
    }
    result.mass += (1 - result.mass) * mass;
    result.lapseFactor *= 1 + relative;
    result.expenses *= 1 + (stress.expenses?.relative ?? 0);
    result.inflation += stress.expenses?.inflation ?? 0;
  };

  return (index) => {
    const point = fund.modelPoints[index];
    const { lapseFactor = 1, mortalityFactor = 1, seniority = 0, lapseRate } = point;
    const deathRates = deathRatesOf(point);
    result.mass = 0;
    result.lastYear = Math.min(fund.horizon, point.term ?? fund.horizon);
    result.lapseFactor = lapseFactor;
    result.expenses = (point.count ?? 1) * (point.expensePerPolicy ?? 0);
    result.inflation = fund.expenseInflation ?? 0;
    for (let year = 1; year <= result.lastYear; year++) {
      const death = deathRates[year - 1];
      deaths[year] = death === 1 ? 1 : Math.min(1, death * mortalityFactor);
      lapses[year] = Math.min(1, (lapseRate ?? lapseTable[seniority + year - 1]) * lapseFactor);
    }
    for (const { stress, touches } of life) if (touches(index)) apply(stress);
    for (let year = 1; year <= result.lastYear; year++) survival[year] = (1 - deaths[year]) * (1 - lapses[year]);
    return result;
  };
}
