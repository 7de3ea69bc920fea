// What all the nested estimators take and record.
import { oneOf, optional, wholeNumber, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Estimate } from '../core/estimate.js';
import type { Rounding } from '../core/rounding.js';
import { type RunOptions, runOptionFields, type Seed } from '../core/run.js';
import { version } from '../core/version.generated.js';
import { MAXIMUM_PATHS, type Sampling, type SamplingRecord } from '../math/sampling.js';
import { keyOfSeed } from '../math/stream-key.js';
import type { Draws } from './scenario-sampler.js';

/** What every nested estimator takes. */
export interface NestedOptions extends RunOptions {
  /** A ceiling on the inner paths, pilot runs included. At most 2^30. */
  readonly budget?: number;
  /** `'sobol'` by default, for both stages. `'antithetic'` pairs the inner paths of independent scenarios. */
  readonly sampling?: Sampling;
}

/** An estimate whose `standardError` is the root of the sum of the squares of its two parts. */
export interface NestedEstimate extends Estimate {
  /** The standard error from sampling alone, in the unit of the value. */
  readonly samplingError: number;
  /** The estimated excess of the value over the truth, from having a finite number of inner paths and from any rounding. */
  readonly bias: number;
}

/** What every nested estimator records of its run. */
export interface NestedRecord extends SamplingRecord {
  /** Reasons to distrust the figures, in plain words. Usually empty. */
  readonly warnings: readonly string[];
  /** Given by every simulation of a fund, and by an estimator whose problem is in single precision. */
  readonly precision?: 'double' | 'single';
  /** The measured error of rounding. Only in single precision. */
  readonly rounding?: Rounding;
}

export function nestedOptionFields() {
  return {
    budget: optional(wholeNumber(1, MAXIMUM_PATHS)),
    sampling: withDefault<Sampling>(oneOf('sobol', 'antithetic', 'plain'), 'sobol'),
    ...runOptionFields(),
  };
}

interface Checked {
  readonly seed: Seed;
  readonly sampling: Sampling;
}

export function drawsOf({ seed, sampling }: Checked): Draws {
  return { key: keyOfSeed(seed), sobolOuter: sampling === 'sobol', inner: sampling };
}

export function nestedEstimate(value: number, samplingError: number, bias: number): NestedEstimate {
  // Adding 0 turns a bias of -0, which JSON cannot keep, into 0.
  return { value, standardError: Math.hypot(samplingError, bias), samplingError, bias: bias + 0 };
}

export function nestedRecord({ seed, sampling }: Checked, paths: number, warnings: readonly string[]): NestedRecord {
  return { warnings, paths, sampling, seed, version };
}

export function requireBudget(budget: number, needed: number, method: string): void {
  if (budget < needed) throw new InputError('range', 'budget', `is ${budget}, but ${method} needs at least ${needed}`);
}

/** The nearest on a logarithmic scale, within bounds that are powers of two themselves. */
export function nearestPowerOfTwo(value: number, minimum: number, maximum: number): number {
  return Math.max(minimum, Math.min(maximum, 2 ** Math.round(Math.log2(value))));
}

export function powerOfTwoBelow(value: number): number {
  return 2 ** Math.floor(Math.log2(value));
}
