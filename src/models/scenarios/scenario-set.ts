// A scenario set from a user's own arrays.
import {
  checkArgument,
  decimal,
  fields,
  finite,
  leaf,
  list,
  nested,
  numberIn,
  oneOf,
  optional,
  parse,
  positive,
  requireIncreasing,
  type Schema,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { type Compounding, compoundingSchema } from '../../core/curve-stress.js';
import { InputError } from '../../core/errors.js';
import { LONGEST_MATURITY, toContinuous } from '../../curves/compounding.js';
import { type Curve, checkCurve } from '../../curves/curve.js';
import { logPricesOf } from '../../curves/log-prices.js';
import { zeroCurve } from '../../curves/zero-curve.js';
import { creditSchema } from '../credit-model.js';
import { byName, equityClassesSchema } from '../market-model.js';
import { type AssetModels, followedIndices, type MarketModelInput } from '../market-parts.js';
import {
  acrossScenarios,
  dateIndex,
  isLevel,
  MAXIMUM_VALUES,
  requireRoom,
  requireWholeGroups,
  type ScenarioData,
  type ScenarioMeasure,
  type ScenarioSeriesName,
  type ScenarioSet,
  SERIES,
  wrapScenarioData,
} from './scenario-data.js';

/** One row a scenario. */
export type ScenarioRows = readonly ArrayLike<number>[];

/** Every part must cover the same scenarios and dates, unless `scenarios` and `years` say how many to keep. */
export interface ScenarioSetInput extends Pick<MarketModelInput, 'equityClasses' | 'credit'> {
  /** Today's curve. Without it, the zero curves of date 0 are used. */
  readonly curve?: Curve;
  /** The date of each column, in years from 0. By default 0, 1, 2 and so on. */
  readonly times?: readonly number[];
  /** The discount from each date to today along the scenario, so 1 at date 0. */
  readonly deflators: ScenarioRows;
  /** The total-return index of equity, from any level that all scenarios share. */
  readonly equity: ScenarioRows;
  /** The same for property. */
  readonly property?: ScenarioRows;
  /** The short rate, a continuously compounded decimal. */
  readonly shortRates?: ScenarioRows;
  /**
   * Other series, each named as `part.quantity`. A valuation reads `inflation.index`, the `.index` of each name in
   * `equityClasses`, and the `.remaining` and `.intensity` of each class in `credit`.
   */
  readonly further?: Readonly<Record<string, ScenarioRows>>;
  /** The zero curve of every scenario at every date, as decimal rates. */
  readonly zeroCurves?: {
    /** In years from each date, increasing. */
    readonly maturities: readonly number[];
    /** How `rates` are compounded. */
    readonly compounding: Compounding;
    /** One table a date, with a column for each maturity: `rates[date][scenario][maturity]`. */
    readonly rates: readonly ScenarioRows[];
  };
  /** Whether the scenarios are risk-neutral, the default, or real-world. */
  readonly measure?: ScenarioMeasure;
  /** How many scenarios in a row were drawn together: 2 for antithetic pairs. 1 by default. */
  readonly groupSize?: number;
  /** Keeps only this many scenarios, from the first. */
  readonly scenarios?: number;
  /** Keeps the dates up to this one, in years. */
  readonly years?: number;
}

/** What the values of a series may be. */
interface Range {
  readonly lowest: number;
  readonly highest: number;
  schema(): Schema<number>;
}

/** Wide enough for the tails of a simulation, and narrow enough to catch percentages. */
const RATES: Range = { lowest: -0.5, highest: 1, schema: () => decimal(RATES.lowest, RATES.highest) };
const LEVELS: Range = { lowest: Number.MIN_VALUE, highest: Number.MAX_VALUE, schema: positive };
const STATES: Range = { lowest: -Number.MAX_VALUE, highest: Number.MAX_VALUE, schema: finite };
/** How far today's curve may be from the zero curves of date 0: a rounded file's error, not another compounding's. */
const CURVE_GAP = 1e-4;

export function measureSchema(): Schema<ScenarioMeasure> {
  return withDefault<ScenarioMeasure>(oneOf('riskNeutral', 'realWorld'), 'riskNeutral');
}

export function cutFields() {
  return { scenarios: optional(wholeNumber(1, MAXIMUM_VALUES)), years: optional(positive(LONGEST_MATURITY)) };
}

function rowsSchema(): Schema<ScenarioRows> {
  return leaf((value) => Array.isArray(value) && value.length > 0, { text: 'a list with one row for each scenario' });
}

function inputSchema() {
  const tables = leaf<ScenarioRows[]>((value) => Array.isArray(value) && value.length > 0, {
    text: 'a list with one table for each date',
  });
  return fields({
    curve: optional(nested('a curve')),
    times: optional(list(numberIn(0, LONGEST_MATURITY), 2)),
    deflators: rowsSchema(),
    equity: rowsSchema(),
    property: optional(rowsSchema()),
    shortRates: optional(rowsSchema()),
    further: optional(nested('series by name')),
    equityClasses: optional(equityClassesSchema()),
    credit: optional(creditSchema()),
    zeroCurves: optional(
      fields({
        maturities: list(positive(LONGEST_MATURITY), 1, 2000),
        compounding: compoundingSchema(),
        rates: tables,
      }),
    ),
    measure: measureSchema(),
    groupSize: withDefault(wholeNumber(1, MAXIMUM_VALUES), 1),
    ...cutFields(),
  });
}

/** How many of something every part needs, and who says so. */
interface Extent {
  readonly count: number;
  readonly unit: string;
  readonly source: string;
  /** The field that would keep fewer. Absent when nothing can. */
  readonly cut?: 'scenarios' | 'years';
  /** Whether a part may have more, because the user asked for a cut. */
  readonly allowsMore?: boolean;
}

function requireExtent(found: number, { count, unit, source, cut, allowsMore }: Extent, field: string): void {
  if (found === count || (allowsMore && found > count)) return;
  const remedy = cut && !allowsMore ? `. Set ${cut} to keep only what every part covers` : '';
  throw new InputError('inconsistent', field, `has ${found} ${unit}, expected ${count} as ${source}${remedy}`);
}

function requireRow(row: unknown, field: string): ArrayLike<number> {
  if (Array.isArray(row) || (ArrayBuffer.isView(row) && 'length' in row)) return row as ArrayLike<number>;
  throw new InputError('type', field, 'is not a list of numbers');
}

/** Checks a table and writes it column by column. A schema for each number would take far longer than the copy. */
function transpose(
  rows: ScenarioRows,
  down: Extent,
  across: Extent,
  { lowest, highest, schema }: Range,
  field: string,
  into: Float64Array,
): void {
  requireExtent(parse(rowsSchema, rows, field).length, down, field);
  for (let scenario = 0; scenario < down.count; scenario++) {
    const row = requireRow(rows[scenario], `${field}[${scenario}]`);
    requireExtent(row.length, across, `${field}[${scenario}]`);
    for (let column = 0; column < across.count; column++) {
      const value = row[column];
      if (typeof value !== 'number' || !(value >= lowest && value <= highest)) {
        checkArgument(schema(), value, `${field}[${scenario}][${column}]`);
      }
      into[column * down.count + scenario] = value;
    }
  }
}

/** The first scenario whose value is not `expected`, or -1. */
function firstOther(values: Float64Array, expected: number): number {
  return values.findIndex((value) => Math.abs(value - expected) > 1e-9 * Math.max(1, Math.abs(expected)));
}

/** Values that differ at date 0 nearly always mean that its column is missing, or the table is transposed. */
function requireCommonStart(values: Float64Array, name: string): void {
  const expected = name === 'deflators' ? 1 : values[0];
  const odd = firstOther(values, expected);
  if (odd < 0) return;
  const problem = `is ${values[odd]}, expected ${expected} in every scenario. A row is a scenario, and its first value is today's`;
  throw new InputError('inconsistent', `${name}[${odd}][0]`, problem);
}

function todaysCurve(given: unknown, { maturities, zeroRates, scenarios, times }: Omit<ScenarioData, 'curve'>): Curve {
  const rates = maturities.map((_, i) => {
    const today = acrossScenarios(zeroRates as Float64Array, i, scenarios);
    const odd = firstOther(today, today[0]);
    if (odd < 0) return today[0];
    const problem =
      "differs from the first scenario's, but the first table is today's curve, which all scenarios share";
    throw new InputError('inconsistent', `zeroCurves.rates[0][${odd}][${i}]`, problem);
  });
  if (!given && !zeroRates) throw new InputError('missing', 'curve', "is missing: give today's curve, or zeroCurves");
  const curve = given ? checkCurve(given, 'curve') : zeroCurve({ maturities, rates, compounding: 'continuous' });
  const logPrices = logPricesOf(curve);
  const years = times[times.length - 1];
  // A curve that ends before the scenarios do says so here.
  logPrices(years);
  for (const [i, maturity] of maturities.entries()) {
    // Between whole years, two sources of one curve may interpolate differently.
    const gap =
      Number.isInteger(maturity) && maturity <= years ? Math.abs(rates[i] + logPrices(maturity) / maturity) : 0;
    if (gap <= CURVE_GAP) continue;
    const problem = `is ${(gap * 1e4).toFixed(1)} basis points from the zero curves of date 0 at ${maturity} years. Check its date and both compoundings`;
    throw new InputError('inconsistent', 'curve', problem);
  }
  return curve;
}

function datesOf(input: Pick<ScenarioSetInput, 'times' | 'years' | 'deflators'>): { times: number[]; extent: Extent } {
  const columns = requireRow(input.deflators[0], 'deflators[0]').length;
  if (columns < 2)
    throw new InputError('range', 'deflators[0]', 'must have a value for today and at least one later date');
  const yearly = Math.max(columns, Math.floor(input.years ?? 0) + 1);
  const all = input.times ?? Array.from({ length: yearly }, (_, year) => year);
  if (all[0] !== 0) throw new InputError('range', 'times[0]', `is ${all[0]}, expected 0`);
  requireIncreasing(all, 'times');
  const allowsMore = input.years !== undefined;
  const times = all.slice(0, allowsMore ? dateIndex(all, input.years as number, 'years') + 1 : undefined);
  const source = `${allowsMore ? 'asked' : input.times ? 'in times' : 'in deflators[0]'}, for years 0 to ${times[times.length - 1]}`;
  return { times, extent: { count: times.length, unit: 'dates', source, cut: 'years', allowsMore } };
}

function requireFurther(models: AssetModels, further: ScenarioData['further']): void {
  const needed = [
    ...followedIndices(models).flatMap((name) => (name === 'equity' ? [] : [[`${name}.index`, 'equityClasses']])),
    ...Object.keys(models.credit ?? {}).flatMap((name) =>
      ['remaining', 'intensity'].map((quantity) => [`${name}.${quantity}`, `credit.${name}`]),
    ),
  ];
  const absent = needed.find(([name]) => !further?.[name]);
  if (absent) throw new InputError('missing', `further.${absent[0]}`, `is missing beside ${absent[1]}`);
}

/**
 * Checks and copies scenarios from another generator.
 *
 * @example
 * ```js
 * // Two scenarios, at years 0 and 1.
 * const scenarios = scenarioSet({ curve, deflators: [[1, 0.977], [1, 0.98]], equity: [[100, 111], [100, 93]] });
 * ```
 */
export function scenarioSet(input: ScenarioSetInput): ScenarioSet {
  const checked = parse(inputSchema, input, '');
  const { zeroCurves, measure, groupSize, scenarios = checked.deflators.length } = checked;
  const { times, extent: dates } = datesOf(checked);
  const allowsMore = checked.scenarios !== undefined;
  const down: Extent = {
    count: scenarios,
    unit: 'scenarios',
    source: allowsMore ? 'asked' : 'in deflators',
    cut: 'scenarios',
    allowsMore,
  };
  const maturities = zeroCurves?.maturities ?? [];
  const present = SERIES.filter((name) => checked[name]);
  requireExtent(checked.deflators.length, down, 'deflators');
  requireWholeGroups(scenarios, groupSize, allowsMore ? 'scenarios' : 'deflators');
  requireRoom(
    (present.length + Object.keys(checked.further ?? {}).length + maturities.length) * times.length * scenarios,
    'scenarios',
    'Keep fewer scenarios or years',
  );

  const values: Partial<Record<ScenarioSeriesName | 'zeroRates', Float64Array>> = {};
  const read = (rows: unknown, field: string, range: Range): Float64Array => {
    const series = new Float64Array(times.length * scenarios);
    transpose(rows as ScenarioRows, down, dates, range, field, series);
    requireCommonStart(acrossScenarios(series, 0, scenarios), field);
    return series;
  };
  for (const name of present) values[name] = read(checked[name], name, name === 'shortRates' ? RATES : LEVELS);
  const { equityClasses, credit } = checked;
  const further = checked.further
    ? byName(checked.further, 'further', (rows, field) => read(rows, field, isLevel(field) ? LEVELS : STATES))
    : undefined;
  requireFurther({ equityClasses, credit }, further);
  if (zeroCurves) {
    requireIncreasing(maturities, 'zeroCurves.maturities');
    requireExtent(zeroCurves.rates.length, dates, 'zeroCurves.rates');
    const across: Extent = { count: maturities.length, unit: 'rates', source: 'in zeroCurves.maturities' };
    const table = maturities.length * scenarios;
    const rates = new Float64Array(times.length * table);
    for (let date = 0; date < times.length; date++) {
      transpose(zeroCurves.rates[date], down, across, RATES, `zeroCurves.rates[${date}]`, rates.subarray(date * table));
    }
    for (let at = 0; at < rates.length; at++) rates[at] = toContinuous(rates[at], zeroCurves.compounding);
    values.zeroRates = rates;
  }
  const data = { scenarios, times, maturities, measure, groupSize, ...values, further, equityClasses, credit } as Omit<
    ScenarioData,
    'curve'
  >;
  return wrapScenarioData({ ...data, curve: todaysCurve(checked.curve, data) });
}
