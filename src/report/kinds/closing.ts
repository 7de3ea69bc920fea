// Sensitivities of the ratio, and the analysis of change.
import type { AnalysisOfChange } from '../../capital/closing/analysis-of-change.js';
import type { ChangeStep, ClosingFigures } from '../../capital/closing/paired-figures.js';
import type { RatioSensitivities } from '../../capital/closing/ratio-sensitivities.js';
import { changeWaterfalls, ratioChangeChart } from '../charts/closing.js';
import { labelOf } from '../wording.js';
import { has, holding, listOf, named, type Recognised } from './shapes.js';

const SHARED_PATHS =
  'Every position is a whole standard-formula calculation on the same paths. The error of a change is that of the difference itself, from batches of those paths. Changes in the ratio are in points.';
const IN_ORDER = 'Each step starts where the last one ended, so its size depends on their order.';
const STEPS =
  "The expected year follows the forward curve. Market moves bring in the closing's market and asset lines at the expected book value. Its assumptions, new policies and capital follow, and the rest is experience and all else.";

/** A row for each change, with the ratio that it leads to. */
function rowsOf(steps: readonly ChangeStep[]) {
  return steps.map(({ name, change, after }) => ({
    name: labelOf([name]),
    changeIn: { eligibleOwnFunds: change.eligibleOwnFunds, scr: change.scr, scrRatio: change.scrRatio },
    scrRatio: after.scrRatio,
  }));
}

const withTotal = (steps: readonly ChangeStep[], change: ClosingFigures, after: ClosingFigures) =>
  rowsOf([...steps, { name: 'total', change, after }]);

function sensitivitiesResult({ base, sensitivities, comparison, rules }: RatioSensitivities): Recognised {
  const ends = comparison && ([rules.name, comparison.rules.name] as const);
  return {
    title: 'Sensitivities of the solvency ratio',
    method: [SHARED_PATHS, ...(comparison ? [IN_ORDER] : [])],
    digest: {
      base,
      ...(sensitivities.length > 0 && { bySensitivity: rowsOf(sensitivities) }),
      ...(comparison && { toOtherRules: withTotal(comparison.steps, comparison.change, comparison.after) }),
    },
    main: /^(base|bySensitivity|toOtherRules)$/,
    warnings:
      comparison?.rules.isLaw === false ? ['The other rules, or the way they were applied, are not the law.'] : [],
    charts: () => [
      ...(sensitivities.length > 0 ? [ratioChangeChart(sensitivities)] : []),
      ...(comparison && ends ? changeWaterfalls(base, comparison.steps, ends) : []),
    ],
  };
}

export function closingResult(result: unknown): Recognised | undefined {
  const figures = holding('eligibleOwnFunds', 'scr', 'scrRatio');
  const steps = listOf('name', 'change', 'after');
  if (
    has<RatioSensitivities>(result, {
      kind: named(/^ratioSensitivities$/),
      base: figures,
      sensitivities: Array.isArray,
    })
  )
    return sensitivitiesResult(result);
  if (!has<AnalysisOfChange>(result, { kind: named(/^analysisOfChange$/), opening: figures, closing: figures, steps }))
    return;
  return {
    title: 'Analysis of change',
    method: [SHARED_PATHS, STEPS, IN_ORDER],
    digest: { byStep: withTotal(result.steps, result.change, result.closing) },
    main: /^(byStep|opening|closing)$/,
    charts: () => changeWaterfalls(result.opening, result.steps, ['Opening', 'Closing']),
  };
}
