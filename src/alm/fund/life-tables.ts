// Select and improved tables, and the death rates that any kind of table gives one person.

import { byKind, fields, kind, list, nested, optional, parse, wholeNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { isSealed, seal } from '../../core/specification.js';
import {
  checkBySex,
  checkGenerationalTable,
  checkPeriodTable,
  type MortalityTable,
  OLDEST_AGE,
  type PeriodTable,
  rateOrNull,
  requireEvenRows,
  type Sex,
} from './mortality.js';

/** Death rates by age at entry for the first policy years, and by attained age after them. */
export interface SelectTable {
  readonly kind: 'selectTable';
  /** The first age at entry. */
  readonly firstAge: number;
  /** One row for each age at entry, and in it a death rate for each policy year, or null where the table has none. */
  readonly selectRates: readonly (readonly (number | null)[])[];
  /** The death rates by attained age, after the select years. */
  readonly ultimate?: PeriodTable;
}

/** How fast death rates fall at the attained age x, into the calendar year t: q(x, t) = q(x, t - 1) (1 - rate). */
export interface ImprovementScale {
  readonly kind: 'improvementScale';
  /** The first attained age. Ages past the last take the last one's rate. */
  readonly firstAge: number;
  /** The calendar year of the first row. Absent for a scale by age alone, whose one row holds in every year. */
  readonly firstYear?: number;
  /** One row for each year, with the last repeating, and in it one rate for each age, or null where there is none. */
  readonly rates: readonly (readonly (number | null)[])[];
}

/** A table carried to each calendar year by a scale. A rate of 1 stays 1, and no rate goes above 1. */
export interface ImprovedTable {
  readonly kind: 'improvedTable';
  /** The death rates of `baseYear`. */
  readonly table: PeriodTable | SelectTable;
  /** How fast they fall from one calendar year to the next. */
  readonly scale: ImprovementScale;
  /** The calendar year that the table's rates are for. For earlier years, the improvement is undone. */
  readonly baseYear: number;
}

/**
 * Any table that a life fund takes. It must cover every age that a policyholder reaches, or come to a rate of 1 first.
 */
export type LifeTable = MortalityTable | SelectTable | ImprovedTable;

/** One table for everybody, or one for each sex. */
export type LifeMortality = LifeTable | Readonly<Record<Sex, LifeTable>>;

const FIRST_YEAR = 1750;
const LAST_YEAR = 2400;
/** Wide enough for any trend that is read from a file: one of -0.25 is a rate of -0.284. */
const FASTEST_IMPROVEMENT = 0.3;

function selectSchema() {
  return fields({
    kind: kind('selectTable'),
    firstAge: wholeNumber(0, OLDEST_AGE),
    selectRates: list(list(rateOrNull(0, 1), 1, OLDEST_AGE + 2), 1, OLDEST_AGE + 1),
    ultimate: optional(nested('a period table')),
  });
}

function scaleSchema() {
  const rate = rateOrNull(-FASTEST_IMPROVEMENT, FASTEST_IMPROVEMENT);
  return fields({
    kind: kind('improvementScale'),
    firstAge: wholeNumber(0, OLDEST_AGE),
    firstYear: optional(wholeNumber(FIRST_YEAR, LAST_YEAR)),
    rates: list(list(rate, 1, OLDEST_AGE + 1), 1, LAST_YEAR - FIRST_YEAR + 1),
  });
}

function improvedSchema() {
  return fields({
    kind: kind('improvedTable'),
    table: nested('a period table or a select table'),
    scale: nested('an improvement scale'),
    baseYear: wholeNumber(FIRST_YEAR, LAST_YEAR),
  });
}

function checkSelectTable(value: unknown, field: string): SelectTable {
  if (isSealed<SelectTable>(value, 'selectTable')) return value;
  const { ultimate, ...select } = parse(selectSchema, value, field);
  requireEvenRows(select.selectRates, `${field}.selectRates`);
  if (!ultimate) return seal(select);
  return seal({ ...select, ultimate: byKind({ periodTable: checkPeriodTable }, ultimate, `${field}.ultimate`) });
}

function checkScale(value: unknown, field: string): ImprovementScale {
  if (isSealed<ImprovementScale>(value, 'improvementScale')) return value;
  const scale = parse(scaleSchema, value, field);
  requireEvenRows(scale.rates, `${field}.rates`);
  if (scale.firstYear === undefined && scale.rates.length > 1) {
    const problem = `is missing, expected the calendar year of the first of ${scale.rates.length} rows`;
    throw new InputError('missing', `${field}.firstYear`, problem);
  }
  return seal(scale);
}

function checkImprovedTable(value: unknown, field: string): ImprovedTable {
  if (isSealed<ImprovedTable>(value, 'improvedTable')) return value;
  const given = parse(improvedSchema, value, field);
  const checkers = { periodTable: checkPeriodTable, selectTable: checkSelectTable };
  const table = byKind<PeriodTable | SelectTable>(checkers, given.table, `${field}.table`);
  const scale = byKind({ improvementScale: checkScale }, given.scale, `${field}.scale`);
  const { firstYear = FIRST_YEAR } = scale;
  if (firstYear > given.baseYear + 1) {
    const problem = `is ${given.baseYear}, but the scale starts in ${firstYear} and has no rates for ${given.baseYear + 1}`;
    throw new InputError('inconsistent', `${field}.baseYear`, problem);
  }
  return seal({ ...given, table, scale });
}

/**
 * Death rates by age at entry and policy year, and then by attained age.
 * @example
 * ```js
 * const mortality = selectTable({
 *   firstAge: 60,
 *   selectRates: [[0.004, 0.006], [0.005, 0.007]],
 *   ultimate: periodTable({ firstAge: 62, deathRates: [0.008, 0.009, 0.01] }),
 * });
 * ```
 */
export function selectTable(input: Omit<SelectTable, 'kind'>): SelectTable {
  return checkSelectTable(input, 'mortality');
}

/**
 * Yearly rates of mortality improvement, for an `improvedTable`.
 * @example
 * ```js
 * const scale = improvementScale({ firstAge: 60, rates: [[0.015, 0.014, 0.013]] });
 * ```
 */
export function improvementScale(input: Omit<ImprovementScale, 'kind'>): ImprovementScale {
  return checkScale(input, 'scale');
}

/**
 * A table whose rates move with the calendar year. A fund that uses one needs its `valuationYear`.
 * @example
 * ```js
 * const mortality = improvedTable({
 *   table: periodTable({ firstAge: 60, deathRates: [0.007, 0.008, 0.009] }),
 *   scale: improvementScale({ firstAge: 60, rates: [[0.015]] }),
 *   baseYear: 2020,
 * });
 * ```
 */
export function improvedTable(input: Omit<ImprovedTable, 'kind'>): ImprovedTable {
  return checkImprovedTable(input, 'mortality');
}

function checkLifeTable(value: unknown, field: string): LifeTable {
  if ((value as { kind?: unknown }).kind === 'improvementScale') {
    const problem = 'is an improvement scale, which has no death rates. Use improvedTable({ table, scale, baseYear })';
    throw new InputError('type', field, problem);
  }
  const checkers = {
    periodTable: checkPeriodTable,
    generationalTable: checkGenerationalTable,
    selectTable: checkSelectTable,
    improvedTable: checkImprovedTable,
  };
  return byKind<LifeTable>(checkers, value, field);
}

export function checkLifeMortality(value: object, field: string): LifeMortality {
  return checkBySex(checkLifeTable, value, field);
}

export function needsValuationYear(table: LifeTable): boolean {
  return table.kind === 'generationalTable' || table.kind === 'improvedTable';
}

/** For how many policy years the rates depend on seniority: 0 if the table is not select. */
export function selectYears(table: LifeTable): number {
  if (table.kind === 'improvedTable') return selectYears(table.table);
  return table.kind === 'selectTable' ? table.selectRates[0].length : 0;
}

export function isSelect(table: LifeTable): boolean {
  return selectYears(table) > 0;
}

/** Null or undefined where the table has no rate. */
type Cell = number | null | undefined;

function improve(deathRate: Cell, { scale, baseYear }: ImprovedTable, age: number, year: number): Cell {
  if (typeof deathRate !== 'number' || deathRate === 1) return deathRate;
  const { firstAge, firstYear = -Infinity, rates } = scale;
  const column = Math.min(age - firstAge, rates[0].length - 1);
  let factor = 1;
  for (let into = Math.min(year, baseYear) + 1; into <= Math.max(year, baseYear); into++) {
    const rate: Cell = rates[Math.min(into - firstYear, rates.length - 1)]?.[column];
    if (typeof rate !== 'number') return undefined;
    factor *= 1 - rate;
  }
  return Math.min(1, year < baseYear ? deathRate / factor : deathRate * factor);
}

function deathRateAt(table: LifeTable, age: number, year: number, seniority: number): Cell {
  switch (table.kind) {
    case 'periodTable':
      return table.deathRates[age - table.firstAge];
    case 'generationalTable':
      return table.deathRates[year - age - table.firstBirthYear]?.[age - table.firstAge];
    case 'selectTable':
      if (seniority < selectYears(table)) return table.selectRates[age - seniority - table.firstAge]?.[seniority];
      return table.ultimate && deathRateAt(table.ultimate, age, year, seniority);
    case 'improvedTable':
      return improve(deathRateAt(table.table, age, year, seniority), table, age, year);
  }
}

/**
 * Someone's death rate for each of the coming years, of which the first is the calendar year `valuationYear`.
 * It stops short where the table or its scale does, unless at a rate of 1. The age at entry is `age - seniority`.
 */
export function deathRatesAhead(
  table: LifeTable,
  age: number,
  valuationYear: number,
  years: number,
  seniority = 0,
): number[] {
  const rates: number[] = [];
  for (let year = 0; year < years; year++) {
    const rate = rates.at(-1) === 1 ? 1 : deathRateAt(table, age + year, valuationYear + year, seniority + year);
    if (typeof rate !== 'number') break;
    rates.push(rate);
  }
  return rates;
}
