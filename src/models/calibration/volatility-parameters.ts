// A volatility to fit: one parameter, or one for each period.
import { InputError } from '../../core/errors.js';
import { checkPeriodStarts, type Volatility } from '../volatility.js';
import type { Parameter } from './parameter-fit.js';
import type { Target } from './quote-fit.js';

/** Asks a calibration for a volatility that changes over time. */
export interface CalibrationPeriods {
  /** Fits a volatility for each period that starts at one of these years, from 0. Under G2++, the second factor's. */
  readonly periodStarts: readonly number[];
}

export function volatilityParameters(name: string, upper: number, starts?: readonly number[]): Parameter[] {
  const names = starts?.map((_, i) => `${name}.values[${i}]`) ?? [name];
  return names.map((each) => ({ name: each, lower: 0, upper, notable: upper / 100 }));
}

export function volatilityFrom(values: readonly number[], starts?: readonly number[]): Volatility {
  return starts ? { starts, values } : values[0];
}

/** No quote can fix the volatility of a period that starts after they have all expired. */
export function requireQuotedPeriods(starts: readonly number[], targets: readonly Target[]): void {
  checkPeriodStarts(starts, 'periodStarts');
  const last = Math.max(...targets.map(({ option }) => option.terms[option.terms.length - 1].expiry));
  const late = starts.findIndex((start) => start >= last);
  if (late < 0) return;
  const problem = `is ${starts[late]}, but the last quote expires at ${last}, so none depends on that period`;
  throw new InputError('unsolvable', `periodStarts[${late}]`, problem);
}
