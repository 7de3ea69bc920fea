// Lays any plain data out as tables, by its shape alone. Every value lands in one of them.

import { show } from '../core/checks.js';
import type { Estimate } from '../core/estimate.js';
import { isList, isRecord } from '../core/guards.js';
import { checkInstrument } from '../models/pricing/instruments.js';
import { describeInstrument } from '../replication/portfolio-table.js';
import type { CapitalNode } from '../standard-formula/tree.js';
import { type Fields, hasFields, isEstimate, isScalar } from './data.js';
import { nameOf, type Path } from './wording.js';

/** A field's name in a cell. `depth` is its level in a tree, whose path then starts at the root. */
export interface Label {
  readonly path: Path;
  readonly depth?: number;
}
export type Cell = string | number | boolean | null | undefined | Estimate | Label;

export interface Table {
  readonly path: Path;
  /** Figures are a label and a value in each row. */
  readonly layout: 'figures' | 'list' | 'tree';
  readonly columns: readonly Path[];
  readonly rows: readonly (readonly Cell[])[];
  /** Of a tree. */
  readonly root?: CapitalNode;
}

type Entry = readonly [path: Path, cell: Cell];

/** A record with no more values than this stays in its parent's table. */
const SMALL_RECORD = 4;
/** A longer list within a row gets a table of its own instead of a column for each item. */
const LONGEST_SPREAD = 16;
/** The records whose keys are the user's own names. */
const NAMED_BY_USER =
  /^(byFactor|contributions|fundContributions|standAlone|parameters|baseLevels|levels|history|stale|funds|mix|state|mortalityTables)$/;

export const isLabel = (cell: Cell): cell is Label => hasFields(cell, 'path');
export const isTree = (value: unknown): value is CapitalNode =>
  hasFields(value, 'name', 'charge', 'contribution', 'inputs') && Array.isArray(value.children);

function instrumentText(value: unknown): string | undefined {
  try {
    return describeInstrument(checkInstrument(value, 'instrument'));
  } catch {
    // Something else of that name, which is laid out like any other record.
    return undefined;
  }
}

/** A field's value, or the text that says it better. */
function presented(key: string, value: unknown): unknown {
  if (key === 'instrument') return instrumentText(value) ?? value;
  // A seed is a name, so it is neither rounded nor grouped in thousands.
  if (key === 'seed' && typeof value === 'number') return String(value);
  const isWords =
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((item) => /^string [\w.]+$/.test(`${typeof item} ${isScalar(item) && item}`));
  return isWords && value.length <= LONGEST_SPREAD ? value.join(', ') : opaqueNamed(value);
}

function opaqueNamed(value: unknown): unknown {
  if (value instanceof Date) return value.toJSON();
  return isScalar(value) || isList(value) || isRecord(value) ? value : show(value);
}

function entriesOf(record: Fields, path: Path): [key: Path[number], value: unknown][] {
  const parent = path.at(-1);
  const verbatim = typeof parent === 'string' && NAMED_BY_USER.test(parent);
  return Object.entries(record).flatMap(([key, value]): [Path[number], unknown][] => {
    if (value === undefined) return [];
    if (verbatim) return [[{ text: key }, opaqueNamed(value)]];
    if (!hasFields(value, 'value', 'standardError', 'correction')) return [[key, presented(key, value)]];
    const { correction, ...estimate } = value;
    return [
      [key, estimate],
      [`${key}Correction`, correction],
    ];
  });
}

const isCell = (value: unknown): value is Cell => isScalar(value) || isEstimate(value);

/** The cells of one row, and the lists in it that are too large for a row. */
function flatten(value: unknown, path: Path, cells: Entry[], lists: [Path, ArrayLike<unknown>][]): void {
  if (isCell(value)) cells.push([path, value]);
  else if (isRecord(value) && isEstimate({ value: value.value, standardError: value.standardError })) {
    // An estimate among other fields, such as a quantile with its probability.
    const { standardError, ...others } = value;
    flatten({ ...others, value: { value: value.value, standardError } }, path, cells, lists);
  } else if (!isList(value)) {
    for (const [key, child] of entriesOf(value as Fields, path)) flatten(child, [...path, key], cells, lists);
  } else if (value.length <= LONGEST_SPREAD && Array.from(value).every(isCell)) {
    for (let index = 0; index < value.length; index++) cells.push([[...path, index], value[index] as Cell]);
  } else lists.push([path, value]);
}

/** An item of a list, after the cells that say where it is from. */
interface Item {
  readonly keys: readonly Entry[];
  readonly value: unknown;
}

