import { fields, nested, optional, parse, requireSameLength } from '../../core/checks.js';
import type { Seed } from '../../core/run.js';
import { pause } from '../../core/turns.js';
import { type CorrelationMatrix, checkCorrelationMatrix, choleskyFactor } from '../../math/correlation.js';
import { inverseNormal, normalCdf } from '../../math/normal.js';
import { SobolSequence } from '../../math/sobol.js';
import { childKey, keyOfSeed } from '../../math/stream-key.js';
import { inverseChiSquare, studentCdf } from '../../math/student.js';
import { type FactorMargin, freedomSchema, quantileFunctions } from './margins.js';

/** The factors' joint distribution. */
export interface FactorCopula {
  /** One for each factor, by name. */
  readonly margins: Readonly<Record<string, FactorMargin>>;
  /** The copula's matrix, in the factors' order. The identity by default. */
  readonly correlation?: CorrelationMatrix;
  /** Makes it a Student copula. Without it the copula is Gaussian. */
  readonly degreesOfFreedom?: number;
}

/** Independent scrambles of the Sobol points, whose spread gives the sampling error. */
export const SCRAMBLES = 32;
const SLICE = 256;
/** Names the copula's streams, so that they are independent of a design's with the same seed. */
const STREAM = 0xc0b01a;

const copulaSchema = () =>
  fields({
    margins: nested('an object with a margin for each factor'),
    correlation: optional(nested('a correlation matrix')),
    degreesOfFreedom: optional(freedomSchema()),
  });

/** `SCRAMBLES` consecutive groups of scenarios, as one array for each factor. */
export async function drawScenarios(
  copula: unknown,
  names: readonly string[],
  groupSize: number,
  { seed, signal }: { readonly seed: Seed; readonly signal?: AbortSignal },
): Promise<Float64Array[]> {
  const { margins, correlation, degreesOfFreedom: freedom } = parse(copulaSchema, copula, '');
  const quantiles = quantileFunctions(margins as object, names, 'margins');
  const matrix = correlation
    ? checkCorrelationMatrix(correlation, 'correlation')
    : names.map((_, row) => names.map((_, column) => Number(row === column)));
  requireSameLength(matrix, 'correlation', names, 'the factors');
  const root = choleskyFactor(matrix);
  const dimensions = names.length + (freedom ? 1 : 0);
  const sequence = new SobolSequence(dimensions, childKey(keyOfSeed(seed), STREAM));
  const columns = names.map(() => new Float64Array(SCRAMBLES * groupSize));
  const bits = new Int32Array(dimensions * SLICE);
  const normals = new Float64Array(names.length);
  const uniform = (dimension: number, at: number): number => 0.5 + (bits[dimension * SLICE + at] + 0.5) / 2 ** 32;
  for (let group = 0; group < SCRAMBLES; group++) {
    sequence.useScramble(group);
    for (let first = 0; first < groupSize; first += SLICE) {
      const count = Math.min(SLICE, groupSize - first);
      for (let dimension = 0; dimension < dimensions; dimension++)
        sequence.fill(dimension, first, count, bits, dimension * SLICE);
      for (let at = 0; at < count; at++) {
        const stretch = freedom ? Math.sqrt(freedom / inverseChiSquare(uniform(names.length, at), freedom)) : 1;
        for (let factor = 0; factor < names.length; factor++) {
          normals[factor] = inverseNormal(uniform(factor, at));
          let score = 0;
          for (let other = 0; other <= factor; other++) score += root[factor][other] * normals[other];
          const probability = freedom ? studentCdf(stretch * score, freedom) : normalCdf(score);
          // Past eight standard deviations the probability rounds to 1, which has no quantile.
          columns[factor][group * groupSize + first + at] = quantiles[factor](Math.min(probability, 1 - 2 ** -53));
        }
      }
      await pause(signal);
    }
  }
  return columns;
}
