import { InputError } from '../../core/errors.js';
import { pause } from '../../core/turns.js';
import { version } from '../../core/version.generated.js';
import type { IndicatorHistory } from '../../monitoring/series.js';
import { MAXIMUM_FACTORS } from '../../proxy/factors.js';
import { type FactorMargin, quantileFunction } from '../../proxy/forecast/margins.js';
import type { StressFactor } from '../problems/stress-factors.js';
import { requireMovement, yearlyChanges } from './changes.js';
import { curveComponents, curveMove, scoreOf } from './components.js';
import { fitCopula } from './fit-copula.js';
import { type ExtremeMoves, type FittedMargin, fitMargin } from './fit-margin.js';
import { checkFitOptions, type FitRiskModelOptions, type FitSettings } from './fit-options.js';
import { joinCorrelations } from './judgement.js';
import { type RateMoves, rateMoves } from './rate-moves.js';
import { type RiskModel, sealRiskModel } from './risk-model.js';

const LEAST_YEARS = 5;
/** Fewer years than this may well hold no crisis. */
const FEW_YEARS = 15;
const CUBE_TAIL = 5e-4;
/** The largest relative rise that a stress takes. */
const MOST_RISE = 5;

/** A heavy tail's usual range is so wide that a proxy would spend most of its points where nothing happens. */
function rangeOf(margin: FactorMargin): Pick<StressFactor, 'range'> {
  if (margin.kind !== 'student') return {};
  const quantile = quantileFunction(margin, 'margin');
  const highest = Math.min(quantile(1 - CUBE_TAIL), margin.logarithmic ? MOST_RISE : Infinity);
  return { range: [Math.min(0, quantile(CUBE_TAIL)), Math.max(0, highest)] };
}

function checkNames(fitted: readonly string[], { judgement, families }: FitSettings): string[] {
  const names = [...fitted, ...(judgement.factors ?? []).map(({ name }) => name)];
  const twice = names.findIndex((name, at) => names.indexOf(name) < at);
  if (twice >= 0) {
    const field = twice < fitted.length ? 'factors' : `judgement.factors[${twice - fitted.length}]`;
    throw new InputError('inconsistent', field, `repeats the name '${names[twice]}'`);
  }
  if (names.length > MAXIMUM_FACTORS)
    throw new InputError('range', 'factors', `come to ${names.length} in all, expected at most ${MAXIMUM_FACTORS}`);
  const stranger = [...families.keys()].find((name) => !fitted.includes(name));
  if (stranger === undefined) return names;
  throw new InputError('unknownKey', `margins.${stranger}`, `is not a fitted factor, expected ${fitted.join(', ')}`);
}

function assumptionsOf({ drift, indicators: { rates }, judgement }: FitSettings): string[] {
  const judged = (judgement.factors ?? []).map(({ name }) => name);
  return [
    drift === 'none'
      ? "The history's trend is left out: each change, or a return's logarithm, has a mean of 0."
      : "The history's trend goes on.",
    "A year's move does not depend on today's level or volatility.",
    ...(rates && !rates.reextrapolate
      ? [`Rates past ${rates.maturities.at(-1)} years move as that one does, even where today's curve is extrapolated.`]
      : []),
    ...(judged.length > 0 ? [`These factors rest on judgement alone: ${judged.join(', ')}.`] : []),
  ];
}

function warningsOf(
  years: number,
  moves: readonly ({ factor: string } & ExtremeMoves)[],
  rates: readonly RateMoves[],
): string[] {
  const rateName = ({ maturity }: RateMoves): string => `the ${maturity}-year rate`;
  const passed = [...rates.map((row) => ({ ...row, factor: rateName(row) })), ...moves].flatMap((row) => [
    ...(row.lowestSeen < row.down.value ? [`${row.factor} down`] : []),
    ...(row.highestSeen > row.up.value ? [`${row.factor} up`] : []),
  ]);
  const thin = rates.filter(({ share }) => share < 0.9).map(rateName);
  return [
    ...(years < FEW_YEARS ? [`The history has only ${Number(years.toFixed(1))} years, which may hold no crisis.`] : []),
    // A long history is bound to pass them.
    ...(passed.length > 0 && years < 50 ? [`History has gone past the model's 99.5% move: ${passed.join(', ')}.`] : []),
    ...(thin.length > 0
      ? [`The components miss over a tenth of the variance of ${thin.join(', ')}. Raise rates.components.`]
      : []),
  ];
}

