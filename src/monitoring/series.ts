// Dated series, and the one rule that aligns them: each keeps its last value until it has a new one.
import { checkArgument, decimal, nested, positive, requireSameLength, type Schema } from '../core/checks.js';
import { dateSchema, isIsoDate } from '../core/dates.js';
import { InputError } from '../core/errors.js';
import { isRelative, type MonitorFactor } from './factors.js';

/** As `readHistory` gives it: increasing ISO dates, and a value for each. */
export interface DatedSeries {
  /** Such as `'2026-03-31'`, increasing. */
  readonly dates: readonly string[];
  /** One for each date. Rates, spreads and volatilities are decimals. */
  readonly values: readonly number[];
}

/** Dated series, by name. */
export type IndicatorHistory = Readonly<Record<string, DatedSeries>>;

/** One value for each series, by name. */
export type IndicatorLevels = Readonly<Record<string, number>>;

/** Each series' weight in each factor. */
export type IndicatorWeights = Readonly<Partial<Record<MonitorFactor, Readonly<Record<string, number>>>>>;

/** The name of each series that is needed, with a factor that it serves. */
export function seriesOf(weights: IndicatorWeights): [string, MonitorFactor][] {
  const pairs = Object.entries(weights).flatMap(([factor, basket]) =>
    Object.keys(basket).map((name) => [name, factor]),
  );
  return [...new Map(pairs as [string, MonitorFactor][])];
}

export function levelSchema(factor: MonitorFactor): Schema<number> {
  if (/Volatility/.test(factor)) return decimal(1e-6, 3);
  if (isRelative(factor)) return positive();
  // Narrower than for rates, since an ordinary adjustment in percent, such as 0.2, would pass for one of those.
  if (factor === 'volatilityAdjustment') return decimal(-0.03, 0.03);
  return /Weight/.test(factor) ? decimal(0, 1) : decimal(-0.05, 0.25);
}

// A frozen series cannot change, so its thousands of rows are checked once and not at every reading.
const checkedFor = /* @__PURE__ */ new WeakMap<object, MonitorFactor>();

function checkSeries(history: IndicatorHistory, name: string, factor: MonitorFactor): DatedSeries {
  const field = `history.${name}`;
  const series = history[name];
  if (checkedFor.get(series) === factor) return series;
  const { dates, values } = checkArgument(nested(`a series for ${factor}`), series, field) as DatedSeries;
  if (!Array.isArray(dates) || !values?.length) throw new InputError('missing', field, 'needs dates and values');
  requireSameLength(values, `${field}.values`, dates, `${field}.dates`);
  const level = levelSchema(factor);
  for (const [row, date] of dates.entries()) {
    if (!isIsoDate(date)) checkArgument(dateSchema(), date, `${field}.dates[${row}]`);
    if (date <= dates[row - 1]) throw new InputError('inconsistent', `${field}.dates[${row}]`, 'is not increasing');
    checkArgument(level, values[row], `${field}.values[${row}]`);
  }
  if ([series, dates, values].every(Object.isFrozen)) checkedFor.set(series, factor);
  return series;
}

export interface AlignedLevels {
  readonly levels: IndicatorLevels;
  /** The date of each value. */
  readonly asOf: Readonly<Record<string, string>>;
}

interface Base {
  readonly baseLevels: IndicatorLevels;
  readonly baseDates: AlignedLevels['asOf'];
}

/** The last row on or before the date, or -1. */
function rowOn(dates: readonly string[], date: string): number {
  let row = -1;
  for (let step = 1 << 24; step > 0; step >>= 1) if (dates[row + step] <= date) row += step;
  return row;
}

/** A series that was rebased or replaced since the calibration would show the gap as a move of the market. */
function requireSameBase({ dates, values }: DatedSeries, name: string, factor: MonitorFactor, base: Base): void {
  const [date, level] = [base.baseDates[name], base.baseLevels[name]];
  const row = rowOn(dates, date);
  // Room for rounding, and for another hour's quote.
  if (dates[row] !== date || Math.abs(values[row] - level) <= (isRelative(factor) ? 0.005 * level : 0.0002)) return;
  const problem = `has ${values[row]} on ${date}, but the monitor was calibrated on ${level}. Was the series rebased?`;
  throw new InputError('inconsistent', `history.${name}`, problem);
}

/**
 * Checks the series that the weights name, and returns what gives their levels on a date. Until a series has a value,
 * it has that of the monitor's base, if there is one.
 */
export function aligner(
  history: IndicatorHistory,
  weights: IndicatorWeights,
  base?: Base,
): (date: string) => AlignedLevels {
  const all = seriesOf(weights).map(([name, factor]) => {
    const series = checkSeries(history, name, factor);
    if (base) requireSameBase(series, name, factor, base);
    return [name, series] as const;
  });
  return (date) => {
    const [levels, asOf]: [Record<string, number>, Record<string, string>] = [{}, {}];
    for (const [name, { dates, values }] of all) {
      const row = rowOn(dates, date);
      if (row < 0 && !base) throw new InputError('missing', `history.${name}`, `has no value on or before ${date}`);
      levels[name] = values[row] ?? base?.baseLevels[name];
      asOf[name] = dates[row] ?? base?.baseDates[name];
    }
    return { levels, asOf };
  };
}

/** Every date on which any of the series has a value. For a history that {@link aligner} has checked. */
export function datesOf(history: IndicatorHistory, weights: IndicatorWeights): string[] {
  return [...new Set(seriesOf(weights).flatMap(([name]) => history[name].dates))].sort();
}

export function checkLevels(levels: IndicatorLevels, weights: IndicatorWeights): IndicatorLevels {
  const checked = seriesOf(weights).map(([name, factor]) => [
    name,
    checkArgument(levelSchema(factor), levels[name], `levels.${name}`),
  ]);
  return Object.fromEntries(checked);
}

/** Each factor is a weighted sum of its series' changes. `annualRates` says to make rates continuous first. */
export function movesBetween(
  { weights, annualRates }: { readonly weights: IndicatorWeights; readonly annualRates: boolean },
  before: IndicatorLevels,
  after: IndicatorLevels,
): Partial<Record<MonitorFactor, number>> {
  const moves: Partial<Record<MonitorFactor, number>> = {};
  for (const factor of Object.keys(weights) as MonitorFactor[]) {
    const rate = annualRates && /^rate(Level|Slope)/.test(factor) ? Math.log1p : Number;
    let move = 0;
    for (const [name, weight] of Object.entries(weights[factor] ?? {})) {
      move += weight * (isRelative(factor) ? after[name] / before[name] - 1 : rate(after[name]) - rate(before[name]));
    }
    moves[factor] = move;
  }
  return moves;
}
