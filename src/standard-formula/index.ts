export type { MarketAggregation } from './market.js';
export type { InterestDirection, RuleSet } from './rule-set.js';
export { benchmarkLowRateRules, benchmarkRules, eu2026Rules } from './rule-sets.js';
export { shockCurve } from './shocks.js';
