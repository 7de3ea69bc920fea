// The options of the readers of records, and how such a reader describes its fields.
import { either, fields, finite, flag, leaf, list, optional, type Schema, text } from '../../core/checks.js';
import { isRecord } from '../../core/guards.js';
import type { ColumnGroupSource, Parts } from './field-parts.js';
import { type ColumnUnit, eachOf, type FileOptions, fileOptionFields, type ReadReport, unitSchema } from './options.js';
import type { Table } from './table.js';

/** A column's name or letter, the product of several columns, or null to leave the field out whatever the file holds. */
export type ColumnSource =
  | string
  | {
      /** The names or letters of the columns to multiply. */
      readonly product: readonly string[];
    }
  | null;

/** What a reader with one record in each row takes. */
export interface RecordOptions<T> extends FileOptions {
  /** Your own names for the fields' columns. */
  readonly columns?: {
    readonly [Key in keyof T]?: [Extract<T[Key], object>] extends [never] ? ColumnSource : ColumnGroupSource;
  };
  /** What the bare numbers of a field's column count, such as `'thousands'`. */
  readonly units?: { readonly [Key in keyof T]?: ColumnUnit };
  /** What your own codes mean: `{ sex: { 1: 'male', 2: 'female' } }`. */
  readonly codes?: { readonly [Key in keyof T]?: Readonly<Record<string, T[Key]>> };
  /** The value of a field whose column is absent or whose cell is empty. */
  readonly defaults?: Partial<T>;
  /** True to read as well the fields that are otherwise read only where another option names them. */
  readonly allFields?: boolean;
}

/** What a reader of records left out, or left to defaults. */
export interface RecordReport extends ReadReport {
  /** For each field, how many empty cells left it to its default. */
  readonly emptyCells: Readonly<Record<string, number>>;
  /** By field, an unused column that would have filled it on request. Absent where there is none. */
  readonly unrequestedFields?: Readonly<Record<string, string>>;
}

export interface FieldLayout {
  /**
   * Only a `ratio` may be written as a percentage, and `years` with words. A total would add up each `amount`, but not a
   * `price`, which is for one policy. A `choice` is one of `codes`.
   */
  readonly type: 'amount' | 'price' | 'years' | 'ratio' | 'text' | 'choice';
  readonly required?: boolean;
  /**
   * For a field that is added to a released reader. Users' files may have a column of its name that means something else,
   * so the reader acts as if the field did not exist until an option asks for it.
   */
  readonly onRequest?: boolean;
  /** Other names of the column. */
  readonly names?: readonly string[];
  /** Each value of a choice, with its other spellings. */
  readonly codes?: readonly (readonly [value: string | number | boolean, ...spellings: string[]])[];
  /** Reads the spellings of a choice that are too many to list. */
  readonly decode?: (code: string) => string | number | undefined;
  /** What an error says of a choice that has no list of `codes`. */
  readonly expected?: string;
  /** Takes over a column that is not of plain numbers. */
  readonly special?: (table: Table, column: number) => ((row: number) => number) | undefined;
  /** For a field of several numbers. */
  readonly parts?: Parts;
}

export type RecordLayout<T> = { readonly [Key in keyof T]-?: FieldLayout };

function partsSourceSchema({ years, names }: Parts): Schema {
  const isName = (name: unknown): boolean => typeof name === 'string';
  const isSeveral = (value: unknown): boolean =>
    years
      ? Array.isArray(value) && value.length <= years[1] - years[0] + 1 && value.every(isName)
      : isRecord(value) && Object.entries(value).every(([key, name]) => isName(name) && (names?.includes(key) ?? true));
  const several = years ? 'a list of columns' : `a column for each ${names ? `of ${names.join(', ')}` : 'name'}`;
  return leaf((value) => value === null || isName(value) || isSeveral(value), {
    text: `the start of the columns' names, ${several}, or null`,
  });
}

export function recordOptionFields(layout: Readonly<Record<string, FieldLayout>>) {
  const keys = Object.keys(layout);
  const source = either(
    leaf((value) => value === null || typeof value === 'string', { text: "a column's name or null" }),
    fields({ product: list(text(), 1, 10) }),
  );
  const codes = leaf((value) => Object.prototype.toString.call(value) === '[object Object]', {
    text: 'an object from codes to values',
  });
  const value = either(either(finite(), text()), flag());
  const numbers = leaf((given) => Object.values(Object(given)).every(Number.isFinite), { text: 'numbers' });
  const byField = (of: (parts?: Parts) => Schema) =>
    optional(fields(Object.fromEntries(keys.map((key) => [key, optional(of(layout[key].parts))]))));
  return {
    ...fileOptionFields(),
    columns: byField((parts) => (parts ? partsSourceSchema(parts) : source)),
    units: optional(fields(eachOf(keys, unitSchema()))),
    codes: optional(fields(eachOf(keys, codes))),
    defaults: byField((parts) => (parts ? numbers : value)),
    allFields: optional(flag()),
  };
}
