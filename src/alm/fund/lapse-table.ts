// Structural lapse rates that depend on age as well as on seniority.

import { fields, kind, list, parse, type Schema, wholeNumber } from '../../core/checks.js';
import { isSealed, seal } from '../../core/specification.js';
import { OLDEST_AGE, rateOrNull, requireEvenRows } from './mortality.js';

/** Its ages are attained ages, not ages at entry: each year, a policy moves on by one row and one column. */
export interface LapseTableByAge {
  readonly kind: 'lapseTableByAge';
  /** The first attained age. */
  readonly firstAge: number;
  /**
   * One row for each attained age, and in it one rate for each seniority from 0, or null where the table has none.
   * The last age and the last seniority repeat.
   */
  readonly lapseRates: readonly (readonly (number | null)[])[];
}

function schema(): Schema<LapseTableByAge> {
  return fields({
    kind: kind('lapseTableByAge'),
    firstAge: wholeNumber(0, OLDEST_AGE),
    lapseRates: list(list(rateOrNull(0, 1), 1, OLDEST_AGE + 2), 1, OLDEST_AGE + 1),
  });
}

export function checkLapseTableByAge(value: unknown, field: string): LapseTableByAge {
  if (isSealed<LapseTableByAge>(value, 'lapseTableByAge')) return value;
  const table = parse(schema, value, field);
  requireEvenRows(table.lapseRates, `${field}.lapseRates`);
  return seal(table);
}

/** A policy's lapse rate for each of the coming years. It stops short at a null, or at an age below the first. */
export function lapseRatesAhead(table: LapseTableByAge, age: number, seniority: number, years: number): number[] {
  const { firstAge, lapseRates } = table;
  const [lastRow, lastColumn] = [lapseRates.length - 1, lapseRates[0].length - 1];
  const rates: number[] = [];
  for (let year = 0; year < years; year++) {
    const rate = lapseRates[Math.min(age + year - firstAge, lastRow)]?.[Math.min(seniority + year, lastColumn)];
    if (typeof rate !== 'number') break;
    rates.push(rate);
  }
  return rates;
}
