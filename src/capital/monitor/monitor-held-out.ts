// Cross-validation of a monitor's ratio: each transition is read from a fit, terms and all, that has not seen it.
import { rootMeanSquare } from 'simple-statistics';
import { pause } from '../../core/turns.js';
import { inverseNormal } from '../../math/normal.js';
import type { HeldOutValidation } from '../../monitoring/monitor.js';
import type { CompiledMonitor } from '../../monitoring/position.js';
import { directionOf, jointError, readingAt } from '../../monitoring/reading.js';
import type { MonitorAnchor, ValuedPoint } from './monitor-fit.js';

const FOLDS = 5;
/** No further fold is fitted once this many points have been read. */
const ENOUGH_POINTS = 200;
/** The worst error may be this many tolerances, beyond this many times its point's noise. */
const WORST_MULTIPLE = 3;
const CONFIDENCE = 0.95;
const ROUNDING = 1e-9;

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

/** Near a tie of the interest shocks a reading gives both sides, and the point's own noise may have chosen either. */
function sidesOfTie(trial: CompiledMonitor, point: readonly number[], errors: number[]): number[] {
  const observed = { point, stale: {} };
  const { scrRatio } = readingAt({ ...trial, errorsAt: () => errors }, observed, { confidence: CONFIDENCE });
  const half = inverseNormal((1 + CONFIDENCE) / 2) * scrRatio.standardError;
  return [scrRatio.lower + half, scrRatio.upper - half];
}

/** Undefined where the point has no ratio. */
function missAt(
  trial: CompiledMonitor,
  { point, outputs }: ValuedPoint,
  levels: MonitorAnchor['levels'],
): Miss | undefined {
  const { monitor, correlations, stateAt } = trial;
  const actual = stateAt(
    point,
    monitor.outputs.map(({ name }) => outputs[name].value - levels[name].value),
  );
  if (!actual.position.scr.total) return undefined;
  const changes = trial.changesAt(point);
  const read = stateAt(point, changes);
  if (!read.position.scr.total) return { size: 1, noise: 0, stated: 0, anchored: 0 };
  const noises = monitor.outputs.map(({ name }) => outputs[name].standardError);
  const errors = trial.errorsAt(point);
  const joint = errors.map((error, at) => Math.hypot(error, noises[at]));
  // A whole reading for each kind of error would cost more than the fits, so they share the ratio's slopes.
  const slopes = joint.map((error, at) => {
    if (error <= ROUNDING * (Math.abs(levels[monitor.outputs[at].name].value) + Math.abs(changes[at]))) return 0;
    const nudged = [...changes];
    nudged[at] += error / 1024;
    return (1024 * (stateAt(point, nudged).scrRatio - read.scrRatio)) / error;
  });
  const scale = Math.max(actual.scrRatio, 1);
  const errorFrom = (own: readonly number[]): number =>
    jointError(
      own.map((error, at) => error * slopes[at]),
      correlations,
    ) / scale;
  const sides = directionOf(actual) === directionOf(read) ? [read.scrRatio] : sidesOfTie(trial, point, joint);
  return {
    size: Math.min(...sides.map((side) => Math.abs(side - actual.scrRatio))) / scale,
    noise: errorFrom(noises),
    stated: errorFrom(errors),
    anchored: errorFrom(monitor.outputs.map(({ baseError }) => baseError)),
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
  const widening = own > ROUNDING ? Math.max(1, beyond(seen, anchored) / own) : 1;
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
