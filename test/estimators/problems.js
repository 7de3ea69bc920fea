// A module for executors to load.
export { butterfly, normalLoss } from '../../examples/support/nested-problems.js';

/** The square of a mean of noisy normals. Its expectation is 1, and independent inner paths add 4 / innerPaths. */
export function square() {
  return {
    outerDimension: 1,
    innerDimension: 1,
    outer: (normals) => normals[0],
    inner: (mean, normals) => mean + 2 * normals[0],
    measure: ([mean]) => mean ** 2,
  };
}

export function failing() {
  return {
    ...square(),
    inner(mean) {
      if (mean > 2) throw new Error('no price');
      return mean;
    },
  };
}
