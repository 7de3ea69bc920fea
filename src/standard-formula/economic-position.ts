// From a valued fund's figures to own funds, both requirements and both ratios. A full calculation and a daily
// reading both end here.

import { decimal, fields, finite, optional, type Schema } from '../core/checks.js';
import type { LineOfBusiness, OtherLine } from '../core/lines-of-business.js';
import { amount, anyOf, chargeOr, detailForm } from './forms.js';
import { aggregateMcr, type McrBasis } from './minimum-capital.js';
import { type ConcentrationRiskInput, concentrationSchema } from './modules/concentration.js';
import { type CounterpartyExposure, type CounterpartyRiskInputs, counterpartyFields } from './modules/counterparty.js';
import { type MarketRiskInputs, marketFields } from './modules/market.js';
import { type BusinessVolumes, operationalFields } from './modules/operational.js';
import { bothBases, lifeLosses, marketLosses, type NamedLosses } from './named-losses.js';
import { eligibleParts, type OwnFundsTiers, tierFields } from './own-funds.js';
import type { RuleSet } from './rules/rule-set.js';
import { aggregateScr, type ScrBreakdown, type TotalScrInputs } from './total-scr.js';
import type { Loss } from './tree.js';

/** Charges that no simulation of a savings fund gives. One that is left out is listed in `notCovered`. */
export interface OtherCharges {
  readonly concentration?: ConcentrationRiskInput;
  readonly currency?: MarketRiskInputs['currency'];
  readonly counterparty?: Loss | CounterpartyRiskInputs;
  readonly disability?: Loss;
  readonly revision?: Loss;
  readonly health?: Loss;
  readonly nonLife?: Loss;
  /** The charge, or the earned premiums of the last two years. By default both are the model points' premiums. */
  readonly operational?: number | { readonly premiums: BusinessVolumes; readonly previousPremiums: BusinessVolumes };
}

/** Those that pass with the policies to the reference undertaking of the risk margin. */
export interface ReferenceCharges extends Omit<OtherCharges, 'concentration' | 'currency' | 'counterparty'> {
  readonly counterparty?: Loss;
}

export interface DeferredTax {
  readonly rate: number;
  /** Liabilities less assets. By default the rate times the excess of Solvency II net assets over book net assets. */
  readonly netLiability?: number;
  /** The most deferred tax assets, today and after a loss, that future taxable profit supports. 0 by default. */
  readonly recoverableAssets?: number;
}

/** What the rest of the undertaking adds to the fund. An absent amount is 0. */
export interface Undertaking {
  readonly charges?: OtherCharges;
  /** At market value, and not shocked. Intangible assets come on top, with their own charge. */
  readonly otherAssets?: number;
  readonly intangibleAssets?: number;
  /** Subordinated debt included. */
  readonly otherLiabilities?: number;
  /** Items that count on top of the excess of assets over liabilities, such as subordinated debt. */
  readonly tiers?: Omit<OwnFundsTiers, 'tier1'>;
  /** The share of the profit-sharing reserve that counts as surplus funds, up to the discretionary benefits. */
  readonly surplusFundsShare?: number;
  readonly deferredTax?: DeferredTax;
  /** The MCR's floor, in the unit of the other amounts. */
  readonly absoluteFloor?: number;
  readonly capitalAtRisk?: number;
}

export function undertakingSchema(): Schema<Undertaking> {
  const [charge, held] = [optional(chargeOr()), optional(amount())];
  const { premiums, previousPremiums } = operationalFields();
  const { tier1: _, ...tiers } = tierFields();
  const charges = fields({
    concentration: optional(concentrationSchema()),
    currency: marketFields().currency,
    counterparty: optional(chargeOr(detailForm(counterpartyFields()))),
    disability: charge,
    revision: charge,
    health: charge,
    nonLife: charge,
    operational: optional(anyOf(amount(), detailForm({ premiums, previousPremiums }))),
  });
  return fields({
    charges: optional(charges),
    otherAssets: held,
    intangibleAssets: held,
    otherLiabilities: held,
    tiers: optional(fields(tiers)),
    surplusFundsShare: optional(decimal(0, 1)),
    deferredTax: optional(fields({ rate: decimal(0, 1), netLiability: optional(finite()), recoverableAssets: held })),
    absoluteFloor: held,
    capitalAtRisk: held,
  });
}

