// A cell of any format, and how people address and see one.
import { shifted } from './numerals.js';

/** A formula gives its stored value, or an error where none can be trusted. An empty cell is `undefined`. */
export type Cell =
  | string
  | number
  | boolean
  | undefined
  | { readonly error: string }
  /** An ISO date, without the time of day. */
  | { readonly date: string }
  /** A number shown as a percentage, with `markPercentages`: 0.015 for 1.5%. */
  | { readonly percentage: number };

export type Row = readonly Cell[];

/** A for column 0. */
export function letterOf(column: number): string {
  return (column >= 26 ? letterOf(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

/** The column, from 0, of the letters that start an address such as `AB12`. */
export function columnOf(address: string): number {
  let column = 0;
  for (let i = 0; address.charCodeAt(i) >= 65; i++) column = column * 26 + (address.charCodeAt(i) & 31);
  return column - 1;
}

export function written(cell: Cell): string {
  if (typeof cell !== 'object') return String(cell ?? '');
  return 'error' in cell ? cell.error : 'date' in cell ? cell.date : `${shifted(cell.percentage, 2)}%`;
}

export function filled(row: Row): number {
  let count = 0;
  for (const cell of row) if (cell !== undefined) count++;
  return count;
}

/** A spreadsheet's error, also as CSV spells it. */
export function isError(cell: Cell): boolean {
  if (typeof cell === 'object') return 'error' in cell;
  return typeof cell === 'string' && cell[0] === '#' && /^#(N\/A|[A-Z/0]+[!?])$/.test(cell);
}

/** Empty, or one of the marks that stand for no value. */
export function isBlank(cell: Cell): boolean {
  return /^(|[-–—.:]|\.\.\.?|null|none|nan|nd|#?n\/?a|#n\/a n\/a)$/i.test(written(cell));
}
