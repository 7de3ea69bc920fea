// Where the table lies in a file: its sheet, its header and its last row.
import { InputError } from '../core/errors.js';
import { checkContents, decodeText, isZip } from './contents.js';
import { type Separator, splitCsv } from './csv.js';
import { looksLikeDate } from './dates.js';
import { numeral } from './numerals.js';
import type { FileOptions } from './options.js';
import { type Cell, openWorkbook } from './workbook.js';

export type Row = readonly Cell[];

export interface Grid {
  /** Text is trimmed, and an empty cell is undefined. */
  readonly rows: readonly Row[];
  readonly sheet?: string;
  readonly separator?: Separator;
}

/** The header is looked for in this many rows that are not empty. */
const HEAD = 100;

/** A name without its letter case, accents, spaces and punctuation. Those of a number count: 1.5 is not 15. */
export function nameKey(name: string): string {
  const folded = name.normalize('NFKD').toLowerCase();
  return /\p{L}/u.test(folded) ? folded.replace(/[^\p{L}\p{N}]/gu, '') : folded.trim();
}

export function filled(row: Row): number {
  let count = 0;
  for (const cell of row) if (cell !== undefined) count++;
  return count;
}

/** A number or a date, as opposed to a label. */
export function isFigure(cell: Cell): boolean {
  if (typeof cell === 'string') return numeral(cell) !== undefined || looksLikeDate(cell);
  return typeof cell === 'number' || (typeof cell === 'object' && !('error' in cell));
}

function tidy(rows: readonly Row[]): readonly Row[] {
  for (const row of rows as Cell[][]) {
    for (let i = 0; i < row.length; i++) {
      const cell = row[i];
      if (typeof cell !== 'string') continue;
      // Fixed-width exports pad with NUL, and DOS ends a file with Ctrl-Z.
      const hasPadding = cell.charCodeAt(cell.length - 1) < 27;
      // biome-ignore lint/suspicious/noControlCharactersInRegex: see above
      row[i] = (hasPadding ? cell.replace(/[\x00\x1a]/g, '') : cell).trim() || undefined;
    }
  }
  return rows;
}

function headOf(rows: readonly Row[]): number[] {
  const indices: number[] = [];
  for (let i = 0; i < rows.length && indices.length < HEAD; i++) if (filled(rows[i]) > 0) indices.push(i);
  return indices;
}

function matches(row: Row, known: ReadonlySet<string>): number {
  return new Set(row.map((cell) => (typeof cell === 'string' ? nameKey(cell) : '')).filter((key) => known.has(key)))
    .size;
}

export function loadGrid(contents: unknown, options: FileOptions, known: ReadonlySet<string>, field: string): Grid {
  const checked = checkContents(contents, field);
  if (!isZip(checked)) {
    if (options.sheet !== undefined) throw new InputError('inconsistent', 'sheet', `is given, but ${field} is text`);
    const { rows, separator } = splitCsv(decodeText(checked, field, options.encoding), field, options.separator);
    return { rows: tidy(rows), separator };
  }
  const workbook = openWorkbook(checked, field);
  const load = (name: string): Grid => {
    const sheet = workbook.sheet(name, { markPercentages: true });
    return { rows: tidy(sheet.rows), sheet: sheet.name };
  };
  if (options.sheet !== undefined) return load(options.sheet);
  const visible = workbook.sheetNames.filter((name) => !workbook.hiddenSheetNames.includes(name));
  let grids = visible.map(load);
  const tests = [(row: Row) => row.some(isFigure), (row: Row) => matches(row, known) > 0];
  for (const test of tests) {
    const passing = grids.filter(({ rows }) => headOf(rows).some((index) => test(rows[index])));
    if (passing.length > 0) grids = passing;
  }
  if (grids.length === 1) return grids[0];
  const names = workbook.sheetNames.map((name) => `"${name}"`).join(', ');
  throw new InputError('format', field, `has the sheets ${names}. Choose one with the option sheet`);
}

/** The index of the header: the row with the most known names, or else the first that is as wide as the data. */
export function findHeader(rows: readonly Row[], known: ReadonlySet<string>): number {
  const head = headOf(rows);
  const labels = (index: number): number =>
    rows[index].filter((cell) => typeof cell === 'string' && !isFigure(cell)).length;
  const widths = head.map((index) => filled(rows[index]));
  const lower = widths.slice(widths.length >> 1).sort((a, b) => a - b);
  const width = lower[lower.length >> 1];

  const [named] = head
    .filter((_, i) => widths[i] > width / 2)
    .map((index) => ({ index, score: known.size > 0 ? matches(rows[index], known) : 0 }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || labels(b.index) - labels(a.index));
  if (named) return named.index;

  // The corner above a column of row labels is often empty.
  const wide = head.filter((index, i) => widths[i] >= width || (widths[i] === width - 1 && lacksCorner(rows, index)));
  // A title can be as wide as a narrow table. Then an empty row parts it from the header.
  const firstData = wide.findIndex((index) => labels(index) === 0 || (index > wide[0] && rows[index].some(isFigure)));
  const above = firstData < 0 ? [] : wide.slice(1, firstData);
  return above.findLast((index) => filled(rows[index - 1]) === 0) ?? wide[0];
}

function lacksCorner(rows: readonly Row[], index: number): boolean {
  const start = (row: Row = []): number => row.findIndex((cell) => cell !== undefined);
  return filled(rows[index]) > 0 && start(rows[index]) === start(rows[index + 1]) + 1;
}

/** A line of text under the data: after an empty row, or marked as a note. */
export function isNote(row: Row, isApart: boolean): boolean {
  const text = row.find((cell) => cell !== undefined);
  if (typeof text !== 'string' || isFigure(text)) return false;
  if (/^(#\s|```|\*|(sources?|notes?|quelle)\s?:)/i.test(text)) return filled(row) === 1 || !row.some(isFigure);
  return isApart && filled(row) === 1;
}

const TOTAL = /^(grand |sub-?|sous-)?(totals?|totaux|totale|sum|somme|summe|gesamt\w*)\b/i;

export function hasTotalLabel(row: Row): boolean {
  return row.some((cell) => typeof cell === 'string' && cell.charCodeAt(0) > 64 && TOTAL.test(cell));
}

/** Whether some cell of the row is the sum of its column in the rows above, under either decimal mark. */
export function sumsRowsAbove(rows: readonly Row[], index: number): boolean {
  const amount = (cell: Cell, mark: '.' | ','): number =>
    typeof cell === 'string' ? Number(numeral(cell)?.[mark]) : typeof cell === 'number' ? cell : Number.NaN;
  return rows[index].some((cell, column) =>
    (['.', ','] as const).some((mark) => {
      const total = amount(cell, mark);
      if (!total) return false;
      let [sum, terms] = [0, 0];
      for (let i = 0; i < index; i++) {
        const term = amount(rows[i][column], mark) || 0;
        sum += term;
        if (term !== 0) terms++;
      }
      return terms > 1 && Math.abs(sum - total) <= 1e-6 * Math.abs(total);
    }),
  );
}
