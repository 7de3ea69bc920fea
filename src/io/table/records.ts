// One record a row: what the readers of model points and asset lines share.
import { either, fields, finite, flag, leaf, list, optional, show, text } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { reported } from './coverage.js';
import { nameKey } from './grid.js';
import { openTable } from './open-table.js';
import { type ColumnUnit, eachOf, type FileOptions, fileOptionFields, type ReadReport, unitSchema } from './options.js';
import { quoted } from './quoted.js';
import type { Table } from './table.js';
import { Witnesses } from './witnesses.js';
import { yearsIn } from './years.js';

/** A column's name or letter, the product of several columns, or null to leave the field out whatever the file holds. */
export type ColumnSource = string | { readonly product: readonly string[] } | null;

export interface RecordOptions<T> extends FileOptions {
  /** Your own names for the fields' columns. */
  readonly columns?: { readonly [Key in keyof T]?: ColumnSource };
  readonly units?: { readonly [Key in keyof T]?: ColumnUnit };
  /** What your own codes mean: `{ sex: { 1: 'male', 2: 'female' } }`. */
  readonly codes?: { readonly [Key in keyof T]?: Readonly<Record<string, T[Key]>> };
  /** The value of a field whose column is absent or whose cell is empty. */
  readonly defaults?: Partial<T>;
}

export interface RecordReport extends ReadReport {
  /** For each field, how many empty cells left it to its default. */
  readonly emptyCells: Readonly<Record<string, number>>;
}

export interface FieldLayout {
  /**
   * Only a `ratio` may be written as a percentage, and `years` with words. A total would add up each `amount`, but not a
   * `price`, which is for one policy. A `choice` is one of `codes`.
   */
  readonly type: 'amount' | 'price' | 'years' | 'ratio' | 'text' | 'choice';
  readonly required?: boolean;
  /** Other names of the column. */
  readonly names?: readonly string[];
  /** Each value of a choice, with its other spellings. */
  readonly codes?: readonly (readonly [value: string | number | boolean, ...spellings: string[]])[];
  /** Reads the spellings of a choice that are too many to list. */
  readonly decode?: (code: string) => string | number | undefined;
  /** Takes over a column that is not of plain numbers. */
  readonly special?: (table: Table, column: number) => ((row: number) => number) | undefined;
}

export type RecordLayout<T> = { readonly [Key in keyof T]-?: FieldLayout };

export function recordOptionFields(keys: readonly string[]) {
  const source = either(
    leaf((value) => value === null || typeof value === 'string', { text: "a column's name or null" }),
    fields({ product: list(text(), 1, 10) }),
  );
  const codes = leaf((value) => Object.prototype.toString.call(value) === '[object Object]', {
    text: 'an object from codes to values',
  });
  return {
    ...fileOptionFields(),
    columns: optional(fields(eachOf(keys, source))),
    units: optional(fields(eachOf(keys, unitSchema()))),
    codes: optional(fields(eachOf(keys, codes))),
    defaults: optional(fields(eachOf(keys, either(either(finite(), text()), flag())))),
  };
}

type Options = RecordOptions<Record<string, unknown>>;

function namesIn(source: ColumnSource | undefined): readonly string[] {
  return typeof source === 'string' ? [source] : (source?.product ?? []);
}

/** Like a column's name, but a sign is part of a code: A+ is not A-. */
function codeKey(code: string): string {
  return nameKey(code) + (/\p{L} ?([-+])$/u.exec(code)?.[1] ?? '');
}

function columnsOf(table: Table, key: string, layout: FieldLayout, options: Options): number[] {
  const source = options.columns?.[key];
  if (source !== undefined) return namesIn(source).map((name) => table.chosen(name, `columns.${key}`));
  const column = table.find([key, ...(layout.names ?? [])], `columns.${key}`, !layout.required);
  if (column === undefined) return [];
  // With `seniority: 'age'`, that column is the policy's age and not also its holder's. A factor keeps its own meaning.
  const isRenamed = Object.entries(options.columns ?? {}).some(
    ([other, name]) => typeof name === 'string' && table.chosen(name, `columns.${other}`) === column,
  );
  return isRenamed && !isRequired(key, layout, options) ? [] : [column];
}

function isRequired(key: string, { required = false }: FieldLayout, { defaults }: Options): boolean {
  return required && defaults?.[key] === undefined;
}

/** The meaning of each code of a column, which is worked out once. */
function decoder(key: string, layout: FieldLayout, options: Options): ((code: string) => unknown) | undefined {
  const own = Object.entries(options.codes?.[key] ?? {});
  const spelt = (layout.codes ?? []).flatMap((all) => all.map((spelling) => [String(spelling), all[0]] as const));
  if (own.length + spelt.length === 0) return undefined;
  const byKey = new Map<string, unknown>([...spelt, ...own].map(([code, value]) => [codeKey(code), value]));
  const known = new Map<string, unknown>(own);
  return (code) => {
    if (known.has(code)) return known.get(code);
    // A spreadsheet may have turned the code 3 into 3.0.
    const value =
      byKey.get(codeKey(code)) ?? byKey.get(code.replace(/^(\d+)[.,]0{1,2}$/, '$1')) ?? layout.decode?.(code);
    known.set(code, value);
    return value;
  };
}

