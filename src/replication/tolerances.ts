// A value that a fit must come close to, and how close it came.

import { decimal, either, finite, numberIn, oneOf, optional } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Limits } from '../math/linear/constrained-least-squares.js';
import { dot } from '../math/linear/dot.js';

/** A value that a fit must come close to. */
export interface TargetValue {
  /** The target's value, an amount. */
  readonly value: number;
  /** The error allowed, as a share. 0 asks for an exact match, and `'free'` only has the error reported. */
  readonly relativeTolerance?: number | 'free';
  /** The error allowed in money, in place of `relativeTolerance`. */
  readonly absoluteTolerance?: number;
}

/** How close a fit came to one value that it was given. */
export interface ReplicationConstraint {
  /** The input that gave the value, with any name of yours. */
  readonly name: string;
  /** The value that was given, an amount. */
  readonly target: number;
  /** The fit's value, an amount. */
  readonly replicated: number;
  /** The replicated value less the target. */
  readonly error: number;
  /** The size of error that was allowed. Absent for a value left free. */
  readonly allowed?: number;
  /** Whether the tolerance held the fit back. */
  readonly binding: boolean;
  /** How fast the least sum of squares grows as the target rises. 0 unless the constraint binds. */
  readonly multiplier: number;
}

/** A target for one linear function of a fit's unknowns. */
export interface ValueConstraint {
  readonly name: string;
  readonly coefficients: readonly number[];
  readonly target: number;
  readonly allowed?: number;
}

export function toleratedValueFields() {
  return {
    value: finite(),
    relativeTolerance: optional(either(decimal(0, 1), oneOf('free'))),
    absoluteTolerance: optional(numberIn(0, Infinity)),
  };
}

/** The error allowed in money, where `scale` is what a relative tolerance is a share of. */
export function allowedError(
  { relativeTolerance, absoluteTolerance }: TargetValue,
  field: string,
  scale: number,
  byDefault?: number | 'free',
): number | undefined {
  if (absoluteTolerance !== undefined) {
    if (relativeTolerance === undefined) return absoluteTolerance;
    throw new InputError(
      'inconsistent',
      `${field}.absoluteTolerance`,
      'is given beside relativeTolerance, expected only one',
    );
  }
  const share = relativeTolerance ?? byDefault;
  if (share === undefined) {
    throw new InputError(
      'missing',
      `${field}.relativeTolerance`,
      "is missing, expected 0 to 1 or 'free', or absoluteTolerance",
    );
  }
  return share === 'free' ? undefined : share * Math.abs(scale);
}

export function limitsAround(target: number, allowed: number | undefined): Limits {
  return allowed === undefined ? {} : { minimum: target - allowed, maximum: target + allowed };
}

export function reportConstraint(
  { name, coefficients, target, allowed }: ValueConstraint,
  solution: ArrayLike<number>,
  multiplier: number,
): ReplicationConstraint {
  const replicated = dot(coefficients, solution);
  const error = replicated - target;
  const binding = multiplier !== 0;
  return { name, target, replicated, error, ...(allowed !== undefined && { allowed }), binding, multiplier };
}
