// The 2027 extrapolation, in continuous rates. With F the first smoothing point and w = ln(1 + UFR):
//   LLFR = weight(F) f(P, F) + sum over liquid k > F of weight(k) f(F, k)
//   f(F, F + h) = w + (LLFR - w) (1 - exp(-alpha h)) / (alpha h)
import type { SmoothingParameters } from '../core/curve-stress.js';
import { decayIntegral } from '../math/decay.js';

/** The euro's parameters in EIOPA's demonstration workbook of May 2026, for curves that have none of their own. */
export function euroSmoothing(): SmoothingParameters {
  return {
    firstSmoothingPoint: 20,
    previousLiquidPoint: 15,
    llfrWeights: { maturities: [20, 25, 30, 40, 50], values: [0.33, 0.12, 0.48, 0.04, 0.03] },
    alpha: 0.11,
    ufr: 0.033,
  };
}

/** The last liquid forward rate as a sum of zero rates: those of the weighted maturities, then the previous point's. */
export function llfrTerms(smoothing: SmoothingParameters): { maturities: number[]; coefficients: number[] } {
  const { firstSmoothingPoint: point, previousLiquidPoint: previous, llfrWeights } = smoothing;
  const maturities = [...llfrWeights.maturities];
  const perYear = llfrWeights.values.map((weight, k) => weight / (k === 0 ? point - previous : maturities[k] - point));
  const coefficients = perYear.map((share, k) => share * maturities[k]);
  for (const share of perYear.slice(1)) coefficients[0] -= share * point;
  if (previous === 0) return { maturities, coefficients };
  return { maturities: [...maturities, previous], coefficients: [...coefficients, -perYear[0] * previous] };
}

/** A zero rate past the first smoothing point is this mix of that point's rate, the LLFR and ln(1 + UFR). */
export function extrapolationWeights({ firstSmoothingPoint, alpha }: SmoothingParameters, years: number) {
  const beyond = years - firstSmoothingPoint;
  const fading = decayIntegral(alpha, beyond);
  return { onRate: firstSmoothingPoint / years, onLlfr: fading / years, onUfr: (beyond - fading) / years };
}