/**
 * The one-year distribution of market factors, from dated series: principal components of the curve, a margin for each
 * factor and a copula, each chosen by a test that allows for overlapping years. Factors with no history join by judgement.
 * @throws InputError for a series that is constant, has a gap, or leaves fewer than five years.
 * @example
 * ```js
 * const random = randomStream(1); // made-up month ends: use readHistory for your own
 * const dates = Array.from({ length: 121 }, (_, month) => new Date(Date.UTC(2016, month, 0)).toISOString().slice(0, 10));
 * let level = 100;
 * const history = { index: { dates, values: dates.map(() => (level *= Math.exp(0.05 * random.normal()))) } };
 * const riskModel = await fitRiskModel(history, { factors: [{ name: 'equity', series: 'index' }] });
 * riskModel.moves[0].down; // the fall of one year in 200
 * ```
 */
export async function fitRiskModel(history: IndicatorHistory, options: FitRiskModelOptions): Promise<RiskModel> {
  const settings = checkFitOptions(options);
  const { indicators, judgement, from, to, stepMonths, seed, signal } = settings;
  const calendar = { from, to, stepMonths, month: 12, leastYears: LEAST_YEARS, staleMonths: stepMonths };
  const changes = yearlyChanges(history, indicators, calendar);
  requireMovement(changes, indicators);

  const { rates } = indicators;
  const curveChanges = changes.map((change) => change.rates);
  const components = rates ? curveComponents(curveChanges, 12 / stepMonths, rates.components) : [];
  const kept = components.filter((component) => component.kept);
  const observed = [
    ...kept.map((component) => ({
      name: component.name,
      stress: rates && curveMove(rates, component.loadings),
      column: curveChanges.map((change) => scoreOf(component, change)),
      isReturn: false,
    })),
    ...indicators.factors.map(({ name, stress, change }, at) => ({
      name,
      stress,
      column: changes.map(({ others }) => others[at]),
      isReturn: change === 'relative',
    })),
  ];
  const fittedNames = observed.map(({ name }) => name);
  const names = checkNames(fittedNames, settings);

  const fits: FittedMargin[] = [];
  for (const { name, column, isReturn } of observed) {
    await pause(signal);
    fits.push(fitMargin(name, column, isReturn, settings));
  }
  const copula = await fitCopula(
    fittedNames,
    observed.map(({ column }) => column),
    settings,
  );
  const joined = joinCorrelations(names, copula.correlation, judgement);
  const dependence = { correlation: joined.correlation, degreesOfFreedom: copula.freedom };
  const moves = fits.map((fit, at) => ({ factor: names[at], ...fit.moves }));
  const byMaturity = rates ? await rateMoves(kept, fits, dependence, curveChanges, settings) : [];
  const years = 1 + ((changes.length - 1) * stepMonths) / 12;
  return sealRiskModel({
    factors: [
      ...observed.map(({ name, stress }, at) => ({
        name,
        stress,
        margin: fits[at].margin,
        ...rangeOf(fits[at].margin),
      })),
      ...(judgement.factors ?? []),
    ],
    ...dependence,
    period: { from: changes[0].from, to: changes[changes.length - 1].to, years, stepMonths, changes: changes.length },
    moves,
    rateMoves: byMaturity,
    margins: fits.map(({ fit }) => fit),
    tests: [...fits.flatMap(({ tests }) => tests), ...copula.tests],
    components,
    copula: copula.fit,
    fittedCorrelations: copula.correlations,
    repair: joined.repair,
    observations: changes.map((change, row) => ({
      date: change.to,
      byFactor: Object.fromEntries(fits.map(({ values }, at) => [names[at], values[row]])),
    })),
    indicators,
    assumptions: [...assumptionsOf(settings), ...joined.assumptions],
    warnings: [
      ...joined.warnings,
      ...fits.flatMap(({ warnings }) => warnings),
      ...warningsOf(years, moves.slice(kept.length), byMaturity),
    ],
    seed,
    version,
  });
}
