// A full calculation without the figures that only a closing reports: those with no volatility adjustment or no surplus funds.
import { joinRecords, planPaths } from '../../alm/door.js';
import { inTurns } from '../../core/turns.js';
import { samplingRecord } from '../../math/sampling.js';
import { checkClosing } from '../closing/closing.js';
import { fundRiskMargin, grossWarnings, withMarginShares } from '../standard/fund-risk-margin.js';
import { lineAssumptions } from '../standard/line-assumptions.js';
import { valueUnderShocks } from '../standard/shocked-valuation.js';
import { figuresOf } from '../standard/solvency-figures.js';
import { assumptionsOf, type StandardFormulaScrOptions, withoutAdjustment } from '../standard/standard-formula-scr.js';

export type CheckedOptions = StandardFormulaScrOptions &
  Required<Pick<StandardFormulaScrOptions, 'paths' | 'sampling' | 'seed' | 'precision'>>;

/** The valuation without the adjustment then serves the risk margin alone, which needs no market shock. */
export async function briefCalculation(inputs: Parameters<typeof checkClosing>[0], options: CheckedOptions) {
  const { closing, rules } = checkClosing(inputs, options);
  const { undertaking, fund } = closing;
  const sampling = planPaths(closing.market, options);
  const basicInputs = withoutAdjustment(closing);
  const valuation = await valueUnderShocks(closing, sampling, options);
  const basic = basicInputs
    ? await valueUnderShocks(basicInputs, sampling, { ...options, onProgress: undefined }, { lifeAlone: true })
    : valuation;
  const margin = fundRiskMargin(basicInputs ?? closing, basic, undertaking, closing.riskMargin);
  const { withoutSurplusFunds: _, ...estimates } = await inTurns(
    figuresOf(valuation, basic, () => margin, undertaking, closing.rules, sampling.paths),
    options.signal,
  );
  const figures = withMarginShares(valuation.figuresAt([...valuation.moments.means]), valuation, margin);
  const { precision, warnings } = joinRecords(valuation.record.precision, [valuation.record, basic.record]);
  return {
    estimates,
    figures,
    rules,
    record: { ...samplingRecord(sampling), precision, notCovered: estimates.trees.scr.notCovered },
    assumptions: [
      ...assumptionsOf(undertaking, fund),
      ...lineAssumptions(fund, closing.stress, figures.lineCharges, undertaking.charges),
      ...margin.assumptions,
    ],
    warnings: [...warnings, ...grossWarnings('The SCR', estimates.trees.scr), ...margin.warnings],
  };
}

export type Calculated = Awaited<ReturnType<typeof briefCalculation>>;
