// The dates of a scenario file, as years from today.
import { addMonths, daysBetween } from '../../core/dates.js';
import type { Located } from '../table/named-columns.js';
import { HEADER, type Table } from '../table/table.js';
import { yearsIn } from '../table/years.js';
import type { ReadScenarioSetOptions } from './scenario-options.js';

/** How far a weekend or holiday can move a date. */
const ROLL_DAYS = 4;
/** Times that start between these are calendar years. */
const [FIRST_YEAR, LAST_YEAR] = [1900, 2400];

/** A grid of months is counted in twelfths, so that it meets whole years. Any other is counted in days. */
export function yearsOfDates(dates: readonly string[], { valuationDate }: ReadScenarioSetOptions): number[] {
  const distinct = [...new Set(dates)].sort();
  const today = valuationDate ?? distinct[0];
  const days = distinct.map((date) => daysBetween(today, date));
  const months = days.map((count) => Math.round((12 * count) / 365.25));
  const isOnGrid = (date: string, i: number): boolean =>
    months[i] !== months[i - 1] && Math.abs(daysBetween(addMonths(today, months[i]), date)) <= ROLL_DAYS;
  const isMonthly = distinct.every(isOnGrid);
  const years = new Map(distinct.map((date, i) => [date, isMonthly ? months[i] / 12 : days[i] / 365.25]));
  return dates.map((date) => years.get(date) as number);
}

/** Bare numbers count steps, or are calendar years. A tenor such as 6M says its own unit. */
export function yearsOfSteps(
  table: Table,
  cells: readonly Located[],
  { stepsPerYear = 1, valuationDate }: ReadScenarioSetOptions,
): Located[] {
  const first = cells.reduce((least, { value }) => Math.min(least, value), Infinity);
  if (first >= FIRST_YEAR && first <= LAST_YEAR) {
    // The first of January is also the end of the year before.
    const today = !valuationDate || valuationDate === `${first + 1}-01-01` ? first : Number(valuationDate.slice(0, 4));
    const early = cells.find(({ value }) => value < today);
    if (early)
      table.expected(early.row, early.column, `a year from that of the valuationDate, ${valuationDate}`, 'range');
    return cells.map((cell) => ({ ...cell, value: cell.value - today }));
  }
  const hasUnit = ({ row, column }: Located): boolean =>
    (row !== HEADER && table.inMonths[column]) ||
    yearsIn(table, row, column) !== undefined ||
    /^year/i.test(String(table.cell(row, column)));
  return cells.map((cell) =>
    stepsPerYear === 1 || hasUnit(cell) ? cell : { ...cell, value: cell.value / stepsPerYear },
  );
}
