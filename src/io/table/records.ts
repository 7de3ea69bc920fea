// One record a row: what the readers of model points and asset lines share.
import { fields, parse, show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { reported } from './coverage.js';
import { type ColumnGroupSource, partColumns, partNamesIn, partsReader } from './field-parts.js';
import { nameKey } from './grid.js';
import { openTable } from './open-table.js';
import { quoted } from './quoted.js';
import {
  type ColumnSource,
  type FieldLayout,
  type RecordLayout,
  type RecordOptions,
  type RecordReport,
  recordOptionFields,
} from './record-options.js';
import type { Table } from './table.js';
import { Witnesses } from './witnesses.js';
import { yearsIn } from './years.js';

type Options = RecordOptions<Record<string, unknown>>;
type Layouts = Readonly<Record<string, FieldLayout>>;

function namesIn(source: ColumnSource | undefined): readonly string[] {
  return typeof source === 'string' ? [source] : (source?.product ?? []);
}

function ownNames(key: string, { names = [] }: FieldLayout): string[] {
  return [key, ...names];
}

function isRequested(key: string, { onRequest }: FieldLayout, options: Options): boolean {
  const { allFields, columns, units, codes, defaults } = options;
  return !onRequest || allFields || [columns, units, codes, defaults].some((byField) => byField?.[key] !== undefined);
}

/** Like a column's name, but a sign is part of a code: A+ is not A-. */
function codeKey(code: string): string {
  return nameKey(code) + (/\p{L} ?([-+])$/u.exec(code)?.[1] ?? '');
}

function columnsOf(table: Table, key: string, all: Layouts, options: Options): number[] {
  const layout = all[key];
  const source = options.columns?.[key];
  if (source !== undefined) return namesIn(source).map((name) => table.chosen(name, `columns.${key}`));
  const column = table.find(ownNames(key, layout), `columns.${key}`, !layout.required);
  if (column === undefined) return [];
  // With `seniority: 'age'`, that column is the policy's age and not also its holder's. A factor keeps its own meaning.
  const isRenamed = Object.entries(options.columns ?? {}).some(
    ([other, name]) =>
      typeof name === 'string' && !all[other].parts && table.chosen(name, `columns.${other}`) === column,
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
  if (own.length + spelt.length === 0 && !layout.decode) return undefined;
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

function rulesOf(key: string, { type }: FieldLayout, { units }: Options) {
  return { unit: units?.[key], unitOption: `units.${key}`, isAmount: type !== 'ratio' };
}

function cellReader(table: Table, key: string, layout: FieldLayout, columns: readonly number[], options: Options) {
  const [column] = columns;
  const { type } = layout;
  const decode = decoder(key, layout, options);
  const rules = rulesOf(key, layout, options);
  const special = layout.special?.(table, column);

  return (row: number): unknown => {
    const decoded = decode?.(table.text(row, column));
    if (decoded !== undefined) return decoded;
    if (type === 'text') return table.text(row, column);
    if (type === 'choice') {
      const values = quoted((layout.codes ?? []).map(([value]) => String(value)));
      return table.expected(
        row,
        column,
        `${layout.expected ?? `one of ${values}`}. Translate your own codes with codes.${key}`,
      );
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
  readonly hasParts: boolean;
  readonly witnesses: Witnesses;
}

function sourceOf(table: Table, key: string, all: Layouts, options: Options): Pick<Plan, 'columns' | 'read'> {
  const layout = all[key];
  if (!layout.parts) {
    const columns = columnsOf(table, key, all, options);
    return { columns, read: columns.length > 0 ? cellReader(table, key, layout, columns, options) : undefined };
  }
  const found = partColumns(
    table,
    key,
    ownNames(key, layout),
    layout.parts,
    options.columns?.[key] as ColumnGroupSource,
  );
  const { columns } = found;
  return {
    columns,
    read: columns.length > 0 ? partsReader(table, found, layout.parts, rulesOf(key, layout, options)) : undefined,
  };
}

/** A first record that has lost its only number looks like a row of units, but for its codes. */
function requireNoCodeInLabels(table: Table, key: string, layout: FieldLayout, column: number, options: Options) {
  if (options.firstRow !== undefined) return;
  const code = table.labels(column).find((label) => decoder(key, layout, options)?.(label) !== undefined);
  if (code === undefined) return;
  const remedy = 'Fill in its numbers, or say where the data start with the option firstRow';
  table.refuse(`has a row with the ${key} ${show(code)} but no number, under its header. ${remedy}`, 'missing');
}

function planOf(table: Table, key: string, all: Layouts, options: Options): Plan | undefined {
  const layout = all[key];
  const { columns, read } = sourceOf(table, key, all, options);
  const fallback = Object.freeze(structuredClone(options.defaults?.[key]));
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
  if (layout.required && layout.type === 'choice' && columns.length > 0)
    requireNoCodeInLabels(table, key, layout, columns[0], options);
  for (const column of columns) table.use(column);
  const witnesses = new Witnesses(layout.type === 'text');
  return { key, columns, fallback, isRequired: required, read, hasParts: layout.parts !== undefined, witnesses };
}

function isEmpty(table: Table, row: number, columns: readonly number[]): boolean {
  for (const column of columns) if (table.cell(row, column) !== undefined) return false;
  return true;
}

/** Puts a record's fault down to its cell, or to the default that filled it. */
function blame(error: unknown, table: Table, row: number, plans: readonly Plan[]): never {
  if (!(error instanceof InputError)) throw error;
  const path = error.field.split('.');
  const plan = plans.find((one) => path.includes(one.key));
  const { key = error.field, columns = [], fallback, hasParts } = plan ?? {};
  const problem = error.message.slice(error.field.length + 1);
  if (isEmpty(table, row, columns) && fallback !== undefined)
    throw new InputError(error.code, `defaults.${key}`, problem);
  if (columns.length === 0 || hasParts) table.refuse(`row ${table.rowNumber(row)}: ${error.message}`, error.code);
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

/** By field, an unused column that has one of its names. */
function unrequestedIn(table: Table, layouts: readonly (readonly [string, FieldLayout])[]) {
  const found = layouts.flatMap(([key, layout]) => {
    const keys = ownNames(key, layout).map(nameKey);
    const column = table.columns.find((one) => !table.isUsed(one) && keys.includes(nameKey(table.name(one))));
    return column === undefined ? [] : [[key, table.name(column)]];
  });
  return found.length > 0 && { unrequestedFields: Object.fromEntries(found) };
}

function openRecords(contents: unknown, options: Options, all: Layouts) {
  const layouts = Object.entries(all).filter(([key, layout]) => isRequested(key, layout, options));
  const names = layouts.flatMap(([key, layout]) => {
    const source = options.columns?.[key];
    return [...ownNames(key, layout), ...(layout.parts ? partNamesIn(source as ColumnGroupSource) : namesIn(source))];
  });
  const amounts = (opened: Table): number[][] =>
    layouts
      .map(([key, { type, parts }]) => (type === 'amount' && !parts ? columnsOf(opened, key, all, options) : []))
      .filter((columns) => columns.length > 0);
  const table = openTable(contents, options, { names, amounts });
  const plans = layouts.flatMap(([key]) => planOf(table, key, all, options) ?? []);

  const emptyCells: Record<string, number> = {};
  const records = table.rows.map((_, row) => {
    const record: Record<string, unknown> = {};
    for (const { key, columns, fallback, isRequired, read, hasParts, witnesses } of plans) {
      const isRead = read !== undefined && (isRequired || !isEmpty(table, row, columns));
      if (read && !isRead) emptyCells[key] = (emptyCells[key] ?? 0) + 1;
      const value = isRead ? read(row) : fallback;
      if (value === undefined) continue;
      record[key] = value;
      // Parts are checked as they are read.
      if (!(hasParts && isRead)) witnesses.see(value, row);
    }
    return Object.freeze(record);
  });
  const left = Object.entries(all).filter(([key, layout]) => !isRequested(key, layout, options));
  const report = <Item, Name extends string>(name: Name, list: readonly Item[]) =>
    reported(
      { [name]: Object.freeze(list), emptyCells, ...unrequestedIn(table, left) },
      table.report(),
    ) as RecordReport & Readonly<Record<Name, readonly Item[]>>;
  return { table, plans, records, report };
}

function checkOptions(options: unknown, layout: Layouts): Options {
  return parse(() => fields(recordOptionFields(layout)), options, '') as Options;
}

/**
 * The rows of a file as a list of records under the key `name`.
 * `check` refuses a record, and must judge each field alone: see {@link Witnesses}.
 */
export function readRecords<T, Name extends string>(
  contents: unknown,
  options: unknown,
  name: Name,
  layout: RecordLayout<T>,
  check: (record: object) => void,
): RecordReport & Readonly<Record<Name, readonly T[]>> {
  const { table, plans, records, report } = openRecords(contents, checkOptions(options, layout), layout);
  checkRecords(records, table, plans, check);
  return report(name, records as T[]);
}

/** Does some work on a row, and puts an error in one of its fields down to the cell. */
export type InRow = <Result>(row: number, work: () => Result) => Result;

/** The same where the rows are not yet the records: `gather` makes and checks those. */
export function gatherRecords<Row, T, Name extends string>(
  contents: unknown,
  options: unknown,
  name: Name,
  layout: RecordLayout<Row>,
  gather: (rows: readonly Row[], inRow: InRow) => T[],
): RecordReport & Readonly<Record<Name, readonly T[]>> {
  const { table, plans, records, report } = openRecords(contents, checkOptions(options, layout), layout);
  const inRow: InRow = (row, work) => {
    try {
      return work();
    } catch (error) {
      return blame(error, table, row, plans);
    }
  };
  return report(name, gather(records as Row[], inRow).map(deepFreeze));
}
