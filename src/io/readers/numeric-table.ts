import { fields, list, optional, parse, text } from '../../core/checks.js';
import type { Cell } from '../formats/cells.js';
import type { FileContents } from '../formats/contents.js';
import { looksLikeDate } from '../formats/dates.js';
import { LIMITS } from '../formats/limits.js';
import { reported } from '../table/coverage.js';
import { isFigure, isLetter } from '../table/grid.js';
import { openTable } from '../table/open-table.js';
import { type FileOptions, fileOptionFields, type ReadReport } from '../table/options.js';
import type { Table } from '../table/table.js';

/** The options of {@link readNumericTable}. */
export interface ReadNumericTableOptions extends FileOptions {
  /** The columns to read, by name or letter, in this order. By default, all that hold numbers. */
  readonly columns?: readonly string[];
}

/** The result of {@link readNumericTable}. */
export interface NumericTable extends ReadReport {
  /** The names of the columns that were read. */
  readonly columns: readonly string[];
  /** In each row, a number for each of those columns. */
  readonly rows: readonly (readonly number[])[];
}

function schema() {
  return fields({ ...fileOptionFields(), columns: optional(list(text(), 1, LIMITS.columns)) });
}

/** A number, or what was meant as one, such as "12 kg", so that its column is refused and not passed over. */
export function isMeantAsNumber(cell: Cell): boolean {
  if (typeof cell === 'object' && 'error' in cell) return !cell.error.startsWith('#');
  return (isFigure(cell) || /^[-+]?\d[\d.,]* \S+$/.test(String(cell))) && !looksLikeDate(cell);
}

/**
 * A table of numbers under a row of names, such as the fitting points of a proxy. Every cell must be a number.
 *
 * @example
 * ```js
 * readNumericTable('Label,Equity,Loss\nFall,-0.3,42\nRise,0.3,-25').rows; // [[-0.3, 42], [0.3, -25]]
 * ```
 */
export function readNumericTable(contents: FileContents, options: ReadNumericTableOptions = {}): NumericTable {
  const { columns: names, ...fileOptions } = parse(schema, options, '');
  const columnsOf = (opened: Table): number[] =>
    names?.map((name) => opened.chosen(name, 'the option columns')) ??
    opened.columns.filter((column) => opened.some(column, isMeantAsNumber));
  const table = openTable(contents, fileOptions, {
    names,
    numericHeader: names !== undefined && !names.every(isLetter),
    amounts: (opened) => columnsOf(opened).map((column) => [column]),
  });
  const columns = columnsOf(table);
  if (columns.length === 0) table.lacks('of numbers');
  const rows = Array.from({ length: table.length }, (_, row) => columns.map((column) => table.number(row, column)));
  return reported({ columns: names ?? columns.map((column) => table.name(column)), rows }, table.report());
}
