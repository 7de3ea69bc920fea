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
  type Schema,
  wholeNumber,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { isSealed, seal } from '../../core/specification.js';

export interface PeriodTableInput {
  readonly firstAge: number;
  /** The probability of dying within the year, for each age from `firstAge`. */
  readonly deathRates: readonly number[];
}

export interface PeriodTable extends PeriodTableInput {
  readonly kind: 'periodTable';
}

export interface GenerationalTableInput {
  readonly firstAge: number;
  readonly firstBirthYear: number;
  /** One row for each year of birth, and in it one rate for each age, or null where the table has none. */
  readonly deathRates: readonly (readonly (number | null)[])[];
}

export interface GenerationalTable extends GenerationalTableInput {
  readonly kind: 'generationalTable';
}

/** It must cover every age that a policyholder reaches, or come to a rate of 1 first. */
export type MortalityTable = PeriodTable | GenerationalTable;

export type Sex = 'female' | 'male';

/** One table for everybody, or one for each sex. */
export type Mortality = MortalityTable | Readonly<Record<Sex, MortalityTable>>;

export const OLDEST_AGE = 150;

function periodSchema(): Schema<PeriodTable> {
  return fields({
    kind: kind('periodTable'),
    firstAge: wholeNumber(0, OLDEST_AGE),
    deathRates: list(decimal(0, 1), 1, OLDEST_AGE + 1),
  });
}

function generationalSchema(): Schema<GenerationalTable> {
  const rate = either(
    decimal(0, 1),
    leaf<null>((value) => value === null, { text: 'null' }),
  );
  return fields({
    kind: kind('generationalTable'),
    firstAge: wholeNumber(0, OLDEST_AGE),
    firstBirthYear: wholeNumber(1600, 2200),
    deathRates: list(list(rate, 0, OLDEST_AGE + 1), 1, 600),
  });
}

/** Death rates by age. */
export function periodTable(input: PeriodTableInput): PeriodTable {
  return seal(parse(periodSchema, input, 'mortality'));
}

/** Death rates by year of birth and age. A fund that uses one needs its `valuationYear`. */
export function generationalTable(input: GenerationalTableInput): GenerationalTable {
  return seal(parse(generationalSchema, input, 'mortality'));
}

const UNUSABLE = {
  selectTable: 'a select table, which a fund cannot use yet. Its ultimate rates are a table that it can',
  improvementScale: 'an improvement scale, which a fund cannot use yet. Give it a generational table',
  lapseTableByAge: 'a lapse table by age, which a fund cannot use yet. Give it the rates of one age',
};

/** Refuses by name the tables that can be read from a file, but not yet projected. */
export function refuseUnusableTable(value: unknown, field: string): void {
  const found = Object.entries(UNUSABLE).find(([kind]) => kind === (value as { kind?: unknown } | undefined)?.kind);
  if (found) throw new InputError('type', field, `is of kind ${found[0]}: ${found[1]}`);
}

function checkTable(value: unknown, field: string): MortalityTable {
  refuseUnusableTable(value, field);
  if (isSealed<MortalityTable>(value, 'periodTable', 'generationalTable')) return value;
  const checkers = {
    periodTable: () => seal(parse(periodSchema, value, field)),
    generationalTable: () => seal(parse(generationalSchema, value, field)),
  };
  return byKind<MortalityTable>(checkers, value, field);
}

function bySexSchema() {
  return fields({ female: nested('a mortality table'), male: nested('a mortality table') });
}

export function checkMortality(value: object, field: string): Mortality {
  if (!('female' in value || 'male' in value)) return checkTable(value, field);
  const { female, male } = parse(bySexSchema, value, field);
  return { female: checkTable(female, `${field}.female`), male: checkTable(male, `${field}.male`) };
}

/** Someone's death rate for each of the coming years. It stops short where the table does, unless at a rate of 1. */
export function deathRatesAhead(table: MortalityTable, age: number, valuationYear: number, years: number): number[] {
  const byAge =
    table.kind === 'periodTable' ? table.deathRates : table.deathRates[valuationYear - age - table.firstBirthYear];
  const rates: number[] = [];
  while (rates.length < years) {
    const rate = rates[rates.length - 1] === 1 ? 1 : byAge?.[age + rates.length - table.firstAge];
    if (typeof rate !== 'number') break;
    rates.push(rate);
  }
  return rates;
}
