import { findRoot } from './roots.js';

export interface QuadratureRule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The Hermite polynomial of this degree, with a mean square of 1 under the normal law. */
function hermite(degree: number, x: number): number {
  let [before, value] = [0, 1];
  for (let n = 0; n < degree; n++) [before, value] = [value, (x * value - Math.sqrt(n) * before) / Math.sqrt(n + 1)];
  return value;
}

const rules: QuadratureRule[] = [];

/** For the mean of a smooth function of a standard normal. It is exact for polynomials of degree below `2 * size`. */
export function gaussHermite(size: number): QuadratureRule {
  if (rules[size]) return rules[size];
  // The roots lie within 2 sqrt(size), and further apart than this step.
  const step = 1 / Math.sqrt(size);
  const nodes: number[] = [];
  for (let low = -(2 * size + 0.5) * step; nodes.length < size; low += step) {
    if (hermite(size, low) > 0 === hermite(size, low + step) > 0) continue;
    const search = { guess: low, step: 2 * step, minimum: low, maximum: low + step, tolerance: 1e-17 };
    nodes.push(findRoot((x) => hermite(size, x), search) as number);
  }
  rules[size] = { nodes, weights: nodes.map((x) => 1 / (size * hermite(size - 1, x) ** 2)) };
  return rules[size];
}
