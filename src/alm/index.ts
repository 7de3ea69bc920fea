export type { CreditingCase } from './crediting.js';
export {
  type DistributionOptions,
  type OwnFundsDistribution,
  ownFundsDistribution,
} from './distribution.js';
export { type DurationOptions, type FundDurations, fundDurations } from './durations.js';
export {
  type Allocation,
  type DynamicLapse,
  type LegalMinimum,
  type SavingsFund,
  type SavingsFundInput,
  type SingleBond,
  savingsFund,
} from './fund.js';
export type { BondLine, EquityLine, FundHoldings, Holdings, LadderHolding, PropertyLine } from './holdings.js';
export type { Management, ManagementRule, ManagementState } from './management.js';
export type { ModelPoint } from './model-point.js';
export {
  type GenerationalTable,
  type GenerationalTableInput,
  generationalTable,
  type Mortality,
  type MortalityTable,
  type PeriodTable,
  type PeriodTableInput,
  periodTable,
  type Sex,
} from './mortality.js';
export { type ProjectedFund, type ProjectedYear, type ProjectFundOptions, projectFund } from './project-fund.js';
export { type FundTrace, type TraceOptions, traceFund } from './trace.js';
export type { FundInputs, ValuationInputs } from './valuation-inputs.js';
export { type BalanceSheet, type FundValuation, valueFund } from './value-fund.js';
export type { YearAccounts, YearFlows } from './year-accounts.js';
export type { YearCashFlows, YearMeans } from './yearly-means.js';
