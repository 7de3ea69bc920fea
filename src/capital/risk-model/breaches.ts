// The exact binomial test of a count of breaches.
import { logGamma } from '../../math/student.js';

/** The years whose loss passed one quantile of the model, and a binomial test of their number. */
export interface BreachCount {
  /** The quantile's level: 0.95 is 95%. */
  readonly confidence: number;
  /** The number of years above it. */
  readonly breaches: number;
  /** The mean of that number, if the model is right. */
  readonly expected: number;
  /** The probability of so many or more, if the model is right. */
  readonly pValue: number;
}

/** `breached` has a flag for each of some independent years. */
export function breachCount(confidence: number, breached: readonly boolean[]): BreachCount {
  const [years, breaches] = [breached.length, breached.filter(Boolean).length];
  let tail = 0;
  for (let count = years; count >= breaches; count--) {
    const ways = logGamma(years + 1) - logGamma(count + 1) - logGamma(years - count + 1);
    tail += Math.exp(ways + count * Math.log1p(-confidence) + (years - count) * Math.log(confidence));
  }
  return { confidence, breaches, expected: years * (1 - confidence), pValue: breaches > 0 ? Math.min(1, tail) : 1 };
}
