// One record for several funds: amounts add up, and rates are means.
import { shareOf, sumOf } from '../../formula/arithmetic.formula.js';
import type { FundPlan } from './fund-plan.js';

const RATES = new Set([
  ...['year', 'deflator', 'equityIndex', 'shortRate', 'competitorRate'],
  ...['creditedRate', 'exitRate', 'nextExitRate', 'meanCoupon', 'linesHeld', 'cases'],
]);

/** The open funds' shares of today's reserves that share profit. They are equal where there are none. */
export function rateWeights(funds: readonly FundPlan[], isOpen = funds.map(() => true)): number[] {
  const reserves = funds.map(({ accounts }, fund) => (isOpen[fund] ? accounts.mathematicalReserve : 0));
  const sizes = reserves.some(Boolean) ? reserves : isOpen.map(Number);
  return sizes.map((size) => shareOf(size, sumOf(sizes)));
}

/** What multiplies each fund's figure of that name. */
export function weightsFor(name: string, weights: readonly number[]): readonly number[] {
  return RATES.has(name) ? weights : weights.map(() => 1);
}

/** Anything but a number is that of the fund with the largest weight. */
export function combineRecords<Row extends object>(rows: readonly Row[], weights: readonly number[]): Row {
  if (rows.length === 1) return rows[0];
  const lead = rows[weights.indexOf(Math.max(...weights))];
  const entries = Object.entries(Object.assign({}, ...rows, lead)).map(([name, value]) => {
    const values = rows.map((row) => (row[name as keyof Row] ?? 0) as number);
    if (typeof value !== 'number' || (RATES.has(name) && values.every((other) => other === value)))
      return [name, value];
    return [name, sumOf(weightsFor(name, weights).map((weight, fund) => weight * values[fund]))];
  });
  return Object.fromEntries(entries);
}
