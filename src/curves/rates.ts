import { numberIn, parse, type Schema, wholeNumber } from '../core/checks.js';
import { type Compounding, compoundingSchema } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { fromContinuous, LONGEST_MATURITY } from './compounding.js';
import { type Curve, checkCurve } from './curve.js';
import { INSTANT, type LogPrices, logPricesOf, meanForward } from './log-prices.js';
import { paymentSchedule } from './schedule.js';
import { traitsOf } from './traits.js';

function yearsSchema(): Schema<number> {
  return numberIn(0, LONGEST_MATURITY);
}

function frequencySchema(): Schema<number> {
  return wholeNumber(1, 13);
}

function checkedLogPrices(curve: Curve): LogPrices {
  return logPricesOf(checkCurve(curve, 'curve'));
}

function rateBetween(curve: Curve, start: number, end: number, compounding: Compounding): number {
  const checked = checkCurve(curve, 'curve');
  const rate = meanForward(logPricesOf(checked), start, end, traitsOf(checked).lastMaturity);
  return fromContinuous(rate, parse(compoundingSchema, compounding, 'compounding'));
}

/**
 * Today's price of 1 paid after `years`.
 *
 * @example
 * ```js
 * const presentValue = 1000 * discountFactor(curve, 10);
 * ```
 */
export function discountFactor(curve: Curve, years: number): number {
  return Math.exp(checkedLogPrices(curve)(parse(yearsSchema, years, 'years')));
}

/**
 * The spot rate of a maturity. At 0 it is the short rate.
 *
 * @example
 * ```js
 * zeroRate(curve, 1, 'annual'); // 0.022
 * ```
 */
export function zeroRate(curve: Curve, years: number, compounding: Compounding): number {
  return rateBetween(curve, 0, parse(yearsSchema, years, 'years'), compounding);
}

/**
 * The rate from `start` to `end`, both in years from today. When they are equal it is the instantaneous one.
 *
 * @example
 * ```js
 * forwardRate(curve, 99, 100, 'annual'); // close to the UFR of 0.033
 * ```
 */
export function forwardRate(curve: Curve, start: number, end: number, compounding: Compounding): number {
  if (parse(yearsSchema, start, 'start') > parse(yearsSchema, end, 'end')) {
    throw new InputError('inconsistent', 'end', `is ${end}, expected no less than start, ${start}`);
  }
  return rateBetween(curve, start, end, compounding);
}

/**
 * The coupon at which a bond or swap of this maturity is worth its nominal. A broken period comes first.
 *
 * @example
 * ```js
 * parRate(curve, 10); // 0.029, the swap rate that the curve was fitted to
 * ```
 */
export function parRate(curve: Curve, years: number, paymentsPerYear = 1): number {
  if (parse(yearsSchema, years, 'years') === 0) throw new InputError('range', 'years', 'is 0, expected more than 0');
  const logPrices = checkedLogPrices(curve);
  const payments = paymentSchedule(0, years, parse(frequencySchema, paymentsPerYear, 'paymentsPerYear'));
  if (years < INSTANT) return rateBetween(curve, 0, years, 'continuous');
  const annuity = payments.reduce((sum, { time, accrual }) => sum + accrual * Math.exp(logPrices(time)), 0);
  return -Math.expm1(logPrices(years)) / annuity;
}
