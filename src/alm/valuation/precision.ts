// The option of single precision, and what a simulation of a fund records about how far it can be trusted.
import { oneOf, withDefault } from '../../core/checks.js';
import type { Rounding } from '../../core/rounding.js';
import type { Precision } from '../engine/projection-plan.js';

/** The choice of arithmetic, which every simulation of a fund takes. */
export interface PrecisionOptions {
  /** `'double'` by default. `'single'` is faster, and its rounding is measured and counted in the standard errors. */
  readonly precision?: Precision;
}

/** Every simulation of a fund returns these. Results' own types leave them optional, for those that are built by hand. */
export interface PrecisionRecord {
  /** The arithmetic that the paths were valued in. */
  readonly precision: Precision;
  /** What rounding did to a sample of the paths. Only in single precision. */
  readonly rounding?: Rounding;
  /** Reasons to distrust the figures, in plain words. Usually empty. */
  readonly warnings: readonly string[];
}

/** The fields of {@link PrecisionOptions}, to spread into a call's own options. */
export function precisionFields() {
  return { precision: withDefault<Precision>(oneOf('double', 'single'), 'double') };
}

/** The record of a run that is made of several. Of warnings that differ only in their numbers, it keeps the first. */
export function joinRecords(precision: Precision, parts: readonly Partial<PrecisionRecord>[]): PrecisionRecord {
  const warnings = new Map<string, string>();
  let rounding: Rounding | undefined;
  for (const { rounding: own, warnings: given = [] } of parts) {
    if (own) rounding = { paths: own.paths + (rounding?.paths ?? 0), gap: Math.max(own.gap, rounding?.gap ?? 0) };
    for (const warning of given) {
      const wording = warning.replace(/\d[\d.]*(e[+-]\d+)?/g, '');
      if (!warnings.has(wording)) warnings.set(wording, warning);
    }
  }
  return { precision, ...(rounding && { rounding }), warnings: [...warnings.values()] };
}
