// Black-Scholes as a process.
import type { BlackScholes } from '../index-model.js';
import type { Volatility } from '../volatility.js';
import { deviationOver } from './gaussian-rates.js';
import { stepLognormalIndex } from './lognormal-index.formula.generated.js';
import type { LognormalTerms } from './lognormal-index.formula.js';
import { type Shock, stepsWithChanges } from './mixing.js';
import type { Grid, IndexOutcome, Process, ProcessPlan } from './process.js';

export function lognormalIndex(): Process<object, LognormalTerms, IndexOutcome> {
  return { step: stepLognormalIndex };
}

export function lognormalShocks(name: string, { volatility }: BlackScholes<Volatility>, stepsPerYear: number): Shock[] {
  const changes = stepsWithChanges(volatility, stepsPerYear).length > 0;
  return [{ motion: name, noise: { meanReversion: 0, volatility }, normal: changes ? `${name}WithinYear` : undefined }];
}

export function planLognormalIndex(
  { volatility }: BlackScholes<Volatility>,
  { times }: Grid,
): ProcessPlan<object, LognormalTerms> {
  const noise = { meanReversion: 0, volatility };
  const terms = times.slice(1).map((end, step) => ({ deviation: deviationOver(noise, times[step], end) }));
  return { kind: 'lognormalIndex', state: {}, terms };
}
