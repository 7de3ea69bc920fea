// Local minimisers for a handful of parameters. Neither calls its function outside the bounds.
import type { Steps } from '../core/turns.js';
import { dot } from './linear/dot.js';

export interface Bounds {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface MinimiserOptions extends Bounds {
  /** The search ends when no parameter moves by more than this share of its range. */
  readonly tolerance?: number;
  readonly maxEvaluations?: number;
}

export interface Minimum {
  readonly parameters: number[];
  /** The function's value there: for least squares, the sum of the squared residuals. */
  readonly value: number;
  readonly evaluations: number;
  /** False when the evaluations ran out first. */
  readonly converged: boolean;
}

export interface LeastSquaresMinimum extends Minimum {
  readonly residuals: number[];
  /** For each parameter, the derivative of every residual. */
  readonly sensitivities: number[][];
}

function inside(point: readonly number[], { lower, upper }: Bounds): number[] {
  return point.map((value, i) => Math.min(upper[i], Math.max(lower[i], value)));
}

function isClose(a: readonly number[], b: readonly number[], { lower, upper }: Bounds, tolerance: number): boolean {
  return a.every((value, i) => Math.abs(value - b[i]) <= tolerance * (upper[i] - lower[i]));
}

/** Gauss-Jordan elimination, in place, on rows that end with their right-hand side. Positive definite, so no pivoting. */
function solveDefinite(rows: number[][]): number[] {
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const multiple = row === pivot ? 0 : row[i] / pivot[i];
      for (let j = i; j < row.length; j++) row[j] -= multiple * pivot[j];
    }
  });
  return rows.map((row, i) => row[rows.length] / row[i]);
}

/** Levenberg-Marquardt with Marquardt's scaling, by central differences. The bounds must be finite. */
export function* levenbergMarquardt(
  residualsAt: (parameters: readonly number[]) => number[],
  start: readonly number[],
  options: MinimiserOptions,
): Steps<LeastSquaresMinimum> {
  const { lower, upper, tolerance = 1e-13, maxEvaluations = 1000 * start.length } = options;
  let evaluations = 0;
  const at = (parameters: number[]) => {
    evaluations++;
    const residuals = residualsAt(parameters);
    return { parameters, residuals, value: dot(residuals, residuals) };
  };
  const differentiate = (point: readonly number[]): number[][] =>
    point.map((value, i) => {
      const step = 1e-5 * Math.max(Math.abs(value), 1e-3 * (upper[i] - lower[i]));
      const moved = (by: number) =>
        at(
          inside(
            point.map((other, j) => (j === i ? value + by : other)),
            options,
          ),
        );
      const [above, below] = [moved(step), moved(-step)];
      const width = above.parameters[i] - below.parameters[i];
      return above.residuals.map((residual, row) => (width > 0 ? (residual - below.residuals[row]) / width : 0));
    });

  let best = at(inside(start, options));
  let sensitivities = differentiate(best.parameters);
  let converged = false;
  for (let damping = 1e-3; !converged && evaluations < maxEvaluations; ) {
    yield;
    const { parameters, residuals } = best;
    const descent = sensitivities.map((column) => -dot(column, residuals));
    // A parameter stays put when it has no effect, or presses on its bound.
    const free = descent.flatMap((slope, i) =>
      (slope > 0 && parameters[i] < upper[i]) || (slope < 0 && parameters[i] > lower[i]) ? [i] : [],
    );
    const moves = solveDefinite(
      free.map((i) => [
        ...free.map((j) => dot(sensitivities[i], sensitivities[j]) * (i === j ? 1 + damping : 1)),
        descent[i],
      ]),
    );
    const trial = at(
      inside(
        parameters.map((value, i) => value + (moves[free.indexOf(i)] ?? 0)),
        options,
      ),
    );
    converged = Number.isFinite(best.value) && isClose(trial.parameters, parameters, options, tolerance);
    if (trial.value < best.value) {
      best = trial;
      sensitivities = differentiate(best.parameters);
      damping = Math.max(damping / 5, 1e-12);
    } else damping *= 4;
  }
  return { ...best, sensitivities, evaluations, converged };
}

/**
 * Nelder and Mead's simplex, for a function with kinks or no derivatives. The bounds must be finite, and NaN counts
 * as infinity. A simplex can flatten against a bound, so it restarts until a fresh one ends where it began.
 */
export function minimiseWithinBounds(
  f: (parameters: readonly number[]) => number,
  start: readonly number[],
  options: MinimiserOptions,
): Minimum {
  const { lower, upper, tolerance = 1e-8, maxEvaluations = 1000 * start.length } = options;
  const size = start.length;
  let evaluations = 0;
  const at = (point: readonly number[]) => {
    evaluations++;
    const parameters = inside(point, options);
    const value = f(parameters);
    return { parameters, value: Number.isNaN(value) ? Infinity : value };
  };
  type Vertex = ReturnType<typeof at>;
  const between = (from: readonly number[], to: Vertex, share: number): Vertex =>
    at(from.map((value, i) => value + share * (to.parameters[i] - value)));

  function descend(origin: Vertex, reach: number): Vertex {
    const inward = (value: number, i: number): number =>
      value + (2 * value > lower[i] + upper[i] ? -reach : reach) * (upper[i] - lower[i]);
    let simplex = [origin, ...start.map((_, i) => at(origin.parameters.map((x, j) => (j === i ? inward(x, i) : x))))];
    for (;;) {
      simplex.sort((a, b) => a.value - b.value || 0);
      const [best, worst] = [simplex[0], simplex[size]];
      const collapsed = simplex.every(({ parameters }) => isClose(parameters, best.parameters, options, tolerance));
      if (collapsed || evaluations >= maxEvaluations) return best;
      const others = simplex.slice(0, size);
      const centre = start.map((_, i) => others.reduce((sum, { parameters }) => sum + parameters[i], 0) / size);
      const reflected = between(centre, worst, -1);
      if (reflected.value < best.value) {
        const expanded = between(centre, worst, -2);
        simplex[size] = expanded.value < reflected.value ? expanded : reflected;
      } else if (reflected.value < simplex[size - 1].value && !others.some(isAt(reflected))) {
        simplex[size] = reflected;
      } else {
        const outside = reflected.value < worst.value && !others.some(isAt(reflected));
        const contracted = between(centre, outside ? reflected : worst, 0.5);
        if (contracted.value < (outside ? reflected : worst).value) simplex[size] = contracted;
        else simplex = simplex.map((vertex) => (vertex === best ? best : between(best.parameters, vertex, 0.5)));
      }
    }
  }
  // A reflection that a bound pushes back onto a vertex would collapse the simplex there.
  const isAt = (a: Vertex) => (b: Vertex) => isClose(a.parameters, b.parameters, options, 0);

  let best = descend(at(start), 0.1);
  while (evaluations < maxEvaluations) {
    const previous = best;
    best = descend(previous, 0.01);
    const settled = isClose(best.parameters, previous.parameters, options, 10 * tolerance);
    if (settled && evaluations < maxEvaluations)
      return { ...best, evaluations, converged: Number.isFinite(best.value) };
  }
  return { ...best, evaluations, converged: false };
}
