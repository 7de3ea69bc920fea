export {
  calibrateIndexModel,
  calibrateRateModel,
  type IndexCalibration,
  type IndexCalibrationInput,
  type RateCalibration,
  type RateCalibrationInput,
} from './calibration.js';
export { impliedVolatility, priceFromVolatility, type VolatilityQuoting } from './implied-volatility.js';
export { type ImportedMarket, type ImportedMarketInput, importedMarket } from './imported-market.js';
export { type InstrumentPriceOptions, instrumentPrice } from './instrument-price.js';
export {
  type BondOption,
  type BondOptionInput,
  bondOption,
  type Caplet,
  type CapletInput,
  type CashAccount,
  type CouponBond,
  type CouponBondInput,
  caplet,
  cashAccount,
  couponBond,
  type Floorlet,
  floorlet,
  type IndexHolding,
  type IndexHoldingInput,
  type IndexOption,
  type IndexOptionInput,
  type Instrument,
  type InstrumentInput,
  type InterestRateCap,
  type InterestRateCapInput,
  type InterestRateFloor,
  type InterestRateSwap,
  type InterestRateSwapInput,
  indexHolding,
  indexOption,
  interestRateCap,
  interestRateFloor,
  interestRateSwap,
  type MarketIndex,
  type Swaption,
  type SwaptionInput,
  swaption,
  type ZeroCouponBond,
  type ZeroCouponBondInput,
  zeroCouponBond,
} from './instruments.js';
export {
  type BlackScholes,
  type BlackScholesInput,
  blackScholes,
  type MarketModel,
  type MarketModelInput,
  marketModel,
  type RiskPremia,
} from './market-model.js';
export { type MartingaleBand, type MartingaleTest, martingaleTest } from './martingale-test.js';
export type { FittedQuote, OptionQuote, QuoteFit } from './quote-fit.js';
export type { VolatilityConvention } from './quoted-option.js';
export {
  type HullWhite,
  type HullWhiteInput,
  hullWhite,
  type RateModel,
  type VasicekPlusPlus,
  type VasicekPlusPlusInput,
  vasicekPlusPlus,
} from './rate-model.js';
export { type OptionRepricingOptions, type OptionRepricingTest, optionRepricingTest } from './repricing-test.js';
export { type ScenarioValues, scenarioArrays, scenarioPath, scenariosAt } from './scenario-access.js';
export type { ScenarioBand, ScenarioTestOptions, ScenarioVerdict } from './scenario-bands.js';
export type { ScenarioMeasure, ScenarioSet } from './scenario-data.js';
export { generateScenarios, type ScenarioGeneratorOptions } from './scenario-generator.js';
export { type ScenarioCut, type ScenarioRows, type ScenarioSetInput, scenarioSet } from './scenario-set.js';
