// The inside of a scenario set, and the opaque handle that users hold.
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { type Curve, checkCurve } from '../../curves/curve.js';
import type { SamplingRecord } from '../../math/sampling.js';
import type { MarketModelInput } from '../market-parts.js';
import { SAME_DATE } from '../pricing/pricer.js';

/** Risk-neutral scenarios give back today's prices. Real-world ones drift by the risk premia. */
export type ScenarioMeasure = 'riskNeutral' | 'realWorld';

export const SERIES = ['deflators', 'equity', 'property', 'shortRates'] as const;
/** The standard series of a scenario set. */
export type ScenarioSeriesName = (typeof SERIES)[number];

/** Whether a further series is a level that compounds, and so stays above 0. */
export function isLevel(name: string): boolean {
  return /\.(index|remaining)$/.test(name);
}

/** 1 GiB of doubles. */
export const MAXIMUM_VALUES = 134_217_728;

/**
 * Plain data that can cross to a worker, where `curve` must be checked again. Never write to its arrays.
 * A series has its value at `date * scenarios + scenario`, and an index may start from any level.
 */
export interface ScenarioData extends Omit<ScenarioSet, 'kind' | 'years' | 'series' | 'furtherSeries'> {
  readonly deflators: Float64Array;
  readonly equity: Float64Array;
  readonly property?: Float64Array;
  readonly shortRates?: Float64Array;
  /** Continuously compounded, at `(date * maturities.length + maturity) * scenarios + scenario`. */
  readonly zeroRates?: Float64Array;
  readonly further?: Readonly<Record<string, Float64Array>>;
}

/** Economic scenarios. Read their values with `scenarioPath`, `scenariosAt` or `scenarioArrays`. */
export interface ScenarioSet extends Pick<MarketModelInput, 'equityClasses' | 'credit'> {
  readonly kind: 'scenarioSet';
  /** How many scenarios the set has. */
  readonly scenarios: number;
  /** The dates, in years, increasing from 0. */
  readonly times: readonly number[];
  /** Of the zero curves that each scenario has at each date. Empty when there are none. */
  readonly maturities: readonly number[];
  /** Whether they are risk-neutral or real-world. */
  readonly measure: ScenarioMeasure;
  /** Scenarios come in independent groups of this many in a row: 1, an antithetic pair, or one Sobol scramble. */
  readonly groupSize: number;
  /** Today's curve. */
  readonly curve: Curve;
  /** How to repeat a generated set, before any cut. */
  readonly generated?: SamplingRecord;
  /** The last date, in years. */
  readonly years: number;
  /** Which of the standard series the set has. */
  readonly series: readonly ScenarioSeriesName[];
  /** The names of any others, such as `inflation.index`, `corporate.intensity` or `equity.variance`. */
  readonly furtherSeries?: readonly string[];
}

// A registered symbol, so that a set from one module format serves a call from the other.
const DATA = 'solvency-kit.ScenarioSet.data';

export function wrapScenarioData(data: ScenarioData): ScenarioSet {
  const { scenarios, times, maturities, measure, groupSize, curve, generated, further, equityClasses, credit } = data;
  const series = SERIES.filter((name) => data[name]);
  const years = times[times.length - 1];
  const set: ScenarioSet = {
    kind: 'scenarioSet',
    scenarios,
    years,
    times,
    series,
    maturities,
    measure,
    groupSize,
    curve,
    ...(generated && { generated }),
    ...(further && { furtherSeries: Object.keys(further) }),
    ...(equityClasses && { equityClasses }),
    ...(credit && { credit }),
  };
  return deepFreeze(Object.defineProperty(set, Symbol.for(DATA), { value: data }));
}

/** The inside of a user's set. `field` names it in errors. */
export function scenarioDataOf(set: unknown, field: string): ScenarioData {
  const data = (set as Record<symbol, ScenarioData> | null | undefined)?.[Symbol.for(DATA)];
  if (data) return { ...data, curve: checkCurve(data.curve, `${field}.curve`) };
  const hint =
    set instanceof Promise
      ? 'Is an await missing?'
      : 'Make one with scenarioSet or generateScenarios. A copy has no values: to save a set, use scenarioArrays';
  throw new InputError(set === undefined ? 'missing' : 'type', field, `is not a scenario set. ${hint}`);
}

/** Where a date or maturity is in its list, or -1. */
export function indexOfTime(times: readonly number[], time: number): number {
  return times.findIndex((other) => Math.abs(other - time) <= SAME_DATE);
}

/** Where one of the set's dates is. `field` names what asked for it. */
export function dateIndex(times: readonly number[], time: number, field: string): number {
  const index = indexOfTime(times, time);
  if (index >= 0) return index;
  const last = times[times.length - 1];
  const problem = time > last ? `but the scenarios end at ${last}` : 'which is not one of the dates of the scenarios';
  throw new InputError('inconsistent', field, `needs year ${time}, ${problem}`);
}

/** Every scenario's value in one row of a series, or of the zero rates, as a view. */
export function acrossScenarios(values: Float64Array, row: number, scenarios: number): Float64Array {
  return values.subarray(row * scenarios, (row + 1) * scenarios);
}

export function requireWholeGroups(scenarios: number, groupSize: number, field: string): void {
  if (scenarios % groupSize === 0) return;
  const problem = `gives ${scenarios} scenarios, but they are drawn in groups of ${groupSize}, and part of one has no standard error`;
  throw new InputError('inconsistent', field, problem);
}

/** `remedy` says how to ask for less. */
export function requireRoom(values: number, field: string, remedy: string): void {
  if (values <= MAXIMUM_VALUES) return;
  throw new InputError(
    'range',
    field,
    `would make a set of ${values} numbers, and the limit is ${MAXIMUM_VALUES}. ${remedy}`,
  );
}
