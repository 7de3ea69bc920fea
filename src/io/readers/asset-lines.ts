import { type BondLine, type EquityLine, holdingFields, type PropertyLine } from '../../alm/holdings.js';
import { EQUITY_CLASSES } from '../../core/asset-classes.js';
import { fields, leaf, oneOf, optional, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { FileContents } from '../formats/contents.js';
import { DATE_ORDERS, type DateOrder, dateReadings, looksLikeDate } from '../formats/dates.js';
import {
  type RecordLayout,
  type RecordOptions,
  type RecordReport,
  readRecords,
  recordOptionFields,
} from '../table/records.js';
import type { Table } from '../table/table.js';

export interface ReadBondsOptions extends RecordOptions<BondLine> {
  /** An ISO date. With it the maturities are dates, counted from this one in years of 365.25 days. */
  readonly valuationDate?: string;
  readonly dateOrder?: DateOrder;
}

const LINE = {
  name: { type: 'text', names: ['id', 'isin'] },
  marketValue: { type: 'amount', required: true },
  bookValue: { type: 'amount', required: true },
} as const;

/** A grade of S&P and Fitch and its match at Moody's, with their notches. */
function grades(letters: string, moodys: string): string[] {
  return [letters, `${letters}+`, `${letters}-`, moodys, `${moodys}1`, `${moodys}2`, `${moodys}3`];
}

function bondLayout({ valuationDate, dateOrder }: Pick<ReadBondsOptions, 'valuationDate' | 'dateOrder'> = {}) {
  function yearsFromDates(table: Table, column: number): ((row: number) => number) | undefined {
    if (valuationDate === undefined) {
      if (!table.some(column, looksLikeDate)) return undefined;
      table.refuse(`has dates in the column "${table.name(column)}". Give the option valuationDate`, 'missing');
    }
    const dates = table.dates(column, dateOrder);
    return (row) =>
      dates[row] > valuationDate
        ? (Date.parse(dates[row]) - Date.parse(valuationDate)) / (365.25 * 86_400_000)
        : table.expected(row, column, `a date after ${valuationDate}`, 'range');
  }
  const layout: RecordLayout<BondLine> = {
    ...LINE,
    nominal: { type: 'amount', required: true, names: ['face value', 'par value', 'notional'] },
    couponRate: { type: 'ratio', required: true, names: ['coupon'] },
    maturity: {
      type: 'amount',
      required: true,
      names: ['years to maturity', 'maturity date'],
      special: yearsFromDates,
    },
    issuer: {
      type: 'choice',
      required: true,
      names: ['issuer kind', 'issuer type'],
      codes: [['sovereign'], ['otherSovereign'], ['covered'], ['corporate']],
    },
    creditStep: {
      type: 'choice',
      required: true,
      // Not "rating": in-house scales use numbers too, and often start at 1.
      names: ['credit quality step', 'cqs'],
      codes: [
        [0, 'AAA'],
        [1, ...grades('AA', 'Aa')],
        [2, ...grades('A', 'A')],
        [3, ...grades('BBB', 'Baa')],
        [4, ...grades('BB', 'Ba')],
        [5, ...grades('B', 'B')],
        [6, ...grades('CCC', 'Caa'), 'CC', 'Ca', 'C', 'D'],
        ['unrated', 'NR', 'not rated'],
      ],
    },
  };
  return layout;
}

function equityLayout(): RecordLayout<EquityLine> {
  return {
    ...LINE,
    equityClass: { type: 'choice', required: true, names: ['class'], codes: EQUITY_CLASSES.map((name) => [name]) },
    dividendYield: { type: 'ratio' },
  };
}

function propertyLayout(): RecordLayout<PropertyLine> {
  return { ...LINE, rentYield: { type: 'ratio', names: ['rental yield'] } };
}

function bondOptionsSchema() {
  const isIsoDate = (value: unknown): boolean => typeof value === 'string' && dateReadings(value) === value;
  return fields({
    ...recordOptionFields(Object.keys(bondLayout())),
    valuationDate: optional(leaf<string>(isIsoDate, { text: "a date such as '2025-12-31'" })),
    dateOrder: optional(oneOf(...DATE_ORDERS)),
  });
}

function equityOptionsSchema() {
  return fields(recordOptionFields(Object.keys(equityLayout())));
}

function propertyOptionsSchema() {
  return fields(recordOptionFields(Object.keys(propertyLayout())));
}

function holdingsSchema() {
  return fields(holdingFields());
}

function checkLine<T>(list: 'bonds' | 'equities' | 'properties'): (line: object) => T {
  return (line) => parse(holdingsSchema, { [list]: [line] }, '')[list]?.[0] as T;
}

/** One bond a row, for a fund's holdings. */
export function readBonds(
  contents: FileContents,
  options: ReadBondsOptions = {},
): RecordReport & { readonly bonds: readonly BondLine[] } {
  const checked = parse(bondOptionsSchema, options, '');
  if (checked.dateOrder && !checked.valuationDate) {
    throw new InputError('missing', 'valuationDate', 'is missing, but dateOrder is given');
  }
  const [bonds, report] = readRecords(contents, checked, bondLayout(checked), checkLine('bonds'));
  return Object.freeze({ bonds, ...report });
}

/** One equity line a row, for a fund's holdings. */
export function readEquities(
  contents: FileContents,
  options: RecordOptions<EquityLine> = {},
): RecordReport & { readonly equities: readonly EquityLine[] } {
  const checked = parse(equityOptionsSchema, options, '');
  const [equities, report] = readRecords(contents, checked, equityLayout(), checkLine('equities'));
  return Object.freeze({ equities, ...report });
}

/** One property line a row, for a fund's holdings. */
export function readProperties(
  contents: FileContents,
  options: RecordOptions<PropertyLine> = {},
): RecordReport & { readonly properties: readonly PropertyLine[] } {
  const checked = parse(propertyOptionsSchema, options, '');
  const [properties, report] = readRecords(contents, checked, propertyLayout(), checkLine('properties'));
  return Object.freeze({ properties, ...report });
}
