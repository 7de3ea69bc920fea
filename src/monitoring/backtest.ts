// Readings beside full calculations.
import { checkArgument, decimal, finite, list, nested, numberIn } from '../core/checks.js';
import type { Estimate } from '../core/estimate.js';
import { deepFreeze } from '../core/specification.js';
import type { SolvencyMonitor } from './monitor.js';
import { type MonitorObservation, observe } from './observation.js';
import { compileMonitor } from './position.js';
import { type MonitorReading, readingAt } from './reading.js';

/** An observation, with what a full calculation gave for it. A result of `standardFormulaScr` will do. */
export interface MonitorBacktestPoint extends MonitorObservation {
  /** What the full calculation gave. */
  readonly full: {
    /** Eligible own funds over the SCR: 1.5 is 150%. */
    readonly scrRatio: number | Estimate;
  };
}

/** One reading beside its full calculation. */
export interface MonitorBacktestRow {
  /** What the monitor gave. */
  readonly reading: MonitorReading;
  /** The full calculation's SCR ratio: 1.5 is 150%. */
  readonly fullRatio: Estimate;
  /** The reading less the full calculation, over the full ratio or over 100% where that is more. */
  readonly error: number;
  /** Whether the 95% interval holds the full ratio, once widened by that one's own error. */
  readonly covered: boolean;
}

/** The errors of some of a back-test's points, as shares of the ratio. */
export interface MonitorBacktestSummary {
  /** The number of points. */
  readonly count: number;
  /** Of the errors' sizes. Both are 0 when there are no points. */
  readonly meanAbsoluteError: number;
  /** The largest of those sizes. */
  readonly largestError: number;
  /** The number of points whose 95% interval holds the full ratio. */
  readonly covered: number;
}

/** A monitor's readings beside full calculations. */
export interface MonitorBacktest {
  /** In the order given. */
  readonly points: readonly MonitorBacktestRow[];
  /** Every point is in one of these three. */
  readonly trusted: MonitorBacktestSummary;
  /** The trusted points at which either interest shock could be the larger. */
  readonly nearTie: MonitorBacktestSummary;
  /** The points whose reading is not trusted. */
  readonly untrusted: MonitorBacktestSummary;
}

function summaryOf(rows: readonly MonitorBacktestRow[]): MonitorBacktestSummary {
  const sizes = rows.map(({ error }) => Math.abs(error));
  return {
    count: rows.length,
    meanAbsoluteError: sizes.reduce((sum, size) => sum + size / rows.length, 0),
    largestError: sizes.reduce((worst, size) => Math.max(worst, size), 0),
    covered: rows.filter(({ covered }) => covered).length,
  };
}

function checkFullRatio(full: unknown, field: string): Estimate {
  const { scrRatio } = checkArgument(nested('a full calculation'), full, field) as MonitorBacktestPoint['full'];
  const at = `${field}.scrRatio`;
  if (typeof scrRatio !== 'object' || !scrRatio)
    return { value: checkArgument(decimal(-20, 20), scrRatio, at), standardError: 0 };
  return {
    value: checkArgument(finite(), scrRatio.value, `${at}.value`),
    standardError: checkArgument(numberIn(0, Infinity), scrRatio.standardError, `${at}.standardError`),
  };
}

/**
 * Compares the monitor's ratio with later full calculations.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const { points } = backtestMonitor(monitor, [{ transition: { equity: -0.1 }, full: { scrRatio: 1.8 } }]);
 * ```
 */
export function backtestMonitor(monitor: SolvencyMonitor, points: readonly MonitorBacktestPoint[]): MonitorBacktest {
  const compiled = compileMonitor(monitor);
  const given = checkArgument(list(nested('an observation with its full calculation')), points, 'points');
  const rows = (given as MonitorBacktestPoint[]).map(({ full, ...observation }, index): MonitorBacktestRow => {
    const fullRatio = checkFullRatio(full, `points[${index}].full`);
    const reading = readingAt(compiled, observe(compiled, observation, `points[${index}]`), { confidence: 0.95 });
    const { value, standardError, lower, upper } = reading.scrRatio;
    const extra = 1.96 * (Math.hypot(standardError, fullRatio.standardError) - standardError);
    const covered = fullRatio.value >= lower - extra && fullRatio.value <= upper + extra;
    return { reading, fullRatio, error: (value - fullRatio.value) / Math.max(fullRatio.value, 1), covered };
  });
  return deepFreeze({
    points: rows,
    trusted: summaryOf(rows.filter(({ reading }) => reading.trusted && !reading.flags.nearTie)),
    nearTie: summaryOf(rows.filter(({ reading }) => reading.trusted && reading.flags.nearTie)),
    untrusted: summaryOf(rows.filter(({ reading }) => !reading.trusted)),
  });
}
