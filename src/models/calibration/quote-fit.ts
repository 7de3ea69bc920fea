// What the calibrations to options share: quotes turned into volatilities, and a model's volatilities beside them.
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
import { checkAnyInstrument, type Instrument } from '../pricing/instruments.js';
import { priceToday } from '../pricing/pricer.js';
import type { PricingBasis } from '../pricing/pricing-basis.js';
import type { CalibrationQuality } from './parameter-fit.js';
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
  /** The option that is quoted. */
  readonly instrument: Instrument;
  /** Today's price, an amount for the instrument's notional. */
  readonly price?: number;
  /** In rate units: 0.008 is 80 basis points a year. */
  readonly normalVolatility?: number;
  /** Black's volatility, a decimal: 0.2 is 20% a year. */
  readonly lognormalVolatility?: number;
  /** Added to the forward rate and the strike of a shifted lognormal volatility, a decimal. */
  readonly shift?: number;
  /** Multiplies the quote's squared error. 1 by default. */
  readonly weight?: number;
}

/** Its volatilities are in the calibration's `convention`, however the quote was given. */
export interface FittedQuote {
  /** The option that was quoted. */
  readonly instrument: Instrument;
  /** Its quoted price, an amount for its notional. */
  readonly marketPrice: number;
  /** The model's price, for the same notional. */
  readonly modelPrice: number;
  /** The implied volatility of the market's price, a decimal. */
  readonly marketVolatility: number;
  /** The implied volatility of the model's price, a decimal. */
  readonly modelVolatility: number;
  /** The model's volatility less the market's. */
  readonly error: number;
}

/** What the calibrations to options share. */
export interface OptionCalibration<Name extends string = 'meanReversion' | 'volatility'>
  extends CalibrationQuality<Name> {
  /** The kind of volatility that errors are measured in: normal for rates, and lognormal for an index. */
  readonly convention: VolatilityConvention;
  /** Each quote beside the model's figures, in the order given. */
  readonly quotes: readonly FittedQuote[];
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
  // Any kind beyond an `Instrument` is no option, and is refused next.
  const instrument = checkAnyInstrument(quote.instrument, `${field}.instrument`) as Instrument;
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
  return targets.map(({ instrument, option, price, volatility }, i) => {
    const modelPrice = priceToday(instrument, basis, `quotes[${i}].instrument`);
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
