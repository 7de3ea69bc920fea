// How one point runs off, before dynamic lapses. Every life stress of a point's rates is applied here and nowhere else.
import { InputError } from '../../core/errors.js';
import { isLifeStress, type Stress } from '../../core/stress.js';
import { weightIn } from '../fund/fund-terms.js';
import { lapseRatesAhead } from '../fund/lapse-table.js';
import { OLDEST_AGE } from '../fund/mortality.js';
import type { Fund } from '../fund/specification.js';
import { DeathRateFinder, type Life } from './death-rates.js';
import {
  type InsuredLives,
  type LapseTerms,
  lapseFactorOf,
  later,
  type WithdrawalTerms,
  withoutFirstYear,
} from './policy.js';
import { selectionOf } from './selection.js';

type Policy = InsuredLives & LapseTerms & WithdrawalTerms;

/** Rates here are never NaN, so this can skip the checks that make Math.min several times slower. */
function smaller(first: number, second: number): number {
  // biome-ignore lint/complexity/useMathMinMax: as above
  return first < second ? first : second;
}

/** A life stress with every default filled in. All have one shape, which keeps the loop over points optimised. */
export function lifeChanges(stresses: readonly Stress[], list: string, size: number) {
  return stresses.filter(isLifeStress).map((stress) => {
    const { relative = 0, firstYear = 0, trend = 0 } = stress.mortality ?? {};
    const { relative: lapses = 0, maximumFall = 1, mass = 0, groupPensionMass = mass } = stress.lapses ?? {};
    const { relative: expenses = 0, inflation = 0 } = stress.expenses ?? {};
    const [touched, isPaidUp] = [selectionOf(stress, list, size), stress.lapses?.discontinuance === 'paidUp'];
    return {
      touched,
      relative,
      firstYear,
      trend,
      lapses,
      maximumFall,
      mass,
      groupPensionMass,
      isPaidUp,
      expenses,
      inflation,
    };
  });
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

function stressedLapse(rate: number, relative: number, maximumFall: number): number {
  return smaller(1, rate - smaller(-relative * rate, maximumFall));
}

const ROWS = OLDEST_AGE + 2;

/** The decrements of one point of a list at a time. Lists are for each year from 1 to `lastYear`. */
export class Decrements {
  readonly deaths = new Float64Array(ROWS);
  /** Among those who do not die. */
  readonly lapses = new Float64Array(ROWS);
  // Fields that start as whole numbers would change the object's shape later, and undo the optimisation of its readers.
  /** The share that leaves today, and the share of the rest that pays no more premiums. */
  mass = Number.NaN;
  paidUp = Number.NaN;
  /** The share of their savings that those who stay take out each year. */
  withdrawals = Number.NaN;
  /** What multiplies the dynamic lapse rate. */
  lapseFactor = Number.NaN;
  /** What multiplies the expenses, and their yearly inflation. */
  expenseFactor = Number.NaN;
  inflation = Number.NaN;
  lastYear = 0;
  /** Before any factor or stress. */
  readonly deathRates: DeathRateFinder;
  private readonly changes: ReturnType<typeof lifeChanges>;
  private readonly lapseTable: Float64Array;
  private readonly lapsesByAge = new Map<number, readonly number[]>();

  constructor(
    private readonly fund: Fund,
    list: string,
    size: number,
    stresses: readonly Stress[],
  ) {
    this.deathRates = new DeathRateFinder(fund, list);
    this.changes = lifeChanges(stresses, list, size);
    this.lapseTable = Float64Array.from({ length: 2 * ROWS }, (_, years) => weightIn(fund.lapseTable, years));
  }

  private byAge({ age = 0, seniority = 0 }: Policy, years: number): readonly number[] {
    const key = age * ROWS + seniority;
    const rates =
      this.lapsesByAge.get(key) ?? lapseRatesAhead(this.fund.lapseTableByAge as never, age, seniority, ROWS);
    this.lapsesByAge.set(key, rates);
    if (rates.length >= years) return rates;
    const problem = `has no rate at age ${age + rates.length} and a seniority of ${seniority + rates.length}, which a point reaches`;
    throw new InputError('inconsistent', 'fund.lapseTableByAge', problem);
  }

  private findLapses(point: Policy, factor: number, lastYear: number): void {
    const { lapses, lapseTable } = this;
    const { seniority = 0 } = point;
    const rate = factor === 0 ? 0 : (point.lapseRate ?? (this.fund.lapseTableByAge && this.byAge(point, lastYear)));
    if (typeof rate === 'number') {
      const own = smaller(1, rate * factor);
      for (let year = 1; year <= lastYear; year++) lapses[year] = own;
    } else if (rate) {
      for (let year = 1; year <= lastYear; year++)
        lapses[year] = smaller(1, rate[smaller(year, rate.length) - 1] * factor);
    } else {
      for (let year = 1; year <= lastYear; year++) lapses[year] = smaller(1, lapseTable[seniority + year - 1] * factor);
    }
  }

  /** Writes a life's death rates, as stressed for the point at `index`, or with no index as they are. */
  findDeaths(into: Float64Array, life: Life, factor: number, lastYear: number, index = -1): void {
    const { rates } = this.deathRates.of(life);
    for (let year = 1; year <= lastYear; year++) {
      const death = rates[year - 1];
      into[year] = death === 1 ? 1 : smaller(1, death * factor);
    }
    if (index < 0) return;
    for (const { touched, relative, firstYear, trend } of this.changes) {
      if (touched?.[index] === 0) continue;
      if (relative !== 0 || firstYear !== 0 || trend !== 0) stressDeaths(into, lastYear, relative, firstYear, trend);
    }
  }

  /** `canLapse` is false for a product that has no lapses at all. */
  find(point: Policy, index: number, lastYear: number, canLapse = true): this {
    const { lapses } = this;
    const lapseFactor = canLapse ? lapseFactorOf(point) : 0;
    this.mass = 0;
    this.paidUp = 0;
    this.withdrawals = point.withdrawalRate ?? 0;
    this.lastYear = lastYear;
    this.lapseFactor = lapseFactor;
    this.expenseFactor = 1;
    this.inflation = this.fund.expenseInflation ?? 0;
    this.findDeaths(this.deaths, point, point.mortalityFactor ?? 1, lastYear, index);
    this.findLapses(point, lapseFactor, lastYear);
    for (const change of this.changes) {
      if (change.touched?.[index] === 0) continue;
      const mass = point.isGroupPension ? change.groupPensionMass : change.mass;
      // Premiums can stop even where there is no right to surrender.
      if (change.isPaidUp) this.paidUp += (1 - this.paidUp) * mass;
      if (canLapse && point.canSurrender !== false) {
        for (let year = 1; change.lapses !== 0 && year <= lastYear; year++)
          lapses[year] = stressedLapse(lapses[year], change.lapses, change.maximumFall);
        this.withdrawals = stressedLapse(this.withdrawals, change.lapses, change.maximumFall);
        if (!change.isPaidUp) this.mass += (1 - this.mass) * mass;
        this.lapseFactor *= 1 + change.lapses;
      }
      this.expenseFactor *= 1 + change.expenses;
      this.inflation += change.inflation;
    }
    return this;
  }

  /** The point that was just found, a year on, but for its product's own fields. A lasting stress becomes part of it. */
  aged<Point extends Policy>(point: Point, index: number, inForce: number, priceIndex: number): Point {
    const { lapseFactor, expenseFactor, inflation, withdrawals } = this;
    const mortality = this.changes.reduce(
      (factor, { touched, relative }) => (touched?.[index] === 0 ? factor : factor * (1 + relative)),
      1,
    );
    const keepsFactor = point.canSurrender !== false && lapseFactor !== 1;
    return {
      ...point,
      count: later(point.count, (count) => count * inForce),
      expensePerPolicy: later(
        point.expensePerPolicy,
        (expense) => expense * expenseFactor * (1 + inflation) * priceIndex,
      ),
      age: later(point.age, (age) => age + 1),
      seniority: later(point.seniority, (seniority) => seniority + 1),
      mortalityFactor: mortality === 1 ? point.mortalityFactor : (point.mortalityFactor ?? 1) * mortality,
      lapseFactor: keepsFactor ? lapseFactor : undefined,
      ...(typeof point.lapseRate === 'object' && { lapseRate: withoutFirstYear(point.lapseRate) }),
      ...(point.withdrawalRate && { withdrawalRate: withdrawals }),
      ...(point.surrenderChargeYears && { surrenderChargeYears: point.surrenderChargeYears - 1 }),
    };
  }
}
