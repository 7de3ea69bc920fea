import { fields, finite, kind, leaf, optional, parse, type Schema, wholeNumber, withDefault } from '../core/checks.js';
import { checkSmoothing, type SmoothingParameters, smoothingFields } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { seal } from '../core/specification.js';
import { bootstrap } from './bootstrap.js';
import { carryLogPrices } from './log-prices.js';
import { type CurveQuotes, checkQuotes, instrumentsOf, quoteFields } from './quotes.js';
import { extrapolationWeights, llfrTerms } from './smoothing.js';
import { carryTraits } from './traits.js';

/** The input of {@link eu2027Curve}. */
export interface Eu2027CurveInput extends CurveQuotes {
  /** A quoted maturity, in whole years, where the extrapolation starts: 20 for the euro. */
  readonly firstSmoothingPoint: number;
  /**
   * Each liquid maturity's share of the last liquid forward rate, from the first smoothing point on. EIOPA publishes
   * them. They may be left out when the quotes end at that point.
   */
  readonly llfrWeights?: SmoothingParameters['llfrWeights'];
  /** The speed of convergence: 0.11 by default. {@link eu2027Alpha} gives the krona's, and those of the phase-in. */
  readonly alpha?: number;
}

/** A curve that is extrapolated by the rules from 30 January 2027. */
export interface Eu2027Curve extends Required<Eu2027CurveInput> {
  readonly kind: 'eu2027Curve';
  /** A continuously compounded decimal. It is a result, and is worked out again for a copy of the curve. */
  readonly lastLiquidForwardRate: number;
}

/** The input of {@link eu2027Alpha}. */
export interface Eu2027AlphaInput {
  /** An ISO 4217 code, such as `'EUR'`. */
  readonly currency: string;
  /** The year of the valuation, for an insurer that is allowed the phase-in. */
  readonly phaseInYear?: number;
}

const STANDARD_ALPHA = 0.11;

function schema() {
  const { firstSmoothingPoint, llfrWeights, alpha } = smoothingFields();
  return fields({
    kind: kind('eu2027Curve'),
    ...quoteFields(),
    firstSmoothingPoint,
    llfrWeights: optional(llfrWeights),
    alpha: withDefault(alpha, STANDARD_ALPHA),
    lastLiquidForwardRate: optional(finite()),
  });
}

function smoothingFrom(input: Eu2027CurveInput & { alpha: number }, field: string): SmoothingParameters {
  const { maturities, firstSmoothingPoint, alpha, ufr } = input;
  const requireQuoted = (years: number, name: string): void => {
    if (maturities.includes(years)) return;
    throw new InputError('inconsistent', `${field}.${name}`, `is ${years}, expected one of the quoted maturities`);
  };
  requireQuoted(firstSmoothingPoint, 'firstSmoothingPoint');
  const index = maturities.indexOf(firstSmoothingPoint);
  if (!input.llfrWeights && index < maturities.length - 1) {
    const problem = 'is missing: quotes past the first smoothing point count only through their weights';
    throw new InputError('missing', `${field}.llfrWeights`, problem);
  }
  const previousLiquidPoint = maturities[index - 1] ?? 0;
  if (!Number.isInteger(previousLiquidPoint)) {
    const problem = `is ${previousLiquidPoint}, but the last maturity before the first smoothing point must be whole`;
    throw new InputError('inconsistent', `${field}.maturities[${index - 1}]`, problem);
  }
  const { llfrWeights = { maturities: [firstSmoothingPoint], values: [1] } } = input;
  const smoothing = { firstSmoothingPoint, previousLiquidPoint, llfrWeights, alpha, ufr };
  checkSmoothing(smoothing, field);
  for (const [k, years] of llfrWeights.maturities.entries()) requireQuoted(years, `llfrWeights.maturities[${k}]`);
  return smoothing;
}

export function checkEu2027Curve(value: unknown, field: string): Eu2027Curve {
  const input = parse(schema, value, field);
  checkQuotes(input, field);
  const smoothing = smoothingFrom(input, field);
  const { firstSmoothingPoint, llfrWeights } = smoothing;
  const market = bootstrap(instrumentsOf(input), `${field}.rates`);
  const marketRate = (years: number): number => -market(years) / years;
  const terms = llfrTerms(smoothing);
  const llfr = terms.maturities.reduce((sum, years, k) => sum + terms.coefficients[k] * marketRate(years), 0);
  const curve = carryTraits(seal({ ...input, llfrWeights, lastLiquidForwardRate: llfr }), {
    extrapolation: { method: 'eu2027', smoothing, liquidRates: llfrWeights.maturities.map(marketRate) },
  });
  return carryLogPrices(curve, (years) => {
    if (years <= firstSmoothingPoint) return market(years);
    const { onRate, onLlfr, onUfr } = extrapolationWeights(smoothing, years);
    return -years * (onRate * marketRate(firstSmoothingPoint) + onLlfr * llfr + onUfr * Math.log1p(input.ufr));
  });
}

/**
 * The risk-free curve of the rules from 30 January 2027: constant forward rates between the quotes up to the first
 * smoothing point, then a forward rate that moves from the last liquid one to the UFR.
 *
 * @example
 * ```js
 * const quotes = { quotes: 'swap', maturities: [1, 10, 15, 20], rates: [0.022, 0.029, 0.031, 0.032] };
 * const extrapolated = eu2027Curve({ ...quotes, ufr: 0.033, firstSmoothingPoint: 20 });
 * zeroRate(extrapolated, 60, 'annual');
 * ```
 */
export function eu2027Curve(input: Eu2027CurveInput): Eu2027Curve {
  return checkEu2027Curve(input, 'curve');
}

function alphaSchema(): Schema<Eu2027AlphaInput> {
  const isCode = (value: unknown): boolean => typeof value === 'string' && /^[A-Z]{3}$/.test(value);
  return fields({
    currency: leaf<string>(isCode, { text: "three capital letters, such as 'EUR'", type: 'string' }),
    phaseInYear: optional(wholeNumber(2027, 2200)),
  });
}

/**
 * The legal speed of convergence. Under the phase-in it falls to its lasting value in equal steps, from 2027 to 2032.
 *
 * @example
 * ```js
 * eu2027Alpha({ currency: 'EUR' }); // 0.11
 * eu2027Alpha({ currency: 'EUR', phaseInYear: 2027 }); // 0.2
 * ```
 */
export function eu2027Alpha(input: Eu2027AlphaInput): number {
  const { currency, phaseInYear = 2032 } = parse(alphaSchema, input, '');
  const [first, lasting] = currency === 'SEK' ? [0.7, 0.4] : [0.2, STANDARD_ALPHA];
  return Math.round(1000 * (lasting + ((first - lasting) * Math.max(2032 - phaseInYear, 0)) / 5)) / 1000;
}
