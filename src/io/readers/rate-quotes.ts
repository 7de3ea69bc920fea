// Volatilities of swaptions and of caps.
import { decimal, fields, nested, oneOf, optional, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { type Curve, checkCurve } from '../../curves/curve.js';
import { logPricesOf } from '../../curves/log-prices.js';
import { atTheMoneyRate } from '../../models/calibration/at-the-money.js';
import type { OptionQuote } from '../../models/calibration/quote-fit.js';
import { type VolatilityConvention, volatilitySchema } from '../../models/calibration/quoted-option.js';
import { interestRateCap, swaption } from '../../models/pricing/instruments.js';
import type { FileContents } from '../formats/contents.js';
import { nameKey } from '../table/grid.js';
import { type NamedColumns, openColumns } from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields } from '../table/options.js';
import type { Place } from '../table/table.js';
import { cornerNames, type QuoteFile, type QuoteFileOptions, QuoteSheet, quoteOptionFields } from './quote-sheet.js';

/** What the readers of swaption and cap volatilities share. */
export interface RateQuoteFileOptions {
  /** Today's curve, which gives the strikes at the money. */
  readonly curve: Curve;
  /** Required, unless the name of the volatilities' column says it. */
  readonly convention?: VolatilityConvention;
  /** Added to the forward rate and the strike of shifted lognormal volatilities, a decimal. */
  readonly shift?: number;
}

/** The options of {@link readSwaptionQuotes}. */
export interface ReadSwaptionQuotesOptions
  extends RateQuoteFileOptions,
    QuoteFileOptions<'expiry' | 'tenor' | 'strikeSpread'>,
    ColumnOptions<
      'expiry' | 'tenor' | 'strike' | 'strikeSpread' | 'volatility',
      'strike' | 'strikeSpread' | 'volatility'
    > {
  /** How often a year the fixed leg pays. 1 by default. */
  readonly paymentsPerYear?: number;
}

/** The options of {@link readCapQuotes}. */
export interface ReadCapQuotesOptions
  extends RateQuoteFileOptions,
    QuoteFileOptions<'maturity' | 'strike'>,
    ColumnOptions<'maturity' | 'strike' | 'volatility', 'strike' | 'volatility'> {
  /** 2 for caps on a six-month rate. The period that starts today is left out. */
  readonly paymentsPerYear: number;
}

const prefixed = (...kinds: string[]): string[] =>
  kinds.flatMap((kind) => ['volatility', 'vol'].map((word) => `${kind} ${word}`));
const inUnits = (names: readonly string[]): string[] =>
  names.flatMap((name) => [name, `${name} bp`, `${name} bps`, `${name} pct`]);

export const EXPIRY_NAMES = ['expiry', 'expiries', 'expiry date', 'expiration', 'option tenor', 'option expiry'];
export const LOGNORMAL_NAMES = prefixed('lognormal', 'black');
export const VOLATILITY_NAMES = ['volatility', 'vol', 'quote', ...prefixed('implied')];
const NORMAL_NAMES = prefixed('normal', 'bachelier');
const TENOR_NAMES = ['tenor', 'tenors', 'swap tenor', 'swap length', 'swap term', 'underlying tenor'];
const MATURITY_NAMES = ['maturity', 'tenor', 'term', 'expiry', 'cap tenor'];
const volatilityNames = (): string[] =>
  inUnits([...VOLATILITY_NAMES, ...NORMAL_NAMES, ...LOGNORMAL_NAMES, ...prefixed('shifted lognormal')]);

function rateQuoteFields() {
  return {
    curve: nested('a curve'),
    convention: optional(oneOf('normal', 'lognormal')),
    shift: optional(decimal(0, 0.2)),
  };
}

/** No swap rate is so steady that its lognormal volatility is below this, and nearly every normal one is. */
const LEAST_LOGNORMAL = 0.02;
const strikeSchema = () => decimal(-0.2, 0.2);

