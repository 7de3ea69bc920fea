import { fields, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { type LogPrices, logPricesOf } from '../../curves/log-prices.js';
import type { CreditClass } from '../credit-model.js';
import { type GaussianInflation, logForwardIndex } from '../inflation-model.js';
import { cumulativeSpread } from '../pricing/intensity.js';
import {
  BandJudge,
  type ScenarioBand,
  type ScenarioTestOptions,
  type ScenarioVerdict,
  testableData,
  testOptionFields,
  unseenShare,
} from './scenario-bands.js';
import { acrossScenarios, type ScenarioData, type ScenarioSet } from './scenario-data.js';

/** A mean of deflated values at one date, against today's price. */
export interface MartingaleBand extends ScenarioBand {
  /** The date, in years. */
  readonly time: number;
}

/** Each list has a band for every date after today. */
export interface MartingaleTest extends ScenarioVerdict {
  /** Against today's discount factors. */
  readonly deflators: readonly MartingaleBand[];
  /** The deflated index over its level today, against 1. */
  readonly equity: readonly MartingaleBand[];
  /** The same for the property index, if the set has one. */
  readonly property?: readonly MartingaleBand[];
  /** By name: each named index as `equity`, and what defaults leave of a holding against its model's mean. */
  readonly further?: Readonly<Record<string, readonly MartingaleBand[]>>;
  /** For each date and maturity of the zero curves, the deflated bond against today's price of the same payment. */
  readonly bonds?: readonly (MartingaleBand & {
    /** The bond's term, in years from `time`. */
    readonly maturity: number;
  })[];
  /** How many bonds are left out because they mature after today's curve ends. */
  readonly untestedBonds: number;
}

function optionsSchema() {
  return fields(testOptionFields());
}

/** In every scenario, the deflator of a date times the price there of the bond of maturity number `maturity`. */
export function deflatedBonds(data: ScenarioData, date: number, maturity: number): Float64Array {
  const { scenarios, maturities } = data;
  const rates = acrossScenarios(data.zeroRates as Float64Array, date * maturities.length + maturity, scenarios);
  return acrossScenarios(data.deflators, date, scenarios).map(
    (deflator, i) => deflator * Math.exp(-rates[i] * maturities[maturity]),
  );
}

/** In every scenario, the deflator of a date times the index there, over the index today. */
export function deflatedIndex({ deflators, scenarios }: ScenarioData, index: Float64Array, date: number): Float64Array {
  return acrossScenarios(deflators, date, scenarios).map(
    (deflator, i) => (deflator * index[date * scenarios + i]) / index[i],
  );
}

function priceIfCovered(logPrices: LogPrices, years: number): number | undefined {
  try {
    return Math.exp(logPrices(years));
  } catch (error) {
    if (error instanceof InputError && error.code === 'range') return undefined;
    throw error;
  }
}

/**
 * Whether a risk-neutral set gives back today's prices of bonds and indices, within its sampling noise.
 *
 * @example
 * ```js
 * const { passed, deflators } = martingaleTest(await generateScenarios(market, { years: 10, paths: 256 }));
 * ```
 */
export function martingaleTest(set: ScenarioSet, options: ScenarioTestOptions = {}): MartingaleTest {
  return martingalesOf(testableData(set), parse(optionsSchema, options, ''));
}

/** A set does not hold its model of `inflation`. With it, the deflated price index is tested against the swaps. */
export function martingalesOf(
  data: ScenarioData,
  settings: Required<ScenarioTestOptions>,
  inflation?: GaussianInflation,
): MartingaleTest {
  const judge = new BandJudge(data, settings);
  const logPrices = logPricesOf(data.curve);
  const band = (values: Float64Array, expected: number) => judge.band(values, expected, expected * unseenShare(values));
  const dates = data.times.map((time, date) => ({ time, date })).slice(1);
  const indexBands = (index: Float64Array) =>
    dates.map(({ time, date }) => ({ time, ...band(deflatedIndex(data, index, date), 1) }));
  const bonds = dates.flatMap(({ time, date }) =>
    data.maturities.flatMap((maturity, i) => {
      const expected = priceIfCovered(logPrices, time + maturity);
      return expected === undefined ? [] : [{ time, maturity, ...band(deflatedBonds(data, date, i), expected) }];
    }),
  );
  const paymentBands = (amounts: Float64Array, logForward: (time: number) => number) =>
    dates.map(({ time, date }) => ({
      time,
      ...band(deflatedIndex(data, amounts, date), Math.exp(logPrices(time) + logForward(time))),
    }));
  const further = Object.entries(data.further ?? {}).flatMap(([name, values]) => {
    const [part, quantity] = name.split('.');
    const model = quantity === 'remaining' && data.credit?.[part as CreditClass];
    if (model) return [[name, paymentBands(values, (time) => -cumulativeSpread(model, time))]];
    if (inflation && name === 'inflation.index') return [[name, paymentBands(values, logForwardIndex(inflation))]];
    return quantity === 'index' && part !== 'inflation' ? [[name, indexBands(values)]] : [];
  });
  const bands = {
    deflators: dates.map(({ time, date }) => ({
      time,
      ...band(acrossScenarios(data.deflators, date, data.scenarios), Math.exp(logPrices(time))),
    })),
    equity: indexBands(data.equity),
    ...(data.property && { property: indexBands(data.property) }),
    ...(further.length > 0 && { further: Object.fromEntries(further) }),
    ...(data.zeroRates && { bonds }),
  };
  return deepFreeze({
    ...judge.verdict(),
    untestedBonds: dates.length * data.maturities.length - bonds.length,
    ...bands,
  });
}
