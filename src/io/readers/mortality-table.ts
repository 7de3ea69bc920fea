import { generationalTable, type MortalityTable } from '../../alm/fund/mortality.js';
import { fields, flag, oneOf, optional, parse, wholeNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { FileContents } from '../formats/contents.js';
import { chosenTable, type XtbmlTable } from '../formats/xtbml.js';
import { type FullReport, reported } from '../table/coverage.js';
import { type NamedColumns, openColumns, rowsOf } from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields, type ReadReport } from '../table/options.js';
import { isOpenEnded } from '../table/years.js';
import {
  AGE_NAMES,
  type AgePoint,
  type AgeSeries,
  ageColumnOf,
  agesIn,
  columnSeries,
  DURATIONS,
  gridOf,
  hasYearColumns,
  longSeries,
  openXtbml,
  varies,
  wideSeries,
  xtbmlReport,
  xtbmlSeries,
  YEARS,
} from './age-series.js';
import {
  checkedDeathRates,
  deathRatesOfSurvivors,
  type LifeValues,
  looksLikeSurvivors,
  requireSurvivorShape,
  withoutFillers,
} from './death-rates.js';
import {
  hasSelectNotation,
  periodTableOf,
  type SelectSeries,
  type SelectTable,
  selectTableOf,
  statedAges,
  wideSelectSeries,
} from './select-table.js';

/** The options of {@link readMortalityTable}. */
export interface ReadMortalityTableOptions extends ColumnOptions<'age' | 'qx' | 'lx' | 'year' | 'duration', 'qx'> {
  /** Whether a table's years are years of birth or calendar years. Required when it has years, but for a `birthYear` column. */
  readonly years?: 'birth' | 'calendar';
  /** Whether nobody outlives the last age, which then has a death rate of 1. */
  readonly closed?: boolean;
  /** Which table of an XTbML file that holds several, from 1. */
  readonly table?: number;
  /** What the numbers are, whatever their shape. By default their shape decides, and must be a life table's. */
  readonly values?: 'qx' | 'lx';
  /** Whether a row of a select table is for an age at entry or an attained age. Required unless its column's name says. */
  readonly selectAges?: 'entry' | 'attained';
}

type Options = ReadMortalityTableOptions;
type Life = MortalityTable | SelectTable;

const NAMES = {
  age: AGE_NAMES,
  entryAge: ['issue age', 'age at entry'],
  qx: ['q', 'death rate', 'death rates', 'mortality rate'],
  lx: ['survivors'],
  year: ['birth year', 'year of birth', 'generation', 'cohort', 'calendar year'],
  duration: ['policy year'],
};
const BIRTH_YEAR = /birth|g[eé]n[eé]ration|cohort/i;

function schema() {
  return fields({
    ...columnOptionFields(['age', 'qx', 'lx', 'year', 'duration'], ['qx']),
    years: optional(oneOf('birth', 'calendar')),
    closed: optional(flag()),
    table: optional(wholeNumber(1, 10_000)),
    values: optional(oneOf('qx', 'lx')),
    selectAges: optional(oneOf('entry', 'attained')),
  });
}

/** `named` is what the file or the options call the numbers. */
function deathRatesOf(
  all: readonly AgeSeries[],
  named: LifeValues | undefined,
  { values, closed = false }: Options,
): AgeSeries[] {
  const areSurvivors = (values ?? named ?? (looksLikeSurvivors(all) ? 'lx' : 'qx')) === 'lx';
  const rates = all.map((series) => {
    if (areSurvivors) return deathRatesOfSurvivors(series, closed);
    const points = checkedDeathRates(series, values === 'qx');
    return closed ? points : withoutFillers(points);
  });
  if (areSurvivors && !(values ?? named)) requireSurvivorShape(all, rates);
  const lastAge = Math.max(...rates.map((points) => points.at(-1)?.age ?? 0));
  const close = (point: AgePoint): AgePoint => (closed && point.age === lastAge ? { ...point, value: 1 } : point);
  return all.map((series, i) => ({ ...series, points: rates[i].map(close) }));
}

function mortalityOf(series: readonly AgeSeries[], { years, selectAges }: Options): MortalityTable {
  const hasYears = series[0].key !== undefined;
  if (hasYears && !years) {
    throw new InputError(
      'missing',
      'years',
      "is missing. The table has years: are they of 'birth' or 'calendar' years?",
    );
  }
  if (years && !hasYears) throw new InputError('inconsistent', 'years', 'is given, but the table is by age alone');
  if (selectAges) throw new InputError('inconsistent', 'selectAges', 'is given, but the table has no select years');
  const filled = series.filter(({ points }) => points.length > 0);
  if (filled.length === 0) throw new InputError('format', 'file', 'holds no death rates');
  if (!hasYears || (years === 'calendar' && filled.length === 1)) return periodTableOf(filled[0].points);
  const cells = filled.flatMap(({ key = 0, points }) =>
    points.map(({ age, value }) => [years === 'calendar' ? key - age : key, age, value] as const),
  );
  const { firstRow: firstBirthYear, firstColumn: firstAge, rows: deathRates } = gridOf(cells);
  return generationalTable({ firstAge, firstBirthYear, deathRates });
}

