import { fields, list, parse, positive } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { LONGEST_MATURITY } from '../../curves/compounding.js';
import {
  type GaussianInflation,
  gaussianInflation,
  inflationFactorFields,
  inflationRateSchema,
  logForwardIndex,
} from '../inflation-model.js';

/** The input of {@link calibrateInflationModel}. */
export interface CalibrateInflationModelInputs {
  /** The fixed rates of zero-coupon inflation swaps, compounded yearly, in any order. */
  readonly quotes: readonly {
    /** In years. */
    readonly maturity: number;
    /** A decimal a year. */
    readonly rate: number;
  }[];
  /** The speed at which inflation reverts, a year. No swap depends on it, so it comes from history or judgement. */
  readonly meanReversion: number;
  /** Of the rate of inflation, in rate units: 0.01 is one point a year. No swap depends on it either. */
  readonly volatility: number;
}

/** The result of {@link calibrateInflationModel}. */
export interface InflationCalibration {
  /** The fitted model, for a market's `inflation`. */
  readonly model: GaussianInflation;
  /** Each quote beside the model's rate, in the order given. */
  readonly quotes: readonly {
    /** In years. */
    readonly maturity: number;
    /** The quoted swap rate, a decimal compounded yearly. */
    readonly marketRate: number;
    /** The model's swap rate, in the same unit. */
    readonly modelRate: number;
    /** The model's rate less the market's, which is only rounding. */
    readonly error: number;
  }[];
  /** Of those errors, a decimal a year. */
  readonly rootMeanSquareError: number;
  /** What the quotes cannot fix. */
  readonly undetermined: readonly string[];
}

function schema() {
  const quote = fields({ maturity: positive(LONGEST_MATURITY), rate: inflationRateSchema() });
  return fields({ quotes: list(quote, 1, 2000), ...inflationFactorFields() });
}

/**
 * Fits the index's shift to every swap exactly, so it needs no search.
 *
 * @example
 * ```js
 * const quotes = [{ maturity: 5, rate: 0.02 }, { maturity: 20, rate: 0.022 }];
 * const { model } = calibrateInflationModel({ quotes, meanReversion: 0.3, volatility: 0.008 });
 * ```
 */
export function calibrateInflationModel(input: CalibrateInflationModelInputs): InflationCalibration {
  const { quotes, ...factor } = parse(schema, input, '');
  const given = quotes.map(({ maturity }) => maturity);
  const again = given.findIndex((maturity, i) => given.indexOf(maturity) < i);
  if (again >= 0)
    throw new InputError(
      'inconsistent',
      `quotes[${again}].maturity`,
      `is ${given[again]} again, expected one quote for each maturity`,
    );
  const sorted = [...quotes].sort((a, b) => a.maturity - b.maturity);
  const swaps = { maturities: sorted.map(({ maturity }) => maturity), rates: sorted.map(({ rate }) => rate) };
  const model = gaussianInflation({ swaps, ...factor });
  const logIndex = logForwardIndex(model);
  const fitted = quotes.map(({ maturity, rate }) => {
    const modelRate = Math.expm1(logIndex(maturity) / maturity);
    return { maturity, marketRate: rate, modelRate, error: modelRate - rate };
  });
  const rootMeanSquareError = Math.hypot(...fitted.map(({ error }) => error)) / Math.sqrt(fitted.length);
  return deepFreeze({ model, quotes: fitted, rootMeanSquareError, undetermined: Object.keys(factor) });
}
