// An investment fund from its Tripartite Template (TPT), versions 6 and 7.
import type { Holdings, InvestmentFund } from '../../../alm/assets/holdings.js';
import { currencySchema } from '../../../alm/assets/lines.js';
import { fields, numberIn, oneOf, optional, parse, positive, text } from '../../../core/checks.js';
import { InputError } from '../../../core/errors.js';
import type { FileContents } from '../../formats/contents.js';
import { reported } from '../../table/coverage.js';
import { type FileOptions, fileOptionFields, type ReadReport } from '../../table/options.js';
import { datedOptionFields, type ValuationDateOptions } from '../dated-terms.js';
import type { Reading } from './bonds.js';
import { currencyOf, lineOf, positionOf } from './positions.js';
import { type Field, Template } from './template.js';

/** The options of {@link readTripartiteTemplate}. */
export interface ReadTripartiteTemplateOptions extends FileOptions, ValuationDateOptions {
  /** The value held, in the holder's currency. With neither this nor `shares`, the whole fund is held. */
  readonly marketValue?: number;
  /** In its place, the number of shares held. */
  readonly shares?: number;
  /** The book value of what is held, in the holder's currency. Its market value by default. */
  readonly bookValue?: number;
  /** The fund's name, in place of the template's. */
  readonly name?: string;
  /** The holder's currency, an ISO 4217 code. `'EUR'` by default. */
  readonly currency?: string;
  /** Of coupons and margins. `'percent'` by default, as the template prescribes. */
  readonly couponUnit?: 'percent' | 'one';
  /** A position that can be no line is an error by default. `'type2'` holds it as type 2 equity, or below 0 as an overdraft. */
  readonly unmapped?: 'refuse' | 'type2';
}

/** A position of the template that no kind of asset line can describe. */
export interface UnmappedPosition {
  /** Its row in the file, from 1. */
  readonly row: number;
  /** The position's name. */
  readonly name: string;
  /** Why it can be no line, in plain words. */
  readonly reason: string;
  /** The value of the share held, in the holder's currency. */
  readonly marketValue: number;
}

/** The result of {@link readTripartiteTemplate}. */
export interface TripartiteTemplate extends ReadReport {
  /** The share held, line by line, for the `funds` of a portfolio. */
  readonly fund: InvestmentFund;
  /** The whole fund's net assets as stated, in `currency`. */
  readonly netAssets: number;
  /** What the whole fund's positions add up to, in `currency`. */
  readonly positionsValue: number;
  /** The fund's own currency, an ISO 4217 code. */
  readonly currency: string;
  /** The template's own ISO date. */
  readonly valuationDate: string;
  /** The positions that the option `unmapped` had held as type 2 equity or as an overdraft. */
  readonly unmapped: readonly UnmappedPosition[];
  /** What stood in for terms that the template or a line lacks, each with its rows. */
  readonly assumptions: readonly string[];
  /** Reasons to check the file, in plain words. Usually empty. */
  readonly warnings: readonly string[];
}

/** The shares of net assets by which the positions may miss them: without a word, and at all. */
const ROUNDING = 1e-4;
const LARGEST_GAP = 0.01;
/** If no coupon is above this, they were probably written as decimals. */
const SUSPECT_COUPON = 0.002;

function optionsSchema() {
  return fields({
    ...fileOptionFields(),
    ...datedOptionFields(),
    marketValue: optional(positive(1e18)),
    shares: optional(positive(1e18)),
    bookValue: optional(numberIn(0, 1e18)),
    name: optional(text()),
    currency: optional(currencySchema()),
    couponUnit: optional(oneOf('percent', 'one')),
    unmapped: optional(oneOf('refuse', 'type2')),
  });
}

function requireOneFund(template: Template): void {
  for (const field of ['fundCode', 'fundName', 'fundCurrency', 'netAssets', 'valuationDate'] satisfies Field[]) {
    const first = template.text(0, field);
    const row = template.table.rows.findIndex(
      (_, one) => template.text(one, field)?.toUpperCase() !== first?.toUpperCase(),
    );
    if (row >= 0) template.expected(row, field, `${first ?? 'nothing'} as before. Pick one fund and date with where`);
  }
}

function heldValueOf(template: Template, netAssets: number, options: ReadTripartiteTemplateOptions): number {
  const { marketValue, shares, currency = 'EUR' } = options;
  if (marketValue !== undefined) return marketValue;
  const own = currencyOf(template, 0, 'fundCurrency');
  if (own !== currency)
    throw new InputError(
      'missing',
      'marketValue',
      `is missing, but the fund is in ${own} and its holder in ${currency}`,
    );
  if (shares === undefined) return netAssets;
  const field = template.has(0, 'sharePrice') || !template.has(0, 'shareCount') ? 'sharePrice' : 'shareCount';
  const figure = template.amount(0, field);
  if (figure <= 0) template.expected(0, field, 'more than 0');
  return shares * (field === 'sharePrice' ? figure : netAssets / figure);
}

function rowsText(rows: readonly number[]): string {
  const more = rows.length > 10 ? ` and ${rows.length - 10} more` : '';
  return `row${rows.length > 1 ? 's' : ''} ${rows.slice(0, 10).join(', ')}${more}`;
}

