// Quotes by maturity alone: inflation swaps and credit spreads.
import { decimal, fields, optional, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { CreditSpreadQuote } from '../../models/calibration/credit-calibration.js';
import { recoverySchema } from '../../models/credit-model.js';
import { inflationRateSchema } from '../../models/inflation-model.js';
import { rateUnits } from '../../models/volatility.js';
import type { FileContents } from '../formats/contents.js';
import { openColumns } from '../table/named-columns.js';
import { type ColumnOptions, columnOptionFields } from '../table/options.js';
import { type QuoteFile, type QuoteFileOptions, QuoteSheet, quoteOptionFields } from './quote-sheet.js';

/** The options of {@link readInflationSwaps}. */
export interface ReadInflationSwapsOptions
  extends QuoteFileOptions<'maturity'>,
    ColumnOptions<'maturity' | 'rate', 'rate'> {}

/** The options of {@link readCreditSpreads}. */
export interface ReadCreditSpreadsOptions
  extends QuoteFileOptions<'maturity'>,
    ColumnOptions<'maturity' | 'spread' | 'defaultProbability', 'spread' | 'defaultProbability'> {
  /** The share of value kept at a default. Required with default probabilities, which it turns into spreads. */
  readonly recovery?: number;
}

const MATURITY_NAMES = ['maturities', 'maturity years', 'maturity date', 'term', 'tenor', 'year', 'years'];
const byMaturity = (valueName: string) => ({ needed: ['maturity'], others: [], valueName }) as const;

function inflationSchema() {
  return fields({ ...columnOptionFields(['maturity', 'rate'], ['rate']), ...quoteOptionFields('maturity') });
}

/**
 * Fixed rates of zero-coupon inflation swaps, down two columns or with the maturities in the header.
 *
 * @example
 * ```js
 * readInflationSwaps('Maturity,Rate\n5Y,2%\n10Y,2.1%').quotes[1]; // { maturity: 10, rate: 0.021 }
 * ```
 */
export function readInflationSwaps(
  contents: FileContents,
  options: ReadInflationSwapsOptions = {},
): QuoteFile<{
  /** In years. */
  readonly maturity: number;
  /** The fixed rate, a decimal compounded yearly. */
  readonly rate: number;
}> {
  const checked = parse(inflationSchema, options, '') as ReadInflationSwapsOptions;
  const names = { maturity: MATURITY_NAMES, rate: ['rates', 'swap rate', 'fixed rate', 'breakeven', 'quote'] };
  const named = openColumns(contents, checked, names, { numericHeader: true });
  const sheet = new QuoteSheet(named, checked, byMaturity('rate'), named.find('rate'));
  const maturities = sheet.years('maturity');
  return sheet.read(
    (_, i) => ({ maturity: maturities[i] }),
    (cell, i) => ({ maturity: maturities[i], rate: sheet.value(cell, named.rules('rate'), inflationRateSchema()) }),
  );
}

function creditSchema() {
  return fields({
    ...columnOptionFields(['maturity', 'spread', 'defaultProbability'], ['spread', 'defaultProbability']),
    ...quoteOptionFields('maturity'),
    recovery: optional(recoverySchema()),
  });
}

/**
 * One issuer's zero-coupon spreads or cumulative default probabilities, down two columns or in a row of a grid.
 *
 * @example
 * ```js
 * const file = 'Maturity,Spread\n5Y,80\n10Y,110';
 * readCreditSpreads(file, { units: { spread: 'basisPoints' } }).quotes[0]; // { maturity: 5, spread: 0.008 }
 * ```
 */
export function readCreditSpreads(
  contents: FileContents,
  options: ReadCreditSpreadsOptions = {},
): QuoteFile<CreditSpreadQuote> {
  const checked = parse(creditSchema, options, '') as ReadCreditSpreadsOptions;
  const names = {
    maturity: MATURITY_NAMES,
    spread: ['spreads', 'spread bp', 'spread bps', 'credit spread', 'z spread'],
    defaultProbability: ['cumulative default probability', 'probability of default'],
  };
  const named = openColumns(contents, checked, names, { numericHeader: true });
  const [key = 'spread', column] = named.either('spread', 'defaultProbability') ?? [];
  const sheet = new QuoteSheet(named, checked, byMaturity('spread'), column);
  const maturities = sheet.years('maturity');
  const { recovery } = checked;
  if (key !== 'spread' && recovery === undefined)
    throw new InputError('missing', 'recovery', 'is missing, and turns default probabilities into spreads');
  // Good credit's spreads in percent, such as 0.15, would pass for decimals that the model can take.
  const range = key === 'spread' ? rateUnits(checked.units?.spread ? 0.2 : 0.05) : decimal(0, 0.999999);
  return sheet.read(
    (_, i) => ({ maturity: maturities[i] }),
    (cell, i) => {
      const [maturity, value] = [maturities[i], sheet.value(cell, named.rules(key), range)];
      const spread = key === 'spread' ? value : 0 - ((1 - (recovery as number)) * Math.log1p(-value)) / maturity;
      return { maturity, spread };
    },
  );
}
