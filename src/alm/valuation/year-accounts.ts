// The accounts of one path, read just after a year's steps from a projection that runs its formulas as they were written.
import { callInto } from '../../formula/call.js';
import type { Program } from '../../formula/program.js';
import { mapLeaves, Slot } from '../../formula/table.js';
import type { FundProjection } from '../engine/fund-projection.js';
import { CREDITING_CASES, type CreditingCase } from '../sharing/crediting-case.js';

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
  /** From reinsurers, less their premiums and expected default. Absent where there is no treaty. */
  readonly recoveries?: number;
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
  /** Of every line of business, and without units. */
  readonly mathematicalReserve: number;
  /** Each is absent from a fund that has none. */
  readonly unitValue?: number;
  readonly latentLossProvision?: number;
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
  flows(year: number): YearFlows {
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