function conventionOf({ table, find }: NamedColumns<'volatility'>, options: Omit<RateQuoteFileOptions, 'curve'>) {
  const column = find('volatility');
  const name = column === undefined ? '' : nameKey(table.name(column));
  const stated = /lognormal|black/.test(name) ? 'lognormal' : /normal|bachelier/.test(name) ? 'normal' : undefined;
  const convention = options.convention ?? stated;
  if (!convention) {
    throw new InputError(
      'missing',
      'convention',
      "is missing, expected 'normal' or 'lognormal': the file does not say",
    );
  }
  if (stated && stated !== convention) {
    throw new InputError('inconsistent', 'convention', `is '${convention}', but the file's volatilities are ${stated}`);
  }
  if (options.shift && convention === 'normal')
    throw new InputError('inconsistent', 'shift', 'applies only to lognormal volatilities');
  if (options.shift === undefined && name.includes('shifted'))
    throw new InputError('missing', 'shift', "is missing, and the file's volatilities are shifted");
  return convention;
}

function volatilityReader<Term extends string>(
  named: NamedColumns<'volatility'>,
  sheet: QuoteSheet<Term>,
  options: Omit<RateQuoteFileOptions, 'curve'>,
): (cell: Place) => Omit<OptionQuote, 'instrument'> {
  const convention = conventionOf(named, options);
  const [schema, rules] = [volatilitySchema(convention), named.rules('volatility')];
  return (cell) => {
    const value = sheet.value(cell, rules, schema);
    if (value === 0) sheet.table.expected(cell.row, cell.column, 'a volatility above 0, or an empty cell', 'range');
    if (convention === 'normal') return { normalVolatility: value };
    if (value < LEAST_LOGNORMAL) {
      sheet.table.expected(cell.row, cell.column, `a lognormal volatility of 2% or more. Is it a normal one?`, 'range');
    }
    return { lognormalVolatility: value, ...(options.shift && { shift: options.shift }) };
  };
}

function swaptionSchema() {
  return fields({
    ...columnOptionFields(
      ['expiry', 'tenor', 'strike', 'strikeSpread', 'volatility'],
      ['strike', 'strikeSpread', 'volatility'],
    ),
    ...quoteOptionFields('expiry', 'tenor', 'strikeSpread'),
    ...rateQuoteFields(),
    paymentsPerYear: withDefault(wholeNumber(1, 13), 1),
  });
}

/**
 * Swaption volatilities, as a list, a grid of expiries by tenors, or a row of strike spreads for each expiry and tenor.
 *
 * @example
 * ```js
 * const file = 'Expiry,Tenor,Normal volatility\n1Y,10Y,0.0072\n5Y,10Y,0.0068';
 * const { quotes } = readSwaptionQuotes(file, { curve });
 * ```
 */
export function readSwaptionQuotes(contents: FileContents, options: ReadSwaptionQuotesOptions): QuoteFile<OptionQuote> {
  const checked = parse(swaptionSchema, options ?? {}, '') as ReadSwaptionQuotesOptions;
  const logPrices = logPricesOf(checkCurve(checked.curve, 'curve'));
  const names = {
    expiry: [...EXPIRY_NAMES, ...cornerNames(EXPIRY_NAMES, TENOR_NAMES)],
    tenor: [...TENOR_NAMES, ...cornerNames(TENOR_NAMES, EXPIRY_NAMES)],
    strike: inUnits(['strike']),
    strikeSpread: inUnits(['strike spread', 'strike offset', 'offset', 'relative strike']),
    volatility: volatilityNames(),
  };
  const named = openColumns(contents, checked, names, { numericHeader: true });
  const terms = { needed: ['expiry', 'tenor'], others: ['strikeSpread', 'strike'], valueName: 'volatility' } as const;
  const sheet = new QuoteSheet(named, checked, terms, named.find('volatility'));
  const volatilityAt = volatilityReader(named, sheet, checked);
  const [expiries, tenors] = [sheet.years('expiry'), sheet.years('tenor')];
  const given = (['strike', 'strikeSpread'] as const).find((term) => sheet.has(term));
  const optionAt = (cell: Place, i: number) => {
    const common = { expiry: expiries[i], tenor: tenors[i], paymentsPerYear: checked.paymentsPerYear };
    const forward = (): number => atTheMoneyRate(swaption({ ...common, type: 'payer', strike: 0 }), logPrices);
    const rate = given && sheet.rate(sheet.place(given, cell), named.rules(given));
    if (given && rate) sheet.checked(rate, sheet.place(given, cell), named.rules(given), strikeSchema());
    const isAbsolute = given === 'strike' && rate !== undefined;
    const strikeSpread = isAbsolute ? rate - forward() : (rate ?? 0);
    return { common, strikeSpread, strike: () => (isAbsolute ? rate : forward() + strikeSpread) };
  };
  return sheet.read(
    (cell, i) => ({ expiry: expiries[i], tenor: tenors[i], strikeSpread: optionAt(cell, i).strikeSpread }),
    (cell, i) => {
      const { common, strike, strikeSpread } = optionAt(cell, i);
      // Out of the money, a price is all time value, and keeps the volatility's digits.
      const type = strikeSpread < 0 ? 'receiver' : 'payer';
      return { instrument: swaption({ ...common, type, strike: strike() }), ...volatilityAt(cell) };
    },
  );
}

