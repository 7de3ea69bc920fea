// A Heston index over a step. A stress multiplies its volatility on every path, so the variance is kept unstressed.
import type { IndexOutcome } from './process.js';
import { multiplierOf, type SquareRootState, type SquareRootTerms, stepSquareRoot } from './square-root.formula.js';

export interface HestonTerms extends SquareRootTerms {
  readonly correlation: number;
  /** A sub-step's integrated variance is `endWeight` times the variance at both ends, plus `integralDrift`. */
  readonly endWeight: number;
  readonly integralDrift: number;
  /** The integral of the volatility against the variance's own motion, for a unit of surprise. */
  readonly onSurprise: number;
  /** Of the variance's increment over the whole step, in each sub-step's shock. */
  readonly onSubStep: number;
}

/** The shocks are the variance's for each sub-step, and then the index's own. */
export function stepHestonIndex(
  state: SquareRootState,
  shocks: readonly number[],
  terms: HestonTerms,
  outcome: IndexOutcome,
  scale: number,
): void {
  const tied = scale * terms.correlation;
  const tilt = tied * terms.onSurprise - (tied * tied * terms.endWeight * terms.volatility) / 2;
  let exponent = outcome.accrual;
  let weight = 1;
  let integral = 0;
  let apart = shocks[shocks.length - 1];
  for (let i = 0; i < shocks.length - 1; i++) {
    const before = state.factors[0];
    stepSquareRoot(state, shocks[i], terms, tilt);
    integral += (before + state.factors[0]) * terms.endWeight + terms.integralDrift;
    exponent += state.exponent;
    weight *= state.weight;
    apart -= shocks[i] * (terms.correlation * terms.onSubStep);
  }
  // Given the variance's path, the rest of the index's noise is normal.
  const rest = scale * Math.sqrt(integral) * apart - ((scale * scale - tied * tied) / 2) * integral;
  outcome.growth = multiplierOf(exponent + rest, weight);
}
