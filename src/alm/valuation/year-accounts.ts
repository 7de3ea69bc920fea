// The first path of a detailed scenario, read just after a year's steps.
import { CREDITING_CASES, type CreditingCase } from '../crediting.js';
import { Account, Flow, flows } from '../ledger.js';
import { assetValue, type Scenario, totalReserve } from '../scenario.js';
import { exitRateIn } from './yearly-means.js';

/** The flows of any year, the last included. */
export interface YearFlows {
  readonly year: number;
  readonly deflator: number;
  /** With dividends reinvested. 1 today, before any stress. */
  readonly equityIndex: number;
  readonly benefits: number;
  /** The part of `benefits` that crediting only the guarantees would have given. */
  readonly guaranteedBenefits: number;
  readonly expenses: number;
  readonly premiums: number;
  readonly loadings: number;
  /** The shareholders' cash flow. */
  readonly profit: number;
  /** Realised in the year. The second is on equity and property, and includes latent gains that were taken. */
  readonly bondGain: number;
  readonly equityGain: number;
  /** Before loadings, over all cohorts. */
  readonly creditedRate: number;
}

/** A year's flows, and the accounts after its five steps. */
export interface YearAccounts extends YearFlows {
  readonly shortRate: number;
  readonly competitorRate: number;
  readonly case: CreditingCase;
  readonly nextExitRate: number;
  readonly mathematicalReserve: number;
  readonly profitSharingReserve: number;
  readonly capitalisationReserve: number;
  readonly equityValue: number;
  readonly equityBook: number;
  readonly equityUnits: number;
  readonly propertyValue: number;
  readonly propertyBook: number;
  readonly cash: number;
  readonly bondBook: number;
  /** Of the ladder. */
  readonly bondNominal: number;
  /** How much of the bond lines is still held, from 1 today. */
  readonly linesHeld: number;
  /** The market value of the fund's assets, with what the capitalisation reserve has gained since today. */
  readonly assets: number;
}

export function yearFlows({ accounts }: Scenario, year: number, equityIndex: number): YearFlows {
  return {
    year,
    deflator: accounts[Account.Deflator],
    equityIndex,
    benefits: accounts[Account.Benefits],
    guaranteedBenefits: flows[Flow.GuaranteedBenefits],
    expenses: flows[Flow.Expenses],
    premiums: flows[Flow.Premiums],
    loadings: flows[Flow.Loadings],
    profit: accounts[Account.Profit],
    bondGain: flows[Flow.BondGain],
    equityGain: flows[Flow.RealisedGain],
    creditedRate: accounts[Account.CreditedRate],
  };
}

export function yearAccounts(scenario: Scenario, year: number, equityIndex: number): YearAccounts {
  const { view, accounts } = scenario;
  return {
    ...yearFlows(scenario, year, equityIndex),
    shortRate: view.shortRate[0],
    competitorRate: flows[Flow.CompetitorRate],
    case: CREDITING_CASES[flows[Flow.CreditingCase]],
    nextExitRate: exitRateIn(scenario, year + 1, 0),
    mathematicalReserve: totalReserve(scenario, 0),
    profitSharingReserve: accounts[Account.ProfitReserve],
    capitalisationReserve: accounts[Account.CapitalisationReserve],
    equityValue: accounts[Account.EquityValue],
    equityBook: accounts[Account.EquityBook],
    equityUnits: equityIndex > 0 ? accounts[Account.EquityValue] / equityIndex : 0,
    propertyValue: accounts[Account.PropertyValue],
    propertyBook: accounts[Account.PropertyBook],
    cash: accounts[Account.Cash],
    bondBook: accounts[Account.BondBook],
    bondNominal: accounts[Account.BondNominal],
    linesHeld: accounts[Account.LinesHeld],
    assets: assetValue(scenario, 0),
  };
}
