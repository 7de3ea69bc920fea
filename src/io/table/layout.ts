// Where the table lies in a grid: under which titles, and above which notes and totals.
import { show } from '../../core/checks.js';
import { numeral } from '../formats/numerals.js';
import type { Cell } from '../formats/workbook.js';
import { filled, type Grid, headOf, isFigure, matches, type Row } from './grid.js';
import type { FileOptions } from './options.js';

/** Row numbers are the file's, from 1. */
export interface Layout {
  readonly header: Row;
  readonly headerNumber: number;
  readonly rows: Row[];
  readonly rowNumbers: number[];
  readonly skippedRows: number[];
}

type Refuse = (problem: string) => never;

/** The index of the header: the row with the most known names, or else the first that is as wide as the data. */
function findHeader(rows: readonly Row[], known: ReadonlySet<string>, numericHeader: boolean): number {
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
  // Names that are fewer than the cells under them are still the header, so that the error is about the cells.
  if (!numericHeader && labels(wide[0]) === 0) {
    return head.findLast((index) => index < wide[0] && labels(index) > 1) ?? wide[0];
  }
  // A title can be as wide as a narrow table. Then an empty row parts it from the header.
  const firstData = wide.findIndex((index) => labels(index) === 0 || (index > wide[0] && rows[index].some(isFigure)));
  const above = firstData < 0 ? [] : wide.slice(1, firstData);
  return above.findLast((index) => filled(rows[index - 1]) === 0) ?? wide[0];
}

function lacksCorner(rows: readonly Row[], index: number): boolean {
  const start = (row: Row = []): number => row.findIndex((cell) => cell !== undefined);
  return filled(rows[index]) > 0 && start(rows[index]) === start(rows[index + 1]) + 1;
}

/** A row of data must pass neither for the header nor for a title. */
function checkHeader(
  all: readonly Row[],
  { header, headerNumber }: Layout,
  mayHoldFigures: boolean,
  refuse: Refuse,
): void {
  const remedy = 'Name the row of the column names with the option headerRow, or set it to 0 if there is none';
  const figures = header.filter(isFigure);
  if (!mayHoldFigures && figures.length > 0) {
    // Beside a name, whole numbers may be names too: years, for example.
    const areNames = figures.length < filled(header) && figures.every((cell) => /^\d+$/.test(String(cell)));
    if (!areNames || filled(all[headerNumber - 2] ?? []) > 1) {
      refuse(`row ${headerNumber} holds figures, expected column names. ${remedy}`);
    }
  }
  const most = Math.max(1, filled(header) / 2);
  const data = all.slice(0, headerNumber - 1).findIndex((row) => row.filter(isFigure).length > most);
  if (data >= 0)
    refuse(`has figures in row ${data + 1}, above what seems its header in row ${headerNumber}. ${remedy}`);
}

