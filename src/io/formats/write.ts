import { fields, flag, oneOf, optional, parse, show, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { isList, isRecord } from '../../core/guards.js';
import { type CsvSeparator, SEPARATORS } from './csv.js';
import { needsApostrophe } from './exact-text.js';
import type { DecimalMark } from './numerals.js';
import { packWorkbook } from './pack-workbook.js';

/** What a written cell may hold. Null and undefined leave it empty. */
export type TableValue = string | number | boolean | null | undefined;

/**
 * A list of records, named columns of one length, or names with rows. A record within a record, such as an `Estimate`,
 * gives a column for each of its fields: `scr.value`, `scr.standardError`.
 */
export type WritableTable =
  | readonly object[]
  | {
      /** The names of the columns. */
      readonly columns: readonly string[];
      /** In each row, a value for each column. */
      readonly rows: readonly ArrayLike<TableValue>[];
    }
  | Readonly<Record<string, ArrayLike<TableValue>>>;

/** The options of {@link writeCsv}. */
export interface WriteCsvOptions {
  /** By default a comma, or a semicolon beside a decimal comma. */
  readonly separator?: CsvSeparator;
  /** The mark before the decimals: a point by default. */
  readonly decimalMark?: DecimalMark;
  /** Whether the text starts with one, which Excel needs to read accents. False by default. */
  readonly byteOrderMark?: boolean;
}

const DEEPEST_RECORD = 8;
const XLSX = { rows: 1_048_576, columns: 16_384, characters: 32_767 } as const;

function checkValue(value: unknown, field: () => string): TableValue {
  if (value === null || value === undefined) return undefined;
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value as TableValue;
  throw new InputError('type', field(), `is ${show(value)}, expected text, a finite number, true or false`);
}

function fromRecords(records: readonly unknown[], field: string): TableValue[][] {
  const columns = new Map<string, number>();
  const rows = Array.from(records, (record, index) => {
    if (!isRecord(record)) throw new InputError('type', `${field}[${index}]`, `is ${show(record)}, expected a record`);
    const row: TableValue[] = [];
    const add = (source: object, prefix: string, depth: number): void => {
      for (const [key, value] of Object.entries(source)) {
        const name = prefix + key;
        if (isRecord(value) && depth < DEEPEST_RECORD) {
          add(value, `${name}.`, depth + 1);
          continue;
        }
        if (!columns.has(name)) columns.set(name, columns.size);
        const column = columns.get(name) as number;
        if (column in row) throw new InputError('inconsistent', `${field}[${index}].${name}`, 'is given twice');
        row[column] = checkValue(value, () => `${field}[${index}].${name}`);
      }
    };
    add(record, '', 1);
    return row;
  });
  return [[...columns.keys()], ...rows.map((row) => Array.from({ length: columns.size }, (_, column) => row[column]))];
}

function checkList(values: unknown, length: number, field: string): TableValue[] {
  if (!isList(values) || values.length !== length) {
    throw new InputError(
      isList(values) ? 'inconsistent' : 'type',
      field,
      `is ${show(values)}, expected a list of ${length}`,
    );
  }
  return Array.from(values, (value, i) => checkValue(value, () => `${field}[${i}]`));
}

/** The header, then the rows. */
function toRows(table: unknown, field: string): TableValue[][] {
  if (Array.isArray(table)) return fromRecords(table, field);
  if (!isRecord(table)) throw new InputError('type', field, `is ${show(table)}, expected records or named columns`);
  const { columns, rows } = table;
  if (Array.isArray(columns) && Array.isArray(rows) && (rows.length === 0 || isList(rows[0]))) {
    const header = checkList(columns, columns.length, `${field}.columns`);
    return [header, ...rows.map((row, i) => checkList(row, columns.length, `${field}.rows[${i}]`))];
  }
  const length = Object.values(table).find(isList)?.length ?? 0;
  const lists = Object.entries(table).map(([name, values]) => checkList(values, length, `${field}.${name}`));
  return [Object.keys(table), ...Array.from({ length }, (_, row) => lists.map((values) => values[row]))];
}

function csvSchema() {
  return fields({
    separator: optional(oneOf(...SEPARATORS)),
    decimalMark: withDefault<DecimalMark>(oneOf('.', ','), '.'),
    byteOrderMark: withDefault(flag(), false),
  });
}

/**
 * CSV text with numbers in full. Text that a spreadsheet would run, or a reader would tidy, gets an apostrophe in
 * front.
 *
 * @example
 * ```js
 * writeCsv({ year: [1, 2], rate: [0.02, 0.025] }, { decimalMark: ',' }); // 'year;rate\r\n1;0,02\r\n2;0,025\r\n'
 * ```
 */
export function writeCsv(table: WritableTable, options: WriteCsvOptions = {}): string {
  const { decimalMark, byteOrderMark, separator = decimalMark === ',' ? ';' : ',' } = parse(csvSchema, options, '');
  if (separator === decimalMark) throw new InputError('inconsistent', 'separator', 'is a comma, as is decimalMark');
  const format = (value: TableValue): string => {
    if (typeof value === 'number') {
      // A fourth decimal keeps 1.234 from being taken for thousands, by this library or a spreadsheet.
      return String(value)
        .replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0')
        .replace('.', decimalMark);
    }
    if (typeof value !== 'string') return String(value ?? '');
    const inert = needsApostrophe(value) ? `'${value}` : value;
    // Any separator is quoted, since the program that opens the file may split on another. So is what would make a
    // reader take the file for binary, XML or JSON.
    return /["\p{Cc};|,]|^[<[{]|\s$|^'\s/u.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  const lines = toRows(table, 'table').map((row) => `${row.map(format).join(separator)}\r\n`);
  return (byteOrderMark ? '\ufeff' : '') + lines.join('');
}

function checkSheet(name: string, rows: readonly TableValue[][], field: string): void {
  if (!/^(?!')[^\\/?*:[\]\p{Cc}]{1,31}(?<!')$/u.test(name)) {
    throw new InputError('range', field, 'is not a sheet name, expected 1 to 31 characters without \\ / ? * : [ ]');
  }
  if (rows.length > XLSX.rows || rows[0].length > XLSX.columns) {
    throw new InputError('range', field, `does not fit a sheet of ${XLSX.rows} rows and ${XLSX.columns} columns`);
  }
  const long = rows.findIndex((row) =>
    row.some((value) => typeof value === 'string' && value.length > XLSX.characters),
  );
  if (long >= 0)
    throw new InputError('range', field, `has a text of over ${XLSX.characters} characters in row ${long + 1}`);
}

/**
 * The bytes of an xlsx workbook with a sheet for each table. Text is stored as text, never as a formula.
 *
 * @example
 * ```js
 * const bytes = await writeXlsx({ Curve: [1, 10, 20].map((year) => ({ year, price: discountFactor(curve, year) })) });
 * ```
 */
export async function writeXlsx(sheets: Readonly<Record<string, WritableTable>>): Promise<Uint8Array> {
  if (!isRecord(sheets) || Object.keys(sheets).length === 0) {
    throw new InputError('type', 'sheets', `is ${show(sheets)}, expected tables by sheet name: { Results: table }`);
  }
  const taken = new Set<string>();
  const contents = Object.entries(sheets).map(([name, table]) => {
    const field = `sheets.${name}`;
    const rows = toRows(table, field);
    checkSheet(name, rows, field);
    if (taken.has(name.toLowerCase())) throw new InputError('inconsistent', field, 'differs from another only by case');
    taken.add(name.toLowerCase());
    return { name, rows };
  });
  return packWorkbook(contents);
}
