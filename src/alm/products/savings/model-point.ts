import { decimal, fields, oneOf, optional, type Schema } from '../../../core/checks.js';
import {
  amountSchema,
  type InsuredLives,
  insuredFields,
  type LapseTerms,
  lapseFields,
  type WithdrawalTerms,
  withdrawalFields,
  yearsSchema,
} from '../policy.js';

/** With-profit savings policies that are alike. Amounts are for the whole point, but for `expensePerPolicy`. An absent amount or rate is 0. */
export interface ModelPoint extends InsuredLives, LapseTerms<number>, WithdrawalTerms {
  /** The mathematical reserve today. */
  readonly reserve: number;

  /** The least rate that is credited, as a decimal a year. */
  readonly guaranteedRate: number;
  /** How many more years `guaranteedRate` holds. For ever by default. */
  readonly guaranteeYears?: number;
  /** The guarantee after those years. By default 0, which leaves only the capital guaranteed. */
  readonly laterGuaranteedRate?: number;
  /** Whether the guarantee holds after the reserve loading (`'net'`, the default) or before it. */
  readonly guaranteeBasis?: 'net' | 'gross';

  /** The coming year's dynamic lapse rate, which the last crediting has already set. */
  readonly dynamicLapseRate?: number;
  /** Whole years until the policies mature. Never by default. */
  readonly term?: number;

  /**
   * The amount paid at the end of each year, but for those of maturity and closing, by today's policies while they
   * stay.
   */
  readonly premium?: number;
  /** How many more premiums lie within the contract boundary. All by default. */
  readonly premiumYears?: number;
  /** The share of each premium that the insurer keeps. */
  readonly premiumLoading?: number;
  /** The share of the reserve that the insurer keeps each year. */
  readonly reserveLoading?: number;
  /** The share of each premium that is paid to distributors. */
  readonly premiumCommission?: number;
  /** The share of the reserve, as each year starts, that is paid to distributors. */
  readonly reserveCommission?: number;
}

export function modelPointFields() {
  const guarantee = decimal(-0.1, 0.2);
  const { name, count, expensePerPolicy, ...life } = insuredFields();
  return {
    name,
    reserve: amountSchema(),
    count,
    guaranteedRate: guarantee,
    guaranteeYears: optional(yearsSchema(0)),
    laterGuaranteedRate: optional(guarantee),
    guaranteeBasis: optional(oneOf('net', 'gross')),
    ...life,
    ...lapseFields(),
    lapseRate: optional(decimal(0, 1)),
    dynamicLapseRate: optional(decimal(-1, 1)),
    ...withdrawalFields(),
    term: optional(yearsSchema(1)),
    premium: optional(amountSchema()),
    premiumYears: optional(yearsSchema(0)),
    premiumLoading: optional(decimal(0, 0.5)),
    reserveLoading: optional(decimal(0, 0.1)),
    premiumCommission: optional(decimal(0, 0.5)),
    reserveCommission: optional(decimal(0, 0.1)),
    expensePerPolicy,
  };
}

export function modelPointSchema(): Schema<ModelPoint> {
  return fields(modelPointFields());
}

/** The least rate that the point is credited in a year from 1, after its loading. */
export function netGuarantee(point: ModelPoint, year: number): number {
  const stated = year <= (point.guaranteeYears ?? Infinity) ? point.guaranteedRate : (point.laterGuaranteedRate ?? 0);
  return point.guaranteeBasis === 'gross' ? stated - (point.reserveLoading ?? 0) : stated;
}
