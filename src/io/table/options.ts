import { fields, leaf, oneOf, optional, type Schema, text, wholeNumber } from '../../core/checks.js';
import { isRecord } from '../../core/guards.js';
import { type CsvSeparator, SEPARATORS } from '../formats/csv.js';
import { LIMITS } from '../formats/limits.js';
import type { DecimalMark } from '../formats/numerals.js';

/** What every reader takes. Each is worked out from the file, and an error names the one that settles a doubt. */
export interface FileOptions {
  /** The name of a workbook's sheet. */
  readonly sheet?: string;
  /** Of a CSV file without a byte-order mark, such as `'windows-1250'`. By default UTF-8, or else Windows-1252. */
  readonly encoding?: string;
  /** A space stands for columns that are aligned by any number of them. */
  readonly separator?: CsvSeparator | ' ';
  /** The mark before the decimals. By default the file's numbers decide. */
  readonly decimalMark?: DecimalMark;
  /** The row of the column names, from 1. With 0 there is none, and the columns are named A, B, C and so on. */
  readonly headerRow?: number;
  /** The first row of the data, from 1. */
  readonly firstRow?: number;
  /** The last row of the data, from 1. */
  readonly lastRow?: number;
  /** Reads only the rows that have, in each of these columns, this value or one of this list. `''` is an empty cell. */
  readonly where?: Readonly<Record<string, string | number | boolean | readonly (string | number | boolean)[]>>;
  /** What to do with a row that looks like a total and is not plainly one. By default it is an error. */
  readonly totals?: 'keep' | 'drop';
}

/** What a reader left out. */
export interface ReadReport {
  /** The names of the columns that were not read. */
  readonly unusedColumns: readonly string[];
  /** Titles, labels, notes, totals and what `where` left out, by row number from 1. Empty rows are not listed. */
  readonly skippedRows: readonly number[];
}

/** The power of ten that turns each unit into the library's. */
export const UNIT_POWERS = {
  one: 0,
  percent: -2,
  perMille: -3,
  basisPoints: -4,
  thousands: 3,
  millions: 6,
  billions: 9,
} as const;

/** What a bare number of a column counts. A cell that is written or formatted with % needs none. */
export type ColumnUnit = keyof typeof UNIT_POWERS;

export function unitSchema(): Schema<ColumnUnit> {
  return oneOf(...(Object.keys(UNIT_POWERS) as ColumnUnit[]));
}

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === 'string' && Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

function isWhere(where: unknown): boolean {
  const isValue = (value: unknown): boolean => ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);
  const isChoice = (values: unknown[]): boolean => values.length > 0 && values.every(isValue);
  return isRecord(where) && Object.values(where).every((values) => isChoice([values].flat()));
}

export function fileOptionFields() {
  return {
    sheet: optional(text()),
    encoding: optional(leaf<string>(isEncoding, { text: "an encoding such as 'windows-1250'", type: 'string' })),
    separator: optional(oneOf(...SEPARATORS, ' ')),
    decimalMark: optional(oneOf('.', ',')),
    headerRow: optional(wholeNumber(0, LIMITS.rows)),
    firstRow: optional(wholeNumber(1, LIMITS.rows)),
    lastRow: optional(wholeNumber(1, LIMITS.rows)),
    where: optional(
      leaf<NonNullable<FileOptions['where']>>(isWhere, { text: "values by column, such as { Class: 'Bond' }" }),
    ),
    totals: optional(oneOf('keep', 'drop')),
  };
}

/** The same optional schema under each of these keys. */
export function eachOf<Key extends string, T>(keys: readonly Key[], schema: Schema<T>) {
  return Object.fromEntries(keys.map((key) => [key, optional(schema)])) as Record<Key, ReturnType<typeof optional<T>>>;
}

/** The options of a reader whose table has a few fixed columns. */
export interface ColumnOptions<Key extends string, Scaled extends Key> extends FileOptions {
  /** Your own names for the columns, or their letters. */
  readonly columns?: { readonly [Name in Key]?: string };
  /** What the bare numbers of a column count, such as `'percent'`. */
  readonly units?: { readonly [Name in Scaled]?: ColumnUnit };
}

export function columnOptionFields<Key extends string, Scaled extends Key>(keys: Key[], scaled: Scaled[]) {
  return {
    ...fileOptionFields(),
    columns: optional(fields(eachOf(keys, text()))),
    units: optional(fields(eachOf(scaled, unitSchema()))),
  };
}
