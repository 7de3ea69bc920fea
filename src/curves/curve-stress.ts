// The one implementation of a curve stress. It works on many curves at once, because a stress at a future date
// meets a different curve on every path.

import type { ByMaturity, CurveStress } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { interpolate } from '../math/interpolation.js';

/** Changes of compounding, in place. The engine passes its kernels here. */
export interface RateConverter {
  toAnnual(rates: Float64Array): void;
  toContinuous(rates: Float64Array): void;
}

const PLAIN_CONVERTER: RateConverter = {
  toAnnual(rates) {
    for (let at = 0; at < rates.length; at++) rates[at] = Math.expm1(rates[at]);
  },
  toContinuous(rates) {
    for (let at = 0; at < rates.length; at++) rates[at] = Math.log1p(rates[at]);
  },
};

export interface CurveStressor {
  /** The maturities whose rates it needs: those that were asked for, in order, and then any others. */
  readonly maturities: readonly number[];
  /** Stresses continuous zero rates in place. `rates[i * curves + j]` is maturity i on curve j. */
  apply(rates: Float64Array, curves: number, converter?: RateConverter): void;
}

export function valueAtMaturity(table: ByMaturity | undefined, years: number): number {
  return typeof table === 'object' ? interpolate(table.maturities, table.values, years) : (table ?? 0);
}

export function curveStressor(stress: CurveStress, maturities: readonly number[]): CurveStressor {
  const relative = maturities.map((years) => valueAtMaturity(stress.relative, years));
  const absolute = maturities.map((years) => valueAtMaturity(stress.absolute, years));
  const onNegative = { scaled: 1, mirrored: -1, unchanged: 0 }[stress.negativeRates ?? 'scaled'];
  const { minimumRise = -Infinity } = stress;
  const annual = stress.compounding === 'annual';
  return {
    maturities,
    apply(rates, curves, converter = PLAIN_CONVERTER) {
      if (annual) converter.toAnnual(rates);
      for (let i = 0; i < maturities.length; i++) {
        for (let at = i * curves; at < (i + 1) * curves; at++) {
          const rate = rates[at];
          const change = relative[i] * (rate < 0 ? onNegative * rate : rate) + absolute[i];
          rates[at] = rate + Math.max(change, minimumRise);
          if (rates[at] > -1) continue;
          throw new InputError('unsolvable', 'stress.curve', `takes the ${maturities[i]}-year rate to -100% or less`);
        }
      }
      if (annual) converter.toContinuous(rates);
    },
  };
}
