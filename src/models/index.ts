/**
 * Models of rates, equity, credit and inflation, with their prices, calibration and scenarios.
 * @module
 */
export {
  type CalibrateCreditModelInputs,
  type CreditCalibration,
  type CreditSpreadQuote,
  calibrateCreditModel,
} from './calibration/credit-calibration.js';
export type { AnyCalibration, CalibrationSummary, FittedParameter, QuoteResidual } from './calibration/fit-summary.js';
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
export type { CalibrationQuality } from './calibration/parameter-fit.js';
export type { FittedQuote, OptionCalibration, OptionQuote } from './calibration/quote-fit.js';
export type { VolatilityConvention } from './calibration/quoted-option.js';
export {
  type CalibrateRateModelInputs,
  calibrateRateModel,
  type RateCalibration,
} from './calibration/rate-calibration.js';
export type { CalibrationPeriods } from './calibration/volatility-parameters.js';
export {
  type CreditClass,
  type CreditModels,
  type SquareRootIntensity,
  type SquareRootIntensityInput,
  squareRootIntensity,
} from './credit-model.js';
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
export type { IndexOutcome, RateOutcome } from './dynamics/process.js';
export {
  type BlackScholes,
  type BlackScholesInput,
  blackScholes,
  type Heston,
  type HestonInput,
  heston,
  type IndexModel,
} from './index-model.js';
export { type GaussianInflation, type GaussianInflationInput, gaussianInflation } from './inflation-model.js';
export { type AnyMarketModel, type MarketModel, marketModel } from './market-model.js';
export { marketNormals } from './market-normals.js';
export type { MarketModelInput, RiskPremia } from './market-parts.js';
export { impliedVolatility, priceFromVolatility, type VolatilityQuoting } from './pricing/implied-volatility.js';
export { type InstrumentPriceOptions, instrumentPrice } from './pricing/instrument-price.js';
export {
  type AnyInstrument,
  type BondOption,
  type BondOptionInput,
  bondOption,
  type Caplet,
  type CapletInput,
  type CashAccount,
  type CouponBond,
  type CouponBondInput,
  type CreditBond,
  type CreditBondInput,
  caplet,
  cashAccount,
  couponBond,
  creditBond,
  type Floorlet,
  floorlet,
  type IndexHolding,
  type IndexHoldingInput,
  type IndexOption,
  type IndexOptionInput,
  type InflationSwap,
  type InflationSwapInput,
  type Instrument,
  type InstrumentInput,
  type InterestRateCap,
  type InterestRateCapInput,
  type InterestRateFloor,
  type InterestRateSwap,
  type InterestRateSwapInput,
  indexHolding,
  indexOption,
  inflationSwap,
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
} from './pricing/instruments.js';
export {
  type AnyRateModel,
  type G2PlusPlus,
  type G2PlusPlusInput,
  g2PlusPlus,
  type HullWhite,
  type HullWhiteInput,
  hullWhite,
  type RateModel,
  type VasicekPlusPlus,
  type VasicekPlusPlusInput,
  vasicekPlusPlus,
} from './rate-model.js';
export { type ImportedMarket, type ImportedMarketInput, importedMarket } from './scenarios/imported-market.js';
export { type MartingaleBand, type MartingaleTest, martingaleTest } from './scenarios/martingale-test.js';
export type { RealisedCorrelation } from './scenarios/realised-correlations.js';
export {
  type OptionRepricingTest,
  type OptionRepricingTestOptions,
  optionRepricingTest,
} from './scenarios/repricing-test.js';
export { type ScenarioValues, scenarioArrays, scenarioPath, scenariosAt } from './scenarios/scenario-access.js';
export type { ScenarioBand, ScenarioTestOptions, ScenarioVerdict } from './scenarios/scenario-bands.js';
export type { ScenarioMeasure, ScenarioSeriesName, ScenarioSet } from './scenarios/scenario-data.js';
export { type GenerateScenariosOptions, generateScenarios } from './scenarios/scenario-generator.js';
export {
  type ScenarioReport,
  type ScenarioReportOptions,
  scenarioReport,
  type TestedPrice,
  type TestedSeries,
} from './scenarios/scenario-report.js';
export { type ScenarioRows, type ScenarioSetInput, scenarioSet } from './scenarios/scenario-set.js';
export type { Volatility, VolatilityByPeriod } from './volatility.js';
