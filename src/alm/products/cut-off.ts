// How much business the fund's horizon cuts off.
import { inSlices, type Steps } from '../../core/turns.js';
import type { Fund } from '../fund/specification.js';
import { Decrements } from './decrements.js';
import type { InsuredLives, LapseTerms, WithdrawalTerms } from './policy.js';

/** What is left at the horizon as a percentage, where that is enough for a warning. */
export function cutOffShare(left: number, whole: number): string | undefined {
  return left > 0.02 * whole ? `${Math.round((100 * left) / whole)}%` : undefined;
}

/** The same for the policies that are paid out at the horizon before their term, weighted by a size today. */
export function* paidOutEarly<Point extends InsuredLives & LapseTerms & WithdrawalTerms & { readonly term?: number }>(
  fund: Fund,
  list: string,
  points: readonly Point[],
  sizeOf: (point: Point) => number,
): Steps<string | undefined> {
  const { horizon } = fund;
  const decrements = new Decrements(fund, list, points.length, []);
  let [left, whole] = [0, 0];
  const addSome = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      const point = points[index];
      let kept = sizeOf(point);
      whole += kept;
      if (kept === 0 || (point.term ?? Infinity) <= horizon) continue;
      const { deaths, lapses, withdrawals } = decrements.find(point, index, horizon);
      for (let year = 1; year <= horizon; year++) kept *= (1 - deaths[year]) * (1 - lapses[year]) * (1 - withdrawals);
      left += kept;
    }
  };
  yield* inSlices(points.length, addSome, 2048);
  return cutOffShare(left, whole);
}
