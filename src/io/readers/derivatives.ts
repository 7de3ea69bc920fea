import type { DerivativeLine } from '../../alm/assets/derivatives/derivative-line.js';
import { checkHoldings } from '../../alm/assets/holding-checks.js';
import { fields, parse } from '../../core/checks.js';
import { InputError, renamed } from '../../core/errors.js';
import { atOnce } from '../../core/turns.js';
import { CREDIT_CLASSES, type CreditClass } from '../../models/credit-model.js';
import type { AnyInstrument, MarketIndex } from '../../models/pricing/instruments.js';
import type { FileContents } from '../formats/contents.js';
import {
  type RecordLayout,
  type RecordOptions,
  type RecordReport,
  recordOptionFields,
} from '../table/record-options.js';
import { gatherRecords } from '../table/records.js';
import { checkDatedOptions, datedOptionFields, datedTerm, type ValuationDateOptions } from './dated-terms.js';
import { AMOUNT, CREDIT_STEP, choiceOf, NAME, PAYMENTS_PER_YEAR, RATIO, YEARS, YES_OR_NO } from './field-layouts.js';

/** The columns of a file of derivatives. A row leaves empty the terms that its kind does not have. */
export interface DerivativeRow extends Omit<DerivativeLine, 'instrument'> {
  readonly kind: AnyInstrument['kind'];
  /** The amount held, negative for a short position. For an index option, a number of units of the index. */
  readonly notional: number;
  /** In place of the notional's sign. */
  readonly position?: 'long' | 'short';
  /** A call or a put, or for a swap or swaption, the payer or receiver of the fixed rate. */
  readonly type?: 'call' | 'put' | 'payer' | 'receiver';
  /** The index that an option or a holding is on. */
  readonly index?: MarketIndex;
  /** The instrument's `name`: one of the market's named indices. */
  readonly indexName?: string;
  /** The class of a credit bond's issuer. */
  readonly issuer?: CreditClass;
  /** The first fixing of a swap, cap or floor, in years from today. */
  readonly start?: number;
  /** An option's expiry, in years from today. */
  readonly expiry?: number;
  /** The last payment, in years from today. */
  readonly maturity?: number;
  /** The length of a swaption's swap, in years. */
  readonly tenor?: number;
  /** A decimal rate, an index level in the units of `spot`, or a bond's price for a nominal of 1. */
  readonly strike?: number;
  /** The index today. 1 by default, which makes the strike a share of today's level. */
  readonly spot?: number;
  /** The index's dividends, a continuously compounded decimal. */
  readonly dividendYield?: number;
  /** A swap's fixed rate, a decimal a year. */
  readonly fixedRate?: number;
  /** A bond's coupons in a year, as a share of the notional. */
  readonly couponRate?: number;
  /** A credit bond's spread today, a continuously compounded decimal. */
  readonly spread?: number;
  /** How many payments a year. 1 by default. */
  readonly paymentsPerYear?: number;
}

/** The options of {@link readDerivatives}. */
export interface ReadDerivativesOptions extends RecordOptions<DerivativeRow>, ValuationDateOptions {}

const OTHER_SPELLINGS: Record<AnyInstrument['kind'], string[]> = {
  indexOption: [],
  swaption: [],
  interestRateSwap: ['swap', 'irs'],
  interestRateCap: ['cap'],
  interestRateFloor: ['floor'],
  inflationSwap: [],
  bondOption: [],
  caplet: [],
  floorlet: [],
  indexHolding: [],
  zeroCouponBond: [],
  couponBond: [],
  creditBond: [],
  cashAccount: [],
};

const LINE_LAYOUT: RecordLayout<Omit<DerivativeLine, 'instrument'>> = {
  name: NAME,
  marketValue: AMOUNT,
  bookValue: AMOUNT,
  counterparty: { type: 'text', names: ['bank'] },
  creditStep: CREDIT_STEP,
  collateral: AMOUNT,
  isRolled: { ...YES_OR_NO, names: ['rolled'] },
  currentRate: { type: 'ratio', names: ['current fixing'] },
  indexRatio: RATIO,
  elapsedYears: YEARS,
  issuerCreditStep: { ...CREDIT_STEP, names: ['issuer cqs'] },
  heldThrough: { type: 'text' },
};

function layout(dated: ValuationDateOptions = {}): RecordLayout<DerivativeRow> {
  const kinds = Object.entries(OTHER_SPELLINGS).map(([kind, others]) => [kind, ...others] as const);
  return {
    ...LINE_LAYOUT,
    kind: { type: 'choice', required: true, names: ['instrument'], codes: kinds },
    notional: { type: 'amount', required: true, names: ['nominal'] },
    position: {
      type: 'choice',
      names: ['long short', 'buy sell'],
      codes: [
        ['long', 'buy', 'bought'],
        ['short', 'sell', 'sold'],
      ],
    },
    type: choiceOf(['call', 'put', 'payer', 'receiver']),
    index: choiceOf(['equity', 'property']),
    indexName: { type: 'text' },
    issuer: choiceOf(CREDIT_CLASSES),
    start: datedTerm(dated, ['start date'], true),
    expiry: datedTerm(dated, ['expiry date']),
    maturity: datedTerm(dated, ['maturity date']),
    tenor: YEARS,
    strike: RATIO,
    spot: { type: 'price' },
    dividendYield: RATIO,
    fixedRate: RATIO,
    couponRate: { type: 'ratio', names: ['coupon'] },
    spread: RATIO,
    paymentsPerYear: PAYMENTS_PER_YEAR,
  };
}

function derivativeOf({ position, indexName, notional, ...row }: DerivativeRow): DerivativeLine {
  if (position && notional < 0)
    throw new InputError('inconsistent', 'notional', 'is negative, but the position gives its sign');
  const entries = Object.entries(row);
  const [line, terms] = [true, false].map((isOfLine) =>
    Object.fromEntries(entries.filter(([key]) => key in LINE_LAYOUT === isOfLine)),
  );
  const signed = position === 'short' ? -notional : notional;
  const instrument = { ...terms, ...(indexName && { name: indexName }), notional: signed };
  try {
    const { derivatives = [] } = atOnce(checkHoldings({ derivatives: [{ ...line, instrument }] }, 'row', false));
    return derivatives[0];
  } catch (error) {
    throw renamed(error, (field) => field.replace(/instrument\.name$/, 'indexName').replace(/^.*\./, ''));
  }
}

function optionsSchema() {
  return fields({ ...recordOptionFields(layout()), ...datedOptionFields() });
}

/**
 * One instrument a row, with its kind and its terms as columns, for a fund's holdings.
 *
 * @example
 * ```js
 * const file = 'Kind,Position,Type,Notional,Expiry,Tenor,Strike\nswaption,long,receiver,1000,5,10,2%';
 * const { derivatives } = readDerivatives(file);
 * ```
 */
export function readDerivatives(
  contents: FileContents,
  options: ReadDerivativesOptions = {},
): RecordReport & {
  /** A line for each row, in the file's order. */
  readonly derivatives: readonly DerivativeLine[];
} {
  const { valuationDate, dateOrder, ...others } = parse(optionsSchema, options, '');
  const dated = layout(checkDatedOptions({ valuationDate, dateOrder }));
  return gatherRecords(contents, others, 'derivatives', dated, (rows: readonly DerivativeRow[], inRow) =>
    rows.map((row, at) => inRow(at, () => derivativeOf(row))),
  );
}
