// What every calibration shares: quotes turned into volatilities, and a least-squares fit to those.
import {
  decimal,
  fields,
  finite,
  list,
  nested,
  optional,
  positive,
  type Schema,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { LogPrices } from '../../curves/log-prices.js';
import { type Bounds, type LeastSquaresMinimum, levenbergMarquardt } from '../../math/optimisers.js';
import { checkInstrument, type Instrument } from '../pricing/instruments.js';
import { priceToday } from '../pricing/pricer.js';
import type { PricingBasis } from '../pricing/pricing-basis.js';
import {
  isRateOption,
  type QuotedOption,
  quotedOption,
  quotedPrice,
  requireVolatility,
  solveVolatility,
  type VolatilityConvention,
  volatilitySchema,
} from './quoted-option.js';

/** An option with exactly one of `price`, `normalVolatility` and `lognormalVolatility`. */
export interface OptionQuote {
  readonly instrument: Instrument;
  /** For the instrument's notional. */
  readonly price?: number;
  /** In rate units: 0.008 is 80 basis points a year. */
  readonly normalVolatility?: number;
  readonly lognormalVolatility?: number;
  /** Of a shifted lognormal volatility. */
  readonly shift?: number;
  /** Multiplies the quote's squared error. 1 by default. */
  readonly weight?: number;
}

/** Its volatilities are in the calibration's `convention`, however the quote was given. */
export interface FittedQuote {
  readonly instrument: Instrument;
  readonly marketPrice: number;
  readonly modelPrice: number;
  readonly marketVolatility: number;
  readonly modelVolatility: number;
  /** The model's volatility less the market's. */
  readonly error: number;
}

export interface QuoteFit {
  readonly convention: VolatilityConvention;
  readonly quotes: readonly FittedQuote[];
  /** Of the quotes' errors, with their weights. */
  readonly rootMeanSquareError: number;
  /** The fitted parameters that stopped at an end of their range, where the quotes ask for more than the model has. */
  readonly atBound: readonly ('meanReversion' | 'volatility')[];
}

/** A checked quote. Its price is for a notional of 1, and the weights of a calibration add up to 1. */
export interface Target {
  readonly instrument: Instrument;
  readonly option: QuotedOption;
  readonly price: number;
  readonly volatility: number;
  readonly weight: number;
}

type ParsedQuote = Omit<OptionQuote, 'instrument'> & { readonly instrument: unknown; readonly weight: number };

export function quotesSchema(): Schema<ParsedQuote[]> {
  const quote = fields({
    instrument: nested('an option'),
    price: optional(finite()),
    normalVolatility: optional(volatilitySchema('normal')),
    lognormalVolatility: optional(volatilitySchema('lognormal')),
    shift: optional(decimal(0, 0.2)),
    weight: withDefault(positive(1e100), 1),
  });
  return list(quote, 1, 2000);
}

function checkQuote(quote: ParsedQuote, logPrices: LogPrices, convention: VolatilityConvention, field: string): Target {
  const instrument = checkInstrument(quote.instrument, `${field}.instrument`);
  if (convention === 'normal' ? !isRateOption(instrument) : instrument.kind !== 'indexOption') {
    const expected = convention === 'normal' ? 'a swaption, cap, floor, caplet or floorlet' : 'an index option';
    throw new InputError('inconsistent', `${field}.instrument.kind`, `is '${instrument.kind}', expected ${expected}`);
  }
  if (instrument.notional === 0)
    throw new InputError('range', `${field}.instrument.notional`, 'is 0, so the quote says nothing');
  const given = (['price', 'normalVolatility', 'lognormalVolatility'] as const).filter((name) => name in quote);
  if (given.length !== 1) {
    const problem = `has ${given.join(' and ') || 'no value'}, expected one of price, normalVolatility and lognormalVolatility`;
    throw new InputError(given.length === 0 ? 'missing' : 'inconsistent', field, problem);
  }
  const [name] = given;
  if (quote.shift && name !== 'lognormalVolatility')
    throw new InputError('inconsistent', `${field}.shift`, 'applies only to a lognormal volatility');
  const names = { instrument: `${field}.instrument`, convention: `${field}.${name}` };
  const value = quote[name] as number;
  const price =
    name === 'price'
      ? value / instrument.notional
      : quotedPrice(
          quotedOption(
            instrument,
            logPrices,
            name === 'normalVolatility' ? 'normal' : 'lognormal',
            quote.shift ?? 0,
            names,
          ),
          value,
        );
  const option = quotedOption(instrument, logPrices, convention, 0, names);
  const volatility = requireVolatility(option, price, names.convention);
  if (name === 'price' && !volatilitySchema(convention).safeParse(volatility).success) {
    const problem = `is ${value}, a ${convention} volatility of ${volatility.toPrecision(3)}. Is it for the instrument's notional of ${instrument.notional}?`;
    throw new InputError('range', names.convention, problem);
  }
  return { instrument, option, price, volatility, weight: quote.weight };
}

export function checkQuotes(
  quotes: readonly ParsedQuote[],
  logPrices: LogPrices,
  convention: VolatilityConvention,
): Target[] {
  const total = quotes.reduce((sum, { weight }) => sum + weight, 0);
  return quotes.map((quote, i) =>
    checkQuote({ ...quote, weight: quote.weight / total }, logPrices, convention, `quotes[${i}]`),
  );
}

export function meanVolatility(targets: readonly Target[]): number {
  return targets.reduce((sum, { volatility, weight }) => sum + weight * volatility, 0);
}

export function fittedQuotes(targets: readonly Target[], basis: PricingBasis): FittedQuote[] {
  return targets.map(({ instrument, option, price, volatility }) => {
    const modelPrice = priceToday(instrument, basis);
    const modelVolatility = solveVolatility(option, modelPrice / instrument.notional);
    return {
      instrument,
      marketPrice: price * instrument.notional,
      modelPrice,
      marketVolatility: volatility,
      modelVolatility,
      error: modelVolatility - volatility,
    };
  });
}

export interface FitSearch extends Bounds {
  readonly names: QuoteFit['atBound'];
  readonly starts: readonly (readonly number[])[];
  basisAt(parameters: readonly number[]): PricingBasis;
  /** Throws if the quotes do not fix the parameters, which is also the likeliest reason for a search not to end. */
  requireDetermined?(sensitivities: readonly number[][]): void;
}

/** Fits whose root mean square errors are closer than this are equally good. */
const SAME_ERROR = 1e-9;

/** The best of the fits from each start, and the earliest of equals. */
export function fitQuotes(
  targets: readonly Target[],
  { names, starts, basisAt, requireDetermined, lower, upper }: FitSearch,
): { minimum: LeastSquaresMinimum; fit: QuoteFit } {
  const residualsAt = (parameters: readonly number[]): number[] =>
    fittedQuotes(targets, basisAt(parameters)).map(({ error }, i) => error * Math.sqrt(targets[i].weight));
  const minima = starts.map((start) =>
    levenbergMarquardt(residualsAt, start, { lower, upper, tolerance: 1e-11, maxEvaluations: 600 }),
  );
  const ended = minima.filter(({ converged }) => converged);
  const least = Math.sqrt(Math.min(...ended.map(({ value }) => value)));
  const minimum = ended.find(({ value }) => Math.sqrt(value) <= least + SAME_ERROR);
  requireDetermined?.((minimum ?? minima[0]).sensitivities);
  if (!minimum)
    throw new InputError('unsolvable', 'quotes', 'lead to no best fit. Fix a parameter, or check for a wrong quote');
  const { parameters, value } = minimum;
  const fit = {
    convention: targets[0].option.convention,
    rootMeanSquareError: Math.sqrt(value),
    atBound: names.filter((_, i) => Math.min(parameters[i] - lower[i], upper[i] - parameters[i]) < 1e-9),
    quotes: fittedQuotes(targets, basisAt(parameters)),
  };
  return { minimum, fit };
}
