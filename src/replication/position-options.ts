// The options that every fit of positions shares.
import { either, fields, finite, list, nested, numberIn, optional, requireSameLength } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { checkInstrument, type Instrument } from '../models/pricing/instruments.js';
import { requireOneEach } from './input-checks.js';
import type { NamedBound } from './linear-fit.js';
import { MOST_INSTRUMENTS } from './portfolio.js';
import { describeInstrument } from './portfolio-table.js';
import { MOST_SCENARIOS } from './risk-factors.js';

/** Limits on the weight of a position. */
export interface PositionBounds {
  /** The least weight: 0 forbids a short position. None by default. */
  readonly minimum?: number;
  /** The greatest weight. None by default. */
  readonly maximum?: number;
}

/** What every fit of positions takes. */
export interface PositionOptions {
  /** Each scenario's weight in the squared errors. */
  readonly scenarioWeights?: ArrayLike<number>;
  /** Limits on the weights: the same for all, or a list with an entry for each instrument. */
  readonly bounds?: PositionBounds | readonly PositionBounds[];
  /** This multiple of each position's own squared size is added to the squared errors. Try 1e-8 to 1e-3. */
  readonly offsetPenalty?: number;
}

export function instrumentsSchema() {
  return list(nested('an instrument'), 1, MOST_INSTRUMENTS);
}

export function positionFields() {
  const bounds = fields({ minimum: optional(finite()), maximum: optional(finite()) });
  return {
    scenarioWeights: optional(list(numberIn(0, Infinity), 1, MOST_SCENARIOS)),
    bounds: optional(either(list(bounds, 1, MOST_INSTRUMENTS), bounds)),
    offsetPenalty: optional(numberIn(0, 1)),
  };
}

export function checkInstruments(values: readonly unknown[]): Instrument[] {
  return values.map((value, index) => checkInstrument(value, `instruments[${index}]`));
}

export function checkScenarioWeights(weights: readonly number[] | undefined, scenarios: number): void {
  if (!weights) return;
  requireOneEach(weights, 'scenarioWeights', scenarios);
  if (weights.every((weight) => weight === 0)) {
    throw new InputError('inconsistent', 'scenarioWeights', 'are all 0, expected at least one above 0');
  }
}

export function namedBounds(bounds: PositionOptions['bounds'], instruments: readonly Instrument[]): NamedBound[] {
  if (!bounds) return [];
  const listed = Array.isArray(bounds);
  if (listed) requireSameLength(bounds, 'bounds', instruments, 'instruments');
  return instruments.flatMap((instrument, column) => {
    const { minimum, maximum }: PositionBounds = listed ? bounds[column] : bounds;
    const field = listed ? `bounds[${column}]` : 'bounds';
    if (minimum !== undefined && maximum !== undefined && minimum > maximum) {
      throw new InputError('inconsistent', `${field}.minimum`, `is ${minimum}, above the maximum of ${maximum}`);
    }
    if (minimum === undefined && maximum === undefined) return [];
    return [{ name: `${field} (${describeInstrument(instrument)})`, column, minimum, maximum }];
  });
}