function selectOf(
  series: SelectSeries,
  ages: Options['selectAges'],
  ultimateShift: number,
  options: Options,
): SelectTable {
  if (options.years) throw new InputError('inconsistent', 'years', 'is given, but this is a select table');
  if (!ages) {
    throw new InputError(
      'missing',
      'selectAges',
      "is missing. This is a select table: are its rows by 'entry' or 'attained' age?",
    );
  }
  const ratesOf = (one: AgeSeries) =>
    deathRatesOf([one], 'qx', { ...options, closed: options.closed && one === series.ultimate })[0].points;
  return selectTableOf(series, ages, ages === 'entry' ? ultimateShift : 0, ratesOf);
}

function fromXtbml(tables: readonly XtbmlTable[], options: Options): [Life, FullReport] {
  // A select table comes as two: the select years, then the ultimate rates.
  const pair = tables.length === 2 && options.table === undefined ? tables.map((table) => table.points()) : [];
  const isPair =
    pair[0]?.[0].duration !== undefined && pair[1].every(({ duration }) => duration === pair[1][0].duration);
  const [points, ultimate = []] = isPair ? pair : [chosenTable(tables, options.table).points()];
  const report = xtbmlReport(points.length + ultimate.length);
  const hasDurations = points[0].duration !== undefined;
  const series = xtbmlSeries(points, hasDurations ? 'duration' : 'year');
  if (isPair || (hasDurations && series.length > 1)) {
    const parts = { select: series, ultimate: xtbmlSeries(ultimate, 'duration')[0] };
    return [selectOf(parts, options.selectAges ?? 'entry', 0, options), report];
  }
  const plain = hasDurations ? [{ ...series[0], key: undefined }] : series;
  return [mortalityOf(deathRatesOf(plain, undefined, options), options), report];
}

type Columns = NamedColumns<keyof typeof NAMES>;

function tabularSelect(
  { table, either, find, rules }: Columns,
  age: number,
  options: Options,
): SelectSeries | undefined {
  const own = options.columns;
  const isWide = !own?.qx && !own?.lx && (hasSelectNotation(table) || !either('qx', 'lx'));
  if (isWide) return wideSelectSeries(table, age, rules('qx'));
  const [key, value] = [find('duration'), find('qx')];
  const repeatsAges = new Set(table.rows.map((row) => row[age])).size < table.length;
  if (value === undefined || !varies(table, key) || !repeatsAges || find('year') !== undefined) return undefined;
  const select = longSeries(table, { age, key, value }, DURATIONS, rules('qx'));
  const isOpen = rowsOf(table).some((row) => isOpenEnded(table, row, key));
  return { ultimate: isOpen ? select.pop() : undefined, select };
}

function fromTable(named: Columns, options: Options): Life {
  const { table } = named;
  const entry = options.columns?.age ? undefined : named.find('entryAge');
  const age = named.find('age') ?? entry ?? ageColumnOf(named);
  const select = tabularSelect(named, entry ?? age, options);
  if (select)
    return selectOf(select, options.selectAges ?? statedAges(table, entry ?? age), select.select.length, options);
  const rules = named.rules('qx');
  const [values, value] = named.either('qx', 'lx') ?? [];
  const key = named.find('year');
  if (values === 'lx' && rules.unit) throw new InputError('inconsistent', 'units.qx', 'is given, but the file has lx');
  const valueRules = values === 'lx' ? {} : rules;
  let series: AgeSeries[];
  let { years } = options;
  if (value === undefined) {
    if (!hasYearColumns(table))
      table.lacks('for qx or lx, nor one for each year', '. Name it with columns.qx or columns.lx');
    series = wideSeries(table, age, YEARS, rules);
  } else if (key === undefined) series = [columnSeries(table, agesIn(table, age), value, valueRules)];
  else {
    series = longSeries(table, { age, key, value }, YEARS, valueRules);
    if (BIRTH_YEAR.test(table.name(key))) years ??= 'birth';
  }
  const called = values ?? (rules.unit && 'qx');
  const rates = deathRatesOf(series, called, options);
  if (series[0].key === undefined) {
    const read = new Set((called === 'qx' ? rates : series)[0].points.map(({ row }) => row));
    for (const row of rowsOf(table)) if (!read.has(row)) table.skip(row);
  }
  return mortalityOf(rates, { ...options, years });
}

/**
 * Death rates (qx) or survivors (lx) by age, by age and year, or by age and policy year, from CSV, xlsx or XTbML.
 * For the last, write `readMortalityTable<SelectTable>(file)`.
 *
 * @example
 * ```js
 * const { mortality } = readMortalityTable('Age,qx\n60,0.0061\n61,0.0067\n62,0.0073');
 * ```
 */
export function readMortalityTable<Kind extends MortalityTable | SelectTable = MortalityTable>(
  contents: FileContents,
  options?: ReadMortalityTableOptions,
): ReadReport & {
  /** The table of yearly death rates, to which any survivors are converted. */
  readonly mortality: NoInfer<Kind>;
};
export function readMortalityTable(
  contents: FileContents,
  options?: ReadMortalityTableOptions,
): ReadReport & {
  /** The table of yearly death rates, to which any survivors are converted. */
  readonly mortality: MortalityTable;
};
export function readMortalityTable(
  contents: FileContents,
  options: ReadMortalityTableOptions = {},
): ReadReport & Record<'mortality', MortalityTable | SelectTable> {
  const checked = parse(schema, options, '');
  const tables = openXtbml(contents, checked, 'death rates', ['years', 'closed', 'values', 'selectAges']);
  if (tables) {
    const [mortality, report] = fromXtbml(tables, checked);
    return reported({ mortality }, report);
  }
  const named = openColumns(contents, checked, NAMES);
  return reported({ mortality: fromTable(named, checked) }, named.table.report());
}
