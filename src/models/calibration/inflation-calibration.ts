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

export interface CalibrateInflationModelInputs {
  /** The fixed rates of zero-coupon inflation swaps, compounded yearly, in any order. */
  readonly quotes: readonly { readonly maturity: number; readonly rate: number }[];
  /** No swap depends on these two, so they come from history or from judgement. */
  readonly meanReversion: number;
  readonly volatility: number;
}

export interface InflationCalibration {
  readonly model: GaussianInflation;
  /** `error` is the model's rate less the market's, and is only rounding. */
  readonly quotes: readonly {
    readonly maturity: number;
    readonly marketRate: number;
    readonly modelRate: number;
    readonly error: number;
  }[];
  readonly rootMeanSquareError: number;
  /** What the quotes cannot fix. */
  readonly undetermined: readonly string[];
}

function schema() {
  const quote = fields({ maturity: positive(LONGEST_MATURITY), rate: inflationRateSchema() });
  return fields({ quotes: list(quote, 1, 2000), ...inflationFactorFields() });
}

/** Fits the index's shift to every swap exactly, so it needs no search. */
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
