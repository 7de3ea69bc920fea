// What the readers of tables with a few fixed columns share.

import { openTable } from './open-table.js';
import type { ColumnOptions } from './options.js';
import { HEADER, type NumberRules, type Place, type Table, type TableShape } from './table.js';
import { yearsIn } from './years.js';

/** For each column, the other names that it goes by. */
export type ColumnNames<Key extends string> = Readonly<Record<Key, readonly string[]>>;

export interface NamedColumns<Key extends string> {
  readonly table: Table;
  find(key: Key): number | undefined;
  need(key: Key): number;
  /** The one of two alternative columns that the user named or the file has. */
  either<Pair extends Key>(first: Pair, second: Pair): readonly [Pair, number] | undefined;
  rules(key: Key): NumberRules;
}

export function openColumns<Key extends string>(
  contents: unknown,
  options: ColumnOptions<Key, never>,
  names: ColumnNames<Key>,
  shape: TableShape = {},
): NamedColumns<Key> {
  const own = options.columns;
  const known = (Object.keys(names) as Key[]).flatMap((key) => own?.[key] ?? [key, ...names[key]]);
  const table = openTable(contents, options, { ...shape, names: known });
  function find(key: Key): number | undefined {
    const name = own?.[key];
    return name === undefined
      ? table.find([key, ...names[key]], `columns.${key}`)
      : table.chosen(name, `columns.${key}`);
  }
  return {
    table,
    find,
    need: (key) => find(key) ?? table.lacks(`for ${key}`, `. Name it with columns.${key}`),
    either(first, second) {
      const key =
        [first, second].find((name) => own?.[name] !== undefined) ?? (find(first) === undefined ? second : first);
      const column = find(key);
      return column === undefined ? undefined : [key, column];
    },
    rules: (key) => ({ unit: (options.units as Record<Key, NumberRules['unit']>)?.[key], unitOption: `units.${key}` }),
  };
}

export function rowsOf(table: Table): number[] {
  return Array.from({ length: table.length }, (_, row) => row);
}

export function columnCells(table: Table, column: number): Place[] {
  return table.rows.map((_, row) => ({ row, column }));
}

/** A number, and the cell that it came from. */
export interface Located extends Place {
  readonly value: number;
}

/** Sorts by value, and refuses one that comes twice. */
export function ascending(table: Table, cells: readonly Located[]): Located[] {
  const sorted = cells.toSorted((a, b) => a.value - b.value);
  sorted.forEach(({ value, row, column }, i) => {
    const before = sorted[i - 1];
    if (before?.value !== value) return;
    table.fail(row, column, `repeats the ${value} of ${table.place(before.row, before.column)}`, 'inconsistent');
  });
  return sorted;
}

/** Sorts whole numbers, such as ages or years, that must follow one another without a gap. */
export function consecutive(table: Table, cells: readonly Located[], least: number, most: number): Located[] {
  for (const { value, row, column } of cells) {
    if (Number.isInteger(value) && value >= least && value <= most) continue;
    const unit = table.inMonths[column] ? ' years, but the column counts months' : '';
    table.expected(row, column, `a whole number from ${least} to ${most}${unit}`, 'range');
  }
  const sorted = ascending(table, cells);
  sorted.forEach(({ value, row, column }, i) => {
    const wanted = sorted[0].value + i;
    if (value !== wanted) table.fail(row, column, `is ${value}, but ${wanted} is missing`, 'inconsistent');
  });
  return sorted;
}

/** A time or an age in years, from a number or from words such as 6M, 10 years or 110+. */
export function yearsAt(table: Table, row: number, column: number): Located {
  table.use(column);
  const perYear = row !== HEADER && table.inMonths[column] ? 12 : 1;
  return { value: yearsIn(table, row, column) ?? table.number(row, column, { isAmount: true }) / perYear, row, column };
}

export function columnYears(table: Table, column: number, rows = rowsOf(table)): Located[] {
  return rows.map((row) => yearsAt(table, row, column));
}

/** The columns whose name starts like a number or a tenor. */
export function timeColumns(table: Table): number[] {
  return table.columns.filter((column) => /^(?:(?:x|t|year)[ _=]?)?[-+]?[.,]?\p{Nd}/iu.test(table.name(column)));
}

/** The times that head a wide table. */
export function headerYears(table: Table): Located[] {
  const columns = timeColumns(table);
  const isTime = new Set(columns);
  // A damaged heading must not drop its column from among the others.
  const odd = table.columns.find(
    (column) => column > columns[0] && column < (columns.at(-1) ?? 0) && !isTime.has(column),
  );
  if (odd !== undefined) table.expected(HEADER, odd, 'a number of years, as on both sides of it');
  return columns.map((column) => {
    // R puts an X before a name that starts with a digit.
    const labelled = /^(?:x|t|year)[ _=]?(\d+(?:\.\d+)?)$/i.exec(table.name(column));
    table.use(column);
    return labelled ? { value: Number(labelled[1]), row: HEADER, column } : yearsAt(table, HEADER, column);
  });
}
