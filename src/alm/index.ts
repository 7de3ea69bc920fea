/**
 * The fund's engine: specifications, valuation and projection.
 * @module
 */

export type { LineOfBusiness } from '../core/lines-of-business.js';
export type { Rounding } from '../core/rounding.js';
export type { AssetMarket, AssetPayments, AssetRules, AssetYear, CustomAsset } from './assets/custom/custom-asset.js';
export type { DerivativeLine } from './assets/derivatives/derivative-line.js';
export type {
  BondLine,
  EquityLine,
  FundHoldings,
  Holdings,
  InvestmentFund,
  LadderHolding,
  PropertyLine,
} from './assets/holdings.js';
export type { AssetLine, DepositLine } from './assets/lines.js';
export type { BondPurchase } from './assets/reinvestment.js';
export type { UnitFund } from './assets/unit-fund.js';
export type { Precision } from './engine/projection-plan.js';
export { combinedFunds, lifeFund, savingsFund } from './fund/fund.js';
export type { LapseTableByAge } from './fund/lapse-table.js';
export {
  type ImprovedTable,
  type ImprovementScale,
  improvedTable,
  improvementScale,
  type LifeMortality,
  type LifeTable,
  type SelectTable,
  selectTable,
} from './fund/life-tables.js';
export type { Management, ManagementRule, ManagementState } from './fund/management.js';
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
} from './fund/mortality.js';
export type {
  Allocation,
  AnyFund,
  CombinedFunds,
  CombinedFundsInput,
  DynamicLapse,
  LegalMinimum,
  LifeFund,
  LifeFundInput,
  NamedFund,
  SavingsFund,
  SavingsFundInput,
  SingleBond,
} from './fund/specification.js';
export { type StatutoryReserves, statutoryReserves } from './fund/statutory-reserves.js';
export type { Annuity } from './products/annuities/annuity.js';
export type { FundCosts } from './products/costs/fund-costs.js';
export type {
  Contract,
  ContractPayments,
  ContractYear,
  CustomPoint,
  CustomProduct,
} from './products/custom/custom-product.js';
export type { GivenLiability } from './products/given/given-liability.js';
export type { MultiSupportPoint } from './products/multi-support/multi-support-point.js';
export type { InsuredLives, LapseTerms, TraditionalTerms, WithdrawalTerms } from './products/policy.js';
export type { ProtectionPoint } from './products/protection/protection-point.js';
export type { MassLapseCover, QuotaShare, Reinsurer, Treaty } from './products/reinsurance/treaty.js';
export type { ModelPoint } from './products/savings/model-point.js';
export type { UnitAccount, UnitLinkedPoint } from './products/unit-linked/unit-point.js';
export type { CreditingCase } from './sharing/crediting-case.js';
export {
  type FundSensitivities,
  type FundSensitivitiesOptions,
  type FundSlopes,
  fundSensitivities,
} from './slopes/fund-sensitivities.js';
export type { ByLineOfBusiness, LineValue } from './valuation/breakdown.js';
export {
  type OwnFundsDistribution,
  type OwnFundsDistributionOptions,
  ownFundsDistribution,
} from './valuation/distribution.js';
export { type FundDurations, type FundDurationsOptions, fundDurations } from './valuation/durations.js';
export type { FundValue } from './valuation/fund-values.js';
export type { PrecisionOptions, PrecisionRecord } from './valuation/precision.js';
export {
  type ProjectedFund,
  type ProjectedYear,
  type ProjectFundOptions,
  projectFund,
} from './valuation/project-fund.js';
export { type FundTrace, type TraceFundOptions, traceFund } from './valuation/trace.js';
export type { AnyFundInputs, AnyValuationInputs, FundInputs, ValuationInputs } from './valuation/valuation-inputs.js';
export { type FundBalanceSheet, type FundValuation, type ValueFundOptions, valueFund } from './valuation/value-fund.js';
export type { PathYearFlows, YearAccounts } from './valuation/year-accounts.js';
export type { YearCashFlows, YearMeans } from './valuation/yearly-means.js';
