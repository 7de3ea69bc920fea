// The smallest multiple of a scenario that takes a ratio below its limit.
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { isRecord } from '../../core/guards.js';
import { checkStress } from '../../core/stress.js';
import type { CheckedInputs } from './calculations.js';
import type { CheckedScenario, Plan, ReverseStressOptions } from './plan-options.js';
import type { Closing, PlanYear } from './plan-year.js';
import { rulesIn } from './undertaking-year.js';

/** The smallest multiple of a scenario that takes a ratio below its limit. */
export interface ReverseStress extends Required<Pick<ReverseStressOptions, 'scenario' | 'ratio' | 'limit'>> {
  /** False when no multiple that was tried breaches the limit. `multiple` is then the largest. */
  readonly isBreached: boolean;
  /** One that breaches, within the tolerance of one that does not. Its error is the ratio's, over the ratio's slope. */
  readonly multiple: Estimate;
  /** The year of the lowest ratio at that multiple. */
  readonly year: number;
  /** The plan at that multiple. */
  readonly years: readonly PlanYear[];
  /** Every multiple that was tried, in increasing order. */
  readonly trials: readonly {
    /** Of the scenario: 1 is the scenario itself. */
    readonly multiple: number;
    /** The year of the lowest ratio. */
    readonly year: number;
    /** The ratio in that year: 1.5 is 150%. */
    readonly ratio: Estimate;
  }[];
}

/** The parts of a stress that are limits or selections, and not sizes. */
const UNSCALED = ['maturities', 'floor', 'defaults', 'maximumFall', 'modelPoints', 'points'];

function scaled(value: unknown, multiple: number): unknown {
  if (typeof value === 'number') return value * multiple;
  if (Array.isArray(value)) return value.map((item) => scaled(item, multiple));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => [key, UNSCALED.includes(key) ? part : scaled(part, multiple)]),
  );
}

/** Sales and the symmetric adjustment move from their central values in proportion, as far as they can. */
function multipleOf(scenario: CheckedScenario, multiple: number, inputs: CheckedInputs, plan: Plan): CheckedScenario {
  if (multiple === 1) return scenario;
  const { name, field, stresses, sales, symmetricAdjustments } = scenario;
  const today = inputs.symmetricAdjustment;
  return {
    name: `${name} times ${Number(multiple.toPrecision(4))}`,
    field,
    stresses: stresses.map((stress, at) =>
      checkStress(multiple === 0 ? {} : scaled(stress, multiple), `${field}.stresses[${at}]`),
    ),
    sales: sales.map((volume) => Math.max(0, 1 + multiple * (volume - 1))),
    symmetricAdjustments: symmetricAdjustments.map((own, at) => {
      const limit = rulesIn(inputs.rules, plan.valuationDate, at + 1).equity.symmetricAdjustmentLimit;
      return Math.min(limit, Math.max(-limit, today + multiple * (own - today)));
    }),
  };
}

/**
 * No price falls by more than all of itself, so a scenario may end before the largest multiple that is asked for.
 * The end itself is left out: once all policies have lapsed there is no ratio.
 */
function largestValid(at: (multiple: number) => unknown, largest: number): number {
  const isValid = (multiple: number): boolean => {
    try {
      return Boolean(at(multiple * (1 + 1e-9)));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  if (isValid(largest)) return largest;
  let [valid, invalid] = [1, largest];
  while (invalid - valid > 1e-4) {
    const middle = (valid + invalid) / 2;
    if (isValid(middle)) valid = middle;
    else invalid = middle;
  }
  return Math.max(1, Math.floor(100 * valid) / 100);
}

export async function reverseStress(
  inputs: CheckedInputs,
  plan: Plan,
  { scenario: name, ratio, limit, largestMultiple, tolerance }: Required<ReverseStressOptions>,
  project: (scenario: CheckedScenario) => Promise<readonly Closing<PlanYear>[]>,
): Promise<{ test: ReverseStress; closings: readonly Closing[] }> {
  const scenario = plan.scenarios.find((own) => own.name === name) as CheckedScenario;
  const at = (multiple: number): CheckedScenario => multipleOf(scenario, multiple, inputs, plan);
  const { minimumRatio } = plan.dividends;
  // A dividend that is cut holds the SCR ratio flat. The ratio on the far side of the cut breaches at the same multiple.
  const ratioOf = ({ shown, ratioIf }: Closing): number =>
    ratio === 'scrRatio' ? ratioIf[limit <= minimumRatio ? 'none' : 'planned'] : shown.mcrRatio.value;
  const trials: ReverseStress['trials'][number][] = [];
  const attempt = async (multiple: number) => {
    const closings = await project(at(multiple));
    const worst = closings.reduce((lowest, own) => (ratioOf(own) < ratioOf(lowest) ? own : lowest));
    trials.push({ multiple, year: worst.shown.year, ratio: worst.shown[ratio] });
    return { multiple, closings, worst: worst.shown, excess: ratioOf(worst) - limit };
  };

  const largest = largestValid(at, largestMultiple);
  let high = await attempt(0);
  let low = high;
  while (high.excess >= 0 && high.multiple < largest)
    [low, high] = [high, await attempt(Math.min(largest, high.multiple + 1))];
  const isBreached = high.excess < 0;
  // False position, with the Illinois rule: the weight of an end that stays twice is halved.
  let [lowWeight, highWeight, moved] = [1, 1, ''];
  let slope = (low.excess - high.excess) / (high.multiple - low.multiple);
  while (isBreached && high.multiple - low.multiple > tolerance) {
    const width = high.multiple - low.multiple;
    const share = (lowWeight * low.excess) / (lowWeight * low.excess - highWeight * high.excess);
    const next = await attempt(low.multiple + Math.min(width - tolerance / 2, Math.max(tolerance / 2, share * width)));
    if (next.excess < 0) [high, highWeight, lowWeight, moved] = [next, 1, moved === 'high' ? lowWeight / 2 : 1, 'high'];
    else [low, lowWeight, highWeight, moved] = [next, 1, moved === 'low' ? highWeight / 2 : 1, 'low'];
    slope = (low.excess - high.excess) / (high.multiple - low.multiple);
  }
  const standardError = isBreached && high.multiple > 0 ? high.worst[ratio].standardError / slope : 0;
  const test = {
    scenario: name,
    ratio,
    limit,
    isBreached,
    multiple: { value: high.multiple, standardError },
    year: high.worst.year,
    years: high.closings.map(({ shown }) => shown),
    trials: trials.sort((first, second) => first.multiple - second.multiple),
  };
  return { test, closings: high.closings };
}
