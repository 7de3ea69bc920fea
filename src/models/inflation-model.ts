import {
  decimal,
  fields,
  kind,
  list,
  numberIn,
  parse,
  positive,
  requireIncreasing,
  requireSameLength,
} from '../core/checks.js';
import { seal } from '../core/specification.js';
import { LONGEST_MATURITY } from '../curves/compounding.js';
import { constantForwards, type LogPrices } from '../curves/log-prices.js';
import { HIGHEST_RATE_VOLATILITY, rateUnits } from './volatility.js';

/** The input of {@link gaussianInflation}. */
export interface GaussianInflationInput {
  /** Zero-coupon inflation swaps, which the model reprices exactly. Each gives `(1 + rate)^maturity` for the index. */
  readonly swaps: {
    /** In years, increasing. */
    readonly maturities: readonly number[];
    /** The fixed rate of each maturity, a decimal compounded yearly. */
    readonly rates: readonly number[];
  };
  /** The speed at which inflation reverts, a year. 0 is allowed. */
  readonly meanReversion: number;
  /** Of the rate of inflation, in rate units: 0.01 is one point a year. */
  readonly volatility: number;
}

/** A price index whose rate of inflation is Gaussian and reverts to its mean. */
export interface GaussianInflation extends GaussianInflationInput {
  readonly kind: 'gaussianInflation';
}

export function inflationRateSchema() {
  return decimal(-0.2, 0.3);
}

export function inflationFactorFields() {
  return { meanReversion: numberIn(0, 5), volatility: rateUnits(HIGHEST_RATE_VOLATILITY) };
}

function schema() {
  return fields({
    kind: kind('gaussianInflation'),
    swaps: fields({
      maturities: list(positive(LONGEST_MATURITY), 1, 2000),
      rates: list(inflationRateSchema(), 1, 2000),
    }),
    ...inflationFactorFields(),
  });
}

export function checkInflationModel(value: unknown, field: string): GaussianInflation {
  const model = parse(schema, value, field);
  const { maturities, rates } = model.swaps;
  requireIncreasing(maturities, `${field}.swaps.maturities`);
  requireSameLength(rates, `${field}.swaps.rates`, maturities, `${field}.swaps.maturities`);
  return seal(model);
}

/**
 * A price index that grows at `shift(t) + z`, with `dz = -meanReversion z dt + volatility dW` and a shift that fits the
 * swaps.
 *
 * @example
 * ```js
 * const swaps = { maturities: [5, 20], rates: [0.02, 0.022] };
 * const inflation = gaussianInflation({ swaps, meanReversion: 0.3, volatility: 0.008 });
 * const withInflation = marketModel({ ...market, inflation });
 * ```
 */
export function gaussianInflation(input: GaussianInflationInput): GaussianInflation {
  return checkInflationModel(input, 'inflation');
}

/** The logarithm of the index that the swaps fix for each date. Forward inflation is constant between them, and beyond. */
export function logForwardIndex({ swaps: { maturities, rates } }: GaussianInflation): LogPrices {
  return constantForwards([0, ...maturities], [0, ...rates.map((rate, i) => maturities[i] * Math.log1p(rate))]);
}
