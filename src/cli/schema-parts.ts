// What the parts of the study's JSON Schema are made of.
import type { FileOptions } from '../io/index.js';
import type { Data } from './study.js';

export type Properties<T> = Record<keyof T, Data>;

export const [NUMBER, INTEGER, STRING, BOOLEAN, OBJECT, ARRAY] = [
  'number',
  'integer',
  'string',
  'boolean',
  'object',
  'array',
].map((type) => ({ type }));

export const anyOf = (...schemas: Data[]): Data => ({ anyOf: schemas });
export const described = (description: string, schema: Data): Data => ({ description, ...schema });
export const shared = (name: string): Data => ({ $ref: `#/definitions/${name}` });

export function only(properties: Data, ...required: string[]): Data {
  return { ...OBJECT, properties, ...(required.length > 0 && { required }), additionalProperties: false };
}

export const FILE: Properties<FileOptions & { file: string; ignoredColumns: string[] }> = {
  file: described('A path, relative to the study', { ...STRING, minLength: 1 }),
  sheet: STRING,
  encoding: STRING,
  separator: STRING,
  decimalMark: { enum: ['.', ','] },
  headerRow: INTEGER,
  firstRow: INTEGER,
  lastRow: INTEGER,
  where: described('By column, the value or values of the rows to read', OBJECT),
  totals: { enum: ['keep', 'drop'] },
  ignoredColumns: described('Names or letters of the columns that are left out on purpose', {
    ...ARRAY,
    items: STRING,
  }),
};
export const COLUMNS = {
  columns: described('Your own names for the columns, by field', OBJECT),
  units: described('By field: percent, perMille, basisPoints, thousands, millions, billions or one', OBJECT),
};
export const RECORDS = {
  ...COLUMNS,
  codes: OBJECT,
  defaults: OBJECT,
  allFields: described('Also reads the fields that are read only on request', BOOLEAN),
};
export const COMPOUNDING = { enum: ['annual', 'continuous'] };
export const DATE_ORDER = described('Settles dates such as 01/02/2026', STRING);

export const file = (options: Data): Data => only({ ...FILE, ...options }, 'file');

/** An object of the library's, written out in the study. */
export const written = (properties: Data = {}): Data => ({ ...OBJECT, properties: { ...properties, file: false } });

/** An object that needs every one of `required`. */
export const all = (required: Data, others: Data = {}): Data =>
  only({ ...required, ...others }, ...Object.keys(required));

export const byName = (items: Data): Data => ({ ...OBJECT, additionalProperties: items });
export const listOf = (items: Data): Data => ({ ...ARRAY, items });
