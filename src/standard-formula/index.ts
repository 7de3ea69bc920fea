/**
 * Rule sets, shocks and aggregation, with no simulation.
 * @module
 */
export { type BasicScr, type BasicScrInputs, basicScr } from './basic-scr.js';
export type { EconomicBalanceSheet, Undertaking } from './economic-position.js';
export {
  type MinimumCapitalRequirement,
  type MinimumCapitalRequirementInputs,
  minimumCapitalRequirement,
} from './minimum-capital.js';
export type { ConcentrationExposure } from './modules/concentration.js';
export {
  type CounterpartyExposure,
  type CounterpartyRisk,
  type CounterpartyRiskInputs,
  counterpartyRisk,
} from './modules/counterparty.js';
export { type EquityIndexLevels, symmetricAdjustmentOf } from './modules/equity.js';
export { type LifeRisk, type LifeRiskInputs, lifeRisk, lifeStresses } from './modules/life.js';
export { type MarketAggregation, type MarketRisk, type MarketRiskInputs, marketRisk } from './modules/market.js';
export { type OperationalRiskInputs, operationalRisk } from './modules/operational.js';
export type { SpreadExposure } from './modules/spread.js';
export type { LifeShockName, ShockName } from './named-losses.js';
export { type EligibleOwnFunds, type EligibleOwnFundsInputs, eligibleOwnFunds } from './own-funds.js';
export type { RingFencing } from './ring-fencing.js';
export { type RiskMarginInputs, riskMargin } from './risk-margin.js';
export type { InterestDirection, RuleSet } from './rules/rule-set.js';
export { benchmarkLowRateRules, benchmarkRules, eu2026Rules, eu2027Rules } from './rules/rule-sets.js';
export { deriveRules, type RuleChanges, type RulesRecord, rulesInForce } from './rules/rules.js';
export { type ExtrapolationOptions, shockCurve } from './rules/shocks.js';
export { type SolvencyPosition, type SolvencyPositionInputs, solvencyPosition } from './solvency-position.js';
export { type TotalScr, type TotalScrInputs, totalScr } from './total-scr.js';
export type { CapitalNode, CapitalResult, Loss } from './tree.js';
