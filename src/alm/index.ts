/**
 * The fund's engine: specifications, valuation and projection.
 * @module
 */

export type { Rounding } from '../core/rounding.js';
export type { BondLine, EquityLine, FundHoldings, Holdings, PropertyLine } from './assets/holdings.js';
export type { Precision } from './engine/projection-plan.js';
export { savingsFund } from './fund/fund.js';
export type { Management, ManagementRule, ManagementState } from './fund/management.js';
export {
  type GenerationalTable,
  generationalTable,
  type Mortality,
  type MortalityTable,
  type PeriodTable,
  periodTable,
} from './fund/mortality.js';
export type {
  Allocation,
  DynamicLapse,
  LegalMinimum,
  SavingsFund,
  SavingsFundInput,
  SingleBond,
} from './fund/specification.js';
export type { ModelPoint } from './products/savings/model-point.js';
export {
  type FundSensitivities,
  type FundSensitivitiesOptions,
  type FundSlopes,
  fundSensitivities,
} from './slopes/fund-sensitivities.js';
export {
  type OwnFundsDistribution,
  type OwnFundsDistributionOptions,
  ownFundsDistribution,
} from './valuation/distribution.js';
export { type FundDurations, type FundDurationsOptions, fundDurations } from './valuation/durations.js';
export type { PrecisionOptions, PrecisionRecord } from './valuation/precision.js';
export { type ProjectedFund, type ProjectFundOptions, projectFund } from './valuation/project-fund.js';
export { type FundTrace, type TraceFundOptions, traceFund } from './valuation/trace.js';
export type { FundInputs, ValuationInputs } from './valuation/valuation-inputs.js';
export { type FundValuation, type ValueFundOptions, valueFund } from './valuation/value-fund.js';
export type { YearAccounts } from './valuation/year-accounts.js';
export type { YearCashFlows, YearMeans } from './valuation/yearly-means.js';
