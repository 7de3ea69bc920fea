import { fields, list, parse, positive, withDefault } from '../../core/checks.js';
import { deepFreeze } from '../../core/specification.js';
import { LONGEST_MATURITY } from '../../curves/compounding.js';
import { dot } from '../../math/linear/dot.js';
import {
  HIGHEST_INTENSITY,
  recoverySchema,
  type SquareRootIntensity,
  type SquareRootIntensityInput,
  squareRootIntensity,
} from '../credit-model.js';
import { cumulativeSpread } from '../pricing/intensity.js';
import { rateUnits } from '../volatility.js';
import {
  type CalibrationQuality,
  checkFixed,
  fitParameters,
  fixedSchema,
  namedFamily,
  requireEnoughQuotes,
} from './parameter-fit.js';

/** An issuer's spread at one maturity. */
export interface CreditSpreadQuote {
  /** In years. */
  readonly maturity: number;
  /** A zero-coupon bond's spread over the risk-free curve, a continuously compounded decimal. */
  readonly spread: number;
  /** Multiplies the quote's squared error. 1 by default. */
  readonly weight?: number;
}

/** The input of {@link calibrateCreditModel}. */
export interface CalibrateCreditModelInputs {
  /** The spreads to fit, of one class of issuer. */
  readonly quotes: readonly CreditSpreadQuote[];
  /** The share of value kept at a default. Spreads show only the intensity times the loss, so they cannot fix this. */
  readonly recovery: number;
  /** Parameters to hold at a value, by their names in the result's `changePerBasisPoint`. */
  readonly fixed?: Readonly<Record<string, number>>;
}

/** The result of {@link calibrateCreditModel}. */
export interface CreditCalibration extends CalibrationQuality {
  /** The fitted model, for a market's `credit`. */
  readonly model: SquareRootIntensity;
  /** Each quote beside the model's spread, in the order given. */
  readonly quotes: readonly {
    /** In years. */
    readonly maturity: number;
    /** The quoted spread, a continuously compounded decimal. */
    readonly marketSpread: number;
    /** The model's spread, in the same unit. */
    readonly modelSpread: number;
    /** The model's spread less the market's. */
    readonly error: number;
  }[];
}

function schema() {
  const quote = fields({
    maturity: positive(LONGEST_MATURITY),
    spread: rateUnits(0.2),
    weight: withDefault(positive(1e100), 1),
  });
  return fields({ quotes: list(quote, 1, 2000), recovery: recoverySchema(), fixed: fixedSchema() });
}

/**
 * Fits a square-root intensity to spreads by maturity. They say little of its volatility, which is best held in
 * `fixed`.
 *
 * @example
 * ```js
 * const quotes = [0.006, 0.008, 0.009, 0.01].map((spread, i) => ({ maturity: [1, 5, 10, 20][i], spread }));
 * const { model, rootMeanSquareError } = calibrateCreditModel({ quotes, recovery: 0.4, fixed: { volatility: 0.05 } });
 * ```
 */
export function calibrateCreditModel(input: CalibrateCreditModelInputs): CreditCalibration {
  const { quotes, recovery, fixed: given } = parse(schema, input, '');
  const total = quotes.reduce((sum, { weight }) => sum + weight, 0);
  const weights = quotes.map(({ weight }) => weight / total);
  const level = dot(
    weights,
    quotes.map(({ spread }) => spread),
  );
  const intensity = { lower: 0, upper: HIGHEST_INTENSITY, notable: 0.001 };
  const typical = level / (1 - recovery);
  const family = namedFamily(
    [
      { name: 'initialIntensity', ...intensity },
      { name: 'longTermIntensity', ...intensity },
      { name: 'meanReversion', lower: 0, upper: 5, notable: 0.01 },
      { name: 'volatility', lower: 0, upper: 1, notable: 0.01 },
    ],
    [
      [0.05, 0.05],
      [0.3, 0.1],
      [1, 0.3],
    ].map((shape) => [typical / 2, typical * 1.5, ...shape]),
  );
  const fixed = checkFixed(given, family.parameters);
  requireEnoughQuotes(new Set(quotes.map(({ maturity }) => maturity)).size, family.parameters, fixed);
  const modelAt = (values: readonly number[]) => ({ ...family.fieldsAt(values), recovery }) as SquareRootIntensityInput;
  const fitted = (model: SquareRootIntensityInput): CreditCalibration['quotes'] =>
    quotes.map(({ maturity, spread }) => {
      const modelSpread = cumulativeSpread(model, maturity) / maturity;
      return { maturity, marketSpread: spread, modelSpread, error: modelSpread - spread };
    });
  const { values, quality } = fitParameters({
    ...family,
    fixed,
    weights,
    level,
    errorsAt: (trial) => fitted(modelAt(trial)).map(({ error }) => error),
  });
  const model = squareRootIntensity(modelAt(values));
  return deepFreeze({ model, ...quality, quotes: fitted(model) });
}
