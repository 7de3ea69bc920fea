export type { RiskMarginBasis } from './fund-risk-margin.js';
export * from './lsmc.js';
export { type MarketScr, type MarketScrInputs, type MarketScrOptions, marketScr } from './market-scr.js';
export type { RuleInputs } from './market-shocks.js';
export * from './monitor.js';
export * from './nested.js';
export { type ReplicatedScr, type ReplicatedValuation, replicatedScr } from './replicated-scr.js';
export type { ReplicatedScrOptions } from './replicated-scr-options.js';
export {
  type SolvencyFigures,
  type StandardFormulaInputs,
  type StandardFormulaOptions,
  type StandardFormulaScr,
  standardFormulaScr,
} from './standard-formula-scr.js';
