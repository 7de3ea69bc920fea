/**
 * From a market, a fund and rules to a capital figure or a monitor.
 * @module
 */

export {
  type AnalysisOfChange,
  type AnalysisOfChangeInputs,
  type AnalysisOfChangeOptions,
  analysisOfChange,
} from './closing/analysis-of-change.js';
export type { ChangeStepName, ClosingMovements } from './closing/change-walk.js';
export type { ClosingInputs } from './closing/closing.js';
export type { CustomarySensitivity, SensitivityCase } from './closing/customary-sensitivities.js';
export {
  type FuturePremiumProfit,
  type FuturePremiumProfitOptions,
  futurePremiumProfit,
  type RiskGroup,
} from './closing/future-premium-profit.js';
export type { ChangeStep, ClosingFigures } from './closing/paired-figures.js';
export {
  type RatioSensitivities,
  type RatioSensitivitiesInputs,
  type RatioSensitivitiesOptions,
  type RatioSensitivity,
  ratioSensitivities,
} from './closing/ratio-sensitivities.js';
export type { OtherRules, RuleComparison, RuleStepName } from './closing/rule-comparison.js';
export type { ClosingRecord } from './closing/shared-paths.js';
export type { TemplateCode } from './closing/templates/cells.js';
export type { TemplateCheck, TemplateChecks } from './closing/templates/run-checks.js';
export {
  type SupervisoryTemplates,
  type SupervisoryTemplatesOptions,
  supervisoryTemplates,
  type TemplateCells,
} from './closing/templates/supervisory-templates.js';
export { type TimeValue, type TimeValueOfGuarantees, timeValueOfGuarantees } from './closing/time-value.js';
export type { ExpectedCharges, ExpectedScrOptions, ExpectedScrRecord } from './future/expected-scr.js';
export {
  type FutureScr,
  type FutureScrOptions,
  type FutureScrProfile,
  futureScr,
  type YearScr,
} from './future/future-scr.js';
export {
  type FutureScrInputs,
  type FutureScrProblemOptions,
  type FutureScrSettings,
  futureScrProblem,
} from './future/future-scr-problem.js';
export type { ScrRegression, ScrRegressionOptions } from './future/regressed-scr.js';
export {
  type ScrSensitivities,
  type ScrSensitivitiesOptions,
  type ScrSensitivity,
  scrSensitivities,
} from './future/scr-sensitivities.js';
export type { CriticalScenario, OutsideRange } from './internal/critical-scenarios.js';
export type {
  CopulaRisks,
  InternalModelScrInputs,
  InternalModelScrOptions,
  ScenarioRisks,
} from './internal/internal-model-inputs.js';
export { type InternalModelScr, internalModelScr } from './internal/internal-model-scr.js';
export type { InternalModelPosition } from './internal/model-position.js';
export type { ModelledShock } from './internal/modelled-shocks.js';
export {
  type CalibrateMonitorInputs,
  type CalibrateMonitorOptions,
  calibrateMonitor,
} from './monitor/monitor-calibration.js';
export type { MonitorAccounts, MonitorAmount, MonitorAmounts } from './monitor/monitor-figures.js';
export type { MonitorFigures } from './monitor/monitor-fit.js';
export { type FitMonitorInputs, fitMonitor } from './monitor/monitor-from-results.js';
export { type MonitorSetup, type MonitorStress, monitorStress } from './monitor/monitor-setup.js';
export type { MonitoredBook } from './monitor/monitored-book.js';
export { type MonitorValidation, type ValidateMonitorOptions, validateMonitor } from './monitor/validate-monitor.js';
export type { LsmcFitOptions, LsmcProxies, ProxyCrossValidation } from './one-year/lsmc-fit.js';
export type { LsmcScrOptions } from './one-year/lsmc-options.js';
export { type LsmcScr, lsmcScr } from './one-year/lsmc-scr.js';
export { type NestedScr, type NestedScrOptions, type NestedScrScenario, nestedScr } from './one-year/nested-scr.js';
export type { OneYearCapital } from './one-year/one-year-capital.js';
export { type OneYearLossProblemOptions, oneYearLossProblem } from './one-year/one-year-loss-problem.js';
export type { LsmcEstimate } from './one-year/proxy-correction.js';
export { type ReplicatedScr, type ReplicatedValuation, replicatedScr } from './one-year/replicated-scr.js';
export type { ReplicatedScrOptions } from './one-year/replicated-scr-options.js';
export type { AllocationRanges, ChosenAllocation, SearchRange } from './plan/allocation-space.js';
export type { PlanningRecord } from './plan/calculations.js';
export type { NewBusiness } from './plan/new-business.js';
export {
  type ExpectedReturns,
  type OptimiseAllocationOptions,
  type OptimisedAllocation,
  optimiseAllocation,
  type ValuedAllocation,
} from './plan/optimise-allocation.js';
export type {
  ByYear,
  DividendPolicy,
  PlanScenario,
  ProjectPlanOptions,
  ReverseStressOptions,
} from './plan/plan-options.js';
export type { PlanPosition } from './plan/plan-position.js';
export type { OwnFundsMovement, PlanAccounts, PlanYear } from './plan/plan-year.js';
export { type ProjectedPlan, projectPlan } from './plan/project-plan.js';
export type { ReverseStress } from './plan/reverse-stress.js';
export type { PlannedDebt } from './plan/undertaking-year.js';
export type { LsmcTarget } from './problems/factor-problem.js';
export type { FundOuterState, FundVariables } from './problems/fund-problem.js';
export type { StandardStressName, StressFactor } from './problems/stress-factors.js';
export {
  type BacktestRiskModelInputs,
  type BacktestRiskModelOptions,
  backtestRiskModel,
  type ReplayedYear,
  type RiskModelBacktest,
} from './risk-model/backtest.js';
export type { BreachCount } from './risk-model/breaches.js';
export type { RiskIndicators } from './risk-model/changes.js';
export type { CurveComponent } from './risk-model/components.js';
export type { CopulaFit, FittedCorrelation } from './risk-model/fit-copula.js';
export type { ExtremeMoves, MarginFit, ShapeTest } from './risk-model/fit-margin.js';
export type {
  CurveSeries,
  FitRiskModelOptions,
  MarginFamily,
  RiskJudgement,
  SeriesFactor,
} from './risk-model/fit-options.js';
export { fitRiskModel } from './risk-model/fit-risk-model.js';
export type { CorrelationRepair } from './risk-model/judgement.js';
export type { RateMoves } from './risk-model/rate-moves.js';
export { loadRiskModel, type RiskModel } from './risk-model/risk-model.js';
export type { LineProvisions } from './standard/fund-results.js';
export type { RiskMarginBasis } from './standard/fund-risk-margin.js';
export { type MarketScr, type MarketScrInputs, type MarketScrOptions, marketScr } from './standard/market-scr.js';
export type { RuleInputs } from './standard/market-shocks.js';
export {
  type OwnVolatilityAdjustment,
  type OwnVolatilityAdjustmentInputs,
  type OwnVolatilityAdjustmentOptions,
  ownVolatilityAdjustment,
} from './standard/own-volatility-adjustment.js';
export type { TransferredCharges } from './standard/reference-charges.js';
export type { ShockBalance } from './standard/shock-results.js';
export type { AssetsByClass, SolvencyFigures } from './standard/solvency-figures.js';
export {
  type StandardFormulaScr,
  type StandardFormulaScrInputs,
  type StandardFormulaScrOptions,
  standardFormulaScr,
} from './standard/standard-formula-scr.js';
