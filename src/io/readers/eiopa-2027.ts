// A curve of the 2027 method from what EIOPA publishes of it, whatever the layout of the workbook.
import { fields, list, numberIn, optional, parse, requireSameLength, wholeNumber } from '../../core/checks.js';
import { type SmoothingParameters, smoothingFields, ufrSchema } from '../../core/curve-stress.js';
import { InputError, renamed } from '../../core/errors.js';
import { rateSchema } from '../../curves/compounding.js';
import { type Eu2027Curve, eu2027Curve } from '../../curves/eu2027-curve.js';
import { logPricesOf } from '../../curves/log-prices.js';

/** The input of {@link eiopa2027Curve}. */
export interface Eiopa2027CurveInput {
  /** Annual zero rates without the volatility adjustment, for 1, 2 and so on years, well past the first smoothing point. */
  readonly rates: readonly number[];
  /** As `readCurve` gives them. They must be 1, 2 and so on. */
  readonly maturities?: readonly number[];
  /** The ultimate forward rate, an annually compounded decimal. */
  readonly ufr: number;
  /** The speed of convergence to the UFR, a year. */
  readonly alpha: number;
  /** Where the extrapolation starts, in whole years: 20 for the euro. */
  readonly firstSmoothingPoint: number;
  /** The last liquid maturity before that point: 15 for the euro. */
  readonly previousLiquidPoint: number;
  /** Each liquid maturity's share of the last liquid forward rate. By default the first smoothing point has it all. */
  readonly llfrWeights?: SmoothingParameters['llfrWeights'];
}

/** Three times the rounding of EIOPA's five decimals. */
const TOLERANCE = 1.5e-5;
/** The fewest extrapolated rates that fix the last liquid forward rate. */
const LEAST_TAIL = 10;

function schema() {
  const { firstSmoothingPoint, llfrWeights, alpha } = smoothingFields();
  return fields({
    rates: list(rateSchema(), 1, 200),
    maturities: optional(list(numberIn(0, 200))),
    ufr: ufrSchema(),
    alpha,
    firstSmoothingPoint,
    previousLiquidPoint: wholeNumber(0, 200),
    llfrWeights: optional(llfrWeights),
  });
}

function checkInput(given: Eiopa2027CurveInput): Eiopa2027CurveInput {
  const input = parse(schema, given, '');
  const { rates, maturities = [], firstSmoothingPoint, previousLiquidPoint } = input;
  if (input.maturities) requireSameLength(maturities, 'maturities', rates, 'rates');
  const odd = maturities.findIndex((years, i) => years !== i + 1);
  if (odd >= 0)
    throw new InputError('inconsistent', `maturities[${odd}]`, `is ${maturities[odd]}, expected ${odd + 1}`);
  if (previousLiquidPoint >= firstSmoothingPoint) {
    throw new InputError(
      'inconsistent',
      'previousLiquidPoint',
      `is ${previousLiquidPoint}, expected less than firstSmoothingPoint`,
    );
  }
  if (rates.length >= firstSmoothingPoint + LEAST_TAIL) return input;
  throw new InputError(
    'range',
    'rates',
    `end at ${rates.length} years, expected ${firstSmoothingPoint + LEAST_TAIL} or more`,
  );
}

/**
 * The {@link Eu2027Curve} that has these published rates, so that it is shocked and adjusted by the rules of 2027.
 *
 * Market rates past the first smoothing point are not published. They are given the one forward rate that reproduces
 * the extrapolation. Rates that the parameters do not reproduce are refused.
 *
 * @example
 * ```js
 * const rates = Array(150).fill(0.033); // in practice, a published column of rates
 * const euro = eiopa2027Curve({ rates, ufr: 0.033, alpha: 0.11, firstSmoothingPoint: 20, previousLiquidPoint: 15 });
 * ```
 */
export function eiopa2027Curve(input: Eiopa2027CurveInput): Eu2027Curve {
  const { rates, ufr, alpha, firstSmoothingPoint, previousLiquidPoint, llfrWeights } = checkInput(input);
  const published = rates.map(Math.log1p);
  const liquid = [...Array.from({ length: previousLiquidPoint }, (_, i) => i + 1), firstSmoothingPoint];
  const later = llfrWeights?.maturities.filter((years) => years > firstSmoothingPoint) ?? [];
  const atPoint = published[firstSmoothingPoint - 1];
  function curveWith(forward: number): Eu2027Curve {
    const market = later.map((years) => Math.expm1(forward + ((atPoint - forward) * firstSmoothingPoint) / years));
    const quotes = {
      maturities: [...liquid, ...later],
      rates: [...liquid.map((years) => rates[years - 1]), ...market],
    };
    try {
      return eu2027Curve({ quotes: 'zero', ...quotes, ufr, alpha, firstSmoothingPoint, llfrWeights });
    } catch (error) {
      throw renamed(error, (field) => field.replace(/^curve\./, ''));
    }
  }
  const gapsOf = (curve: Eu2027Curve): number[] =>
    published.map((rate, i) => -logPricesOf(curve)(i + 1) / (i + 1) - rate);

  // Zero rates are linear in that forward rate, so two trials give its least-squares value.
  const step = 0.01;
  const [gaps, shifted] = [atPoint, atPoint + step].map((forward) => gapsOf(curveWith(forward)));
  const slopes = gaps.map((gap, i) => (shifted[i] - gap) / step);
  const dot = (values: readonly number[]): number => values.reduce((sum, value, i) => sum + value * slopes[i], 0);
  const curve = curveWith(atPoint - (dot(slopes) > 0 ? dot(gaps) / dot(slopes) : 0));
  const left = gapsOf(curve).map(Math.abs);
  const worst = left.indexOf(Math.max(...left));
  if (left[worst] <= TOLERANCE) return curve;
  const cause = worst < firstSmoothingPoint ? 'previousLiquidPoint' : 'ufr, alpha, firstSmoothingPoint and llfrWeights';
  const problem = `is ${(1e4 * left[worst]).toFixed(2)} basis points from the method of 2027. Check ${cause}`;
  throw new InputError('inconsistent', `rates[${worst}]`, problem);
}
