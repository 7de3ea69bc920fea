// Reading a scenario set. Every answer is a copy.
import { checkArgument, numberIn, wholeNumber } from '../../core/checks.js';
import { deepFreeze } from '../../core/specification.js';
import {
  acrossScenarios,
  dateIndex,
  type ScenarioData,
  type ScenarioSet,
  SERIES,
  scenarioDataOf,
} from './scenario-data.js';
import type { ScenarioSetInput } from './scenario-set.js';

/** One value for each date of a scenario, or for each scenario at a date. */
export interface ScenarioValues {
  /** The discount from the date to today. */
  readonly deflators: readonly number[];
  /** The level of the total-return index of equity. */
  readonly equity: readonly number[];
  /** The level of the total-return index of property. */
  readonly property?: readonly number[];
  /** The short rate, a continuously compounded decimal. */
  readonly shortRates?: readonly number[];
  /** By the names in the set's `furtherSeries`. */
  readonly further?: Readonly<Record<string, readonly number[]>>;
  /** The zero rates, if the set has any. */
  readonly zeroCurves?: {
    /** In years from the date. */
    readonly maturities: readonly number[];
    /** How `rates` are compounded. */
    readonly compounding: 'continuous';
    /** One row for each date or scenario, and one column for each maturity. */
    readonly rates: readonly (readonly number[])[];
  };
}

function eachSeries<T>(data: ScenarioData, of: (values: Float64Array) => T) {
  const entries = SERIES.flatMap((name) => (data[name] ? [[name, of(data[name])]] : []));
  const further = Object.entries(data.further ?? {}).map(([name, values]) => [name, of(values)]);
  if (data.further) entries.push(['further', Object.fromEntries(further)]);
  return Object.fromEntries(entries) as {
    deflators: T;
    equity: T;
    property?: T;
    shortRates?: T;
    further?: Record<string, T>;
  };
}

function eachScenario<T>({ scenarios }: ScenarioData, of: (scenario: number) => T): T[] {
  return Array.from({ length: scenarios }, (_, scenario) => of(scenario));
}

function alongPath({ times, scenarios }: ScenarioData, values: Float64Array, scenario: number): number[] {
  return times.map((_, date) => values[date * scenarios + scenario]);
}

/** The `zeroCurves` field, if the set has any, arranged by `arrange` from one curve's rates. */
function zeroCurvesOf<T>(data: ScenarioData, arrange: (curveAt: (date: number, scenario: number) => number[]) => T) {
  const { maturities, zeroRates, scenarios } = data;
  if (!zeroRates) return {};
  const rates = arrange((date, scenario) =>
    maturities.map((_, i) => zeroRates[(date * maturities.length + i) * scenarios + scenario]),
  );
  return { zeroCurves: { maturities, compounding: 'continuous' as const, rates } };
}

/**
 * One scenario, counted from 0, at each of the set's `times`.
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 5, paths: 64 });
 * scenarioPath(scenarios, 0).equity; // 6 levels, for years 0 to 5
 * ```
 */
export function scenarioPath(set: ScenarioSet, scenario: number): ScenarioValues {
  const data = scenarioDataOf(set, 'set');
  checkArgument(wholeNumber(0, data.scenarios - 1), scenario, 'scenario');
  return deepFreeze({
    ...eachSeries(data, (values) => alongPath(data, values, scenario)),
    ...zeroCurvesOf(data, (curveAt) => data.times.map((_, date) => curveAt(date, scenario))),
  });
}

/**
 * Every scenario at one of the set's `times`.
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 5, paths: 256 });
 * summarise(scenariosAt(scenarios, 5).deflators).mean.value; // close to discountFactor(curve, 5)
 * ```
 */
export function scenariosAt(set: ScenarioSet, time: number): ScenarioValues {
  const data = scenarioDataOf(set, 'set');
  const date = dateIndex(data.times, checkArgument(numberIn(0, Infinity), time, 'time'), 'time');
  return deepFreeze({
    ...eachSeries(data, (values) => Array.from(acrossScenarios(values, date, data.scenarios))),
    ...zeroCurvesOf(data, (curveAt) => eachScenario(data, (scenario) => curveAt(date, scenario))),
  });
}

/**
 * The whole set as ordinary arrays, which survive JSON and which `scenarioSet` takes back.
 *
 * @example
 * ```js
 * const saved = JSON.stringify(scenarioArrays(await generateScenarios(market, { years: 5, paths: 64 })));
 * const scenarios = scenarioSet(JSON.parse(saved));
 * ```
 */
export function scenarioArrays(set: ScenarioSet): ScenarioSetInput {
  const data = scenarioDataOf(set, 'set');
  const { curve, times, measure, groupSize, equityClasses, credit } = data;
  return {
    curve,
    times,
    measure,
    groupSize,
    ...(equityClasses && { equityClasses }),
    ...(credit && { credit }),
    ...eachSeries(data, (values) => eachScenario(data, (scenario) => alongPath(data, values, scenario))),
    ...zeroCurvesOf(data, (curveAt) =>
      times.map((_, date) => eachScenario(data, (scenario) => curveAt(date, scenario))),
    ),
  };
}
