import { deepFreeze } from '../../core/specification.js';
import { sumOf } from '../../formula/arithmetic.formula.js';
import { sectionsOf, unitsHeld } from '../products/sections.js';
import { checkFund } from './fund.js';
import { type AnyFund, singleFunds } from './specification.js';

/** What the accounts owe to policyholders today, without the profit-sharing reserve. */
export interface StatutoryReserves {
  /** The amount that the fund's own assets must back. */
  readonly total: number;
  /** The same for each list, such as `annuities`. */
  readonly lists: Readonly<Record<string, number>>;
  /** The value of the units, which back themselves. */
  readonly units: number;
}

/**
 * The reserves that the library holds for a fund's policies, to reconcile with your own accounts.
 * @example
 * ```js
 * const { total, lists } = statutoryReserves(fund);
 * ```
 */
export function statutoryReserves(fund: AnyFund): StatutoryReserves {
  const funds = singleFunds(checkFund(fund, 'fund'));
  const lists = new Map<string, number>();
  for (const { list, size, totals } of funds.flatMap(sectionsOf))
    if (size > 0 && list !== 'costs') lists.set(list, (lists.get(list) ?? 0) + totals.reserves);
  return deepFreeze({
    total: sumOf([...lists.values()]),
    lists: Object.fromEntries(lists),
    units: sumOf(funds.flatMap(unitsHeld)),
  });
}
