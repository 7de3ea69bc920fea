// What `replicatedScr` takes, its checks, and how it divides its budget.

import { type PrecisionOptions, precisionFields } from '../../alm/door.js';
import { decimal, either, fields, oneOf, optional, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { type NestedOptions, nestedOptionFields, powerOfTwoBelow, requireBudget } from '../../estimators/options.js';
import { MAXIMUM_PATHS } from '../../math/sampling.js';
import { scenariosNeeded } from '../../math/statistics/risk-measures.js';
import { checkSearch, type ReplicateValuesOptions, valueOptionFields } from '../../replication/values/value-inputs.js';

/** The options of `replicatedScr`. */
export interface ReplicatedScrOptions
  extends NestedOptions,
    Omit<ReplicateValuesOptions, 'year' | 'seed' | 'scenarioWeights' | 'discounting'>,
    PrecisionOptions {
  /** The scenarios that get a full valuation, 150 by default. Up to four stand-alone shocks are valued beside them. */
  readonly valuations?: number;
  /** A ceiling on the paths, those that value the fund today and the stand-alone shocks included. 500,000 by default. */
  readonly budget?: number;
  /** `'ownFunds'` by default. `'liabilities'` are the assets less own funds. */
  readonly target?: 'ownFunds' | 'liabilities';
  /** The error allowed in the portfolio's value today, as a share of own funds for either target. 0.01 by default. */
  readonly relativeToleranceToday?: number | 'free';
  /** The share of the valuations that go where a first fit puts the tail. A third by default; the paper has none. */
  readonly tailShare?: number;
  /** The other valuations are spread over this share of the scenarios, those of greatest norm. 0.05 by default. */
  readonly normShare?: number;
  /** A ceiling on the real-world scenarios. They cost no inner path. By default 32,768 to 262,144, with the budget. */
  readonly outerPaths?: number;
  /** Of the loss: by each scenario's `'deflator'`, the default, or today's price of a `'zeroCoupon'` bond, the paper's. */
  readonly discounting?: 'deflator' | 'zeroCoupon';
}

/** Of the budget, for own funds today. */
const TODAY_SHARE = 1 / 16;
const MOST_SHOCKS = 4;
/** A valuation has at least this many independent batches, whose spread gives its error. */
const BATCHES = 4;
const SMALLEST_BATCH = 8;

function optionsSchema() {
  const { scenarioWeights: _, ...method } = valueOptionFields();
  return fields({
    ...method,
    ...nestedOptionFields(),
    ...precisionFields(),
    budget: withDefault(wholeNumber(1, MAXIMUM_PATHS), 500_000),
    valuations: withDefault(wholeNumber(10, 100_000), 150),
    target: withDefault<'ownFunds' | 'liabilities'>(oneOf('ownFunds', 'liabilities'), 'ownFunds'),
    relativeToleranceToday: withDefault<number | 'free'>(either(decimal(0, 1), oneOf('free')), 0.01),
    tailShare: withDefault(decimal(0, 0.9), 1 / 3),
    normShare: optional(decimal(0, 1)),
    outerPaths: optional(wholeNumber(64, 2 ** 20)),
  });
}

/** Everything that can be refused before a path is spent. `factors` names the risks that move. */
export function planReplicatedScr(options: unknown, factors: readonly string[]) {
  const { budget, valuations, target, relativeToleranceToday, tailShare, normShare, precision, ...rest } = parse(
    optionsSchema,
    options,
    '',
  );
  const { outerPaths: asked, sampling, seed, executor, signal, onProgress, discounting = 'deflator', ...method } = rest;
  const { terms } = checkSearch({ ...method, year: 1 }, factors);
  const inTail = Math.round(tailShare * valuations);
  if (valuations - inTail <= terms.length) {
    const problem = `leaves ${valuations - inTail} scenarios to the norm, but a form of ${terms.length} terms needs more`;
    throw new InputError('inconsistent', 'valuations', problem);
  }
  const states = valuations + MOST_SHOCKS;
  requireBudget(
    budget,
    Math.ceil((states * BATCHES * SMALLEST_BATCH) / (1 - TODAY_SHARE)),
    `a fit to ${valuations} valuations`,
  );
  const todayPaths = Math.floor(TODAY_SHARE * budget);
  const affordable = (budget - todayPaths) / states;
  const batch = powerOfTwoBelow(affordable / BATCHES);
  const batches = Math.floor(affordable / batch);

  // Ten scenarios beyond the quantile, and some to choose the valuations from.
  const fewest = Math.max(10 * scenariosNeeded(method.confidence), 2 * valuations);
  if (method.confidence > 0.9999) {
    throw new InputError('range', 'confidence', `is ${method.confidence}, expected at most 0.9999`);
  }
  if (asked !== undefined && asked < fewest) {
    const problem = `is ${asked}, but ${valuations} valuations at a confidence of ${method.confidence} need ${fewest}`;
    throw new InputError('inconsistent', 'outerPaths', problem);
  }
  const outerPaths =
    asked ?? Math.max(32_768, Math.min(262_144, powerOfTwoBelow(budget / 7)), 2 * powerOfTwoBelow(fewest));
  return {
    run: { sampling, seed, executor, signal },
    onProgress,
    precision,
    method: { ...method, discounting } as Omit<ReplicateValuesOptions, 'year' | 'seed' | 'scenarioWeights'> &
      Required<Pick<ReplicateValuesOptions, 'confidence' | 'discounting'>>,
    target,
    relativeToleranceToday,
    normShare,
    byNorm: valuations - inTail,
    inTail,
    outerPaths,
    todayPaths,
    batches,
    innerPaths: batch * batches,
  };
}

export type ReplicatedScrPlan = ReturnType<typeof planReplicatedScr>;
