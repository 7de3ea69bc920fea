// The thesis's local basis (sections 4.2.3 and 4.3.4): a constant on each cube of a grid over a few factors.

import { either, fields, list, optional, parse, text, wholeNumber, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { runOptionFields } from '../../core/run.js';
import { pause } from '../../core/turns.js';
import { finishProxy } from '../checksum.js';
import { divisionOf, MAXIMUM_CUBES } from '../cubes.js';
import { checkFittingData, type FittingData, type ProxyData } from '../data.js';
import { factorIndices, MAXIMUM_FACTORS } from '../factors.js';
import type { CubeProxy } from '../kinds.js';
import { sumOfSquares, weightedMean } from '../points.js';

/** The options of `fitCubes`. */
export interface FitCubesOptions {
  /** The equal parts into which each range is cut: 5 by default. */
  readonly divisions?: number;
  /** How many factors forward selection picks, 2 by default, or the names of those to use. */
  readonly select?: number | readonly string[];
  /** Aborts the work when it fires. */
  readonly signal?: AbortSignal;
}

function optionsSchema() {
  return fields({
    divisions: withDefault(wholeNumber(2, MAXIMUM_CUBES), 5),
    select: optional(either(wholeNumber(1, MAXIMUM_FACTORS), list(text()))),
    signal: runOptionFields().signal,
  });
}

export function checkCubeOptions(options: unknown, field = '') {
  return parse(optionsSchema, options, field);
}

interface Grid {
  /** The cube of each point. */
  readonly cubes: Int32Array;
  readonly means: Float64Array;
  readonly errors: Float64Array;
  readonly squares: number;
  readonly empty: number;
}

/** Cuts every cube of a grid along one more factor. */
function refine(coarse: Grid, factor: number, divisions: number, data: FittingData): Grid {
  const { factors, columns, outputs, weights } = data;
  const cubes = coarse.cubes.map(
    (cube, at) => cube * divisions + divisionOf(factors[factor], columns[factor][at], divisions),
  );
  const size = coarse.means.length * divisions;
  const [counts, totals, sums, spreads] = [0, 1, 2, 3].map(() => new Float64Array(size));
  const parentOf = (cube: number): number => Math.floor(cube / divisions);
  cubes.forEach((cube, at) => {
    counts[cube]++;
    totals[cube] += weights[at];
    sums[cube] += weights[at] * (outputs[at] - coarse.means[parentOf(cube)]);
  });
  const means = sums.map((sum, cube) => coarse.means[parentOf(cube)] + (counts[cube] > 0 ? sum / totals[cube] : 0));
  cubes.forEach((cube, at) => {
    spreads[cube] += weights[at] * (outputs[at] - means[cube]) ** 2;
  });
  // With under two points a cube shows no spread of its own, and is as uncertain as one point of the coarser grid.
  const errors = spreads.map((spread, cube) =>
    Math.sqrt(counts[cube] > 1 ? spread / (counts[cube] - 1) / totals[cube] : coarse.squares / (outputs.length - 1)),
  );
  const squares = spreads.reduce((sum, spread) => sum + spread);
  return { cubes, means, errors, squares, empty: counts.filter((count) => count === 0).length };
}

/**
 * Fits the mean on each cube, adding one at a time the factor that most lowers the root mean square error.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const inputs = fittingDesign({ factors, count: 64 }).scenarios.map(({ point }) => point);
 * const data = { factors, inputs, outputs: inputs.map(([equity]) => 100 + 40 * equity - 20 * equity ** 2) };
 * const proxy = await fitCubes(data, { divisions: 4 });
 * ```
 */
export async function fitCubes(data: ProxyData, options: FitCubesOptions = {}): Promise<CubeProxy> {
  const checked = checkFittingData(data);
  if (checked.slopes) throw new InputError('inconsistent', 'slopes', 'are given, but cubes are flat. Leave them out');
  const { factors, outputs, weights } = checked;
  const { divisions, select = Math.min(2, factors.length), signal } = checkCubeOptions(options);
  const named = typeof select === 'number' ? undefined : factorIndices(factors, select, 'select');
  const count = named?.length ?? (select as number);
  if (count > factors.length) {
    throw new InputError('inconsistent', 'select', `is ${count}, but there are only ${factors.length} factors`);
  }
  const points = outputs.length;
  if (divisions ** count > Math.min(points, MAXIMUM_CUBES)) {
    const problem = `gives ${divisions ** count} cubes, expected no more than the ${points} points, or ${MAXIMUM_CUBES}`;
    throw new InputError('inconsistent', 'divisions', problem);
  }
  const means = Float64Array.of(weightedMean(outputs, weights));
  const squares = sumOfSquares(outputs, weights, means[0]);
  let grid: Grid = { cubes: new Int32Array(points), means, errors: new Float64Array(1), squares, empty: 0 };
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  const selected: number[] = [];
  const rootMeanSquareErrors: number[] = [];
  for (let round = 0; round < count; round++) {
    let best: Grid | undefined;
    for (const factor of named ? [named[round]] : [...factors.keys()].filter((index) => !selected.includes(index))) {
      await pause(signal);
      const finer = refine(grid, factor, divisions, checked);
      if (!best || finer.squares < best.squares) [best, selected[round]] = [finer, factor];
    }
    grid = best as Grid;
    rootMeanSquareErrors.push(Math.sqrt(grid.squares / totalWeight));
  }
  return finishProxy<CubeProxy>({
    kind: 'cubeProxy',
    factors,
    selected,
    divisions,
    values: Array.from(grid.means),
    standardErrors: Array.from(grid.errors),
    fit: { points, rootMeanSquareErrors, emptyCubes: grid.empty },
  });
}
