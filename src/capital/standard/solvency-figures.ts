// The figures of one shocked valuation, from its balance sheet to its ratios, with their errors.
import { type AssetsByClass, assetsByClass, basisOf, type FundValue, readBalanceSheet } from '../../alm/door.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import type { Steps } from '../../core/turns.js';
import { type Estimated, estimateFigures } from '../../math/statistics/figures.js';
import {
  type EconomicBalanceSheet,
  type EconomicPosition,
  economicPosition,
  type FundFigures,
  type Undertaking,
} from '../../standard-formula/economic-position.js';
import { operationalVolumes } from '../../standard-formula/fund-scr.js';
import { type MinimumCapitalRequirement, toMcr } from '../../standard-formula/minimum-capital.js';
import type { OperationalVolumes } from '../../standard-formula/modules/operational.js';
import type { LifeShockName, ShockName } from '../../standard-formula/named-losses.js';
import { type EligibleOwnFunds, toEligibleOwnFunds } from '../../standard-formula/own-funds.js';
import type { RingFencing } from '../../standard-formula/ring-fencing.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { type TotalScr, toTotalScr } from '../../standard-formula/total-scr.js';
import type { CapitalResult } from '../../standard-formula/tree.js';
import { fundResults, type LineProvisions } from './fund-results.js';
import { type FundRiskMargin, withMarginShares } from './fund-risk-margin.js';
import { type ShockBalance, shockResults } from './shock-results.js';
import type { ShockedValuation } from './shocked-valuation.js';

export type { AssetsByClass };

/** The balance sheet, both requirements and both ratios on one curve. All but the ratios and counts are amounts. */
export interface SolvencyFigures {
  /** The Solvency II balance sheet, from the assets to own funds. */
  readonly balanceSheet: EconomicBalanceSheet<Estimate>;
  /** The solvency capital requirement. */
  readonly scr: Estimate;
  /** The minimum capital requirement. */
  readonly mcr: Estimate;
  /** Eligible own funds over the SCR: 1.5 is 150%. */
  readonly scrRatio: Estimate;
  /** Eligible own funds over the MCR. */
  readonly mcrRatio: Estimate;
  /** The basic SCR, gross of what discretionary benefits absorb. */
  readonly basicScr: Estimate;
  /** The basic SCR, net of what they absorb. */
  readonly netBasicScr: Estimate;
  /** The charge for operational risk. */
  readonly operational: Estimate;
  /** What discretionary benefits take off the SCR: between minus their amount and 0. */
  readonly technicalProvisionsAdjustment: Estimate;
  /** What deferred taxes take off the SCR: 0 or negative. */
  readonly deferredTaxAdjustment: Estimate;
  /** Each shock's fall in own funds. A gain is negative. */
  readonly losses: Readonly<
    Partial<
      Record<
        ShockName,
        {
          /** With the fall in discretionary benefits added back. */
          readonly gross: Estimate;
          /** Once the discretionary benefits have absorbed what they can. */
          readonly net: Estimate;
        }
      >
    >
  >;
  /** The balance sheet's assets, by class. `standardFormulaScr` always gives them. */
  readonly assetsByClass?: AssetsByClass;
  /** Assets and liabilities before and after each shock. `standardFormulaScr` always gives them. */
  readonly shocks?: Readonly<Partial<Record<ShockName, ShockBalance>>>;
  /** The values by fund and line of business. `standardFormulaScr` always gives them. */
  readonly funds?: readonly FundValue<LineProvisions>[];
  /** The notional SCRs and the restriction on own funds, where a fund is ring-fenced. */
  readonly ringFencing?: Estimated<RingFencing>;
  /** The requirements and ratios were there no surplus funds, where the undertaking counts some. */
  readonly withoutSurplusFunds?: Pick<SolvencyFigures, 'scr' | 'mcr' | 'scrRatio' | 'mcrRatio'>;
  /** The requirements and ratios were there no transitional deduction, where the undertaking has one. */
  readonly withoutTransitional?: Pick<SolvencyFigures, 'scr' | 'mcr' | 'scrRatio' | 'mcrRatio'>;
  /** The amount that the undertaking gave. It leaves tier 1, but not the balance sheet's own funds. */
  readonly foreseeableDividends?: number;
  /** How many points each life shock touches, in all lists. */
  readonly touchedPoints: Readonly<Partial<Record<LifeShockName, number>>>;
  /** Every step, at the estimates' values. */
  readonly trees: {
    /** From each charge to the SCR. */
    readonly scr: TotalScr;
    /** From the provisions to the MCR. */
    readonly mcr: MinimumCapitalRequirement;
    /** From the tiers to the own funds that are eligible for each requirement. */
    readonly ownFunds: EligibleOwnFunds;
    /** Each year's cost of capital. */
    readonly riskMargin: CapitalResult;
    /**
     * The premiums and provisions behind the operational charge. Absent where the undertaking gives the charge itself.
     */
    readonly operationalVolumes?: OperationalVolumes;
    /** The eligible own funds were there no transitional deduction, where the undertaking has one. */
    readonly ownFundsWithoutTransitional?: EligibleOwnFunds & {
      /** Assets less liabilities, without the deduction. */
      readonly excessOfAssets: number;
      /** What ring-fenced funds then take out of tier 1. */
      readonly restriction: number;
    };
  };
  /** Assets less the present value of all cash flows. Zero within its error, unless the margin is paid at book value. */
  readonly leakage: Estimate;
  /**
   * The number of paths on which, in some year and scenario, the claims were more than the assets and shareholders
   * paid.
   */
  readonly shortfallPaths: number;
}

