// Any table as a person reads it: rounded, in words, in the report's unit, and summarised when it is long.
import type { Estimate } from '../core/estimate.js';
import { isEstimate } from './data.js';
import type { DisplayTable } from './display-table.js';
import type { Money } from './money.js';
import { type Cell, isLabel, type Table } from './tabulate.js';
import { treeTable } from './tree-table.js';
import {
  formatEstimate,
  formatNumber,
  formatPercentage,
  isPercentage,
  labelOf,
  nameOf,
  type Path,
  riskLabel,
  stepLabel,
} from './wording.js';

/** Which of a result's figures are amounts, by a name such as `balanceSheet.assets`, and how to write them. */
export interface Amounts {
  readonly money: Money;
  includes(name: string): boolean;
}

type Rows = Pick<DisplayTable, 'header' | 'numeric' | 'rows'>;

/** The fields whose texts are the library's own keys. */
const KEYWORDS =
  /^(kind|line|model|part|series|test|shock|objective|ratio|measure|sampling|binding|interestDirection|equityClass|issuer|couponType)$/;

const isNumber = (cell: Cell): boolean => typeof cell === 'number' || isEstimate(cell);

const risksInWords = (text: string): string =>
  /^((market|life)\.\w+(, |$))+$/.test(text) ? text.split(', ').map(riskLabel).join('; ') : text;

function cellText(cell: Cell, path: Path, money?: Money): string {
  if (isLabel(cell)) {
    if (cell.depth === undefined) return risksInWords(labelOf(cell.path));
    const [parent, name] = [-2, -1].map((at) => nameOf(cell.path.slice(at, at + 1 || undefined)));
    return stepLabel(name, parent);
  }
  if (isEstimate(cell)) {
    const { value, standardError } = cell;
    const [figure, error] = money ? [value, standardError].map(money.figure) : formatEstimate(cell, isPercentage(path));
    return (money?.steps(standardError) ?? standardError) === 0 ? figure : `${figure} ± ${error}`;
  }
  if (typeof cell === 'number')
    return money?.figure(cell) ?? (isPercentage(path) ? formatPercentage : formatNumber)(cell);
  if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
  if (typeof cell === 'string' && KEYWORDS.test(String(path.at(-1)))) return labelOf([cell]);
  return cell === null ? 'none' : risksInWords(cell ?? '');
}

/** For the label of a row or a column: the money that its figures are in, if any, and its text. */
interface Labels {
  moneyOf(path: Path): Money | undefined;
  textOf(path: Path): string;
}

/** A column for the value, and one for its error and for each part of that. */
function figureRows(table: Table, { moneyOf, textOf }: Labels): Rows {
  const estimates = table.rows.map(([, cell]) => cell).filter(isEstimate);
  const parts = [...new Set(estimates.flatMap(Object.keys))].filter((key) => key !== 'value');
  const rows = table.rows.map(([label, cell]) => {
    const path = isLabel(label) ? label.path : [];
    const money = moneyOf(path);
    if (!isEstimate(cell)) return [textOf(path), cellText(cell, path, money), ...parts.map(() => '')];
    const part = (key: string): string => {
      const size = cell[key as keyof Estimate];
      if (typeof size !== 'number') return '';
      return money?.figure(size) ?? formatEstimate({ ...cell, value: size }, isPercentage(path))[0];
    };
    return [textOf(path), part('value'), ...parts.map(part)];
  });
  const header = ['Figure', 'Value', ...parts.map((key) => labelOf([key]))];
  return { header, numeric: header.map((_, column) => column > 0), rows };
}

function listRows({ columns, rows }: Table, { moneyOf, textOf }: Labels): Rows {
  const moneys = columns.map(moneyOf);
  return {
    header: columns.map(textOf),
    numeric: columns.map((_, column) => rows.some((row) => isNumber(row[column]))),
    rows: rows.map((row) => row.map((cell, column) => cellText(cell, columns[column], moneys[column]))),
  };
}

const MOST_CATEGORIES = 4;

/** A row for each column: the range of its numbers, or how often each of its texts comes. */
function summaryRows({ columns, rows }: Table): Rows {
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

/** "SCR, steps" says all that "Workings, SCR, steps" does, and a fund's name all that "Fund, funds" would. */
function titleOf({ path }: Table): string {
  const start = path[0] === 'trees' && path.length > 1 ? 1 : 0;
  return labelOf(path.slice(start).filter((key, at) => !(key === 'funds' && path[at - 1] === 'fund' && path[at + 1])));
}

/** The labels of the rows or columns that hold figures, but for years and percentages. */
function figurePaths({ layout, columns, rows }: Table): Path[] {
  const paths =
    layout === 'figures'
      ? rows.flatMap(([label, cell]) => (isLabel(label) && isNumber(cell) ? [label.path] : []))
      : columns.filter((_, column) => rows.some((row) => isNumber(row[column])));
  return paths.filter((path) => !isPercentage(path) && nameOf(path) !== 'year');
}

/** The unit stands in the title where every figure is an amount, and otherwise beside each one that is. */
export function displayTable(table: Table, mostRows: number, amounts?: Amounts): DisplayTable {
  const title = titleOf(table);
  if (table.root) return treeTable(title, table.root, amounts?.money.isScaled ? amounts.money : undefined);
  if (table.layout === 'list' && table.rows.length > mostRows) {
    const note = `A summary of ${formatNumber(table.rows.length)} rows, which are not listed. Means are unweighted.`;
    return { title, ...summaryRows(table), note };
  }
  const paths = figurePaths(table);
  const scaled = amounts?.money.isScaled
    ? paths.filter((path) => amounts.includes(nameOf([...table.path, ...path])))
    : [];
  const unit = scaled.length > 0 ? ` (${amounts?.money.unit})` : '';
  const isUniform = scaled.length === paths.length;
  const labels: Labels = {
    moneyOf: (path) => (scaled.includes(path) ? amounts?.money : undefined),
    textOf: (path) => labelOf(path) + (scaled.includes(path) && !isUniform ? unit : ''),
  };
  return {
    title: title + (isUniform ? unit : ''),
    ...(table.layout === 'figures' ? figureRows : listRows)(table, labels),
  };
}
