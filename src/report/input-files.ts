// What an output says of the files behind it, so that a figure can be traced to their bytes.
import { fields, list, optional, text, wholeNumber } from '../core/checks.js';
import { dateSchema } from '../core/dates.js';
import type { Table } from './tabulate.js';

/** A file that a calculation's inputs were read from. */
export interface InputFile {
  /** What it was read for, such as `'fund.modelPoints'`. */
  readonly field: string;
  /** As the study names it. */
  readonly path: string;
  /** Of its bytes, in hexadecimal. */
  readonly sha256: string;
  /** A count of rows. Absent, like the two lists, for a file that is not a table. */
  readonly rowsRead?: number;
  /** The names of the columns that were not read. */
  readonly columnsLeftOut?: readonly string[];
  /** Runs of row numbers, from 1: `[[1, 3], [9, 9]]`. */
  readonly rowsLeftOut?: readonly (readonly number[])[];
}

/** What a result does not know about its own inputs. */
export interface InputRecord {
  /** Such as `'2025-12-31'`. */
  readonly valuationDate?: string;
  /** The files behind the result, each with its digest. */
  readonly inputFiles?: readonly InputFile[];
  /** Shown before the result's own warnings. */
  readonly inputWarnings?: readonly string[];
}

/** A spreadsheet's cell holds this many items with room to spare. */
const MOST_ITEMS = 300;

export function inputRecordFields() {
  const count = wholeNumber(0, Number.MAX_SAFE_INTEGER);
  const file = fields({
    field: text(),
    path: text(),
    sha256: text(),
    rowsRead: optional(count),
    columnsLeftOut: optional(list(text(), 0)),
    rowsLeftOut: optional(list(list(count, 2, 2), 0)),
  });
  return {
    valuationDate: optional(dateSchema()),
    inputFiles: optional(list(file, 0)),
    inputWarnings: optional(list(text(), 0)),
  };
}

function leftOut({ columnsLeftOut = [], rowsLeftOut = [] }: InputFile): string[] {
  const listed = (items: readonly string[]): string =>
    items.slice(0, MOST_ITEMS).join(', ') + (items.length > MOST_ITEMS ? ` and ${items.length - MOST_ITEMS} more` : '');
  const runs = rowsLeftOut.map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`));
  return [listed(columnsLeftOut.map((name) => `"${name.slice(0, 100)}"`)), listed(runs)];
}

/** The file's name, then one line for each fact. */
export function describeFile(file: InputFile): string[] {
  const [columns, rows] = leftOut(file);
  return [
    `${file.path} (${file.field})${file.rowsRead === undefined ? '' : `, rows read: ${file.rowsRead}`}`,
    `SHA-256: ${file.sha256}`,
    ...(columns ? [`columns left out: ${columns}`] : []),
    ...(rows ? [`rows left out: ${rows}`] : []),
  ];
}

export function inputTables({ inputFiles = [] }: InputRecord): Table[] {
  const columns = ['field', 'path', 'sha256', 'rowsRead', 'columnsLeftOut', 'rowsLeftOut'].map((name) => [name]);
  const rows = inputFiles.map((file) => [
    file.field,
    file.path,
    file.sha256,
    file.rowsRead,
    ...leftOut(file).map((cell) => cell || undefined),
  ]);
  return rows.length > 0 ? [{ path: ['inputFiles'], layout: 'list', columns, rows }] : [];
}
