// All that capital/ may use of the balance sheet. It asks for outputs by name, and knows no layout.
export { creditClassOf, issuerGroup, LINES_AT_ONCE, modifiedDuration } from './assets/bond-lines.js';
export { bookValueOf, totalOf } from './assets/holdings.js';
export { equityMixOf } from './assets/index-holdings.js';
export { couponsKeepingValue } from './assets/ladder.js';
export { deflatorWarnings } from './engine/heavy-deflators.js';
export type { Position } from './engine/position.js';
export {
  type PreparedStress,
  portfoliosAfter,
  prepareShock,
  type Transition,
  transitionPreparer,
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
export { hasPolicyAccounts, holdsProperty, openingVintages, owedToday, pointTotals } from './fund/fund-terms.js';
export type { SavingsFund } from './fund/specification.js';
export { interpolateLiabilities } from './products/interpolated-liabilities.js';
export { type Liabilities, liabilitiesOf } from './products/liabilities.js';
export { pointLosses } from './slopes/point-effects.js';
export { joinRecords, type PrecisionOptions, type PrecisionRecord, precisionFields } from './valuation/precision.js';
export {
  type AnyFundInputs,
  type AnyValuationInputs,
  checkFundInputs,
  checkValuationInputs,
  type FundInputs,
  fundInputFields,
  planPaths,
  type ValuationInputs,
  valuationInputFields,
} from './valuation/valuation-inputs.js';
export { outputIndex, type ValuedShocks, valueShocks } from './valuation/valuation-task.js';
export { type BalanceSheet, readBalanceSheet } from './valuation/value-fund.js';
export { readYearlyMeans } from './valuation/yearly-means.js';
