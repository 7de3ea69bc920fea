// A file as rows of cells, whether it is CSV or one sheet of a workbook.
import { InputError } from '../../core/errors.js';
import { checkContents, decodeText, isZip } from '../formats/contents.js';
import { type Separator, splitCsv } from '../formats/csv.js';
import { looksLikeDate } from '../formats/dates.js';
import { requireWithin } from '../formats/limits.js';
import { numeral } from '../formats/numerals.js';
import { type Cell, openWorkbook } from '../formats/workbook.js';
import type { FileOptions } from './options.js';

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

function tidy(rows: readonly Row[], field: string): readonly Row[] {
  for (const row of rows as Cell[][]) {
    for (let i = 0; i < row.length; i++) {
      const cell = row[i];
      if (typeof cell !== 'string') continue;
      requireWithin('characters in a cell', cell.length, field);
      // Fixed-width exports pad with NUL, and DOS ends a file with Ctrl-Z.
      const hasPadding = cell.charCodeAt(cell.length - 1) < 27;
      // biome-ignore lint/suspicious/noControlCharactersInRegex: see above
      row[i] = (hasPadding ? cell.replace(/[\x00\x1a]/g, '') : cell).trim() || undefined;
    }
  }
  return rows;
}

export function headOf(rows: readonly Row[]): number[] {
  const indices: number[] = [];
  for (let i = 0; i < rows.length && indices.length < HEAD; i++) if (filled(rows[i]) > 0) indices.push(i);
  return indices;
}

export function matches(row: Row, known: ReadonlySet<string>): number {
  return new Set(row.map((cell) => (typeof cell === 'string' ? nameKey(cell) : '')).filter((key) => known.has(key)))
    .size;
}

export function loadGrid(contents: unknown, options: FileOptions, known: ReadonlySet<string>, field: string): Grid {
  const checked = checkContents(contents, field);
  if (!isZip(checked)) {
    if (options.sheet !== undefined) throw new InputError('inconsistent', 'sheet', `is given, but ${field} is text`);
    const { rows, separator } = splitCsv(decodeText(checked, field, options.encoding), field, options.separator);
    return { rows: tidy(rows, field), separator };
  }
  const workbook = openWorkbook(checked, field);
  const load = (name: string): Grid => {
    const sheet = workbook.sheet(name, { markPercentages: true });
    return { rows: tidy(sheet.rows, field), sheet: sheet.name };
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
