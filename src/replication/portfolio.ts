import { fields, finite, kind, list, nested, optional, parse, wholeNumber } from '../core/checks.js';
import { parseSaved, requireFormat } from '../core/saved-json.js';
import { isSealed, seal } from '../core/specification.js';
import { checkInstrument, type Instrument } from '../models/pricing/instruments.js';

const FORMAT_VERSION = 1;
export const MOST_INSTRUMENTS = 1000;

/** A holding of one instrument. */
export interface PortfolioPosition {
  /** What is held. */
  readonly instrument: Instrument;
  /** How many of the instrument are held, negative for a short position. */
  readonly weight: number;
}

/** Positions that stand in for a liability or for own funds, as plain data that survives JSON. */
export interface ReplicatingPortfolio {
  readonly kind: 'replicatingPortfolio';
  /** The version of this saved form. */
  readonly formatVersion: 1;
  /** The instruments and their weights, at most 1,000. */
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

/**
 * A portfolio from positions of your own.
 *
 * @example
 * ```js
 * const portfolio = replicatingPortfolio({
 *   positions: [
 *     { instrument: zeroCouponBond({ maturity: 10 }), weight: 1000 },
 *     { instrument: indexOption({ index: 'equity', type: 'call', expiry: 10, strike: 1.2 }), weight: 50 },
 *   ],
 * });
 * ```
 */
export function replicatingPortfolio(input: Pick<ReplicatingPortfolio, 'positions'>): ReplicatingPortfolio {
  return checkPortfolio(input, 'portfolio');
}

/**
 * Reads what `JSON.stringify(portfolio)` wrote, as text or already parsed.
 *
 * @example
 * ```js
 * const saved = JSON.stringify(replicatingPortfolio({ positions: [{ instrument: cashAccount(), weight: 100 }] }));
 * portfolioValue(loadPortfolio(saved), market); // 100
 * ```
 */
export function loadPortfolio(saved: string | object): ReplicatingPortfolio {
  return checkPortfolio(parseSaved(saved, 'portfolio'), 'portfolio');
}

export function portfolioOf(instruments: readonly Instrument[], weights: ArrayLike<number>): ReplicatingPortfolio {
  // Adding 0 turns a negative zero, which JSON would not keep, into a plain one.
  return replicatingPortfolio({
    positions: instruments.map((instrument, index) => ({ instrument, weight: weights[index] + 0 })),
  });
}
