/**
 * Models of rates, equity, credit and inflation, with their prices, calibration and scenarios.
 * @module
 */
export {
  type CalibrateCreditModelInputs,
  type CreditCalibration,
  calibrateCreditModel,
} from './calibration/credit-calibration.js';
export {
  type CalibrateIndexModelInputs,
  calibrateIndexModel,
  type IndexCalibration,
} from './calibration/index-calibration.js';
export {
  type CalibrateInflationModelInputs,
  calibrateInflationModel,
  type InflationCalibration,
} from './calibration/inflation-calibration.js';
export type { OptionQuote } from './calibration/quote-fit.js';
export {
  type CalibrateRateModelInputs,
  calibrateRateModel,
  type RateCalibration,
} from './calibration/rate-calibration.js';
export { type SquareRootIntensity, squareRootIntensity } from './credit-model.js';
export {
  type CustomIndex,
  type CustomIndexInput,
  type CustomRates,
  type CustomRatesInput,
  customIndex,
  customRates,
  type IndexProcess,
  type RateProcess,
  type StepDates,
} from './custom-model.js';
export type { IndexOutcome, Process, RateOutcome } from './dynamics/process.js';
export { type BlackScholes, blackScholes, type Heston, heston, type IndexModel } from './index-model.js';
export { type GaussianInflation, gaussianInflation } from './inflation-model.js';
export { type AnyMarketModel, type MarketModel, marketModel } from './market-model.js';
export { marketNormals } from './market-normals.js';
export type { MarketModelInput, RiskPremia } from './market-parts.js';
export { impliedVolatility, priceFromVolatility, type VolatilityQuoting } from './pricing/implied-volatility.js';
export { type InstrumentPriceOptions, instrumentPrice } from './pricing/instrument-price.js';
export {
  type AnyInstrument,
  type BondOption,
  bondOption,
  type Caplet,
  type CashAccount,
  type CouponBond,
  type CreditBond,
  caplet,
  cashAccount,
  couponBond,
  creditBond,
  type Floorlet,
  floorlet,
  type IndexHolding,
  type IndexOption,
  type InflationSwap,
  type Instrument,
  type InterestRateCap,
  type InterestRateFloor,
  type InterestRateSwap,
  indexHolding,
  indexOption,
  inflationSwap,
  interestRateCap,
  interestRateFloor,
  interestRateSwap,
  type Swaption,
  swaption,
  type ZeroCouponBond,
  zeroCouponBond,
} from './pricing/instruments.js';
export {
  type AnyRateModel,
  type G2PlusPlus,
  g2PlusPlus,
  type HullWhite,
  hullWhite,
  type RateModel,
  type VasicekPlusPlus,
  vasicekPlusPlus,
} from './rate-model.js';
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
export { type ScenarioReport, type ScenarioReportOptions, scenarioReport } from './scenarios/scenario-report.js';
export { type ScenarioSetInput, scenarioSet } from './scenarios/scenario-set.js';
export type { Volatility, VolatilityByPeriod } from './volatility.js';
