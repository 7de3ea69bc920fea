export {
  type BlackScholes,
  type BlackScholesInput,
  blackScholes,
  type MarketModel,
  type MarketModelInput,
  marketModel,
  type RiskPremia,
} from './market-model.js';
export {
  type HullWhite,
  type HullWhiteInput,
  hullWhite,
  type RateModel,
  type VasicekPlusPlus,
  type VasicekPlusPlusInput,
  vasicekPlusPlus,
} from './rate-model.js';
