// The accounts of one path, read just after a year's steps from a projection that runs its formulas as they were written.
import { callInto } from '../../formula/call.js';
import type { Program } from '../../formula/program.js';
import { mapLeaves, Slot } from '../../formula/table.js';
import type { FundProjection } from '../engine/fund-projection.js';
import { CREDITING_CASES, type CreditingCase } from '../sharing/crediting-case.js';

/** The flows of any year on one path, the last included. Amounts are in that year's money. */
export interface PathYearFlows {
  /** The year that has just ended, from 1. */
  readonly year: number;
  /** What 1 paid at this year's end is worth today, along this path. */
  readonly deflator: number;
  /** The level of equity, with dividends reinvested. 1 today, before any stress. */
  readonly equityIndex: number;
  /** The amount paid to policyholders. */
  readonly benefits: number;
  /** The part of `benefits` that crediting only the guarantees would have given. */
  readonly guaranteedBenefits: number;
  /** The amount spent on expenses and commissions. */
  readonly expenses: number;
  /** The amount received from policyholders. */
  readonly premiums: number;
  /**
   * The amount that the insurer keeps from with-profit policies: loadings on reserves and premiums, and surrender
   * charges.
   */
  readonly loadings: number;
  /** The amount received from reinsurers, less their premiums and expected default. Absent where there is no treaty. */
  readonly recoveries?: number;
  /** The shareholders' cash flow. */
  readonly profit: number;
  /** The amount realised on bonds. A loss is negative. */
  readonly bondGain: number;
  /** The amount realised on equity and property, with the latent gains that were taken. */
  readonly equityGain: number;
  /** The rate credited over all cohorts, before loadings, as a decimal. */
  readonly creditedRate: number;
}

/** A year's flows, and the accounts after its five steps. */
export interface YearAccounts extends PathYearFlows {
  /** The market's short rate at the year's end, as a continuous rate a year. */
  readonly shortRate: number;
  /** The rate that policyholders compare their own with, as a decimal a year. */
  readonly competitorRate: number;
  /** How far the year's income met the target rate and the guarantees. */
  readonly case: CreditingCase;
  /** The share of the with-profit reserve that will leave or mature in the coming year. */
  readonly nextExitRate: number;
  /** The amount that the accounts owe to the policies of every line of business, without units. */
  readonly mathematicalReserve: number;
  /** The market value of the policyholders' units. Absent from a fund that has none. */
  readonly unitValue?: number;
  /** The amount provided for latent losses on equity and property. Absent from a fund that does not project it. */
  readonly latentLossProvision?: number;
  /** The amount that is set aside for policyholders, but not yet credited. */
  readonly profitSharingReserve: number;
  /** The amount of past bond gains that can absorb bond losses. */
  readonly capitalisationReserve: number;
  /** The market value of the fund's equity. */
  readonly equityValue: number;
  /** The book value of the fund's equity. */
  readonly equityBook: number;
  /** How many units of the index that is: `equityValue` over `equityIndex`. */
  readonly equityUnits: number;
  /** The market value of the fund's property. */
  readonly propertyValue: number;
  /** The book value of the fund's property. */
  readonly propertyBook: number;
  /** The amount that the fund holds in cash. */
  readonly cash: number;
  /** The book value of all the fund's bonds. */
  readonly bondBook: number;
  /** The nominal amount of the ladder alone. */
  readonly bondNominal: number;
  /** How much of the bond lines is still held, from 1 today. It stays 1 for a fund that has none. */
  readonly linesHeld: number;
  /** The market value of the fund's assets, with its units and what the capitalisation reserve has gained since today, and without derivatives. */
  readonly assets: number;
}

/** Make it before the projection is linked. */
export class AccountsReader {
  private readonly foresee: readonly (() => void)[];
  private staying = 0;

  /** `equityIndex` starts from its level after today's stress. */
  constructor(
    private readonly program: Program,
    private readonly fund: FundProjection,
    private equityIndex: number,
  ) {
    const { tables } = fund;
    const { share } = program.table({ share: 0 }).fields;
    const addStaying = (reserve: number, stays: number): number => {
      this.staying += reserve * stays;
      return stays;
    };
    this.foresee = tables.cohorts.creditedSteps(({ rules, state, terms }) => [
      callInto(share, rules.stayingShare as NonNullable<typeof rules.stayingShare>, state, terms),
      callInto(share, addStaying, state.reserve, share),
    ]);
    program.keep(program.tables.map(({ fields }) => fields));
  }

  /** The values of some fields, where their cursors now stand. */
  read<T>(fields: T): T {
    return mapLeaves(fields, (leaf) => (leaf instanceof Slot ? this.program.row(leaf as never)[0] : leaf)) as T;
  }

  /** Call this or `accounts` once for each year. */
  flows(year: number): PathYearFlows {
    const { tables } = this.fund;
    const [accounts, flows] = [this.read(tables.accounts), this.read(tables.flows)];
    const { total, loadings, profit, bondGain } = flows;
    this.equityIndex *= this.read(tables.market.growth.equity);
    return {
      year,
      deflator: accounts.deflator,
      equityIndex: this.equityIndex,
      ...{ ...total, loadings, profit, bondGain },
      ...(accounts.treaties.length > 0 && { recoveries: flows.recovered }),
      equityGain: flows.realisedGain,
      creditedRate: accounts.creditedRate,
    };
  }

  accounts(shock: number, year: number): YearAccounts {
    const { tables, position } = this.fund;
    const { cohorts, flows, assets } = tables;
    const yearFlows = this.flows(year);
    position.measure();
    const held = this.read(position.fields);
    this.staying = 0;
    const places = shock < 0 ? cohorts.base : cohorts.shocked[shock];
    cohorts.each(this.foresee, places, places.liabilities.order[year + 1], year + 1);
    const { mathematicalReserve: shared, units, latentLossProvision } = this.read(tables.accounts);
    return {
      ...yearFlows,
      shortRate: held.shortRate,
      competitorRate: this.read(flows.competitorRate),
      case: CREDITING_CASES[this.read(flows.creditingCase)],
      nextExitRate: shared > 0 ? 1 - this.staying / shared : 0,
      mathematicalReserve: held.mathematicalReserve,
      ...(units.length > 0 && { unitValue: held.unitValue }),
      ...(tables.rules.providesForLosses && { latentLossProvision }),
      profitSharingReserve: held.profitSharingReserve,
      capitalisationReserve: held.capitalisationReserve,
      equityValue: held.equityValue,
      equityBook: held.equityBook,
      equityUnits: this.equityIndex > 0 ? held.equityValue / this.equityIndex : 0,
      propertyValue: held.propertyValue,
      propertyBook: held.propertyBook,
      cash: held.cash,
      bondBook: held.bondBook,
      bondNominal: held.bondNominal,
      linesHeld: this.read((assets.shown().linesHeld as number | undefined) ?? 1),
      assets: held.assets - this.read(position.apart),
    };
  }
}
