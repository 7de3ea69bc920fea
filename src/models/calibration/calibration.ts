import { decimal, fields, nested, oneOf, optional, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { type Curve, checkCurve } from '../../curves/curve.js';
import { logPricesOf } from '../../curves/log-prices.js';
import { gaussianRateFields } from '../../curves/vasicek-curve.js';
import { dot } from '../../math/linear/dot.js';
import { type BlackScholes, blackScholes } from '../market-model.js';
import type { IndexOption } from '../pricing/instruments.js';
import { type PricingBasis, pricingBasis } from '../pricing/pricing-basis.js';
import { checkRateModel, type RateModel } from '../rate-model.js';
import {
  checkQuotes,
  fitQuotes,
  fittedQuotes,
  meanVolatility,
  type OptionQuote,
  type QuoteFit,
  quotesSchema,
  type Target,
} from './quote-fit.js';

export interface CalibrateRateModelInputs {
  readonly curve: Curve;
  /** Of swaptions, caps, floors, caplets or floorlets. */
  readonly quotes: readonly OptionQuote[];
  /** Give one of these two to hold it fixed. */
  readonly meanReversion?: number;
  readonly volatility?: number;
  /** The kind of the fitted model, `'hullWhite'` by default. Both have the same prices. */
  readonly model?: RateModel['kind'];
}

export interface RateCalibration extends QuoteFit {
  readonly model: RateModel;
  /** The standard deviation of each parameter if every quote's normal volatility were off by an independent 0.0001. */
  readonly changePerBasisPoint: { readonly meanReversion: number; readonly volatility: number };
}

export interface CalibrateIndexModelInputs {
  readonly rates: RateModel;
  /** Between the shocks to the index and to the short rate. */
  readonly correlation: number;
  /** Of options on one index. */
  readonly quotes: readonly OptionQuote[];
}

export interface IndexCalibration extends QuoteFit {
  /** Its volatility is the index's own. The implied one also holds the noise of rates. */
  readonly model: BlackScholes;
}

const HIGHEST = { meanReversion: 5, volatility: 0.1 };
const STARTING_MEAN_REVERSIONS = [0.03, 0.5];
/** Below this, 0.01 more mean reversion with a refitted volatility moves the quotes by under a 10,000th of their size. */
const LEAST_EFFECT = 0.01;

function rateSchema() {
  const { meanReversion, volatility } = gaussianRateFields();
  return fields({
    curve: nested('a curve'),
    quotes: quotesSchema(),
    meanReversion: optional(meanReversion),
    volatility: optional(volatility),
    model: withDefault<RateModel['kind']>(oneOf('hullWhite', 'vasicekPlusPlus'), 'hullWhite'),
  });
}

function cannotFixBoth(reason: string): InputError {
  const remedy = 'Add quotes of other expiries or tenors, or give meanReversion';
  return new InputError('unsolvable', 'quotes', `cannot fix both mean reversion and volatility: ${reason}. ${remedy}`);
}

function requireSeveralDates(targets: readonly Target[]): void {
  if (targets.length === 1) throw cannotFixBoth('one quote fits a whole line of pairs');
  const datesOf = ({ option }: Target): string => String(option.terms.map(({ expiry, annuity }) => [expiry, annuity]));
  if (new Set(targets.map(datesOf)).size === 1) throw cannotFixBoth('they all have the same dates');
}

/** For each parameter, the part of its effect on the quotes that the other parameter cannot mimic. */
function ownEffects(sensitivities: readonly number[][]): number[][] {
  return sensitivities.map((column, i) => {
    const other = sensitivities[1 - i];
    const share = other?.some(Boolean) ? dot(column, other) / dot(other, other) : 0;
    return column.map((value, row) => value - share * (other?.[row] ?? 0));
  });
}

/** Fits mean reversion and volatility, or one of them, by least squares on normal implied volatilities. */
export function calibrateRateModel(input: CalibrateRateModelInputs): RateCalibration {
  const { curve: given, quotes, model: kind, ...fixed } = parse(rateSchema, input, '');
  const curve = checkCurve(given, 'curve');
  const targets = checkQuotes(quotes, logPricesOf(curve), 'normal');
  const names = (['meanReversion', 'volatility'] as const).filter((name) => fixed[name] === undefined);
  if (names.length === 0)
    throw new InputError('inconsistent', 'volatility', 'is given beside meanReversion, which leaves nothing to fit');
  if (names.length === 2) requireSeveralDates(targets);

  const named = (parameters: readonly number[]) =>
    ({ ...fixed, ...Object.fromEntries(names.map((name, i) => [name, parameters[i]])) }) as typeof HIGHEST;
  const base = pricingBasis({ rates: checkRateModel({ kind, curve, ...HIGHEST }, 'model') });
  const basisOf = ({ meanReversion, volatility }: typeof HIGHEST): PricingBasis => ({
    ...base,
    meanReversion,
    rateVolatility: volatility,
  });
  const level = meanVolatility(targets);
  // Implied volatilities are nearly proportional to the model's, so one trial gives a good start.
  const starts = (fixed.meanReversion === undefined ? STARTING_MEAN_REVERSIONS : [fixed.meanReversion]).map(
    (meanReversion) => {
      const trial = fittedQuotes(targets, basisOf({ meanReversion, volatility: level }));
      const reached = trial.reduce((sum, { modelVolatility }, i) => sum + targets[i].weight * modelVolatility, 0);
      const start = { meanReversion, volatility: reached > 0 ? (level * level) / reached : HIGHEST.volatility };
      return names.map((name) => start[name]);
    },
  );
  const { minimum, fit } = fitQuotes(targets, {
    names,
    starts,
    lower: names.map(() => 0),
    upper: names.map((name) => HIGHEST[name]),
    basisAt: (parameters) => basisOf(named(parameters)),
    requireDetermined(sensitivities) {
      if (names[0] !== 'meanReversion' || Math.hypot(...ownEffects(sensitivities)[0]) > LEAST_EFFECT * level) return;
      if (names.length === 2) throw cannotFixBoth('a change in one undoes a change in the other');
      throw new InputError('unsolvable', 'quotes', 'hardly depend on mean reversion at this volatility');
    },
  });

  const changePerBasisPoint = { meanReversion: 0, volatility: 0 };
  for (const [i, effect] of ownEffects(minimum.sensitivities).entries()) {
    const spread = Math.hypot(...effect.map((value, row) => value * Math.sqrt(targets[row].weight)));
    changePerBasisPoint[names[i]] = (1e-4 * spread) / dot(effect, effect);
  }
  return deepFreeze({
    model: checkRateModel({ kind, curve, ...named(minimum.parameters) }, 'model'),
    ...fit,
    changePerBasisPoint,
  });
}

function indexSchema() {
  return fields({ rates: nested('a rate model'), correlation: decimal(-1, 1), quotes: quotesSchema() });
}

/** Fits the volatility of equity or property under stochastic rates, by least squares on lognormal volatilities. */
export function calibrateIndexModel(input: CalibrateIndexModelInputs): IndexCalibration {
  const { rates, correlation, quotes } = parse(indexSchema, input, '');
  const base = pricingBasis({ rates: checkRateModel(rates, 'rates') });
  const targets = checkQuotes(quotes, base.logPrices, 'lognormal');
  const indices = targets.map(({ instrument }) => (instrument as IndexOption).index);
  const odd = indices.findIndex((index) => index !== indices[0]);
  if (odd >= 0)
    throw new InputError(
      'inconsistent',
      `quotes[${odd}].instrument.index`,
      `is '${indices[odd]}', expected '${indices[0]}' as in the first quote`,
    );
  // Under a negative correlation a price falls and then rises with the volatility, so each side may hold a minimum.
  const { minimum, fit } = fitQuotes(targets, {
    names: ['volatility'],
    starts: [[meanVolatility(targets) + 0.3], ...(correlation < 0 ? [[0]] : [])],
    lower: [0],
    upper: [1],
    basisAt: ([volatility]) => ({ ...base, [indices[0]]: { volatility, correlation } }),
  });
  return deepFreeze({ model: blackScholes({ volatility: minimum.parameters[0] }), ...fit });
}
