// Validating a monitor against full calculations.

import {
  type AnyFund,
  checkFundInputs,
  joinRecords,
  type PrecisionOptions,
  type PrecisionRecord,
} from '../../alm/door.js';
import { fields, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { RunOptions, RunRecord } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { version } from '../../core/version.generated.js';
import { randomStream } from '../../math/random.js';
import type { AnyMarketModel } from '../../models/market-model.js';
import { backtestMonitor, type MonitorBacktest } from '../../monitoring/backtest.js';
import { type MonitorTransition, transitionAt } from '../../monitoring/factors.js';
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import { compileMonitor, withUpdatedTax } from '../../monitoring/position.js';
import { alongRange } from '../../proxy/factors.js';
import { economicPosition } from '../../standard-formula/economic-position.js';
import type { ExtrapolationOptions } from '../../standard-formula/rules/shocks.js';
import { accountingFigures } from '../standard/shocked-valuation.js';
import { NO_RATIO } from '../standard/solvency-figures.js';
import { plainFigures } from './monitor-fit.js';
import { bookFields, calculator, figuresOf, type MonitoredBook, sharedOptionFields, spent } from './monitored-book.js';

/** The options of `validateMonitor`. */
export interface ValidateMonitorOptions extends RunOptions, ExtrapolationOptions, PrecisionOptions {
  /** Of each full calculation: 4,096 by default. */
  readonly paths?: number;
  /** How many transitions lead in equal steps from the base to the worst case: 10 by default. */
  readonly steps?: number;
  /** How many transitions are drawn evenly from the zone: 10 by default. */
  readonly randomPoints?: number;
}

/** A monitor's readings beside full calculations of the same book. */
export interface MonitorValidation extends MonitorBacktest, RunRecord, Partial<PrecisionRecord> {
  /** Each factor at the end of its range that, alone, gives the lower ratio. The first points are the steps to it. */
  readonly worstCase: MonitorTransition;
  /** The transitions that are not among the points, because the full or the fitted SCR is 0 there. Absent when there are none. */
  readonly withoutRatio?: readonly MonitorTransition[];
}

function bookSchema() {
  return fields(bookFields());
}

function validationSchema() {
  const count = withDefault(wholeNumber(0, 10_000), 10);
  return fields({ ...sharedOptionFields(), steps: count, randomPoints: count });
}

/** Cash has no market risk once rates are below 0, so a fund can have an SCR at the base and none at a transition. */
function unlessNoRatio(error: unknown): undefined {
  if (!(error instanceof InputError && error.message === `fund ${NO_RATIO}`)) throw error;
}

/**
 * Compares a monitor with full calculations of the book that it was calibrated on, at transitions it has not seen.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const { trusted } = await validateMonitor(monitor, { market, fund }, { steps: 2, randomPoints: 2, paths: 256 });
 * ```
 */
export async function validateMonitor(
  monitor: SolvencyMonitor,
  book: MonitoredBook<AnyMarketModel, AnyFund>,
  options: ValidateMonitorOptions = {},
): Promise<MonitorValidation & PrecisionRecord> {
  const { monitor: checkedMonitor, factors, ranges, stateAt } = compileMonitor(monitor);
  const given = parse(bookSchema, book, '');
  const inputs = checkFundInputs(given);
  const checked = parse(validationSchema, options, '');
  const { steps, randomPoints, paths, seed } = checked;
  if (steps + randomPoints === 0) throw new InputError('inconsistent', 'steps', 'is 0, and so is randomPoints');
  const worst = ranges.map((range, place) => {
    const [atLow, atHigh] = range.map((end) => stateAt(factors.map((_, i) => (i === place ? end : 0))).scrRatio);
    return range[atLow < atHigh ? 0 : 1];
  });
  const random = randomStream(`${seed} validation`);
  const points = [
    ...Array.from({ length: steps }, (_, step) => worst.map((end) => end * ((step + 1) / steps))),
    ...Array.from({ length: randomPoints }, () => ranges.map((range) => alongRange({ range }, random.uniform()))),
  ];
  const total = points.length * spent(paths);
  const { calculate } = calculator({ ...inputs, riskMargin: given.riskMargin }, checkedMonitor, checked, total);
  const rows = [];
  let record = joinRecords(checked.precision, []);
  const withoutRatio: MonitorTransition[] = [];
  for (const [index, point] of points.entries()) {
    const transition = transitionAt(point, factors);
    const full = await calculate(transition, paths, `${seed} validation ${index}`).catch(unlessNoRatio);
    if (!full || stateAt(point).position.scr.total === 0) {
      withoutRatio.push(transition);
      continue;
    }
    record = joinRecords(checked.precision, [record, full.result]);
    // A full calculation holds a given tax liability fixed, where the monitor updates it.
    const fund = plainFigures(figuresOf(full, checkedMonitor), accountingFigures(inputs));
    const undertaking = withUpdatedTax(checkedMonitor, fund, fund.riskMargin);
    const { eligibleForScr, scr } = economicPosition(fund, fund.riskMargin, undertaking, checkedMonitor.rules);
    rows.push({ transition, full: { scrRatio: { ...full.result.scrRatio, value: eligibleForScr / scr.total } } });
  }
  const worstCase = transitionAt(worst, factors);
  const backtest = { ...backtestMonitor(checkedMonitor, rows), ...(withoutRatio.length > 0 && { withoutRatio }) };
  return deepFreeze({ ...backtest, worstCase, paths: total, seed, version, ...record });
}
