import { oneOf, wholeNumber, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type RunOptions, type RunRecord, runOptionFields, type Seed } from '../core/run.js';
import { version } from '../core/version.generated.js';
import { keyOfSeed, type StreamKey } from './stream-key.js';

/** How paths are drawn: as scrambled Sobol points, in opposite pairs, or independently. */
export type Sampling = 'sobol' | 'antithetic' | 'plain';

/** How many paths a simulation draws, and how. */
export interface SamplingOptions extends RunOptions {
  /** A ceiling on the paths, from 2 to 2^30, and 65,536 by default. Sobol sampling may spend up to 3% fewer. */
  readonly paths?: number;
  /** How the paths are drawn. `'sobol'` by default. */
  readonly sampling?: Sampling;
}

export const MAXIMUM_PATHS = 1_073_741_824;

/** With fewer scrambles than this, the standard error is itself too noisy for two of them to cover 90%. */
const MINIMUM_SCRAMBLES = 32;

/** The fields of {@link SamplingOptions}, to spread into a call's own options. */
export function samplingOptionFields(maximumPaths = MAXIMUM_PATHS, defaultPaths = 65_536) {
  return {
    paths: withDefault(wholeNumber(2, maximumPaths), defaultPaths),
    sampling: withDefault<Sampling>(oneOf('sobol', 'antithetic', 'plain'), 'sobol'),
    ...runOptionFields(),
  };
}

/** Paths come in independent groups: a single path, an antithetic pair, or the points of one scramble. */
export interface SamplingPlan {
  readonly sampling: Sampling;
  readonly seed: Seed;
  readonly key: StreamKey;
  /** A whole number of groups. */
  readonly paths: number;
  /** A power of two. */
  readonly groupSize: number;
  /** The paths are another generator's scenarios, so nothing is drawn. */
  readonly imported?: boolean;
}

export function planSampling(options: { paths: number; sampling: Sampling; seed: Seed }): SamplingPlan {
  const { paths, sampling, seed } = options;
  let groupSize = sampling === 'antithetic' ? 2 : 1;
  if (sampling === 'sobol') while (2 * groupSize * MINIMUM_SCRAMBLES <= paths) groupSize *= 2;
  if (paths < 2 * groupSize) {
    throw new InputError('range', 'paths', `is ${paths}, but a standard error needs at least ${2 * groupSize}`);
  }
  return { sampling, seed, key: keyOfSeed(seed), paths: paths - (paths % groupSize), groupSize };
}

/** What a result records so that its simulation can be repeated. */
export interface SamplingRecord extends RunRecord {
  /** How the paths were drawn, or `'imported'` for another generator's scenarios. */
  readonly sampling: Sampling | 'imported';
}

export function samplingRecord({ paths, sampling, seed, imported }: SamplingPlan): SamplingRecord {
  return { paths, sampling: imported ? 'imported' : sampling, seed, version };
}
