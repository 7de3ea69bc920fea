// Which model points may share a cohort. They must be credited alike. A cohort also keeps its mix of points whatever a
// path does, so points that paths would pull apart are kept apart, in bands that are narrow enough for the manual's gap.
import type { SavingsFund } from '../../fund/specification.js';
import type { Decrements } from './decrements.js';
import { lapseFactorOf, type ModelPoint, netGuarantee } from './model-point.js';

export const POINT_KEY = 7;
export const EXIT_BANDS = 8;

/** The widths of the bands: of premiums over the reserve, of the root of the lapse factor, and of yearly rates. */
const WIDTHS = { premium: 0.1, lapseFactor: 0.05, dynamicLapse: 0.02, exits: 0.2 };

function hasDynamicLapses({ dynamicLapse, management }: SavingsFund): boolean {
  return Boolean(dynamicLapse?.maximum || management?.dynamicLapse);
}

/** What is credited changes the weight of today's reserve against later premiums. Each band has twice the last one's ratio. */
function premiumBand({ reserve, premium = 0 }: ModelPoint): number {
  if (reserve === 0) return -1;
  return premium < WIDTHS.premium * reserve
    ? 0
    : Math.min(4, 1 + Math.floor(Math.log2(premium / (WIDTHS.premium * reserve))));
}

/** The part of a cohort's key that is read straight from a point. */
export function writePointKey(point: ModelPoint, fund: SavingsFund, key: Float64Array): void {
  const { horizon } = fund;
  const { dynamicLapseRate = 0 } = point;
  const lapseFactor = lapseFactorOf(point);
  key[0] = netGuarantee(point, 1);
  key[1] = netGuarantee(point, Math.min(horizon, point.term ?? horizon));
  key[2] = key[0] === key[1] ? 0 : (point.guaranteeYears as number);
  key[3] = point.reserveLoading ?? 0;
  key[4] = premiumBand(point);
  key[5] = hasDynamicLapses(fund) ? Math.round(Math.sqrt(lapseFactor) / WIDTHS.lapseFactor) : 0;
  key[6] = Math.round((dynamicLapseRate * lapseFactor) / WIDTHS.dynamicLapse);
}

/** A dynamic lapse rate takes a larger share of those who would have stayed where the other exits are many. */
export function exitBand({ survival, lastYear }: Decrements, fund: SavingsFund): number {
  if (!hasDynamicLapses(fund)) return 0;
  let [inForce, exposure] = [1, 0];
  for (let year = 1; year <= Math.min(lastYear, 10); year++) {
    exposure += inForce;
    inForce *= survival[year];
  }
  return Math.min(EXIT_BANDS - 1, Math.floor(-Math.log1p(Math.max(-1, (inForce - 1) / exposure)) / WIDTHS.exits));
}

/** A band of exits is worth its own cohort when it holds this share of the fund: in one cohort, or in all together. */
export const LEAST_SHARES = { inCohort: 0.02, inAll: 0.1 };
