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

/** An index that an instrument can be on. */
export type MarketIndex = 'equity' | 'property';

/** What every instrument takes. */
export interface InstrumentInput {
  /** The amount held, negative for a short position. 1 by default. */
  readonly notional?: number;
}

/** The terms of a {@link zeroCouponBond}. */
export interface ZeroCouponBondInput extends InstrumentInput {
  /** The last payment, in years from today. */
  readonly maturity: number;
}

/** The terms of a {@link couponBond}. */
export interface CouponBondInput extends ZeroCouponBondInput {
  /** A year's coupons, as a share of the notional. */
  readonly couponRate: number;
  /** How many payments a year. 1 by default. */
  readonly paymentsPerYear?: number;
}

/** The terms of an {@link indexHolding}. */
export interface IndexHoldingInput extends InstrumentInput {
  /** The index that the instrument is on. */
  readonly index: MarketIndex;
  /** Beside `index: 'equity'`, one of the market's named `indices`. */
  readonly name?: string;
}

/** The terms of an {@link indexOption}. */
export interface IndexOptionInput extends IndexHoldingInput {
  /** A call is the right to buy at the strike, and a put the right to sell. */
  readonly type: 'call' | 'put';
  /** When it can be exercised, in years from today. */
  readonly expiry: number;
  /** The index level at which it is exercised, in the units of `spot`. */
  readonly strike: number;
  /** The index today. 1 by default, which makes the strike a share of today's level. */
  readonly spot?: number;
  /** Continuously compounded. 0 by default, for an option on the total-return index. */
  readonly dividendYield?: number;
}

/** The terms of a {@link bondOption}. */
export interface BondOptionInput extends InstrumentInput {
  /** A call is the right to buy at the strike, and a put the right to sell. */
  readonly type: 'call' | 'put';
  /** When it can be exercised, in years from today. */
  readonly expiry: number;
  /** Paid for all the bond's payments after expiry, so with accrued interest, for a nominal of 1. */
  readonly strike: number;
  /** The bond's last payment, in years from today. */
  readonly maturity: number;
  /** A year's coupons, as a share of the nominal. 0 by default. */
  readonly couponRate?: number;
  /** How many payments a year. 1 by default. */
  readonly paymentsPerYear?: number;
}

/** The terms of a {@link caplet} or a {@link floorlet}. */
export interface CapletInput extends InstrumentInput {
  /** When the simply compounded rate is fixed, in years from today. */
  readonly start: number;
  /** When its period ends and it is paid, in years from today. */
  readonly maturity: number;
  /** A simply compounded rate, a decimal a year. */
  readonly strike: number;
}

/** The terms of an {@link interestRateCap} or an {@link interestRateFloor}. */
export interface InterestRateCapInput extends InstrumentInput {
  /** The first fixing, in years from today. Market quotes leave out the period that starts today. */
  readonly start: number;
  /** The last payment, in years from today. */
  readonly maturity: number;
  /** A simply compounded rate, a decimal a year. */
  readonly strike: number;
  /** How many payments a year. 1 by default. */
  readonly paymentsPerYear?: number;
}

/** The terms of an {@link interestRateSwap}. */
export interface InterestRateSwapInput extends InstrumentInput {
  /** A payer pays the fixed rate. */
  readonly type: 'payer' | 'receiver';
  /** The first fixing, in years from today. 0 by default. */
  readonly start?: number;
  /** The last payment, in years from today. */
  readonly maturity: number;
  /** The fixed leg's rate, a decimal a year. */
  readonly fixedRate: number;
  /** How many payments a year, on both legs. 1 by default. */
  readonly paymentsPerYear?: number;
}

/** The terms of a {@link swaption}. */
export interface SwaptionInput extends InstrumentInput {
  /** A payer pays the fixed rate. */
  readonly type: 'payer' | 'receiver';
  /** When it can be exercised, in years from today. */
  readonly expiry: number;
  /** The length in years of the swap, which starts at expiry. */
  readonly tenor: number;
  /** The swap's fixed rate, a decimal a year. */
  readonly strike: number;
  /** How many payments a year. 1 by default. */
  readonly paymentsPerYear?: number;
}

