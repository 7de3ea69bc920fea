// The one fit behind every program: a target as a weighted sum of columns, within tolerances and bounds.
import { type ConstrainedSolution, constrainedSolver, type Limits } from '../math/linear/constrained-least-squares.js';
import { limitsAround, type ValueConstraint } from './tolerances.js';

export interface NamedBound extends Limits {
  readonly name: string;
  readonly column: number;
}

export interface LinearDesign {
  readonly columns: readonly Float64Array[];
  /** The weight of each row's squared error. */
  readonly rowWeights?: ArrayLike<number>;
  readonly constraints: readonly ValueConstraint[];
  readonly bounds?: readonly NamedBound[];
  /** Adds this multiple of each position's own squared size to the squared errors. */
  readonly offsetPenalty?: number;
  /** Whether a size is a spread about the mean, as it should be where one column is constant and takes the level. */
  readonly centred?: boolean;
}

/** Cheap to call again. `values` replaces the constraints' targets, in order, and the errors allowed stay the same. */
export type LinearFitter = (target: ArrayLike<number>, values?: readonly number[]) => ConstrainedSolution;

/** The weighted length of a column, as the penalty measures it. */
export function sizeOf(values: Float64Array, { rowWeights, centred }: LinearDesign): number {
  const total = (of: (value: number) => number): number =>
    values.reduce((sum, value, row) => sum + (rowWeights ? rowWeights[row] : 1) * of(value), 0);
  const level = centred ? values[0] + total((value) => value - values[0]) / total(() => 1) : 0;
  return Math.sqrt(total((value) => (value - level) ** 2));
}

/** Rows times the roots of their weights, which makes the weighted problem an ordinary one. */
export function weighRows(values: ArrayLike<number>, rowWeights?: ArrayLike<number>): ArrayLike<number> {
  return rowWeights ? Float64Array.from(values).map((value, row) => value * Math.sqrt(rowWeights[row])) : values;
}

export function linearFitter(design: LinearDesign): LinearFitter {
  const { columns, rowWeights, constraints, bounds, offsetPenalty } = design;
  const solver = constrainedSolver({
    columns: columns.map((column) => weighRows(column, rowWeights)),
    ridge: offsetPenalty ? columns.map((column) => Math.sqrt(offsetPenalty) * sizeOf(column, design)) : undefined,
    constraints: constraints.map(({ name, coefficients, target, allowed }) => ({
      name,
      coefficients,
      ...limitsAround(target, allowed),
    })),
    bounds,
  });
  return (target, values = []) =>
    solver.solve(
      weighRows(target, rowWeights),
      values.map((value, index) => limitsAround(value, constraints[index].allowed)),
    );
}

export function combine(columns: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(columns[0].length);
  columns.forEach((column, index) => {
    const weight = weights[index];
    for (let row = 0; row < sum.length; row++) sum[row] += weight * column[row];
  });
  return sum;
}

/** Each row's value from a fit that did not see it, in ten folds. */
export function crossValidated(design: LinearDesign, target: Float64Array): Float64Array {
  const folds = Math.min(10, target.length);
  const predicted = new Float64Array(target.length);
  for (let fold = 0; fold < folds; fold++) {
    const rowWeights = target.map((_, row) => (row % folds === fold ? 0 : (design.rowWeights?.[row] ?? 1)));
    const fitted = combine(design.columns, linearFitter({ ...design, rowWeights })(target).solution);
    for (let row = fold; row < target.length; row += folds) predicted[row] = fitted[row];
  }
  return predicted;
}
