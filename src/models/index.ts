/**
 * Rate and equity models, prices, calibration and scenarios.
 * @module
 */
export {
  type CalibrateIndexModelInputs,
  type CalibrateRateModelInputs,
  calibrateIndexModel,
  calibrateRateModel,
  type IndexCalibration,
  type RateCalibration,
} from './calibration/calibration.js';
export type { OptionQuote } from './calibration/quote-fit.js';
export {
  type BlackScholes,
  blackScholes,
  type MarketModel,
  type MarketModelInput,
  marketModel,
  type RiskPremia,
} from './market-model.js';
export { impliedVolatility, priceFromVolatility, type VolatilityQuoting } from './pricing/implied-volatility.js';
export { type InstrumentPriceOptions, instrumentPrice } from './pricing/instrument-price.js';
export {
  type BondOption,
  bondOption,
  type Caplet,
  type CashAccount,
  type CouponBond,
  caplet,
  cashAccount,
  couponBond,
  type Floorlet,
  floorlet,
  type IndexHolding,
  type IndexOption,
  type Instrument,
  type InterestRateCap,
  type InterestRateFloor,
  type InterestRateSwap,
  indexHolding,
  indexOption,
  interestRateCap,
  interestRateFloor,
  interestRateSwap,
  type Swaption,
  swaption,
  type ZeroCouponBond,
  zeroCouponBond,
} from './pricing/instruments.js';
export { type HullWhite, hullWhite, type RateModel, type VasicekPlusPlus, vasicekPlusPlus } from './rate-model.js';
export { type ImportedMarket, importedMarket } from './scenarios/imported-market.js';
export { type MartingaleTest, martingaleTest } from './scenarios/martingale-test.js';
export {
  type OptionRepricingTest,
  type OptionRepricingTestOptions,
  optionRepricingTest,
} from './scenarios/repricing-test.js';
export { type ScenarioValues, scenarioArrays, scenarioPath, scenariosAt } from './scenarios/scenario-access.js';
export type { ScenarioTestOptions } from './scenarios/scenario-bands.js';
export type { ScenarioSet } from './scenarios/scenario-data.js';
export { type GenerateScenariosOptions, generateScenarios } from './scenarios/scenario-generator.js';
export { type ScenarioSetInput, scenarioSet } from './scenarios/scenario-set.js';