export const NO_RATIO = 'has an SCR of 0, which has no ratio';

export function ratiosOf({ scr, mcr, eligibleForScr, eligibleForMcr }: EconomicPosition) {
  if (!(scr.total > 0)) throw new InputError('unsolvable', 'fund', NO_RATIO);
  return { scrRatio: eligibleForScr / scr.total, mcrRatio: eligibleForMcr / mcr };
}

/** With every amount present, so that a result comes back whole from JSON. */
function volumesOf({ unitLinkedExpenses = 0, ...volumes }: OperationalVolumes): OperationalVolumes {
  const [premiums, previousPremiums, provisions] = [volumes.premiums, volumes.previousPremiums, volumes.provisions].map(
    ({ life, unitLinked = 0, nonLife = 0 }) => ({ life, unitLinked, nonLife }),
  );
  return { premiums, previousPremiums, provisions, unitLinkedExpenses };
}

/** The risk margin is always that of the valuation with no adjustment, `basic`. */
export function* figuresOf(
  valuation: ShockedValuation,
  basic: ShockedValuation,
  marginOf: (undertaking: Undertaking) => FundRiskMargin,
  undertaking: Undertaking,
  rules: RuleSet,
  paths: number,
): Steps<SolvencyFigures & Required<Pick<SolvencyFigures, 'funds' | 'assetsByClass' | 'shocks'>>> {
  const centre = [...valuation.moments.means];
  const basicFigures = basic.figuresAt([...basic.moments.means]);
  // The two valuations share their paths, so the risk margin's error is taken as that which this one would give it.
  const margin = marginOf(undertaking);
  const gap = margin.amountAt(basicFigures) - margin.amountAt(valuation.figuresAt(centre));
  const positionAt = (means: readonly number[]) => {
    const fund = withMarginShares(valuation.figuresAt(means), valuation, margin);
    const amount = margin.amountAt(fund) + gap;
    return { fund, amount, position: economicPosition(fund, amount, undertaking, rules) };
  };
  // Surplus funds cannot absorb the reference undertaking's losses either, so the margin differs without them.
  const noSurplus = { ...undertaking, surplusFundsShare: 0 };
  const surplusGap = undertaking.surplusFundsShare
    ? marginOf(noSurplus).amountAt(basicFigures) - margin.amountAt(basicFigures)
    : 0;
  const ratiosWith = (fund: FundFigures, amount: number, own: Undertaking) => {
    const position = economicPosition(fund, amount, own, rules);
    return { scr: position.scr.total, mcr: position.mcr, ...ratiosOf(position) };
  };
  const figuresAt = (means: readonly number[]) => {
    const { fund, amount, position } = positionAt(means);
    const { root: _, total, ...parts } = position.scr;
    return {
      balanceSheet: position.balanceSheet,
      scr: total,
      mcr: position.mcr,
      ...ratiosOf(position),
      ...parts,
      losses: fund.losses,
      ...(position.ringFencing && { ringFencing: position.ringFencing }),
      ...(undertaking.surplusFundsShare && { withoutSurplusFunds: ratiosWith(fund, amount + surplusGap, noSurplus) }),
      ...(undertaking.transitional && {
        withoutTransitional: ratiosWith(fund, amount, { ...undertaking, transitional: undefined }),
      }),
    };
  };
  // Each ring-fenced part is one more SCR in every draw.
  const estimates = yield* estimateFigures(valuation.moments, figuresAt, basicFigures.ringFenced ? 64 : undefined);
  const central = positionAt(centre);
  const { scr, mcr, mcrBasis, tiers, balanceSheet } = central.position;
  const { charges: { operational } = {}, foreseeableDividends, transitional } = undertaking;
  const bare =
    transitional && economicPosition(central.fund, central.amount, { ...undertaking, transitional: undefined }, rules);
  const { leakage, shortfallPaths } = readBalanceSheet(valuation.moments, valuation.plan, { paths });
  const trees = {
    scr: toTotalScr(scr, rules),
    mcr: toMcr(mcrBasis, scr.total, rules),
    ownFunds: toEligibleOwnFunds(tiers, scr.total, mcr, rules),
    riskMargin: margin.resultAt(basicFigures),
    ...(typeof operational !== 'number' && {
      operationalVolumes: volumesOf(operationalVolumes(central.fund, balanceSheet.surplusFunds, operational)),
    }),
    ...(bare && {
      ownFundsWithoutTransitional: {
        ...toEligibleOwnFunds(bare.tiers, bare.scr.total, bare.mcr, rules),
        excessOfAssets: bare.balanceSheet.ownFunds,
        restriction: bare.ringFencing?.restriction ?? 0,
      },
    }),
  };
  const { market, fund } = valuation.inputs;
  const totals = valuation.byFund.map(({ value }) => value.assets);
  const held = yield* assetsByClass(yield* basisOf(market, fund), valuation.plan.transition, totals);
  const { otherAssets = 0, intangibleAssets = 0 } = undertaking;
  const recoverables = estimates.balanceSheet.recoverables?.value ?? 0;
  const losses = estimates.losses as SolvencyFigures['losses'];
  return {
    ...estimates,
    assetsByClass: { ...held, recoverables, other: otherAssets + intangibleAssets },
    shocks: shockResults(valuation, estimates.balanceSheet, losses),
    losses,
    funds: fundResults(valuation, margin, estimates.balanceSheet, undertaking),
    ...(foreseeableDividends !== undefined && { foreseeableDividends }),
    touchedPoints: valuation.touched,
    trees,
    leakage,
    shortfallPaths,
  };
}
