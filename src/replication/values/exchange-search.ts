// The best few columns out of many, for a least-squares fit with a constant: add one, then exchange each in turn for
// the best of its kind until none gains. The weights are eliminated, so one pass over inner products ranks a whole kind.
import { dotAt } from '../../math/linear/dot.js';
import { standardised } from '../risk-factors.js';

export interface SearchRules {
  /** The ridge on standardised columns. Without it the best pair is two neighbours with huge opposite weights. */
  readonly penalty: number;
  /** No further slot is filled once the share of variance left is below this. */
  readonly enough: number;
}

/** For each slot, the columns that may fill it. Returns the columns chosen. */
export type ExchangeSearch = (target: Float64Array, slots: readonly (readonly number[])[]) => number[];

export function exchangeSearch(columns: readonly Float64Array[], { penalty, enough }: SearchRules): ExchangeSearch {
  const rows = columns[0].length;
  const units = columns.map(standardised);
  const correlations = (unit?: Float64Array): Float64Array =>
    Float64Array.from(units, (other) => (unit && other ? dotAt(unit, 0, other, 0, rows) / (rows - 1) : 0));
  const known = new Map<number, Float64Array>();
  const correlationsOf = (column: number): Float64Array => {
    if (!known.has(column)) known.set(column, correlations(units[column]));
    return known.get(column) as Float64Array;
  };

  /** The column of a slot that leaves the least of the target beside those held, by a Cholesky sweep. */
  function bestBeside(held: readonly number[], slot: readonly number[], withTarget: Float64Array) {
    const unexplained = withTarget.slice();
    const own = new Float64Array(columns.length).fill(1 + penalty);
    const swept: Float64Array[] = [];
    let left = 1;
    for (const column of held) {
      const pivot = Math.sqrt(own[column]);
      const share = unexplained[column] / pivot;
      const row = correlationsOf(column).slice();
      for (let other = 0; other < row.length; other++) {
        for (const earlier of swept) row[other] -= earlier[column] * earlier[other];
        row[other] /= pivot;
        unexplained[other] -= share * row[other];
        own[other] -= row[other] * row[other];
      }
      swept.push(row);
      left -= share * share;
    }
    let best = { column: -1, left };
    for (const column of slot) {
      const rest = left - unexplained[column] ** 2 / own[column];
      if (rest < best.left && !held.includes(column)) best = { column, left: rest };
    }
    return best;
  }

  return (target, slots) => {
    const withTarget = correlations(standardised(target));
    const chosen: number[] = [];
    const filled: (readonly number[])[] = [];
    let left = 1;
    for (const slot of slots) {
      if (left < enough) break;
      const added = bestBeside(chosen, slot, withTarget);
      if (added.column < 0) continue;
      chosen.push(added.column);
      filled.push(slot);
      left = added.left;
      // Each exchange must gain a thousandth of what is left, which the penalty keeps above 0, so this ends.
      for (let place = 0, idle = 1; idle < chosen.length; place = (place + 1) % chosen.length, idle++) {
        const others = chosen.filter((_, other) => other !== place);
        const better = bestBeside(others, filled[place], withTarget);
        if (better.column >= 0 && better.left < 0.999 * left)
          [chosen[place], left, idle] = [better.column, better.left, 0];
      }
    }
    return chosen;
  };
}
