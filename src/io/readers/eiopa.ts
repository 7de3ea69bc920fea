// EIOPA's monthly workbook of risk-free rates. Its shocked sheets are never opened: since July 2023 most files store
// stale values there, and count on a spreadsheet to recalculate them.

import { fields, flag, list, nested, oneOf, optional, parse, show, text, wholeNumber } from '../../core/checks.js';
import { InputError, renamed } from '../../core/errors.js';
import { requireFormat } from '../../core/saved-json.js';
import { isSealed, seal } from '../../core/specification.js';
import { checkPublishedCurve, type PublishedCurve } from '../../curves/published-curve.js';
import { checkContents, type FileContents, isZip } from '../formats/contents.js';
import { dateReadings } from '../formats/dates.js';
import { openWorkbook, type Workbook } from '../formats/workbook.js';
import { openArchive } from '../formats/zip.js';
import { currencyOf, isoCountry } from './eiopa-currencies.js';
import { FIRST_DAY_OF_REVIEW, methodFault, OTHER_METHOD } from './eiopa-method.js';
import { type CurveColumn, readCurveColumns } from './eiopa-sheet.js';

/** One column of the workbook: a country, or the euro area. */
export interface EiopaMarket {
  /** An ISO 3166 code, or `'EUR'`. The United Kingdom is `'GB'` in every year. */
  readonly country: string;
  /** The country's name, as the workbook spells it. */
  readonly name: string;
  /** An ISO 4217 code. Absent for a country that the library does not know. */
  readonly currency?: string;
  /** EIOPA's code for the quotes behind the curve: `'SWP'`, `'OIS'`, `'GOV'`, or `'PEE'` for a pegged currency. */
  readonly instrument: string;
  /** How often a year those quotes pay. 0 for zero-coupon rates. */
  readonly paymentsPerYear: number;
  /** The curve without the volatility adjustment. */
  readonly basic: PublishedCurve;
  /** With the volatility adjustment, where EIOPA gives one. */
  readonly adjusted?: PublishedCurve;
  /** Only on a market whose curves are older than the workbook: their ISO date. */
  readonly date?: string;
  /** Only on a market whose rates do not follow Smith-Wilson: how they differ. `eiopaCurve` refuses it. */
  readonly methodFault?: string;
}

/** A month of EIOPA's curves, as plain data that survives JSON. */
export interface EiopaWorkbook {
  readonly kind: 'eiopaWorkbook';
  /** The version of this saved form. */
  readonly formatVersion: 1;
  /** The ISO date of the curves. */
  readonly date: string;
  /** One for each column of the workbook. */
  readonly markets: readonly EiopaMarket[];
}

/** The options of {@link eiopaCurve}. */
export interface EiopaCurveOptions {
  /** Whether to take the curve with the volatility adjustment. False by default. */
  readonly withVolatilityAdjustment?: boolean;
}

const FORMAT_VERSION = 1;
const FILE = 'file';
const BASIC_SHEET = 'RFR_spot_no_VA';
const ADJUSTED_SHEET = 'RFR_spot_with_VA';

