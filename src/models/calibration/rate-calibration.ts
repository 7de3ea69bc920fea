import { fields, nested, oneOf, optional, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { type Curve, checkCurve } from '../../curves/curve.js';
import { gaussianRateFields } from '../../curves/vasicek-curve.js';
import { dot } from '../../math/linear/dot.js';
import { gaussianRates } from '../pricing/gaussian-factors.js';
import { type PricingBasis, pricingBasis } from '../pricing/pricing-basis.js';
import { type AnyRateModel, checkRateModel, type G2PlusPlus, type RateModel } from '../rate-model.js';
import {
  HIGHEST_RATE_VOLATILITY,
  periodStartsSchema,
  rateUnits,
  type Volatility,
  type VolatilityByPeriod,
} from '../volatility.js';
import {
  type CalibrationQuality,
  checkFixed,
  fitParameters,
  fixedSchema,
  type ModelFamily,
  type Parameter,
  requireEnoughQuotes,
} from './parameter-fit.js';
import {
  checkQuotes,
  fittedQuotes,
  meanVolatility,
  type OptionCalibration,
  type OptionQuote,
  quotesSchema,
  type Target,
} from './quote-fit.js';
import { roughVolatilities } from './rough-volatility.js';
import {
  type CalibrationPeriods,
  requireQuotedPeriods,
  volatilityFrom,
  volatilityParameters,
} from './volatility-parameters.js';

/** The input of {@link calibrateRateModel}. */
export interface CalibrateRateModelInputs<Kind extends AnyRateModel['kind'] = RateModel['kind']> {
  /** Today's curve, which the model reprices exactly. */
  readonly curve: Curve;
  /** Prices or volatilities of swaptions, caps, floors, caplets or floorlets. */
  readonly quotes: readonly OptionQuote[];
  /** For one factor, holds the mean reversion at this speed a year, and fits only the volatility. */
  readonly meanReversion?: number;
  /** For one factor, holds the volatility at this value in rate units, and fits only the mean reversion. */
  readonly volatility?: number;
  /** The kind of the fitted model, `'hullWhite'` by default. `'vasicekPlusPlus'` has the same prices. */
  readonly model?: Kind;
  /** Parameters to hold at a value, by their names in the result's `changePerBasisPoint`. */
  readonly fixed?: Readonly<Record<string, number>>;
}

/** The result of {@link calibrateRateModel}. */
export interface RateCalibration<
  Model extends AnyRateModel = RateModel,
  Name extends string = 'meanReversion' | 'volatility',
> extends OptionCalibration<Name> {
  /** The fitted model, for a market's `rates`. */
  readonly model: Model;
}

const meanReversionNamed = (name: string): Parameter => ({ name, lower: 0, upper: 5, notable: 0.01 });

/** The volatilities of its starts, as of those of two factors, are only in proportion. */
function oneFactor(periods?: readonly number[]): ModelFamily {
  const volatilities = volatilityParameters('volatility', HIGHEST_RATE_VOLATILITY, periods);
  return {
    parameters: [meanReversionNamed('meanReversion'), ...volatilities],
    starts: [0.03, 0.5].map((meanReversion) => [meanReversion, ...volatilities.map(() => 1)]),
    fieldsAt: ([meanReversion, ...values]) => ({ meanReversion, volatility: volatilityFrom(values, periods) }),
  };
}

/** The mean reversions, the correlation, and the first volatility over the second. */
const TWO_FACTOR_STARTS = [
  [0.5, 0.04, -0.7, 1],
  [2, 0.02, -0.9, 2],
  [0.15, 0.01, -0.5, 0.7],
  [1, 0.1, -0.95, 1.5],
  [0.3, 0.02, 0.3, 0.5],
  [0.08, 0.04, -0.9, 1],
];

function twoFactors(periods?: readonly number[]): ModelFamily {
  const second = volatilityParameters('volatilities[1]', HIGHEST_RATE_VOLATILITY, periods);
  return {
    parameters: [
      meanReversionNamed('meanReversions[0]'),
      meanReversionNamed('meanReversions[1]'),
      { name: 'correlation', lower: -1, upper: 1, notable: 0.1 },
      ...volatilityParameters('volatilities[0]', HIGHEST_RATE_VOLATILITY),
      ...second,
    ],
    starts: TWO_FACTOR_STARTS.map((start) => [...start, ...second.map(() => 1)]),
    fieldsAt: ([fast, slow, correlation, first, ...values]) => ({
      meanReversions: [fast, slow],
      volatilities: [first, volatilityFrom(values, periods)],
      correlation,
    }),
  };
}

function schema() {
  return fields({
    curve: nested('a curve'),
    quotes: quotesSchema(),
    meanReversion: optional(gaussianRateFields().meanReversion),
    volatility: optional(rateUnits(HIGHEST_RATE_VOLATILITY)),
    model: withDefault<AnyRateModel['kind']>(oneOf('hullWhite', 'vasicekPlusPlus', 'g2PlusPlus'), 'hullWhite'),
    periodStarts: optional(periodStartsSchema()),
    fixed: fixedSchema(),
  });
}

/** `fixed`, with the two parameters that may stand beside it. */
function heldParameters(
  given: unknown,
  beside: Record<string, number | undefined>,
  { parameters }: ModelFamily,
): Record<string, number> {
  const fixed = checkFixed(given, parameters);
  for (const [name, value] of Object.entries(beside)) {
    if (name in fixed) throw new InputError('inconsistent', name, 'is given in fixed too');
    if (!parameters.some((parameter) => parameter.name === name)) {
      const problem = `is no parameter of this model. Hold any of these in fixed: ${parameters.map((each) => each.name).join(', ')}`;
      throw new InputError('inconsistent', name, problem);
    }
    const others = Object.keys(fixed);
    if (others.length === parameters.length - 1)
      throw new InputError('inconsistent', name, `is given beside ${others.join(', ')}, which leaves nothing to fit`);
    fixed[name] = value as number;
  }
  return fixed;
}

function cannotFixBoth(reason: string): InputError {
  const remedy = 'Add quotes of other expiries or tenors, or give meanReversion';
  return new InputError('unsolvable', 'quotes', `cannot fix both mean reversion and volatility: ${reason}. ${remedy}`);
}

/** A Gaussian model has next to no smile, so quotes that differ only in their strikes say the same. */
function distinctDates(targets: readonly Target[]): number {
  return new Set(targets.map(({ option }) => String(option.terms.map(({ expiry, annuity }) => [expiry, annuity]))))
    .size;
}

/** With only a mean reversion and a volatility, a fit that leaves either open is of no use. */
function requireDetermined({ undetermined, converged }: CalibrationQuality, both: boolean): void {
  if (undetermined.includes('meanReversion')) {
    if (both) throw cannotFixBoth('a change in one undoes a change in the other');
    throw new InputError('unsolvable', 'quotes', 'hardly depend on mean reversion at this volatility');
  }
  if (!converged)
    throw new InputError('unsolvable', 'quotes', 'lead to no best fit. Fix a parameter, or check for a wrong quote');
}

/**
 * Fits a rate model by least squares on normal implied volatilities, from several starts.
 *
 * @example
 * ```js
 * const quote = (expiry, normalVolatility) => ({
 *   instrument: swaption({ type: 'payer', expiry, tenor: 10, strike: 0.03 }),
 *   normalVolatility,
 * });
 * const { model } = calibrateRateModel({ curve, quotes: [quote(1, 0.0075), quote(5, 0.007), quote(10, 0.0064)] });
 * ```
 */
export function calibrateRateModel(
  input: CalibrateRateModelInputs & Partial<Record<'periodStarts', undefined>>,
): RateCalibration;
export function calibrateRateModel(
  input: CalibrateRateModelInputs<'g2PlusPlus'> &
    CalibrationPeriods & {
      /** Asks for two factors. */
      readonly model: 'g2PlusPlus';
    },
): RateCalibration<G2PlusPlus<Volatility>, string>;
export function calibrateRateModel(
  input: CalibrateRateModelInputs & CalibrationPeriods,
): RateCalibration<RateModel<VolatilityByPeriod>, string>;
export function calibrateRateModel(
  input: CalibrateRateModelInputs<'g2PlusPlus'> &
    Partial<Record<'periodStarts', undefined>> & {
      /** Asks for two factors. */
      readonly model: 'g2PlusPlus';
    },
): RateCalibration<G2PlusPlus, string>;
export function calibrateRateModel(
  input: CalibrateRateModelInputs<AnyRateModel['kind']> & Partial<CalibrationPeriods>,
): RateCalibration<AnyRateModel, string>;
// The plain signature stands first for calls, and last for `ReturnType` and `Parameters`.
export function calibrateRateModel(input: CalibrateRateModelInputs): RateCalibration;
export function calibrateRateModel(input: unknown): RateCalibration<AnyRateModel, string> {
  const {
    curve: givenCurve,
    quotes,
    model: kind,
    periodStarts,
    fixed: givenFixed,
    ...beside
  } = parse(schema, input, '');
  const curve = checkCurve(givenCurve, 'curve');
  const family = (kind === 'g2PlusPlus' ? twoFactors : oneFactor)(periodStarts);
  const { parameters } = family;
  const modelAt = (values: readonly number[]) => ({ kind, curve, ...family.fieldsAt(values) }) as AnyRateModel;
  const base = pricingBasis({ rates: modelAt(family.starts[0]) });
  const basisAt = (values: readonly number[]): PricingBasis => ({ ...base, rates: gaussianRates(modelAt(values)) });
  const targets = checkQuotes(quotes, base.logPrices, 'normal');
  if (periodStarts) requireQuotedPeriods(periodStarts, targets);
  const fixed = heldParameters(givenFixed, beside, family);
  const plain = kind !== 'g2PlusPlus' && !periodStarts;
  const both = plain && Object.keys(fixed).length === 0;
  if (both && distinctDates(targets) === 1)
    throw cannotFixBoth(targets.length === 1 ? 'one quote fits a whole line of pairs' : 'they all have the same dates');
  requireEnoughQuotes(distinctDates(targets), parameters, fixed);

  const [level, weights] = [meanVolatility(targets), targets.map(({ weight }) => weight)];
  const rough = roughVolatilities(targets, base.logPrices);
  const roughAt = (values: readonly number[]): number[] => rough(gaussianRates(modelAt(values)));
  // Implied volatilities are nearly proportional to the model's, so one trial gives a good start.
  const isVolatility = parameters.map(({ name }) => name.startsWith('volatilit'));
  const starts = family.starts.map((start) => {
    const shape = start.map((value, i) => (isVolatility[i] ? value : (fixed[parameters[i].name] ?? value)));
    const reached = dot(weights, roughAt(shape));
    return shape.map((value, i) => (isVolatility[i] && reached > 0 ? (value * level) / reached : value));
  });
  const { values, quality } = fitParameters({
    parameters,
    fixed,
    starts,
    weights,
    level,
    errorsAt: (trial) => fittedQuotes(targets, basisAt(trial)).map(({ error }) => error),
    ...(!plain && {
      roughErrorsAt: (trial) => roughAt(trial).map((volatility, i) => volatility - targets[i].volatility),
    }),
  });
  if (plain) requireDetermined(quality, both);
  return deepFreeze({
    model: checkRateModel(modelAt(values), 'model'),
    convention: 'normal',
    ...quality,
    quotes: fittedQuotes(targets, basisAt(values)),
  });
}