/** What a valuation of the fund and the shareholders' assets gives. */
export interface FundFigures {
  readonly assets: number;
  /** Before any surplus funds are taken out. */
  readonly bestEstimate: number;
  readonly discretionaryBenefits: number;
  readonly losses: NamedLosses;
  /** From the accounts: book assets less reserves, the profit-sharing reserve, and a year's premiums. */
  readonly bookNetAssets: number;
  readonly profitSharingReserve: number;
  readonly premiums: number;
  /** Absent for a fund of savings alone. */
  readonly business?: BusinessFigures;
  /** Those of the figures above that are ring-fenced. */
  readonly ringFenced?: readonly RingFencedFigures[];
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

export interface EconomicBalanceSheet<Amount = number> {
  readonly assets: Amount;
  /** Without the surplus funds, as are its two parts. */
  readonly bestEstimate: Amount;
  readonly guaranteedBenefits: Amount;
  readonly discretionaryBenefits: Amount;
  readonly riskMargin: Amount;
  /** Below zero, the deferred tax asset that is recognised. */
  readonly deferredTax: Amount;
  readonly otherLiabilities: Amount;
  /** Assets less the best estimate, risk margin, deferred tax and other liabilities. */
  readonly ownFunds: Amount;
  /** Part of own funds. */
  readonly surplusFunds: Amount;
}

export interface EconomicPosition {
  readonly balanceSheet: EconomicBalanceSheet;
  readonly scr: ScrBreakdown;
  readonly mcrBasis: McrBasis;
  readonly mcr: number;
  readonly tiers: OwnFundsTiers;
  readonly eligibleForScr: number;
  readonly eligibleForMcr: number;
}

function surplusFundsOf(fund: FundFigures, { surplusFundsShare = 0 }: Undertaking): number {
  return Math.min(surplusFundsShare * fund.profitSharingReserve, Math.max(0, fund.discretionaryBenefits));
}

type OwnRisks = Pick<Partial<TotalScrInputs>, 'market' | 'health' | 'nonLife' | 'intangibleAssets' | 'deferredTax'>;

/**
 * The SCR from the risks that the reference undertaking shares, and some of its own. A daily reading repeats this for
 * every fitted figure, so its objects are written out: spreading them would double the reading's time.
 */
function scrWith(
  own: OwnRisks,
  fund: FundFigures,
  undertaking: Undertaking,
  rules: RuleSet,
  charges = undertaking.charges,
): ScrBreakdown {
  const { counterparty, disability, revision, operational } = charges ?? {};
  const { market, health, nonLife, intangibleAssets, deferredTax } = own;
  const surplus = surplusFundsOf(fund, undertaking);
  const earned = { life: fund.premiums };
  const { premiums = earned, previousPremiums = earned } = typeof operational === 'object' ? operational : {};
  const provisions = { life: fund.bestEstimate - surplus };
  const inputs = {
    market,
    counterparty,
    life: lifeLosses(fund.losses, disability, revision),
    health,
    nonLife,
    intangibleAssets,
    operational: typeof operational === 'number' ? operational : { premiums, previousPremiums, provisions },
    discretionaryBenefits: Math.max(0, fund.discretionaryBenefits - surplus),
    deferredTax,
  };
  return aggregateScr(inputs, rules);
}

/** The SCR of the undertaking that takes over the life and health policies. It has no market risk and no tax relief. */
export function referenceBreakdown(
  fund: FundFigures,
  undertaking: Undertaking,
  rules: RuleSet,
  charges?: ReferenceCharges,
): ScrBreakdown {
  return scrWith({ market: 0, health: charges?.health, nonLife: 0 }, fund, undertaking, rules, charges);
}

/** Non-life policies pass to an undertaking of their own, so their charge is not diversified: Article 38(1)(b). */
export function referenceScr(
  fund: FundFigures,
  undertaking: Undertaking,
  rules: RuleSet,
  charges?: ReferenceCharges,
): number {
  return referenceBreakdown(fund, undertaking, rules, charges).total + bothBases(charges?.nonLife).gross;
}

/** For checked inputs, and cheap enough to repeat. */
export function economicPosition(
  fund: FundFigures,
  riskMargin: number,
  undertaking: Undertaking,
  rules: RuleSet,
): EconomicPosition {
  const { charges = {}, otherAssets = 0, intangibleAssets, otherLiabilities = 0, deferredTax: tax } = undertaking;
  const surplusFunds = surplusFundsOf(fund, undertaking);
  const assets = fund.assets + otherAssets + (intangibleAssets ?? 0);
  const bestEstimate = fund.bestEstimate - surplusFunds;
  const discretionaryBenefits = fund.discretionaryBenefits - surplusFunds;
  const guaranteedBenefits = bestEstimate - discretionaryBenefits;

  // Surplus funds are owed to policyholders as far as tax is concerned.
  const { rate = 0, recoverableAssets = 0 } = tax ?? {};
  const owed = tax?.netLiability ?? rate * (fund.assets - fund.bestEstimate - riskMargin - fund.bookNetAssets);
  const deferredTax = Math.max(owed, -recoverableAssets) + 0;
  const taxAsset = Math.max(0, -deferredTax);
  const ownFunds = assets - bestEstimate - riskMargin - deferredTax - otherLiabilities;

  const scr = scrWith(
    {
      market: marketLosses(fund.losses, charges),
      health: charges.health,
      nonLife: charges.nonLife,
      intangibleAssets,
      deferredTax: tax && {
        rate,
        netLiability: Math.max(0, deferredTax),
        recoverableAssets: recoverableAssets - taxAsset,
      },
    },
    fund,
    undertaking,
    rules,
  );
  const { absoluteFloor = 0, capitalAtRisk = 0 } = undertaking;
  const linear = {
    guaranteed: guaranteedBenefits,
    discretionary: discretionaryBenefits,
    unitLinked: 0,
    otherLife: 0,
    capitalAtRisk,
  };
  const mcrBasis = { linear, absoluteFloor };
  const mcr = aggregateMcr(mcrBasis, scr.total, rules).total;
  // A net deferred tax asset is tier 3.
  const { restrictedTier1, tier2, ancillaryTier2, tier3 = 0 } = undertaking.tiers ?? {};
  const tiers = { tier1: ownFunds - taxAsset, restrictedTier1, tier2, ancillaryTier2, tier3: tier3 + taxAsset };
  const { forScr, forMcr } = eligibleParts(tiers, scr.total, mcr, rules);
  return {
    balanceSheet: {
      assets,
      bestEstimate,
      guaranteedBenefits,
      discretionaryBenefits,
      riskMargin,
      deferredTax,
      otherLiabilities,
      ownFunds,
      surplusFunds,
    },
    scr,
    mcrBasis,
    mcr,
    tiers,
    eligibleForScr: forScr.gross,
    eligibleForMcr: forMcr.gross,
  };
}
