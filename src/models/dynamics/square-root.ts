// What the processes that are built on square-root.formula.ts share.
import { decayIntegral } from '../../math/decay.js';
import type { Shock } from './mixing.js';
import type { SquareRootState, SquareRootTerms } from './square-root.formula.js';

export function squareRootState(initial: number): SquareRootState {
  return { factors: [initial], exponent: 0, weight: 1 };
}

export function squareRootTerms(k: number, longTerm: number, volatility: number, years: number): SquareRootTerms {
  const [decay, loading] = [Math.exp(-k * years), decayIntegral(k, years)];
  const drift = longTerm * k * loading;
  return { decay, drift, varianceOnLevel: decay * loading, varianceAtZero: (drift * loading) / 2, volatility };
}

/** The weight of each end of a sub-step in the integral of x over it: the trapezium's half, less mean reversion's part. */
export function endWeight(k: number, years: number): number {
  return decayIntegral(k, years) / (1 + Math.exp(-k * years));
}

/** A motion's increments over the sub-steps of a step, which has at least `perYear` of them a year. */
export function subStepShocks(motion: string, perYear: number, stepsPerYear: number): Shock[] {
  const count = subStepCount(perYear, stepsPerYear);
  return Array.from({ length: count }, (_, index) => ({
    motion,
    part: [index, count],
    normal: index < count - 1 ? `${motion}WithinYear${index + 1}` : undefined,
  }));
}

export function subStepCount(perYear: number, stepsPerYear: number): number {
  return Math.max(1, Math.ceil(perYear / stepsPerYear - 1e-9));
}
