// Finds the rows that are called totals and add up. With a label, one term is enough, and so is a rounded sum.
import { type Amounts, isClose } from './sums.js';

/** A total adds up the rows since the start, or since one of this many totals before it. */
const MOST_GROUPS = 1000;

/** The sums of the rows of data up to some row. */
interface Running {
  readonly sums: readonly number[];
  readonly terms: number;
}

/** Those of the labelled rows that add up the rows before them, when the rows are taken in this order. */
export function labelledSums(amounts: Amounts, labelled: ReadonlySet<number>, order: readonly number[]): number[] {
  const sums = amounts.map(() => 0);
  const starts: Running[] = [{ sums: [...sums], terms: 0 }];
  const found: number[] = [];
  let terms = 0;
  for (const row of order) {
    const closes = (start: Running): boolean =>
      terms > start.terms &&
      amounts.every(
        ({ [row]: total }, i) => Number.isNaN(total) || isClose(total, sums[i] - start.sums[i], terms - start.terms),
      );
    const hasAmount = labelled.has(row) && amounts.some((values) => values[row]);
    if (hasAmount && (closes(starts[0]) || starts.slice(-MOST_GROUPS).some(closes))) {
      found.push(row);
      starts.push({ sums: [...sums], terms });
    } else {
      for (let i = 0; i < amounts.length; i++) sums[i] += amounts[i][row] || 0;
      terms++;
    }
  }
  return found;
}
