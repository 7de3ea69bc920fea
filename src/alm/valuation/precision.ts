// Single precision, and the check that goes with it: a sample of a run's paths is valued in double precision too.
import { oneOf, withDefault } from '../../core/checks.js';
import type { Precision } from '../engine/projection-plan.js';

export interface PrecisionOptions {
  /** `'double'` by default. `'single'` is faster, and its rounding is measured and counted in the standard errors. */
  readonly precision?: Precision;
}

export interface Rounding {
  /** How many paths were valued in both precisions. They are not among the result's own. */
  readonly paths: number;
  /** The largest difference between the two in any valuation's mean over those paths, in money. */
  readonly gap: number;
}

export interface PrecisionRecord {
  readonly precision: Precision;
  /** Only in single precision. */
  readonly rounding?: Rounding;
  /** Reasons to distrust the figures, in plain words. Usually empty. */
  readonly warnings: readonly string[];
}

/** The fields of {@link PrecisionOptions}, to spread into a call's own options. */
export function precisionFields() {
  return { precision: withDefault<Precision>(oneOf('double', 'single'), 'double') };
}

/** Rounding matters once it is half the sampling error, where it adds an eighth to the standard error. */
export function roundingWarnings(gap: number, samplingError: number): string[] {
  if (!(gap > samplingError / 2)) return [];
  const sizes = `by about ${gap.toPrecision(2)}, against a sampling error of ${samplingError.toPrecision(2)}`;
  return [`Single precision moves a figure ${sizes}. More paths will not reduce that: use precision: 'double'`];
}
