import { checkArgument, fields, nested, optional, parse, wholeNumber, withDefault } from '../core/checks.js';
import { dateSchema, daysBetween } from '../core/dates.js';
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import type { SolvencyMonitor } from './monitor.js';
import { observe } from './observation.js';
import { compileMonitor } from './position.js';
import { type MonitorReading, type MonitorReadingOptions, readingAt, readingOptionFields } from './reading.js';
import { aligner, datesOf, type IndicatorHistory } from './series.js';

/** The options of `monitorHistory`. */
export interface MonitorHistoryOptions extends MonitorReadingOptions {
  /** The first date: by default the calibration's. */
  readonly from?: string;
  /** The last date: by default the history's last. */
  readonly to?: string;
  /** The calendar days in the moving average: 14 by default. */
  readonly averageDays?: number;
}

/** One day of `monitorHistory`. */
export interface DailyMonitorReading extends MonitorReading {
  /** The day of the reading. */
  readonly date: string;
  /** The mean ratio of this reading and those of the days before it, back to the calibration at most. */
  readonly averageScrRatio: number;
}

function optionsSchema() {
  const date = optional(dateSchema());
  return fields({ ...readingOptionFields(), from: date, to: date, averageDays: withDefault(wholeNumber(1, 366), 14) });
}

/**
 * A reading for every date on which any indicator has a value.
 * @example
 * ```js
 * const history = { index: { dates: ['2025-12-31', '2026-01-02', '2026-01-05'], values: [100, 97, 92] } };
 * const setup = { date: '2025-12-31', zone: { equity: [-0.2, 0.2] }, indicators: { equity: 'index' }, history };
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, ...setup };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const ratios = monitorHistory(monitor, history).map(({ scrRatio }) => scrRatio.value);
 * ```
 */
export function monitorHistory(
  monitor: SolvencyMonitor,
  history: IndicatorHistory,
  options: MonitorHistoryOptions = {},
): readonly DailyMonitorReading[] {
  const compiled = compileMonitor(monitor);
  const { date: start, indicators } = compiled.monitor;
  const { from = start, to, averageDays, ...rest } = parse(optionsSchema, options, '');
  checkArgument(nested('series by name'), history, 'history');
  if (from < start) throw new InputError('range', 'from', `is ${from}, before the calibration of ${start}`);
  const on = aligner(history, indicators.weights, compiled.monitor);
  // A monitor that lacks an indicator says so, before it is found to have no dates.
  observe(compiled, { date: from, history }, '', on);
  // The days before `from` count in its average, so that an average does not depend on the range asked for.
  const dates = datesOf(history, indicators.weights).filter(
    (date) => date >= start && daysBetween(date, from) < averageDays && date <= (to ?? date),
  );
  if (!dates.some((date) => date >= from))
    throw new InputError('missing', 'history', `has no date from ${from}${to ? ` to ${to}` : ' on'}`);
  const readings = dates.map((date) => readingAt(compiled, observe(compiled, { date, history }, '', on), rest));
  let first = 0;
  const averaged = readings.map((reading, last) => {
    while (daysBetween(dates[first], dates[last]) >= averageDays) first++;
    const total = readings.slice(first, last + 1).reduce((sum, { scrRatio }) => sum + scrRatio.value, 0);
    return { ...reading, date: dates[last], averageScrRatio: total / (last + 1 - first) };
  });
  return deepFreeze(averaged.filter(({ date }) => date >= from));
}
