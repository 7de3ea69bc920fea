// What a problem knows against its own figures, brought into a result: its warnings, and the rounding of single
// precision, which is measured on a sample of scenarios that its twin in double precision values on the same paths.
import type { Estimate } from '../core/estimate.js';
import { type Rounding, roundingSample, roundingWarnings } from '../core/rounding.js';
import type { RunOptions, Seed } from '../core/run.js';
import { randomStream } from '../math/random.js';
import { type NestedEstimate, nestedEstimate, powerOfTwoBelow } from './options.js';
import { caveatsOf, type ProblemSource } from './problem.js';
import { type ValuedScenario, valueOuterScenarios } from './value-scenarios.js';

export interface CaveatSample {
  /** Those that the run spent, which sets the size of the sample. */
  readonly paths: number;
  /** The outer scenarios that make the figures. By default, random ones. */
  readonly normals?: readonly ArrayLike<number>[];
  /** What a scenario gives for each estimate. By default its weighted measures. */
  read?(scenario: ValuedScenario): readonly number[];
}

export interface WithCaveats<Figure> {
  /** Their errors count the rounding. */
  readonly estimates: readonly Figure[];
  readonly warnings: readonly string[];
  /** Empty in double precision. */
  readonly record: { readonly precision?: 'single'; readonly rounding?: Rounding };
}

const SCENARIOS = 16;

function weightedMeasures({ measures, weight }: ValuedScenario): number[] {
  return measures.map((measure) => weight * measure);
}

/** More paths would not reduce it, so it goes with the bias where there is one. */
function withGap<Figure extends Estimate>(estimate: Figure, gap: number): Figure {
  if (!('bias' in estimate)) return { ...estimate, standardError: Math.hypot(estimate.standardError, gap) };
  const { value, samplingError, bias } = estimate as unknown as NestedEstimate;
  return { ...estimate, ...nestedEstimate(value, samplingError, Math.sign(bias || gap) * Math.hypot(bias, gap)) };
}

export async function withCaveats<Figure extends Estimate>(
  problem: ProblemSource,
  estimates: readonly Figure[],
  { paths, normals: given, read = weightedMeasures }: CaveatSample,
  { seed, executor, signal }: RunOptions & { readonly seed: Seed },
): Promise<WithCaveats<Figure>> {
  const { warnings, inDouble, alike = 1 } = caveatsOf(problem);
  if (!inDouble) return { estimates, warnings, record: {} };
  const twin = inDouble();
  const { normal } = randomStream(`${seed} rounding`);
  const normals = Array.from(
    { length: SCENARIOS },
    (_, at) =>
      given?.[Math.floor((at * given.length) / SCENARIOS)] ?? new Float64Array(twin.outerDimension).map(() => normal()),
  );
  const innerPaths = powerOfTwoBelow(Math.max(1, roundingSample(paths) / SCENARIOS));
  const valuesOf = async (one: ProblemSource): Promise<(readonly number[])[]> =>
    (await valueOuterScenarios(one, { normals, innerPaths }, { seed, executor, signal })).map(read);
  const [single, double] = [await valuesOf(problem), await valuesOf(twin)];
  const gaps = estimates.map((_, at) => single.reduce((sum, row, i) => sum + (row[at] - double[i][at]), 0) / SCENARIOS);
  const errors = estimates.map((_, at) => {
    const first = at - (at % alike);
    return Math.max(...estimates.slice(first, first + alike).map(({ standardError }) => standardError));
  });
  return {
    estimates: estimates.map((estimate, at) => withGap(estimate, gaps[at])),
    warnings: [...warnings, ...roundingWarnings(gaps, errors)],
    record: { precision: 'single', rounding: { paths: SCENARIOS * innerPaths, gap: Math.max(...gaps.map(Math.abs)) } },
  };
}
