// Tables as a person reads them, for text and HTML alike: rounded, in words, and summarised when they are long.
import type { Estimate } from '../core/estimate.js';
import { isEstimate } from './data.js';
import { type Cell, isLabel, type Table } from './tabulate.js';
import {
  formatEstimate,
  formatNumber,
  formatPercentage,
  isPercentage,
  labelOf,
  nameOf,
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

function cellText(cell: Cell, path: Path, inTree = false): string {
  if (isLabel(cell)) {
    if (cell.depth === undefined) return labelOf(cell.path);
    return (inTree ? '  '.repeat(cell.depth) : '') + labelOf(cell.path.slice(-1));
  }
  if (isEstimate(cell)) {
    const [value, error] = formatEstimate(cell, isPercentage(path));
    return cell.standardError === 0 ? value : `${value} ± ${error}`;
  }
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

const MOST_CATEGORIES = 4;

/** A row for each column: the range of its numbers, or how often each of its texts comes. */
function summaryRows({ columns, rows }: Table): Pick<DisplayTable, 'header' | 'numeric' | 'rows'> {
  const summaries = columns.map((path, column) => {
    const texts = new Map<string, number>();
    let [given, count, least, greatest, total] = [0, 0, Infinity, -Infinity, 0];
    for (const { [column]: cell } of rows) {
      if (cell === undefined) continue;
      given++;
      const value = isEstimate(cell) ? cell.value : cell;
      if (typeof value === 'number') {
        [count, least, greatest, total] = [count + 1, Math.min(least, value), Math.max(greatest, value), total + value];
      } else {
        const text = cellText(value, path);
        texts.set(text, (texts.get(text) ?? 0) + 1);
      }
    }
    const figures = [least, total / count, greatest, total].map((value) => (count > 0 ? cellText(value, path) : ''));
    const counts = [...texts].map(([text, times]) => `${text}: ${formatNumber(times)}`);
    const ends = [counts[0], counts.at(-1)].map((entry) => entry?.replace(/: [\d,]+$/, ''));
    const described =
      texts.size > MOST_CATEGORIES
        ? `${formatNumber(texts.size)} different, from ${ends[0]} to ${ends[1]}`
        : counts.join('; ');
    return [labelOf(path), formatNumber(given), ...figures, described];
  });
  const header = ['Column', 'Given', 'Least', 'Mean', 'Greatest', 'Total', 'Texts'];
  const numeric = header.map((_, column) => column > 0 && column < header.length - 1);
  return { header, numeric, rows: summaries.filter((_, column) => nameOf(columns[column]) !== 'index') };
}

export function displayTable(table: Table, mostRows: number): DisplayTable {
  const isLong = table.layout === 'list' && table.rows.length > mostRows;
  const { header, numeric, rows } = (isLong ? summaryRows : table.layout === 'figures' ? figureRows : listRows)(table);
  return {
    // "SCR, tree" says all that "Trees, SCR, tree" does.
    title: printable(labelOf(table.path.slice(table.path[0] === 'trees' && table.path.length > 1 ? 1 : 0))),
    header: header.map(printable),
    numeric,
    rows: rows.map((row) => row.map(printable)),
    note: isLong
      ? `A summary of ${formatNumber(table.rows.length)} rows, which are not listed. Means are unweighted.`
      : undefined,
  };
}