function readPositions(reading: Reading, mayStandIn: boolean) {
  const { table } = reading.template;
  const unmapped: UnmappedPosition[] = [];
  const parts = table.rows.map((_, row): Holdings => {
    const position = positionOf(reading, row);
    if (!('reason' in position)) return position;
    const { field, reason } = position;
    const remedy = "Set the option unmapped to 'type2' to hold its value as type 2 equity";
    if (!mayStandIn) table.fail(row, reading.template.column(field), `marks ${reason}, which is not read. ${remedy}`);
    const line = lineOf(reading, row);
    const { name, marketValue } = line;
    unmapped.push({ row: table.rowNumber(row), name, reason, marketValue });
    return marketValue < 0 ? { cash: marketValue } : { equities: [{ ...line, equityClass: 'type2' }] };
  });
  const lists = (['bonds', 'equities', 'properties', 'deposits', 'funds'] as const)
    .map((list) => [list, parts.flatMap((part): readonly object[] => part[list] ?? [])] as const)
    .filter(([, lines]) => lines.length > 0);
  const cash = parts.reduce((total, part) => total + (part.cash ?? 0), 0);
  const holdings: Holdings = { ...Object.fromEntries(lists), ...(cash !== 0 && { cash }) };
  return { holdings, unmapped };
}

function haveTinyCoupons({ bonds = [] }: Holdings): boolean {
  const coupons = bonds.filter(({ couponType, couponRate }) => !couponType && couponRate > 0);
  return coupons.length > 0 && coupons.every(({ couponRate }) => couponRate < SUSPECT_COUPON);
}

/**
 * One position a row, with columns that start with the template's field numbers. The lines are scaled to the share
 * held.
 *
 * @example
 * ```js
 * const file = `3_Portfolio_name,4_Currency,5_Net_assets,6_Date,12_CIC,17_Name,21_Currency,24_Value,46_Issuer,59_Step
 * Europe,EUR,1000,2025-12-31,FR31,Motors,EUR,1000,Motors,2`;
 * readTripartiteTemplate(file, { marketValue: 50 }).fund.holdings.equities[0].marketValue; // 50
 * ```
 */
export function readTripartiteTemplate(
  contents: FileContents,
  options: ReadTripartiteTemplateOptions = {},
): TripartiteTemplate {
  const given = parse(optionsSchema, options, '');
  if (given.marketValue !== undefined && given.shares !== undefined)
    throw new InputError('inconsistent', 'shares', 'is given, but so is marketValue');
  const template = new Template(contents, given, given.dateOrder);
  const { table } = template;
  requireOneFund(template);
  const netAssets = template.amount(0, 'netAssets');
  if (netAssets <= 0) template.expected(0, 'netAssets', 'more than 0');
  const positionsValue = table.rows.reduce((total, _, row) => total + template.amount(row, 'marketValue'), 0);
  const gap = Math.abs(positionsValue / netAssets - 1);
  const sum = `add up to ${Number(positionsValue.toPrecision(12))}`;
  if (gap > LARGEST_GAP)
    table.fail(0, template.column('netAssets'), `is ${netAssets}, but the positions ${sum}`, 'inconsistent');

  const marketValue = heldValueOf(template, netAssets, given);
  const ownDate = template.date(0, 'valuationDate');
  const { valuationDate = ownDate, couponUnit = 'percent', bookValue } = given;
  const assumed = new Map<string, number[]>();
  const assume = (row: number, assumption: string): void => {
    if (!assumed.has(assumption)) assumed.set(assumption, []);
    assumed.get(assumption)?.push(table.rowNumber(row));
  };
  const reading = { template, valuationDate, couponUnit, scale: marketValue / positionsValue, assume };
  const { holdings, unmapped } = readPositions(reading, given.unmapped === 'type2');
  const name = given.name ?? template.text(0, 'fundName') ?? table.text(0, template.column('fundCode'));
  const warnings = [
    gap > ROUNDING && `The positions ${sum}, and net assets are ${netAssets}. The gap is spread over all lines`,
    valuationDate !== ownDate && `The positions are of ${ownDate}, but the valuation is of ${valuationDate}`,
    given.marketValue === undefined &&
      marketValue > netAssets * (1 + ROUNDING) &&
      'The shares held are worth more than the net assets',
    !given.couponUnit &&
      haveTinyCoupons(holdings) &&
      "Every fixed coupon is under 0.2%. If they are decimals and not percentages, set couponUnit to 'one'",
    unmapped.length > 0 &&
      `Positions that can be no line are held as type 2 equity, or below 0 as an overdraft, so their own exposures and hedges do not count: ${rowsText(unmapped.map(({ row }) => row))}`,
  ].filter((warning) => warning !== false);
  const read = {
    fund: { name, marketValue, ...(bookValue !== undefined && { bookValue }), holdings },
    netAssets,
    positionsValue,
    currency: currencyOf(template, 0, 'fundCurrency'),
    valuationDate: ownDate,
    unmapped,
    assumptions: [...assumed].map(([assumption, rows]) => `${assumption}: ${rowsText(rows)}`),
    warnings,
  };
  return reported(read, table.report());
}
