// Black-Scholes as a process.
import type { BlackScholes } from '../market-model.js';
import { stepLognormalIndex } from './lognormal-index.formula.generated.js';
import type { LognormalTerms } from './lognormal-index.formula.js';
import type { Grid, IndexOutcome, Process, ProcessPlan } from './process.js';

export function lognormalIndex(): Process<object, LognormalTerms, IndexOutcome> {
  return { step: stepLognormalIndex };
}

export function planLognormalIndex(
  { volatility }: BlackScholes,
  { times }: Grid,
  shocks: readonly number[],
): ProcessPlan<object, LognormalTerms> {
  const deviation = times.slice(1).map((end, step) => volatility * Math.sqrt(end - times[step]));
  return { kind: 'lognormalIndex', shocks, state: {}, terms: { deviation } };
}
