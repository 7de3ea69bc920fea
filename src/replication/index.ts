export {
  type AdverseScenarioOptions,
  type AdverseScenarios,
  adverseScenarios,
  scenarioRiskFactors,
} from './adverse-scenarios.js';
export type { CashFlowMatching, CashFlowTarget } from './cash-flow-target.js';
export type { ReplicationFit, ReplicationWarning } from './fit-report.js';
export type { ReplicatedRisk } from './fitted-risk.js';
export type { FactorPowers, ParametricForm } from './parametric-form.js';
export {
  loadPortfolio,
  type PortfolioPosition,
  type ReplicatingPortfolio,
  type ReplicatingPortfolioInput,
  replicatingPortfolio,
} from './portfolio.js';
export { formatPortfolio } from './portfolio-table.js';
export { portfolioCashFlows, portfolioScenarioValues, portfolioValue } from './portfolio-values.js';
export type { PositionBounds, PositionOptions } from './position-options.js';
export type { QuantilePair, ReplicationQuality } from './quality.js';
export {
  type CashFlowReplication,
  type CashFlowReplicationInput,
  type CashFlowReplicationOptions,
  replicateCashFlows,
  type StressedValue,
} from './replicate-cash-flows.js';
export { replicateValues, type ValueReplication } from './replicate-values.js';
export type { RiskFactorValues } from './risk-factors.js';
export type { ReplicationScenarios } from './scenarios.js';
export type { SubPortfolio } from './sub-portfolios.js';
export type { ConstraintReport, ToleratedValue } from './tolerances.js';
export {
  type ReplicationValidation,
  type ReplicationValidationInput,
  type ReplicationValidationOptions,
  validateReplication,
} from './validate.js';
export type {
  SimulatedValue,
  StandAloneValue,
  ValueReplicationInput,
  ValueReplicationOptions,
} from './value-inputs.js';
