// From one day's market data to a point of a monitor's factors.
import { fields, nested, optional, parse } from '../core/checks.js';
import { dateSchema, daysBetween } from '../core/dates.js';
import { InputError, renamed } from '../core/errors.js';
import { type MonitorTransition, pointOf } from './factors.js';
import type { CompiledMonitor } from './position.js';
import { aligner, checkLevels, type IndicatorHistory, type IndicatorLevels, movesBetween } from './series.js';

/** A date with the indicators' `levels` or their `history`; or a `transition`, whose date is optional. */
export interface MonitorObservation {
  /** Such as `'2026-03-31'`. */
  readonly date?: string;
  /** Each series' value on that date. */
  readonly levels?: IndicatorLevels;
  /** The series, of which each one's last value up to that date is used. */
  readonly history?: IndicatorHistory;
  /** The change in each factor since the calibration, in place of any series. */
  readonly transition?: MonitorTransition;
}

export interface Observed {
  readonly date?: string;
  readonly point: readonly number[];
  /** For each series whose value is too old, that value's date. */
  readonly stale: Readonly<Record<string, string>>;
}

const MOVES = 'moves';

function schema() {
  const object = optional(nested('an object'));
  return fields({ date: optional(dateSchema()), levels: object, history: object, transition: object });
}

/** `on` spares a caller with many dates a second check of the history. */
export function observe(
  { monitor, factors }: CompiledMonitor,
  observation: MonitorObservation,
  field = '',
  on?: ReturnType<typeof aligner>,
): Observed {
  const { date, ...given } = parse(schema, observation, field) as MonitorObservation;
  const at = field && `${field}.`;
  if (Object.keys(given).length !== 1)
    throw new InputError('inconsistent', field || 'input', 'needs exactly one of levels, history and transition');
  if (date && date < monitor.date)
    throw new InputError('range', `${at}date`, `is ${date}, before the calibration of ${monitor.date}`);
  if (given.transition) return { date, point: pointOf(given.transition, factors, `${at}transition`), stale: {} };
  if (!date) throw new InputError('missing', `${at}date`, 'is missing');
  const { weights } = monitor.indicators;
  // The asset mix is a decision, so without a series it stays as it was.
  const blind = factors.find((name) => !weights[name] && !/Weight/.test(name));
  if (blind) throw new InputError('missing', `monitor.indicators.${blind}`, 'is missing, so give a transition');
  try {
    const { levels, asOf } = given.history
      ? (on ?? aligner(given.history, weights, monitor))(date)
      : { levels: checkLevels(given.levels as IndicatorLevels, weights), asOf: {} };
    const stale = Object.entries(asOf).filter(([, last]) => daysBetween(last, date) > monitor.staleAfterDays);
    const moves = movesBetween(monitor.indicators, monitor.baseLevels, levels);
    return { date, point: pointOf(moves, factors, MOVES), stale: Object.fromEntries(stale) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!error.field.startsWith(MOVES)) throw renamed(error, (name) => at + name);
    const problem = `gives, on ${date}, a change in ${error.message.slice(MOVES.length + 1).replace(' is ', ' of ')}`;
    throw new InputError(error.code, at + Object.keys(given)[0], problem);
  }
}
