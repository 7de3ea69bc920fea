import { intervalOf } from '../math/interpolation.js';

/** The logarithm of a curve's discount factor, by maturity in years. Everything else about a curve follows from it. */
export type LogPrices = (years: number) => number;

// A curve is plain data, so what its check worked out is kept beside it.
const carried = /* @__PURE__ */ new WeakMap<object, LogPrices>();

export function carryLogPrices<T extends object>(curve: T, logPrices: LogPrices): T {
  carried.set(curve, logPrices);
  return curve;
}

/** For a curve that has been checked. */
export function logPricesOf(curve: object): LogPrices {
  return carried.get(curve) as LogPrices;
}

export function hasLogPrices(value: unknown): boolean {
  return carried.has(value as object);
}

/** Through the given points, with a constant forward rate between them and past the last. The first knot is 0. */
export function constantForwards(knots: readonly number[], logPrices: readonly number[]): LogPrices {
  return (years) => {
    const i = intervalOf(knots, years);
    return logPrices[i] + ((logPrices[i + 1] - logPrices[i]) * (years - knots[i])) / (knots[i + 1] - knots[i]);
  };
}

/** The instantaneous forward rate just after a maturity, by a one-sided difference that is good to about 1e-10. */
export function instantaneousForward(logPrices: LogPrices, years: number): number {
  const step = 1e-4;
  return (3 * logPrices(years) - 4 * logPrices(years + step) + logPrices(years + 2 * step)) / (2 * step);
}
