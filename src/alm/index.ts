/**
 * The fund's engine: specifications, valuation and projection.
 * @module
 */
export { type OwnFundsDistribution, type OwnFundsDistributionOptions, ownFundsDistribution } from './distribution.js';
export { type FundDurations, type FundDurationsOptions, fundDurations } from './durations.js';
export {
  type Allocation,
  type DynamicLapse,
  type LegalMinimum,
  type SavingsFund,
  type SavingsFundInput,
  type SingleBond,
  savingsFund,
} from './fund.js';
export type { BondLine, EquityLine, FundHoldings, Holdings, PropertyLine } from './holdings.js';
export type { Management, ManagementRule, ManagementState } from './management.js';
export type { ModelPoint } from './model-point.js';
export {
  type GenerationalTable,
  generationalTable,
  type Mortality,
  type MortalityTable,
  type PeriodTable,
  periodTable,
} from './mortality.js';
export { type ProjectedFund, type ProjectFundOptions, projectFund } from './project-fund.js';
export { type FundTrace, type TraceFundOptions, traceFund } from './trace.js';
export type { FundInputs, ValuationInputs } from './valuation-inputs.js';
export { type FundValuation, valueFund } from './value-fund.js';
export type { YearAccounts } from './year-accounts.js';
export type { YearCashFlows, YearMeans } from './yearly-means.js';
