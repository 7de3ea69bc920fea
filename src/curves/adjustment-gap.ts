// What a volatility adjustment adds to a basic curve's log prices, under each method of extrapolation.
import { decimal, type Schema } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { LogPrices } from './log-prices.js';
import { euroSmoothing, extrapolationWeights } from './smoothing.js';
import type { CurveExtrapolation, SmithWilsonExtrapolation } from './traits.js';
import { searchAlpha, wilsonFitter } from './wilson-fit.js';

export function volatilityAdjustmentSchema(): Schema<number> {
  return decimal(-0.05, 0.05);
}

/**
 * EIOPA adds the spread to the annual zero rates of the whole liquid maturities, and fits again. The same fit with no
 * spread is taken off, so that a curve that is rounded or stressed keeps its own shape.
 */
function smithWilsonGap(basic: LogPrices, method: SmithWilsonExtrapolation, spread: number, field: string): LogPrices {
  const { lastLiquidPoint, convergencePoint } = method;
  const liquid = Array.from({ length: Math.ceil(lastLiquidPoint) }, (_, i) => Math.min(i + 1, lastLiquidPoint));
  const [plain, adjusted] = [0, spread].map((added) => {
    const bonds = liquid.map((t) => ({ price: (Math.exp(-basic(t) / t) + added) ** -t, times: [t], amounts: [1] }));
    const fitWith = wilsonFitter(bonds, Math.log1p(method.ufr));
    const alpha = method.alphaSearched ? searchAlpha(fitWith, convergencePoint) : method.alpha;
    const fit = alpha === undefined ? undefined : fitWith(alpha);
    if (fit && fit.limit > 0) return fit;
    throw new InputError('unsolvable', field, `is ${spread}, and no Smith-Wilson curve with it converges to the UFR`);
  });
  return (years) => adjusted.logLevel(years) - plain.logLevel(years);
}

export function adjustmentGap(basic: LogPrices, method: CurveExtrapolation, spread: number, field: string): LogPrices {
  if (method.method === 'smithWilson') return smithWilsonGap(basic, method, spread, field);
  // The forward rates up to the first smoothing point rise, and with them the first term of the LLFR alone.
  const smoothing = method.method === 'eu2027' ? method.smoothing : euroSmoothing();
  const rise = Math.log1p(spread);
  return (years) => {
    if (years <= smoothing.firstSmoothingPoint) return -years * rise;
    const { onRate, onLlfr } = extrapolationWeights(smoothing, years);
    return -years * rise * (onRate + onLlfr * smoothing.llfrWeights.values[0]);
  };
}
