// From a valued fund's figures to own funds, both requirements and both ratios. A full calculation and a daily
// reading both end here.

import { type FundFigures, recoverablesOf, surplusFundsOf, untaxedGain } from './fund-figures.js';
import { type ScrMethod, standardMethod } from './fund-scr.js';
import { aggregateMcr, type LinearMcrVolumes, type McrBasis } from './minimum-capital.js';
import { eligibleParts, type OwnFundsTiers } from './own-funds.js';
import { notionalParts, type RingFencing, ringFencingOf, sumOf } from './ring-fencing.js';
import type { RuleSet } from './rules/rule-set.js';
import type { ScrBreakdown } from './total-scr.js';
import { transitionalDeduction, type Undertaking } from './undertaking.js';

export type { BusinessFigures, FundFigures, RingFencedFigures } from './fund-figures.js';
export { referenceBreakdown, referenceScr } from './fund-scr.js';
export { type ReferenceCharges, type Undertaking, type UndertakingCharges, undertakingSchema } from './undertaking.js';

/** The undertaking's Solvency II balance sheet, as amounts. */
export interface EconomicBalanceSheet<Amount = number> {
  /** All assets at market value, with recoverables and without any deferred tax asset. */
  readonly assets: Amount;
  /** The best estimate, gross of reinsurance and without the surplus funds, as are its two parts. */
  readonly bestEstimate: Amount;
  /** The best estimate less the discretionary benefits, so with expenses and net of premiums. */
  readonly guaranteedBenefits: Amount;
  /** The part of the best estimate that future profit sharing adds. */
  readonly discretionaryBenefits: Amount;
  /** The cost of holding the reference undertaking's SCR until the policies have run off. */
  readonly riskMargin: Amount;
  /** The net deferred tax liability or, below zero, the asset that is recognised. */
  readonly deferredTax: Amount;
  /** What the undertaking owes beside its policies, subordinated debt included. */
  readonly otherLiabilities: Amount;
  /** Assets less the best estimate, risk margin, deferred tax and other liabilities, plus any transitional. */
  readonly ownFunds: Amount;
  /** The part of the profit-sharing reserve that counts in own funds. */
  readonly surplusFunds: Amount;
  /** What reinsurers owe, which is part of the assets. Absent for a fund of savings alone. */
  readonly recoverables?: Amount;
  /** The deduction from technical provisions, where one is given. The best estimate and risk margin are before it. */
  readonly transitional?: Amount;
}

export interface EconomicPosition {
  readonly balanceSheet: EconomicBalanceSheet;
  readonly scr: ScrBreakdown;
  readonly mcrBasis: McrBasis;
  readonly mcr: number;
  readonly tiers: OwnFundsTiers;
  readonly eligibleForScr: number;
  readonly eligibleForMcr: number;
  /** Absent when no fund is ring-fenced. */
  readonly ringFencing?: RingFencing;
}

/** Net of reinsurance. Discretionary benefits are all with-profit, and none of them is taken as ceded. */
function linearVolumes(
  { business }: FundFigures,
  { guaranteedBenefits, discretionaryBenefits }: EconomicBalanceSheet,
  undertaking: Undertaking,
): LinearMcrVolumes {
  const { unitLinked = 0, otherLife = 0, health = 0, nonLife = 0 } = business?.bestEstimates ?? {};
  const ceded = business?.recoverables ?? {};
  return {
    guaranteed: guaranteedBenefits - unitLinked - otherLife - health - nonLife - (ceded.withProfit ?? 0),
    discretionary: discretionaryBenefits,
    unitLinked: unitLinked - (ceded.unitLinked ?? 0),
    otherLife: otherLife + health - (ceded.otherLife ?? 0) - (ceded.health ?? 0),
    capitalAtRisk: undertaking.capitalAtRisk ?? business?.capitalAtRisk ?? 0,
    nonLifeComponent: undertaking.nonLifeMinimumCapital,
  };
}

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** For checked inputs, and cheap enough to repeat. */
export function economicPosition(
  fund: FundFigures,
  riskMargin: number,
  undertaking: Undertaking,
  rules: RuleSet,
  method: ScrMethod = standardMethod,
): EconomicPosition {
  const { otherAssets = 0, intangibleAssets = 0, otherLiabilities = 0, deferredTax: tax } = undertaking;
  const parts = fund.ringFenced?.length ? notionalParts(fund, undertaking, rules, method) : undefined;
  // One part's discretionary benefits cannot back another's surplus funds.
  const surplusFunds = parts ? sumOf(parts, (part) => part.surplusFunds) : surplusFundsOf(fund, undertaking);
  const recoverables = recoverablesOf(fund);
  const transitional = transitionalDeduction(undertaking.transitional);
  const assets = fund.assets + otherAssets + intangibleAssets + recoverables;
  const bestEstimate = fund.bestEstimate - surplusFunds;
  const discretionaryBenefits = fund.discretionaryBenefits - surplusFunds;

  const { rate = 0, recoverableAssets = 0 } = tax ?? {};
  const owed = tax?.netLiability ?? rate * untaxedGain(fund, riskMargin);
  const onTransitional = rate * transitional;
  const deferredTax = Math.max(owed + onTransitional, -recoverableAssets) + 0;
  const taxAsset = Math.max(0, -deferredTax);
  const ownFunds = assets - bestEstimate - riskMargin + transitional - deferredTax - otherLiabilities;
  const balanceSheet: Writable<EconomicBalanceSheet> = {
    assets,
    bestEstimate,
    guaranteedBenefits: bestEstimate - discretionaryBenefits,
    discretionaryBenefits,
    riskMargin,
    deferredTax,
    otherLiabilities,
    ownFunds,
    surplusFunds,
  };
  if (fund.business) balanceSheet.recoverables = recoverables;
  if (undertaking.transitional) balanceSheet.transitional = transitional;

  const relief = tax && {
    rate,
    netLiability: Math.max(0, deferredTax),
    recoverableAssets: recoverableAssets - taxAsset,
  };
  const scr = method()(
    fund,
    surplusFunds,
    undertaking,
    rules,
    relief,
    parts && sumOf(parts, (part) => part.scrBeforeTax),
  );
  const unrecognised = deferredTax - owed - onTransitional;
  const ringFencing =
    parts && ringFencingOf(fund, parts, scr, riskMargin, { rate, owed, onTransitional, unrecognised });

  const { absoluteFloor = 0, foreseeableDividends = 0 } = undertaking;
  const mcrBasis = { linear: linearVolumes(fund, balanceSheet, undertaking), absoluteFloor };
  const mcr = aggregateMcr(mcrBasis, scr.total, rules).total;
  // A net deferred tax asset is tier 3.
  const tier1 = ownFunds - taxAsset - foreseeableDividends - (ringFencing?.restriction ?? 0);
  const { restrictedTier1, tier2, ancillaryTier2, tier3 = 0 } = undertaking.tiers ?? {};
  const tiers = { tier1, restrictedTier1, tier2, ancillaryTier2, tier3: tier3 + taxAsset };
  const { forScr, forMcr } = eligibleParts(tiers, scr.total, mcr, rules);
  const position = {
    balanceSheet,
    scr,
    mcrBasis,
    mcr,
    tiers,
    eligibleForScr: forScr.gross,
    eligibleForMcr: forMcr.gross,
  };
  return ringFencing ? { ...position, ringFencing } : position;
}
