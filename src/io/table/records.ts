// One record a row: what the readers of model points and asset lines share.
import { either, fields, finite, leaf, list, optional, show, text } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { nameKey } from './grid.js';
import { type ColumnUnit, eachOf, type FileOptions, fileOptionFields, type ReadReport, unitSchema } from './options.js';
import { quoted, Table } from './table.js';

/** A column's name, the product of several columns, or null to leave the field out whatever the file holds. */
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
  /** A `ratio` may be written as a percentage, and an `amount` may not. A `choice` is one of `codes`. */
  readonly type: 'amount' | 'ratio' | 'text' | 'choice';
  readonly required?: boolean;
  /** Other names of the column. */
  readonly names?: readonly string[];
  /** Each value of a choice, with its other spellings. */
  readonly codes?: readonly (readonly [value: string | number, ...spellings: string[]])[];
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
    defaults: optional(fields(eachOf(keys, either(finite(), text())))),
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
  const column = table.find([key, ...(layout.names ?? [])], `columns.${key}`);
  const claimed = Object.values(options.columns ?? {}).flatMap(namesIn);
  return column === undefined || claimed.some((name) => nameKey(name) === nameKey(table.name(column))) ? [] : [column];
}

function cellReader(table: Table, key: string, layout: FieldLayout, columns: readonly number[], options: Options) {
  const [column] = columns;
  const codes = new Map<string, unknown>();
  for (const spellings of layout.codes ?? []) {
    for (const spelling of spellings) codes.set(codeKey(String(spelling)), spellings[0]);
  }
  for (const [code, value] of Object.entries(options.codes?.[key] ?? {})) codes.set(codeKey(code), value);
  const unit = options.units?.[key];
  const rules = { unit, unitOption: `units.${key}`, isAmount: layout.type === 'amount' };
  const special = layout.special?.(table, column);

  return (row: number): unknown => {
    if (codes.size > 0) {
      // A spreadsheet may have turned the code 3 into 3.0.
      const code = table.text(row, column);
      const value = codes.get(codeKey(code)) ?? codes.get(code.replace(/^(\d+)[.,]0{1,2}$/, '$1'));
      if (value !== undefined) return value;
    }
    if (layout.type === 'text') return table.text(row, column);
    if (layout.type === 'choice') {
      const values = quoted((layout.codes ?? []).map(([value]) => String(value)));
      return table.expected(row, column, `one of ${values}. Translate your own codes with codes.${key}`);
    }
    let product = special ? special(row) : table.number(row, column, rules);
    for (let i = 1; i < columns.length; i++) product *= table.number(row, columns[i]);
    return product;
  };
}

/** The rows of a file as records that passed `check`. The options must have been checked. */
export function readRecords<T>(
  contents: unknown,
  checked: object,
  recordLayout: RecordLayout<T>,
  check: (record: object) => T,
): [T[], RecordReport] {
  const options = checked as Options;
  const layouts = Object.entries<FieldLayout>(recordLayout);
  const names = layouts.flatMap(([key, layout]) => [key, ...(layout.names ?? []), ...namesIn(options.columns?.[key])]);
  const table = new Table(contents, options, { names });
  const plans = layouts.flatMap(([key, layout]) => {
    const columns = columnsOf(table, key, layout, options);
    const fallback = options.defaults?.[key];
    const isNumeric = layout.type === 'amount' || layout.type === 'ratio';
    if (!isNumeric && (columns.length > 1 || options.units?.[key])) {
      const option = columns.length > 1 ? 'columns' : 'units';
      throw new InputError('inconsistent', `${option}.${key}`, 'is for numbers, which this field does not hold');
    }
    const isRequired = layout.required && fallback === undefined;
    if (columns.length === 0 && (isRequired || options.units?.[key] || options.codes?.[key])) {
      table.lacks(`for ${key}`, `. Name it with columns.${key}, or give one value for all with defaults.${key}`);
    }
    if (columns.length === 0 && fallback === undefined) return [];
    for (const column of columns) table.use(column);
    const read = columns.length > 0 ? cellReader(table, key, layout, columns, options) : undefined;
    return [{ key, columns, fallback, isRequired, read }];
  });

  const emptyCells: Record<string, number> = {};
  const records = Array.from({ length: table.length }, (_, row) => {
    const isEmpty = (column: number): boolean => table.cell(row, column) === undefined;
    const record: Record<string, unknown> = {};
    for (const { key, columns, fallback, isRequired, read } of plans) {
      if (read && (isRequired || !columns.every(isEmpty))) record[key] = read(row);
      else {
        if (read) emptyCells[key] = (emptyCells[key] ?? 0) + 1;
        if (fallback !== undefined) record[key] = fallback;
      }
    }
    try {
      return check(record);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const key = error.field.slice(error.field.lastIndexOf('.') + 1);
      const columns = plans.find((plan) => plan.key === key)?.columns ?? [];
      const problem = error.message.slice(error.field.length + 1);
      if (columns.every(isEmpty)) throw new InputError(error.code, `defaults.${key}`, problem);
      const hint = problem.includes('did you mean') ? ` For percentages, set units.${key} to 'percent'` : '';
      const subject = columns.length > 1 ? `gives a product for ${show(key)} that ` : '';
      return table.fail(row, columns[0], subject + problem + hint, error.code);
    }
  });
  return deepFreeze([records, { ...table.report(), emptyCells }]);
}
