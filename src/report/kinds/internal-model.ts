import type { InternalModelScr } from '../../capital/internal/internal-model-scr.js';
import { lossesChart } from '../charts/distributions.js';
import { validationChart } from '../charts/fits.js';
import { contributionWaterfall, standAloneWaterfall, treeWaterfalls } from '../charts/waterfalls.js';
import { isEstimate } from '../data.js';
import { METHODS } from '../methods.js';
import { has, holding, named, type Recognised } from './shapes.js';

const COMPARED = ['scr', 'scrRatio', 'mcr', 'mcrRatio', 'operational', 'deferredTaxAdjustment'] as const;

function digestOf(result: InternalModelScr) {
  const { contributions, standAlone, valueAtRisk, standardFormula } = result;
  const compared = (method: string, figures: Pick<InternalModelScr, (typeof COMPARED)[number]>) => ({
    method,
    ...Object.fromEntries(COMPARED.map((name) => [name, figures[name]])),
  });
  return {
    comparison: [compared('Internal model', result), compared('Standard formula', standardFormula)],
    allocation: Object.entries(contributions).map(([factor, contribution]) => ({
      factor,
      contribution,
      share: valueAtRisk.value === 0 ? 0 : contribution.value / valueAtRisk.value,
      standAlone: standAlone[factor],
    })),
  };
}

export function internalModelResult(result: unknown): Recognised | undefined {
  const shape = {
    kind: named(/^internalModelScr$/),
    valueAtRisk: holding('value'),
    scr: isEstimate,
    contributions: holding('remainder'),
    standAlone: holding(),
    standardFormula: holding('scr'),
    trees: holding('scr'),
    forecast: holding('losses'),
    validation: holding('points'),
  };
  if (!has<InternalModelScr>(result, shape)) return undefined;
  const { valueAtRisk, contributions, fundContributions, ringFencing } = result;
  return {
    title: 'Solvency position under an internal model',
    method: [
      METHODS.internalModel,
      METHODS.lsmc,
      METHODS.allocation,
      ...(ringFencing ? [METHODS.ringFencing] : []),
      METHODS.validation,
    ],
    digest: digestOf(result),
    main: /^(comparison|allocation|fundContributions|modelledShocks|balanceSheet|ringFencing\.funds|outsideRange)$/,
    charts: () => [
      ...treeWaterfalls(result.trees.scr.tree),
      contributionWaterfall('factor', contributions, valueAtRisk),
      ...(fundContributions ? [contributionWaterfall('fund', fundContributions, valueAtRisk)] : []),
      standAloneWaterfall(result.standAlone, valueAtRisk),
      lossesChart(result.forecast.losses, result),
      validationChart(result.validation),
    ],
  };
}
