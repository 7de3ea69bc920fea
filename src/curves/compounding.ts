import { decimal, type Schema } from '../core/checks.js';
import type { Compounding } from '../core/curve-stress.js';

export function toContinuous(rate: number, compounding: Compounding): number {
  return compounding === 'annual' ? Math.log1p(rate) : rate;
}

export function fromContinuous(rate: number, compounding: Compounding): number {
  return compounding === 'annual' ? Math.expm1(rate) : rate;
}

/** A market rate. The range has room around EIOPA's curves, where the Turkish lira's reached 39% at the end of 2023. */
export function rateSchema(): Schema<number> {
  return decimal(-0.1, 0.75);
}

/** The longest maturity, in years, that any call takes. */
export const LONGEST_MATURITY = 1000;
