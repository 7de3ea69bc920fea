export { type MarketScr, type MarketScrInputs, type MarketScrOptions, marketScr } from './market-scr.js';
