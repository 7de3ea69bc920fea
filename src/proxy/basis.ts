import type { ProxyFactor } from './factors.js';

/** The family of polynomials that a proxy's terms are products of. */
export type ProxyBasis = 'monomial' | 'legendre' | 'hermite' | 'laguerre' | 'chebyshev';

export const BASES: readonly ProxyBasis[] = ['monomial', 'legendre', 'hermite', 'laguerre', 'chebyshev'];
export const MAXIMUM_DEGREE = 20;
export const MAXIMUM_TERMS = 1000;

/** A factor x enters the basis as `u = (x - centre) / scale`. */
export interface FactorScaling {
  /** The factor's value at which `u` is 0. */
  readonly centre: number;
  /** The change in the factor for a unit of `u`. */
  readonly scale: number;
}

/** The a, b and c of `P(n + 1) = (a u + b) P(n) - c P(n - 1)`, where P(0) is 1. */
export function recurrence(basis: ProxyBasis, n: number): readonly [number, number, number] {
  if (basis === 'legendre') return [(2 * n + 1) / (n + 1), 0, n / (n + 1)];
  if (basis === 'hermite') return [1, 0, n];
  if (basis === 'laguerre') return [-1 / (n + 1), (2 * n + 1) / (n + 1), n / (n + 1)];
  if (basis === 'chebyshev' && n > 0) return [2, 0, 1];
  return [1, 0, 0];
}

/** The derivative of P(n), as multiples of the polynomials of lower degree. It comes from differentiating the recurrence. */
export function derivativeOf(basis: ProxyBasis, n: number): [degree: number, multiple: number][] {
  let [previous, current]: number[][] = [[], []];
  for (let degree = 0; degree < n; degree++) {
    const [a, b, c] = recurrence(basis, degree);
    const next = Array.from({ length: degree + 1 }, (_, k) => b * (current[k] ?? 0) - c * (previous[k] ?? 0));
    next[degree] += a;
    current.forEach((multiple, k) => {
      // u P(k) is itself a sum of P(k + 1), P(k) and P(k - 1).
      const [ak, bk, ck] = recurrence(basis, k);
      next[k + 1] += (a * multiple) / ak;
      next[k] -= (a * multiple * bk) / ak;
      if (k > 0) next[k - 1] += (a * multiple * ck) / ak;
    });
    [previous, current] = [current, next];
  }
  return [...current.entries()].filter(([, multiple]) => Math.abs(multiple) > 1e-9);
}

/** The square root of the density under which the family is orthogonal, or nothing where that is 1. */
export function weightFunction(basis: ProxyBasis, weighted: boolean): ((u: number) => number) | undefined {
  if (!weighted) return undefined;
  if (basis === 'hermite') return (u) => Math.exp((-u * u) / 4);
  if (basis === 'laguerre') return (u) => Math.exp(-u / 2);
  if (basis === 'chebyshev') return (u) => (1 - u * u) ** -0.25;
  return undefined;
}

/** Maps a factor's range to where the family is well conditioned. */
export function scalingOf(
  { range: [low, high], base }: ProxyFactor,
  basis: ProxyBasis,
  weighted = false,
): FactorScaling {
  const [centre, half] = [(low + high) / 2, (high - low) / 2];
  // About the base, the intercept is the base value and the other coefficients are sensitivities.
  if (basis === 'monomial') return { centre: base ?? centre, scale: half };
  if (basis === 'hermite') return { centre, scale: half / 2 };
  if (basis === 'laguerre') return { centre: low, scale: half / (weighted ? 2 : 8) };
  // Chebyshev's weight is infinite at 1 and -1, which must lie well outside the range.
  return { centre, scale: basis === 'chebyshev' && weighted ? 2 * half : half };
}

/** What turns a term's exponents into a function of the factors. */
export interface BasisDescription {
  /** The family of polynomials. */
  readonly basis: ProxyBasis;
  /** Whether each is multiplied by the root of its family's weight function. */
  readonly weighted: boolean;
  /** One for each factor. */
  readonly scaling: readonly FactorScaling[];
}

/** A function that gives the value of each term at a point, in an array that its next call overwrites. */
export function termEvaluator(
  { basis, weighted, scaling }: BasisDescription,
  terms: readonly (readonly number[])[],
): (point: ArrayLike<number>) => Float64Array {
  const stride = MAXIMUM_DEGREE + 1;
  const highest = Int32Array.from(scaling, (_, factor) => Math.max(0, ...terms.map((term) => term[factor])));
  const steps = Float64Array.from(Array.from({ length: Math.max(...highest) }, (_, n) => recurrence(basis, n)).flat());
  const lines = Float64Array.from(scaling.flatMap(({ centre, scale }) => [centre, scale]));
  const weight = weightFunction(basis, weighted);
  const parts = terms.map((term) => term.flatMap((power, factor) => (power > 0 ? [factor * stride + power] : [])));
  const places = Int32Array.from(parts.flat());
  const counts = Int32Array.from(parts, (part) => part.length);
  const table = new Float64Array(scaling.length * stride);
  const values = new Float64Array(terms.length);
  return (point) => {
    for (let factor = 0; factor < highest.length; factor++) {
      const u = (point[factor] - lines[2 * factor]) / lines[2 * factor + 1];
      for (let n = 0, previous = 0, current = weight ? weight(u) : 1; n < highest[factor]; n++) {
        const next = (steps[3 * n] * u + steps[3 * n + 1]) * current - steps[3 * n + 2] * previous;
        table[factor * stride + n + 1] = next;
        previous = current;
        current = next;
      }
    }
    for (let term = 0, at = 0; term < values.length; term++) {
      let product = 1;
      for (const end = at + counts[term]; at < end; at++) product *= table[places[at]];
      values[term] = product;
    }
    return values;
  };
}
