// A monitor from the results of another projection system.
import { fields, list, nested, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { type RunOptions, runOptionFields } from '../../core/run.js';
import { factorsOf, type MonitorTransition, type MonitorZone, pointOf } from '../../monitoring/factors.js';
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import { assembleMonitor } from './monitor-assembly.js';
import { anchorOf, fewestTransitions, type MonitorAccounts, type MonitorFigures, valuedPoints } from './monitor-fit.js';
import { figureFields, requireLikeBase, requireWhole } from './monitor-results-check.js';
import { checkSetup, type MonitorSetup, setupFields } from './monitor-setup.js';

/** The inputs of `fitMonitor`. */
export interface FitMonitorInputs extends MonitorSetup {
  /** The full calculation, with three figures from the accounts: book assets less reserves, and so on. */
  readonly base: MonitorFigures & MonitorAccounts;
  /** The same valuation after each of many transitions in the zone. It needs every amount of the base that is monitored. */
  readonly results: readonly (MonitorFigures & {
    /** The change in each factor that this valuation was made under. */
    readonly transition: MonitorTransition;
  })[];
}

function inputsSchema() {
  const { figures, accounts } = figureFields();
  return fields({
    ...setupFields(),
    base: fields({ ...figures, ...accounts }),
    results: list(fields({ ...figures, transition: nested('a transition') })),
  });
}

function optionsSchema() {
  return fields({ signal: runOptionFields().signal });
}

/** A reading inside the zone is trusted, so the results must reach across it, and show how factors act together. */
function requireCover(zone: MonitorZone, points: readonly (readonly number[])[]): void {
  const sides = factorsOf(zone).flatMap((name, place) => {
    const [low, high] = zone[name] as number[];
    const outside = points.findIndex((point) => point[place] < low || point[place] > high);
    if (outside >= 0) {
      const problem = `is ${points[outside][place]}, outside the zone of ${low} to ${high}`;
      throw new InputError('range', `results[${outside}].transition.${name}`, problem);
    }
    const short = [low, high].find((end) => end !== 0 && !points.some((point) => point[place] / end >= 0.6));
    if (short !== undefined)
      throw new InputError('inconsistent', `zone.${name}`, `reaches ${short}, but no result comes near that`);
    // Even a sound design seldom reaches the corners of a narrow side.
    return [low, high].filter((end) => Math.abs(end) >= (high - low) / 3).map((end) => ({ name, place, end }));
  });
  for (const first of sides) {
    for (const second of sides.filter(({ place }) => place > first.place)) {
      if (points.some((point) => [first, second].every(({ place, end }) => point[place] / end >= 0.2))) continue;
      const moves = [first, second].map(({ name, end }) => `${name} ${end < 0 ? 'falls' : 'rises'}`).join(' while ');
      const problem = `has none in which ${moves}, so their joint effect is unknown. Move the factors together, as Sobol points do`;
      throw new InputError('inconsistent', 'results', problem);
    }
  }
}

/**
 * A monitor from another system's results.
 * @example
 * ```js
 * const valuedAt = (equity) => ({
 *   assets: 1200 + 100 * equity,
 *   bestEstimate: 1000 + 40 * equity,
 *   discretionaryBenefits: 150 + 40 * equity,
 *   riskMargin: 10,
 *   losses: { equityType1: { gross: 39 * (1 + equity), net: 24 * (1 + equity) } },
 * });
 * const moves = [-0.2, -0.15, -0.1, -0.05, 0.05, 0.1, 0.15, 0.2];
 * const monitor = await fitMonitor({
 *   rules,
 *   symmetricAdjustment: 0,
 *   movingSymmetricAdjustment: false,
 *   date: '2025-12-31',
 *   zone: { equity: [-0.2, 0.2] },
 *   base: { ...valuedAt(0), bookNetAssets: 80, profitSharingReserve: 0, premiums: 0 },
 *   results: moves.map((equity) => ({ ...valuedAt(equity), transition: { equity } })),
 * });
 * ```
 */
export async function fitMonitor(
  inputs: FitMonitorInputs,
  options: Pick<RunOptions, 'signal'> = {},
): Promise<SolvencyMonitor> {
  const given = parse(inputsSchema, inputs, '');
  const { signal } = parse(optionsSchema, options, '');
  const { base, results } = given as FitMonitorInputs;
  const anchor = anchorOf(checkSetup(given), base, base);
  requireWhole(base, anchor.base);
  const factors = factorsOf(anchor.zone);
  if (results.length < fewestTransitions(factors.length)) {
    const problem = `has ${results.length} items, expected at least ${fewestTransitions(factors.length)} for these factors`;
    throw new InputError('range', 'results', problem);
  }
  const points = results.map((result, index) => {
    requireLikeBase(result, base, anchor.unmonitored, `results[${index}]`);
    return pointOf(result.transition, factors, `results[${index}].transition`);
  });
  requireCover(anchor.zone, points);
  return assembleMonitor(
    anchor,
    { valued: valuedPoints(anchor, points, results), calibration: { method: 'given', transitions: points.length } },
    { tolerance: given.validationTolerance, signal },
  );
}
