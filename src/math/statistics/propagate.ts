// Standard errors of figures that are worked out from several simulated means.

import type { Estimate } from '../../core/estimate.js';
import type { Steps } from '../../core/turns.js';
import { streamOfKey } from '../random.js';
import { keyOfSeed } from '../stream-key.js';

const USUAL_PAIRS = 256;

type Matrix = readonly (readonly number[])[];

/** Removes from `vector` its part along each of some orthogonal vectors whose mean square is 1. */
function orthogonalise(vector: number[], basis: Matrix): void {
  for (const other of basis) {
    const overlap = other.reduce((sum, value, i) => sum + value * vector[i], 0) / vector.length;
    for (let i = 0; i < vector.length; i++) vector[i] -= overlap * other[i];
  }
}

const knownNoise = /* @__PURE__ */ new Map<number, number[][]>();

/** Fixed normal draws whose second moments are exactly the identity, so that a linear figure's error is exact. */
function noiseRows(count: number, pairs: number): Matrix {
  const whiteNoise = knownNoise.get(pairs) ?? [];
  knownNoise.set(pairs, whiteNoise);
  while (whiteNoise.length < count) {
    const stream = streamOfKey(keyOfSeed(`propagation ${whiteNoise.length}`));
    const row = Array.from({ length: pairs }, stream.normal);
    orthogonalise(row, whiteNoise);
    const scale = Math.sqrt(pairs) / Math.hypot(...row);
    whiteNoise.push(row.map((value) => value * scale));
  }
  return whiteNoise;
}

/** Independent sources of error whose outer products add up to a covariance matrix, which may be singular. */
function errorSources(covariance: Matrix): number[][] {
  const rest = covariance.map((row) => [...row]);
  const sources: number[][] = [];
  for (;;) {
    // Pivoting on the largest share left keeps this stable when there are fewer samples than means.
    const shares = rest.map((row, i) => (covariance[i][i] > 0 ? row[i] / covariance[i][i] : 0));
    const largest = Math.max(...shares);
    if (!(largest > 1e-13)) return sources;
    const pivot = shares.indexOf(largest);
    const source = rest[pivot].map((value) => value / Math.sqrt(rest[pivot][pivot]));
    for (const [i, row] of rest.entries()) for (let j = 0; j < row.length; j++) row[j] -= source[i] * source[j];
    sources.push(source);
  }
}

/**
 * Each figure at the means, with the root mean square of its change when the means move by their own joint error.
 * For a smooth figure that is the delta method. It also holds near a floor, a maximum or a jump, where that fails.
 * There it is as good as a mean over `leastPairs` pairs of draws.
 */
export function* propagate(
  means: ArrayLike<number>,
  covariance: Matrix,
  figures: (means: readonly number[]) => readonly number[],
  leastPairs = USUAL_PAIRS,
): Steps<Estimate[]> {
  const centre = covariance.map((_, i) => means[i]);
  const values = figures(centre);
  const sources = errorSources(covariance);
  const pairs = leastPairs * (1 + Math.floor(sources.length / leastPairs));
  const noise = noiseRows(sources.length, pairs);
  const squares = values.map(() => 0);
  for (let pair = 0; pair < pairs && sources.length > 0; pair++) {
    const move = new Float64Array(centre.length);
    for (const [k, source] of sources.entries()) {
      for (let i = 0; i < move.length; i++) move[i] += source[i] * noise[k][pair];
    }
    for (const sign of [1, -1]) {
      const moved = figures(centre.map((mean, i) => mean + sign * move[i]));
      for (let i = 0; i < values.length; i++) squares[i] += (moved[i] - values[i]) ** 2;
    }
    yield;
  }
  return values.map((value, i) => ({ value, standardError: Math.sqrt(squares[i] / (2 * pairs)) }));
}
