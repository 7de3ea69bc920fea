import { generationalTable, type MortalityTable, OLDEST_AGE, periodTable } from '../../alm/mortality.js';
import { fields, flag, oneOf, optional, parse, wholeNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { checkContents, type FileContents } from '../formats/contents.js';
import { type DeathRate, readXtbml, xmlText } from '../formats/xtbml.js';
import { columnNumbers, consecutive, headerYears, type Located, openColumns } from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields, type ReadReport } from '../table/options.js';
import type { NumberRules, Table } from '../table/table.js';

export interface ReadMortalityTableOptions extends ColumnOptions<'age' | 'qx' | 'lx' | 'year', 'qx'> {
  /** Whether a table's years are years of birth or calendar years. Required when it has years, but for a `birthYear` column. */
  readonly years?: 'birth' | 'calendar';
  /** Whether nobody outlives the last age, which then has a death rate of 1. */
  readonly closed?: boolean;
  /** Which table of an XTbML file that holds several, from 1. */
  readonly table?: number;
}

const NAMES = {
  age: ['x', 'ages', 'alter', 'attained age'],
  qx: ['q', 'death rate', 'death rates', 'mortality rate'],
  lx: ['survivors'],
  year: ['birth year', 'year of birth', 'generation', 'cohort', 'calendar year'],
};
const BIRTH_YEAR = /birth|g[eé]n[eé]ration|cohort/i;
/** Blanks after the last survivors stand for 0 only once no more than this share is left. Before, the table just stops. */
const NEARLY_EXTINCT = 0.01;

function schema() {
  return fields({
    ...columnOptionFields(['age', 'qx', 'lx', 'year'], ['qx']),
    years: optional(oneOf('birth', 'calendar')),
    closed: optional(flag()),
    table: optional(wholeNumber(1, 10_000)),
  });
}

/** One column of values by age. It may start and end with blanks. */
interface Series {
  readonly ages: readonly Located[];
  readonly column: number;
  readonly year?: number;
}

function valuesOf(table: Table, { ages, column }: Series, rules: NumberRules): (Located & { age: number })[] {
  const hasValue = ({ row }: Located): boolean => !table.isBlank(row, column);
  return ages
    .slice(ages.findIndex(hasValue), ages.findLastIndex(hasValue) + 1)
    .map(({ row, value: age }) => ({ age, row, column, value: table.number(row, column, rules) }));
}

function ratesOfQx(table: Table, series: Series, rules: NumberRules): DeathRate[] {
  return valuesOf(table, series, rules).map(({ age, value, row, column }) => {
    const what = "a death rate from 0 to 1. For other units, set units.qx to 'percent' or 'perMille'";
    if (value < 0 || value > 1) table.expected(row, column, what, 'range');
    return { age, rate: value, year: series.year };
  });
}

function ratesOfLx(table: Table, series: Series, closed: boolean): DeathRate[] {
  const cells = valuesOf(table, series, {});
  cells.forEach(({ value, row, column }, i) => {
    const most = cells[i - 1]?.value ?? Infinity;
    if (value >= 0 && value <= most) return;
    const what = `survivors from 0 to the ${most} of the age before. For death rates, set units.qx`;
    table.expected(row, column, i === 0 ? 'a number of survivors' : what, 'range');
  });
  const last = cells.at(-1);
  if (!last) return [];
  const endsInBlanks = last.age < series.ages[series.ages.length - 1].value;
  const diesOut = closed || (endsInBlanks && last.value <= NEARLY_EXTINCT * cells[0].value);
  return cells.flatMap(({ age, value }, i) => {
    const next = cells[i + 1]?.value ?? (diesOut ? 0 : undefined);
    return value > 0 && next !== undefined ? [{ age, rate: (value - next) / value, year: series.year }] : [];
  });
}

