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

const STEP = 1e-4;

/** The instantaneous forward rate just after a maturity, by a one-sided difference that is good to about 1e-10. */
export function instantaneousForward(logPrices: LogPrices, years: number): number {
  return (3 * logPrices(years) - 4 * logPrices(years + STEP) + logPrices(years + 2 * STEP)) / (2 * STEP);
}

/** In years: half a minute. Over less, the difference of two log prices is mostly rounding. */
export const INSTANT = 1e-6;

/** The continuous forward rate over a period of any length, 0 included. */
export function meanForward(logPrices: LogPrices, start: number, end: number, lastMaturity: number): number {
  const over = (from: number, to: number): number => (logPrices(from) - logPrices(to)) / (to - from);
  if (end - start >= INSTANT) return over(start, end);
  const before = (): number => over(Math.max(0, end - INSTANT), end);
  if (start + INSTANT > lastMaturity) return before();
  const after = over(start, start + INSTANT);
  // A forward rate may jump at a knot. The period's own quotient is rough, but tells which side of it the period is on.
  if (start < end && end >= INSTANT) {
    const rough = over(start, end);
    if (Math.abs(before() - rough) < Math.abs(after - rough)) return before();
  }
  // The longer difference has more digits, unless it reaches across a knot.
  const smooth = start + 2 * STEP <= lastMaturity ? instantaneousForward(logPrices, start) : after;
  return Math.abs(smooth - after) < 1e-7 ? smooth : after;
}
