// Which rows of a grid head its table.
import { type Cell, filled, isBlank, isError, type Row } from '../formats/cells.js';
import { looksLikeDate } from '../formats/dates.js';
import { headOf, isFigure, type KnownNames, matches } from './grid.js';

export type Refuse = (problem: string) => never;

/** No header takes more rows, on either side of the names. */
export const MOST_LABEL_ROWS = 30;

/** The index of the header: the row with the most known names, or else the first that is as wide as the data. */
export function findHeader(rows: readonly Row[], known: KnownNames, numericHeader: boolean): number {
  const head = headOf(rows);
  const labels = (index: number): number =>
    rows[index].filter((cell) => typeof cell === 'string' && !isFigure(cell)).length;
  const widths = head.map((index) => filled(rows[index]));
  const lower = widths.slice(widths.length >> 1).sort((a, b) => a - b);
  const width = lower[lower.length >> 1];

  const [named] = head
    .filter((_, i) => widths[i] > width / 2)
    .map((index) => ({ index, score: known.all.size > 0 ? matches(rows[index], known) : 0 }))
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
export function checkHeader(all: readonly Row[], headerNumber: number, mayHoldFigures: boolean, refuse: Refuse): void {
  const header = all[headerNumber - 1] ?? [];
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

const isWord = (cell: Cell): boolean => typeof cell === 'string' && !/^[-+(]?[.,]?\d/.test(cell) && !isFigure(cell);

/** What people and programs write in place of a number. */
const STAND_IN = /^(?:tb[acd]|\?+|missing|unknown|pending|[-+]?inf(?:inity)?)$/i;

/** A row without a value, not even a faulty or a missing one. A heading may stand alone, as "2022/24" does. */
function isLabelRow(row: Row, width: number): boolean {
  const cells = row.filter((cell) => cell !== undefined);
  if (cells.length === 1 && width > 1 && row[0] !== undefined) return !isFigure(row[0]) && !isError(row[0]);
  // A dash is the unit of a pure number, but "n/a" stands where a value should.
  const isLabel = (cell: Cell): boolean =>
    cell === '-' ||
    /^'?000s?$|^\d\. \p{L}/u.test(String(cell)) ||
    (isWord(cell) && !isBlank(cell) && !isError(cell) && !STAND_IN.test(String(cell)));
  return cells.every(isLabel);
}

/** Whether a row holds years under names that span them, with nothing under the first name. */
export function isYearsUnder(names: Row | undefined, row: Row): boolean {
  if (names?.[0] === undefined || row[0] !== undefined || names.some(isFigure)) return false;
  const isYear = (cell: Cell): boolean => cell === undefined || /^(1[789]|2[0-3])\d\d$/.test(String(cell));
  return (
    row.every(isYear) && row.some((cell, i) => cell !== undefined && names[i] === undefined && row[i - 1] !== undefined)
  );
}

/**
 * How many rows under the names are labels, such as units or a second level of names. Above a dated series they may
 * be facts about it, with a word in place of the date: "Decimals, 2".
 */
export function countLabelRows(rows: readonly Row[], header: Row, isDated: boolean): number {
  const head = rows.slice(0, MOST_LABEL_ROWS + 1);
  const firstDated = isDated ? head.findIndex((row) => looksLikeDate(row[0])) : -1;
  const facts = head.slice(0, Math.max(0, firstDated));
  const isLabel = (row: Row): boolean =>
    isLabelRow(row, filled(header)) || (row === head[0] && isYearsUnder(header, row));
  if (facts.some(isLabel) && facts.every((row) => (row[0] === undefined ? isLabel(row) : isWord(row[0]))))
    return firstDated;
  const count = head.findIndex((row) => !isLabel(row));
  // Without figures to come, words are the data.
  return count > 0 && head[count].some(isFigure) ? count : 0;
}
