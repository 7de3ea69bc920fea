// A volatility that is constant, or constant within each of some periods.
import {
  either,
  fields,
  leaf,
  list,
  numberIn,
  requireIncreasing,
  requireSameLength,
  type Schema,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { LONGEST_MATURITY } from '../curves/compounding.js';

/** `values[i]` holds from `starts[i]` until the next start, and the last holds for ever. */
export interface VolatilityByPeriod {
  /** In years from today, increasing from 0. */
  readonly starts: readonly number[];
  /** Instantaneous volatilities, not implied ones. */
  readonly values: readonly number[];
}

/** A volatility that is constant, or constant within each of some periods. */
export type Volatility = number | VolatilityByPeriod;

export const HIGHEST_RATE_VOLATILITY = 0.1;

/** A volatility or spread in rate units, which desks quote in percent or in basis points. */
export function rateUnits(maximum: number): Schema<number> {
  const fits = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value <= maximum;
  const hint = (value: number): string => {
    const readings = Object.entries({ [`${value}%`]: value / 100, [`${value} basis points`]: value / 1e4 })
      .filter(([, meant]) => fits(meant))
      .map(([written, meant]) => `${Number(meant.toPrecision(12))}, for ${written}`);
    return readings.length > 0 ? `. Rates and shares are decimals: did you mean ${readings.join(', or ')}?` : '';
  };
  return leaf(fits, { text: `0 to ${maximum}`, type: 'number', hint });
}

export function periodStartsSchema(): Schema<number[]> {
  return list(numberIn(0, LONGEST_MATURITY), 1, 200);
}

/** Follow it with {@link checkPeriods}. */
export function constantOrByPeriod(value: Schema<number>): Schema<Volatility> {
  return either(value, fields({ starts: periodStartsSchema(), values: list(value, 1, 200) }));
}

export function checkPeriodStarts(starts: readonly number[], field: string): void {
  if (starts[0] !== 0)
    throw new InputError('range', `${field}[0]`, `is ${starts[0]}, expected 0: the first period starts today`);
  requireIncreasing(starts, field);
}

export function checkPeriods(volatility: Volatility, field: string): void {
  if (typeof volatility === 'number') return;
  checkPeriodStarts(volatility.starts, `${field}.starts`);
  requireSameLength(volatility.values, `${field}.values`, volatility.starts, `${field}.starts`);
}

/** The volatility just after a date. */
export function volatilityAt(volatility: Volatility, date: number): number {
  if (typeof volatility === 'number') return volatility;
  let period = volatility.starts.length - 1;
  while (period > 0 && volatility.starts[period] > date) period--;
  return volatility.values[period];
}

/** The first change after a date, or infinity. */
export function nextChange(volatility: Volatility, date: number): number {
  return typeof volatility === 'number' ? Infinity : (volatility.starts.find((start) => start > date) ?? Infinity);
}

export function isStill(volatility: Volatility): boolean {
  return typeof volatility === 'number' ? volatility === 0 : volatility.values.every((value) => value === 0);
}

export function scaleVolatility(volatility: Volatility, factor: number): Volatility {
  if (typeof volatility === 'number') return volatility * factor;
  return { starts: volatility.starts, values: volatility.values.map((value) => value * factor) };
}

/** As it is seen a year from today. */
export function rollVolatility(volatility: Volatility): Volatility {
  if (typeof volatility === 'number') return volatility;
  const later = volatility.starts.filter((start) => start > 1);
  return { starts: [0, ...later.map((start) => start - 1)], values: volatility.values.slice(-later.length - 1) };
}
