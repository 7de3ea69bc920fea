import { fields, parse } from '../core/checks.js';
import { deepFreeze } from '../core/specification.js';
import { isEstimate } from './data.js';
import { type InputRecord, inputRecordFields } from './input-files.js';
import { sectionsOf } from './sections.js';
import { type Cell, isLabel, type Table } from './tabulate.js';
import { nameOf } from './wording.js';

type Value = ReportTable['rows'][number][number];

/** A table that `writeCsv` and `writeXlsx` take as it is. */
export interface ReportTable {
  /** The names of the columns, which are the result's own keys. */
  readonly columns: readonly string[];
  /** Amounts are in single units of the currency, and ratios are decimals. An empty cell is `null`. */
  readonly rows: readonly (readonly (string | number | boolean | null)[])[];
}

const LONGEST_SHEET_NAME = 31;

function plainValue(cell: Cell): Value {
  if (isLabel(cell))
    return cell.depth === undefined ? nameOf(cell.path) : cell.path.map((key) => nameOf([key])).join(' / ');
  // No file format holds an infinite ratio as a number.
  return typeof cell === 'number' && !Number.isFinite(cell) ? String(cell) : ((cell as Value) ?? null);
}

function plainTable({ columns, rows }: Table): ReportTable {
  const parts = columns.flatMap((path, column) => {
    const keys = new Set<string>(['value']);
    for (const row of rows) if (isEstimate(row[column])) for (const key of Object.keys(row[column])) keys.add(key);
    const name = nameOf(path);
    return [...keys].map((key) => ({
      name: keys.size === 1 ? name : name === 'value' ? key : `${name}.${key}`,
      read(row: readonly Cell[]): Value {
        const cell = row[column];
        if (isEstimate(cell)) return plainValue(cell[key as 'value']);
        return key === 'value' ? plainValue(cell) : null;
      },
    }));
  });
  return { columns: parts.map(({ name }) => name), rows: rows.map((row) => parts.map(({ read }) => read(row))) };
}

/** A name that serves for a sheet and for a file. A long path loses its middle, since both ends tell it apart. */
function sheetName(path: string, taken: Set<string>): string {
  const safe = path.replace(/[^\w.-]+/g, '_').replace(/^(?![a-zA-Z])/, 'table');
  for (let copy = 1; ; copy++) {
    const whole = copy > 1 ? `${safe}-${copy}` : safe;
    const name = whole.length > LONGEST_SHEET_NAME ? `${whole.slice(0, 10)}~${whole.slice(-20)}` : whole;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}

function optionsSchema() {
  return fields(inputRecordFields());
}

/**
 * Any result as tables by name, unrounded and with every row. The first is the main one, and each name is a valid
 * sheet name: `writeXlsx(resultTables(result))`.
 * @example
 * ```js
 * const { tree } = resultTables(marketRisk({ property: 50, spread: 30 }, rules));
 * console.log(tree.columns, tree.rows[0]);
 * ```
 */
export function resultTables(result: object | number): Readonly<Record<string, ReportTable>>;
/** With the files behind the result, as a table `inputFiles`. */
export function resultTables(result: object | number, options: InputRecord): Readonly<Record<string, ReportTable>>;
export function resultTables(
  result: object | number,
  options: InputRecord = {},
): Readonly<Record<string, ReportTable>> {
  // `results.map(resultTables)` passes an index.
  const { main, details, notes, run, files } = sectionsOf(
    result,
    parse(optionsSchema, typeof options === 'number' ? {} : options, ''),
  );
  const noteRows = Object.entries(notes).flatMap(([kind, lines]) => lines.map((line) => [kind, line]));
  const noteTable: Table = { path: ['notes'], layout: 'list', columns: [['kind'], ['note']], rows: noteRows };
  const taken = new Set<string>();
  const all = [...main, ...details, ...(noteRows.length > 0 ? [noteTable] : []), ...run, ...files];
  return deepFreeze(Object.fromEntries(all.map((table) => [sheetName(nameOf(table.path), taken), plainTable(table)])));
}
