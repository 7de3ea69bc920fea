// A large book's run-offs under life factors, from a few exact ones along each factor.

import type { Cohort, Liabilities } from '../../alm/products/savings/cohorts.js';
import type { Steps } from '../../core/turns.js';

const NODES = 7;
const SCALARS = ['reserve', 'leavingNow', 'dynamicLapse'] as const;

/** Every number of the cohorts that a life stress can change. */
function flatten({ cohorts }: Liabilities): Float64Array {
  return Float64Array.from(cohorts.flatMap((cohort) => [...SCALARS.map((key) => cohort[key]), ...cohort.runOff]));
}

function unflatten(values: Float64Array, { cohorts, order }: Liabilities): Liabilities {
  const size = values.length / cohorts.length;
  const rebuilt = cohorts.map((cohort, index): Cohort => {
    const own = values.subarray(index * size, (index + 1) * size);
    return { ...cohort, reserve: own[0], leavingNow: own[1], dynamicLapse: own[2], runOff: own.subarray(3) };
  });
  return { cohorts: rebuilt, order };
}

/** Chebyshev's extreme points, which keep a polynomial from swinging near the ends. */
function nodesOf([low, high]: readonly number[]): number[] {
  return Array.from({ length: NODES }, (_, node) => {
    const share = (1 - Math.cos((Math.PI * node) / (NODES - 1))) / 2;
    return low * (1 - share) + high * share;
  });
}

/**
 * Decrements compound, so the factors' effects are multiplied, each a polynomial in its factor. A number that is
 * 0 without a stress, such as what a mass lapse pays, has its changes added. `along` moves one factor alone.
 */
export function* interpolateRunOffs(
  base: Liabilities,
  ranges: readonly (readonly number[])[],
  along: (factor: number, value: number) => Liabilities,
): Steps<(values: readonly number[]) => Liabilities> {
  const origin = flatten(base);
  const nodes = ranges.map(nodesOf);
  const exact: Float64Array[] = [];
  for (const [factor, values] of nodes.entries()) {
    for (const value of values) {
      exact.push(flatten(along(factor, value)));
      yield;
    }
  }
  const changes = exact.map((row) => row.map((value, at) => (origin[at] > 0 ? value / origin[at] : value)));
  const effect = new Float64Array(origin.length);
  return (values) => {
    const result = origin.slice();
    for (const [factor, own] of nodes.entries()) {
      effect.fill(0);
      for (const [index, node] of own.entries()) {
        let weight = 1;
        for (const other of own) if (other !== node) weight *= (values[factor] - other) / (node - other);
        const change = changes[factor * NODES + index];
        for (let at = 0; at < effect.length; at++) effect[at] += weight * change[at];
      }
      for (let at = 0; at < effect.length; at++) {
        result[at] = origin[at] > 0 ? result[at] * effect[at] : result[at] + effect[at];
      }
    }
    return unflatten(result, base);
  };
}
