// Figures that follow directly from a fund's specification.

import { atOnce, inSlices, type Steps } from '../../core/turns.js';
import { totalOf } from '../assets/holdings.js';
import type { ModelPoint } from '../products/savings/model-point.js';
import { deathRatesAhead } from './life-tables.js';
import type { MortalityTable, Sex } from './mortality.js';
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
export function hasPolicyAccounts(fund: SavingsFund): boolean {
  const { premiums, hasExpenses, hasLoadings } = pointTotals(fund);
  return Boolean(fund.profitReserveYears || fund.legalMinimum || premiums || hasExpenses || hasLoadings);
}

/** Newest first. */
export function openingVintages({ profitSharingReserve = 0 }: SavingsFund): number[] {
  return [profitSharingReserve].flat();
}

interface PointTotals {
  readonly reserves: number;
  readonly premiums: number;
  readonly hasExpenses: boolean;
  readonly hasLoadings: boolean;
}

// A checked list is frozen, and may be a million long.
const knownTotals = /* @__PURE__ */ new WeakMap<readonly ModelPoint[], PointTotals>();

export function* pointTotalsInSteps({ modelPoints }: SavingsFund): Steps<PointTotals> {
  const known = knownTotals.get(modelPoints);
  if (known) return known;
  const totals = { reserves: 0, premiums: 0, hasExpenses: false, hasLoadings: false };
  yield* inSlices(modelPoints.length, (first, end) => {
    for (let index = first; index < end; index++) {
      const { reserve, premium = 0, expensePerPolicy, reserveLoading } = modelPoints[index];
      totals.reserves += reserve;
      totals.premiums += premium;
      if (expensePerPolicy) totals.hasExpenses = true;
      if (reserveLoading) totals.hasLoadings = true;
    }
  });
  knownTotals.set(modelPoints, totals);
  return totals;
}

/** Checking a fund works these out, so this is immediate. */
export function pointTotals(fund: SavingsFund): PointTotals {
  return atOnce(pointTotalsInSteps(fund));
}

/** The mathematical and the profit-sharing reserve together. */
export function owedToday(fund: SavingsFund): number {
  return pointTotals(fund).reserves + totalOf(openingVintages(fund), (amount) => amount);
}

const knownDeathRates = /* @__PURE__ */ new WeakMap<SavingsFund, Map<number, Float64Array>>();

/** Looks up a point's death rates up to the horizon, sharing them between points of one age and sex. */
export function deathRateFinder(fund: SavingsFund): (point: ModelPoint) => Float64Array {
  const { mortality, valuationYear = 0, horizon } = fund;
  const found = knownDeathRates.get(fund) ?? new Map<number, Float64Array>();
  knownDeathRates.set(fund, found);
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
