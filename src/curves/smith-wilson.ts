import {
  decimal,
  fields,
  flag,
  kind,
  list,
  numberIn,
  oneOf,
  optional,
  parse,
  positive,
  requireIncreasing,
  requireSameLength,
  wholeNumber,
  withDefault,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { seal } from '../core/specification.js';
import { rateSchema } from './compounding.js';
import { carryLogPrices } from './log-prices.js';
import { paymentSchedule } from './schedule.js';
import { HIGHEST_ALPHA, type PricedInstrument, searchAlpha, type WilsonFit, wilsonFitter } from './wilson-fit.js';

export interface SmithWilsonInput {
  /** Par swap rates, or annually compounded zero rates. */
  readonly quotes: 'swap' | 'zero';
  /** In years, increasing. They need not be whole. */
  readonly maturities: readonly number[];
  readonly rates: readonly number[];
  /** The ultimate forward rate, annually compounded as EIOPA quotes it. */
  readonly ufr: number;
  /** Taken off every quote. 0 by default. */
  readonly creditRiskAdjustment?: number;
  /** Quotes past it are not used. The last maturity by default. */
  readonly lastLiquidPoint?: number;
  /** The maturity by which the forward rate must reach the UFR. By default the last liquid point plus 40, at least 60. */
  readonly convergencePoint?: number;
  /** Of the swaps' fixed leg. 1 by default. */
  readonly paymentsPerYear?: number;
  /** The speed of convergence. By default EIOPA's: the least from 0.05, in millionths, that converges within 1 bp. */
  readonly alpha?: number;
}

export interface SmithWilsonCurve extends SmithWilsonInput {
  readonly kind: 'smithWilson';
  readonly creditRiskAdjustment: number;
  readonly paymentsPerYear: number;
  readonly alpha: number;
  /** Whether alpha was searched for, rather than given. */
  readonly alphaSearched: boolean;
}

function schema() {
  return fields({
    kind: kind('smithWilson'),
    quotes: oneOf('swap', 'zero'),
    maturities: list(numberIn(0.001, 200), 1, 400),
    rates: list(rateSchema()),
    ufr: decimal(-0.02, 0.2),
    creditRiskAdjustment: withDefault(decimal(0, 0.01), 0),
    lastLiquidPoint: optional(positive(200)),
    convergencePoint: optional(positive(500)),
    paymentsPerYear: withDefault(wholeNumber(1, 13), 1),
    alpha: optional(decimal(0.001, HIGHEST_ALPHA)),
    alphaSearched: optional(flag()),
  });
}

type Quotes = Omit<SmithWilsonCurve, 'alpha' | 'alphaSearched'>;

function instrumentsOf(curve: Quotes, lastLiquidPoint: number): PricedInstrument[] {
  const liquid = curve.maturities.filter((maturity) => maturity <= lastLiquidPoint);
  return liquid.map((maturity, i) => {
    const rate = curve.rates[i] - curve.creditRiskAdjustment;
    if (curve.quotes === 'zero') return { price: (1 + rate) ** -maturity, times: [maturity], amounts: [1] };
    const payments = paymentSchedule(0, maturity, curve.paymentsPerYear);
    const amounts = payments.map(({ accrual }, j) => rate * accrual + (j === payments.length - 1 ? 1 : 0));
    return { price: 1, times: payments.map(({ time }) => time), amounts };
  });
}

function nonPositivePrice(field: string, years: number, alpha: number): InputError {
  const problem = `has a discount factor that is not positive at ${years} years, with an alpha of ${alpha}`;
  return new InputError('unsolvable', field, `${problem}. Check the quotes, or raise alpha`);
}

function requirePositivePrices(fit: WilsonFit, alpha: number, lastLiquidPoint: number, field: string): void {
  // Past the last cash flow the level is monotone, so its limit says whether to look further.
  const end = fit.limit > 0 ? Math.ceil(lastLiquidPoint) : 200;
  for (let years = 1; years <= end; years++) if (!(fit.level(years) > 0)) throw nonPositivePrice(field, years, alpha);
}

export function checkSmithWilson(value: unknown, field: string): SmithWilsonCurve {
  const input = parse(schema, value, field);
  const { maturities } = input;
  requireIncreasing(maturities, `${field}.maturities`);
  requireSameLength(input.rates, `${field}.rates`, maturities, `${field}.maturities`);
  const last = maturities[maturities.length - 1];
  const { lastLiquidPoint = last, convergencePoint = Math.max(lastLiquidPoint + 40, 60) } = input;
  if (lastLiquidPoint < maturities[0] || lastLiquidPoint > last) {
    const problem = `is ${lastLiquidPoint}, but the quotes run from ${maturities[0]} to ${last} years`;
    throw new InputError('inconsistent', `${field}.lastLiquidPoint`, problem);
  }
  if (convergencePoint <= lastLiquidPoint) {
    const problem = `is ${convergencePoint}, expected a maturity past the last liquid point, ${lastLiquidPoint}`;
    throw new InputError('inconsistent', `${field}.convergencePoint`, problem);
  }

  const w = Math.log1p(input.ufr);
  const fitWith = wilsonFitter(instrumentsOf(input, lastLiquidPoint), w);
  const alphaSearched = input.alpha === undefined || input.alphaSearched === true;
  const alpha = alphaSearched ? searchAlpha(fitWith, convergencePoint) : input.alpha;
  if (alpha === undefined) {
    const problem = `does not reach its UFR by ${convergencePoint} years with any alpha up to ${HIGHEST_ALPHA}`;
    throw new InputError('unsolvable', field, problem);
  }
  // A copy of a curve with one field changed would otherwise keep the old curve's alpha.
  if (input.alpha !== undefined && Math.abs(input.alpha - alpha) > 1.5e-6) {
    const remedy = 'Set alpha to undefined to search again, or alphaSearched to false to keep it';
    throw new InputError(
      'inconsistent',
      `${field}.alpha`,
      `is ${input.alpha}, but the search gives ${alpha}. ${remedy}`,
    );
  }
  const fit = fitWith(alpha);
  requirePositivePrices(fit, alpha, lastLiquidPoint, field);
  return carryLogPrices(seal({ ...input, alpha, alphaSearched }), (years) => {
    const level = fit.level(years);
    if (!(level > 0)) throw nonPositivePrice(field, years, alpha);
    return Math.log(level) - w * years;
  });
}

/** The curve that reprices its liquid quotes exactly and whose forward rate tends to the UFR, by EIOPA's method. */
export function smithWilson(input: SmithWilsonInput): SmithWilsonCurve {
  return checkSmithWilson(input, 'curve');
}
