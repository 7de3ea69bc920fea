// A file as rows of cells, whether it is CSV or one sheet of a workbook.
import { InputError } from '../../core/errors.js';
import { type Cell, filled, type Row } from '../formats/cells.js';
import { checkContents, decodeText, isZip } from '../formats/contents.js';
import { type CsvSeparator, splitCsv } from '../formats/csv.js';
import { looksLikeDate } from '../formats/dates.js';
import { protectedText, trimmed } from '../formats/exact-text.js';
import { requireWithin } from '../formats/limits.js';
import { numeral } from '../formats/numerals.js';
import { openWorkbook } from '../formats/workbook.js';
import type { FileOptions } from './options.js';

export interface Grid {
  /** Text is trimmed, and an empty cell is undefined. */
  readonly rows: readonly Row[];
  /** The untouched text of the cells that had an apostrophe in front. */
  readonly exact: ReadonlyMap<Row, ReadonlyMap<number, string>>;
  readonly sheet?: string;
  readonly from1904?: boolean;
  readonly separator?: CsvSeparator | ' ';
}

/** The header is looked for in this many rows that are not empty. */
const HEAD = 100;

/** A name without its letter case, accents, spaces and punctuation. Those of a number count: 1.5 is not 15. */
export function nameKey(name: string): string {
  const folded = name.normalize('NFKD').toLowerCase();
  return /\p{L}/u.test(folded) ? folded.replace(/[^\p{L}\p{N}]/gu, '') : folded.trim();
}

/** A number or a date, as opposed to a label. */
export function isFigure(cell: Cell): boolean {
  if (typeof cell === 'string') return numeral(cell) !== undefined || looksLikeDate(cell);
  return typeof cell === 'number' || (typeof cell === 'object' && !('error' in cell));
}

function tidy(rows: readonly Row[], field: string): Pick<Grid, 'rows' | 'exact'> {
  const exact = new Map<Row, Map<number, string>>();
  for (const row of rows as Cell[][]) {
    for (let i = 0; i < row.length; i++) {
      const cell = row[i];
      if (typeof cell !== 'string') continue;
      const first = cell.charCodeAt(0);
      const last = cell.charCodeAt(cell.length - 1);
      // Short, with a letter, digit or sign at each end: nearly every cell.
      if (first > 39 && first < 127 && last > 32 && last < 127 && cell.length < 1000) continue;
      const text = protectedText(cell);
      requireWithin('characters in a cell', (text ?? cell).length, field);
      if (text !== undefined) exact.set(row, (exact.get(row) ?? new Map()).set(i, text));
      row[i] = trimmed(text ?? cell) || text;
    }
  }
  return { rows, exact };
}

/** How a spreadsheet heads a column. */
export function isLetter(name: string): boolean {
  return /^[A-Z]{1,3}$/.test(name);
}

/** The column names that a reader looks for, by their keys. */
export interface KnownNames {
  readonly all: ReadonlySet<string>;
  /** Without those that may be a column's letter, which is found among data too: a rating of B, a product A. */
  readonly words: ReadonlySet<string>;
}

export function knownNames(names: readonly string[]): KnownNames {
  return { all: new Set(names.map(nameKey)), words: new Set(names.filter((name) => !isLetter(name)).map(nameKey)) };
}

export function headOf(rows: readonly Row[]): number[] {
  const indices: number[] = [];
  for (let i = 0; i < rows.length && indices.length < HEAD; i++) if (filled(rows[i]) > 0) indices.push(i);
  return indices;
}

/** How many of the names a row has. */
export function matches(row: Row, { all, words }: KnownNames): number {
  const keys = new Set(
    row.map((cell) => (typeof cell === 'string' ? nameKey(cell) : '')).filter((key) => all.has(key)),
  );
  return keys.size > 0 && row.some(isFigure) ? [...keys].filter((key) => words.has(key)).length : keys.size;
}

export function loadGrid(contents: unknown, options: FileOptions, known: KnownNames, field: string): Grid {
  const checked = checkContents(contents, field);
  if (!isZip(checked)) {
    if (options.sheet !== undefined) throw new InputError('inconsistent', 'sheet', `is given, but ${field} is text`);
    const { rows, separator } = splitCsv(decodeText(checked, field, options.encoding), field, options.separator);
    return { ...tidy(rows, field), separator };
  }
  const workbook = openWorkbook(checked, field);
  const load = (name: string): Grid => {
    const sheet = workbook.sheet(name, { markPercentages: true });
    return { ...tidy(sheet.rows, field), sheet: sheet.name, from1904: workbook.from1904 };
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
