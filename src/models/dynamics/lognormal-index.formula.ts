import { exp } from '../../formula/intrinsics.js';
import type { IndexOutcome } from './process.js';

export interface LognormalTerms {
  /** Of the index's logarithm over the step. */
  readonly deviation: number;
}

export function stepLognormalIndex(
  _state: object,
  shocks: readonly number[],
  terms: LognormalTerms,
  outcome: IndexOutcome,
  scale: number,
): void {
  const deviation = scale * terms.deviation;
  outcome.growth = exp(outcome.accrual + deviation * (shocks[0] - deviation / 2));
}
