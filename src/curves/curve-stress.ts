// The one implementation of a curve stress. It works on many curves at once, because a stress at a future date
// meets a different curve on every path.

import type { ByMaturity, CurveStress, SmoothingParameters } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { interpolate } from '../math/interpolation.js';
import { toContinuous } from './compounding.js';
import { euroSmoothing, extrapolationWeights, llfrTerms } from './smoothing.js';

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
  /** The maturities whose rates it needs: those that were asked for, in order, and then any whole ones. */
  readonly maturities: readonly number[];
  /** Stresses continuous zero rates in place. `rates[i * curves + j]` is maturity i on curve j. Extra rows are spoilt. */
  apply(rates: Float64Array, curves: number, converter?: RateConverter): void;
}

export function valueAtMaturity(table: ByMaturity | undefined, years: number): number {
  return typeof table === 'object' ? interpolate(table.maturities, table.values, years) : (table ?? 0);
}

/** One pass over the rates of all curves. */
type Step = (rates: Float64Array, curves: number) => void;

/** Adds `offsets[i]` to row i, and then the stress's own change where `changed[i]`. */
function changeStep(stress: CurveStress, maturities: readonly number[], offsets: number[], changed: boolean[]): Step {
  const relative = maturities.map((years, i) => (changed[i] ? valueAtMaturity(stress.relative, years) : 0));
  const absolute = maturities.map((years, i) => (changed[i] ? valueAtMaturity(stress.absolute, years) : 0));
  const least = changed.map((isChanged) => (isChanged ? (stress.minimumRise ?? -Infinity) : 0));
  const onNegative = { scaled: 1, mirrored: -1, unchanged: 0 }[stress.negativeRates ?? 'scaled'];
  return (rates, curves) => {
    for (let i = 0; i < maturities.length; i++) {
      for (let at = i * curves; at < (i + 1) * curves; at++) {
        const rate = rates[at] + offsets[i];
        const change = relative[i] * (rate < 0 ? onNegative * rate : rate) + absolute[i];
        rates[at] = rate + Math.max(change, least[i]);
        if (rates[at] > -1) continue;
        throw new InputError('unsolvable', 'stress.curve', `takes the ${maturities[i]}-year rate to -100% or less`);
      }
    }
  };
}

/**
 * Adds the stressed extrapolation less the plain one to the continuous rates past the first smoothing point. After the
 * rows of `maturities` come the liquid rates, stressed and then plain. An extrapolation is linear in those.
 */
function tailStep(smoothing: SmoothingParameters, ufrShift: number, maturities: readonly number[]): Step {
  const { coefficients } = llfrTerms(smoothing);
  const ufrChange = Math.log1p(smoothing.ufr + ufrShift) - Math.log1p(smoothing.ufr);
  const tail = maturities.flatMap((years, row) =>
    years > smoothing.firstSmoothingPoint ? [{ row, ...extrapolationWeights(smoothing, years) }] : [],
  );
  return (rates, curves) => {
    const stressed = maturities.length * curves;
    const plain = stressed + coefficients.length * curves;
    // The first row of each group takes a change: that of the smoothing point's rate, and that of the LLFR.
    for (let curve = 0; curve < curves; curve++) {
      let llfrChange = 0;
      for (let k = 0, at = curve; k < coefficients.length; k++, at += curves) {
        llfrChange += coefficients[k] * (rates[stressed + at] - rates[plain + at]);
      }
      rates[stressed + curve] -= rates[plain + curve];
      rates[plain + curve] = llfrChange;
    }
    for (let i = 0; i < tail.length; i++) {
      const { row, onRate, onLlfr, onUfr } = tail[i];
      for (let curve = 0; curve < curves; curve++) {
        rates[row * curves + curve] +=
          onRate * rates[stressed + curve] + onLlfr * rates[plain + curve] + onUfr * ufrChange;
      }
    }
  };
}

