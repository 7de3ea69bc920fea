import { decimal, fields, kind, list, parse, type Schema, wholeNumber } from '../core/checks.js';
import { isSealed, seal } from '../core/specification.js';

export interface MortalityTableInput {
  readonly firstAge: number;
  /** The probability of dying within the year, for each age from `firstAge`. */
  readonly deathRates: readonly number[];
}

export interface MortalityTable extends MortalityTableInput {
  readonly kind: 'mortalityTable';
}

export const OLDEST_AGE = 150;

function schema(): Schema<MortalityTable> {
  return fields({
    kind: kind('mortalityTable'),
    firstAge: wholeNumber(0, OLDEST_AGE),
    deathRates: list(decimal(0, 1), 1, OLDEST_AGE + 1),
  });
}

export function checkMortality(value: unknown, field: string): MortalityTable {
  return isSealed<MortalityTable>(value, 'mortalityTable') ? value : seal(parse(schema, value, field));
}

/** Death rates by age. A table must cover every age that is reached, or end with a rate of 1. */
export function mortalityTable(input: MortalityTableInput): MortalityTable {
  return checkMortality(input, 'mortality');
}

/** Undefined where the table does not say. */
export function deathRate({ firstAge, deathRates }: MortalityTable, age: number): number | undefined {
  const last = deathRates.length - 1;
  return age - firstAge > last && deathRates[last] === 1 ? 1 : deathRates[age - firstAge];
}