function cellReader(table: Table, key: string, layout: FieldLayout, columns: readonly number[], options: Options) {
  const [column] = columns;
  const { type } = layout;
  const decode = decoder(key, layout, options);
  const unit = options.units?.[key];
  const rules = { unit, unitOption: `units.${key}`, isAmount: type !== 'ratio' };
  const special = layout.special?.(table, column);

  return (row: number): unknown => {
    const decoded = decode?.(table.text(row, column));
    if (decoded !== undefined) return decoded;
    if (type === 'text') return table.text(row, column);
    if (type === 'choice') {
      const values = quoted((layout.codes ?? []).map(([value]) => String(value)));
      return table.expected(row, column, `one of ${values}. Translate your own codes with codes.${key}`);
    }
    const perYear = type === 'years' && table.inMonths[column] ? 12 : 1;
    let product =
      special?.(row) ??
      (type === 'years' ? yearsIn(table, row, column) : undefined) ??
      table.number(row, column, rules) / perYear;
    for (let i = 1; i < columns.length; i++) product *= table.number(row, columns[i]);
    return product;
  };
}

/** How one field gets its values. */
interface Plan {
  readonly key: string;
  readonly columns: readonly number[];
  readonly fallback: unknown;
  readonly isRequired: boolean;
  readonly read?: (row: number) => unknown;
  readonly witnesses: Witnesses;
}

function planOf(table: Table, key: string, layout: FieldLayout, options: Options): Plan | undefined {
  const columns = columnsOf(table, key, layout, options);
  const fallback = options.defaults?.[key];
  const isNumeric = layout.type !== 'text' && layout.type !== 'choice';
  if (!isNumeric && (columns.length > 1 || options.units?.[key])) {
    const option = columns.length > 1 ? 'columns' : 'units';
    throw new InputError('inconsistent', `${option}.${key}`, 'is for numbers, which this field does not hold');
  }
  const required = isRequired(key, layout, options);
  if (columns.length === 0 && (required || options.units?.[key] || options.codes?.[key])) {
    table.lacks(`for ${key}`, `. Name it with columns.${key}, or give one value for all with defaults.${key}`);
  }
  if (columns.length === 0 && fallback === undefined) return undefined;
  for (const column of columns) table.use(column);
  const read = columns.length > 0 ? cellReader(table, key, layout, columns, options) : undefined;
  return { key, columns, fallback, isRequired: required, read, witnesses: new Witnesses(layout.type === 'text') };
}

function isEmpty(table: Table, row: number, columns: readonly number[]): boolean {
  for (const column of columns) if (table.cell(row, column) !== undefined) return false;
  return true;
}

/** Puts a record's fault down to its cell, or to the default that filled it. */
function blame(error: unknown, table: Table, row: number, plans: readonly Plan[]): never {
  if (!(error instanceof InputError)) throw error;
  const key = error.field.slice(error.field.lastIndexOf('.') + 1);
  const columns = plans.find((plan) => plan.key === key)?.columns ?? [];
  const problem = error.message.slice(error.field.length + 1);
  if (isEmpty(table, row, columns)) throw new InputError(error.code, `defaults.${key}`, problem);
  const hint = problem.includes('did you mean') ? ` For percentages, set units.${key} to 'percent'` : '';
  const subject = columns.length > 1 ? `gives a product for ${show(key)} that ` : '';
  return table.fail(row, columns[0], subject + problem + hint, error.code);
}

/** Checks the records that speak for all, and only if one of them fails looks for the file's first fault. */
function checkRecords(
  records: readonly object[],
  table: Table,
  plans: readonly Plan[],
  check: (record: object) => void,
) {
  try {
    for (const row of new Set(plans.flatMap(({ witnesses }) => witnesses.rows()))) check(records[row]);
  } catch {
    records.forEach((record, row) => {
      try {
        check(record);
      } catch (error) {
        blame(error, table, row, plans);
      }
    });
  }
}

/**
 * The rows of a file as a list of records under the key `name`. The options must have been checked.
 * `check` refuses a record, and must judge each field alone: see {@link Witnesses}.
 */
export function readRecords<T, Name extends string>(
  contents: unknown,
  checked: object,
  name: Name,
  recordLayout: RecordLayout<T>,
  check: (record: object) => void,
): RecordReport & Readonly<Record<Name, readonly T[]>> {
  const options = checked as Options;
  const layouts = Object.entries<FieldLayout>(recordLayout);
  const names = layouts.flatMap(([key, layout]) => [key, ...(layout.names ?? []), ...namesIn(options.columns?.[key])]);
  const amounts = (opened: Table): number[][] =>
    layouts
      .map(([key, layout]) => (layout.type === 'amount' ? columnsOf(opened, key, layout, options) : []))
      .filter((columns) => columns.length > 0);
  const table = openTable(contents, options, { names, amounts });
  const plans = layouts.flatMap(([key, layout]) => planOf(table, key, layout, options) ?? []);

  const emptyCells: Record<string, number> = {};
  const records = table.rows.map((_, row) => {
    const record: Record<string, unknown> = {};
    for (const { key, columns, fallback, isRequired, read, witnesses } of plans) {
      const isRead = read !== undefined && (isRequired || !isEmpty(table, row, columns));
      if (read && !isRead) emptyCells[key] = (emptyCells[key] ?? 0) + 1;
      const value = isRead ? read(row) : fallback;
      if (value === undefined) continue;
      record[key] = value;
      witnesses.see(value, row);
    }
    return Object.freeze(record);
  });
  checkRecords(records, table, plans, check);
  const read = { [name]: Object.freeze(records), emptyCells } as unknown as Record<Name, T[]> &
    Pick<RecordReport, 'emptyCells'>;
  return reported(read, table.report());
}
