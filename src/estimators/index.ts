/**
 * Nested and multilevel Monte Carlo for any model.
 * @module
 */

export type { DecayRates } from './level-sum.js';
export {
  type MultilevelExpectation,
  type MultilevelExpectationOptions,
  type MultilevelRow,
  multilevelExpectation,
} from './multilevel-expectation.js';
export { type NestedExpectation, type NestedExpectationOptions, nestedExpectation } from './nested-expectation.js';
export {
  type NestedQuantile,
  type NestedQuantileMethod,
  type NestedQuantileOptions,
  nestedQuantile,
} from './nested-quantile.js';
export type { NestedEstimate } from './options.js';
export type { NestedBlock, NestedProblem, ProblemSource } from './problem.js';
