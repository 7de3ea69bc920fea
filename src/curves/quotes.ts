// Market quotes, which both extrapolations start from.
import {
  decimal,
  list,
  numberIn,
  oneOf,
  requireIncreasing,
  requireSameLength,
  wholeNumber,
  withDefault,
} from '../core/checks.js';
import { ufrSchema } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { rateSchema } from './compounding.js';
import { paymentSchedule } from './schedule.js';

/** The market quotes and the UFR that an extrapolated curve starts from. */
export interface CurveQuotes {
  /** Par swap rates, or annually compounded zero rates. */
  readonly quotes: 'swap' | 'zero';
  /** In years, increasing. They need not be whole. */
  readonly maturities: readonly number[];
  /** The quote of each maturity, a decimal a year. */
  readonly rates: readonly number[];
  /** The ultimate forward rate, annually compounded as EIOPA quotes it. */
  readonly ufr: number;
  /** Taken off every quote, a decimal a year. 0 by default. */
  readonly creditRiskAdjustment?: number;
  /** How often a year the swaps' fixed leg pays. 1 by default. */
  readonly paymentsPerYear?: number;
}

/** Cash flows and what they cost today. */
export interface PricedInstrument {
  readonly price: number;
  readonly times: readonly number[];
  readonly amounts: readonly number[];
}

export function quoteFields() {
  return {
    quotes: oneOf('swap', 'zero'),
    maturities: list(numberIn(0.001, 200), 1, 400),
    rates: list(rateSchema()),
    ufr: ufrSchema(),
    creditRiskAdjustment: withDefault(decimal(0, 0.01), 0),
    paymentsPerYear: withDefault(wholeNumber(1, 13), 1),
  };
}

export function checkQuotes({ quotes, maturities, rates, paymentsPerYear = 1 }: CurveQuotes, field: string): void {
  if (quotes === 'zero' && paymentsPerYear !== 1) {
    const problem = `is ${paymentsPerYear}, but it applies only to swaps: zero rates are compounded annually`;
    throw new InputError('inconsistent', `${field}.paymentsPerYear`, problem);
  }
  requireIncreasing(maturities, `${field}.maturities`);
  requireSameLength(rates, `${field}.rates`, maturities, `${field}.maturities`);
}

export function instrumentsOf(curve: Required<CurveQuotes>, lastLiquidPoint = Infinity): PricedInstrument[] {
  const liquid = curve.maturities.filter((maturity) => maturity <= lastLiquidPoint);
  return liquid.map((maturity, i) => {
    const rate = curve.rates[i] - curve.creditRiskAdjustment;
    if (curve.quotes === 'zero') return { price: (1 + rate) ** -maturity, times: [maturity], amounts: [1] };
    const payments = paymentSchedule(0, maturity, curve.paymentsPerYear);
    const amounts = payments.map(({ accrual }, j) => rate * accrual + (j === payments.length - 1 ? 1 : 0));
    return { price: 1, times: payments.map(({ time }) => time), amounts };
  });
}
