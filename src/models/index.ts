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
} from './calibration.js';
export { impliedVolatility, priceFromVolatility, type VolatilityQuoting } from './implied-volatility.js';
export { type ImportedMarket, importedMarket } from './imported-market.js';
export { type InstrumentPriceOptions, instrumentPrice } from './instrument-price.js';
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
} from './instruments.js';
export {
  type BlackScholes,
  blackScholes,
  type MarketModel,
  type MarketModelInput,
  marketModel,
  type RiskPremia,
} from './market-model.js';
export { type MartingaleTest, martingaleTest } from './martingale-test.js';
export type { OptionQuote } from './quote-fit.js';
export { type HullWhite, hullWhite, type RateModel, type VasicekPlusPlus, vasicekPlusPlus } from './rate-model.js';
export { type OptionRepricingTest, type OptionRepricingTestOptions, optionRepricingTest } from './repricing-test.js';
export { type ScenarioValues, scenarioArrays, scenarioPath, scenariosAt } from './scenario-access.js';
export type { ScenarioTestOptions } from './scenario-bands.js';
export type { ScenarioSet } from './scenario-data.js';
export { type GenerateScenariosOptions, generateScenarios } from './scenario-generator.js';
export { type ScenarioSetInput, scenarioSet } from './scenario-set.js';
