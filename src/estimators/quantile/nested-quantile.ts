import { fields, flag, oneOf, optional, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { MAXIMUM_PATHS } from '../../math/sampling.js';
import { increasingOrder } from '../../math/statistics/ordering.js';
import { confidenceSchema } from '../../math/statistics/risk-measures.js';
import { withCaveats } from '../caveats.js';
import {
  drawsOf,
  type NestedEstimate,
  type NestedOptions,
  type NestedRecord,
  nestedEstimate,
  nestedOptionFields,
  nestedRecord,
  requireBudget,
} from '../options.js';
import { type ProblemSource, problemToSend } from '../problem.js';
import { accelerator, type QuantileOutcome, uniform } from './methods.js';
import { multilevel } from './multilevel.js';
import { fewestScenarios, planQuantile } from './plan.js';
import { type LossRun, withLosses } from './scenario-losses.js';
import { sequential } from './sequential.js';

/**
 * How inner paths are spent: more on the scenarios near the quantile (`'sequential'`), alike on all (`'uniform'`), in
 * levels that correct each other (`'multilevel'`), or on the most extreme scenarios first (`'accelerator'`).
 */
export type NestedQuantileMethod = 'sequential' | 'uniform' | 'multilevel' | 'accelerator';

/** The options of {@link nestedQuantile}. */
export interface NestedQuantileOptions extends NestedOptions {
  /** A ceiling on the inner paths, pilot runs included. At most 2^30. */
  readonly budget: number;
  /** The probability of the quantile: 0.995 by default, and at most 0.99999. */
  readonly confidence?: number;
  /** How the inner paths are spent. `'sequential'` by default. */
  readonly method?: NestedQuantileMethod;
  /** Moves most scenarios towards the tail that a pilot run finds. On by default, except for the accelerator. */
  readonly importanceSampling?: boolean;
  /** A power of two, in place of the pilot's choice. The sequential method starts from it, and the multilevel one ends at it. */
  readonly innerPaths?: number;
}

/** An outer scenario whose loss is near the value at risk. */
export interface QuantileScenario {
  /** Its position among the outer scenarios, from 0. */
  readonly index: number;
  /** Its estimated loss, in the unit of the problem's measure. */
  readonly loss: number;
  /** How many inner paths that estimate rests on. */
  readonly innerPaths: number;
  /** The problem's `outer` turns them into the scenario's state. */
  readonly normals: readonly number[];
}

/** The result of {@link nestedQuantile}. */
export interface NestedQuantile extends NestedRecord {
  /** The smallest loss that is exceeded with a probability of at most `1 - confidence`. */
  readonly valueAtRisk: NestedEstimate;
  /** The mean of the worst `1 - confidence` of the probability. */
  readonly expectedShortfall: NestedEstimate;
  /** Percentiles of the loss. Those far from the confidence rest on fewer inner paths, whose noise widens them. */
  readonly distribution: readonly {
    /** The chance of a loss no greater, from 0 to 1. */
    readonly probability: number;
    /** In the unit of the problem's measure. */
    readonly loss: number;
  }[];
  /** The 20 scenarios nearest the value at risk, nearest first. */
  readonly scenarios: readonly QuantileScenario[];
  /** The probability of the quantile, such as 0.995. */
  readonly confidence: number;
  /** How the inner paths were spent. */
  readonly method: NestedQuantileMethod;
  /** Whether scenarios were in fact moved. They are not when the tail lies on no one side. */
  readonly importanceSampling: boolean;
  /** How many outer scenarios were drawn. */
  readonly outerPaths: number;
}

const SCENARIOS_SHOWN = 20;

export function quantileOptionFields() {
  return {
    ...nestedOptionFields(),
    budget: wholeNumber(1, MAXIMUM_PATHS),
    confidence: confidenceSchema(),
    method: withDefault<NestedQuantileMethod>(
      oneOf('sequential', 'uniform', 'multilevel', 'accelerator'),
      'sequential',
    ),
    importanceSampling: optional(flag()),
    innerPaths: optional(oneOf(...Array.from({ length: 16 }, (_, power) => 2 ** (power + 1)))),
  };
}

function optionsSchema() {
  return fields(quantileOptionFields());
}

/** What the schema cannot check. A caller that keeps some of its budget says what `share` is left for the quantile. */
export function checkQuantileOptions(
  options: NestedQuantileOptions & { readonly confidence: number },
  share = 1,
): void {
  const { budget, confidence, method, innerPaths, importanceSampling } = options;
  if (confidence > 0.99999) throw new InputError('range', 'confidence', `is ${confidence}, expected at most 0.99999`);
  if (importanceSampling && method === 'accelerator') {
    throw new InputError(
      'inconsistent',
      'importanceSampling',
      'cannot be used with the accelerator, which ranks plain normals',
    );
  }
  if (innerPaths === 2 && method === 'multilevel') {
    throw new InputError('inconsistent', 'innerPaths', 'is 2, but the multilevel method needs at least 4');
  }
  // The pilot takes under a tenth, and the sequential and multilevel methods give a quarter of the rest to one stage.
  const stages = method === 'uniform' || method === 'accelerator' ? 2 : 5;
  const least = Math.max(8192, stages * fewestScenarios(confidence) * (innerPaths ?? 4));
  requireBudget(budget, Math.ceil(least / share), `the ${method} method at a confidence of ${confidence}`);
}

async function nearestScenarios(run: LossRun, { sample, valueAtRisk }: QuantileOutcome): Promise<QuantileScenario[]> {
  const { losses } = sample.values;
  const distances = losses.map((loss) => Math.abs(loss - valueAtRisk.value));
  const indices = Array.from((await run.inTurns(increasingOrder(distances))).subarray(0, SCENARIOS_SHOWN));
  const normals = await run.normals(sample.source, Int32Array.from(indices));
  return indices.map((index, i) => ({
    index,
    loss: losses[index],
    innerPaths: sample.innerPaths[index],
    normals: normals[i],
  }));
}

function distributionOf({ lossAt }: QuantileOutcome, confidence: number): NestedQuantile['distribution'] {
  const percentiles = Array.from({ length: 99 }, (_, i) => (i + 1) / 100);
  return [...new Set([...percentiles, 0.995, 0.999, confidence])]
    .sort((a, b) => a - b)
    .flatMap((probability) => {
      const loss = lossAt(probability);
      return loss === undefined ? [] : [{ probability, loss }];
    });
}

/**
 * The value at risk and expected shortfall of a problem's first measure, which is read as a loss.
 *
 * @example
 * ```js
 * // The loss is a standard normal x seen through inner noise, so its 99.5% quantile is 2.576.
 * const problem = { outerDimension: 1, innerDimension: 1, outer: ([x]) => x, inner: (x, [z]) => x + z };
 * const { valueAtRisk, expectedShortfall } = await nestedQuantile(problem, { budget: 30_000 });
 * ```
 */
export async function nestedQuantile<State>(
  problem: ProblemSource<State>,
  options: NestedQuantileOptions,
): Promise<NestedQuantile> {
  const sent = problemToSend(problem);
  const checked = parse(optionsSchema, options ?? {}, '');
  const { budget, confidence, method, innerPaths, importanceSampling = method !== 'accelerator' } = checked;
  checkQuantileOptions(checked);
  const draws = drawsOf(checked);
  return withLosses({ problem: sent, draws }, checked, async (run) => {
    const plan = await planQuantile(run, {
      budget,
      confidence,
      innerPaths,
      importanceSampling,
      sobol: draws.sobolOuter,
    });
    const outcome = await { sequential, uniform, multilevel, accelerator }[method](run, plan);
    const { expectedShortfall, outerPaths } = outcome;
    // Inner noise moves both figures by about as much, and the shortfall's reading of that is the steadier one.
    const { value, samplingError, bias } = outcome.valueAtRisk;
    const valueAtRisk = nestedEstimate(
      value,
      samplingError,
      expectedShortfall.bias > Math.abs(bias) ? expectedShortfall.bias : bias,
    );
    if (!Number.isFinite(valueAtRisk.standardError + expectedShortfall.standardError)) {
      throw new InputError(
        'unsolvable',
        'problem.weight',
        'leaves too little probability in the scenarios valued to reach the quantile',
      );
    }
    const scenarios = await nearestScenarios(run, outcome);
    checked.onProgress?.(run.spent, run.spent);
    const noisy = valueAtRisk.bias > 3 * valueAtRisk.samplingError;
    const warnings = noisy
      ? ['Inner noise biases the quantile by far more than its sampling error. Raise the budget or the inner paths.']
      : [];
    const known = await withCaveats(
      problem,
      [valueAtRisk, expectedShortfall],
      {
        paths: run.spent,
        normals: scenarios.map(({ normals }) => normals),
        read: ({ measures: [loss] }) => [loss, loss],
      },
      checked,
    );
    return deepFreeze({
      valueAtRisk: known.estimates[0],
      expectedShortfall: known.estimates[1],
      distribution: distributionOf(outcome, confidence),
      scenarios,
      confidence,
      method,
      importanceSampling: outcome.sample.source.tilt !== undefined,
      outerPaths,
      ...nestedRecord(checked, run.spent, [...outcome.warnings, ...warnings, ...known.warnings]),
      ...known.record,
    });
  });
}
