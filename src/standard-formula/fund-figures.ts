// What a valuation hands to the standard formula.
import type { LineOfBusiness, OtherLine } from '../core/lines-of-business.js';
import type { CounterpartyExposure, HeldExposures } from './modules/counterparty.js';
import type { MarketLineCharges, NamedLosses } from './named-losses.js';
import type { Undertaking } from './undertaking.js';

/** What a valuation of the fund and the shareholders' assets gives. */
export interface FundFigures {
  readonly assets: number;
  /** Gross of reinsurance, and before any surplus funds are taken out. */
  readonly bestEstimate: number;
  readonly discretionaryBenefits: number;
  /** Net of reinsurance. */
  readonly losses: NamedLosses;
  /** From the accounts: book assets less reserves, the profit-sharing reserve, and a year's premiums. */
  readonly bookNetAssets: number;
  readonly profitSharingReserve: number;
  readonly premiums: number;
  /** Absent for a fund of savings alone. */
  readonly business?: BusinessFigures;
  /** Absent where the asset lines say nothing of their issuers, counterparties or currencies. */
  readonly lineCharges?: LineCharges;
  /** Those of the figures above that are ring-fenced. */
  readonly ringFenced?: readonly RingFencedFigures[];
}

/** What the asset lines give. A charge of the undertaking's takes the place of each. */
export interface LineCharges extends MarketLineCharges {
  readonly counterparty?: HeldExposures;
  /** Those of all that is not ring-fenced. They do not add up, so they are not the whole's less the funds'. */
  readonly remaining?: LineCharges;
}

/** What a fund adds when it has more than with-profit savings. An absent amount is 0. */
export interface BusinessFigures {
  /** Gross of reinsurance. The with-profit line has the rest of the best estimate. */
  readonly bestEstimates: Readonly<Partial<Record<OtherLine, number>>>;
  /** From reinsurers, after their expected default. They are not among the fund's `assets`. */
  readonly recoverables: Readonly<Partial<Record<LineOfBusiness, number>>>;
  /** Of a year. The first two are parts of the fund's `premiums`. */
  readonly unitLinkedPremiums: number;
  readonly nonLifePremiums: number;
  readonly unitLinkedExpenses: number;
  /** Net of reinsurance. */
  readonly capitalAtRisk: number;
  /** Those that came with given liabilities. */
  readonly charges: Readonly<Partial<Record<'disability' | 'revision' | 'health' | 'nonLife', number>>>;
  /** One for each treaty. */
  readonly reinsurers: readonly CounterpartyExposure[];
}

export interface RingFencedFigures extends Omit<FundFigures, 'ringFenced'> {
  readonly name: string;
  /** Its share of the undertaking's risk margin. */
  readonly riskMarginShare: number;
  /** The value of what it will pay to shareholders, which is not restricted: Article 80(2). */
  readonly futureTransfers: number;
}

export function recoverablesOf({ business }: FundFigures): number {
  return business ? Object.values(business.recoverables).reduce((sum, amount = 0) => sum + amount, 0) : 0;
}

export function surplusFundsOf(fund: FundFigures, { surplusFundsShare = 0 }: Undertaking): number {
  return Math.min(surplusFundsShare * fund.profitSharingReserve, Math.max(0, fund.discretionaryBenefits));
}

/** The excess of Solvency II net assets over book net assets. Surplus funds are owed as far as tax is concerned. */
export function untaxedGain(fund: FundFigures, riskMargin: number): number {
  return fund.assets + recoverablesOf(fund) - fund.bestEstimate - riskMargin - fund.bookNetAssets;
}
