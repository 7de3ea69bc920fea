// A default intensity as a process. It gives survival over today's mean of it, which is each bond's sure shift
// at work: a bond's flows already bear its own spread, and so keep today's value.
import type { SquareRootIntensity } from '../credit-model.js';
import { cumulativeSpread, intensityLoadings } from '../pricing/intensity.js';
import { stepIntensity } from './intensity.formula.generated.js';
import type { IntensityTerms } from './intensity.formula.js';
import type { Shock } from './mixing.js';
import type { AffineCurve, Grid, IndexOutcome, Process, ProcessPlan } from './process.js';
import type { SquareRootState } from './square-root.formula.js';
import { endWeight, squareRootState, squareRootTerms, subStepCount, subStepShocks } from './square-root.js';

export function intensity(): Process<SquareRootState, IntensityTerms, IndexOutcome> {
  return { step: stepIntensity };
}

/** The scheme misses the intensity's skew, which a long bond's price feels when the volatility is high. */
function subStepsPerYear({ volatility, meanReversion }: SquareRootIntensity): number {
  return Math.max(Math.min(10 * volatility, 4), meanReversion / 2);
}

export function intensityShocks(name: string, model: SquareRootIntensity, stepsPerYear: number): Shock[] {
  return subStepShocks(name, subStepsPerYear(model), stepsPerYear);
}

export function planIntensity(
  model: SquareRootIntensity,
  { times, stepsPerYear }: Grid,
): ProcessPlan<SquareRootState, IntensityTerms> {
  const { initialIntensity, longTermIntensity, meanReversion, volatility, recovery } = model;
  const count = subStepCount(subStepsPerYear(model), stepsPerYear);
  const years = 1 / (stepsPerYear * count);
  const { constant, loading } = intensityLoadings(model, years);
  const common = squareRootTerms(meanReversion, longTermIntensity, volatility, years);
  const tilt = -(1 - recovery) * endWeight(meanReversion, years) * volatility;
  const terms = times.slice(1).map((end, step) => ({
    ...common,
    loading,
    tilt,
    constant: cumulativeSpread(model, end) - cumulativeSpread(model, times[step]) - count * constant,
  }));
  return { kind: 'intensity', state: squareRootState(initialIntensity), terms, shown: { intensity: 0 } };
}

export function intensityCurve(model: SquareRootIntensity, { times, maturities }: Grid): AffineCurve {
  const forms = maturities.map((maturity) => intensityLoadings(model, maturity));
  const known = new Map<number, number>();
  const spreadTo = (date: number): number => {
    if (!known.has(date)) known.set(date, cumulativeSpread(model, date));
    return known.get(date) as number;
  };
  return {
    loadings: forms.map(({ loading }) => [loading]),
    convexities: times.map((time) =>
      new Float64Array(forms.length).map((_, i) => forms[i].constant - spreadTo(time + maturities[i]) + spreadTo(time)),
    ),
  };
}
