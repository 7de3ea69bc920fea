/**
 * From a market, a fund and rules to a capital figure or a monitor.
 * @module
 */

export type { LsmcTarget } from './factor-problem.js';
export type { FundOuterState, FundVariables } from './fund-problem.js';
export type { RiskMarginBasis } from './fund-risk-margin.js';
export { type FutureScr, type FutureScrOptions, type FutureScrProfile, futureScr, type YearScr } from './future-scr.js';
export { type FutureScrInputs, type FutureScrProblemOptions, futureScrProblem } from './future-scr-problem.js';
export type { LsmcScrOptions } from './lsmc-options.js';
export { type LsmcEstimate, type LsmcScr, lsmcScr } from './lsmc-scr.js';
export { type MarketScr, type MarketScrInputs, type MarketScrOptions, marketScr } from './market-scr.js';
export {
  type CalibrateMonitorInputs,
  type CalibrateMonitorOptions,
  calibrateMonitor,
  type MonitoredBook,
  type MonitorValidation,
  type ValidateMonitorOptions,
  validateMonitor,
} from './monitor-calibration.js';
export type { MonitorFigures } from './monitor-fit.js';
export { type FitMonitorInputs, fitMonitor } from './monitor-from-results.js';
export { type MonitorStress, monitorStress } from './monitor-setup.js';
export { type NestedScr, type NestedScrOptions, type NestedScrScenario, nestedScr } from './nested-scr.js';
export type { OneYearCapital } from './one-year-capital.js';
export { type OneYearLossProblemOptions, oneYearLossProblem } from './one-year-loss-problem.js';
export type { ScrRegression } from './regressed-scr.js';
export { type ReplicatedScr, type ReplicatedValuation, replicatedScr } from './replicated-scr.js';
export type { ReplicatedScrOptions } from './replicated-scr-options.js';
export { type ScrSensitivities, type ScrSensitivitiesOptions, scrSensitivities } from './scr-sensitivities.js';
export {
  type SolvencyFigures,
  type StandardFormulaScr,
  type StandardFormulaScrInputs,
  type StandardFormulaScrOptions,
  standardFormulaScr,
} from './standard-formula-scr.js';
export type { StressFactor } from './stress-factors.js';
