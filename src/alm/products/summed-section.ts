// A section whose cohorts' terms are plain sums over their points. A product says only what one point adds to them:
// its cohorts under any stress, and each point's part in a result, follow from that.
import { InputError } from '../../core/errors.js';
import { isLifeStress, type Stress } from '../../core/stress.js';
import { inSlices, type Steps } from '../../core/turns.js';
import { TupleIndex } from '../../math/tuple-index.js';
import {
  type CohortSlopes,
  type Cohorts,
  type LifeStresses,
  type NamedColumns,
  NO_LIFE_STRESS,
  type PolicyTotals,
  type RolledYear,
  type Section,
  type SectionPlan,
} from './product.js';
import { selectionOf } from './selection.js';
import { AmountWeigher, RowWeigher, type RunOff, Sums } from './sums.js';

/** A section's points, and how they are grouped. */
export interface Grouping {
  /** Indices in the list, increasing. */
  readonly indices: ArrayLike<number>;
  /** For each of those: its cohort, and the last year that it adds to. There are no `ends` where it may add to other cohorts. */
  readonly cohortOf: ArrayLike<number>;
  readonly ends?: ArrayLike<number>;
  /** For each cohort: the last year of any of its points, and a point that lasts that long. */
  readonly lastYears: Int32Array;
  readonly longest: ArrayLike<number>;
}

export const MOST_COHORTS = 100_000;

/** Points between two yields. Each is a loop over the years. */
const POINTS_AT_ONCE = 2048;

/** Points with equal keys share a cohort. `writeKey` returns the point's last year, or 0 to leave it out of the section. */
export function* groupPoints(
  size: number,
  keyLength: number,
  field: string,
  writeKey: (index: number, key: Float64Array) => number,
): Steps<Grouping> {
  const keys = new TupleIndex(keyLength);
  const [indices, cohortOf, ends] = [0, 1, 2].map(() => new Int32Array(size));
  const [lastYears, longest]: number[][] = [[], []];
  let count = 0;
  const groupSome = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      const lastYear = writeKey(index, keys.key);
      if (lastYear === 0) continue;
      const cohort = keyLength > 0 || count === 0 ? keys.find() : 0;
      indices[count] = index;
      ends[count] = lastYear;
      cohortOf[count++] = cohort;
      if (cohort < lastYears.length && lastYears[cohort] >= lastYear) continue;
      lastYears[cohort] = lastYear;
      longest[cohort] = index;
    }
  };
  yield* inSlices(size, groupSome, 8 * POINTS_AT_ONCE);
  if (keys.size > MOST_COHORTS) {
    const problem = `form ${keys.size} cohorts, and the limit is ${MOST_COHORTS}. Round the rates and terms that set them apart`;
    throw new InputError('range', field, problem);
  }
  return {
    indices: indices.subarray(0, count),
    cohortOf: cohortOf.subarray(0, count),
    ends: ends.subarray(0, count),
    lastYears: Int32Array.from(lastYears),
    longest,
  };
}

export interface SummedDesign {
  readonly plan: SectionPlan;
  readonly list: string;
  readonly size: number;
  readonly horizon: number;
  readonly grouping: Grouping;
  /** The names of the summed terms, in the order of a row's places. */
  readonly columns: readonly string[];
  /** How many unit funds its totals have. */
  readonly unitFunds?: number;
  /** True where a path can pull a cohort's points apart, so that those a stress touches need cohorts of their own. */
  readonly splits?: boolean;
  /** True where no stress on lapses changes a run-off. */
  readonly neverLapses?: boolean;
  runOffUnder(stresses: readonly Stress[], rows: number): RunOff;
  /** The terms that are not sums, from one of the cohort's points. */
  fixedTerms?(index: number, year: number): Readonly<Record<string, number>>;
  /** A cohort's state today, from its sums for year 0 and one of its points. */
  opening?(today: Readonly<Record<string, number>>, index: number): Readonly<Record<string, number>>;
  /** Returns what gives a point a year on, or undefined once it has gone. */
  roller?(year: RolledYear, states: NamedColumns): (index: number, cohort: number) => unknown;
}

export function rowsOf(horizon: number, lastYears: Int32Array): number {
  return 1 + lastYears.reduce((last, year) => Math.max(last, year), horizon);
}

function* groupingUnder({ grouping, splits, list, size }: SummedDesign, { splitBy }: LifeStresses): Steps<Grouping> {
  const selections = splits ? splitBy.flatMap((stress) => selectionOf(stress, list, size) ?? []) : [];
  if (selections.length === 0) return grouping;
  const { indices, cohortOf, lastYears, longest } = grouping;
  const split = yield* groupPoints(indices.length, 1 + selections.length, `fund.${list}`, (at, key) => {
    key[0] = cohortOf[at];
    for (const [place, touched] of selections.entries()) key[1 + place] = touched[indices[at]];
    return lastYears[cohortOf[at]];
  });
  return { ...split, indices, longest: Array.from(split.longest, (at) => longest[cohortOf[at]]) };
}

function columnsOfRecords(count: number, recordAt: (at: number) => Readonly<Record<string, number>> | undefined) {
  const columns: Record<string, Float64Array> = {};
  for (let at = 0; at < count; at++) {
    const record = recordAt(at);
    for (const name in record) {
      columns[name] ??= new Float64Array(count);
      columns[name][at] = record[name];
    }
  }
  return columns;
}

