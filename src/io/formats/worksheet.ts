// The XML of one sheet, as rows of cells.
import { InputError } from '../../core/errors.js';
import { type Cell, columnOf, filled } from './cells.js';
import { dateOfSerial } from './dates.js';
import { needsApostrophe } from './exact-text.js';
import { requireWithin } from './limits.js';
import { shifted } from './numerals.js';
import type { Style } from './styles.js';
import { attribute, type Visit } from './xml.js';

/** What a sheet needs from the rest of its workbook. */
export interface Lookups {
  readonly strings: readonly string[];
  readonly styles: readonly Style[];
  readonly from1904: boolean;
  /** Whether the workbook asks to be calculated on opening, as one does that a program wrote. */
  readonly awaitsCalculation: boolean;
  /** Read so far in all sheets, with the empty ones that lead up to a value. */
  cells: number;
}

const NEVER_CALCULATED = { error: 'a formula never calculated: open and save the file' };

export function restoreControls(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

function cellOf(attributes: string, stored: string, lookups: Lookups, markPercentages: boolean): Cell {
  const type = attribute(attributes, 't');
  const { shows, power = 0, isExact } = lookups.styles[Number(attribute(attributes, 's') ?? 0)] ?? {};
  if (type === 's' || type === 'str' || type === 'inlineStr') {
    const text = type === 's' ? lookups.strings[Number(stored)] : restoreControls(stored);
    if (text === undefined) return { error: 'a text that the workbook lacks' };
    return isExact && needsApostrophe(text) ? `'${text}` : text.trim();
  }
  if (type === 'b') return stored === '1' || stored === 'true';
  if (type === 'd') return { date: stored.slice(0, 10) };
  const value = stored.trim() === '' ? Number.NaN : Number(stored);
  if (type === 'e' || !Number.isFinite(value)) return { error: stored };
  if (shows === 'negated' && value > 0) return { error: `${value}, which its format shows with a minus` };
  const date = shows === 'date' && dateOfSerial(value, lookups.from1904);
  if (date) return { date };
  if (shows !== 'percentage') return value;
  return markPercentages ? { percentage: shifted(value, power) } : shifted(value, power);
}

/**
 * A label that is merged down a column stands for each of its rows. A number may be theirs too, or their sum, so the
 * rows under it get an error in place of an empty cell, which a default would fill.
 */
function spreadDown(range: string, rows: readonly Cell[][], place: (row: number, column: number, cell: Cell) => void) {
  const [, letters, top, bottom] = /^([A-Z]+)(\d+):\1(\d+)$/.exec(range) ?? [];
  const column = columnOf(letters ?? '');
  const first = rows[Number(top) - 1]?.[column];
  if (first === undefined) return;
  const cell = typeof first === 'string' ? first : { error: `merged with ${letters}${top}` };
  for (let row = Number(top); row < Math.min(Number(bottom), rows.length); row++) {
    // Ranges that overlap are damage, and going over them again would take long.
    if (rows[row][column] !== undefined) return;
    place(row, column, filled(rows[row]) > 0 ? cell : undefined);
  }
}

export function readRows(visit: Visit, lookups: Lookups, markPercentages: boolean, field: string): Cell[][] {
  const rows: Cell[][] = [];
  function place(row: number, column: number, cell: Cell): void {
    if (!(Number.isInteger(row) && row >= 0 && column >= 0)) {
      throw new InputError('format', field, 'is a damaged workbook: a cell has no valid address');
    }
    requireWithin('rows', row + 1, field);
    requireWithin('columns', column + 1, field);
    lookups.cells += Math.max(0, row - rows.length) + Math.max(1, column + 1 - (rows[row]?.length ?? 0));
    requireWithin('cells', lookups.cells, field);
    while (rows.length <= row) rows.push([]);
    if (cell === undefined) return;
    while (rows[row].length < column) rows[row].push(undefined);
    rows[row][column] = cell;
  }
  /** By column, the rows whose formula stores a placeholder. A column leaves once one of its formulas has a value. */
  const placeholders = new Map<number, number[] | undefined>();
  let [row, column] = [-1, -1];
  let [cellAttributes, stored, hasFormula, isPhonetic] = ['', '', false, false];
  function closeCell(): void {
    const cell = stored === '' ? '' : cellOf(cellAttributes, stored, lookups, markPercentages);
    if (cell !== '') place(row, column, cell);
    if (!hasFormula) return;
    if (stored === '' && attribute(cellAttributes, 't') !== 'str') {
      place(row, column, { error: 'a formula with no stored value: open and save the file' });
    } else if (!lookups.awaitsCalculation) return;
    else if (Number(stored) !== 0) placeholders.set(column, undefined);
    else if (placeholders.has(column)) placeholders.get(column)?.push(row);
    else placeholders.set(column, [row]);
  }
  visit({
    open(name, attributes) {
      if (name === 'c') {
        const address = attribute(attributes, 'r');
        column = address ? columnOf(address) : column + 1;
        cellAttributes = attributes;
        stored = '';
        hasFormula = false;
      } else if (name === 'row') {
        row = Number(attribute(attributes, 'r') ?? row + 2) - 1;
        column = -1;
      } else if (name === 'f') hasFormula = true;
      else if (name === 'rPh') isPhonetic = true;
      else if (name === 'mergeCell') spreadDown(attribute(attributes, 'ref') ?? '', rows, place);
    },
    close(name, text) {
      if (name === 'v' || (name === 't' && !isPhonetic)) stored += text;
      else if (name === 'rPh') isPhonetic = false;
      else if (name === 'c') closeCell();
    },
  });
  for (const [column, stale = []] of placeholders) for (const row of stale) place(row, column, NEVER_CALCULATED);
  return rows;
}
