import { decimal, fields, kind, numberIn, optional, parse } from '../core/checks.js';
import { seal } from '../core/specification.js';
import { rateUnits } from './volatility.js';

export const CREDIT_CLASSES = ['sovereign', 'corporate'] as const;

/** Covered bonds count as corporate, as in a stress of spreads. */
export type CreditClass = (typeof CREDIT_CLASSES)[number];

/** The input of {@link squareRootIntensity}. */
export interface SquareRootIntensityInput {
  /** Today's intensity of default, a decimal a year. A short spread is this times `1 - recovery`. */
  readonly initialIntensity: number;
  /** The level that the intensity reverts to, a decimal a year. */
  readonly longTermIntensity: number;
  /** The speed at which it reverts, a year. */
  readonly meanReversion: number;
  /** Multiplies the root of the intensity in its noise, for time in years. The Feller condition need not hold. */
  readonly volatility: number;
  /** The share of its market value that a bond keeps at a default. */
  readonly recovery: number;
}

/** A Cox-Ingersoll-Ross model of the defaults and spreads of a class of issuers. */
export interface SquareRootIntensity extends SquareRootIntensityInput {
  readonly kind: 'squareRootIntensity';
}

/** A class that is left out has no defaults, and its spreads stay as they are. */
export type CreditModels = Readonly<Partial<Record<CreditClass, SquareRootIntensity>>>;

export const HIGHEST_INTENSITY = 0.5;

export function recoverySchema() {
  return decimal(0, 0.99);
}

function intensitySchema() {
  return fields({
    kind: kind('squareRootIntensity'),
    initialIntensity: rateUnits(HIGHEST_INTENSITY),
    longTermIntensity: rateUnits(HIGHEST_INTENSITY),
    meanReversion: numberIn(0, 5),
    volatility: decimal(0, 1),
    recovery: recoverySchema(),
  });
}

export function creditSchema() {
  return fields({ sovereign: optional(intensitySchema()), corporate: optional(intensitySchema()) });
}

/**
 * A default intensity with `dx = meanReversion (longTermIntensity - x) dt + volatility sqrt(x) dW`.
 *
 * @example
 * ```js
 * const corporate = squareRootIntensity({
 *   initialIntensity: 0.01,
 *   longTermIntensity: 0.02,
 *   meanReversion: 0.2,
 *   volatility: 0.08,
 *   recovery: 0.4,
 * });
 * const withCredit = marketModel({ ...market, credit: { corporate } });
 * ```
 */
export function squareRootIntensity(input: SquareRootIntensityInput): SquareRootIntensity {
  return seal(parse(intensitySchema, input, 'credit'));
}
