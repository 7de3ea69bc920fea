import { show } from '../../core/checks.js';
import type { Cell } from '../formats/cells.js';
import { DATE_ORDERS, type DateOrder, type DateReadings, dateReadings } from '../formats/dates.js';
import type { Place, Table } from './table.js';

/** The ISO date of each cell. Day and month are told apart by all of them. Two-digit years start at `firstYear`. */
export function datesAt(table: Table, cells: readonly Place[], given?: DateOrder, firstYear?: number): string[] {
  const calendar = { firstYear, from1904: table.from1904 };
  // A long file of scenarios has each date thousands of times.
  const known = new Map<Cell, DateReadings>();
  const readings = cells.map(({ row, column }) => {
    table.use(column);
    const cell = table.cell(row, column);
    if (!known.has(cell)) known.set(cell, dateReadings(cell, calendar) ?? table.expected(row, column, 'a date'));
    return known.get(cell) as DateReadings;
  });
  let orders: readonly DateOrder[] = given ? [given] : DATE_ORDERS;
  readings.forEach((reading, i) => {
    if (typeof reading === 'string') return;
    const left = orders.filter((order) => reading[order]);
    const what = `a date in the order ${orders.join(' or ')}, as ${given ? 'the option dateOrder says' : 'in those before it'}`;
    if (left.length === 0) table.expected(cells[i].row, cells[i].column, what);
    orders = left;
  });
  return readings.map((reading, i) => {
    if (typeof reading === 'string') return reading;
    const dates = [...new Set(orders.map((order) => reading[order] as string))];
    if (dates.length === 1) return dates[0];
    const remedy = `Set the option dateOrder to ${orders.map((order) => `'${order}'`).join(' or ')}`;
    const { row, column } = cells[i];
    return table.fail(
      row,
      column,
      `is ${show(table.text(row, column))}, which could be ${dates.join(' or ')}. ${remedy}`,
    );
  });
}
