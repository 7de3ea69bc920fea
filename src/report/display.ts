// Tables as a person reads them, for text and HTML alike: rounded, in words, and cut short with a note that says so.
import { leaf, type Schema, withDefault } from '../core/checks.js';
import type { Estimate } from '../core/estimate.js';
import { isEstimate } from './data.js';
import { type Cell, isLabel, type Table } from './tabulate.js';
import {
  formatEstimate,
  formatNumber,
  formatPercentage,
  isPercentage,
  labelOf,
  type Path,
  printable,
} from './wording.js';

export interface DisplayTable {
  readonly title: string;
  readonly header: readonly string[];
  /** Whether each column holds numbers, which are set to the right. */
  readonly numeric: readonly boolean[];
  /** The first cell of a tree's row starts with two spaces for each level. */
  readonly rows: readonly (readonly string[])[];
  readonly note?: string;
}

export function maxRowsSchema(): Schema<number> {
  const test = (value: unknown): boolean => value === Infinity || (Number.isInteger(value) && (value as number) > 0);
  return withDefault(leaf<number>(test, { text: 'a whole number above 0, or Infinity', type: 'number' }), 100);
}

function cellText(cell: Cell, path: Path, inTree = false): string {
  if (isLabel(cell)) {
    if (cell.depth === undefined) return labelOf(cell.path);
    return (inTree ? '  '.repeat(cell.depth) : '') + labelOf(cell.path.slice(-1));
  }
  if (isEstimate(cell)) return formatEstimate(cell, isPercentage(path)).join(' ± ');
  if (typeof cell === 'number') return isPercentage(path) ? formatPercentage(cell) : formatNumber(cell);
  if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
  return cell === null ? 'none' : (cell ?? '');
}

/** A column for the value, and one for its error and for each part of that. */
function figureRows(table: Table): Pick<DisplayTable, 'header' | 'numeric' | 'rows'> {
  const estimates = table.rows.map(([, cell]) => cell).filter(isEstimate);
  const parts = [...new Set(estimates.flatMap(Object.keys))].filter((key) => key !== 'value');
  const rows = table.rows.map(([label, cell]) => {
    const path = isLabel(label) ? label.path : [];
    if (!isEstimate(cell)) return [labelOf(path), cellText(cell, path), ...parts.map(() => '')];
    const percentage = isPercentage(path);
    const part = (key: string): string => {
      const size = cell[key as keyof Estimate];
      if (typeof size !== 'number') return '';
      return formatEstimate({ value: size, standardError: cell.standardError }, percentage)[0];
    };
    return [labelOf(path), part('value'), ...parts.map(part)];
  });
  const header = ['Figure', 'Value', ...parts.map((key) => labelOf([key]))];
  return { header, numeric: header.map((_, column) => column > 0), rows };
}

function listRows({ columns, rows, layout }: Table): Pick<DisplayTable, 'header' | 'numeric' | 'rows'> {
  const isNumber = (cell: Cell): boolean => typeof cell === 'number' || isEstimate(cell);
  return {
    header: columns.map(labelOf),
    numeric: columns.map((_, column) => rows.some((row) => isNumber(row[column]))),
    rows: rows.map((row) => row.map((cell, column) => cellText(cell, columns[column], layout === 'tree'))),
  };
}

/** A table of more than `maxRows` rows shows its first 20, which is enough to see what it holds. */
export function displayTable(table: Table, maxRows: number): DisplayTable {
  const isCut = table.layout === 'list' && table.rows.length > maxRows;
  const shown = isCut ? { ...table, rows: table.rows.slice(0, Math.min(maxRows, 20)) } : table;
  const { header, numeric, rows } = table.layout === 'figures' ? figureRows(shown) : listRows(shown);
  return {
    title: printable(labelOf(table.path)),
    header: header.map(printable),
    numeric,
    rows: rows.map((row) => row.map(printable)),
    note: isCut
      ? `Only the first ${shown.rows.length} of ${formatNumber(table.rows.length)} rows are shown.`
      : undefined,
  };
}
