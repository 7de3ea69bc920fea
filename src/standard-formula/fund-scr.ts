// The SCR of some figures: the undertaking's, a ring-fenced part's, or the reference undertaking's.
// A daily reading repeats this for every fitted figure, so objects are written out: spreading them would double its time.
import { givenModule } from './basic-scr.js';
import { type FundFigures, surplusFundsOf } from './fund-figures.js';
import { marketLossesPart } from './modules/market.js';
import type { OperationalVolumes } from './modules/operational.js';
import { bothBases, lifeLosses, marketLosses } from './named-losses.js';
import type { RuleSet } from './rules/rule-set.js';
import { aggregateScr, type ScrBreakdown, type ScrInputs } from './total-scr.js';
import type { Part } from './tree.js';
import type { ReferenceCharges, Undertaking, UndertakingCharges } from './undertaking.js';

/** Gross of reinsurance. Health counts as life. */
export function operationalVolumes(
  { premiums, bestEstimate, business }: FundFigures,
  surplusFunds: number,
  given?: Omit<OperationalVolumes, 'provisions'>,
): OperationalVolumes {
  const { unitLinked, nonLife = 0 } = business?.bestEstimates ?? {};
  const life = premiums - (business?.nonLifePremiums ?? 0);
  // Where all life premiums are unit-linked, rounding can leave the part above the whole.
  const earned = {
    life,
    unitLinked: business && Math.min(life, business.unitLinkedPremiums),
    nonLife: business?.nonLifePremiums,
  };
  return {
    premiums: given?.premiums ?? earned,
    previousPremiums: given?.previousPremiums ?? earned,
    provisions: { life: bestEstimate - surplusFunds - nonLife, unitLinked, nonLife },
    unitLinkedExpenses: given?.unitLinkedExpenses ?? business?.unitLinkedExpenses,
  };
}

/** What the reference undertaking does not share. */
type OwnRisks = Pick<ScrInputs, 'health' | 'nonLife' | 'intangibleAssets' | 'deferredTax' | 'notionalScrs' | 'held'>;

function scrWith(
  market: Part,
  own: OwnRisks,
  fund: FundFigures,
  surplusFunds: number,
  rules: RuleSet,
  charges: UndertakingCharges = {},
): ScrBreakdown {
  const { business } = fund;
  const { counterparty, disability, revision, operational } = charges;
  const inputs = {
    counterparty,
    reinsurers: business?.reinsurers,
    held: own.held,
    life: lifeLosses(fund.losses, disability ?? business?.charges.disability, revision ?? business?.charges.revision),
    health: own.health ?? business?.charges.health,
    nonLife: own.nonLife ?? business?.charges.nonLife,
    intangibleAssets: own.intangibleAssets,
    operational: typeof operational === 'number' ? operational : operationalVolumes(fund, surplusFunds, operational),
    discretionaryBenefits: Math.max(0, fund.discretionaryBenefits - surplusFunds),
    notionalScrs: own.notionalScrs,
    deferredTax: own.deferredTax,
  };
  return aggregateScr(market, inputs, rules);
}

/** With every risk. `notionalScrs` is the sum of those of its parts, before tax, where some are ring-fenced. */
export function fundScr(
  fund: FundFigures,
  surplusFunds: number,
  { charges = {}, intangibleAssets }: Undertaking,
  rules: RuleSet,
  deferredTax?: ScrInputs['deferredTax'],
  notionalScrs?: number,
): ScrBreakdown {
  const { health, nonLife } = charges;
  const own = { health, nonLife, intangibleAssets, deferredTax, notionalScrs, held: fund.lineCharges?.counterparty };
  const market = marketLossesPart(marketLosses(fund.losses, charges, fund.lineCharges), rules);
  return scrWith(market, own, fund, surplusFunds, rules, charges);
}

/** What works out the SCR of the whole undertaking, or with an index that of one of its notional parts. */
export type ScrMethod = (part?: number) => typeof fundScr;

export const standardMethod: ScrMethod = () => fundScr;

/**
 * The SCR of the undertaking that takes over the life and health policies. It has no market risk, no deposits or
 * derivatives, no tax relief and no ring-fencing.
 */
export function referenceBreakdown(
  fund: FundFigures,
  undertaking: Undertaking,
  rules: RuleSet,
  charges?: ReferenceCharges,
): ScrBreakdown {
  const own = { health: charges?.health, nonLife: 0 };
  return scrWith(
    givenModule('market', 0),
    own,
    fund,
    surplusFundsOf(fund, undertaking),
    rules,
    charges ?? undertaking.charges,
  );
}

/** Non-life policies pass to an undertaking of their own, so their charge is not diversified: Article 38(1)(b). */
export function referenceScr(
  fund: FundFigures,
  undertaking: Undertaking,
  rules: RuleSet,
  charges?: ReferenceCharges,
): number {
  const nonLife = charges?.nonLife ?? fund.business?.charges.nonLife;
  return referenceBreakdown(fund, undertaking, rules, charges).total + bothBases(nonLife).gross;
}