/** The terms of a {@link creditBond}. */
export interface CreditBondInput extends ZeroCouponBondInput {
  /** The class whose model of default applies. */
  readonly issuer: CreditClass;
  /** A year's coupons, as a share of the notional. 0 by default. */
  readonly couponRate?: number;
  /** How many payments a year. 1 by default. */
  readonly paymentsPerYear?: number;
  /** Its continuous spread today, which the intensity is shifted to match. With none, the model's own spreads apply. */
  readonly spread?: number;
}

/** The terms of an {@link inflationSwap}. */
export interface InflationSwapInput extends ZeroCouponBondInput {
  /** A payer pays the fixed rate, and receives inflation. */
  readonly type: 'payer' | 'receiver';
  /** The fixed leg's rate, a decimal compounded yearly. */
  readonly fixedRate: number;
}

/** A deposit that earns the short rate. */
export type CashAccount = Required<InstrumentInput> & { readonly kind: 'cashAccount' };
/** A risk-free payment on one date. */
export type ZeroCouponBond = Required<ZeroCouponBondInput> & { readonly kind: 'zeroCouponBond' };
/** A risk-free bond with fixed coupons. */
export type CouponBond = Required<CouponBondInput> & { readonly kind: 'couponBond' };
/** An investment in a total-return index. */
export type IndexHolding = Required<Omit<IndexHoldingInput, 'name'>> &
  Pick<IndexHoldingInput, 'name'> & { readonly kind: 'indexHolding' };
/** A European option on an index. */
export type IndexOption = Required<Omit<IndexOptionInput, 'name'>> &
  Pick<IndexOptionInput, 'name'> & { readonly kind: 'indexOption' };
/** A European option on a risk-free bond. */
export type BondOption = Required<BondOptionInput> & { readonly kind: 'bondOption' };
/** A call on one period's rate. */
export type Caplet = Required<CapletInput> & { readonly kind: 'caplet' };
/** A put on one period's rate. */
export type Floorlet = Required<CapletInput> & { readonly kind: 'floorlet' };
/** A series of caplets with one strike. */
export type InterestRateCap = Required<InterestRateCapInput> & { readonly kind: 'interestRateCap' };
/** A series of floorlets with one strike. */
export type InterestRateFloor = Required<InterestRateCapInput> & { readonly kind: 'interestRateFloor' };
/** An exchange of a fixed rate for the floating one. */
export type InterestRateSwap = Required<InterestRateSwapInput> & { readonly kind: 'interestRateSwap' };
/** A European option to enter a swap. */
export type Swaption = Required<SwaptionInput> & { readonly kind: 'swaption' };
/** A bond whose issuer can default. */
export type CreditBond = Required<Omit<CreditBondInput, 'spread'>> &
  Pick<CreditBondInput, 'spread'> & { readonly kind: 'creditBond' };
/** A zero-coupon exchange of a fixed rate for inflation. */
export type InflationSwap = Required<InflationSwapInput> & { readonly kind: 'inflationSwap' };

/** An instrument that needs only models of rates and of indices. */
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

/**
 * A deposit of `notional` today that earns the short rate.
 *
 * @example
 * ```js
 * instrumentPrice(cashAccount({ notional: 100 }), market); // 100
 * ```
 */
export function cashAccount(input: InstrumentInput = {}): CashAccount {
  return make('cashAccount', input);
}

/**
 * Pays `notional` at maturity.
 *
 * @example
 * ```js
 * instrumentPrice(zeroCouponBond({ maturity: 10, notional: 100 }), market); // 100 * discountFactor(curve, 10)
 * ```
 */
export function zeroCouponBond(input: ZeroCouponBondInput): ZeroCouponBond {
  return make('zeroCouponBond', input);
}

/**
 * Pays whole coupons on dates counted back from maturity, so its price includes accrued interest.
 *
 * @example
 * ```js
 * instrumentPrice(couponBond({ maturity: 10, couponRate: 0.029, notional: 100 }), market); // 100: it is at par
 * ```
 */
export function couponBond(input: CouponBondInput): CouponBond {
  return make('couponBond', input);
}

/**
 * `notional` invested today in a total-return index.
 *
 * @example
 * ```js
 * instrumentPrice(indexHolding({ index: 'equity', notional: 100 }), market, { stress: { equity: -0.39 } }); // 61
 * ```
 */
