// Instruments as plain data. Dates are years from today, and only a credit bond can default.
import {
  byKind,
  decimal,
  fields,
  finite,
  kind,
  numberIn,
  oneOf,
  optional,
  parse,
  positive,
  type Schema,
  text,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { isSealed, seal } from '../../core/specification.js';
import { LONGEST_MATURITY, rateSchema } from '../../curves/compounding.js';
import { CREDIT_CLASSES, type CreditClass } from '../credit-model.js';
import { inflationRateSchema } from '../inflation-model.js';

export type MarketIndex = 'equity' | 'property';

export interface InstrumentInput {
  /** The amount held, negative for a short position. 1 by default. */
  readonly notional?: number;
}

export interface ZeroCouponBondInput extends InstrumentInput {
  readonly maturity: number;
}

export interface CouponBondInput extends ZeroCouponBondInput {
  /** A year's coupons, as a share of the notional. */
  readonly couponRate: number;
  /** 1 by default. */
  readonly paymentsPerYear?: number;
}

export interface IndexHoldingInput extends InstrumentInput {
  readonly index: MarketIndex;
  /** Beside `index: 'equity'`, one of the market's named `indices`. */
  readonly name?: string;
}

export interface IndexOptionInput extends IndexHoldingInput {
  readonly type: 'call' | 'put';
  readonly expiry: number;
  /** In the units of `spot`. */
  readonly strike: number;
  /** The index today. 1 by default, which makes the strike a share of today's level. */
  readonly spot?: number;
  /** Continuously compounded. 0 by default, for an option on the total-return index. */
  readonly dividendYield?: number;
}

export interface BondOptionInput extends InstrumentInput {
  readonly type: 'call' | 'put';
  readonly expiry: number;
  /** Paid for all the bond's payments after expiry, so with accrued interest, for a nominal of 1. */
  readonly strike: number;
  /** The bond's, from today. */
  readonly maturity: number;
  /** 0 by default. */
  readonly couponRate?: number;
  /** 1 by default. */
  readonly paymentsPerYear?: number;
}

export interface CapletInput extends InstrumentInput {
  /** When the simply compounded rate is fixed. */
  readonly start: number;
  /** When its period ends and it is paid. */
  readonly maturity: number;
  readonly strike: number;
}

export interface InterestRateCapInput extends InstrumentInput {
  /** The first fixing. Market quotes leave out the period that starts today. */
  readonly start: number;
  /** The last payment, from today. */
  readonly maturity: number;
  readonly strike: number;
  /** 1 by default. */
  readonly paymentsPerYear?: number;
}

export interface InterestRateSwapInput extends InstrumentInput {
  /** A payer pays the fixed rate. */
  readonly type: 'payer' | 'receiver';
  /** 0 by default. */
  readonly start?: number;
  /** The last payment, from today. */
  readonly maturity: number;
  readonly fixedRate: number;
  /** Of both legs. 1 by default. */
  readonly paymentsPerYear?: number;
}

export interface SwaptionInput extends InstrumentInput {
  /** A payer pays the fixed rate. */
  readonly type: 'payer' | 'receiver';
  readonly expiry: number;
  /** The length of the swap, which starts at expiry. */
  readonly tenor: number;
  readonly strike: number;
  /** 1 by default. */
  readonly paymentsPerYear?: number;
}

export interface CreditBondInput extends ZeroCouponBondInput {
  readonly issuer: CreditClass;
  /** 0 by default. */
  readonly couponRate?: number;
  /** 1 by default. */
  readonly paymentsPerYear?: number;
  /** Its continuous spread today, which the intensity is shifted to match. With none, the model's own spreads apply. */
  readonly spread?: number;
}

export interface InflationSwapInput extends ZeroCouponBondInput {
  /** A payer pays the fixed rate, and receives inflation. */
  readonly type: 'payer' | 'receiver';
  /** Compounded yearly. */
  readonly fixedRate: number;
}

export type CashAccount = Required<InstrumentInput> & { readonly kind: 'cashAccount' };
export type ZeroCouponBond = Required<ZeroCouponBondInput> & { readonly kind: 'zeroCouponBond' };
export type CouponBond = Required<CouponBondInput> & { readonly kind: 'couponBond' };
export type IndexHolding = Required<Omit<IndexHoldingInput, 'name'>> &
  Pick<IndexHoldingInput, 'name'> & { readonly kind: 'indexHolding' };
export type IndexOption = Required<Omit<IndexOptionInput, 'name'>> &
  Pick<IndexOptionInput, 'name'> & { readonly kind: 'indexOption' };
export type BondOption = Required<BondOptionInput> & { readonly kind: 'bondOption' };
export type Caplet = Required<CapletInput> & { readonly kind: 'caplet' };
export type Floorlet = Required<CapletInput> & { readonly kind: 'floorlet' };
export type InterestRateCap = Required<InterestRateCapInput> & { readonly kind: 'interestRateCap' };
export type InterestRateFloor = Required<InterestRateCapInput> & { readonly kind: 'interestRateFloor' };
export type InterestRateSwap = Required<InterestRateSwapInput> & { readonly kind: 'interestRateSwap' };
export type Swaption = Required<SwaptionInput> & { readonly kind: 'swaption' };
export type CreditBond = Required<Omit<CreditBondInput, 'spread'>> &
  Pick<CreditBondInput, 'spread'> & { readonly kind: 'creditBond' };
export type InflationSwap = Required<InflationSwapInput> & { readonly kind: 'inflationSwap' };

export type Instrument =
  | CashAccount
  | ZeroCouponBond
  | CouponBond
  | IndexHolding
  | IndexOption
  | BondOption
  | Caplet
  | Floorlet
  | InterestRateCap
  | InterestRateFloor
  | InterestRateSwap
  | Swaption;

/** With those that need a model of credit or of inflation. */
export type AnyInstrument = Instrument | CreditBond | InflationSwap;

type Kind = AnyInstrument['kind'];
type OfKind<K extends Kind> = Extract<AnyInstrument, { readonly kind: K }>;

function termsByKind(): Record<Kind, Record<string, Schema>> {
  const date = numberIn(0, LONGEST_MATURITY);
  const maturity = positive(LONGEST_MATURITY);
  const rate = rateSchema();
  const paymentsPerYear = withDefault(wholeNumber(1, 13), 1);
  const index = { index: oneOf('equity', 'property'), name: optional(text()) };
  const option = { type: oneOf('call', 'put'), expiry: date, strike: numberIn(0, Infinity) };
  const side = oneOf('payer', 'receiver');
  const period = { start: date, maturity, strike: rate };
  return {
    cashAccount: {},
    zeroCouponBond: { maturity: date },
    couponBond: { maturity, couponRate: rate, paymentsPerYear },
    indexHolding: index,
    indexOption: {
      ...index,
      ...option,
      spot: withDefault(positive(), 1),
      dividendYield: withDefault(decimal(-0.1, 0.3), 0),
    },
    bondOption: { ...option, strike: decimal(0, 20), maturity, couponRate: withDefault(rate, 0), paymentsPerYear },
    caplet: period,
    floorlet: period,
    interestRateCap: { ...period, paymentsPerYear },
    interestRateFloor: { ...period, paymentsPerYear },
    interestRateSwap: { type: side, start: withDefault(date, 0), maturity, fixedRate: rate, paymentsPerYear },
    swaption: { type: side, expiry: date, tenor: maturity, strike: rate, paymentsPerYear },
    creditBond: {
      issuer: oneOf(...CREDIT_CLASSES),
      maturity,
      couponRate: withDefault(rate, 0),
      paymentsPerYear,
      spread: optional(decimal(-0.2, 0.5)),
    },
    inflationSwap: { type: side, maturity, fixedRate: inflationRateSchema() },
  };
}

function requireDatesInOrder(instrument: AnyInstrument, field: string): void {
  if (!('maturity' in instrument)) return;
  const [name, first] =
    'start' in instrument
      ? ['start', instrument.start]
      : 'expiry' in instrument
        ? ['expiry', instrument.expiry]
        : ['', -1];
  if (instrument.maturity > first) return;
  const problem = `is ${instrument.maturity}, expected more than ${name}, ${first}. Both count from today`;
  throw new InputError('inconsistent', `${field}.maturity`, problem);
}

type Checkers = Record<string, (value: unknown, field: string) => AnyInstrument>;
let builtCheckers: Checkers | undefined;

function checkers(): Checkers {
  builtCheckers ??= Object.fromEntries(
    Object.entries(termsByKind()).map(([name, terms]) => {
      const schema = () => fields({ kind: kind(name), ...terms, notional: withDefault(finite(), 1) });
      const check = (value: unknown, field: string): AnyInstrument => {
        const instrument = parse(schema, value, field) as AnyInstrument;
        if ('name' in instrument && instrument.index !== 'equity')
          throw new InputError('inconsistent', `${field}.name`, 'is given, but only equity has named indices');
        requireDatesInOrder(instrument, field);
        return seal(instrument);
      };
      return [name, check];
    }),
  );
  return builtCheckers;
}

export function checkAnyInstrument(value: unknown, field: string): AnyInstrument {
  if (isSealed<AnyInstrument>(value, ...(Object.keys(checkers()) as Kind[]))) return value;
  return byKind(checkers(), value, field);
}

/** For a call that follows rates, equity and property alone, such as replication. */
export function checkInstrument(value: unknown, field: string): Instrument {
  const instrument = checkAnyInstrument(value, field);
  const limit = 'but this call takes only instruments on rates, property and the main equity index';
  if (instrument.kind === 'creditBond' || instrument.kind === 'inflationSwap')
    throw new InputError('inconsistent', `${field}.kind`, `is '${instrument.kind}', ${limit}`);
  if ('name' in instrument) throw new InputError('inconsistent', `${field}.name`, `is '${instrument.name}', ${limit}`);
  return instrument;
}

function make<K extends Kind>(name: K, input: InstrumentInput): OfKind<K> {
  return checkers()[name](input, name) as OfKind<K>;
}

/** A deposit of `notional` today that earns the short rate. */
export function cashAccount(input: InstrumentInput = {}): CashAccount {
  return make('cashAccount', input);
}

/** Pays `notional` at maturity. */
export function zeroCouponBond(input: ZeroCouponBondInput): ZeroCouponBond {
  return make('zeroCouponBond', input);
}

/** Pays whole coupons on dates counted back from maturity, so its price includes accrued interest. */
export function couponBond(input: CouponBondInput): CouponBond {
  return make('couponBond', input);
}

/** `notional` invested today in a total-return index. */
export function indexHolding(input: IndexHoldingInput): IndexHolding {
  return make('indexHolding', input);
}

/** A European option on `notional` units of the equity or property index. */
export function indexOption(input: IndexOptionInput): IndexOption {
  return make('indexOption', input);
}

/** A European option on a zero-coupon or coupon bond. */
export function bondOption(input: BondOptionInput): BondOption {
  return make('bondOption', input);
}

/** Pays the period's rate less the strike, if positive, times the period's length. */
export function caplet(input: CapletInput): Caplet {
  return make('caplet', input);
}

/** Pays the strike less the period's rate, if positive, times the period's length. */
export function floorlet(input: CapletInput): Floorlet {
  return make('floorlet', input);
}

/** A caplet for each period. A broken period comes first. */
export function interestRateCap(input: InterestRateCapInput): InterestRateCap {
  return make('interestRateCap', input);
}

/** A floorlet for each period. A broken period comes first. */
export function interestRateFloor(input: InterestRateCapInput): InterestRateFloor {
  return make('interestRateFloor', input);
}

/** A fixed rate against the curve's own floating rate. A broken period comes first. */
export function interestRateSwap(input: InterestRateSwapInput): InterestRateSwap {
  return make('interestRateSwap', input);
}

/** A European option to enter a swap at the strike. */
export function swaption(input: SwaptionInput): Swaption {
  return make('swaption', input);
}

/** A bond whose issuer can default, under the market's `credit` model. Its coupons are those of `couponBond`. */
export function creditBond(input: CreditBondInput): CreditBond {
  return make('creditBond', input);
}

/** At maturity, exchanges the growth of the price index since today for `(1 + fixedRate)^maturity`. */
export function inflationSwap(input: InflationSwapInput): InflationSwap {
  return make('inflationSwap', input);
}
