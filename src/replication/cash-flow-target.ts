// A user's cash flows or present values, checked and laid out as the figures that a program matches.
import { finite, list, oneOf, optional, requireIncreasing, requireSameLength, wholeNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type Bucketing, bucketTable } from './cash-flows.js';
import { requireOneEach } from './input-checks.js';
import { MOST_SCENARIOS } from './risk-factors.js';
import type { MarketPaths } from './states.js';

/** The amounts that a portfolio should match, scenario by scenario. */
export interface CashFlowTarget {
  /** A row for each scenario, with what is paid at the end of each year from the first. */
  readonly cashFlows?: readonly ArrayLike<number>[];
  /** In place of `cashFlows`: their deflated sum in each scenario. */
  readonly presentValues?: ArrayLike<number>;
}

/** Which figures of the cash flows are compared. */
export interface CashFlowMatching {
  /** `'cashFlows'` by default, or `'presentValue'` where only those are given. */
  readonly match?: 'cashFlows' | 'discountedCashFlows' | 'presentValue';
  /** The last year of each time bucket, up to the last year of the cash flows. Every year by default. */
  readonly buckets?: readonly number[];
}

export function cashFlowTargetFields() {
  return {
    cashFlows: optional(list(list(finite(), 1, 1000), 1, MOST_SCENARIOS)),
    presentValues: optional(list(finite(), 1, MOST_SCENARIOS)),
  };
}

export function matchingFields() {
  return {
    match: optional(oneOf('cashFlows', 'discountedCashFlows', 'presentValue')),
    buckets: optional(list(wholeNumber(1, 1000))),
  };
}

export function yearsUpTo(horizon: number): number[] {
  return Array.from({ length: horizon }, (_, index) => index + 1);
}

export function matchedFigures(
  { cashFlows, presentValues }: CashFlowTarget,
  { match = presentValues ? 'presentValue' : 'cashFlows', buckets }: CashFlowMatching,
  paths: MarketPaths,
): { target: Float64Array; bucketing: Bucketing } {
  if (buckets && match === 'presentValue') {
    throw new InputError(
      'inconsistent',
      'buckets',
      "is given, but a present value has none: match 'discountedCashFlows'",
    );
  }
  if (presentValues) {
    if (cashFlows)
      throw new InputError('inconsistent', 'presentValues', 'is given beside cashFlows, expected only one');
    if (match !== 'presentValue') throw new InputError('inconsistent', 'match', `is '${match}', which needs cashFlows`);
    requireOneEach(presentValues, 'presentValues', paths.count);
    return { target: Float64Array.from(presentValues), bucketing: { ends: [paths.years], discounted: true } };
  }
  if (!cashFlows) throw new InputError('missing', 'cashFlows', 'is missing, expected a row for each scenario');
  requireOneEach(cashFlows, 'cashFlows', paths.count);
  for (const [index, row] of cashFlows.entries())
    requireSameLength(row, `cashFlows[${index}]`, cashFlows[0], 'cashFlows[0]');
  const horizon = cashFlows[0].length;
  if (horizon > paths.years) {
    throw new InputError(
      'inconsistent',
      'cashFlows',
      `runs for ${horizon} years, but the scenarios for ${paths.years}`,
    );
  }
  const ends = match === 'presentValue' ? [horizon] : (buckets ?? yearsUpTo(horizon));
  requireIncreasing(ends, 'buckets');
  if (ends.at(-1) !== horizon) {
    throw new InputError(
      'inconsistent',
      'buckets',
      `ends at year ${ends.at(-1)}, expected the cash flows' last, ${horizon}`,
    );
  }
  const bucketing = { ends, discounted: match !== 'cashFlows' };
  const { table, add } = bucketTable(paths, bucketing);
  for (const year of yearsUpTo(horizon))
    add(
      year,
      cashFlows.map((row) => row[year - 1]),
    );
  return { target: table, bucketing };
}
