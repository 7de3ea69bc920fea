import {
  type BondLine,
  bondFields,
  type EquityLine,
  equityFields,
  type PropertyLine,
  propertyFields,
} from '../../alm/assets/lines.js';
import { type UnitFund, unitFundSchema } from '../../alm/assets/unit-fund.js';
import { fields, list, oneOf, optional, parse } from '../../core/checks.js';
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
  recordOptionFields,
} from '../table/record-options.js';
import { readRecords } from '../table/records.js';
import type { Table } from '../table/table.js';
import {
  CREDIT_STEP,
  choiceOf,
  equityClassLayout,
  issuerLayout,
  RATIO,
  required,
  YEARS,
  YES_OR_NO,
} from './field-layouts.js';

export interface ReadBondsOptions extends RecordOptions<BondLine> {
  /** An ISO date. Maturities that are dates are counted from it, in years of 365.25 days. */
  readonly valuationDate?: string;
  readonly dateOrder?: DateOrder;
}

const LINE = {
  name: { type: 'text', names: ['id', 'isin'] },
  marketValue: { type: 'amount', required: true },
  bookValue: { type: 'amount', required: true },
  issuerGroup: { type: 'text', onRequest: true },
  isDiversified: { ...YES_OR_NO, onRequest: true },
  currency: { type: 'text', onRequest: true },
  hedgedShare: { type: 'ratio', onRequest: true },
  heldThrough: { type: 'text', onRequest: true },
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
    issuer: required(issuerLayout()),
    creditStep: required(CREDIT_STEP),
    paymentsPerYear: { type: 'amount', onRequest: true },
    couponType: { ...choiceOf(['fixed', 'floating', 'inflationLinked']), onRequest: true },
    gearing: { ...RATIO, onRequest: true },
    currentCouponRate: { ...RATIO, onRequest: true },
    indexRatio: { ...RATIO, onRequest: true },
    callYears: { ...YEARS, onRequest: true },
    callPrice: { ...RATIO, onRequest: true },
  };
  return layout;
}

function equityLayout(): RecordLayout<EquityLine> {
  return {
    ...LINE,
    equityClass: required(equityClassLayout()),
    dividendYield: { type: 'ratio' },
    creditStep: { ...CREDIT_STEP, onRequest: true },
  };
}

function propertyLayout(): RecordLayout<PropertyLine> {
  return { ...LINE, rentYield: { type: 'ratio', names: ['rental yield'] } };
}

function bondOptionsSchema() {
  return fields({
    ...recordOptionFields(bondLayout()),
    valuationDate: optional(dateSchema()),
    dateOrder: optional(oneOf(...DATE_ORDERS)),
  });
}

function holdingsSchema() {
  const [bonds, equities, properties] = [bondFields(), equityFields(), propertyFields()].map((line) =>
    optional(list(fields(line))),
  );
  return fields({ bonds, equities, properties });
}

function checkLine(list: 'bonds' | 'equities' | 'properties'): (line: object) => void {
  return (line) => parse(holdingsSchema, { [list]: [line] }, '');
}

/** One bond a row, for a fund's holdings. */
export function readBonds(
  contents: FileContents,
  options: ReadBondsOptions = {},
): RecordReport & { readonly bonds: readonly BondLine[] } {
  const { valuationDate, dateOrder, ...others } = parse(bondOptionsSchema, options, '');
  if (dateOrder && !valuationDate) {
    throw new InputError('missing', 'valuationDate', 'is missing, but dateOrder is given');
  }
  return readRecords(contents, others, 'bonds', bondLayout({ valuationDate, dateOrder }), checkLine('bonds'));
}

/** One equity line a row, for a fund's holdings. */
export function readEquities(
  contents: FileContents,
  options: RecordOptions<EquityLine> = {},
): RecordReport & { readonly equities: readonly EquityLine[] } {
  return readRecords(contents, options, 'equities', equityLayout(), checkLine('equities'));
}

/** One property line a row, for a fund's holdings. */
export function readProperties(
  contents: FileContents,
  options: RecordOptions<PropertyLine> = {},
): RecordReport & { readonly properties: readonly PropertyLine[] } {
  return readRecords(contents, options, 'properties', propertyLayout(), checkLine('properties'));
}

/** One unit fund a row, for a life fund's `unitFunds`. */
export function readUnitFunds(
  contents: FileContents,
  options: RecordOptions<UnitFund> = {},
): RecordReport & { readonly unitFunds: readonly UnitFund[] } {
  const layout: RecordLayout<UnitFund> = {
    name: { type: 'text', required: true, names: ['id', 'fund', 'unit fund'] },
    equity: { type: 'ratio', names: ['equities'] },
    property: RATIO,
    bonds: RATIO,
    equityClass: equityClassLayout(),
    index: { type: 'text' },
    bondYears: YEARS,
    issuer: issuerLayout(),
    creditStep: CREDIT_STEP,
    charge: RATIO,
    rebate: RATIO,
    currencies: { type: 'ratio', parts: { range: [0, 1] } },
  };
  return readRecords(contents, options, 'unitFunds', layout, (fund) => parse(unitFundSchema, fund, ''));
}
