// The kind of a result that has none: a simulation's that release 1.0.0 saved, or a formula's, or a part of another result.
import { isRecord } from '../../core/guards.js';
import { type Fields, isEstimate } from '../data.js';
import { REQUIREMENTS } from '../position/recognition.js';
import { isTree } from '../tabulate.js';
import { has, holding, listOf, type Shape } from './shapes.js';

const like =
  (shape: Shape) =>
  (value: unknown): boolean =>
    has(value, shape);

const CHARGES = { scr: isEstimate, equity: isEstimate, interest: isEstimate, property: isEstimate, spread: isEstimate };
const TAIL = { valueAtRisk: holding('value'), expectedShortfall: holding('value'), confidence: true } as const;
const FORECAST = { ...TAIL, losses: Array.isArray, capitalRegion: true } as const;
const VALIDATION = {
  firstCriterion: true,
  secondCriterion: true,
  points: listOf('actual', 'predicted', 'error'),
} as const;
const READING = { scrRatio: isEstimate, transition: isRecord, modules: isRecord, flags: holding('outsideZone') };
const isQuality = like({ quantiles: listOf('target', 'replicated') });

/** The first that fits wins. */
const SHAPES: Readonly<Record<string, Shape>> = {
  standardFormulaScr: { scrRatio: isEstimate, trees: like({ ...REQUIREMENTS, riskMargin: REQUIREMENTS.scr }) },
  solvencyPosition: { scrRatio: true, ...REQUIREMENTS },
  capitalResult: { total: true, tree: isTree },
  marketScr: { ...CHARGES, interestDirection: true },
  futureScr: { ...CHARGES, year: true },
  futureScrProfile: { profile: listOf('year', ...Object.keys(CHARGES)), costOfMarketCapital: true },
  scrSensitivities: { base: holding('scr'), sensitivities: listOf('stress', 'stressed', 'change') },
  fundValuation: { bestEstimate: isEstimate, cashFlows: listOf('year', 'benefits', 'guaranteedBenefits') },
  fundDurations: { assets: true, bestEstimate: isEstimate, shift: true },
  ownFundsDistribution: { mean: isEstimate, paths: true, histogram: listOf('from', 'to', 'count') },
  nestedQuantile: { ...TAIL, distribution: listOf('probability', 'loss') },
  multilevelExpectation: { estimates: listOf('value'), levels: listOf('innerPaths', 'mean', 'variance') },
  nestedExpectation: { estimates: listOf('value'), innerPaths: true },
  lsmcScr: { ...TAIL, forecast: like(FORECAST), validation: like(VALIDATION), proxy: true, data: true },
  proxyForecast: FORECAST,
  proxyValidation: VALIDATION,
  validationPlots: { histogram: true, factors: listOf('name', 'curve', 'fitting', 'validation') },
  valueReplication: { portfolio: true, fit: like({ inSample: isQuality, warnings: Array.isArray }) },
  replicationValidation: { stresses: Array.isArray, outOfSample: isQuality },
  martingaleTest: { passed: true, deflators: listOf('time', 'expected', 'mean'), equity: Array.isArray },
  repricingTest: { passed: true, options: listOf('instrument', 'expected', 'mean') },
  monitorReading: READING,
  // A list arrives as the one field of a record.
  monitorHistory: {
    result: (list) => listOf('date', 'averageScrRatio')(list) && (list as unknown[]).every(like(READING)),
  },
  ratioSplit: { from: like(READING), to: like(READING), inOrder: isRecord, shapley: isRecord },
};

export function kindByShape(result: Fields): string | undefined {
  return Object.keys(SHAPES).find((kind) => has(result, SHAPES[kind]));
}
