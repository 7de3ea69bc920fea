// From values at risk to the SCR and the ratios, on the standard formula's balance sheet.
import { totalOf } from '../../alm/door.js';
import type { Estimate } from '../../core/estimate.js';
import type { Steps } from '../../core/turns.js';
import { estimateFiguresAt } from '../../math/statistics/figures.js';
import { covarianceOfMeans } from '../../math/statistics/moments.js';
import { economicPosition, type Undertaking } from '../../standard-formula/economic-position.js';
import { toMcr } from '../../standard-formula/minimum-capital.js';
import { toEligibleOwnFunds } from '../../standard-formula/own-funds.js';
import { partialModelFigures, partialModelScr } from '../../standard-formula/partial-model.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { toTotalScr } from '../../standard-formula/total-scr.js';
import { withMarginShares } from '../standard/fund-risk-margin.js';
import { ratiosOf, type SolvencyFigures } from '../standard/solvency-figures.js';
import type { fullCalculation } from '../standard/standard-formula-scr.js';
import { notionalFunds } from './notional-values.js';

/** The steps from an internal model's value at risk to its ratios. Amounts are in the fund's money. */
export interface InternalModelPosition
  extends Pick<
    SolvencyFigures,
    | 'scr'
    | 'scrRatio'
    | 'mcr'
    | 'mcrRatio'
    | 'operational'
    | 'deferredTaxAdjustment'
    | 'ringFencing'
    | 'balanceSheet'
    | 'trees'
  > {
  /** For the SCR. */
  readonly eligibleOwnFunds: Estimate;
  /** The standard formula's charge for the risks outside the model, net of what discretionary benefits absorb. */
  readonly otherRisks: Estimate;
  /** Between those and the value at risk. */
  readonly impliedCorrelation: Estimate;
  /** The two joined, plus the charge on intangible assets. It is net. */
  readonly basicScr: Estimate;
}

/** `valuesAtRisk` are the whole undertaking's, then those of its notional parts. */
export function* modelPosition(
  { result, valuation, margin }: Awaited<ReturnType<typeof fullCalculation>>,
  valuesAtRisk: readonly Estimate[],
  modelled: readonly string[],
  { undertaking, rules }: { readonly undertaking: Undertaking; readonly rules: RuleSet },
): Steps<InternalModelPosition> {
  const means = [...valuation.moments.means];
  const standard = covarianceOfMeans(valuation.moments);
  const count = standard.length;
  // The risk margin is that of the valuation with no volatility adjustment, and moves as this one's would.
  const gap = result.balanceSheet.riskMargin.value - margin.amountAt(valuation.figuresAt(means));
  const { funds } = valuation.plan;
  const replaced = [[...funds.keys()], ...notionalFunds(valuation.inputs.fund)].map((part) => {
    const sections = part.flatMap((fund) => funds[fund].sections);
    return new Map(modelled.map((shock) => [shock, totalOf(sections, ({ losses }) => losses?.[shock]?.[0] ?? 0)]));
  });
  const positionAt = (values: readonly number[]) => {
    const fund = withMarginShares(valuation.figuresAt(values.slice(0, count)), valuation, margin);
    const method = (part = -1) => partialModelScr(values[count + 1 + part], replaced[1 + part]);
    return economicPosition(fund, margin.amountAt(fund) + gap, undertaking, rules, method);
  };
  // The values at risk share their scenarios and fitting paths, so their errors are taken to move together.
  const errors = valuesAtRisk.map(({ standardError }) => standardError);
  const covariance = [
    ...standard.map((row) => [...row, ...errors.map(() => 0)]),
    ...errors.map((error) => [...standard.map(() => 0), ...errors.map((other) => error * other)]),
  ];
  const centre = [...means.slice(0, count), ...valuesAtRisk.map(({ value }) => value)];
  const estimates = yield* estimateFiguresAt(centre, covariance, (values) => {
    const position = positionAt(values);
    const { total, basicScr, operational, deferredTaxAdjustment } = position.scr;
    return {
      scr: total,
      ...ratiosOf(position),
      mcr: position.mcr,
      eligibleOwnFunds: position.eligibleForScr,
      ...partialModelFigures(position.scr),
      basicScr,
      operational,
      deferredTaxAdjustment,
      ...(position.ringFencing && { ringFencing: position.ringFencing }),
    };
  });
  const { scr, mcr, mcrBasis, tiers } = positionAt(centre);
  const trees = {
    scr: toTotalScr(scr, rules),
    mcr: toMcr(mcrBasis, scr.total, rules),
    ownFunds: toEligibleOwnFunds(tiers, scr.total, mcr, rules),
    riskMargin: result.trees.riskMargin,
  };
  return { ...estimates, balanceSheet: result.balanceSheet, trees };
}