function listTables(items: readonly Item[], path: Path): Table[] {
  const columns = new Map<string, { path: Path; index: number }>();
  const inner = new Map<string, { path: Path; items: Item[] }>();
  const rows = items.map(({ keys, value }, position) => {
    const cells = [...keys];
    const lists: [Path, ArrayLike<unknown>][] = [];
    flatten(value, isRecord(value) && !isEstimate(value) ? [] : ['value'], cells, lists);
    for (const [within, list] of lists) {
      const name = nameOf(within);
      const table = inner.get(name) ?? { path: [...path, ...within], items: [] };
      inner.set(name, table);
      const own: Entry =
        hasFields(value, 'year') && isScalar(value.year) ? [['year'], value.year] : [['row'], position];
      const parents = (keys.length > 0 ? keys : [own]).map(([key, cell]): Entry => [[...path.slice(-1), ...key], cell]);
      for (const item of itemsOf(list, true)) table.items.push({ ...item, keys: [...parents, ...item.keys] });
    }
    const row: Cell[] = [];
    for (const [key, cell] of cells) {
      let name = nameOf(key);
      // A field may bear the name of a key that was added in front of it.
      while ((columns.get(name)?.index ?? -1) in row) name += "'";
      const column = columns.get(name) ?? { path: name === nameOf(key) ? key : [name], index: columns.size };
      columns.set(name, column);
      row[column.index] = cell;
    }
    return row;
  });
  const table: Table = {
    path,
    layout: 'list',
    columns: [...columns.values()].map((column) => column.path),
    rows: rows.map((row) => Array.from({ length: columns.size }, (_, index) => row[index])),
  };
  const others = [...inner.values()].flatMap((child) => listTables(child.items, child.path));
  return columns.size > 0 ? [table, ...others] : others;
}

function itemsOf(list: ArrayLike<unknown>, indexed = false): Item[] {
  return Array.from(list, (value, index) => ({
    keys: indexed || !isRecord(value) || isEstimate(value) ? [[['index'], index]] : [],
    value: opaqueNamed(value),
  }));
}

const TREE_COLUMNS = ['charge', 'netCharge', 'diversification', 'contribution', 'netContribution', 'share'] as const;

function treeTables(root: CapitalNode, path: Path): Table[] {
  const charges: Cell[][] = [];
  const workings: Cell[][] = [];
  const visit = (node: CapitalNode, above: Path): void => {
    const step: Label = { path: [...above, { text: String(node.name) }], depth: above.length };
    charges.push([step, ...TREE_COLUMNS.map((key) => node[key]), node.method, node.article]);
    for (const [input, value] of Object.entries(node.inputs)) workings.push([step, { path: [input] }, value]);
    node.correlations?.forEach((row, i) => {
      for (let j = 0; j < i; j++) {
        workings.push([step, `correlation of ${node.children[j].name} and ${node.children[i].name}`, row[j]]);
      }
    });
    for (const child of node.children) visit(child, step.path);
  };
  visit(root, []);
  const columns = ['step', ...TREE_COLUMNS, 'method', 'article'].map((key) => [key]);
  const tables: Table[] = [
    { path, layout: 'tree', columns, rows: charges, root },
    { path: [...path, 'inputs'], layout: 'list', columns: [['step'], ['input'], ['value']], rows: workings },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

/** Whether the fields are alike enough to be the rows of one table, as the losses by shock are. */
function isKeyedList(record: Fields): boolean {
  const values = Object.values(record);
  const isRow = (value: unknown) => isRecord(value) && !isEstimate(value) && Object.values(value).every(isCell);
  const shapes = new Set(values.map((value) => (isRow(value) ? String(Object.keys(value as Fields)) : '')));
  return values.length > 1 && shapes.size === 1 && !shapes.has('');
}

function collect(record: Fields, path: Path): { figures: Entry[]; tables: Table[] } {
  const figures: Entry[] = [];
  const tables: Table[][] = [];
  const entries = entriesOf(record, path);
  // Lists of one length, such as maturities and rates, are the columns of one table.
  const series = entries.filter(([, value]) => isList(value) && value.length > 1 && Array.from(value).every(isScalar));
  const lists = series.map(([, value]) => value as ArrayLike<Cell>);
  const joined = lists.length > 1 && lists.every(({ length }) => length === lists[0].length) ? series : [];
  if (joined.length > 0) {
    const rows = Array.from(lists[0], (_, index) => [index, ...lists.map((list) => list[index])]);
    tables.push([
      {
        path: [...path, 'series'],
        layout: 'list',
        columns: [['index'], ...joined.map(([key]) => [key])],
        rows,
      },
    ]);
  }
  for (const [key, value] of entries.filter((entry) => !joined.includes(entry))) {
    const here = [...path, key];
    if (isCell(value)) figures.push([[key], value]);
    else if (isList(value) && value.length === 0) figures.push([[key], 'none']);
    else if (isList(value)) tables.push(listTables(itemsOf(value), here));
    else if (isTree(value)) tables.push(treeTables(value, here));
    else if (isKeyedList(value as Fields)) {
      const items = entriesOf(value as Fields, here).map(
        ([name, row]): Item => ({ keys: [[['name'], { path: [name] }]], value: row }),
      );
      tables.push(listTables(items, here));
    } else {
      const part = collect(value as Fields, here);
      if (part.figures.length > SMALL_RECORD || (part.figures.length > 0 && part.tables.length > 1))
        tables.push([figureTable(part.figures, here)]);
      else figures.push(...part.figures.map(([within, cell]): Entry => [[key, ...within], cell]));
      tables.push(part.tables);
    }
  }
  return { figures, tables: tables.flat() };
}

function figureTable(figures: readonly Entry[], path: Path): Table {
  const rows = figures.map(([within, cell]) => [{ path: within }, cell]);
  return { path, layout: 'figures', columns: [['figure'], ['value']], rows };
}

/** The record's own figures under `name`, then a table for each of its larger parts. */
export function tabulate(record: Fields, name: string): Table[] {
  const { figures, tables } = collect(record, []);
  return figures.length > 0 ? [figureTable(figures, [name]), ...tables] : tables;
}
