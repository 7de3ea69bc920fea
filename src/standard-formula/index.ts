/**
 * Rule sets, shocks and aggregation, with no simulation.
 * @module
 */
export { type BasicScr, type BasicScrInputs, basicScr } from './basic-scr.js';
export type { ConcentrationExposure } from './concentration.js';
export {
  type CounterpartyExposure,
  type CounterpartyRisk,
  type CounterpartyRiskInputs,
  counterpartyRisk,
} from './counterparty.js';
export type { EconomicBalanceSheet, Undertaking } from './economic-position.js';
export { type EquityIndexLevels, symmetricAdjustmentOf } from './equity.js';
export { type LifeRisk, type LifeRiskInputs, lifeRisk, lifeStresses } from './life.js';
export { type MarketAggregation, type MarketRisk, type MarketRiskInputs, marketRisk } from './market.js';
export {
  type MinimumCapitalRequirement,
  type MinimumCapitalRequirementInputs,
  minimumCapitalRequirement,
} from './minimum-capital.js';
export type { LifeShockName, ShockName } from './named-losses.js';
export { type OperationalRiskInputs, operationalRisk } from './operational.js';
export { type EligibleOwnFunds, type EligibleOwnFundsInputs, eligibleOwnFunds } from './own-funds.js';
export { type RiskMarginInputs, riskMargin } from './risk-margin.js';
export type { InterestDirection, RuleSet } from './rule-set.js';
export { benchmarkLowRateRules, benchmarkRules, eu2026Rules, eu2027Rules } from './rule-sets.js';
export { deriveRules, type RuleChanges, type RulesRecord, rulesInForce } from './rules.js';
export { type ExtrapolationOptions, shockCurve } from './shocks.js';
export { type SolvencyPosition, type SolvencyPositionInputs, solvencyPosition } from './solvency-position.js';
export type { SpreadExposure } from './spread.js';
export { type TotalScr, type TotalScrInputs, totalScr } from './total-scr.js';
export type { CapitalNode, CapitalResult, Loss } from './tree.js';
