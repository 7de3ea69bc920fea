// Death rates that depend on the years since the policy began, as well as on age.
import type { SelectTable } from '../../alm/fund/life-tables.js';
import { type PeriodTable, periodTable } from '../../alm/fund/mortality.js';
import { InputError } from '../../core/errors.js';
import { consecutive } from '../table/named-columns.js';
import { HEADER, type NumberRules, type Table } from '../table/table.js';
import { type AgePoint, type AgeSeries, agesIn, columnSeries, DURATIONS, gridOf } from './age-series.js';

export type { SelectTable };

export interface SelectSeries {
  /** One for each policy year, in order. */
  readonly select: readonly AgeSeries[];
  readonly ultimate?: AgeSeries;
}

/** As q[x]+1 and q[x-1]+1, or as "Duration 1". */
const [NOTATION, DURATION] = [
  /^q? ?\[x(?: ?- ?\d+)?\](?: ?\+ ?(\d+))?$/i,
  /^(?:dur(?:ation)?\.?|year|select)?[ _]?(\d\d?)$/i,
];
const ULTIMATE = /^(?:ult(?:imate)?\.?|(?:dur(?:ations?)?\.? ?)?\d+ ?\+|q ?_?\(?x(?: ?\+ ?\d+)?\)?)$/i;

export function hasSelectNotation(table: Table): boolean {
  return table.columns.some((column) => NOTATION.exec(table.name(column))?.[1]);
}

/** Which ages the rows are for, if the names of the columns say. */
export function statedAges(table: Table, ageColumn: number): 'entry' | 'attained' | undefined {
  const has = (pattern: RegExp): boolean => table.columns.some((column) => pattern.test(table.name(column)));
  if (/issue|entry/i.test(table.name(ageColumn)) || has(/\[x\] ?\+/i)) return 'entry';
  return /attained/i.test(table.name(ageColumn)) || has(/\[x ?-/i) ? 'attained' : undefined;
}

/** A column for each policy year, and perhaps one of ultimate rates. Undefined for another layout. */
export function wideSelectSeries(table: Table, ageColumn: number, rules: NumberRules): SelectSeries | undefined {
  const durations = table.columns.flatMap((column) => {
    const name = table.name(column).normalize('NFKC');
    const parts = NOTATION.exec(name) ?? DURATION.exec(Number.isNaN(Number(name)) ? name : String(Number(name)));
    return parts ? [{ value: Number(parts[1] ?? 0), row: HEADER, column }] : [];
  });
  const last = table.columns.find((column) => ULTIMATE.test(table.name(column)));
  if (durations.length < (last === undefined ? 2 : 1)) return undefined;
  const ages = agesIn(table, ageColumn);
  return {
    select: consecutive(table, durations, ...DURATIONS).map(({ value, column }) =>
      columnSeries(table, ages, column, rules, value),
    ),
    ultimate: last === undefined ? undefined : columnSeries(table, ages, last, rules),
  };
}

export function periodTableOf(rates: readonly AgePoint[]): PeriodTable {
  const { firstColumn: firstAge, rows } = gridOf(rates.map(({ age, value }) => [0, age, value]));
  const gap = rows[0].indexOf(null);
  if (gap >= 0) throw new InputError('format', 'file', `has no death rate at age ${firstAge + gap}`);
  return periodTable({ firstAge, deathRates: rows[0] as number[] });
}

/** `ages` says what the ages of the select rates are, and `ultimateShift` takes those of the others to attained ages. */
export function selectTableOf(
  { select, ultimate }: SelectSeries,
  ages: 'entry' | 'attained',
  ultimateShift: number,
  ratesOf: (series: AgeSeries) => readonly AgePoint[],
): SelectTable {
  const { key: first = 0 } = select[0];
  if (first > 1) throw new InputError('format', 'file', `starts at duration ${first}, expected 0 or 1`);
  const cells = select.flatMap((series) => {
    const year = (series.key ?? 0) - first;
    return ratesOf(series).map(({ age, value }) => [ages === 'entry' ? age : age - year, year, value] as const);
  });
  const { firstRow: firstAge, firstColumn, rows: selectRates } = gridOf(cells);
  if (firstColumn > 0 || firstAge < 0)
    throw new InputError('format', 'file', 'has select rates that no entrant reaches');
  const rest =
    ultimate && periodTableOf(ratesOf(ultimate).map((point) => ({ ...point, age: point.age + ultimateShift })));
  return { kind: 'selectTable', firstAge, selectRates, ...(rest && { ultimate: rest }) };
}
