// Tables of amounts that add up as they are displayed, like a set of accounts.
import type { DisplayTable, RowStyle } from './display-table.js';
import type { Money } from './money.js';

export interface Line {
  readonly label: string;
  /** A total is the last total, or nothing, plus the lines since. */
  readonly amount: number;
  readonly isTotal?: boolean;
  /** What the amount is made of. */
  readonly parts?: readonly Line[];
  /** Shown even where it is nil. */
  readonly isKept?: boolean;
}

export const item = (label: string, amount = 0, parts?: readonly Line[]): Line => ({ label, amount, parts });
export const total = (label: string, amount: number): Line => ({ label, amount, isTotal: true });

export interface Column {
  readonly heading: string;
  readonly lines: readonly Line[];
  /** For a column that is not in the table's own unit. */
  readonly money?: Money;
}

interface Row {
  readonly cells: readonly string[];
  readonly style?: RowStyle;
}

/** The labels of every column, each after those that come before it in its own. */
function labelsOf(columns: readonly (readonly Line[])[]): string[] {
  const labels: string[] = [];
  for (const lines of columns) {
    let next = 0;
    for (const { label } of lines) {
      if (!labels.includes(label)) labels.splice(next, 0, label);
      next = labels.indexOf(label) + 1;
    }
  }
  return labels;
}

/** `wholes` are the amounts that the lines are the parts of. */
function rowsOf(
  columns: readonly (readonly Line[])[],
  moneys: readonly Money[],
  wholes?: readonly (number | undefined)[],
): Row[] {
  const [indent, style] = wholes ? (['  ', 'part'] as const) : ([''] as const);
  const rows: Row[] = [];
  let sums = columns.map(() => 0);
  let counts = columns.map(() => 0);
  const closeAt = (amounts: readonly (number | undefined)[]): void => {
    const gaps = amounts.map((amount, at) =>
      amount === undefined || counts[at] === 0 ? 0 : moneys[at].steps(amount) - sums[at],
    );
    // Each line is out by half a step at most, so a larger gap is a fault and must not pass for rounding.
    const label = gaps.every((gap, at) => Math.abs(gap) <= (counts[at] + 1) / 2) ? 'Rounding' : 'Not explained';
    const cells = gaps.map((gap, at) => (gap === 0 ? '' : moneys[at].figure(gap * moneys[at].step)));
    if (gaps.some(Boolean)) rows.push({ cells: [indent + label, ...cells], style: 'rounding' });
    sums = amounts.map((amount, at) => (amount === undefined ? sums[at] : moneys[at].steps(amount)));
    counts = counts.map((count, at) => (amounts[at] === undefined ? count : 1));
  };
  for (const label of labelsOf(columns)) {
    const lines = columns.map((own) => own.find((line) => line.label === label));
    const amounts = lines.map((line) => line?.amount);
    const isTotal = lines.some((line) => line?.isTotal);
    if (isTotal) closeAt(amounts);
    else {
      if (!lines.some((line, at) => line && (line.isKept || Math.abs(line.amount) > 1e-6 * moneys[at].step))) continue;
      sums = sums.map((sum, at) => sum + moneys[at].steps(amounts[at] ?? 0));
      counts = counts.map((count, at) => count + Number(amounts[at] !== undefined));
    }
    const cells = amounts.map((amount, at) => (amount === undefined ? '' : moneys[at].figure(amount)));
    rows.push({ cells: [indent + label, ...cells], style: isTotal ? 'total' : style });
    const parts = lines.map((line) => line?.parts ?? []);
    const split = amounts.map((amount, at) => (parts[at].length > 0 ? amount : undefined));
    rows.push(...rowsOf(parts, moneys, split));
  }
  if (wholes) closeAt(wholes);
  return rows;
}

/** Lines are matched across the columns by their labels. One that is nil in all of them is left out. */
export function statement(title: string, columns: readonly Column[], money: Money, note?: string): DisplayTable {
  const rows = rowsOf(
    columns.map(({ lines }) => lines),
    columns.map((column) => column.money ?? money),
  );
  return {
    title,
    header: [money.unit, ...columns.map(({ heading }) => heading)],
    numeric: [false, ...columns.map(() => true)],
    rows: rows.map(({ cells }) => cells),
    styles: rows.map(({ style }) => style),
    note,
  };
}