/** Replaces each rate of row i by `max(rate, floors[i]) + additions[i]`. */
function floorStep(floors: readonly number[], additions: readonly number[]): Step {
  return (rates, curves) => {
    for (let i = 0; i < floors.length; i++) {
      for (let at = i * curves; at < (i + 1) * curves; at++) rates[at] = Math.max(rates[at], floors[i]) + additions[i];
    }
  };
}

/** What a stress must know of the curve that it meets. Differences of rates are in the stress's compounding. */
export interface CurveContext {
  readonly smoothing?: SmoothingParameters;
  /** The market's rate less the extrapolated one, at each maturity of `smoothing.llfrWeights`. */
  readonly liquidSpreads?: readonly number[];
  /** The rate with the volatility adjustment less the basic one. */
  readonly adjustmentGap?: ByMaturity;
}

/** A stress with what it has taken from the curve that it meets. */
export interface ResolvedCurveStress extends CurveStress {
  readonly context?: CurveContext;
}

/** The parameters with which a stress extrapolates again, if it does. */
export function smoothingOf({ reextrapolation, context }: ResolvedCurveStress): SmoothingParameters | undefined {
  return reextrapolation && (context?.smoothing ?? reextrapolation.defaults ?? euroSmoothing());
}

/** For a stress that `resolveCurveStress` has fitted to its curve. Without that, the curve is taken to be a bare one. */
export function curveStressor(stress: ResolvedCurveStress, asked: readonly number[]): CurveStressor {
  const { compounding, floor, reextrapolation, context = {} } = stress;
  const smoothing = smoothingOf(stress);
  const isTail = asked.map((years) => years > (smoothing?.firstSmoothingPoint ?? Infinity));
  const liquid = smoothing && isTail.includes(true) ? llfrTerms(smoothing).maturities : [];
  // The liquid rates get rows of their own, so that one call converts everything and no scratch space is needed.
  const maturities = [...asked, ...liquid, ...liquid];
  const changed = [...isTail.map((tail) => !tail), ...liquid.map(() => true), ...liquid.map(() => false)];
  const gaps = maturities.map((years) => valueAtMaturity(context.adjustmentGap, years));
  const spreads = liquid.map((_, k) => context.liquidSpreads?.[k] ?? 0);
  const offsets = [...asked.map(() => 0), ...spreads, ...spreads].map((spread, i) => spread - gaps[i]);
  const change = changeStep(stress, maturities, offsets, changed);
  const tail = smoothing && liquid.length > 0 ? tailStep(smoothing, reextrapolation?.ufrShift ?? 0, asked) : undefined;

  // A floor is the same in either compounding, but a gap must be added in the stress's own.
  const hasGap = context.adjustmentGap !== undefined;
  const floors = asked.map((years) =>
    floor === undefined ? -Infinity : toContinuous(valueAtMaturity(floor, years), hasGap ? 'continuous' : compounding),
  );
  const finish = hasGap || floor !== undefined ? floorStep(floors, gaps) : undefined;
  const annual = compounding === 'annual';
  return {
    maturities,
    apply(rates, curves, converter = PLAIN_CONVERTER) {
      if (annual) converter.toAnnual(rates);
      change(rates, curves);
      if (annual && (tail || !hasGap)) converter.toContinuous(rates);
      tail?.(rates, curves);
      if (annual && tail && hasGap) converter.toAnnual(rates);
      finish?.(rates, curves);
      if (annual && hasGap) converter.toContinuous(rates);
    },
  };
}

/** One curve's continuous zero rates at positive maturities, after the stress. */
export function stressedRates(
  stress: CurveStress,
  rateAt: (years: number) => number,
  asked: readonly number[],
): number[] {
  const stressor = curveStressor(stress, asked);
  const rates = Float64Array.from(stressor.maturities, rateAt);
  stressor.apply(rates, 1);
  return asked.map((_, i) => rates[i]);
}
