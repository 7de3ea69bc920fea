// A basic curve a year on, along its forward rates.
import { bootstrap } from './bootstrap.js';
import type { Curve } from './curve.js';
import { stressedRates } from './curve-stress.js';
import { eu2027Curve } from './eu2027-curve.js';
import { constantForwards, type LogPrices, logPricesOf } from './log-prices.js';
import { instrumentsOf } from './quotes.js';
import { smithWilson } from './smith-wilson.js';
import { euroSmoothing } from './smoothing.js';
import { smoothingFor } from './stress-context.js';
import { traitsOf } from './traits.js';
import { zeroCurve } from './zero-curve.js';

/** `'none'` gives a table of forward rates. The others extrapolate again, by the curve's own method or by that of 2027. */
export type RolledExtrapolation = 'none' | 'own' | 'eu2027';

const LONGEST = 200;

const wholeYears = (last: number): number[] => Array.from({ length: Math.floor(last) }, (_, i) => i + 1);

function forwardTable(curve: Curve): Curve {
  const logPrices = logPricesOf(curve);
  const maturities = wholeYears(Math.min(LONGEST, traitsOf(curve).lastMaturity) - 1);
  const rates = maturities.map((years) => (logPrices(1) - logPrices(years + 1)) / years);
  return zeroCurve({ maturities, rates, compounding: 'continuous' });
}

/** The market's continuous zero rates past the start of the extrapolation, which the curve does not pass through. */
export function ratesPastLiquid(curve: Curve): { maturities: readonly number[]; rates: readonly number[] } {
  const { extrapolation } = traitsOf(curve);
  if (extrapolation.method === 'eu2027') {
    const { smoothing, liquidRates } = extrapolation;
    return { maturities: smoothing.llfrWeights.maturities.slice(1), rates: liquidRates.slice(1) };
  }
  if (curve.kind === 'stressedCurve') {
    const { maturities, rates } = ratesPastLiquid(curve.base);
    const { reextrapolation: _, ...pointwise } = curve.stress;
    return { maturities, rates: stressedRates(pointwise, (years) => rates[maturities.indexOf(years)], maturities) };
  }
  const maturities =
    curve.kind === 'smithWilson' ? curve.maturities.filter((years) => years > (curve.lastLiquidPoint ?? Infinity)) : [];
  if (curve.kind !== 'smithWilson' || maturities.length === 0) return { maturities, rates: [] };
  const market = bootstrap(instrumentsOf(curve), 'market.rates.curve.rates');
  return { maturities, rates: maturities.map((years) => -market(years) / years) };
}

/** The curve up to `point`, and from there the market's own rates where there are any. */
function marketPrices(curve: Curve, point: number): LogPrices {
  const logPrices = logPricesOf(curve);
  const { maturities, rates } = ratesPastLiquid(curve);
  if (maturities.length === 0) return logPrices;
  const past = constantForwards(
    [0, point, ...maturities],
    [0, logPrices(point), ...rates.map((rate, at) => -rate * maturities[at])],
  );
  return (years) => (years <= point ? logPrices(years) : past(years));
}

/**
 * A supervisor extrapolates afresh at each closing, from the same maturity and to the same ultimate forward rate. So only
 * the liquid rates follow their forwards. A curve that names no method always becomes a table.
 */
export function rollBasicCurve(curve: Curve, method: RolledExtrapolation): Curve {
  const { extrapolation } = traitsOf(curve);
  if (method === 'none' || extrapolation.method === 'none') return forwardTable(curve);
  const isWilson = extrapolation.method === 'smithWilson';
  const market = marketPrices(
    curve,
    isWilson ? extrapolation.lastLiquidPoint : extrapolation.smoothing.firstSmoothingPoint,
  );
  const quotesAt = (maturities: readonly number[]) => ({
    quotes: 'zero' as const,
    maturities,
    rates: maturities.map((years) => Math.expm1((market(1) - market(years + 1)) / years)),
  });
  if (isWilson && method === 'own') {
    const { ufr, lastLiquidPoint, convergencePoint, alpha, alphaSearched } = extrapolation;
    const liquid = new Set([...wholeYears(lastLiquidPoint), lastLiquidPoint]);
    const quotes = quotesAt([...liquid, ...ratesPastLiquid(curve).maturities]);
    return smithWilson({ ...quotes, ufr, lastLiquidPoint, convergencePoint, ...(!alphaSearched && { alpha }) });
  }
  const { previousLiquidPoint, ...smoothing } = smoothingFor(extrapolation, euroSmoothing());
  return eu2027Curve({
    ...quotesAt([...wholeYears(previousLiquidPoint), ...smoothing.llfrWeights.maturities]),
    ...smoothing,
  });
}
