// The probable space of transitions: Vedani and Ramaharobandro (2013), 3.2.3.
import { decimal, fields, flag, nested, parse, wholeNumber, withDefault } from '../core/checks.js';
import { addMonths, dateSchema, daysBetween } from '../core/dates.js';
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import { quantileIndex } from '../math/statistics/quantile.js';
import { MONITOR_FACTORS, type MonitorZone } from './factors.js';
import { type MonitorIndicators, type ResolvedIndicators, resolveIndicators } from './indicators.js';
import { aligner, datesOf, type IndicatorHistory, movesBetween } from './series.js';

/** The inputs of `probableZone`. */
export interface ProbableZoneInputs {
  /** The series that stand for each factor. */
  readonly indicators: MonitorIndicators;
  /** Those series. */
  readonly history: IndicatorHistory;
  /** Later values are not used. */
  readonly date: string;
  /** The monitoring period: 3 by default. */
  readonly months?: number;
  /** The share of each factor's past changes that its range holds: 0.95 by default. */
  readonly confidence?: number;
  /** By default a period ends on every date. With false they follow each other back from `date`, as in the paper. */
  readonly overlapping?: boolean;
  /** A period is not used if a value at either end is older than this many days: 4 by default. */
  readonly staleAfterDays?: number;
}

/** With fewer whole periods than this, quantiles say little. */
const MINIMUM_PERIODS = 8;

export function zoneOptionFields() {
  return {
    date: dateSchema(),
    months: withDefault(wholeNumber(1, 12), 3),
    confidence: withDefault(decimal(0.5, 1), 0.95),
    overlapping: withDefault(flag(), true),
    // Easter closes markets from Thursday evening to Tuesday.
    staleAfterDays: withDefault(wholeNumber(0, 366), 4),
  };
}

function schema() {
  return fields({ indicators: nested('indicators'), history: nested('series by name'), ...zoneOptionFields() });
}

export function zoneFromHistory(
  indicators: ResolvedIndicators,
  history: IndicatorHistory,
  {
    date,
    months,
    confidence,
    overlapping,
    staleAfterDays,
  }: Required<Omit<ProbableZoneInputs, 'indicators' | 'history'>>,
): MonitorZone {
  const ranges = MONITOR_FACTORS.filter((factor) => indicators.weights[factor]).map((factor) => {
    // Each factor uses all of its own history, however short another's is.
    const weights = { [factor]: indicators.weights[factor] };
    const on = aligner(history, weights);
    const starts = Object.keys(weights[factor] ?? {}).map((name) => history[name].dates[0]);
    const first = starts.sort()[starts.length - 1];
    const backwards: string[] = [];
    while (addMonths(date, -months * (backwards.length + 1)) >= first)
      backwards.push(addMonths(date, -months * backwards.length));
    const moves: number[] = [];
    for (const end of overlapping ? datesOf(history, weights) : backwards) {
      const start = addMonths(end, -months);
      if (start < first || end > date) continue;
      const [before, after] = [start, end].map((day) => {
        const { levels, asOf } = on(day);
        return Object.values(asOf).every((last) => daysBetween(last, day) <= staleAfterDays) && levels;
      });
      if (before && after) moves.push(movesBetween({ ...indicators, weights }, before, after)[factor] as number);
    }
    const periods = Math.min(backwards.length, moves.length);
    if (periods < MINIMUM_PERIODS) {
      const problem = `has ${periods} periods of ${months} months with fresh values for ${factor} up to ${date}`;
      const remedy = "Give that factor's zone, or raise staleAfterDays for a series that is not daily";
      throw new InputError('unsolvable', 'history', `${problem}, expected at least ${MINIMUM_PERIODS}. ${remedy}`);
    }
    moves.sort((a, b) => a - b);
    const [low, high] = [-confidence, confidence].map((side) => moves[quantileIndex(moves.length, (1 + side) / 2)]);
    return [factor, [Math.min(low, 0), Math.max(high, 0)]];
  });
  return deepFreeze(Object.fromEntries(ranges));
}

/**
 * For each factor, the range between two quantiles of its past changes over the period, and always as far as 0.
 * @example
 * ```js
 * const random = randomStream(1); // made-up month ends: use readHistory for your own
 * const dates = Array.from({ length: 121 }, (_, month) => new Date(Date.UTC(2016, month, 0)).toISOString().slice(0, 10));
 * let level = 100;
 * const history = { index: { dates, values: dates.map(() => (level *= Math.exp(0.05 * random.normal()))) } };
 * const { equity } = probableZone({ indicators: { equity: 'index' }, history, date: '2025-12-31' });
 * ```
 */
export function probableZone(inputs: ProbableZoneInputs): MonitorZone {
  const { indicators, history, ...options } = parse(schema, inputs, '');
  return zoneFromHistory(resolveIndicators(indicators), history as IndicatorHistory, options);
}
