import { decimal, fields, nested, oneOf, optional, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { type BlackScholes, checkIndexModel, type Heston, type IndexModel } from '../index-model.js';
import type { IndexOption } from '../pricing/instruments.js';
import { type IndexDynamics, type PricingBasis, pricingBasis } from '../pricing/pricing-basis.js';
import { type AnyRateModel, checkRateModel, type RateModel } from '../rate-model.js';
import { isStill, periodStartsSchema, type VolatilityByPeriod } from '../volatility.js';
import {
  checkFixed,
  fitParameters,
  fixedSchema,
  type ModelFamily,
  namedFamily,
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
import {
  type CalibrationPeriods,
  requireQuotedPeriods,
  volatilityFrom,
  volatilityParameters,
} from './volatility-parameters.js';

/** The input of {@link calibrateIndexModel}. */
export interface CalibrateIndexModelInputs<
  Rates extends AnyRateModel = RateModel,
  Kind extends IndexModel['kind'] = 'blackScholes',
> {
  /** The rate model, already fitted, whose noise is part of an option's price. */
  readonly rates: Rates;
  /** Between the shocks to the index and to the short rate. Heston needs 0, unless rates have no volatility. */
  readonly correlation: number;
  /** Prices or volatilities of options on one index. */
  readonly quotes: readonly OptionQuote[];
  /** The kind of the fitted model, `'blackScholes'` by default. */
  readonly model?: Kind;
  /** Parameters to hold at a value, by their names in the result's `changePerBasisPoint`. */
  readonly fixed?: Readonly<Record<string, number>>;
}

/** The result of {@link calibrateIndexModel}. */
export interface IndexCalibration<
  Model extends IndexModel = BlackScholes,
  Name extends string = 'meanReversion' | 'volatility',
> extends OptionCalibration<Name> {
  /** Its volatility is the index's own. The implied one also holds the noise of rates. */
  readonly model: Model;
}

function blackScholesFamily(level: number, correlation: number, periods?: readonly number[]): ModelFamily {
  const parameters = volatilityParameters('volatility', 1, periods);
  // Under a negative correlation a price falls and then rises with the volatility, so each side may hold a minimum.
  const starts = [level + 0.3, ...(periods ? [level] : []), ...(correlation < 0 ? [0] : [])];
  return {
    parameters,
    starts: starts.map((start) => parameters.map(() => start)),
    fieldsAt: (values) => ({ volatility: volatilityFrom(values, periods) }),
  };
}

/** The bounds keep the search from the corners where the Fourier integral needs a million points. */
function hestonFamily(level: number): ModelFamily {
  const variance = { lower: 1e-4, upper: 1, notable: 0.001, logarithmic: true };
  const shapes = [
    [1, 0.5, -0.6],
    [0.2, 0.2, -0.3],
    [3, 1, 0],
  ];
  return namedFamily(
    [
      { name: 'initialVariance', ...variance },
      { name: 'longTermVariance', ...variance },
      { name: 'meanReversion', lower: 0, upper: 20, notable: 0.05, logarithmic: true },
      { name: 'varianceVolatility', lower: 0, upper: 5, notable: 0.02 },
      { name: 'correlation', lower: -0.99, upper: 0.99, notable: 0.1 },
    ],
    shapes.map((shape) => [level * level, level * level, ...shape]),
  );
}

function schema() {
  return fields({
    rates: nested('a rate model'),
    correlation: decimal(-1, 1),
    quotes: quotesSchema(),
    model: withDefault<IndexModel['kind']>(oneOf('blackScholes', 'heston'), 'blackScholes'),
    periodStarts: optional(periodStartsSchema()),
    fixed: fixedSchema(),
  });
}

/** The name of the one index that all the quotes are on. */
function quotedIndex(options: readonly IndexOption[]): string {
  const names = options.map(({ index, name }) => name ?? index);
  const odd = names.findIndex((name) => name !== names[0]);
  if (odd < 0) return names[0];
  const field = `quotes[${odd}].instrument.${options[odd].index === options[0].index ? 'name' : 'index'}`;
  throw new InputError('inconsistent', field, `is '${names[odd]}', expected '${names[0]}' as in the first quote`);
}

/** A trial whose options have no price is the worst of fits, and no error: the search steps back from it. */
function errorsOn(targets: readonly Target[], basis: PricingBasis): number[] {
  try {
    return fittedQuotes(targets, basis).map(({ error }) => error);
  } catch (error) {
    if (error instanceof InputError && error.code === 'unsolvable') return targets.map(() => Infinity);
    throw error;
  }
}

/**
 * Fits a model of equity or property under stochastic rates, by least squares on lognormal volatilities.
 *
 * @example
 * ```js
 * const put = indexOption({ index: 'equity', type: 'put', expiry: 5, strike: 1 });
 * const quotes = [{ instrument: put, lognormalVolatility: 0.2 }];
 * const { model } = calibrateIndexModel({ rates: market.rates, correlation: 0.1, quotes });
 * ```
 */
export function calibrateIndexModel(
  input: CalibrateIndexModelInputs<AnyRateModel> & Partial<Record<'periodStarts', undefined>>,
): IndexCalibration;
export function calibrateIndexModel(
  input: CalibrateIndexModelInputs<AnyRateModel> & CalibrationPeriods,
): IndexCalibration<BlackScholes<VolatilityByPeriod>, string>;
export function calibrateIndexModel(
  input: CalibrateIndexModelInputs<AnyRateModel, 'heston'> & {
    /** Asks for Heston's model. */
    readonly model: 'heston';
  },
): IndexCalibration<Heston, string>;
export function calibrateIndexModel(
  input: CalibrateIndexModelInputs<AnyRateModel, IndexModel['kind']> & Partial<CalibrationPeriods>,
): IndexCalibration<IndexModel, string>;
// The plain signature stands first for calls, and last for `ReturnType` and `Parameters`.
export function calibrateIndexModel(input: CalibrateIndexModelInputs): IndexCalibration;
export function calibrateIndexModel(input: unknown): IndexCalibration<IndexModel, string> {
  const {
    rates: givenRates,
    correlation,
    quotes,
    model: kind,
    periodStarts,
    fixed: givenFixed,
  } = parse(schema, input, '');
  const rates = checkRateModel(givenRates, 'rates');
  const base = pricingBasis({ rates });
  const targets = checkQuotes(quotes, base.logPrices, 'lognormal');
  const options = targets.map(({ instrument }) => instrument as IndexOption);
  const name = quotedIndex(options);
  if (kind === 'heston' && periodStarts)
    throw new InputError('inconsistent', 'periodStarts', "are given, but Heston's parameters are constant");
  if (kind === 'heston' && correlation !== 0 && !base.rates.factors.every(({ volatility }) => isStill(volatility))) {
    const problem = `is ${correlation}, expected 0: under Heston, an option has a closed form only when the index is independent of rates`;
    throw new InputError('inconsistent', 'correlation', problem);
  }
  if (periodStarts) requireQuotedPeriods(periodStarts, targets);
  const level = meanVolatility(targets);
  const family = kind === 'heston' ? hestonFamily(level) : blackScholesFamily(level, correlation, periodStarts);
  const fixed = checkFixed(givenFixed, family.parameters);
  // Black-Scholes has no smile, so to it the strikes of one expiry all say the same.
  const terms = options.map(({ expiry, strike, spot }) => `${expiry} ${kind === 'heston' ? strike / spot : ''}`);
  requireEnoughQuotes(new Set(terms).size, family.parameters, fixed);

  const modelAt = (values: readonly number[]) => ({ kind, ...family.fieldsAt(values) }) as IndexModel;
  // Whichever index the quotes are on, it stands in for equity.
  const basisAt = (values: readonly number[]): PricingBasis => {
    const { indices, today } = pricingBasis({ rates, equity: modelAt(values), correlation });
    return { ...base, today, indices: new Map([[name, indices.get('equity') as IndexDynamics]]) };
  };
  const weights = targets.map(({ weight }) => weight);
  const { values, quality } = fitParameters({
    ...family,
    fixed,
    weights,
    level,
    errorsAt: (trial) => errorsOn(targets, basisAt(trial)),
  });
  return deepFreeze({
    model: checkIndexModel(modelAt(values), 'model'),
    convention: 'lognormal',
    ...quality,
    quotes: fittedQuotes(targets, basisAt(values)),
  });
}