function readTabular(contents: FileContents, options: ReadMortalityTableOptions) {
  const named = openColumns(contents, options, NAMES);
  const { table } = named;
  const ageColumn = named.need('age');
  const agesOf = (rows?: number[]): Located[] =>
    consecutive(table, columnNumbers(table, ageColumn, rows), 0, OLDEST_AGE);
  const rules = named.rules('qx');
  const values = named.either('qx', 'lx');
  const yearColumn = named.find('year');
  let { years } = options;
  let series: Series[];
  if (!values) {
    if (!table.columns.some((column) => /^x?\d{4}([.,]0+)?$/i.test(table.name(column)))) {
      table.lacks('for qx or lx, nor one for each year', '. Name it with columns.qx or columns.lx');
    }
    const ages = agesOf();
    series = consecutive(table, headerYears(table), 1800, 2400).map(({ value, column }) => ({
      ages,
      column,
      year: value,
    }));
  } else if (yearColumn === undefined) series = [{ ages: agesOf(), column: values[1] }];
  else {
    const rowsByYear = new Map<number, Located[]>();
    for (const cell of columnNumbers(table, yearColumn)) {
      if (!rowsByYear.get(cell.value)?.push(cell)) rowsByYear.set(cell.value, [cell]);
    }
    const firsts = [...rowsByYear.values()].map(([first]) => first);
    series = consecutive(table, firsts, 1800, 2400).map(({ value: year }) => {
      return { ages: agesOf(rowsByYear.get(year)?.map(({ row }) => row)), column: values[1], year };
    });
    if (BIRTH_YEAR.test(table.name(yearColumn))) years ??= 'birth';
  }
  if (values?.[0] === 'lx' && rules.unit)
    throw new InputError('inconsistent', 'units.qx', 'is given, but the file has lx');

  // Death rates lie below 1 at a table's first age, where survivors are at their radix.
  const startsAtRadix = (one: Series): boolean => (valuesOf(table, one, rules)[0]?.value ?? 1) >= 1;
  const isLx = values ? values[0] === 'lx' : !rules.unit && series.every(startsAtRadix);
  const closed = options.closed ?? false;
  const rates = series.flatMap((one) => (isLx ? ratesOfLx(table, one, closed) : ratesOfQx(table, one, rules)));
  if (series[0].year === undefined) {
    for (const { row } of series[0].ages) if (table.isBlank(row, series[0].column)) table.skip(row);
  }
  if (rates.length === 0) table.refuse('holds no death rates');
  return { rates, years, report: table.report() };
}

function assemble(
  rates: readonly DeathRate[],
  years: ReadMortalityTableOptions['years'],
  closed = false,
): MortalityTable {
  const hasYears = rates[0].year !== undefined;
  if (hasYears && !years) {
    throw new InputError(
      'missing',
      'years',
      "is missing. The table has years: are they of 'birth' or 'calendar' years?",
    );
  }
  if (years && !hasYears) throw new InputError('inconsistent', 'years', 'is given, but the table is by age alone');
  const isPeriod = !hasYears || (years === 'calendar' && rates.every(({ year }) => year === rates[0].year));
  const birthYearOf = ({ age, year = 0 }: DeathRate): number =>
    isPeriod ? 0 : years === 'calendar' ? year - age : year;
  const least = (key: (rate: DeathRate) => number): number =>
    rates.reduce((a, rate) => Math.min(a, key(rate)), Infinity);
  const [firstAge, lastAge] = [least(({ age }) => age), -least(({ age }) => -age)];
  const [firstBirthYear, lastBirthYear] = [least(birthYearOf), -least((rate) => -birthYearOf(rate))];
  const deathRates = Array.from({ length: lastBirthYear - firstBirthYear + 1 }, () =>
    new Array<number | null>(lastAge - firstAge + 1).fill(null),
  );
  for (const rate of rates) {
    deathRates[birthYearOf(rate) - firstBirthYear][rate.age - firstAge] =
      closed && rate.age === lastAge ? 1 : rate.rate;
  }
  if (!isPeriod) return generationalTable({ firstAge, firstBirthYear, deathRates });
  const gap = deathRates[0].indexOf(null);
  if (gap >= 0) throw new InputError('format', 'file', `has no death rate at age ${firstAge + gap}`);
  return periodTable({ firstAge, deathRates: deathRates[0] as number[] });
}

/** Death rates (qx) or survivors (lx) by age, or by age and year, from CSV, xlsx or XTbML. */
export function readMortalityTable(
  contents: FileContents,
  options: ReadMortalityTableOptions = {},
): ReadReport & { readonly mortality: MortalityTable } {
  const checked = parse(schema, options, '');
  const xml = xmlText(checkContents(contents, 'file'), checked.encoding);
  const applies = (key: string): boolean =>
    xml === undefined ? key !== 'table' : ['encoding', 'years', 'closed', 'table'].includes(key);
  const stray = Object.keys(checked).find((key) => !applies(key));
  if (stray) throw new InputError('inconsistent', stray, `is given, but the file is ${xml ? '' : 'not '}XTbML`);
  const { rates, years, report } =
    xml === undefined
      ? readTabular(contents, checked)
      : { rates: readXtbml(xml, checked.table), years: checked.years, report: { unusedColumns: [], skippedRows: [] } };
  return deepFreeze({ mortality: assemble(rates, years, checked.closed), ...report });
}
