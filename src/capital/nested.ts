export type { ExpectedCharges, ExpectedScrOptions, ExpectedScrRecord } from './expected-scr.js';
export type { FundOuterState, FundVariables } from './fund-problem.js';
export { type FutureScr, type FutureScrOptions, futureScr, type ScrProfile, type YearScr } from './future-scr.js';
export {
  type FutureScrInputs,
  type FutureScrProblemOptions,
  type FutureScrSettings,
  futureScrProblem,
} from './future-scr-problem.js';
export { type NestedScr, type NestedScrOptions, type NestedScrScenario, nestedScr } from './nested-scr.js';
export { type OneYearLossOptions, oneYearLossProblem } from './one-year-loss-problem.js';
export {
  type ScrSensitivities,
  type ScrSensitivity,
  type ScrSensitivityOptions,
  scrSensitivities,
} from './scr-sensitivities.js';
