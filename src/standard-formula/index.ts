export { type BasicScr, type BasicScrInputs, basicScr } from './basic-scr.js';
export type { ConcentrationExposure, ConcentrationRiskInput } from './concentration.js';
export {
  type CounterpartyExposure,
  type CounterpartyRisk,
  type CounterpartyRiskInputs,
  counterpartyRisk,
} from './counterparty.js';
export type { DeferredTax, EconomicBalanceSheet, OtherCharges, Undertaking } from './economic-position.js';
export { type EquityBucket, type EquityIndexLevels, type EquityRiskInput, symmetricAdjustmentOf } from './equity.js';
export { type LifeRisk, type LifeRiskInputs, lifeRisk, lifeStresses } from './life.js';
export {
  type CurrencyRiskInput,
  type MarketAggregation,
  type MarketRisk,
  type MarketRiskInputs,
  marketRisk,
  type UpAndDownLosses,
} from './market.js';
export {
  type LinearMcrVolumes,
  type Mcr,
  type McrBasis,
  type McrInputs,
  minimumCapitalRequirement,
} from './minimum-capital.js';
export type { LifeShockName, MarketShockName, ShockName } from './named-losses.js';
export {
  type BusinessVolumes,
  type OperationalRiskInputs,
  type OperationalVolumes,
  operationalRisk,
} from './operational.js';
export {
  type CapitalCover,
  type EligibleOwnFunds,
  type EligibleOwnFundsInputs,
  eligibleOwnFunds,
  type OwnFundsTiers,
} from './own-funds.js';
export { type RiskMarginInputs, riskMargin } from './risk-margin.js';
export type { InterestDirection, RuleSet, SpreadBands } from './rule-set.js';
export { benchmarkLowRateRules, benchmarkRules, eu2026Rules, eu2027Rules } from './rule-sets.js';
export { deriveRules, type RuleChanges, type RulesRecord, rulesInForce } from './rules.js';
export { type ExtrapolationOptions, shockCurve } from './shocks.js';
export { type SolvencyPosition, type SolvencyPositionInputs, solvencyPosition } from './solvency-position.js';
export type { SpreadExposure, SpreadRiskInput } from './spread.js';
export { type DeferredTaxInput, type TotalScr, type TotalScrInputs, totalScr } from './total-scr.js';
export type { CapitalNode, CapitalResult, Loss } from './tree.js';