function* runOff(design: SummedDesign, life: LifeStresses): Steps<{ cohorts: Cohorts; totals: PolicyTotals }> {
  const { columns, unitFunds = 0 } = design;
  const { indices, cohortOf, lastYears, longest } = yield* groupingUnder(design, life);
  const [rows, width] = [rowsOf(design.horizon, lastYears), columns.length];
  const sums = new Sums(new Float64Array(lastYears.length * rows * width), unitFunds);
  const run = design.runOffUnder(life.stresses, rows);
  const addSome = (first: number, end: number): void => {
    for (let at = first; at < end; at++) run(indices[at], sums, cohortOf[at] * rows * width);
  };
  yield* inSlices(indices.length, addSome, POINTS_AT_ONCE);
  const count = lastYears.length * rows;
  const terms = columnsOfRecords(count, (at) => design.fixedTerms?.(longest[Math.floor(at / rows)], at % rows));
  for (const [place, name] of columns.entries()) {
    terms[name] = new Float64Array(count).map((_, at) => sums.values[at * width + place]);
    yield;
  }
  const opening = columnsOfRecords(lastYears.length, (cohort) =>
    design.opening?.(Object.fromEntries(columns.map((name) => [name, terms[name][cohort * rows]])), longest[cohort]),
  );
  return { cohorts: { opening, terms, rows, lastYears, leavingNow: 0 }, totals: sums.totals };
}

function reaches({ list, size, neverLapses }: SummedDesign, stress: Stress): boolean {
  const changes = neverLapses ? stress.mortality || stress.expenses : isLifeStress(stress);
  return Boolean(changes) && (selectionOf(stress, list, size)?.includes(1) ?? true);
}

/** The same for stresses that do the same to every point. Undefined where one of them touches only some. */
function keyOf({ list, size }: SummedDesign, stresses: readonly Stress[]): string | undefined {
  if (stresses.some((stress) => selectionOf(stress, list, size)?.includes(0))) return undefined;
  return JSON.stringify(stresses, (field, value) =>
    field === 'points' || field === 'modelPoints' ? undefined : value,
  );
}

/** Enough for the standard formula's shocks, which come again without the volatility adjustment. */
const KEPT_RUN_OFFS = 12;

function* pointSlopes(design: SummedDesign, life: LifeStresses, sets: readonly CohortSlopes[]) {
  const { columns, unitFunds = 0 } = design;
  const { indices, cohortOf, lastYears } = yield* groupingUnder(design, life);
  const [rows, width] = [rowsOf(design.horizon, lastYears), columns.length];
  const weights = sets.map(({ terms }) =>
    new Float64Array(lastYears.length * rows * width).map(
      (_, at) => terms[columns[at % width]][Math.floor(at / width)],
    ),
  );
  let unstressed: Float64Array[] | undefined;
  return function* (stress?: Stress): Steps<Float64Array[]> {
    const isPlain = !(stress && reaches(design, stress));
    if (isPlain && unstressed) return unstressed.map((part) => part.slice());
    const run = design.runOffUnder(stress ? [...life.stresses, stress] : life.stresses, rows);
    const parts = sets.map(() => new Float64Array(design.size));
    const { ends } = design.grouping;
    const weigher = ends ? new RowWeigher(weights, rows * width, unitFunds) : new AmountWeigher(weights, unitFunds);
    const valueSome = (first: number, end: number): void => {
      for (let at = first; at < end; at++) {
        weigher.weigh(run, indices[at], cohortOf[at] * rows * width, ends ? (1 + ends[at]) * width : 0);
        for (let set = 0; set < parts.length; set++) parts[set][indices[at]] = weigher.parts[set];
      }
    };
    yield* inSlices(indices.length, valueSome, POINTS_AT_ONCE);
    if (weigher.values.some(Boolean)) throw new RangeError(`A point of ${design.list} has flows after its last year`);
    if (isPlain) unstressed = parts.map((part) => part.slice());
    return parts;
  };
}

/** As a list, which is empty when no point belongs to the section. */
export function* summedSection(design: SummedDesign): Steps<Section[]> {
  const { plan, list, size, grouping } = design;
  if (grouping.indices.length === 0) return [];
  const unstressed = yield* runOff(design, NO_LIFE_STRESS);
  const kept = new Map<string, Cohorts>();
  const section: Section = {
    plan,
    list,
    size,
    totals: unstressed.totals,
    *cohortsOf(life) {
      const reaching = (stresses: readonly Stress[]): Stress[] => stresses.filter((stress) => reaches(design, stress));
      const [stresses, splitBy] = [reaching(life.stresses), design.splits ? reaching(life.splitBy) : []];
      if (stresses.length + splitBy.length === 0) return unstressed.cohorts;
      const key = keyOf(design, splitBy) && keyOf(design, stresses);
      const cohorts = (key && kept.get(key)) || (yield* runOff(design, life)).cohorts;
      if (key && kept.size < KEPT_RUN_OFFS) kept.set(key, cohorts);
      return cohorts;
    },
    pointSlopes: (life, sets) => pointSlopes(design, life, sets),
    *roll(year, states, into) {
      const roll = design.roller?.(year, states);
      if (!roll) return;
      const { indices, cohortOf } = yield* groupingUnder(design, { stresses: [year.stress], splitBy: [year.stress] });
      const rollSome = (first: number, end: number): void => {
        for (let at = first; at < end; at++) into[indices[at]] = roll(indices[at], cohortOf[at]);
      };
      yield* inSlices(indices.length, rollSome, 512);
    },
  };
  return [section];
}
