import type { LapseTableByAge } from '../../alm/fund/lapse-table.js';
import { fields, oneOf, optional, parse, wholeNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { FileContents } from '../formats/contents.js';
import { chosenTable, type TablePoint } from '../formats/xtbml.js';
import { reported } from '../table/coverage.js';
import { columnYears, consecutive, type NamedColumns, openColumns, timeColumns } from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields, type ReadReport } from '../table/options.js';
import {
  AGE_NAMES,
  AGES,
  type AgeSeries,
  DURATIONS,
  gridOf,
  longSeries,
  OLDEST_AGE,
  openXtbml,
  varies,
  wideSeries,
  xtbmlReport,
} from './age-series.js';
import { statedAges } from './select-table.js';

type Ages = 'entry' | 'attained';

/** The options of {@link readLapseTable}. */
export interface ReadLapseTableOptions
  extends ColumnOptions<'seniority' | 'policyYear' | 'age' | 'lapseRate', 'lapseRate'> {
  /** Which table of an XTbML file that holds several, from 1. */
  readonly table?: number;
  /** What the ages of a table by age and seniority are. Required unless their column's name says. In XTbML, `'entry'` by default. */
  readonly ages?: 'entry' | 'attained';
}

type Lapses = readonly number[] | LapseTableByAge;

const NAMES = {
  seniority: ['ancienneté', 'anc'],
  policyYear: [],
  age: [...AGE_NAMES, 'entry age', 'age at entry', 'issue age'],
  lapseRate: ['lapse', 'lapses', 'rate', 'surrender rate'],
};

function schema() {
  return fields({
    ...columnOptionFields(['seniority', 'policyYear', 'age', 'lapseRate'], ['lapseRate']),
    table: optional(wholeNumber(1, 10_000)),
    ages: optional(oneOf('entry', 'attained')),
  });
}

/**
 * The last age at entry and the last seniority repeat. That is written out up to the oldest age, since a fund would
 * repeat the last column by attained age, and so pass a policy on to the rates of later entrants.
 */
function byAttainedAge(rows: LapseTableByAge['lapseRates'], firstAge: number): LapseTableByAge['lapseRates'] {
  const steps = Array.from({ length: OLDEST_AGE - firstAge + 1 }, (_, step) => step);
  const rateOf = (entry: number, seniority: number) =>
    entry < 0 ? null : rows[Math.min(entry, rows.length - 1)][Math.min(seniority, rows[0].length - 1)];
  return steps.map((age) => steps.map((seniority) => rateOf(age - seniority, seniority)));
}

/** The first duration is the first policy year, whether the file counts from 0 or from 1. */
function lapsesOf(points: readonly TablePoint[], given: Ages | undefined, stated: () => Ages): Lapses {
  const cells = points.map(({ age = 0, duration = 0, year, value, expected }) => {
    if (year !== undefined || age > OLDEST_AGE || duration > DURATIONS[1])
      expected(`an age or a duration up to ${OLDEST_AGE}`);
    if (value < 0 || value > 1) expected("0 to 1. For percentages, set units.lapseRate to 'percent'");
    return [age, duration, value] as const;
  });
  const { firstRow: firstAge, firstColumn, rows } = gridOf(cells);
  if (firstColumn > 1) throw new InputError('range', 'file', `starts at duration ${firstColumn}, expected 0 or 1`);
  if (points[0].age !== undefined) {
    const lapseRates = (given ?? stated()) === 'entry' ? byAttainedAge(rows, firstAge) : rows;
    return { kind: 'lapseTableByAge', firstAge, lapseRates };
  }
  if (given) throw new InputError('inconsistent', 'ages', 'is given, but the rates are not by age');
  const gap = rows[0].indexOf(null);
  if (gap >= 0) throw new InputError('format', 'file', `has no lapse rate at duration ${firstColumn + gap}`);
  return rows[0] as number[];
}

