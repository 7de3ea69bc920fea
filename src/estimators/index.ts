export type { PathLayout } from '../math/normal-sampler.js';
export type { DecayRates } from './level-sum.js';
export {
  type MultilevelExpectation,
  type MultilevelOptions,
  type MultilevelRow,
  multilevelExpectation,
} from './multilevel-expectation.js';
export { type NestedExpectation, type NestedExpectationOptions, nestedExpectation } from './nested-expectation.js';
export {
  type NestedQuantile,
  type NestedQuantileMethod,
  type NestedQuantileOptions,
  nestedQuantile,
  type QuantileScenario,
} from './nested-quantile.js';
export type { NestedEstimate, NestedOptions, NestedRecord } from './options.js';
export type { NestedBlock, NestedProblem, ProblemSource } from './problem.js';
