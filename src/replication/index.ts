/**
 * Replicating portfolios for any target values.
 * @module
 */

export type { CashFlowMatching, CashFlowTarget } from './cash-flow-target.js';
export type { ReplicationFit, ReplicationWarning } from './fit-report.js';
export { loadPortfolio, type PortfolioPosition, type ReplicatingPortfolio, replicatingPortfolio } from './portfolio.js';
export { formatPortfolio } from './portfolio-table.js';
export { portfolioCashFlows, portfolioScenarioValues, portfolioValue } from './portfolio-values.js';
export type { PositionBounds, PositionOptions } from './position-options.js';
export type { ReplicationQuality, ReplicationQuantile } from './quality.js';
export {
  type CashFlowReplication,
  type ReplicateCashFlowsInputs,
  type ReplicateCashFlowsOptions,
  replicateCashFlows,
  type StressedTargetValue,
} from './replicate-cash-flows.js';
export type { RiskFactorValues } from './risk-factors.js';
export type { ReplicationScenarios } from './scenarios.js';
export type { ReplicationConstraint, TargetValue } from './tolerances.js';
export {
  type ReplicationValidation,
  type ValidateReplicationInputs,
  type ValidateReplicationOptions,
  validateReplication,
} from './validate.js';
export {
  type AdverseScenarios,
  type AdverseScenariosOptions,
  adverseScenarios,
  scenarioRiskFactors,
} from './values/adverse-scenarios.js';
export type { ReplicatedRisk } from './values/fitted-risk.js';
export type { FactorPowers, ParametricForm } from './values/parametric-form.js';
export { replicateValues, type ValueReplication } from './values/replicate-values.js';
export type { SubPortfolio } from './values/sub-portfolios.js';
export type {
  ReplicateValuesInputs,
  ReplicateValuesOptions,
  SimulatedTargetValue,
  StandAloneTargetValue,
} from './values/value-inputs.js';
