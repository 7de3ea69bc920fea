import { randomStream } from 'solvency-kit';

export const unitFactors = (...names) => names.map((name) => ({ name, range: [-1, 1], base: 0 }));

/** Uniform points of [-1, 1], with `valueAt(point, normal)` as their outputs. */
export function sample(count, dimension, valueAt, seed = 1) {
  const random = randomStream(seed);
  const inputs = Array.from({ length: count }, () => Array.from({ length: dimension }, () => 2 * random.uniform() - 1));
  return { inputs, outputs: inputs.map((point) => valueAt(point, random.normal())) };
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const spread = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
