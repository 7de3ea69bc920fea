// What the points of every product have in common.
import { decimal, either, flag, numberIn, oneOf, optional, type Schema, text, wholeNumber } from '../../core/checks.js';
import { numberList } from '../../core/records.js';
import { OLDEST_AGE, type Sex } from '../fund/mortality.js';

/** Policies that are alike. Amounts are for the whole point, but for `expensePerPolicy`. An absent amount or rate is 0. */
export interface InsuredLives {
  /** A label of your own. */
  readonly name?: string;
  /** The number of policies in force. 1 by default. */
  readonly count?: number;
  /** The policyholders' age today, in whole years. Required when the point has a mortality table. */
  readonly age?: number;
  /** The policyholders' sex. Required when there is a table for each. */
  readonly sex?: Sex;
  /** A name in a life fund's `mortalityTables`. By default the one named as the point's list, or else the fund's `mortality`. */
  readonly mortalityTable?: string;
  /** Multiplies the table's death rates. 1 by default. */
  readonly mortalityFactor?: number;
  /** Whole years since the policies began. Required by a select table, and when they follow the fund's lapse table. */
  readonly seniority?: number;
  /** An amount a year, in today's money, for each policy in force at the year's start. */
  readonly expensePerPolicy?: number;
}

/** How policyholders leave of their own accord. */
export interface LapseTerms<Rate = number | readonly number[]> {
  /** Structural lapses a year, among those who do not die. It takes the place of the fund's lapse table. A list is by year, and its last rate repeats. */
  readonly lapseRate?: Rate;
  /** Multiplies structural and dynamic lapse rates. 1 by default. */
  readonly lapseFactor?: number;
  /** False when the policies cannot be surrendered, so that no lapse and no lapse stress touches them. True by default. */
  readonly canSurrender?: boolean;
  /** True for the group pensions of Article 142(6)(a), which have their own, larger mass lapse. */
  readonly isGroupPension?: boolean;
}

/** How savings are taken out before they mature. */
export interface WithdrawalTerms {
  /** The share of their savings that those who stay take out each year. Lapse stresses change it too. */
  readonly withdrawalRate?: number;
  /** The share of a surrender or a withdrawal that the insurer keeps. */
  readonly surrenderCharge?: number;
  /** How many more years that charge lasts. For ever by default. */
  readonly surrenderChargeYears?: number;
}

/** What annuities and protection have beside their technical rate. `projectFund` sets both as the years go by. */
export interface TraditionalTerms {
  /** Takes the place of `mortalityFactor` in the statutory reserve. */
  readonly reserveMortalityFactor?: number;
  /** With `profitSharing`: how much bonuses have already raised the benefits, which include them. A quota share leaves them out. */
  readonly pastBonuses?: number;
}

export function traditionalFields() {
  return { reserveMortalityFactor: optional(decimal(0, 10)), pastBonuses: optional(numberIn(0, 1e6)) };
}

export function amountSchema(): Schema<number> {
  return numberIn(0, 1e18);
}

export function yearsSchema(least: number): Schema<number> {
  return wholeNumber(least, OLDEST_AGE);
}

export function insuredFields() {
  return {
    name: optional(text()),
    count: optional(numberIn(0, 1e12)),
    age: optional(yearsSchema(0)),
    sex: optional(oneOf('female', 'male')),
    mortalityTable: optional(text()),
    mortalityFactor: optional(decimal(0, 10)),
    seniority: optional(yearsSchema(0)),
    expensePerPolicy: optional(amountSchema()),
  };
}

export function lapseFields() {
  return {
    lapseRate: optional(either(decimal(0, 1), numberList(0, 1, OLDEST_AGE))),
    lapseFactor: optional(decimal(0, 10)),
    canSurrender: optional(flag()),
    isGroupPension: optional(flag()),
  };
}

export function withdrawalFields() {
  return {
    withdrawalRate: optional(decimal(0, 0.5)),
    surrenderCharge: optional(decimal(0, 0.5)),
    surrenderChargeYears: optional(yearsSchema(0)),
  };
}

/** What multiplies the point's lapse rates. */
export function lapseFactorOf({ canSurrender, lapseFactor = 1 }: LapseTerms): number {
  return canSurrender === false ? 0 : lapseFactor;
}

/** In a year from 1. */
export function surrenderChargeIn(
  { surrenderCharge = 0, surrenderChargeYears = Infinity }: WithdrawalTerms,
  year: number,
): number {
  return year <= surrenderChargeYears ? surrenderCharge : 0;
}

/** The whole point's, for a year, in today's money. */
export function yearlyExpenses({ count = 1, expensePerPolicy = 0 }: InsuredLives): number {
  return count * expensePerPolicy;
}

/** A field that may be absent, changed where it is not. */
export function later<Value>(value: Value | undefined, change: (value: Value) => Value): Value | undefined {
  return value === undefined ? undefined : change(value);
}

/** A list by year without its first, unless that is the last, which repeats. */
export function withoutFirstYear(byYear: readonly number[]): readonly number[] {
  return byYear.length > 1 ? byYear.slice(1) : byYear;
}
