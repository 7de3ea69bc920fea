import { fields, leaf, oneOf, optional, type Schema, text, wholeNumber } from '../../core/checks.js';
import { SEPARATORS, type Separator } from '../formats/csv.js';
import { LIMITS } from '../formats/limits.js';
import type { DecimalMark } from '../formats/numerals.js';

/** What every reader takes. Each is worked out from the file, and an error names the one that settles a doubt. */
export interface FileOptions {
  /** The sheet of a workbook. */
  readonly sheet?: string;
  /** Of a CSV file without a byte-order mark, such as `'windows-1250'`. By default UTF-8, or else Windows-1252. */
  readonly encoding?: string;
  readonly separator?: Separator;
  readonly decimalMark?: DecimalMark;
  /** The row of the column names, from 1. With 0 there is none, and the columns are named A, B, C and so on. */
  readonly headerRow?: number;
  /** The last row of the data. */
  readonly lastRow?: number;
}

/** What a reader left out. */
export interface ReadReport {
  readonly unusedColumns: readonly string[];
  /** Titles, notes and totals, by row number from 1. Empty rows are not listed. */
  readonly skippedRows: readonly number[];
}

/** The power of ten that turns each unit into the library's. */
export const UNIT_POWERS = { one: 0, percent: -2, perMille: -3, basisPoints: -4, thousands: 3, millions: 6 } as const;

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

export function fileOptionFields() {
  return {
    sheet: optional(text()),
    encoding: optional(leaf<string>(isEncoding, { text: "an encoding such as 'windows-1250'", type: 'string' })),
    separator: optional(oneOf(...SEPARATORS)),
    decimalMark: optional(oneOf('.', ',')),
    headerRow: optional(wholeNumber(0, LIMITS.rows)),
    lastRow: optional(wholeNumber(1, LIMITS.rows)),
  };
}

/** The same optional schema under each of these keys. */
export function eachOf<Key extends string, T>(keys: readonly Key[], schema: Schema<T>) {
  return Object.fromEntries(keys.map((key) => [key, optional(schema)])) as Record<Key, ReturnType<typeof optional<T>>>;
}

/** The options of a reader whose table has a few fixed columns. */
export interface ColumnOptions<Key extends string, Scaled extends Key> extends FileOptions {
  /** Your own names for the columns. */
  readonly columns?: { readonly [Name in Key]?: string };
  readonly units?: { readonly [Name in Scaled]?: ColumnUnit };
}

export function columnOptionFields<Key extends string, Scaled extends Key>(keys: Key[], scaled: Scaled[]) {
  return {
    ...fileOptionFields(),
    columns: optional(fields(eachOf(keys, text()))),
    units: optional(fields(eachOf(scaled, unitSchema()))),
  };
}
