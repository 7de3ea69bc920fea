// What a stress takes from the curve that it meets, and what the stressed curve remembers in turn.
import type { CurveStress, SmoothingParameters } from '../core/curve-stress.js';
import { fromContinuous } from './compounding.js';
import { type CurveContext, type ResolvedCurveStress, smoothingOf, stressedRates } from './curve-stress.js';
import { logPricesOf } from './log-prices.js';
import { llfrTerms } from './smoothing.js';
import { type CurveExtrapolation, traitsOf } from './traits.js';

/** Smith-Wilson's alpha means something else, so such a curve gives only its UFR and where its market ends. */
export function smoothingFor(extrapolation: CurveExtrapolation, defaults: SmoothingParameters): SmoothingParameters {
  if (extrapolation.method === 'eu2027') return extrapolation.smoothing;
  if (extrapolation.method === 'none') return defaults;
  const point = Math.max(1, Math.floor(extrapolation.lastLiquidPoint));
  const own = { ...defaults, ufr: extrapolation.ufr };
  if (point === defaults.firstSmoothingPoint) return own;
  const llfrWeights = { maturities: [point], values: [1] };
  return { ...own, firstSmoothingPoint: point, previousLiquidPoint: point - 1, llfrWeights };
}

/** The stress with its context on a checked curve, good for the given positive maturities. */
export function withContext(stress: CurveStress, curve: object, maturities: readonly number[]): ResolvedCurveStress {
  const { extrapolation, adjustment, lastMaturity } = traitsOf(curve);
  const basic = adjustment?.basic ?? curve;
  const rateOn = (on: object, years: number): number =>
    fromContinuous(-logPricesOf(on)(years) / years, stress.compounding);
  const defaults = smoothingOf(stress);
  const smoothing = defaults && smoothingFor(extrapolation, defaults);
  let context: CurveContext | undefined = smoothing && { smoothing };
  if (smoothing && extrapolation.method === 'eu2027') {
    const liquidSpreads = smoothing.llfrWeights.maturities.map((years, k) =>
      k === 0 ? 0 : fromContinuous(extrapolation.liquidRates[k], stress.compounding) - rateOn(basic, years),
    );
    context = { ...context, liquidSpreads };
  }
  if (adjustment) {
    const liquid = smoothing ? llfrTerms(smoothing).maturities.filter((years) => years <= lastMaturity) : [];
    const knots = [...new Set([...maturities, ...liquid])].sort((a, b) => a - b);
    const values = knots.map((years) => rateOn(curve, years) - rateOn(basic, years));
    context = { ...context, adjustmentGap: { maturities: knots, values } };
  }
  return context ? { ...stress, context } : stress;
}

/** The method outlives a stress. The UFR moves with it, and so do the market's rates behind a 2027 curve. */
export function stressedExtrapolation(extrapolation: CurveExtrapolation, stress: CurveStress): CurveExtrapolation {
  const { reextrapolation, ...pointwise } = stress;
  const shift = reextrapolation?.ufrShift ?? 0;
  if (extrapolation.method === 'none') return extrapolation;
  if (extrapolation.method === 'smithWilson') return { ...extrapolation, ufr: extrapolation.ufr + shift };
  const { smoothing, liquidRates } = extrapolation;
  const { maturities } = smoothing.llfrWeights;
  return {
    method: 'eu2027',
    smoothing: { ...smoothing, ufr: smoothing.ufr + shift },
    liquidRates: stressedRates(pointwise, (years) => liquidRates[maturities.indexOf(years)], maturities),
  };
}
