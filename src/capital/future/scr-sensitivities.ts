import type { AnyFund, PrecisionRecord } from '../../alm/door.js';
import { fields, list, nested, parse, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { checkStress, type Stress, type StressInput } from '../../core/stress.js';
import { inTurns } from '../../core/turns.js';
import type { AnyMarketModel } from '../../models/market-model.js';
import {
  chargesAt,
  DEFAULT_BUDGET,
  type ExpectedCharges,
  type ExpectedScrOptions,
  type ExpectedScrRecord,
  estimateScr,
  expectedScrOptionFields,
  scrRecorder,
  unevenWeights,
} from './expected-scr.js';
import {
  checkFutureScrInputs,
  type FutureScrInputs,
  requireBeforeHorizon,
  scrProblemAt,
} from './future-scr-problem.js';

/**
 * The stresses and the date of `scrSensitivities`. A tolerance applies to the changes. A path under all of the stresses
 * counts once.
 */
export interface ScrSensitivitiesOptions extends ExpectedScrOptions {
  /** Up to 20, each applied today by itself. */
  readonly stresses: readonly StressInput[];
  /** The SCR's date in whole years, 0 by default. */
  readonly year?: number;
}

/** What one stress today does to the market charges. */
export interface ScrSensitivity {
  /** The stress, as it was checked. */
  readonly stress: Stress;
  /** The charges after it. */
  readonly stressed: ExpectedCharges;
  /** Stressed less base. Their paths are the same, so its error is far below that of either. */
  readonly change: ExpectedCharges;
}

/** The market SCR of one year, before and after each of some stresses. */
export interface ScrSensitivities extends ExpectedScrRecord {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'scrSensitivities';
  /** The SCR's date, in whole years from today. */
  readonly year: number;
  /** The charges with no stress. */
  readonly base: ExpectedCharges;
  /** One for each stress, in their order. */
  readonly sensitivities: readonly ScrSensitivity[];
}

function optionsSchema() {
  return fields({
    stresses: list(nested('a stress'), 1, 20),
    year: withDefault(wholeNumber(0, 99), 0),
    ...expectedScrOptionFields(),
  });
}

/**
 * How today's market SCR, or the one expected at a later year, changes under each of some stresses today.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0 };
 * const { sensitivities } = await scrSensitivities(inputs, { stresses: [{ equity: -0.1 }], budget: 2048 });
 * const change = sensitivities[0].change.scr;
 * ```
 */
export async function scrSensitivities(
  inputs: Omit<FutureScrInputs<AnyMarketModel, AnyFund>, 'stress'>,
  options: ScrSensitivitiesOptions,
): Promise<ScrSensitivities & PrecisionRecord> {
  const given = checkFutureScrInputs(inputs);
  if ((inputs as FutureScrInputs).stress) {
    throw new InputError('unknownKey', 'stress', 'is not a known field here. List it in the option stresses');
  }
  const checked = parse(optionsSchema, options ?? {}, '');
  const { year, tolerance, budget = tolerance ? undefined : DEFAULT_BUDGET } = checked;
  const stresses = checked.stresses.map((stress, i) => checkStress(stress, `stresses[${i}]`));
  requireBeforeHorizon(year, given, 'year');
  const record = scrRecorder(given, checked);
  const changes = stresses.map((_, i) => 2 * i + 2);
  const run = await estimateScr(
    await inTurns(scrProblemAt(given, year, checked, stresses), checked.signal),
    { ...checked, budget },
    changes,
  );
  const { estimates, levels, paths, warnings } = run;
  return deepFreeze({
    kind: 'scrSensitivities',
    year,
    base: chargesAt(estimates, 0),
    sensitivities: stresses.map((stress, i) => ({
      stress,
      stressed: chargesAt(estimates, changes[i] - 1),
      change: chargesAt(estimates, changes[i]),
    })),
    ...record(paths, [...warnings, ...unevenWeights(given, checked, year, levels[0]?.outerPaths)], [run]),
  });
}
