/**
 * Nested and multilevel Monte Carlo for any model.
 * @module
 */

export type { DecayRates } from './multilevel/level-sum.js';
export {
  type MultilevelExpectation,
  type MultilevelExpectationOptions,
  type MultilevelRow,
  multilevelExpectation,
} from './multilevel/multilevel-expectation.js';
export { type NestedExpectation, type NestedExpectationOptions, nestedExpectation } from './nested-expectation.js';
export type { NestedEstimate, NestedOptions, NestedRecord } from './options.js';
export type { NestedBlock, NestedProblem, ProblemSource } from './problem.js';
export {
  type NestedQuantile,
  type NestedQuantileMethod,
  type NestedQuantileOptions,
  nestedQuantile,
  type QuantileScenario,
} from './quantile/nested-quantile.js';
