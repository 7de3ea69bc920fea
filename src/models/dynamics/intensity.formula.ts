import type { IndexOutcome } from './process.js';
import { multiplierOf, type SquareRootState, type SquareRootTerms, stepSquareRoot } from './square-root.formula.js';

export interface IntensityTerms extends SquareRootTerms {
  /** The fall in the logarithm of a sub-step's mean survival, for a unit of intensity at its start. */
  readonly loading: number;
  /** The same of the survival itself, for a unit of surprise. It is negative. */
  readonly tilt: number;
  /** The sure part of the step's logarithm, less that of today's mean. */
  readonly constant: number;
}

/** Each sub-step's survival has the closed form for its mean. */
export function stepIntensity(
  state: SquareRootState,
  shocks: readonly number[],
  terms: IntensityTerms,
  outcome: IndexOutcome,
): void {
  let exponent = terms.constant;
  let weight = 1;
  for (const shock of shocks) {
    exponent -= state.factors[0] * terms.loading;
    stepSquareRoot(state, shock, terms, terms.tilt);
    exponent += state.exponent;
    weight *= state.weight;
  }
  outcome.growth = multiplierOf(exponent, weight);
}