/** The workbook itself, or the one inside EIOPA's monthly archive, whose members change their spelling. */
function workbookBytes(contents: FileContents): FileContents {
  const bytes = checkContents(contents, FILE);
  if (typeof bytes === 'string' || !isZip(bytes)) return bytes;
  const archive = openArchive(bytes, FILE);
  if (archive.names.some((name) => /^xl\//i.test(name))) return bytes;
  // Names that start with ._ or ~$ are what macOS and Excel leave beside a file.
  const found = archive.names.filter(
    (name) => /term.?structures?[^/]*\.xlsx$/i.test(name) && !/(^|\/)(\._|~\$)/.test(name),
  );
  if (found.length === 1) return archive.read(found[0]) as Uint8Array;
  const members = (found.length > 0 ? found : archive.names).slice(0, 10).join(', ');
  const problem = `is an archive with ${found.length} Term_Structures workbooks, expected one. It holds ${members}`;
  throw new InputError('format', FILE, problem);
}

function openTermStructures(contents: FileContents): Workbook {
  const workbook = openWorkbook(workbookBytes(contents), FILE);
  if (workbook.sheetNames.some((name) => /^\s*RFR_spot/i.test(name))) return workbook;
  const problem = `is not EIOPA's Term_Structures workbook: it has no sheet "${BASIC_SHEET}"`;
  throw new InputError('format', FILE, `${problem}. Its sheets are ${workbook.sheetNames.join(', ')}`);
}

/** The date at the top of the first sheet, where the day comes before the month. */
function menuDate(workbook: Workbook): string | undefined {
  const name = workbook.sheetNames.find((sheet) => /^\s*main.?menu\s*$/i.test(sheet));
  const readings = name && dateReadings(workbook.sheet(name).rows[0]?.[0], { from1904: workbook.from1904 });
  return typeof readings === 'object' ? readings.dayMonthYear : readings;
}

/** That of the first curve, the euro's. EIOPA has left another country's a month old, but never newer. */
function workbookDate(workbook: Workbook, columns: readonly CurveColumn[]): string {
  const [first] = columns;
  const date = first.date ?? menuDate(workbook);
  if (!date) throw new InputError('format', FILE, 'has no date, in its identifiers or in cell A1 of sheet Main_Menu');
  const other = columns.find(
    ({ country, date: own = date }) => own > date || (own < date && country === first.country),
  );
  if (other)
    throw new InputError('format', FILE, `mixes dates: ${first.identifier} of ${date} and ${other.identifier}`);
  return date;
}

/** Both sheets. One that is laid out otherwise may be of the method of 2027. */
function curveSheets(workbook: Workbook): CurveColumn[][] {
  try {
    return [BASIC_SHEET, ADJUSTED_SHEET].map((name) =>
      readCurveColumns(workbook.sheet(name), name === ADJUSTED_SHEET, FILE),
    );
  } catch (error) {
    const isLayout = error instanceof InputError && /no row "|no sheet|an identifier/.test(error.message);
    throw isLayout || (menuDate(workbook) ?? '') >= FIRST_DAY_OF_REVIEW
      ? renamed(error, String, `. ${OTHER_METHOD}`)
      : error;
  }
}

/** One odd country must not cost the month, but the euro or a tenth of the curves show another method. */
function requireSmithWilson(markets: readonly EiopaMarket[], date: string): void {
  const odd = markets.filter((market) => market.methodFault);
  if (odd.length <= markets.length / 10 && !odd.some(({ currency }) => currency === 'EUR')) return;
  const problem = `is not a Smith-Wilson workbook: its curve of ${date} for ${odd[0].name} ${odd[0].methodFault}`;
  throw new InputError('format', FILE, `${problem}. ${OTHER_METHOD}`);
}

function marketOf(column: CurveColumn, withAdjustment: CurveColumn, date: string): EiopaMarket {
  const {
    country,
    name,
    date: own = date,
    instrument,
    paymentsPerYear,
    volatilityAdjustment: _,
    ...parameters
  } = column;
  const [oldest] = [own, withAdjustment.date ?? date].sort();
  const fault = methodFault(column, date);
  const { volatilityAdjustment, alpha, rates } = withAdjustment;
  const currency = currencyOf(country, date);
  const curve = (input: object): PublishedCurve => checkPublishedCurve(input, `${FILE}.${country}`);
  return {
    country,
    name,
    ...(currency && { currency }),
    instrument,
    paymentsPerYear,
    basic: curve(parameters),
    ...(volatilityAdjustment !== undefined && {
      adjusted: curve({
        ...parameters,
        alpha,
        rates,
        volatilityAdjustment,
        basic: { alpha: column.alpha, rates: column.rates },
      }),
    }),
    ...(oldest < date && { date: oldest }),
    ...(fault && { methodFault: fault }),
  };
}

/**
 * Every curve of a monthly `Term_Structures` workbook, from its bytes or those of the zip archive that it comes in.
 *
 * @example
 * ```js
 * async function countriesIn(path) {
 *   const { readFile } = await import('node:fs/promises');
 *   return readEiopaWorkbook(await readFile(path)).markets.map(({ country }) => country);
 * }
 * ```
 */
export function readEiopaWorkbook(file: Uint8Array | ArrayBuffer): EiopaWorkbook {
  const workbook = openTermStructures(file);
  const [basic, adjusted] = curveSheets(workbook);
  const date = workbookDate(workbook, [...basic, ...adjusted]);
  const twinIn = (columns: CurveColumn[], sheet: string, { country, name }: CurveColumn): CurveColumn => {
    const twin = columns.find((column) => column.country === country);
    if (twin) return twin;
    throw new InputError('format', FILE, `has no curve for ${name} on sheet ${sheet}`);
  };
  for (const column of adjusted) twinIn(basic, BASIC_SHEET, column);
  const markets = basic.map((column) => marketOf(column, twinIn(adjusted, ADJUSTED_SHEET, column), date));
  requireSmithWilson(markets, date);
  return seal<EiopaWorkbook>({ kind: 'eiopaWorkbook', formatVersion: FORMAT_VERSION, date, markets });
}

function workbookSchema() {
  const market = fields({
    country: text(),
    name: text(),
    currency: optional(text()),
    instrument: text(),
    paymentsPerYear: wholeNumber(0, 13),
    basic: nested('a curve'),
    adjusted: optional(nested('a curve')),
    date: optional(text()),
    methodFault: optional(text()),
  });
  return fields({
    kind: oneOf('eiopaWorkbook'),
    formatVersion: oneOf(FORMAT_VERSION),
    date: text(),
    markets: list(market),
  });
}

function optionsSchema() {
  return fields({ withVolatilityAdjustment: optional(flag()) });
}

function checkWorkbook(value: unknown): EiopaWorkbook {
  if (isSealed<EiopaWorkbook>(value, 'eiopaWorkbook')) return value;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
    throw new InputError('type', 'workbook', "is a file's bytes, expected what readEiopaWorkbook makes of them");
  }
  if ((value as EiopaWorkbook | undefined)?.kind === 'eiopaWorkbook')
    requireFormat(value as EiopaWorkbook, FORMAT_VERSION, 'workbook');
  return parse(workbookSchema, value, 'workbook') as EiopaWorkbook;
}

export function findMarket({ markets, date }: EiopaWorkbook, wanted: string): EiopaMarket {
  const key = wanted.trim().toUpperCase();
  const named = markets.find(({ country, name }) => country === isoCountry(key) || name.toUpperCase() === key);
  // A currency means its issuer's curve: Switzerland's for the franc, not Liechtenstein's.
  const market = named ?? markets.find(({ country, currency }) => currency === key && key.startsWith(country));
  if (market) return market;
  const currencies = [...new Set(markets.flatMap(({ currency }) => currency ?? []))].sort().join(', ');
  const problem = `is ${show(wanted)}, which is no currency or country in the workbook of ${date}`;
  throw new InputError('range', 'currency', `${problem}. Its currencies are ${currencies}`);
}

/**
 * One curve of a workbook, by its currency (`'EUR'`), or by a country's code or name. A country's volatility
 * adjustment can be higher than its currency's.
 *
 * @example
 * ```js
 * function adjustedEuroCurve(bytes) {
 *   return eiopaCurve(readEiopaWorkbook(bytes), 'EUR', { withVolatilityAdjustment: true });
 * }
 * ```
 */
export function eiopaCurve(workbook: EiopaWorkbook, currency: string, options: EiopaCurveOptions = {}): PublishedCurve {
  const checked = checkWorkbook(workbook);
  const market = findMarket(checked, parse(text, currency, 'currency'));
  if (market.methodFault) {
    const problem = `is ${show(currency)}, whose curve of ${checked.date} ${market.methodFault}`;
    throw new InputError('inconsistent', 'currency', `${problem}. Give its rates to zeroCurve. ${OTHER_METHOD}`);
  }
  const which = parse(optionsSchema, options, '').withVolatilityAdjustment ? 'adjusted' : 'basic';
  if (market[which] === undefined) {
    const problem = `is true, but EIOPA gives none for ${market.name} on ${checked.date}`;
    throw new InputError('inconsistent', 'withVolatilityAdjustment', problem);
  }
  return checkPublishedCurve(market[which], `workbook.markets[${checked.markets.indexOf(market)}].${which}`);
}
