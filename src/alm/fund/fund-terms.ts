// Figures that follow directly from a fund's specification.

import { totalOf } from '../assets/holdings.js';
import type { ModelPoint } from '../products/savings/model-point.js';
import { deathRatesAhead, type MortalityTable, type Sex } from './mortality.js';
import type { Allocation, SavingsFund } from './specification.js';

export function weightIn(weights: Allocation['property'], year: number): number {
  return typeof weights === 'object' ? weights[Math.min(year, weights.length - 1)] : (weights ?? 0);
}

export function holdsProperty({ allocation, assets, shareholderAssets }: SavingsFund): boolean {
  const lines = [...(assets?.properties ?? []), ...(shareholderAssets?.properties ?? [])];
  return [allocation.property].flat().some(Boolean) || lines.some((line) => line.marketValue > 0);
}

/**
 * Whether there are premiums, loadings, expenses or legal limits on sharing. A valuation of such a fund always follows
 * its guaranteed benefits, so that the errors propagated from its means are the same from one release to the next.
 */
export function hasPolicyAccounts({ modelPoints, profitReserveYears, legalMinimum }: SavingsFund): boolean {
  return Boolean(
    profitReserveYears ||
      legalMinimum ||
      modelPoints.some((point) => point.premium || point.reserveLoading || point.expensePerPolicy),
  );
}

/** Newest first. */
export function openingVintages({ profitSharingReserve = 0 }: SavingsFund): number[] {
  return [profitSharingReserve].flat();
}

/** The mathematical and the profit-sharing reserve together. */
export function owedToday(fund: SavingsFund): number {
  return totalOf(fund.modelPoints, (point) => point.reserve) + totalOf(openingVintages(fund), (amount) => amount);
}

/** Looks up a point's death rates up to the horizon, sharing them between points of one age and sex. */
export function deathRateFinder({
  mortality,
  valuationYear = 0,
  horizon,
}: SavingsFund): (point: ModelPoint) => Float64Array {
  const found = new Map<number, Float64Array>();
  const none = new Float64Array(horizon);
  return ({ age = 0, sex }) => {
    if (!mortality) return none;
    const key = 2 * age + (sex === 'male' ? 1 : 0);
    let rates = found.get(key);
    if (!rates) {
      const table: MortalityTable = 'kind' in mortality ? mortality : mortality[sex as Sex];
      rates = Float64Array.from(deathRatesAhead(table, age, valuationYear, horizon));
      found.set(key, rates);
    }
    return rates;
  };
}