export function indexHolding(input: IndexHoldingInput): IndexHolding {
  return make('indexHolding', input);
}

/**
 * A European option on `notional` units of the equity or property index.
 *
 * @example
 * ```js
 * instrumentPrice(indexOption({ index: 'equity', type: 'put', expiry: 2, strike: 0.9, notional: 100 }), market);
 * ```
 */
export function indexOption(input: IndexOptionInput): IndexOption {
  return make('indexOption', input);
}

/**
 * A European option on a zero-coupon or coupon bond.
 *
 * @example
 * ```js
 * instrumentPrice(bondOption({ type: 'call', expiry: 2, strike: 1, maturity: 10, couponRate: 0.03 }), market);
 * ```
 */
export function bondOption(input: BondOptionInput): BondOption {
  return make('bondOption', input);
}

/**
 * Pays the period's rate less the strike, if positive, times the period's length.
 *
 * @example
 * ```js
 * instrumentPrice(caplet({ start: 4, maturity: 5, strike: 0.03, notional: 1000 }), market);
 * ```
 */
export function caplet(input: CapletInput): Caplet {
  return make('caplet', input);
}

/**
 * Pays the strike less the period's rate, if positive, times the period's length.
 *
 * @example
 * ```js
 * instrumentPrice(floorlet({ start: 4, maturity: 5, strike: 0.02, notional: 1000 }), market);
 * ```
 */
export function floorlet(input: CapletInput): Floorlet {
  return make('floorlet', input);
}

/**
 * A caplet for each period. A broken period comes first.
 *
 * @example
 * ```js
 * instrumentPrice(interestRateCap({ start: 1, maturity: 10, strike: 0.04, notional: 1000 }), market);
 * ```
 */
export function interestRateCap(input: InterestRateCapInput): InterestRateCap {
  return make('interestRateCap', input);
}

/**
 * A floorlet for each period. A broken period comes first.
 *
 * @example
 * ```js
 * instrumentPrice(interestRateFloor({ start: 1, maturity: 10, strike: 0.015, notional: 1000 }), market);
 * ```
 */
export function interestRateFloor(input: InterestRateCapInput): InterestRateFloor {
  return make('interestRateFloor', input);
}

/**
 * A fixed rate against the curve's own floating rate. A broken period comes first.
 *
 * @example
 * ```js
 * instrumentPrice(interestRateSwap({ type: 'payer', maturity: 10, fixedRate: parRate(curve, 10) }), market); // 0
 * ```
 */
export function interestRateSwap(input: InterestRateSwapInput): InterestRateSwap {
  return make('interestRateSwap', input);
}

/**
 * A European option to enter a swap at the strike.
 *
 * @example
 * ```js
 * instrumentPrice(swaption({ type: 'receiver', expiry: 5, tenor: 10, strike: 0.025, notional: 1000 }), market);
 * ```
 */
export function swaption(input: SwaptionInput): Swaption {
  return make('swaption', input);
}

/**
 * A bond whose issuer can default, under the market's `credit` model. Its coupons are those of `couponBond`.
 *
 * @example
 * ```js
 * const intensities = { initialIntensity: 0.01, longTermIntensity: 0.02 };
 * const corporate = squareRootIntensity({ ...intensities, meanReversion: 0.2, volatility: 0.08, recovery: 0.4 });
 * const bond = creditBond({ issuer: 'corporate', maturity: 7, couponRate: 0.04 });
 * instrumentPrice(bond, marketModel({ ...market, credit: { corporate } }));
 * ```
 */
export function creditBond(input: CreditBondInput): CreditBond {
  return make('creditBond', input);
}

/**
 * At maturity, exchanges the growth of the price index since today for `(1 + fixedRate)^maturity`.
 *
 * @example
 * ```js
 * const swaps = { maturities: [10], rates: [0.021] };
 * const inflation = gaussianInflation({ swaps, meanReversion: 0.3, volatility: 0.008 });
 * const swap = inflationSwap({ type: 'payer', maturity: 10, fixedRate: 0.02, notional: 1000 });
 * instrumentPrice(swap, marketModel({ ...market, inflation }));
 * ```
 */
export function inflationSwap(input: InflationSwapInput): InflationSwap {
  return make('inflationSwap', input);
}
