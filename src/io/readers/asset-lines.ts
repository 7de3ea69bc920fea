import { type BondLine, type EquityLine, holdingFields, type PropertyLine } from '../../alm/assets/holdings.js';
import { EQUITY_CLASSES } from '../../core/asset-classes.js';
import { fields, oneOf, optional, parse } from '../../core/checks.js';
import { dateSchema } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import type { FileContents } from '../formats/contents.js';
import { DATE_ORDERS, type DateOrder, dateReadings, looksLikeDate } from '../formats/dates.js';
import { datesAt } from '../table/cell-dates.js';
import { columnCells } from '../table/named-columns.js';
import {
  type RecordLayout,
  type RecordOptions,
  type RecordReport,
  readRecords,
  recordOptionFields,
} from '../table/records.js';
import type { Table } from '../table/table.js';
import { creditStepOf } from './ratings.js';

export interface ReadBondsOptions extends RecordOptions<BondLine> {
  /** An ISO date. Maturities that are dates are counted from it, in years of 365.25 days. */
  readonly valuationDate?: string;
  readonly dateOrder?: DateOrder;
}

const LINE = {
  name: { type: 'text', names: ['id', 'isin'] },
  marketValue: { type: 'amount', required: true },
  bookValue: { type: 'amount', required: true },
} as const;

/** A two-digit year this recent is of a bond that has matured, not of one with nearly a century to run. */
const RECENT_YEARS = 2;

function bondLayout({ valuationDate, dateOrder }: Pick<ReadBondsOptions, 'valuationDate' | 'dateOrder'> = {}) {
  function yearsFromDates(table: Table, column: number): ((row: number) => number) | undefined {
    if (valuationDate === undefined) {
      if (!table.some(column, looksLikeDate)) return undefined;
      table.refuse(`has dates in the column "${table.name(column)}". Give the option valuationDate`, 'missing');
    }
    if (!table.some(column, (cell) => dateReadings(cell) !== undefined)) return undefined;
    const dates = datesAt(
      table,
      columnCells(table, column),
      dateOrder,
      Number(valuationDate.slice(0, 4)) - RECENT_YEARS,
    );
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
      type: 'years',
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
      codes: [[0], [1], [2], [3], [4], [5], [6], ['unrated']],
      decode: creditStepOf,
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
  return fields({
    ...recordOptionFields(Object.keys(bondLayout())),
    valuationDate: optional(dateSchema()),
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

function checkLine(list: 'bonds' | 'equities' | 'properties'): (line: object) => void {
  return (line) => parse(holdingsSchema, { [list]: [line] }, '');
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
  return readRecords(contents, checked, 'bonds', bondLayout(checked), checkLine('bonds'));
}

/** One equity line a row, for a fund's holdings. */
export function readEquities(
  contents: FileContents,
  options: RecordOptions<EquityLine> = {},
): RecordReport & { readonly equities: readonly EquityLine[] } {
  const checked = parse(equityOptionsSchema, options, '');
  return readRecords(contents, checked, 'equities', equityLayout(), checkLine('equities'));
}

/** One property line a row, for a fund's holdings. */
export function readProperties(
  contents: FileContents,
  options: RecordOptions<PropertyLine> = {},
): RecordReport & { readonly properties: readonly PropertyLine[] } {
  const checked = parse(propertyOptionsSchema, options, '');
  return readRecords(contents, checked, 'properties', propertyLayout(), checkLine('properties'));
}
