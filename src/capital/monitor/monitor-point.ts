// One point of a monitor's curve fitting: the full calculation's valuation, without the aggregation and its errors.

import { outputIndex, type PrecisionRecord, singleFunds, totalOf } from '../../alm/door.js';
import type { RunOptions } from '../../core/run.js';
import { dot } from '../../math/linear/dot.js';
import type { SamplingPlan } from '../../math/sampling.js';
import { covarianceOfMeans, type Moments } from '../../math/statistics/moments.js';
import type { FundFigures, Undertaking } from '../../standard-formula/economic-position.js';
import { recoverablesOf } from '../../standard-formula/fund-figures.js';
import { fundRiskMargin, type RiskMarginBasis, withMarginShares } from '../standard/fund-risk-margin.js';
import { type ShockedInputs, valueUnderShocks } from '../standard/shocked-valuation.js';
import { withoutAdjustment } from '../standard/standard-formula-scr.js';
import { type MonitorAmounts, withErrors } from './monitor-figures.js';
import type { FittingFigures } from './monitor-margin.js';

/** Every figure is linear in the means, so its weights are its changes for a unit of each. */
export function figuresWithErrors(
  moments: Moments,
  figuresAt: (means: readonly number[]) => FundFigures,
): MonitorAmounts<FundFigures> {
  const covariance = covarianceOfMeans(moments);
  const origin = covariance.map(() => 0);
  const [atOrigin, centre] = [figuresAt(origin), figuresAt([...moments.means])];
  const units = origin.map((_, place) => figuresAt(origin.map((_, i) => Number(i === place))));
  return withErrors(centre, (of) => {
    const weights = units.map((unit) => of(unit) - of(atOrigin));
    const variance = totalOf(
      [...weights.entries()],
      ([place, weight]) => weight && weight * dot(covariance[place], weights),
    );
    return { value: of(centre), standardError: Math.sqrt(Math.max(variance, 0)) };
  });
}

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

  const index = outputIndex(valuation.plan);
  const leaks = singleFunds(inputs.fund).some(({ marginPaidAt }) => marginPaidAt === 'book');
  const figuresAt = (means: readonly number[]): FundFigures => {
    const figures = withMarginShares(valuation.figuresAt(means), valuation, margin);
    if (leaks) return figures;
    // Where nothing leaks this has the same mean, and the shareholders' cash flows are far less noisy.
    const fromOwnFunds = <Own extends FundFigures>(own: Own, ownFunds: number): Own => ({
      ...own,
      bestEstimate: own.assets + recoverablesOf(own) - means[ownFunds],
    });
    const ringFenced = figures.ringFenced?.map((own, at) => fromOwnFunds(own, index.ringFenced[at].ownFunds(0)));
    return { ...fromOwnFunds(figures, index.ownFunds(0)), ...(ringFenced && { ringFenced }) };
  };
  return {
    ...figuresWithErrors(valuation.moments, figuresAt),
    riskMargin: margin.amountAt(basic.figuresAt([...basic.moments.means])),
    marginPerScr: margin.perUnit,
    ...valuation.record,
  };
}
