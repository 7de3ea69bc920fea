// A plan's closing: one full calculation, and the dividend that it allows.
import { owedToday, singleFunds, totalOf } from '../../alm/door.js';
import { addMonths } from '../../core/dates.js';
import type { Estimate } from '../../core/estimate.js';
import { type EconomicPosition, economicPosition, type FundFigures } from '../../standard-formula/economic-position.js';
import { untaxedGain } from '../../standard-formula/fund-figures.js';
import type { StandardFormulaScr } from '../standard/standard-formula-scr.js';
import type { Calculations, CheckedInputs } from './calculations.js';
import type { Plan } from './plan-options.js';
import { affordableDividend } from './undertaking-year.js';

/** The solvency position at a closing. Amounts are in money. */
export interface PlanPosition
  extends Pick<
    StandardFormulaScr,
    | 'balanceSheet'
    | 'scr'
    | 'mcr'
    | 'scrRatio'
    | 'mcrRatio'
    | 'basicScr'
    | 'operational'
    | 'technicalProvisionsAdjustment'
    | 'deferredTaxAdjustment'
    | 'rules'
  > {
  /** 0 for today. */
  readonly year: number;
  /** Given where the plan has a `valuationDate`. */
  readonly date?: string;
  /** For the SCR, after the dividend that is declared. */
  readonly eligibleOwnFunds: Estimate;
  /** It leaves tier 1 at this closing, and is paid at the next. */
  readonly declaredDividend: number;
}

export interface ValuedPosition {
  readonly shown: PlanPosition;
  readonly inputs: CheckedInputs;
  readonly figures: FundFigures;
  /** Market less book value of the assets, and statutory provisions less the net best estimate. */
  readonly gaps: { readonly assets: number; readonly provisions: Estimate };
  /** How far today's given deferred tax liability is above the rate times the untaxed gain. Later years keep that gap. */
  readonly taxGap: number;
  /** The SCR ratio with the whole planned dividend, and with none. */
  readonly ratioIf: Readonly<Record<'planned' | 'none', number>>;
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
}

const ratioOf = ({ eligibleForScr, scr }: EconomicPosition): number => eligibleForScr / scr.total;

/** The inputs' foreseeable dividends are those planned. Today's, which have no `last` closing, are never cut. */
export async function valuePosition(
  inputs: CheckedInputs,
  plan: Plan,
  calculations: Calculations,
  last?: ValuedPosition,
): Promise<ValuedPosition> {
  const { estimates, figures, assumptions, warnings, rules: applied } = await calculations.run(inputs);
  const { undertaking, rules, fund } = inputs;
  const { bestEstimate, recoverables, riskMargin, ownFunds, deferredTax } = estimates.balanceSheet;
  const { deferredTax: tax, foreseeableDividends: planned = 0 } = undertaking;

  // Neither tax nor a dividend moves the funds, so nothing is simulated again, and the errors stay as they are.
  const onGain = (tax?.rate ?? 0) * untaxedGain(figures, riskMargin.value);
  const taxGap = last?.taxGap ?? (tax?.netLiability ?? onGain) - onGain;
  const taxed = last && tax ? { ...undertaking, deferredTax: { ...tax, netLiability: onGain + taxGap } } : undertaking;
  const positionWith = (foreseeableDividends: number): EconomicPosition =>
    economicPosition(figures, riskMargin.value, { ...taxed, foreseeableDividends }, rules);
  const ratioWith = (dividend: number): number => ratioOf(positionWith(dividend));
  const declaredDividend = last ? affordableDividend(ratioWith, planned, plan.dividends.minimumRatio) : planned;
  const position = positionWith(declaredDividend);
  const at = (value: number, { standardError }: Estimate): Estimate => ({ value, standardError });

  const year = last ? last.shown.year + 1 : 0;
  const owed = totalOf(singleFunds(fund), owedToday) + estimates.assetsByClass.unitLinkedAssets;
  return {
    shown: {
      year,
      ...(plan.valuationDate && { date: addMonths(plan.valuationDate, 12 * year) }),
      rules: applied,
      scrRatio: at(ratioOf(position), estimates.scrRatio),
      mcrRatio: at(position.eligibleForMcr / position.mcr, estimates.mcrRatio),
      eligibleOwnFunds: at(position.eligibleForScr, ownFunds),
      scr: at(position.scr.total, estimates.scr),
      mcr: at(position.mcr, estimates.mcr),
      basicScr: estimates.basicScr,
      operational: estimates.operational,
      technicalProvisionsAdjustment: estimates.technicalProvisionsAdjustment,
      deferredTaxAdjustment: at(position.scr.deferredTaxAdjustment, estimates.deferredTaxAdjustment),
      declaredDividend,
      balanceSheet: {
        ...estimates.balanceSheet,
        deferredTax: at(position.balanceSheet.deferredTax, deferredTax),
        ownFunds: at(position.balanceSheet.ownFunds, ownFunds),
      },
    },
    inputs,
    figures,
    gaps: {
      assets: figures.assets - figures.bookNetAssets - owed,
      provisions: at(owed - bestEstimate.value + (recoverables?.value ?? 0), bestEstimate),
    },
    taxGap,
    ratioIf: { planned: ratioWith(planned), none: ratioWith(0) },
    assumptions,
    warnings,
  };
}
