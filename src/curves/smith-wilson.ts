import { decimal, fields, flag, kind, optional, parse, positive } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { seal } from '../core/specification.js';
import { carryLogPrices } from './log-prices.js';
import { type CurveQuotes, checkQuotes, instrumentsOf, quoteFields } from './quotes.js';
import { carryTraits } from './traits.js';
import { HIGHEST_ALPHA, searchAlpha, type WilsonFit, wilsonFitter } from './wilson-fit.js';

/** The input of {@link smithWilson}. */
export interface SmithWilsonInput extends CurveQuotes {
  /** In years. Quotes past it are not used. The last maturity by default. */
  readonly lastLiquidPoint?: number;
  /** The maturity by which the forward rate must reach the UFR. By default the last liquid point plus 40, at least 60. */
  readonly convergencePoint?: number;
  /** The speed of convergence. By default EIOPA's: the least from 0.05, in millionths, that converges within 1 bp. */
  readonly alpha?: number;
}

/** A curve that is fitted and extrapolated by the Smith-Wilson method. */
export interface SmithWilsonCurve extends SmithWilsonInput {
  readonly kind: 'smithWilson';
  /** What was taken off every quote, a decimal a year. */
  readonly creditRiskAdjustment: number;
  /** How often a year the swaps' fixed leg pays. */
  readonly paymentsPerYear: number;
  /** The speed of convergence to the UFR, a year. */
  readonly alpha: number;
  /** Whether alpha was searched for, rather than given. */
  readonly alphaSearched: boolean;
}

function schema() {
  return fields({
    kind: kind('smithWilson'),
    ...quoteFields(),
    lastLiquidPoint: optional(positive(200)),
    convergencePoint: optional(positive(500)),
    alpha: optional(decimal(0.001, HIGHEST_ALPHA)),
    alphaSearched: optional(flag()),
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
  checkQuotes(input, field);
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
  const curve = carryTraits(seal({ ...input, alpha, alphaSearched }), {
    extrapolation: { method: 'smithWilson', ufr: input.ufr, lastLiquidPoint, convergencePoint, alpha, alphaSearched },
  });
  return carryLogPrices(curve, (years) => {
    const logLevel = fit.logLevel(years);
    if (!Number.isFinite(logLevel)) throw nonPositivePrice(field, years, alpha);
    return logLevel - w * years;
  });
}

/**
 * The curve that reprices its liquid quotes exactly and whose forward rate tends to the UFR, by EIOPA's method.
 *
 * @example
 * ```js
 * const euro = smithWilson({ quotes: 'swap', maturities: [1, 10, 20], rates: [0.022, 0.029, 0.032], ufr: 0.033 });
 * zeroRate(euro, 60, 'annual');
 * ```
 */
export function smithWilson(input: SmithWilsonInput): SmithWilsonCurve {
  return checkSmithWilson(input, 'curve');
}
