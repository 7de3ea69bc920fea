// Student's and the chi-square distribution, from the incomplete beta and gamma functions. Callers check arguments.
import { inverseNormal } from './normal.js';

/** Stirling's series, after moving the argument up to where it is exact to rounding. */
export function logGamma(argument: number): number {
  let x = argument;
  let product = 1;
  for (; x < 15; x++) product *= x;
  const s = 1 / (x * x);
  const series = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + series + Math.log(Math.sqrt(2 * Math.PI) / product);
}

/** `1 / (1 + a(1) / (1 + a(2) / ...))`, by Lentz's method. */
function continuedFraction(numerator: (index: number) => number): number {
  let value = 1;
  for (let index = 1, upper = 1, lower = 0; index < 100_000; index++) {
    const a = numerator(index);
    lower = 1 / (1 + a * lower || 1e-300);
    upper = 1 + a / upper || 1e-300;
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > 1e-15)) break;
  }
  return 1 / value;
}

function betaFraction(x: number, a: number, b: number): number {
  const fraction = continuedFraction((index) => {
    const m = index >> 1;
    return (x * (index & 1 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + index - 1) * (a + index));
  });
  return fraction / a;
}

/** A tail's probability at x, and x times the density there. */
type Tail = readonly [probability: number, scaledDensity: number];

/** The probability above t, for t of 0 or more. */
function studentTail(t: number, freedom: number): Tail {
  const a = freedom / 2;
  const ratio = (t * t) / freedom;
  if (ratio === Infinity) return [0, 0];
  const [x, y] = [1 / (1 + ratio), ratio / (1 + ratio)];
  const front = Math.exp(logGamma(a + 0.5) - logGamma(a) - a * Math.log1p(ratio)) * Math.sqrt(y / Math.PI);
  const both = x < (a + 1) / (a + 2.5) ? front * betaFraction(x, a, 0.5) : 1 - front * betaFraction(y, 0.5, a);
  return [both / 2, front];
}

function chiSquareTail(value: number, freedom: number, side: 'lower' | 'upper'): Tail {
  const [a, x] = [freedom / 2, value / 2];
  const front = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 1) {
    let sum = 0;
    for (let n = 1, term = 1 / a; term > 1e-17 * sum; term *= x / (a + n++)) sum += term;
    return [side === 'lower' ? front * sum : 1 - front * sum, front];
  }
  const b = x + 1 - a;
  const upper = (front / b) * continuedFraction((n) => (n * (a - n)) / ((b + 2 * n - 2) * (b + 2 * n)));
  return [side === 'upper' ? upper : 1 - upper, front];
}

/** Newton's method on logarithms, in which both tails are concave. `slope` is 1 for a lower tail and -1 for an upper. */
function invertTail(tailAt: (x: number) => Tail, probability: number, start: number, slope: number): number {
  let x = start;
  for (let round = 0; round < 200; round++) {
    const [tail, scaledDensity] = tailAt(x);
    const step = tail > 0 ? (slope * Math.log(probability / tail) * tail) / scaledDensity : slope / 4;
    x *= Math.exp(Math.max(-4, Math.min(4, step)));
    if (Math.abs(step) < 1e-8) break;
  }
  return x;
}

export function studentCdf(t: number, degreesOfFreedom: number): number {
  const [tail] = studentTail(Math.abs(t), degreesOfFreedom);
  return t > 0 ? 1 - tail : tail;
}

export function inverseStudent(probability: number, degreesOfFreedom: number): number {
  if (probability === 0.5) return 0;
  const tail = Math.min(probability, 1 - probability);
  const z = -inverseNormal(tail);
  const start = z + (z ** 3 + z) / (4 * degreesOfFreedom);
  return Math.sign(probability - 0.5) * invertTail((t) => studentTail(t, degreesOfFreedom), tail, start, -1);
}

/** The probability above the value: a test's p-value. */
export function chiSquareSurvival(value: number, degreesOfFreedom: number): number {
  return chiSquareTail(value, degreesOfFreedom, 'upper')[0];
}

export function inverseChiSquare(probability: number, degreesOfFreedom: number): number {
  // Wilson and Hilferty's cube is the start.
  const variance = 2 / (9 * degreesOfFreedom);
  const start = degreesOfFreedom * Math.max(0.1, 1 - variance + inverseNormal(probability) * Math.sqrt(variance)) ** 3;
  return probability < 0.5
    ? invertTail((x) => chiSquareTail(x, degreesOfFreedom, 'lower'), probability, start, 1)
    : invertTail((x) => chiSquareTail(x, degreesOfFreedom, 'upper'), 1 - probability, start, -1);
}
