// One factor's distribution. Its mean and standard deviation are the history's, and its shape is the likeliest.
import { max, mean, min, sampleKurtosis, sampleSkewness, standardDeviation, sumSimple } from 'simple-statistics';
import type { Estimate } from '../../core/estimate.js';
import { minimiseWithinBounds } from '../../math/optimisers.js';
import { skewedLogDensity, studentVariance } from '../../math/skewed.js';
import { chiSquareSurvival } from '../../math/student.js';
import { type FactorMargin, quantileFunction } from '../../proxy/forecast/margins.js';
import type { FitSettings, MarginFamily } from './fit-options.js';
import { inflation, standardErrors, unbiasedDeviation } from './overlap.js';

/** A one-year move that is passed once in 200 years on each side, beside the history's extremes. */
export interface ExtremeMoves {
  /** The 0.5% quantile, in the factor's or the rate's own unit. */
  readonly down: Estimate;
  /** The 99.5% quantile. */
  readonly up: Estimate;
  /** The lowest one-year move in the history. */
  readonly lowestSeen: number;
  /** The highest. */
  readonly highestSeen: number;
}

/** The moments are those of the changes, which for a return are logarithms. */
export interface MarginFit {
  /** The factor's name. */
  readonly factor: string;
  /** The family of its distribution. */
  readonly family: MarginFamily;
  /** Whether a test chose the family, or the options did. */
  readonly chosenBy: 'test' | 'user';
  /** The history's, whether or not the model keeps it. */
  readonly mean: Estimate;
  /** Of a one-year change, allowing for the overlap. */
  readonly standardDeviation: Estimate;
  /** Of a skewed family, from -1 to 1. Below 0, falls reach further than rises. */
  readonly skew?: Estimate;
  /** 1 over the degrees of freedom, whose own error is far from symmetric. */
  readonly tailWeight?: Estimate;
  /** The history's third standardised moment. */
  readonly sampleSkewness: number;
  /** Its fourth, less the normal's 3. */
  readonly sampleExcessKurtosis: number;
}

/** A likelihood-ratio test between two families of a margin or of the copula. */
export interface ShapeTest {
  /** The factor's name, or `'copula'`. */
  readonly factor: string;
  /** The wider family, which is being tried. */
  readonly family: string;
  /** The narrower one, which stays unless the test rejects it. */
  readonly against: string;
  /** Twice the gain in log likelihood, over what the overlap inflates it by. */
  readonly statistic: number;
  /** The probability of so large a statistic, if the narrower family is right. */
  readonly pValue: number;
}

export const TAIL = 0.005;
const MOST_SKEW = 0.9;
/** From 200 degrees of freedom, which is all but normal, to 4. Fewer draw moves in rates that no stress takes. */
const TAIL_WEIGHTS = [0.005, 1 / 4];

interface Shape {
  readonly skew: number;
  readonly tailWeight: number;
  readonly logLikelihood: number;
}

const isSkewed = (family: MarginFamily): boolean => family.startsWith('skewed');
const isHeavy = (family: MarginFamily): boolean => /student/i.test(family);

function likeliestShape(changes: number[], family: MarginFamily, near?: Shape): Shape {
  const [centre, spread] = [mean(changes), standardDeviation(changes) || 1];
  const scores = changes.map((change) => (change - centre) / spread);
  const free = [
    ...(isSkewed(family) ? [[near?.skew ?? 0, -MOST_SKEW, MOST_SKEW]] : []),
    ...(isHeavy(family) ? [[near?.tailWeight ?? 0.1, ...TAIL_WEIGHTS]] : []),
  ];
  const shapeAt = (parameters: readonly number[]): Shape => {
    const skew = isSkewed(family) ? parameters[0] : 0;
    const tailWeight = isHeavy(family) ? parameters[free.length - 1] : 0;
    const freedom = tailWeight ? 1 / tailWeight : undefined;
    const [logDensity, width] = [skewedLogDensity(skew, freedom), Math.sqrt(studentVariance(freedom))];
    const logLikelihood = sumSimple(scores.map((score) => logDensity(width * score))) + scores.length * Math.log(width);
    return { skew, tailWeight, logLikelihood };
  };
  if (free.length === 0) return shapeAt([]);
  const [start, lower, upper] = [0, 1, 2].map((column) => free.map((row) => row[column]));
  const cost = (parameters: readonly number[]): number => -shapeAt(parameters).logLikelihood;
  return shapeAt(minimiseWithinBounds(cost, start, { lower, upper, tolerance: 1e-4 }).parameters);
}

