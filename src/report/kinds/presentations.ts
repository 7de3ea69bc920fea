// The one table from a result's kind to the way it is shown.
import type { Fields } from '../data.js';
import * as capital from './capital.js';
import * as closing from './closing.js';
import * as estimators from './estimators.js';
import { internalModel } from './internal-model.js';
import { kindByShape } from './kind-by-shape.js';
import * as markets from './markets.js';
import * as monitors from './monitors.js';
import * as plan from './plan.js';
import * as riskModels from './risk-models.js';
import type { Presentation } from './shapes.js';
import * as templates from './templates.js';

/** `needs` are the fields without which it is laid out like any other data, as when a user has taken some away. */
type Row = readonly [present: (result: never) => Presentation, needs?: string];

const CHARGES = 'scr equity interest property spread';

const PRESENTATIONS: Readonly<Record<string, Row>> = {
  standardFormulaScr: [
    capital.standardFormula,
    'scr mcr scrRatio mcrRatio balanceSheet losses leakage trees assumptions',
  ],
  solvencyPosition: [capital.solvencyPosition],
  capitalResult: [capital.capitalResult],
  marketScr: [capital.marketScr, CHARGES],
  futureScr: [capital.futureScr, `${CHARGES} year`],
  futureScrProfile: [capital.futureScrProfile, 'profile'],
  scrSensitivities: [capital.scrSensitivities, 'base sensitivities'],
  fundValuation: [capital.fundValuation, 'ownFunds bestEstimate cashFlows'],
  fundDurations: [capital.fundDurations],
  fundSensitivities: [capital.fundSensitivities, 'ownFunds bestEstimate'],
  ownFundsDistribution: [capital.ownFundsDistribution, 'mean histogram'],

  internalModelScr: [
    internalModel,
    'scr mcr scrRatio mcrRatio balanceSheet trees valueAtRisk contributions standAlone modelledShocks standardFormula forecast validation outsideRange',
  ],
  nestedScr: [estimators.nestedQuantile, 'valueAtRisk expectedShortfall distribution'],
  nestedQuantile: [estimators.nestedQuantile],
  lsmcScr: [estimators.lsmcScr, 'valueAtRisk expectedShortfall forecast validation proxy data'],
  replicatedScr: [estimators.replication, 'valueAtRisk fit'],
  valueReplication: [estimators.replication],
  replicationValidation: [estimators.replicationValidation],
  multilevelExpectation: [estimators.multilevelExpectation],
  nestedExpectation: [estimators.nestedExpectation],
  proxyForecast: [estimators.proxyForecast],
  proxyValidation: [estimators.proxyValidation],
  validationPlots: [estimators.proxyProfiles],
  polynomialProxy: [estimators.proxy],
  cubeProxy: [estimators.proxy],
  networkProxy: [estimators.proxy],
  riskModel: [riskModels.riskModel, 'factors correlation observations'],
  riskModelBacktest: [riskModels.backtest, 'years'],

  ratioSensitivities: [closing.ratioSensitivities, 'base sensitivities rules'],
  analysisOfChange: [closing.analysisOfChange, 'opening closing change steps'],
  supervisoryTemplates: [templates.supervisoryTemplates, `${templates.SHEETS} checks emptyCells`],
  timeValueOfGuarantees: [templates.timeValue, 'timeValue funds'],
  futurePremiumProfit: [templates.futurePremiumProfit, 'profit groups'],
  projectedPlan: [plan.projectedPlan, 'today scenarios'],
  optimisedAllocation: [plan.optimisedAllocation, 'optimum inSearch current frontier trials'],

  scenarioReport: [markets.scenarioReport, 'verdicts fits quotes correlations'],
  martingaleTest: [markets.martingaleTest],
  repricingTest: [markets.repricingTest],
  scenarioSet: [markets.scenarioSet],
  zeroCurve: [markets.curve],
  vasicekCurve: [markets.curve],
  smithWilson: [markets.curve],
  eu2027Curve: [markets.curve],
  publishedCurve: [markets.curve],
  stressedCurve: [markets.curve],
  adjustedCurve: [markets.curve],

  solvencyMonitor: [monitors.monitor],
  monitorReading: [monitors.reading],
  monitorHistory: [monitors.history],
  ratioSplit: [monitors.split],
};

export function presentationOf(result: Fields): Presentation | undefined {
  const hasKind = typeof result.kind === 'string' && PRESENTATIONS[result.kind]?.[0] !== undefined;
  const kind = hasKind ? (result.kind as string) : kindByShape(result);
  if (!kind) return undefined;
  const [present, needs] = PRESENTATIONS[kind];
  const isWhole = needs?.split(' ').every((field) => result[field] !== undefined) ?? true;
  return isWhole ? present(result as never) : undefined;
}
