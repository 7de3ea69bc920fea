// Where the table lies in a grid: under which titles and labels, and above which notes.
import { show } from '../../core/checks.js';
import { filled, type Row } from '../formats/cells.js';
import { type Grid, isFigure, type KnownNames, matches } from './grid.js';
import { checkHeader, countLabelRows, findHeader, isYearsUnder, MOST_LABEL_ROWS, type Refuse } from './header-rows.js';
import type { FileOptions } from './options.js';
import { totalLabel } from './total-label.js';

/** Row numbers are the file's, from 1. */
export interface Layout {
  readonly header: Row;
  /** 0 where there is no header. */
  readonly headerNumber: number;
  /** The rows just above the header, with the empty ones, and the rows of labels under it. */
  readonly above: readonly Row[];
  readonly below: readonly Row[];
  readonly rows: Row[];
  readonly rowNumbers: number[];
  readonly skippedRows: number[];
}

/** What a reader expects, which helps to find its table. */
export interface Expectations {
  readonly known: KnownNames;
  /** Whether the header may hold nothing but numbers, such as years. */
  readonly numericHeader?: boolean;
  /** Whether a row is a date's. */
  readonly isDated?: boolean;
  /** Tells from the first two rows that the first is data. */
  readonly lacksHeader?: (first: Row, second: Row) => boolean;
}

const extent = (row: Row): number => row.findLastIndex((cell) => cell !== undefined) + 1;
const isEmpty = (row: Row): boolean => row[0] === undefined && filled(row) === 0;

/** A line of text under the data: after an empty row, or marked as a note. */
function isNote(row: Row, isApart: boolean): boolean {
  const text = row.find((cell) => cell !== undefined);
  if (typeof text !== 'string' || isFigure(text)) return false;
  if (/^(#\s|```|_{3}|©|\*|(sources?|notes?|quelle)\s?:)/i.test(text)) return filled(row) === 1 || !row.some(isFigure);
  return isApart && filled(row) === 1;
}

function dropNotes({ header, rows, rowNumbers, skippedRows }: Layout): void {
  let end = rows.length;
  while (end > 1 && isNote(rows[end - 1], filled(header) > 1 || filled(rows[0]) > 1)) end--;
  while (end < rows.length && !isNote(rows[end], rowNumbers[end] > rowNumbers[end - 1] + 1)) end++;
  rows.length = end;
  for (const number of rowNumbers.splice(end)) skippedRows.push(number);
}

/** The number of columns. In CSV, a cell too many or too few would shift its neighbours into the wrong ones. */
export function widthOf(layout: Layout, { separator }: Grid, { lastRow }: FileOptions, refuse: Refuse): number {
  const { header, headerNumber, above, below, rows, rowNumbers } = layout;
  let width = extent(headerNumber > 0 ? header : rows[0]);
  if (!separator) return rows.reduce((widest, row) => Math.max(widest, row.length), width);
  // A last column may have its name in another row of the header.
  for (const row of [...above.slice(-1), ...below])
    if (extent(row) <= header.length) width = Math.max(width, extent(row));
  const index = rows.findIndex((row) => row.length < width || (row.length > width && extent(row) > width));
  // A total often stops after its last amount. It never counts as data without the user's word.
  const isShortTotal =
    index === rows.length - 1 && index > 0 && !lastRow && rows[index].length < width && totalLabel(rows[index]);
  if (index < 0 || isShortTotal) return width;
  const count = Math.max(extent(rows[index]), Math.min(width, rows[index].length));
  const cause = count > width ? `A value that holds ${show(separator)} needs quotes. ` : '';
  const problem = `has ${count} cells, but row ${headerNumber || rowNumbers[0]} has ${width}`;
  const remedy = 'The options separator, headerRow, firstRow and lastRow say where the table lies';
  return refuse(`row ${rowNumbers[index]} ${problem}. ${cause}${remedy}`);
}

function headerNumberOf(rows: readonly Row[], firstRow: number | undefined, expected: Expectations, refuse: Refuse) {
  const { known, numericHeader = false, lacksHeader } = expected;
  const start = firstRow === undefined ? undefined : firstRow - 1;
  const last = rows.slice(0, start).findLastIndex((row) => !isEmpty(row));
  if (last < 0) return 0;
  // Some rows of data show how wide the table is.
  const found = findHeader(rows.slice(0, start === undefined ? undefined : start + 50), known, numericHeader) ?? last;
  if (found < (start ?? Infinity) && filled(rows[found - 1] ?? []) > 1 && isYearsUnder(rows[found - 1], rows[found]))
    return found;
  if (start !== undefined && (found >= start || matches(rows[found], known) === 0)) {
    const index = found < start ? found : last;
    const width = filled(rows.find((row, i) => i >= start && !isEmpty(row)) ?? []);
    return filled(rows[index]) > width / 2 || filled(rows[index]) > 1 ? index + 1 : 0;
  }
  if (start === undefined && lacksHeader?.(rows[found], rows[found + 1] ?? [])) return -found;
  const mayHoldFigures = numericHeader || matches(rows[found], known) > 0;
  // With the first row given, nothing above it can be lost.
  if (start === undefined) checkHeader(rows, found + 1, mayHoldFigures, refuse);
  return found + 1;
}

export function layOut(all: readonly Row[], options: FileOptions, expected: Expectations, refuse: Refuse): Layout {
  const { headerRow, firstRow, lastRow } = options;
  if (firstRow !== undefined && (firstRow <= (headerRow ?? 0) || firstRow > (lastRow ?? all.length))) {
    refuse(
      `cannot have its first row at ${firstRow}, expected one after headerRow and up to row ${lastRow ?? all.length}`,
    );
  }
  const kept = lastRow === undefined ? all : all.slice(0, lastRow);
  if (kept.every(isEmpty)) refuse(lastRow ? `is empty up to row ${lastRow}` : 'is empty');
  // Without a header, this is minus the number of rows above the data.
  const found = headerRow ?? headerNumberOf(kept, firstRow, expected, refuse);
  const headerNumber = Math.max(0, found);
  const header = all[headerNumber - 1] ?? [];
  const isHeaderAgain = (row: Row): boolean =>
    row[0] === header[0] && row.length === header.length && row.every((cell, i) => cell === header[i]);
  const mayRepeat = filled(header) > 1 && !header.some(isFigure);
  const [rows, rowNumbers, skippedRows]: [Row[], number[], number[]] = [[], [], []];
  all.forEach((row, index) => {
    if (isEmpty(row) || index + 1 === headerNumber) return;
    if (index < Math.abs(found) || index >= kept.length || (mayRepeat && isHeaderAgain(row)))
      skippedRows.push(index + 1);
    else {
      rows.push(row);
      rowNumbers.push(index + 1);
    }
  });
  const labelRows = headerNumber === 0 ? 0 : countLabelRows(rows, header, expected.isDated ?? false);
  const firstData = firstRow === undefined ? labelRows : rowNumbers.findIndex((number) => number >= firstRow);
  const leading = firstData < 0 ? rows.length : firstData;
  const below = rows.splice(0, leading).slice(0, labelRows);
  for (const number of rowNumbers.splice(0, leading)) skippedRows.push(number);
  const above = all.slice(Math.max(0, headerNumber - 1 - MOST_LABEL_ROWS), Math.max(0, headerNumber - 1));
  const layout = { header, headerNumber, above, below, rows, rowNumbers, skippedRows };
  if (rows.length === 0) refuse(`has no rows of data under its header in row ${headerNumber}`);
  if (lastRow === undefined) dropNotes(layout);
  return layout;
}
