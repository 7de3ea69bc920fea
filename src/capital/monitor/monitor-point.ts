// One point of a monitor's curve fitting: the full calculation's valuation, without the aggregation and its errors.

import { outputIndex, type PrecisionRecord } from '../../alm/door.js';
import type { Estimate } from '../../core/estimate.js';
import type { RunOptions } from '../../core/run.js';
import { dot } from '../../math/linear/dot.js';
import type { SamplingPlan } from '../../math/sampling.js';
import { covarianceOfMeans } from '../../math/statistics/moments.js';
import type { FundFigures, Undertaking } from '../../standard-formula/economic-position.js';
import { bothBases, type ShockName } from '../../standard-formula/named-losses.js';
import { fundRiskMargin, type RiskMarginBasis } from '../standard/fund-risk-margin.js';
import { type ShockedInputs, valueUnderShocks } from '../standard/shocked-valuation.js';
import { withoutAdjustment } from '../standard/standard-formula-scr.js';
import type { FittingFigures } from './monitor-margin.js';

/** `checked` says whether to measure any rounding. */
export async function valueFittingPoint(
  inputs: ShockedInputs,
  { undertaking, riskMargin = {} }: { undertaking: Undertaking; riskMargin?: RiskMarginBasis },
  sampling: SamplingPlan,
  options: RunOptions,
  checked: boolean,
): Promise<FittingFigures & PrecisionRecord> {
  const basicInputs = withoutAdjustment(inputs);
  const valuation = await valueUnderShocks(inputs, sampling, options, { checked });
  const basic = basicInputs
    ? await valueUnderShocks(basicInputs, sampling, { ...options, onProgress: undefined }, { checked: false })
    : valuation;
  const margin = fundRiskMargin(basicInputs ?? inputs, basic, undertaking, riskMargin);

  const ownFundsAt = outputIndex(valuation.plan.shocks.length).ownFunds(0);
  const figuresAt = (means: readonly number[]): FundFigures => {
    const figures = valuation.figuresAt(means);
    // Where nothing leaks this has the same mean, and the shareholders' cash flows are far less noisy.
    return inputs.fund.marginPaidAt === 'book'
      ? figures
      : { ...figures, bestEstimate: figures.assets - means[ownFundsAt] };
  };
  // Every figure is linear in the means, so its weights are its changes for a unit of each.
  const covariance = covarianceOfMeans(valuation.moments);
  const origin = covariance.map(() => 0);
  const [atOrigin, centre] = [figuresAt(origin), figuresAt([...valuation.moments.means])];
  const units = origin.map((_, place) => figuresAt(origin.map((_, i) => Number(i === place))));
  const estimate = (of: (figures: FundFigures) => number): Estimate => {
    const weights = units.map((unit) => of(unit) - of(atOrigin));
    const variance = dot(
      weights,
      covariance.map((row) => dot(row, weights)),
    );
    return { value: of(centre), standardError: Math.sqrt(Math.max(variance, 0)) };
  };
  const losses = (Object.keys(centre.losses) as ShockName[]).map((name) => {
    const [gross, net] = (['gross', 'net'] as const).map((side) =>
      estimate((one) => bothBases(one.losses[name])[side]),
    );
    return [name, { gross, net }];
  });
  return {
    assets: centre.assets,
    bestEstimate: estimate((one) => one.bestEstimate),
    discretionaryBenefits: estimate((one) => one.discretionaryBenefits),
    riskMargin: margin.amountAt(basic.figuresAt([...basic.moments.means])),
    marginPerScr: margin.perUnit,
    losses: Object.fromEntries(losses),
    ...valuation.record,
  };
}
