import { fields, oneOf, optional, parse } from '../../core/checks.js';
import type { FileContents } from '../formats/contents.js';
import { DATE_ORDERS, type DateOrder, looksLikeDate } from '../formats/dates.js';
import { datesAt } from '../table/cell-dates.js';
import { reported } from '../table/coverage.js';
import { columnCells, openColumns } from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields, type ReadReport } from '../table/options.js';
import { isMeantAsNumber } from './numeric-table.js';

/** The options of {@link readHistory}. */
export interface ReadHistoryOptions extends ColumnOptions<'date' | 'value', 'value'> {
  /** Needed when no date in the file tells day from month. */
  readonly dateOrder?: DateOrder;
  /** Which row of the file counts when a date has different values. By default that is an error. */
  readonly repeatedDates?: 'first' | 'last';
}

/** The result of {@link readHistory}. */
export interface HistoryFile extends ReadReport {
  /** ISO dates, increasing. */
  readonly dates: readonly string[];
  /** The value at each date, with any percentage as a decimal. */
  readonly values: readonly number[];
  /** Rows with a date but no value, by row number from 1. */
  readonly rowsWithoutValue: readonly number[];
  /** Rows left out because another has the same date. */
  readonly repeatedRows: readonly number[];
}

const NAMES = {
  date: ['dates', 'datum', 'time period', 'observation date'],
  value: ['close', 'obs value', 'valeur', 'wert'],
};

function schema() {
  return fields({
    ...columnOptionFields(['date', 'value'], ['value']),
    dateOrder: optional(oneOf(...DATE_ORDERS)),
    repeatedDates: optional(oneOf('first', 'last')),
  });
}

/**
 * One dated series, such as an index or a rate. Its rows may come in any order.
 *
 * @example
 * ```js
 * readHistory('Date,Close\n2025-12-31,104.2\n2024-12-31,98.5').values; // [98.5, 104.2]
 * ```
 */
export function readHistory(contents: FileContents, options: ReadHistoryOptions = {}): HistoryFile {
  const checked = parse(schema, options, '');
  const { table, find, need, rules } = openColumns(contents, checked, NAMES, { isDated: true });
  const only = (columns: readonly number[]): number | undefined => (columns.length === 1 ? columns[0] : undefined);
  const dateColumn =
    find('date') ?? only(table.columns.filter((column) => looksLikeDate(table.cell(0, column)))) ?? need('date');
  const others = table.columns.filter((column) => column !== dateColumn);
  const valueColumn =
    find('value') ??
    only(others.filter((column) => table.some(column, isMeantAsNumber))) ??
    only(others) ??
    need('value');

  const valueRules = rules('value');
  const byDate = new Map<string, { row: number; value: number }>();
  const [rowsWithoutValue, repeatedRows]: number[][] = [[], []];
  for (const [row, date] of datesAt(table, columnCells(table, dateColumn), checked.dateOrder).entries()) {
    if (table.isBlank(row, valueColumn)) {
      rowsWithoutValue.push(table.rowNumber(row));
      continue;
    }
    const value = table.number(row, valueColumn, valueRules);
    const earlier = byDate.get(date);
    if (earlier && earlier.value !== value && !checked.repeatedDates) {
      const clash = `gives ${date} the value ${value}, but row ${table.rowNumber(earlier.row)} gives it ${earlier.value}`;
      table.fail(row, valueColumn, `${clash}. Set the option repeatedDates to 'first' or 'last'`, 'inconsistent');
    }
    const isKept = !earlier || checked.repeatedDates === 'last';
    if (earlier) repeatedRows.push(table.rowNumber(isKept ? earlier.row : row));
    if (isKept) byDate.set(date, { row, value });
  }
  if (byDate.size === 0) table.expected(0, valueColumn, 'a number in at least one row');
  const sorted = [...byDate].sort(([a], [b]) => (a < b ? -1 : 1));
  const read = {
    dates: sorted.map(([date]) => date),
    values: sorted.map(([, { value }]) => value),
    rowsWithoutValue,
    repeatedRows: repeatedRows.sort((a, b) => a - b),
  };
  return reported(read, { ...table.report(), rowsRead: sorted.length });
}
