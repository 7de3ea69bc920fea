// The reverse stress test: the smallest move that takes a ratio under its limit.
import { fields, numberIn, parse, withDefault } from '../core/checks.js';
import { deepFreeze } from '../core/specification.js';
import { minimiseWithinBounds } from '../math/optimisers.js';
import { isRelative, type MonitorFactor, type MonitorTransition, transitionAt } from './factors.js';
import type { SolvencyMonitor } from './monitor.js';
import { compileMonitor } from './position.js';
import { type MonitorReading, readingAt } from './reading.js';
import { type MonitorStudyOptions, ratioSchema, startOf, studyFields } from './studies.js';

/** The options of `smallestBreach`. */
export interface SmallestBreachOptions extends MonitorStudyOptions {
  /** The ratio to look at: `'scrRatio'` by default. */
  readonly ratio?: 'scrRatio' | 'mcrRatio';
  /** How far to look, as a multiple of the zone: 1 by default. Beyond 1 the figures are extrapolated. */
  readonly reach?: number;
}

/** A move that takes a ratio under its limit. */
export interface LimitBreach {
  /** From the start, as `monitorWhatIf` takes it. */
  readonly move: MonitorTransition;
  /** The move's length, with each factor measured in half widths of its zone. */
  readonly distance: number;
  /** The position after the move. */
  readonly reading: MonitorReading;
}

/** The smallest moves that take a ratio under its limit. */
export interface SmallestBreach {
  /** The limit: 1.5 is 150%. */
  readonly limit: number;
  /** All factors together. Null when no breach was found within reach. */
  readonly joint: LimitBreach | null;
  /** For each factor, when the others stay still. Null when it has no breach within reach. */
  readonly alone: Readonly<Partial<Record<MonitorFactor, LimitBreach | null>>>;
}

/** A ray is walked in this many steps, because a ratio can dip under its limit and come back. */
const STEPS = 24;

function optionsSchema() {
  return fields({ ...studyFields(), ratio: ratioSchema(), reach: withDefault(numberIn(0.01, 4), 1) });
}

/**
 * The smallest move, of each factor alone and of all together, that takes a ratio under its limit.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, date: '2025-12-31', zone: { equity: [-0.2, 0.2] } };
 * const monitor = await calibrateMonitor(inputs, { paths: 256, transitions: 12 });
 * const { joint, alone } = smallestBreach(monitor, { limits: { scrRatio: 1.5 } });
 * ```
 */
export function smallestBreach(monitor: SolvencyMonitor, options: SmallestBreachOptions = {}): SmallestBreach {
  const compiled = compileMonitor(monitor);
  const { factors, ranges } = compiled;
  const { ratio, reach, ...checked } = parse(optionsSchema, options, '');
  const start = startOf(compiled, checked.from);
  const limit = checked.limits?.[ratio] ?? compiled.monitor.limits[ratio];
  const units = ranges.map(([low, high]) => (high - low) / 2);
  const bounds = ranges.map(([low, high], i) => [
    Math.min(start.point[i], Math.max(reach * low, isRelative(factors[i]) ? -0.95 : -1)),
    Math.max(start.point[i], reach * high),
  ]);
  const distanceOf = (point: readonly number[]): number =>
    Math.hypot(...point.map((move, i) => (move - start.point[i]) / units[i]));
  const isUnder = (point: readonly number[]): boolean => compiled.stateAt(point)[ratio] < limit;

  /** The first breach on the straight way to a point. */
  const firstBreach = (end: readonly number[]): readonly number[] | undefined => {
    const at = (share: number): number[] =>
      end.map((move, i) => (share === 1 ? move : start.point[i] + share * (move - start.point[i])));
    for (let step = 1; step <= STEPS; step++) {
      if (!isUnder(at(step / STEPS))) continue;
      let [safe, under] = [(step - 1) / STEPS, step / STEPS];
      while (under - safe > 1e-8) {
        const middle = (safe + under) / 2;
        if (isUnder(at(middle))) under = middle;
        else safe = middle;
      }
      return at(under);
    }
    return undefined;
  };
  const isBreached = isUnder(start.point);
  const nearest = (ends: readonly (readonly number[])[]): readonly number[] | undefined =>
    isBreached
      ? start.point
      : ends
          .map(firstBreach)
          .filter((point) => point !== undefined)
          .sort((a, b) => distanceOf(a) - distanceOf(b))[0];
  const axes = bounds.map((ends, place) => ends.map((end) => start.point.map((move, i) => (i === place ? end : move))));

  const box = { lower: bounds.map(([low]) => low), upper: bounds.map(([, high]) => high) };
  const search = { ...box, tolerance: 1e-4, maxEvaluations: 100 * factors.length };
  const ratioAt = (point: readonly number[]): number => compiled.stateAt(point)[ratio];
  const corners = Array.from({ length: 2 ** factors.length }, (_, set) => bounds.map((ends, i) => ends[(set >> i) & 1]))
    .map((corner) => ({ corner, value: ratioAt(corner) }))
    .sort((a, b) => a.value - b.value)
    .slice(0, 16)
    .map(({ corner }) => corner);
  const lowest = minimiseWithinBounds(ratioAt, corners[0], search).parameters;
  let joint = nearest([...axes.flat(), ...corners, lowest]);
  if (joint && !isBreached) {
    // Aiming past the candidate lets the search turn the ray without losing the breach.
    const beyond = (point: readonly number[]): number[] =>
      point.map((move, i) => Math.max(box.lower[i], Math.min(box.upper[i], 2 * move - start.point[i])));
    const lengthTo = (point: readonly number[]): number => {
      const found = firstBreach(beyond(point));
      return found ? distanceOf(found) : Infinity;
    };
    const best = minimiseWithinBounds(lengthTo, joint, search);
    if (best.value < distanceOf(joint)) joint = firstBreach(beyond(best.parameters));
  }

  const describe = (point: readonly number[] | undefined): LimitBreach | null => {
    if (!point) return null;
    const moves = point.map((end, i) => (end - start.point[i]) / (isRelative(factors[i]) ? 1 + start.point[i] : 1));
    const reading = readingAt(compiled, { ...start, point }, checked);
    return { move: transitionAt(moves, factors), distance: distanceOf(point), reading };
  };
  const alone = Object.fromEntries(factors.map((name, place) => [name, describe(nearest(axes[place]))]));
  return deepFreeze({ limit, joint: describe(joint), alone });
}
