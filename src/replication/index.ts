/**
 * Replicating portfolios for any target values.
 * @module
 */
export {
  type AdverseScenarios,
  type AdverseScenariosOptions,
  adverseScenarios,
  scenarioRiskFactors,
} from './adverse-scenarios.js';
export type { ReplicationFit } from './fit-report.js';
export type { ReplicatedRisk } from './fitted-risk.js';
export type { ParametricForm } from './parametric-form.js';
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
export { replicateValues, type ValueReplication } from './replicate-values.js';
export type { RiskFactorValues } from './risk-factors.js';
export type { ReplicationScenarios } from './scenarios.js';
export type { SubPortfolio } from './sub-portfolios.js';
export {
  type ReplicationValidation,
  type ValidateReplicationInputs,
  type ValidateReplicationOptions,
  validateReplication,
} from './validate.js';
export type { ReplicateValuesInputs, ReplicateValuesOptions } from './value-inputs.js';
