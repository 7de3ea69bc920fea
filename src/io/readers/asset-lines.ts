import {
  type BondLine,
  bondFields,
  type DepositLine,
  depositFields,
  type EquityLine,
  equityFields,
  type PropertyLine,
  propertyFields,
} from '../../alm/assets/lines.js';
import { type UnitFund, unitFundSchema } from '../../alm/assets/unit-fund.js';
import { fields, list, optional, parse } from '../../core/checks.js';
import type { FileContents } from '../formats/contents.js';
import {
  type RecordLayout,
  type RecordOptions,
  type RecordReport,
  recordOptionFields,
} from '../table/record-options.js';
import { readRecords } from '../table/records.js';
import { checkDatedOptions, datedOptionFields, datedTerm, type ValuationDateOptions } from './dated-terms.js';
import {
  CREDIT_STEP,
  CURRENCY,
  currencyCodeOf,
  equityClassLayout,
  issuerLayout,
  PAYMENTS_PER_YEAR,
  RATIO,
  required,
  withOnRequest,
  YEARS,
  YES_OR_NO,
} from './field-layouts.js';

/** The options of {@link readBonds}. */
export interface ReadBondsOptions extends RecordOptions<BondLine>, ValuationDateOptions {}

const LINE = {
  name: { type: 'text', names: ['id', 'isin'] },
  marketValue: { type: 'amount', required: true },
  bookValue: { type: 'amount', required: true },
  issuerGroup: { type: 'text', names: ['issuer group name', 'ultimate parent'] },
  isDiversified: { ...YES_OR_NO, names: ['diversified'] },
  currency: CURRENCY,
  hedgedShare: { type: 'ratio', names: ['hedge ratio', 'currency hedge'] },
  heldThrough: { type: 'text' },
} as const;

const LINE_ON_REQUEST = ['issuerGroup', 'isDiversified', 'currency', 'hedgedShare', 'heldThrough'] as const;

function bondLayout(dated: ValuationDateOptions = {}): RecordLayout<BondLine> {
  const terms = {
    paymentsPerYear: PAYMENTS_PER_YEAR,
    couponType: {
      type: 'choice',
      names: ['rate type', 'interest rate type'],
      codes: [
        ['fixed', 'fix'],
        ['floating', 'float', 'floater', 'frn'],
        ['inflationLinked', 'inflation', 'index linked', 'linker'],
      ],
    },
    gearing: RATIO,
    currentCouponRate: { type: 'ratio', names: ['current coupon'] },
    indexRatio: { type: 'ratio', names: ['index factor'] },
    callYears: datedTerm(dated, ['years to call', 'call date', 'next call date']),
    callPrice: RATIO,
  } as const;
  const layout: RecordLayout<BondLine> = {
    ...LINE,
    nominal: { type: 'amount', required: true, names: ['face value', 'par value', 'notional'] },
    couponRate: { type: 'ratio', required: true, names: ['coupon'] },
    maturity: required(datedTerm(dated, ['years to maturity', 'maturity date'])),
    issuer: required(issuerLayout()),
    creditStep: required(CREDIT_STEP),
    ...terms,
  };
  return withOnRequest<BondLine>(layout, [...LINE_ON_REQUEST, ...(Object.keys(terms) as (keyof typeof terms)[])]);
}

function equityLayout(): RecordLayout<EquityLine> {
  const layout = { ...LINE, equityClass: required(equityClassLayout()), dividendYield: RATIO, creditStep: CREDIT_STEP };
  return withOnRequest<EquityLine>(layout, [...LINE_ON_REQUEST, 'creditStep']);
}

function propertyLayout(): RecordLayout<PropertyLine> {
  return withOnRequest<PropertyLine>(
    { ...LINE, rentYield: { type: 'ratio', names: ['rental yield'] } },
    LINE_ON_REQUEST,
  );
}

function bondOptionsSchema() {
  return fields({ ...recordOptionFields(bondLayout()), ...datedOptionFields() });
}

