// A large book's run-offs under life factors, from a few exact ones along each factor.

import type { Steps } from '../../core/turns.js';
import type { Liabilities } from './liabilities.js';

const NODES = 7;

/** Those of each fund. */
type AllLiabilities = readonly Liabilities[];

/** Every number of the cohorts. */
function flatten(all: AllLiabilities): Float64Array {
  const columns = all
    .flatMap(({ cohorts }) => cohorts)
    .flatMap(({ opening, terms, leavingNow }) => [[leavingNow], ...Object.values(opening), ...Object.values(terms)]);
  return Float64Array.from(columns.flatMap((column) => Array.from(column)));
}

function unflatten(values: Float64Array, base: AllLiabilities): AllLiabilities {
  let used = 0;
  const take = ({ length }: ArrayLike<number>): Float64Array => {
    used += length;
    return values.subarray(used - length, used);
  };
  const rebuild = <T extends object>(columns: T): T =>
    Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, take(column)])) as T;
  return base.map((liabilities) => {
    const cohorts = liabilities.cohorts.map((own) => ({
      ...own,
      leavingNow: take([0])[0],
      opening: rebuild(own.opening),
      terms: rebuild(own.terms),
    }));
    return { ...liabilities, cohorts, leavingNow: cohorts.reduce((sum, { leavingNow }) => sum + leavingNow, 0) };
  });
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
 * 0 without a stress, such as what a mass lapse pays, has its changes added. One that sums several causes, such as
 * deaths and surrenders, is neither: what that misses for each pair of factors is measured once, and scaled by their
 * product. `under` gives the exact run-offs when some factors move, each by its value.
 */
export function* interpolateLiabilities(
  base: AllLiabilities,
  ranges: readonly (readonly number[])[],
  under: (moves: readonly (readonly [factor: number, value: number])[]) => Steps<AllLiabilities>,
): Steps<(values: readonly number[]) => AllLiabilities> {
  const origin = flatten(base);
  const nodes = ranges.map(nodesOf);
  const exact: Float64Array[] = [];
  for (const [factor, values] of nodes.entries()) {
    for (const value of values) {
      exact.push(flatten(yield* under([[factor, value]])));
    }
  }
  const changes = exact.map((row) => row.map((value, at) => (origin[at] !== 0 ? value / origin[at] : value)));
  const effect = new Float64Array(origin.length);
  const compounded = (values: readonly number[]): Float64Array => {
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
        result[at] = origin[at] !== 0 ? result[at] * effect[at] : result[at] + effect[at];
      }
    }
    return result;
  };
  const probes = ranges.map(([low, high]) => (high > -low ? high : low) / 2);
  const pairs: { first: number; second: number; missed: Float64Array }[] = [];
  for (const second of probes.keys()) {
    for (let first = 0; first < second; first++) {
      const close = compounded(probes.map((value, factor) => (factor === first || factor === second ? value : 0)));
      const both = flatten(yield* under([first, second].map((factor) => [factor, probes[factor]])));
      pairs.push({ first, second, missed: both.map((value, at) => value - close[at]) });
    }
  }
  return (values) => {
    const result = compounded(values);
    for (const { first, second, missed } of pairs) {
      const weight = (values[first] / probes[first]) * (values[second] / probes[second]);
      for (let at = 0; at < result.length; at++) result[at] += weight * missed[at];
    }
    return unflatten(result, base);
  };
}
