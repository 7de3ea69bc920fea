// Volatilities of options on an equity or property index.
import { decimal, fields, oneOf, optional, parse, positive, text, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { OptionQuote } from '../../models/calibration/quote-fit.js';
import { volatilitySchema } from '../../models/calibration/quoted-option.js';
import { indexOption } from '../../models/pricing/instruments.js';
import { written } from '../formats/cells.js';
import type { FileContents } from '../formats/contents.js';
import { openColumns } from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields } from '../table/options.js';
import type { Place, Table } from '../table/table.js';
import { cornerNames, type QuoteFile, type QuoteFileOptions, QuoteSheet, quoteOptionFields } from './quote-sheet.js';
import { EXPIRY_NAMES, LOGNORMAL_NAMES, VOLATILITY_NAMES } from './rate-quotes.js';

/** The options of {@link readIndexOptionQuotes}. */
export interface ReadIndexOptionQuotesOptions
  extends QuoteFileOptions<'expiry' | 'moneyness'>,
    ColumnOptions<'expiry' | 'strike' | 'type' | 'volatility', 'strike' | 'volatility'> {
  /** The index's level today. Required, unless the strikes are shares of it. */
  readonly spot?: number;
  /** A continuously compounded decimal. Required, and 0 for options on a total-return index. */
  readonly dividendYield: number;
  /** The index that the options are on. `'equity'` by default. */
  readonly index?: 'equity' | 'property';
  /** One of the market's named equity indices. */
  readonly name?: string;
}

function schema() {
  return fields({
    ...columnOptionFields(['expiry', 'strike', 'type', 'volatility'], ['strike', 'volatility']),
    ...quoteOptionFields('expiry', 'moneyness'),
    spot: optional(positive()),
    dividendYield: decimal(-0.1, 0.3),
    index: withDefault<'equity' | 'property'>(oneOf('equity', 'property'), 'equity'),
    name: optional(text()),
  });
}

function namesOfColumns() {
  const [expiries, strikes] = [
    [...EXPIRY_NAMES, 'maturity', 'tenor', 'term'],
    ['strike', 'strike price', 'moneyness'],
  ];
  return {
    expiry: [...expiries, ...cornerNames(expiries, strikes)],
    strike: [...strikes, ...cornerNames(strikes, expiries)],
    type: ['option type', 'call put', 'put call', 'cp'],
    volatility: [...VOLATILITY_NAMES, ...LOGNORMAL_NAMES, 'iv'],
  };
}

function typeAt(table: Table, { row, column }: Place): 'call' | 'put' {
  const word = table.text(row, column);
  if (/^c(alls?)?$/i.test(word)) return 'call';
  return /^p(uts?)?$/i.test(word) ? 'put' : table.expected(row, column, 'call or put, or C or P');
}

function isShare(table: Table, { row, column }: Place): boolean {
  const cell = table.cell(row, column);
  return (typeof cell === 'object' && 'percentage' in cell) || written(cell).includes('%');
}

/**
 * Lognormal volatilities of options on one index, as a list, or as a grid of expiries and strikes either way round.
 *
 * @example
 * ```js
 * const file = 'Expiry,Moneyness,Volatility\n1Y,90%,21%\n1Y,100%,18%\n5Y,100%,19%';
 * const { quotes } = readIndexOptionQuotes(file, { dividendYield: 0 });
 * ```
 */
export function readIndexOptionQuotes(
  contents: FileContents,
  options: ReadIndexOptionQuotesOptions,
): QuoteFile<OptionQuote> {
  const checked = parse(schema, options ?? {}, '') as ReadIndexOptionQuotesOptions;
  const { spot = 1, dividendYield, index = 'equity', name } = checked;
  const named = openColumns(contents, checked, namesOfColumns(), { numericHeader: true });
  const { table } = named;
  const terms = { needed: ['expiry', 'strike'], others: ['type'], valueName: 'volatility' } as const;
  const sheet = new QuoteSheet(named, checked, terms, named.find('volatility'));
  const expiries = sheet.years('expiry');
  const areShares =
    checked.units?.strike === 'percent' || table.columns.some((column) => /moneyness/i.test(table.name(column)));
  const strikes = sheet.cells.map((cell) => {
    const { row, column } = sheet.place('strike', cell);
    if (/^atm$/i.test(table.text(row, column))) return spot;
    const value = table.number(row, column, named.rules('strike'));
    if (value <= 0) table.expected(row, column, 'a strike above 0', 'range');
    return areShares || isShare(table, { row, column }) ? value * spot : value;
  });
  if (!strikes.some((strike) => strike >= spot / 2 && strike <= 2 * spot)) {
    const given =
      checked.spot === undefined ? 'is missing, and no strike is near 1' : `is ${spot}, far from every strike`;
    const remedy = "Give the index's level, or for strikes in percent of it set units.strike to 'percent'";
    throw new InputError('inconsistent', 'spot', `${given}. ${remedy}`);
  }
  const typeOf = (cell: Place, i: number): 'call' | 'put' => {
    if (sheet.has('type')) return typeAt(table, sheet.place('type', cell));
    return strikes[i] < spot ? 'put' : 'call';
  };
  const volatilities = volatilitySchema('lognormal');
  return sheet.read(
    (cell, i) => ({ expiry: expiries[i], moneyness: strikes[i] / spot, type: typeOf(cell, i) }),
    (cell, i) => {
      const lognormalVolatility = sheet.value(cell, named.rules('volatility'), volatilities);
      if (lognormalVolatility === 0)
        table.expected(cell.row, cell.column, 'a volatility above 0, or an empty cell', 'range');
      const option = { type: typeOf(cell, i), expiry: expiries[i], strike: strikes[i], spot, dividendYield };
      return { instrument: indexOption({ index, ...(name && { name }), ...option }), lognormalVolatility };
    },
  );
}