/** A likelihood-ratio test of one more parameter. Tails can only be heavier than the normal's, so that test has one side. */
export function ratioTest(gain: number, feature: 'skew' | 'tails', count: number, perYear: number) {
  const statistic = Math.max(0, 2 * gain) / inflation(count, perYear, feature === 'skew' ? 3 : 4);
  return { statistic, pValue: statistic > 0 ? chiSquareSurvival(statistic, 1) / (feature === 'skew' ? 1 : 2) : 1 };
}

/** From the normal, takes the more significant of a skew and heavy tails, and then the other, while each passes. */
function chooseFamily(changes: number[], perYear: number, significance: number) {
  const test = (family: MarginFamily, against: MarginFamily) => {
    const gain = likeliestShape(changes, family).logLikelihood - likeliestShape(changes, against).logLikelihood;
    const feature = isSkewed(family) === isSkewed(against) ? 'tails' : 'skew';
    return { family, against, ...ratioTest(gain, feature, changes.length, perYear) };
  };
  const tests = [test('student', 'normal'), test('skewedNormal', 'normal')];
  const first = tests[1].pValue < tests[0].pValue ? tests[1] : tests[0];
  if (first.pValue >= significance) return { chosen: 'normal' as const, tests };
  const second = test('skewedStudent', first.family);
  return { chosen: (second.pValue < significance ? second : first).family, tests: [...tests, second] };
}

function marginOf(location: number, deviation: number, { skew, tailWeight }: Shape, isReturn: boolean): FactorMargin {
  const skewed = skew !== 0 && { skew };
  if (tailWeight) {
    const degreesOfFreedom = 1 / tailWeight;
    const scale = deviation / Math.sqrt(studentVariance(degreesOfFreedom));
    return { kind: 'student', location, scale, degreesOfFreedom, ...skewed, ...(isReturn && { logarithmic: true }) };
  }
  return isReturn
    ? { kind: 'lognormal', logMean: location, logStandardDeviation: deviation, shift: -1, ...skewed }
    : { kind: 'normal', mean: location, standardDeviation: deviation, ...skewed };
}

export function fitMargin(factor: string, changes: number[], isReturn: boolean, settings: FitSettings) {
  const perYear = 12 / settings.stepMonths;
  const { chosen, tests } = chooseFamily(changes, perYear, settings.significance);
  const family = settings.families.get(factor) ?? chosen;
  const fitTo = (sample: number[], near?: Shape) => {
    const shape = likeliestShape(sample, family, near);
    const [centre, deviation] = [mean(sample), unbiasedDeviation(sample, perYear)];
    const margin = marginOf(settings.drift === 'none' ? 0 : centre, deviation, shape, isReturn);
    const quantile = quantileFunction(margin, `margins.${factor}`);
    return {
      shape,
      margin,
      figures: [centre, deviation, shape.skew, shape.tailWeight, quantile(TAIL), quantile(1 - TAIL)],
    };
  };
  const { shape, margin, figures } = fitTo(changes);
  const errors = standardErrors(changes, perYear, (kept) => fitTo(kept, shape).figures);
  const [centre, deviation, skew, tailWeight, down, up] = figures.map((value, at) => ({
    value,
    standardError: errors[at],
  }));
  const fit: MarginFit = {
    factor,
    family,
    chosenBy: settings.families.has(factor) ? 'user' : 'test',
    mean: centre,
    standardDeviation: deviation,
    ...(isSkewed(family) && { skew }),
    ...(isHeavy(family) && { tailWeight }),
    sampleSkewness: sampleSkewness(changes),
    sampleExcessKurtosis: sampleKurtosis(changes),
  };
  const values = isReturn ? changes.map(Math.expm1) : changes;
  const moves: ExtremeMoves = { down, up, lowestSeen: min(values), highestSeen: max(values) };
  const limits = [
    ...(Math.abs(shape.skew) > MOST_SKEW - 1e-3 ? [`a skew of ${Math.sign(shape.skew) * MOST_SKEW}`] : []),
    ...(shape.tailWeight > TAIL_WEIGHTS[1] - 1e-3 ? ['4 degrees of freedom'] : []),
  ];
  const warnings = limits.map(
    (limit) => `The margin of ${factor} stopped at its limit, ${limit}, so its errors may be too small.`,
  );
  return { margin, fit, values, moves, warnings, tests: tests.map((test): ShapeTest => ({ factor, ...test })) };
}

export type FittedMargin = ReturnType<typeof fitMargin>;
