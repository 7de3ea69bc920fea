import { fields, list, optional, parse, text } from '../../core/checks.js';
import { deepFreeze } from '../../core/specification.js';
import type { FileContents } from '../formats/contents.js';
import { looksLikeDate } from '../formats/dates.js';
import { LIMITS } from '../formats/limits.js';
import type { Cell } from '../formats/workbook.js';
import { isFigure } from '../table/grid.js';
import { type FileOptions, fileOptionFields, type ReadReport } from '../table/options.js';
import { Table } from '../table/table.js';

export interface ReadNumericTableOptions extends FileOptions {
  /** The columns to read, in this order. By default, all that hold numbers. */
  readonly columns?: readonly string[];
}

export interface NumericTable extends ReadReport {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly number[])[];
}

function schema() {
  return fields({ ...fileOptionFields(), columns: optional(list(text(), 1, LIMITS.columns)) });
}

/** A number, or what was meant as one, such as "12 kg", so that its column is refused and not passed over. */
export function isMeantAsNumber(cell: Cell): boolean {
  return (isFigure(cell) || /^[-+]?\d[\d.,]* \S+$/.test(String(cell))) && !looksLikeDate(cell);
}

/** A table of numbers under a row of names, such as the fitting points of a proxy. Every cell must be a number. */
export function readNumericTable(contents: FileContents, options: ReadNumericTableOptions = {}): NumericTable {
  const { columns: names, ...fileOptions } = parse(schema, options, '');
  const table = new Table(contents, fileOptions, { names, numericHeader: names !== undefined });
  const columns =
    names?.map((name) => table.chosen(name, 'the option columns')) ??
    table.columns.filter((column) => table.some(column, isMeantAsNumber));
  if (columns.length === 0) table.lacks('of numbers');
  const rows = Array.from({ length: table.length }, (_, row) => columns.map((column) => table.number(row, column)));
  return deepFreeze({ columns: names ?? columns.map((column) => table.name(column)), rows, ...table.report() });
}
