// A total that passed for data would count the book twice. One that is plainly a total is dropped and listed, and a
// doubtful one is the user's to keep or drop.
import { type Cell, filled, type Row } from '../formats/cells.js';
import { bareNumber, type DecimalMark, numeral } from '../formats/numerals.js';
import { labelledSums } from './labelled-totals.js';
import { type Amounts, sumRows } from './sums.js';
import type { Table } from './table.js';
import { isBare, isStatistic, totalLabel } from './total-label.js';

const REMEDY = "Set the option totals to 'drop' or 'keep'";

function amountOf(cell: Cell, mark: DecimalMark): number {
  if (typeof cell !== 'string') return typeof cell === 'number' ? cell : 0;
  return bareNumber(cell, mark, 0) || Number(numeral(cell)?.[mark]) || 0;
}

/** The share of a row's numbers that are the sum of their column in the rows above, under either decimal mark. */
function shareOfSums(rows: readonly Row[], index: number): number {
  function isSum(column: number, mark: DecimalMark): boolean {
    const total = amountOf(rows[index][column], mark);
    let [sum, terms] = [0, 0];
    for (let i = 0; total !== 0 && i < index; i++) {
      const term = amountOf(rows[i][column], mark);
      sum += term;
      if (term !== 0) terms++;
    }
    return terms > 1 && Math.abs(sum - total) <= 1e-6 * Math.abs(total);
  }
  const columns = rows[index].flatMap((cell, column) => (amountOf(cell, '.') || amountOf(cell, ',') ? [column] : []));
  return columns.filter((column) => isSum(column, '.') || isSum(column, ',')).length / Math.max(1, columns.length);
}

/** Settles the rows that a label, or a gap in the last row, marks as totals. */
export function settleMarkedTotals(table: Table, hasLabels: boolean): void {
  const { rows, options } = table;
  const last = rows.length - 1;
  // A company may be called Total, so the label alone proves nothing.
  const first = hasLabels ? rows.findIndex(totalLabel) : -1;
  if (last < 1 || (options.lastRow !== undefined && options.totals !== 'drop')) return;
  const hasSubtotal = first >= 0 && first < last && shareOfSums(rows, first) > 0;
  const label = totalLabel(rows[last]);
  const hasGap = filled(rows[last]) < Math.min(filled(rows[0]), filled(rows[last - 1]));
  const share = label || hasGap ? shareOfSums(rows, last) : 0;
  const isShort = !table.isSheet && rows[last].length < rows[0].length;
  const isPlain = label !== undefined && share >= 0.5;
  const isDoubtful = !isPlain && (label ? share > 0 || isBare(label) || isShort : share > 0.5);
  if (!options.totals && (hasSubtotal || isDoubtful)) {
    const row = table.rowNumber(hasSubtotal ? first : last);
    table.refuse(`row ${row} looks like a total. ${REMEDY}, or say where the data ends with lastRow`);
  }
  if (options.totals !== 'drop') table.drop(isPlain ? [last] : []);
  else {
    const bare = hasSubtotal ? [...rows.keys()].filter((row) => row === first || isBare(totalLabel(rows[row]))) : [];
    table.drop(isPlain || isDoubtful ? [...bare, last] : bare);
  }
}

/** Each list of columns is one amount, as their product. A cell that is no number counts as empty. */
function amountsOf(table: Table, rows: readonly Row[], products: readonly (readonly number[])[]): Amounts {
  return products.map((columns) => {
    const values = new Float64Array(rows.length).fill(1);
    for (const column of columns) {
      const mark = table.marks.markOf(column);
      for (let row = 0; row < rows.length; row++) {
        const cell = rows[row][column];
        const amount = amountOf(cell, mark);
        values[row] *= amount !== 0 || cell === 0 || (typeof cell === 'string' && numeral(cell)) ? amount : Number.NaN;
      }
    }
    return values;
  });
}

/**
 * Settles the labelled rows whose amounts add up. True if the table ends or starts with one, since the file's own totals
 * then vouch for every other row as data.
 */
export function settleLabelledSums(
  table: Table,
  products: readonly (readonly number[])[],
  candidates: readonly number[],
): boolean {
  const { rows, options } = table;
  const labelled = new Set(candidates);
  // Whoever names a row as the last of the data has seen it.
  if (options.totals !== 'drop' && table.rowNumber(rows.length - 1) === options.lastRow)
    labelled.delete(rows.length - 1);
  if (labelled.size === 0 || options.totals === 'keep') return false;
  const amounts = amountsOf(table, rows, products);
  const [below, above] = [[...rows.keys()], [...rows.keys()].reverse()].map((order) =>
    labelledSums(amounts, labelled, order),
  );
  const found = above.length > below.length ? above.reverse() : below;
  // A company called Total may be held for the same amount as its neighbour.
  const isEcho = found.length === 1 && found[0] === (found === below ? 1 : rows.length - 2);
  if (found.length === 0 || isEcho) return false;
  const [first, last] = [found[0], found[found.length - 1]];
  const after = [...rows.keys()].slice(last + 1);
  const statistics = after.every((row) => isStatistic(rows[row])) ? after : [];
  const coversAll = found === below ? after.length === statistics.length : first === 0;
  if (!options.totals && !(found.length === 1 && coversAll)) {
    table.refuse(
      `row ${table.rowNumber(first)} looks like a total. ${REMEDY}, or say where the data ends with lastRow`,
    );
  }
  table.drop([...found, ...statistics]);
  return coversAll;
}

/** Settles the rows that are the sum of three or more others in every amount, whatever their label. */
export function settleSums(table: Table, products: readonly (readonly number[])[], unpicked?: readonly Row[]): void {
  const { totals, lastRow } = table.options;
  if (totals === 'keep') return;
  const refuse = (row: number, problem: string): never => table.refuse(`row ${table.rowNumber(row)} ${problem}`);
  // Each pass finds one level of totals. The first also looks at the rows that `where` left out, which a total may count.
  for (let pass = unpicked ? 0 : 1; pass < 10; pass++) {
    const rows = pass === 0 ? (unpicked as readonly Row[]) : table.rows;
    const { sure, unsure, isWhole } = sumRows(amountsOf(table, rows, products));
    const found = new Set(sure.map((row) => rows[row]));
    // Whoever names a row as the last of the data has seen it.
    const suspects =
      found.size === 0
        ? []
        : [...table.rows.keys()].filter(
            (row) => found.has(table.rows[row]) && (table.rowNumber(row) !== lastRow || totals === 'drop'),
          );
    if (suspects.length === 0 && pass > 0) return;
    const doubtful = suspects.find((row) => !totalLabel(table.rows[row]));
    if (doubtful !== undefined && !totals) {
      refuse(doubtful, `looks like a total: each of its amounts is the sum of other rows'. ${REMEDY}`);
    }
    if (pass > 0 && unsure.length > 0) {
      refuse(
        unsure[0],
        "may be the subtotal of one or two rows. Pick the rows with the option where, or set totals to 'keep'",
      );
    }
    table.drop(suspects);
    if (isWhole && suspects.length > 0) return;
  }
}
