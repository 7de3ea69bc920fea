/**
 * Rule sets, shocks and aggregation, with no simulation.
 * @module
 */
export { type BasicScr, type BasicScrInputs, basicScr } from './basic-scr.js';
export type { EconomicBalanceSheet, Undertaking } from './economic-position.js';
export type { AssetLineCharges, BusinessFigures, FundFigures, RingFencedFigures } from './fund-figures.js';
export {
  type LinearMcrVolumes,
  type McrBasis,
  type MinimumCapitalRequirement,
  type MinimumCapitalRequirementInputs,
  minimumCapitalRequirement,
} from './minimum-capital.js';
export type { ConcentrationExposure, ConcentrationRiskInput } from './modules/concentration.js';
export {
  type CounterpartyExposure,
  type CounterpartyRisk,
  type CounterpartyRiskInputs,
  counterpartyRisk,
  type HeldCounterpartyExposures,
} from './modules/counterparty.js';
export {
  type EquityBucket,
  type EquityIndexLevels,
  type EquityRiskInput,
  symmetricAdjustmentOf,
} from './modules/equity.js';
export { type LifeRisk, type LifeRiskInputs, lifeRisk, lifeStresses } from './modules/life.js';
export {
  type CurrencyLosses,
  type CurrencyRiskInput,
  type MarketAggregation,
  type MarketRisk,
  type MarketRiskInputs,
  marketRisk,
  type UpAndDownLosses,
} from './modules/market.js';
export {
  type BusinessVolumes,
  type OperationalRiskInputs,
  type OperationalVolumes,
  operationalRisk,
} from './modules/operational.js';
export type { SpreadExposure, SpreadRiskInput } from './modules/spread.js';
export type { AssetLineMarketCharges, LifeShockName, MarketShockName, NamedLosses, ShockName } from './named-losses.js';
export {
  type CapitalCover,
  type EligibleOwnFunds,
  type EligibleOwnFundsInputs,
  eligibleOwnFunds,
  type OwnFundsTiers,
} from './own-funds.js';
export type { RingFencing } from './ring-fencing.js';
export { type RiskMarginInputs, riskMargin } from './risk-margin.js';
export type { InterestDirection, RuleSet, SpreadBands } from './rules/rule-set.js';
export { benchmarkLowRateRules, benchmarkRules, eu2026Rules, eu2027Rules } from './rules/rule-sets.js';
export { type DeepPartial, deriveRules, type RuleChanges, type RulesRecord, rulesInForce } from './rules/rules.js';
export { type ExtrapolationOptions, shockCurve } from './rules/shocks.js';
export { type SolvencyPosition, type SolvencyPositionInputs, solvencyPosition } from './solvency-position.js';
export { type DeferredTaxRelief, type TotalScr, type TotalScrInputs, totalScr } from './total-scr.js';
export type { CapitalNode, CapitalResult, Loss } from './tree.js';
export type { DeferredTaxBasis, ReferenceCharges, TransitionalDeduction, UndertakingCharges } from './undertaking.js';
