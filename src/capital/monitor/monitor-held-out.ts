// Cross-validation of a monitor's ratio: each transition is read from a fit, terms and all, that has not seen it.
import { rootMeanSquare } from 'simple-statistics';
import { pause } from '../../core/turns.js';
import { inverseNormal } from '../../math/normal.js';
import type { HeldOutValidation } from '../../monitoring/monitor.js';
import type { CompiledMonitor } from '../../monitoring/position.js';
import { readingAt } from '../../monitoring/reading.js';
import type { MonitorAnchor, ValuedPoint } from './monitor-fit.js';

const FOLDS = 5;
/** No further fold is fitted once this many points have been read. */
const ENOUGH_POINTS = 200;
/** The worst error may be this many tolerances, beyond this many times its point's noise. */
const WORST_MULTIPLE = 3;
const CONFIDENCE = 0.95;

/** Steps of the golden ratio fall in with no period of a design, so no fold takes a whole line of a grid. */
function foldOf(index: number): number {
  return Math.floor(FOLDS * (((index * (Math.sqrt(5) - 1)) / 2) % 1));
}

/** Each as a share of the point's ratio, or of 100% where that is more. */
interface Miss {
  readonly size: number;
  /** The standard errors of the point's own ratio, of the reading, and of the anchor's part in the reading. */
  readonly noise: number;
  readonly stated: number;
  readonly anchored: number;
}

/** Undefined where the point has no ratio. */
function missAt(
  trial: CompiledMonitor,
  { point, outputs }: ValuedPoint,
  levels: MonitorAnchor['levels'],
): Miss | undefined {
  const names = trial.monitor.outputs.map(({ name }) => name);
  const changes = names.map((name) => outputs[name].value - levels[name].value);
  const actual = trial.stateAt(point, changes);
  if (!actual.position.scr.total) return undefined;
  if (!trial.stateAt(point).position.scr.total) return { size: 1, noise: 0, stated: 0, anchored: 0 };
  const ratioWith = (errors: number[]) =>
    readingAt({ ...trial, errorsAt: () => errors }, { point, stale: {} }, { confidence: CONFIDENCE }).scrRatio;
  const [noises, errors] = [names.map((name) => outputs[name].standardError), trial.errorsAt(point)];
  // Near a tie of the interest shocks a reading gives both sides, and the point's own noise may have chosen either.
  const { lower, upper, standardError } = ratioWith(errors.map((error, at) => Math.hypot(error, noises[at])));
  const half = inverseNormal((1 + CONFIDENCE) / 2) * standardError;
  const sizes = [lower + half, upper - half].map((side) => Math.abs(side - actual.scrRatio));
  const scale = Math.max(actual.scrRatio, 1);
  return {
    size: Math.min(...sizes) / scale,
    noise: ratioWith(noises).standardError / scale,
    stated: ratioWith(errors).standardError / scale,
    anchored: ratioWith(trial.monitor.outputs.map(({ baseError }) => baseError)).standardError / scale,
  };
}

function verdictOn(misses: readonly Miss[], tolerance: number): HeldOutValidation {
  if (misses.length === 0)
    return { passed: false, tolerance, error: 1, worstError: 1, heldOutPoints: 0, noise: 0, widening: 1 };
  const [size, noise, stated, anchored] = (['size', 'noise', 'stated', 'anchored'] as const).map((key) =>
    rootMeanSquare(misses.map((miss) => miss[key])),
  );
  const beyond = (whole: number, part: number): number => Math.sqrt(Math.max(0, whole ** 2 - part ** 2));
  const seen = beyond(size, noise);
  // Noisy points can hide a poor fit by luck, but the fit then states a large error itself.
  const error = Math.max(seen, stated);
  const worstError = misses.reduce((worst, miss) => Math.max(worst, miss.size - WORST_MULTIPLE * miss.noise), 0);
  // An exact fit states only rounding, which is no scale for anything.
  const own = beyond(stated, anchored);
  const widening = own > 1e-9 ? Math.max(1, beyond(seen, anchored) / own) : 1;
  const passed = error <= tolerance && worstError <= WORST_MULTIPLE * tolerance;
  return { passed, tolerance, error, worstError, heldOutPoints: misses.length, noise, widening };
}

export interface HeldOutOptions {
  readonly tolerance: number;
  readonly signal?: AbortSignal;
}

/** `fitTo` gives the monitor that some of the points would have made. */
export async function validateOnHeldOut(
  valued: readonly ValuedPoint[],
  levels: MonitorAnchor['levels'],
  fitTo: (points: readonly ValuedPoint[]) => Promise<CompiledMonitor>,
  { tolerance, signal }: HeldOutOptions,
): Promise<HeldOutValidation> {
  const misses: Miss[] = [];
  for (let fold = 0; fold < FOLDS && misses.length < ENOUGH_POINTS; fold++) {
    const trial = await fitTo(valued.filter((_, index) => foldOf(index) !== fold));
    for (const held of valued.filter((_, index) => foldOf(index) === fold)) {
      const miss = missAt(trial, held, levels);
      if (miss) misses.push(miss);
      await pause(signal);
    }
  }
  return verdictOn(misses, tolerance);
}
