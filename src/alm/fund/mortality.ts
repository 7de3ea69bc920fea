import {
  byKind,
  decimal,
  either,
  fields,
  kind,
  leaf,
  list,
  nested,
  parse,
  requireSameLength,
  type Schema,
  wholeNumber,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { isSealed, seal } from '../../core/specification.js';

/** What `periodTable` takes. */
export interface PeriodTableInput {
  /** The age of the first rate, in whole years. */
  readonly firstAge: number;
  /** The probability of dying within the year, for each age from `firstAge`. */
  readonly deathRates: readonly number[];
}

/** Death rates by age, which are the same in every calendar year. */
export interface PeriodTable extends PeriodTableInput {
  readonly kind: 'periodTable';
}

/** What `generationalTable` takes. */
export interface GenerationalTableInput {
  /** The age of each row's first rate, in whole years. */
  readonly firstAge: number;
  /** The calendar year of birth of the first row. */
  readonly firstBirthYear: number;
  /** One row for each year of birth, and in it one rate for each age, or null where the table has none. */
  readonly deathRates: readonly (readonly (number | null)[])[];
}

/** Death rates by year of birth and age. */
export interface GenerationalTable extends GenerationalTableInput {
  readonly kind: 'generationalTable';
}

/**
 * Any table that a savings fund takes. It must cover every age that a policyholder reaches, or come to a rate of 1
 * first.
 */
export type MortalityTable = PeriodTable | GenerationalTable;

/** It chooses the table, where there is one for each sex. */
export type Sex = 'female' | 'male';

/** One table for everybody, or one for each sex. */
export type Mortality = MortalityTable | Readonly<Record<Sex, MortalityTable>>;

export const OLDEST_AGE = 150;

/** A cell of a table, where null is a rate that the table lacks. */
export function rateOrNull(minimum: number, maximum: number): Schema<number | null> {
  return either(
    decimal(minimum, maximum),
    leaf<null>((value) => value === null, { text: 'null' }),
  );
}

/** A short row could mean that its rates stop, or that its last one repeats. */
export function requireEvenRows(rows: readonly (readonly unknown[])[], field: string): void {
  for (const [index, row] of rows.entries()) requireSameLength(row, `${field}[${index}]`, rows[0], `${field}[0]`);
}

function periodSchema(): Schema<PeriodTable> {
  return fields({
    kind: kind('periodTable'),
    firstAge: wholeNumber(0, OLDEST_AGE),
    deathRates: list(decimal(0, 1), 1, OLDEST_AGE + 1),
  });
}

function generationalSchema(): Schema<GenerationalTable> {
  return fields({
    kind: kind('generationalTable'),
    firstAge: wholeNumber(0, OLDEST_AGE),
    firstBirthYear: wholeNumber(1600, 2200),
    deathRates: list(list(rateOrNull(0, 1), 0, OLDEST_AGE + 1), 1, 600),
  });
}

/**
 * Death rates by age.
 * @example
 * ```js
 * const mortality = periodTable({ firstAge: 60, deathRates: [0.007, 0.008, 0.009] });
 * ```
 */
export function periodTable(input: PeriodTableInput): PeriodTable {
  return seal(parse(periodSchema, input, 'mortality'));
}

/**
 * Death rates by year of birth and age. A fund that uses one needs its `valuationYear`.
 * @example
 * ```js
 * const mortality = generationalTable({
 *   firstAge: 60,
 *   firstBirthYear: 1965,
 *   deathRates: [[0.007, 0.008], [0.0069, 0.0079]],
 * });
 * ```
 */
export function generationalTable(input: GenerationalTableInput): GenerationalTable {
  return seal(parse(generationalSchema, input, 'mortality'));
}

const UNUSABLE = {
  selectTable: 'a select table, which savingsFund cannot use. Use lifeFund, or give the ultimate rates alone',
  improvementScale: 'an improvement scale, which savingsFund cannot use. Use lifeFund, with an improvedTable',
  improvedTable: 'an improved table, which savingsFund cannot use. Use lifeFund',
  lapseTableByAge: "a lapse table by age. Give it as lifeFund's lapseTableByAge, or give the rates of one age",
};

/** Refuses by name the tables that only `lifeFund` projects. */
export function refuseUnusableTable(value: unknown, field: string): void {
  const found = Object.entries(UNUSABLE).find(([kind]) => kind === (value as { kind?: unknown } | undefined)?.kind);
  if (found) throw new InputError('type', field, `is of kind ${found[0]}: ${found[1]}`);
}

export function checkPeriodTable(value: unknown, field: string): PeriodTable {
  return isSealed<PeriodTable>(value, 'periodTable') ? value : seal(parse(periodSchema, value, field));
}

export function checkGenerationalTable(value: unknown, field: string): GenerationalTable {
  if (isSealed<GenerationalTable>(value, 'generationalTable')) return value;
  return seal(parse(generationalSchema, value, field));
}

function checkTable(value: unknown, field: string): MortalityTable {
  refuseUnusableTable(value, field);
  const checkers = { periodTable: checkPeriodTable, generationalTable: checkGenerationalTable };
  return byKind<MortalityTable>(checkers, value, field);
}

function bySexSchema() {
  return fields({ female: nested('a mortality table'), male: nested('a mortality table') });
}

/** Checks one table, or one for each sex. */
export function checkBySex<Table>(
  check: (value: unknown, field: string) => Table,
  value: object,
  field: string,
): Table | Readonly<Record<Sex, Table>> {
  if (!('female' in value || 'male' in value)) return check(value, field);
  const { female, male } = parse(bySexSchema, value, field);
  return { female: check(female, `${field}.female`), male: check(male, `${field}.male`) };
}

export function checkMortality(value: object, field: string): Mortality {
  return checkBySex(checkTable, value, field);
}