function pointsOf(series: readonly AgeSeries[]): TablePoint[] {
  return series.flatMap(({ key, points }) => points.map((point) => ({ ...point, duration: key })));
}

function fromTable({ table, either, find, need, rules }: NamedColumns<keyof typeof NAMES>): TablePoint[] {
  const steps = either('seniority', 'policyYear');
  const isWide = find('lapseRate') === undefined && timeColumns(table).length > 1;
  if (isWide && !steps) return pointsOf(wideSeries(table, need('age'), DURATIONS, rules('lapseRate')));

  const [name, key] = steps ?? ['seniority', need('seniority')];
  const first = name === 'seniority' ? 0 : 1;
  const durations = columnYears(table, key);
  const least = durations.reduce((a, b) => (b.value < a.value ? b : a));
  if (least.value !== first) {
    const hint = first === 0 ? '. If it counts policy years from 1, name it with columns.policyYear' : '';
    table.expected(least.row, key, `the table to start at ${first}${hint}`, 'range');
  }
  if (isWide) {
    // Here the ages head the columns.
    const turned = pointsOf(wideSeries(table, key, AGES, rules('lapseRate')));
    return turned.map((point) => ({ ...point, age: point.duration, duration: point.age }));
  }
  const value = need('lapseRate');
  const age = new Set(durations.map((cell) => cell.value)).size < table.length ? find('age') : undefined;
  if (varies(table, age)) return pointsOf(longSeries(table, { age, key, value }, DURATIONS, rules('lapseRate')));
  return consecutive(table, durations, first, OLDEST_AGE + first).map(({ row, value: duration }) => ({
    duration,
    value: table.number(row, value, rules('lapseRate')),
    expected: (what) => table.expected(row, value, what, 'range'),
  }));
}

function agesNamed({ table, find }: NamedColumns<keyof typeof NAMES>): Ages {
  const column = find('age');
  const stated = column === undefined ? undefined : statedAges(table, column);
  if (stated) return stated;
  throw new InputError(
    'missing',
    'ages',
    "is missing, expected 'entry' or 'attained' for lapse rates by age and seniority",
  );
}

/**
 * Structural lapse rates by seniority from 0, or by policy year from 1, for a fund's `lapseTable`.
 * A file that is by age too gives a fund's `lapseTableByAge`, always by attained age: write `readLapseTable<LapseTableByAge>(file)`.
 *
 * @example
 * ```js
 * readLapseTable('Seniority,Lapse rate\n0,2%\n1,3%\n2,5%').lapseTable; // [0.02, 0.03, 0.05]
 * ```
 */
export function readLapseTable<Kind extends readonly number[] | LapseTableByAge = readonly number[]>(
  contents: FileContents,
  options?: ReadLapseTableOptions,
): ReadReport & {
  /** The shares that lapse in a year: by seniority from 0, or by age and seniority. */
  readonly lapseTable: NoInfer<Kind>;
};
export function readLapseTable(
  contents: FileContents,
  options?: ReadLapseTableOptions,
): ReadReport & {
  /** The shares that lapse in a year, by seniority from 0. */
  readonly lapseTable: readonly number[];
};
export function readLapseTable(
  contents: FileContents,
  options: ReadLapseTableOptions = {},
): ReadReport & Record<'lapseTable', readonly number[] | LapseTableByAge> {
  const checked = parse(schema, options, '');
  const tables = openXtbml(contents, checked, 'lapse rates', ['ages']);
  if (tables) {
    const points = chosenTable(tables, checked.table).points();
    const lapseTable = lapsesOf(points, checked.ages, () => (points[0].duration === undefined ? 'attained' : 'entry'));
    return reported({ lapseTable }, xtbmlReport(points.length));
  }
  const named = openColumns(contents, checked, NAMES);
  const lapseTable = lapsesOf(fromTable(named), checked.ages, () => agesNamed(named));
  return reported({ lapseTable }, named.table.report());
}