function capSchema() {
  return fields({
    ...columnOptionFields(['maturity', 'strike', 'volatility'], ['strike', 'volatility']),
    ...quoteOptionFields('maturity', 'strike'),
    ...rateQuoteFields(),
    paymentsPerYear: wholeNumber(1, 13),
  });
}

/**
 * Flat volatilities of caps, as a list or a grid of maturities by strikes. Without a strike, a cap is at the money.
 *
 * @example
 * ```js
 * const file = 'Maturity,Strike,Normal volatility\n5Y,3%,0.0075\n10Y,3%,0.0071';
 * const { quotes } = readCapQuotes(file, { curve, paymentsPerYear: 2 });
 * ```
 */
export function readCapQuotes(contents: FileContents, options: ReadCapQuotesOptions): QuoteFile<OptionQuote> {
  const checked = parse(capSchema, options ?? {}, '') as ReadCapQuotesOptions;
  const { paymentsPerYear } = checked;
  const logPrices = logPricesOf(checkCurve(checked.curve, 'curve'));
  const names = {
    maturity: [...MATURITY_NAMES, ...cornerNames(MATURITY_NAMES, ['strike'])],
    strike: [...inUnits(['strike']), ...cornerNames(['strike'], MATURITY_NAMES)],
    volatility: volatilityNames(),
  };
  const named = openColumns(contents, checked, names, { numericHeader: true });
  const column = named.find('volatility');
  const needed = column === undefined ? (['maturity', 'strike'] as const) : (['maturity'] as const);
  const sheet = new QuoteSheet(named, checked, { needed, others: ['strike'], valueName: 'volatility' }, column);
  const volatilityAt = volatilityReader(named, sheet, checked);
  const maturities = sheet.years('maturity');
  const start = 1 / paymentsPerYear;
  const strikeAt = (cell: Place): number | undefined => {
    const rate = sheet.has('strike') ? sheet.rate(sheet.place('strike', cell), named.rules('strike')) : undefined;
    return rate && sheet.checked(rate, sheet.place('strike', cell), named.rules('strike'), strikeSchema());
  };
  return sheet.read(
    (cell, i) => ({ maturity: maturities[i], strike: strikeAt(cell) ?? 'atTheMoney' }),
    (cell, i) => {
      const { row, column } = sheet.place('maturity', cell);
      if (maturities[i] <= start) sheet.table.expected(row, column, 'a maturity after the first period', 'range');
      const common = { start, maturity: maturities[i], paymentsPerYear };
      const strike = strikeAt(cell) ?? atTheMoneyRate(interestRateCap({ ...common, strike: 0 }), logPrices);
      return { instrument: interestRateCap({ ...common, strike }), ...volatilityAt(cell) };
    },
  );
}
