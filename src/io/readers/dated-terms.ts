// Terms that a file may give in years or as dates.
import { oneOf, optional } from '../../core/checks.js';
import { dateSchema, daysBetween } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import { DATE_ORDERS, type DateOrder, dateReadings, looksLikeDate } from '../formats/dates.js';
import { datesAt } from '../table/cell-dates.js';
import { columnCells } from '../table/named-columns.js';
import type { FieldLayout } from '../table/record-options.js';
import type { Table } from '../table/table.js';

/** How a reader turns the dates of a file into years. */
export interface ValuationDateOptions {
  /** An ISO date. Terms that are dates are counted from it, in years of 365.25 days. */
  readonly valuationDate?: string;
  /** Needed when no date in the file tells day from month. */
  readonly dateOrder?: DateOrder;
}

/** A two-digit year this recent is of a bond that has matured, not of one with nearly a century to run. */
const RECENT_YEARS = 2;
/** A start, unlike an end, may lie far back. */
const YEARS_SINCE_START = 50;

export function datedOptionFields() {
  return { valuationDate: optional(dateSchema()), dateOrder: optional(oneOf(...DATE_ORDERS)) };
}

export function checkDatedOptions({ valuationDate, dateOrder }: ValuationDateOptions): ValuationDateOptions {
  if (dateOrder && !valuationDate)
    throw new InputError('missing', 'valuationDate', 'is missing, but dateOrder is given');
  return { valuationDate, dateOrder };
}

export function yearsBetween(first: string, last: string): number {
  return daysBetween(first, last) / 365.25;
}

/** A start that has passed is 0. Any other date must lie ahead. */
export function datedTerm(
  { valuationDate, dateOrder }: ValuationDateOptions,
  names: string[],
  isStart = false,
): FieldLayout {
  function special(table: Table, column: number): ((row: number) => number) | undefined {
    if (valuationDate === undefined) {
      if (!table.some(column, looksLikeDate)) return undefined;
      table.refuse(`has dates in the column "${table.name(column)}". Give the option valuationDate`, 'missing');
    }
    if (!table.some(column, (cell) => dateReadings(cell) !== undefined)) return undefined;
    const cells = columnCells(table, column).filter(({ row }) => table.cell(row, column) !== undefined);
    const firstYear = Number(valuationDate.slice(0, 4)) - (isStart ? YEARS_SINCE_START : RECENT_YEARS);
    const dates = new Map(datesAt(table, cells, dateOrder, firstYear).map((date, at) => [cells[at].row, date]));
    return (row) => {
      const years = yearsBetween(valuationDate, dates.get(row) ?? table.expected(row, column, 'a date'));
      if (years > 0) return years;
      return isStart ? 0 : table.expected(row, column, `a date after ${valuationDate}`, 'range');
    };
  }
  return { type: 'years', names, special };
}