function holdingsSchema() {
  const [bonds, equities, properties, deposits] = [bondFields(), equityFields(), propertyFields(), depositFields()].map(
    (line) => optional(list(fields(line))),
  );
  return fields({ bonds, equities, properties, deposits });
}

function checkLine(list: 'bonds' | 'equities' | 'properties' | 'deposits'): (line: object) => void {
  return (line) => parse(holdingsSchema, { [list]: [line] }, '');
}

/**
 * One bond a row, for a fund's holdings.
 *
 * @example
 * ```js
 * const file = `Name,Market value,Book value,Nominal,Coupon,Maturity,Issuer,Credit step
 * OAT 2031,1040,1000,1000,2.5%,2031-05-25,sovereign,AA`;
 * const { bonds } = readBonds(file, { valuationDate: '2025-12-31' });
 * ```
 */
export function readBonds(
  contents: FileContents,
  options: ReadBondsOptions = {},
): RecordReport & {
  /** A line for each row, in the file's order. */
  readonly bonds: readonly BondLine[];
} {
  const { valuationDate, dateOrder, ...others } = parse(bondOptionsSchema, options, '');
  const layout = bondLayout(checkDatedOptions({ valuationDate, dateOrder }));
  return readRecords(contents, others, 'bonds', layout, checkLine('bonds'));
}

/**
 * One equity line a row, for a fund's holdings.
 *
 * @example
 * ```js
 * const { equities } = readEquities('Name,Market value,Book value,Equity class\nEurope,120,100,type1');
 * ```
 */
export function readEquities(
  contents: FileContents,
  options: RecordOptions<EquityLine> = {},
): RecordReport & {
  /** A line for each row, in the file's order. */
  readonly equities: readonly EquityLine[];
} {
  return readRecords(contents, options, 'equities', equityLayout(), checkLine('equities'));
}

/**
 * One property line a row, for a fund's holdings.
 *
 * @example
 * ```js
 * const { properties } = readProperties('Name,Market value,Book value,Rent yield\nOffices,80,60,4%');
 * ```
 */
export function readProperties(
  contents: FileContents,
  options: RecordOptions<PropertyLine> = {},
): RecordReport & {
  /** A line for each row, in the file's order. */
  readonly properties: readonly PropertyLine[];
} {
  return readRecords(contents, options, 'properties', propertyLayout(), checkLine('properties'));
}

/**
 * One bank account a row, for a fund's holdings.
 *
 * @example
 * ```js
 * const { deposits } = readDeposits('Balance,Bank,Credit step\n50,North Bank,A');
 * ```
 */
export function readDeposits(
  contents: FileContents,
  options: RecordOptions<DepositLine> = {},
): RecordReport & {
  /** A line for each row, in the file's order. */
  readonly deposits: readonly DepositLine[];
} {
  const layout: RecordLayout<DepositLine> = {
    name: { type: 'text', names: ['id', 'account'] },
    marketValue: { type: 'amount', required: true, names: ['balance', 'amount'] },
    counterparty: { type: 'text', required: true, names: ['bank'] },
    creditStep: required(CREDIT_STEP),
    currency: CURRENCY,
    hedgedShare: LINE.hedgedShare,
    heldThrough: LINE.heldThrough,
  };
  return readRecords(contents, options, 'deposits', layout, checkLine('deposits'));
}

/**
 * One unit fund a row, for a life fund's `unitFunds`.
 *
 * @example
 * ```js
 * const { unitFunds } = readUnitFunds('Name,Equity,Property,Charge\nGrowth,80%,20%,1%');
 * ```
 */
export function readUnitFunds(
  contents: FileContents,
  options: RecordOptions<UnitFund> = {},
): RecordReport & {
  /** A fund for each row, in the file's order. */
  readonly unitFunds: readonly UnitFund[];
} {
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
    currencies: { type: 'ratio', names: ['currency'], parts: { range: [0, 1], nameOf: currencyCodeOf } },
  };
  return readRecords(contents, options, 'unitFunds', layout, (fund) => parse(unitFundSchema, fund, ''));
}
