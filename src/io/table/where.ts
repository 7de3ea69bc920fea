// The option `where`, which picks rows by what they hold.
import { show } from '../../core/checks.js';
import { type Cell, written } from '../formats/cells.js';
import { dateReadings } from '../formats/dates.js';
import { plain } from '../formats/exact-text.js';
import { numeral, shifted } from '../formats/numerals.js';
import { quoted } from './quoted.js';
import type { Table } from './table.js';

/** Case and the number of spaces do not count, but signs do: A+ is not A-. */
const folded = (text: string): string => plain(text).trim().toLowerCase().replace(/\s+/g, ' ');

/** A number matches however it is written, and so does an ISO date where day and month are not in doubt. */
function matcher(
  table: Table,
  column: number,
  values: readonly (string | number | boolean)[],
): (cell: Cell) => boolean {
  const texts = new Set(values.map((value) => folded(String(value))));
  const numbers = new Set(values.filter((value) => typeof value === 'number'));
  const mark = numbers.size > 0 ? table.marks.markOf(column) : undefined;
  const hasDates = values.some((value) => /^\d{4}-\d\d-\d\d$/.test(String(value)));
  const test = (cell: Cell): boolean => {
    if (texts.has(folded(written(cell)))) return true;
    const parsed = mark && numeral(written(cell));
    if (parsed && numbers.has(shifted(parsed[mark] ?? Number.NaN, parsed.isPercentage ? -2 : 0))) return true;
    const readings = hasDates ? dateReadings(cell, { from1904: table.from1904 }) : undefined;
    const dates = typeof readings === 'object' ? Object.values(readings).filter(Boolean) : [readings];
    return dates.length > 0 && dates.every((date) => texts.has(date as string));
  };
  const known = new Map<Cell, boolean>();
  return (cell) => known.get(cell) ?? (known.set(cell, test(cell)).get(cell) as boolean);
}

export function pickRows(table: Table): void {
  for (const [name, wanted] of Object.entries(table.options.where ?? {})) {
    const column = table.chosen(name, 'the option where');
    table.use(column);
    const values = [wanted].flat();
    const isWanted = matcher(table, column, values);
    const others = [...table.rows.keys()].filter((row) => !isWanted(table.cell(row, column)));
    if (others.length === table.length) {
      const held = quoted([...new Set(table.rows.map((row) => written(row[column])))]);
      const problem = `has no row with ${values.map(show).join(' or ')} under ${show(name)}, as the option where asks`;
      table.refuse(`${problem}. That column has ${held}`, 'missing');
    }
    table.drop(others);
  }
}
