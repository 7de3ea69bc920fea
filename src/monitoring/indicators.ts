// From a table of indicators to each series' weight in each factor.
import {
  checkArgument,
  decimal,
  either,
  fields,
  flag,
  list,
  nested,
  optional,
  parse,
  positive,
  requireIncreasing,
  requireSameLength,
  text,
  wholeNumber,
  withDefault,
} from '../core/checks.js';
import { type Compounding, compoundingSchema } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { interpolate } from '../math/interpolation.js';
import { MONITOR_FACTORS, type MonitorFactor } from './factors.js';
import type { IndicatorWeights } from './series.js';

/** One series by name, or several with weights that add up to 1. For a spread, weights of 1 and -1 take a difference. */
export type IndicatorBasket = string | Readonly<Record<string, number>>;

/** The series from which a monitor reads the curve's level and slope. */
export interface RateIndicator {
  /** The zero rate at each maturity. Between them changes are linear, and outside them flat. */
  readonly series: readonly string[];
  /** In years, increasing: one for each series. */
  readonly maturities: readonly number[];
  /** How the series' rates are compounded. */
  readonly compounding: Compounding;
  /** The level is the mean change over the maturities from 1 to this many years: 20 by default. */
  readonly years?: number;
  /** Follows the slope too. */
  readonly slope?: boolean;
}

/** The series that stand for each risk. */
export interface MonitorIndicators
  extends Readonly<Partial<Record<Exclude<MonitorFactor, 'rateLevel' | 'rateSlope'>, IndicatorBasket>>> {
  /** For `rateLevel` and `rateSlope`. */
  readonly rates?: RateIndicator;
}

/** A monitor's indicators, each as a weighted sum of series. */
export interface ResolvedIndicators {
  /** By factor, then by series. */
  readonly weights: IndicatorWeights;
  /** Whether the series of rates are annual, and so are made continuous first. */
  readonly annualRates: boolean;
  /** The last maturity of the level and the slope. */
  readonly rateYears: number;
}

/** The euro's last liquid point. */
const RATE_YEARS = 20;

function schema() {
  const basket = optional(either(text(), nested('a series name, or weights by name')));
  const others = MONITOR_FACTORS.filter((name) => name !== 'rateLevel' && name !== 'rateSlope');
  const rates = fields({
    series: list(text(), 1, 200),
    maturities: list(positive(200), 1, 200),
    compounding: compoundingSchema(),
    years: withDefault(wholeNumber(2, 150), RATE_YEARS),
    slope: withDefault(flag(), false),
  });
  return fields({ ...Object.fromEntries(others.map((name) => [name, basket])), rates: optional(rates) });
}

function basketWeights(basket: IndicatorBasket, factor: string): Record<string, number> {
  if (typeof basket === 'string') return { [basket]: 1 };
  const field = `indicators.${factor}`;
  const isSpread = factor.endsWith('Spread');
  const entries = Object.entries(basket);
  let total = 0;
  for (const [name, weight] of entries)
    total += checkArgument(decimal(isSpread ? -1 : 0, 1), weight, `${field}.${name}`);
  const isDifference = isSpread && Math.abs(total) < 1e-9 && entries.some(([, weight]) => weight > 0);
  if (Math.abs(total - 1) < 1e-9 || isDifference) return { ...basket };
  const problem = `has weights that add up to ${Number(total.toPrecision(12))}, expected 1${isSpread ? ' or 0' : ''}`;
  throw new InputError('inconsistent', field, problem);
}

/** The line of least squares through the changes at whole maturities: its mean, and its rise from first to last. */
function rateWeights({ series, maturities, years, slope }: Required<RateIndicator>): IndicatorWeights {
  requireIncreasing(maturities, 'indicators.rates.maturities');
  requireSameLength(series, 'indicators.rates.series', maturities, 'indicators.rates.maturities');
  if (new Set(series).size < series.length)
    throw new InputError('inconsistent', 'indicators.rates.series', 'names a series twice');
  if (slope && (series.length < 2 || maturities[0] >= years))
    throw new InputError('inconsistent', 'indicators.rates.slope', `needs two maturities, the first below ${years}`);
  const weigh = (byYear: (year: number) => number): Record<string, number> => {
    const weights = series.map((name, index) => {
      const unit = series.map((_, other) => Number(other === index));
      let weight = 0;
      for (let year = 1; year <= years; year++) weight += byYear(year) * interpolate(maturities, unit, year);
      return [name, weight];
    });
    return Object.fromEntries(weights);
  };
  const rateLevel = weigh(() => 1 / years);
  if (!slope) return { rateLevel };
  return { rateLevel, rateSlope: weigh((year) => (12 * (year - (years + 1) / 2)) / (years * (years + 1))) };
}

export function resolveIndicators(indicators: unknown): ResolvedIndicators {
  const { rates, ...baskets } = parse(schema, indicators, 'indicators');
  const weights = Object.entries(baskets).map(([factor, basket]) => [
    factor,
    basketWeights(basket as IndicatorBasket, factor),
  ]);
  return {
    weights: { ...Object.fromEntries(weights), ...(rates && rateWeights(rates)) },
    annualRates: rates?.compounding === 'annual',
    rateYears: rates?.years ?? RATE_YEARS,
  };
}