/** A line of text under the data: after an empty row, or marked as a note. */
function isNote(row: Row, isApart: boolean): boolean {
  const text = row.find((cell) => cell !== undefined);
  if (typeof text !== 'string' || isFigure(text)) return false;
  if (/^(#\s|```|\*|(sources?|notes?|quelle)\s?:)/i.test(text)) return filled(row) === 1 || !row.some(isFigure);
  return isApart && filled(row) === 1;
}

const TOTAL = /^(?:grand |sub-?|sous-)?(?:totals?|totaux|totale|sum|somme|summe|gesamt\w*)\b/i;

function totalLabel(row: Row): string | undefined {
  return row.find((cell): cell is string => typeof cell === 'string' && TOTAL.test(cell));
}

/** The share of a row's numbers that are the sum of their column in the rows above, under either decimal mark. */
function shareOfSums(rows: readonly Row[], index: number): number {
  const amount = (cell: Cell, mark: '.' | ','): number =>
    (typeof cell === 'string' ? Number(numeral(cell)?.[mark]) : typeof cell === 'number' ? cell : 0) || 0;
  function isSum(column: number, mark: '.' | ','): boolean {
    const total = amount(rows[index][column], mark);
    let [sum, terms] = [0, 0];
    for (let i = 0; total !== 0 && i < index; i++) {
      const term = amount(rows[i][column], mark);
      sum += term;
      if (term !== 0) terms++;
    }
    return terms > 1 && Math.abs(sum - total) <= 1e-6 * Math.abs(total);
  }
  const columns = rows[index].flatMap((cell, column) => (amount(cell, '.') || amount(cell, ',') ? [column] : []));
  return columns.filter((column) => isSum(column, '.') || isSum(column, ',')).length / Math.max(1, columns.length);
}

function dropFooter({ header, rows, rowNumbers, skippedRows }: Layout, refuse: Refuse): void {
  const cutAt = (length: number): void => {
    rows.length = length;
    for (const number of rowNumbers.splice(length)) skippedRows.push(number);
  };
  let end = rows.length;
  while (end > 1 && isNote(rows[end - 1], filled(header) > 1)) end--;
  while (end < rows.length && !isNote(rows[end], rowNumbers[end] > rowNumbers[end - 1] + 1)) end++;
  cutAt(end);

  const last = rows.length - 1;
  if (last < 1) return;
  const refuseTotal = (index: number): never =>
    refuse(
      `row ${rowNumbers[index]} looks like a total. Remove it, or say where the data ends with the option lastRow`,
    );
  // A company may be called Total, so the label alone proves nothing.
  const first = rows.findIndex(totalLabel);
  if (first >= 0 && first < last && shareOfSums(rows, first) > 0) refuseTotal(first);
  const label = totalLabel(rows[last]);
  const hasGap = filled(rows[last]) < Math.min(filled(rows[0]), filled(rows[last - 1]));
  const share = label || hasGap ? shareOfSums(rows, last) : 0;
  if (label && share >= 0.5) cutAt(last);
  else if (label ? share > 0 || !/\w/.test(label.replace(TOTAL, '')) : share > 0.5) refuseTotal(last);
}

/** The number of columns. In CSV, a cell too many or too few would shift its neighbours into the wrong ones. */
export function widthOf(
  { header, headerNumber, rows, rowNumbers }: Layout,
  { separator }: Grid,
  refuse: Refuse,
): number {
  const extent = (row: Row): number => row.findLastIndex((cell) => cell !== undefined) + 1;
  const width = extent(headerNumber > 0 ? header : rows[0]);
  if (!separator) return rows.reduce((widest, row) => Math.max(widest, row.length), width);
  const index = rows.findIndex((row) => row.length < width || extent(row) > width);
  if (index < 0) return width;
  const count = Math.max(extent(rows[index]), Math.min(width, rows[index].length));
  const cause = count > width ? `A value that holds ${show(separator)} needs quotes. ` : '';
  const problem = `has ${count} cells, but row ${headerNumber || rowNumbers[0]} has ${width}`;
  const remedy = 'The options separator, headerRow and lastRow say where the table lies';
  return refuse(`row ${rowNumbers[index]} ${problem}. ${cause}${remedy}`);
}

export function layOut(
  all: readonly Row[],
  { headerRow, lastRow }: FileOptions,
  known: ReadonlySet<string>,
  numericHeader: boolean,
  refuse: Refuse,
): Layout {
  const kept = all.slice(0, lastRow);
  if (!kept.some((row) => filled(row) > 0)) refuse(lastRow ? `is empty up to row ${lastRow}` : 'is empty');
  const headerNumber = headerRow ?? findHeader(kept, known, numericHeader) + 1;
  const layout: Layout = {
    header: all[headerNumber - 1] ?? [],
    headerNumber,
    rows: [],
    rowNumbers: [],
    skippedRows: [],
  };
  all.forEach((row, index) => {
    if (filled(row) === 0 || index + 1 === headerNumber) return;
    if (index < headerNumber || index >= kept.length) layout.skippedRows.push(index + 1);
    else {
      layout.rows.push(row);
      layout.rowNumbers.push(index + 1);
    }
  });
  if (headerRow === undefined) checkHeader(all, layout, numericHeader || matches(layout.header, known) > 0, refuse);
  if (lastRow === undefined) dropFooter(layout, refuse);
  if (layout.rows.length === 0) refuse(`has no rows of data under its header in row ${headerNumber}`);
  return layout;
}
