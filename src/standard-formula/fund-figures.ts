// What a valuation hands to the standard formula.
import type { LineOfBusiness } from '../core/lines-of-business.js';
import type { CounterpartyExposure, HeldCounterpartyExposures } from './modules/counterparty.js';
import type { AssetLineMarketCharges, NamedLosses } from './named-losses.js';
import type { Undertaking } from './undertaking.js';

/** The amounts that a valuation of the fund and the shareholders' assets hands to the standard formula. */
export interface FundFigures {
  /** The market value of the assets, without recoverables. */
  readonly assets: number;
  /** The best estimate, gross of reinsurance and before any surplus funds are taken out. */
  readonly bestEstimate: number;
  /** The part of it that future profit sharing adds. */
  readonly discretionaryBenefits: number;
  /** Each shock's fall in own funds, net of reinsurance. */
  readonly losses: NamedLosses;
  /** Book assets less reserves, from the statutory accounts, for deferred tax. */
  readonly bookNetAssets: number;
  /** That of the statutory accounts, for surplus funds. */
  readonly profitSharingReserve: number;
  /** A year's premiums, for operational risk. */
  readonly premiums: number;
  /** The figures of other lines of business. Absent for a fund of savings alone. */
  readonly business?: BusinessFigures;
  /** What the asset lines give. Absent where they say nothing of their issuers, counterparties or currencies. */
  readonly lineCharges?: AssetLineCharges;
  /** Those of the figures above that are ring-fenced. */
  readonly ringFenced?: readonly RingFencedFigures[];
}

/** What the asset lines give. A charge of the undertaking's takes the place of each. */
export interface AssetLineCharges extends AssetLineMarketCharges {
  /** The exposures of the deposits and derivatives to a default. */
  readonly counterparty?: HeldCounterpartyExposures;
  /** Those of all that is not ring-fenced. They do not add up, so they are not the whole's less the funds'. */
  readonly remaining?: AssetLineCharges;
}

/** What a fund adds when it has more than with-profit savings. An absent amount is 0. */
export interface BusinessFigures {
  /** Each line's best estimate, gross of reinsurance. The with-profit line has the rest. */
  readonly bestEstimates: Readonly<Partial<Record<Exclude<LineOfBusiness, 'withProfit'>, number>>>;
  /** What reinsurers owe to each line, after their expected default. It is not among the fund's `assets`. */
  readonly recoverables: Readonly<Partial<Record<LineOfBusiness, number>>>;
  /** The unit-linked part of the fund's `premiums`. */
  readonly unitLinkedPremiums: number;
  /** The non-life part of the fund's `premiums`. */
  readonly nonLifePremiums: number;
  /** A year's expenses of the unit-linked business, for operational risk. */
  readonly unitLinkedExpenses: number;
  /** The capital at risk of the MCR, net of reinsurance. */
  readonly capitalAtRisk: number;
  /** The charges that came with given liabilities. */
  readonly charges: Readonly<Partial<Record<'disability' | 'revision' | 'health' | 'nonLife', number>>>;
  /** One exposure for each treaty. */
  readonly reinsurers: readonly CounterpartyExposure[];
}

/** The figures of one ring-fenced fund, which are part of the whole undertaking's. */
export interface RingFencedFigures extends Omit<FundFigures, 'ringFenced'> {
  /** Its name among the combined funds. */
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
