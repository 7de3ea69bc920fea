import {
  decimal,
  fields,
  flag,
  numberIn,
  oneOf,
  optional,
  type Schema,
  text,
  wholeNumber,
} from '../../../core/checks.js';
import { OLDEST_AGE, type Sex } from '../../fund/mortality.js';

/** Policies that are alike. Amounts are for the whole point, but for `expensePerPolicy`. An absent amount or rate is 0. */
export interface ModelPoint {
  readonly name?: string;
  /** The mathematical reserve today. */
  readonly reserve: number;
  /** The policies in force. 1 by default. */
  readonly count?: number;

  readonly guaranteedRate: number;
  /** How many more years `guaranteedRate` holds. For ever by default. */
  readonly guaranteeYears?: number;
  /** The guarantee after those years. By default 0, which leaves only the capital guaranteed. */
  readonly laterGuaranteedRate?: number;
  /** Whether the guarantee holds after the reserve loading (`'net'`, the default) or before it. */
  readonly guaranteeBasis?: 'net' | 'gross';

  /** Required when the fund has a mortality table. */
  readonly age?: number;
  /** Required when the fund has a table for each sex. */
  readonly sex?: Sex;
  /** Multiplies the table's death rates. 1 by default. */
  readonly mortalityFactor?: number;
  /** Whole years since the policies began. Required when they follow the fund's lapse table. */
  readonly seniority?: number;
  /** Structural lapses a year, among those who do not die. It takes the place of the fund's lapse table. */
  readonly lapseRate?: number;
  /** Multiplies structural and dynamic lapse rates. 1 by default. */
  readonly lapseFactor?: number;
  /** The coming year's dynamic lapse rate, which the last crediting has already set. */
  readonly dynamicLapseRate?: number;
  /** False when the policies cannot be surrendered, so that no lapse and no lapse stress touches them. True by default. */
  readonly canSurrender?: boolean;
  /** True for the group pensions of Article 142(6)(a), which have their own, larger mass lapse. */
  readonly isGroupPension?: boolean;
  /** Whole years until the policies mature. Never by default. */
  readonly term?: number;

  /** Paid at the end of each year, but for those of maturity and closing, by today's policies while they stay. */
  readonly premium?: number;
  /** The share of each premium that the insurer keeps. */
  readonly premiumLoading?: number;
  /** The share of the reserve that the insurer keeps each year. */
  readonly reserveLoading?: number;
  /** A year, in today's money, for each policy in force at its start. */
  readonly expensePerPolicy?: number;
}

export function amountSchema(): Schema<number> {
  return numberIn(0, 1e18);
}

export function modelPointFields() {
  const guarantee = decimal(-0.1, 0.2);
  const years = (least: number) => optional(wholeNumber(least, OLDEST_AGE));
  return {
    name: optional(text()),
    reserve: amountSchema(),
    count: optional(numberIn(0, 1e12)),
    guaranteedRate: guarantee,
    guaranteeYears: years(0),
    laterGuaranteedRate: optional(guarantee),
    guaranteeBasis: optional(oneOf('net', 'gross')),
    age: years(0),
    sex: optional(oneOf('female', 'male')),
    mortalityFactor: optional(decimal(0, 10)),
    seniority: years(0),
    lapseRate: optional(decimal(0, 1)),
    lapseFactor: optional(decimal(0, 10)),
    dynamicLapseRate: optional(decimal(0, 1)),
    canSurrender: optional(flag()),
    isGroupPension: optional(flag()),
    term: years(1),
    premium: optional(amountSchema()),
    premiumLoading: optional(decimal(0, 0.5)),
    reserveLoading: optional(decimal(0, 0.1)),
    expensePerPolicy: optional(amountSchema()),
  };
}

export function modelPointSchema(): Schema<ModelPoint> {
  return fields(modelPointFields());
}

/** What multiplies the point's lapse rates. */
export function lapseFactorOf({ canSurrender, lapseFactor = 1 }: ModelPoint): number {
  return canSurrender === false ? 0 : lapseFactor;
}

/** The least rate that the point is credited in a year from 1, after its loading. */
export function netGuarantee(point: ModelPoint, year: number): number {
  const stated = year <= (point.guaranteeYears ?? Infinity) ? point.guaranteedRate : (point.laterGuaranteedRate ?? 0);
  return point.guaranteeBasis === 'gross' ? stated - (point.reserveLoading ?? 0) : stated;
}
