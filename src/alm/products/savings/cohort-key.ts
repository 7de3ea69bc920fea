// Which model points may share a cohort. They must be credited alike. A cohort also keeps its mix of points whatever a
// path does, so points that paths would pull apart are kept apart, in bands that are narrow enough for the manual's gap.
import { weightIn } from '../../fund/fund-terms.js';
import { lapseRatesAhead } from '../../fund/lapse-table.js';
import type { Fund } from '../../fund/specification.js';
import type { Decrements } from '../decrements.js';
import { lapseFactorOf } from '../policy.js';
import { type ModelPoint, netGuarantee } from './model-point.js';

export const POINT_KEY = 8;
const FALL_BANDS = 4;
const EXIT_BANDS = 8;
const EXPENSE_BANDS = 5;
export const RUN_OFF_BANDS = EXIT_BANDS * EXPENSE_BANDS;

/** The widths of the bands: of premiums and expenses over the reserve, of the root of the lapse factor, and of yearly rates. */
const WIDTHS = { premium: 0.1, expenses: 0.01, lapseFactor: 0.05, dynamicLapse: 0.02, exits: 0.2 };

/** A point's own rate for the coming year counts, even in a fund with no rule for later ones. */
export function hasDynamicLapses({ dynamicLapseRate }: ModelPoint, { dynamicLapse, management }: Fund): boolean {
  return Boolean(dynamicLapseRate || dynamicLapse?.maximum || management?.dynamicLapse);
}

/** 0 under `width`, and then each band has twice the last one's amount. */
function doublingBand(amount: number, width: number, last: number): number {
  return amount < width ? 0 : Math.min(last, 1 + Math.floor(Math.log2(amount / width)));
}

/** What is credited changes the weight of today's reserve against later premiums. */
function premiumBand({ reserve, premium = 0 }: ModelPoint): number {
  return reserve === 0 ? -1 : doublingBand(premium, WIDTHS.premium * reserve, 4);
}

/** Lapses can fall to 0 and no further, so points whose structural rates would stop them at different places part. */
function fallBand(point: ModelPoint, { dynamicLapse, lapseTable, lapseTableByAge }: Fund): number {
  if (!dynamicLapse?.fall?.maximum) return 0;
  const { age = 0, seniority = 0 } = point;
  const rate =
    point.lapseRate ??
    (lapseTableByAge ? (lapseRatesAhead(lapseTableByAge, age, seniority, 1)[0] ?? 0) : weightIn(lapseTable, seniority));
  return Math.floor(FALL_BANDS * Math.min(1, rate / dynamicLapse.fall.maximum));
}

/** The part of a cohort's key that is read straight from a point. */
export function writePointKey(point: ModelPoint, fund: Fund, key: Float64Array): void {
  const { horizon } = fund;
  const { dynamicLapseRate = 0 } = point;
  const lapseFactor = lapseFactorOf(point);
  key[0] = netGuarantee(point, 1);
  key[1] = netGuarantee(point, Math.min(horizon, point.term ?? horizon));
  key[2] = key[0] === key[1] ? 0 : (point.guaranteeYears as number);
  key[3] = point.reserveLoading ?? 0;
  key[4] = premiumBand(point);
  key[5] = hasDynamicLapses(point, fund) ? Math.round(Math.sqrt(lapseFactor) / WIDTHS.lapseFactor) : -1;
  key[6] = Math.round((dynamicLapseRate * lapseFactor) / WIDTHS.dynamicLapse);
  key[7] = fallBand(point, fund);
}

/** A dynamic lapse rate takes a larger share of those who would have stayed where the other exits are many. */
function exitBand({ deaths, lapses, lastYear }: Decrements): number {
  let [inForce, exposure] = [1, 0];
  for (let year = 1; year <= Math.min(lastYear, 10); year++) {
    exposure += inForce;
    inForce *= (1 - deaths[year]) * (1 - lapses[year]);
  }
  return Math.min(EXIT_BANDS - 1, Math.floor(-Math.log1p(Math.max(-1, (inForce - 1) / exposure)) / WIDTHS.exits));
}

/** A cohort's dynamic lapses are weighted by reserves, which misplaces the expenses of small policies that cost much. */
export function runOffBand(decrements: Decrements, expenses: number, volume: number): number {
  return exitBand(decrements) + EXIT_BANDS * doublingBand(expenses, WIDTHS.expenses * volume, EXPENSE_BANDS - 1);
}

/** What a band's share of the fund is measured in. Heavy expenses count as the volume that they would be usual for. */
export function bandSize(expenses: number, volume: number): number {
  return Math.max(volume, expenses / WIDTHS.expenses);
}

/** Such a band is worth its own cohort when it holds this share of the fund: in one cohort, or in all together. */
export const LEAST_SHARES = { inCohort: 0.02, inAll: 0.1 };
