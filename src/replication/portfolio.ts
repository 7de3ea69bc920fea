import { fields, finite, kind, list, nested, optional, parse, show, wholeNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isSealed, seal } from '../core/specification.js';
import { checkInstrument, type Instrument } from '../models/instruments.js';

const FORMAT_VERSION = 1;
export const MOST_INSTRUMENTS = 1000;

export interface PortfolioPosition {
  readonly instrument: Instrument;
  /** How many of the instrument are held, negative for a short position. */
  readonly weight: number;
}

export interface ReplicatingPortfolioInput {
  readonly positions: readonly PortfolioPosition[];
}

export interface ReplicatingPortfolio extends ReplicatingPortfolioInput {
  readonly kind: 'replicatingPortfolio';
  readonly formatVersion: number;
}

function schema() {
  return fields({
    kind: kind('replicatingPortfolio'),
    formatVersion: optional(wholeNumber(FORMAT_VERSION, FORMAT_VERSION)),
    positions: list(fields({ instrument: nested('an instrument'), weight: finite() }), 1, MOST_INSTRUMENTS),
  });
}

export function checkPortfolio(value: unknown, field: string): ReplicatingPortfolio {
  if (isSealed<ReplicatingPortfolio>(value, 'replicatingPortfolio')) return value;
  // Asked first, since a later format may have fields that this one would call misspelt.
  const saved = (value ?? {}) as Partial<ReplicatingPortfolio>;
  if (
    (saved.kind === 'replicatingPortfolio' || saved.formatVersion !== undefined) &&
    saved.formatVersion !== FORMAT_VERSION
  ) {
    const problem = `is ${show(saved.formatVersion)}, but this version of the library reads format ${FORMAT_VERSION}`;
    throw new InputError('format', `${field}.formatVersion`, problem);
  }
  const positions = parse(schema, value, field).positions.map(({ instrument, weight }, index) => ({
    instrument: checkInstrument(instrument, `${field}.positions[${index}].instrument`),
    weight,
  }));
  return seal({ kind: 'replicatingPortfolio', formatVersion: FORMAT_VERSION, positions });
}

/** A portfolio from its positions, or from the parsed JSON of a saved one. */
export function replicatingPortfolio(input: ReplicatingPortfolioInput): ReplicatingPortfolio {
  return checkPortfolio(input, 'portfolio');
}

export function portfolioOf(instruments: readonly Instrument[], weights: ArrayLike<number>): ReplicatingPortfolio {
  // Adding 0 turns a negative zero, which JSON would not keep, into a plain one.
  return replicatingPortfolio({
    positions: instruments.map((instrument, index) => ({ instrument, weight: weights[index] + 0 })),
  });
}
