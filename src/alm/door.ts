// All that capital/ may use of the balance sheet. It asks for outputs by name, and knows no layout.

export type { Portfolio, Shock } from './assets/asset.js';
export {
  adjustedFlows,
  creditClassOf,
  creditGroup,
  LINES_AT_ONCE,
  modifiedDuration,
  presentValue,
} from './assets/bond-lines.js';
export { lineCurrencyChange } from './assets/currency.js';
export { hasPrincipal } from './assets/derivatives/derivative-line.js';
export { derivativePrices, termOf } from './assets/derivatives/derivative-prices.js';
export { totalOf } from './assets/holdings.js';
export { classChange } from './assets/index-holdings.js';
export { couponsKeepingValue } from './assets/ladder.js';
export { bookValueOf, type HeldLines, linesHeldBy, lookThrough } from './assets/look-through.js';
export { deflatorWarnings } from './engine/heavy-deflators.js';
export {
  givenLossWarnings,
  inputWarnings,
  movesMarket,
  omissionWarnings,
  switchWarnings,
} from './engine/plan-warnings.js';
export type { Position } from './engine/position.js';
export {
  allLiabilities,
  type PreparedStress,
  portfoliosAfter,
  prepareShock,
  type Transition,
  transitionPreparer,
  withLiabilities,
} from './engine/prepared-stress.js';
export { type Output, Projection } from './engine/projection.js';
export {
  NO_STRESS,
  type Precision,
  type ProjectionOptions,
  type ProjectionPlan,
  planProjection,
  type Simulated,
} from './engine/projection-plan.js';
export { basisOf, type ValuationBasis } from './engine/valuation-basis.js';
export { equityClassesOf, foreignCurrenciesOf, holdsProperty } from './fund/exposures.js';
export { checkFund } from './fund/fund.js';
export { checkStressOn } from './fund/fund-stress.js';
export { openingVintages, weightIn } from './fund/fund-terms.js';
export type { LifeFundInput } from './fund/specification.js';
export { type AnyFund, type Fund, firstHorizon, type SavingsFund, singleFunds } from './fund/specification.js';
export { GIVEN_CHARGES } from './products/given/given-liability.js';
export { interpolateLiabilities } from './products/interpolated-liabilities.js';
export { hasPolicyAccounts, owedToday, pointCount, sectionsOf, totalIn, unitsHeld } from './products/sections.js';
export type { Direction } from './slopes/directions.js';
export { type ListFigures, pointLosses } from './slopes/point-effects.js';
export { TransitionSlopes } from './slopes/transition-slopes.js';
export { type AssetsByClass, assetsByClass, ladderValueOf } from './valuation/asset-classes.js';
export type { ByLineOfBusiness, FundRows, LineValue } from './valuation/breakdown.js';
export { fixedRunOff } from './valuation/fixed-run-off.js';
export { type FundValue, fundValues, mapLines } from './valuation/fund-values.js';
export { joinRecords, type PrecisionOptions, type PrecisionRecord, precisionFields } from './valuation/precision.js';
export { type ProjectedYear, projectFund, type RollingFund, rollYear } from './valuation/project-fund.js';
export {
  type ClassAmounts,
  classValues,
  withCash,
  withLadder,
  withPurchases,
} from './valuation/trade-holdings.js';
export {
  type AnyFundInputs,
  type AnyValuationInputs,
  checkFundInputs,
  checkValuationInputs,
  type FundInputs,
  fundInputFields,
  parseValuationInputs,
  planPaths,
  type ValuationInputs,
  valuationInputFields,
} from './valuation/valuation-inputs.js';
export { outputIndex, type ValuedShocks, valueShocks } from './valuation/valuation-task.js';
export { type FundBalanceSheet, readBalanceSheet, valueFund } from './valuation/value-fund.js';
export { readYearlyMeans } from './valuation/yearly-means.js';
