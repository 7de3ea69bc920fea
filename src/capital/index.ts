export { type MarketScr, type MarketScrInputs, type MarketScrOptions, marketScr } from './market-scr.js';
export type { RuleInputs } from './market-shocks.js';
