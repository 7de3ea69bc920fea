export type { CreditingCase } from './crediting.js';
export {
  type DistributionOptions,
  type HistogramBin,
  type OwnFundsDistribution,
  ownFundsDistribution,
} from './distribution.js';
export { type DurationOptions, type FundDurations, fundDurations } from './durations.js';
export {
  type DynamicLapse,
  type ModelPoint,
  type SavingsFund,
  type SavingsFundInput,
  type SingleBond,
  savingsFund,
} from './fund.js';
export { type MortalityTable, type MortalityTableInput, mortalityTable } from './mortality.js';
export { type FundTrace, type TraceOptions, traceFund, type YearAccounts, type YearFlows } from './trace.js';
export type { FundInputs, StressedFundInputs } from './valuation-inputs.js';
export { type BalanceSheet, type FundValuation, valueFund } from './value-fund.js';
export type { YearMeans } from './yearly-means.js';
