// Heston as a process.
import type { Heston } from '../index-model.js';
import { varianceShock } from '../market-shocks.js';
import { stepHestonIndex } from './heston-index.formula.generated.js';
import type { HestonTerms } from './heston-index.formula.js';
import type { Shock } from './mixing.js';
import type { Grid, IndexOutcome, Process, ProcessPlan } from './process.js';
import type { SquareRootState } from './square-root.formula.js';
import { endWeight, squareRootState, squareRootTerms, subStepCount, subStepShocks } from './square-root.js';

export function hestonIndex(): Process<SquareRootState, HestonTerms, IndexOutcome> {
  return { step: stepHestonIndex };
}

/** The scheme's bias grows with how far the variance can move, or revert, in a sub-step. */
function subStepsPerYear({ subSteps, varianceVolatility, meanReversion }: Heston): number {
  return subSteps ?? Math.max(2, 5 * varianceVolatility, Math.min(2 * meanReversion, 16));
}

export function hestonShocks(name: string, model: Heston, stepsPerYear: number): Shock[] {
  return [...subStepShocks(varianceShock(name), subStepsPerYear(model), stepsPerYear), { motion: name }];
}

export function planHestonIndex(
  model: Heston,
  { times, stepsPerYear }: Grid,
): ProcessPlan<SquareRootState, HestonTerms> {
  const { initialVariance, longTermVariance, meanReversion, varianceVolatility, correlation } = model;
  const count = subStepCount(subStepsPerYear(model), stepsPerYear);
  const years = 1 / (stepsPerYear * count);
  const common = squareRootTerms(meanReversion, longTermVariance, varianceVolatility, years);
  const weight = endWeight(meanReversion, years);
  const terms = {
    ...common,
    correlation,
    endWeight: weight,
    integralDrift: longTermVariance * Math.max(years - 2 * weight, 0),
    // At the long-term variance this gives the integral its exact variance, so a constant one is Black-Scholes.
    onSurprise: Math.sqrt((2 * years) / (weight * (1 + common.decay) ** 2)),
    onSubStep: 1 / Math.sqrt(count),
  };
  return {
    kind: 'hestonIndex',
    state: squareRootState(initialVariance),
    terms: times.slice(1).map(() => terms),
    shown: { variance: 0 },
  };
}
