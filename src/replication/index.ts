/**
 * Replicating portfolios for any target values.
 * @module
 */

export type { ReplicationFit } from './fit-report.js';
export { loadPortfolio, type PortfolioPosition, type ReplicatingPortfolio, replicatingPortfolio } from './portfolio.js';
export { formatPortfolio } from './portfolio-table.js';
export { portfolioCashFlows, portfolioScenarioValues, portfolioValue } from './portfolio-values.js';
export type { ReplicationQuality } from './quality.js';
export {
  type CashFlowReplication,
  type ReplicateCashFlowsInputs,
  type ReplicateCashFlowsOptions,
  replicateCashFlows,
} from './replicate-cash-flows.js';
export type { RiskFactorValues } from './risk-factors.js';
export type { ReplicationScenarios } from './scenarios.js';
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
export type { ParametricForm } from './values/parametric-form.js';
export { replicateValues, type ValueReplication } from './values/replicate-values.js';
export type { SubPortfolio } from './values/sub-portfolios.js';
export type { ReplicateValuesInputs, ReplicateValuesOptions } from './values/value-inputs.js';
