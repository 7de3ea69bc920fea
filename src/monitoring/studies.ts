// Sensitivities, what-if scenarios and the split of a change: Vedani and Ramaharobandro (2013), 4.2.4.
import {
  checkArgument,
  fields,
  list,
  nested,
  oneOf,
  optional,
  parse,
  wholeNumber,
  withDefault,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { deepFreeze } from '../core/specification.js';
import { alongRange } from '../proxy/factors.js';
import { composeMoves, MONITOR_FACTORS, type MonitorFactor, type MonitorTransition, pointOf } from './factors.js';
import type { SolvencyMonitor } from './monitor.js';
import { type MonitorObservation, type Observed, observe } from './observation.js';
import { type CompiledMonitor, compileMonitor } from './position.js';
import { type MonitorReading, type MonitorReadingOptions, readingAt, readingOptionFields } from './reading.js';

/** What every study of a monitor takes. */
export interface MonitorStudyOptions extends MonitorReadingOptions {
  /** Where the study starts: by default at the calibration. */
  readonly from?: MonitorObservation;
}

export function studyFields() {
  return { ...readingOptionFields(), from: optional(nested('an observation')) };
}

export function startOf(compiled: CompiledMonitor, from: unknown): Observed {
  return observe(compiled, from ?? { transition: {} }, 'from');
}

function placesOf({ factors }: CompiledMonitor, names: readonly MonitorFactor[], field: string): number[] {
  return names.map((name, position) => {
    checkArgument(oneOf(...factors), name, `${field}[${position}]`);
    if (names.indexOf(name) < position)
      throw new InputError('inconsistent', `${field}[${position}]`, `repeats ${name}`);
    return factors.indexOf(name);
  });
}

/** The options of `monitorSensitivity`. */
export interface MonitorSensitivityOptions extends MonitorStudyOptions {
  /** One or two. */
  readonly factors: readonly MonitorFactor[];
  /** The values of each, evenly spaced across the zone: 11 by default. */
  readonly points?: number;
}

function sensitivitySchema() {
  const factors = list(oneOf(...MONITOR_FACTORS), 1, 2);
  return fields({ ...studyFields(), factors, points: withDefault(wholeNumber(2, 101), 11) });
}

/**
 * Readings along one factor, or on a grid of two with the second changing faster. The others stay at the start.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const readings = monitorSensitivity(monitor, { factors: ['equity'], points: 5 });
 * ```
 */
export function monitorSensitivity(
  monitor: SolvencyMonitor,
  options: MonitorSensitivityOptions,
): readonly MonitorReading[] {
  const compiled = compileMonitor(monitor);
  const checked = parse(sensitivitySchema, options, '');
  const start = startOf(compiled, checked.from);
  let grid = [start.point];
  for (const place of placesOf(compiled, checked.factors, 'factors')) {
    const range = compiled.ranges[place];
    const moves = Array.from({ length: checked.points }, (_, i) => alongRange({ range }, i / (checked.points - 1)));
    grid = grid.flatMap((point) => moves.map((move) => point.map((other, i) => (i === place ? move : other))));
  }
  return deepFreeze(grid.map((point) => readingAt(compiled, { ...start, point }, checked)));
}

function whatIfSchema() {
  return fields(studyFields());
}

/**
 * A reading for each named scenario, whose moves come on top of the start's.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const { fall, rise } = monitorWhatIf(monitor, { fall: { equity: -0.15 }, rise: { equity: 0.15 } });
 * ```
 */
export function monitorWhatIf<Name extends string>(
  monitor: SolvencyMonitor,
  scenarios: Readonly<Record<Name, MonitorTransition>>,
  options: MonitorStudyOptions = {},
): Readonly<Record<Name, MonitorReading>> {
  const compiled = compileMonitor(monitor);
  const checked = parse(whatIfSchema, options, '');
  const start = startOf(compiled, checked.from);
  checkArgument(nested('transitions by name'), scenarios, 'scenarios');
  const readings = Object.entries(scenarios).map(([name, moves]) => {
    const point = composeMoves(start.point, pointOf(moves, compiled.factors, `scenarios.${name}`), compiled.factors);
    return [name, readingAt(compiled, { ...start, point }, checked)];
  });
  return deepFreeze(Object.fromEntries(readings));
}

/** The options of `splitRatioChange`. */
export interface SplitRatioChangeOptions extends MonitorStudyOptions {
  /** The observation at which the change ends. */
  readonly to: MonitorObservation;
  /** Every monitored factor, in the order in which they move. */
  readonly order?: readonly MonitorFactor[];
  /** The ratio to look at: `'scrRatio'` by default. */
  readonly ratio?: 'scrRatio' | 'mcrRatio';
}

/** The change in a ratio between two observations, by factor. */
export interface RatioSplit {
  /** The reading at the start. */
  readonly from: MonitorReading;
  /** The reading at the end. */
  readonly to: MonitorReading;
  /** The ratio at the end less that at the start: 0.1 is 10 percentage points. */
  readonly change: number;
  /** Each factor's effect once those before it have moved. They add up to the change. */
  readonly inOrder: Readonly<Partial<Record<MonitorFactor, number>>>;
  /** The mean of that effect over all orders. They add up to the change too. */
  readonly shapley: Readonly<Partial<Record<MonitorFactor, number>>>;
}

export function ratioSchema() {
  return withDefault(oneOf('scrRatio', 'mcrRatio'), 'scrRatio');
}

function splitSchema() {
  const order = optional(list(oneOf(...MONITOR_FACTORS)));
  return fields({ ...studyFields(), to: nested('an observation'), order, ratio: ratioSchema() });
}

/**
 * The change in a ratio between two observations, split by risk.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const { change, shapley } = splitRatioChange(monitor, { to: { transition: { equity: -0.1 } } });
 * ```
 */
export function splitRatioChange(monitor: SolvencyMonitor, options: SplitRatioChangeOptions): RatioSplit {
  const compiled = compileMonitor(monitor);
  const { factors } = compiled;
  const { order = factors, ratio, ...checked } = parse(splitSchema, options, '');
  const [start, end] = [startOf(compiled, checked.from), observe(compiled, checked.to as MonitorObservation, 'to')];
  const places = placesOf(compiled, order, 'order');
  const absent = factors.find((name) => !order.includes(name));
  if (absent) throw new InputError('inconsistent', 'order', `leaves out ${absent}`);

  // Bit i of a set says that factor i has moved.
  const ratios = Array.from(
    { length: 2 ** factors.length },
    (_, set) => compiled.stateAt(factors.map((_, i) => (set & (1 << i) ? end : start).point[i]))[ratio],
  );
  // The chance that a random order puts one given set of each size just before a factor.
  const chances = [1 / factors.length];
  for (let size = 1; size < factors.length; size++) chances.push((chances[size - 1] * size) / (factors.length - size));
  const [inOrder, shapley]: Partial<Record<MonitorFactor, number>>[] = [{}, {}];
  let moved = 0;
  for (const place of places) {
    const bit = 1 << place;
    inOrder[factors[place]] = ratios[moved | bit] - ratios[moved];
    moved |= bit;
    shapley[factors[place]] = ratios.reduce((sum, without, set) => {
      const size = set.toString(2).replaceAll('0', '').length;
      return set & bit ? sum : sum + chances[size] * (ratios[set | bit] - without);
    }, 0);
  }
  const [from, to] = [start, end].map((observed) => readingAt(compiled, observed, checked));
  return deepFreeze({ from, to, change: ratios[moved] - ratios[0], inOrder, shapley });
}
