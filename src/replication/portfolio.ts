import { fields, finite, kind, list, nested, optional, parse, wholeNumber } from '../core/checks.js';
import { parseSaved, requireFormat } from '../core/saved-json.js';
import { isSealed, seal } from '../core/specification.js';
import { checkInstrument, type Instrument } from '../models/pricing/instruments.js';

const FORMAT_VERSION = 1;
export const MOST_INSTRUMENTS = 1000;

export interface PortfolioPosition {
  readonly instrument: Instrument;
  /** How many of the instrument are held, negative for a short position. */
  readonly weight: number;
}

export interface ReplicatingPortfolio {
  readonly kind: 'replicatingPortfolio';
  readonly formatVersion: 1;
  readonly positions: readonly PortfolioPosition[];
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
  const saved = (value ?? {}) as Partial<ReplicatingPortfolio>;
  // Bare positions are no saved portfolio, and have no version.
  if (saved.kind === 'replicatingPortfolio' || saved.formatVersion !== undefined)
    requireFormat(saved, FORMAT_VERSION, field);
  const positions = parse(schema, value, field).positions.map(({ instrument, weight }, index) => ({
    instrument: checkInstrument(instrument, `${field}.positions[${index}].instrument`),
    weight,
  }));
  return seal({ kind: 'replicatingPortfolio', formatVersion: FORMAT_VERSION, positions });
}

/** A portfolio from positions of your own. */
export function replicatingPortfolio(input: Pick<ReplicatingPortfolio, 'positions'>): ReplicatingPortfolio {
  return checkPortfolio(input, 'portfolio');
}

/** Reads what `JSON.stringify(portfolio)` wrote, as text or already parsed. */
export function loadPortfolio(saved: string | object): ReplicatingPortfolio {
  return checkPortfolio(parseSaved(saved, 'portfolio'), 'portfolio');
}

export function portfolioOf(instruments: readonly Instrument[], weights: ArrayLike<number>): ReplicatingPortfolio {
  // Adding 0 turns a negative zero, which JSON would not keep, into a plain one.
  return replicatingPortfolio({
    positions: instruments.map((instrument, index) => ({ instrument, weight: weights[index] + 0 })),
  });
}
