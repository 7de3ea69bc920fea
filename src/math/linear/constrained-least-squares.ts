// Least squares under linear limits. With A = Q R, the unknown z = R x - Q'b makes the problem that of the shortest z
// within some half-spaces, which non-negative least squares solves in a finite number of steps.

import { InputError } from '../../core/errors.js';
import { dotAt } from './dot.js';
import { type HalfSpace, nearestContact, qrOfColumns, shortestWithProducts } from './least-distance.js';
import { applyQTranspose, type PivotedQr, pivotedQr, solveQr } from './least-squares.js';

/** A column with less than this share of its length outside the span of the others is collinear. */
export const COLLINEAR_TOLERANCE = 1e-10;
/** What a collinear column costs, against its length, so that it stays at 0 unless a limit needs it. */
const RELUCTANCE = 1e-6;

/** `minimum <= value <= maximum`. Either may be absent, and an equality has both the same. */
export interface Limits {
  readonly minimum?: number;
  readonly maximum?: number;
}

/** Limits on `coefficients . x`. */
export interface LinearConstraint extends Limits {
  /** How an error names it. */
  readonly name: string;
  readonly coefficients: ArrayLike<number>;
}

export interface ConstrainedProblem {
  /** A, by column. */
  readonly columns: readonly ArrayLike<number>[];
  /** Adds `(ridge[j] x[j])^2` to the sum of squares, for each column. */
  readonly ridge?: ArrayLike<number>;
  readonly constraints?: readonly LinearConstraint[];
  /** Limits on single unknowns. In `limits` and `multipliers` they follow the constraints. */
  readonly bounds?: readonly (Limits & { readonly name: string; readonly column: number })[];
  /** The field that an error about the limits blames. */
  readonly field?: string;
}

export interface ConstrainedSolution {
  readonly solution: Float64Array;
  /**
   * For each constraint and then each bound, the rate at which the least sum of squares grows as its limits rise:
   * positive at a minimum that binds, negative at a maximum that binds, and 0 where neither does.
   */
  readonly multipliers: Float64Array;
}

export interface ConstrainedSolver {
  readonly rank: number;
  /** The columns that the others span. Each gets 0, unless a limit can be met more cheaply with it. */
  readonly collinearColumns: readonly number[];
  /** The ratio of R's extreme pivots, for the independent columns at unit length: a lower bound that is seldom far off. */
  readonly conditionNumber: number;
  /** Reuses the factorisation. `limits` replaces those of the problem, in order, where it has an entry. */
  solve(target: ArrayLike<number>, limits?: readonly (Limits | undefined)[]): ConstrainedSolution;
}

/** One limit of one row, as `sign * row . x >= sign * limit`. */
interface Side {
  readonly row: number;
  readonly sign: 1 | -1;
  readonly limit: number;
}

/** A row in some coordinates, as a unit normal for each sign and the length that was taken out. */
interface Direction {
  readonly length: number;
  readonly 1: Float64Array;
  readonly '-1': Float64Array;
}

function directionOf(vector: Float64Array): Direction {
  const length = Math.sqrt(dotAt(vector, 0, vector, 0, vector.length)) || 1;
  return { length, 1: vector.map((value) => value / length), '-1': vector.map((value) => -value / length) };
}

function factorise({ columns, ridge }: ConstrainedProblem): PivotedQr {
  const observations = columns[0].length;
  const rows = observations + (ridge ? columns.length : 0);
  const matrix = new Float64Array(rows * columns.length);
  columns.forEach((column, index) => {
    matrix.set(column, index * rows);
    if (ridge) matrix[index * rows + observations + index] = ridge[index];
  });
  return pivotedQr(matrix, rows, columns.length, COLLINEAR_TOLERANCE);
}

/** R completed to a square by `RELUCTANCE` on the diagonal, as maps between x and z. */
function triangleOf({ factors, diagonal, rows, columns, rank, order, scales }: PivotedQr) {
  const pivot = (place: number): number => (place < rank ? diagonal[place] : RELUCTANCE);
  return {
    /** The x with `R x = image`. */
    preimage(image: Float64Array): Float64Array {
      const rest = image.slice();
      const x = new Float64Array(columns);
      for (let place = columns - 1; place >= 0; place--) {
        const value = rest[place] / pivot(place);
        for (let row = 0; row < Math.min(place, rank); row++) rest[row] -= value * factors[place * rows + row];
        x[order[place]] = value * scales[order[place]];
      }
      return x;
    },
    /** The vector whose product with `R x` is that of `row` with x. */
    transform(row: Float64Array): Float64Array {
      const image = new Float64Array(columns);
      for (let place = 0; place < columns; place++) {
        const known = dotAt(factors, place * rows, image, 0, Math.min(place, rank));
        image[place] = (row[order[place]] * scales[order[place]] - known) / pivot(place);
      }
      return image;
    },
    /** `2 R' z`: the gradient of the sum of squares, by the coefficients of the scaled columns. */
    gradient(z: Float64Array): Float64Array {
      const slopes = new Float64Array(columns);
      for (let place = 0; place < columns; place++) {
        slopes[order[place]] =
          2 * (dotAt(factors, place * rows, z, 0, Math.min(place, rank)) + pivot(place) * z[place]);
      }
      return slopes;
    },
  };
}

function conflict(field: string, names: readonly string[]): InputError {
  const problem =
    names.length === 1 ? `cannot hold: ${names[0]} is out of reach` : `cannot hold together: ${names.join('; ')}`;
  return new InputError('unsolvable', field, problem);
}

/** Prepares to minimise `|A x - target|^2`, plus the ridge penalty, within the limits, for any number of targets. */
export function constrainedSolver(problem: ConstrainedProblem): ConstrainedSolver {
  const { constraints = [], bounds = [], field = 'constraints' } = problem;
  const size = problem.columns.length;
  const qr = factorise(problem);
  const { preimage, transform, gradient } = triangleOf(qr);
  const named = [...constraints, ...bounds];
  const rows = [
    ...constraints.map(({ coefficients }) => Float64Array.from(coefficients)),
    ...bounds.map(({ column }) => Float64Array.from({ length: size }, (_, index) => Number(index === column))),
  ];
  const plain = rows.map((row) => directionOf(row.map((value, column) => value * qr.scales[column])));
  const transformed = rows.map((row) => directionOf(transform(row)));

  const shortfall = ({ row, sign, limit }: Side, x: Float64Array): number =>
    sign * (limit - dotAt(rows[row], 0, x, 0, size));
  const namesOf = (sides: readonly Side[]): string[] =>
    [...new Set(sides.map(({ row }) => row))].sort((a, b) => a - b).map((row) => named[row].name);

  /** Decided before R enters, so that an ill-conditioned fit can neither hide a conflict nor invent one. */
  function requireFeasible(sides: readonly Side[]): void {
    const offsets = sides.map(({ row, sign, limit }) => (sign * limit) / plain[row].length);
    const slack = 1e-12 * Math.max(0, ...offsets);
    const { feasible, touched } = nearestContact(
      sides.map(({ row, sign }, index) => ({ normal: plain[row][sign], offset: offsets[index] - slack })),
    );
    if (!feasible) throw conflict(field, namesOf(touched.map((index) => sides[index])));
  }

  /** Moves the free solution on to some limits, unless one of them repeats the others. */
  function project(free: Float64Array, active: readonly Side[]): ConstrainedSolution | undefined {
    const solution = free.slice();
    const multipliers = new Float64Array(rows.length);
    if (active.length === 0) return { solution, multipliers };
    // R can make distinct limits look parallel and repeated ones look distinct, so the multipliers are found without it.
    const normals = qrOfColumns(
      active.map(({ row }) => plain[row][1]),
      1e-14,
    );
    if (normals.rank < active.length) return undefined;
    const shortest = shortestWithProducts(active.map(({ row, sign }) => transformed[row][sign]));
    const moved = new Float64Array(size);
    // The later passes remove the rounding of the first.
    for (let pass = 0; pass < 3; pass++) {
      const step = shortest(active.map((side) => shortfall(side, solution) / transformed[side.row].length));
      for (const [column, change] of preimage(step).entries()) solution[column] += change;
      for (let place = 0; place < size; place++) moved[place] += step[place];
    }
    const { coefficients } = solveQr(normals, gradient(moved));
    for (const [index, { row }] of active.entries()) multipliers[row] = coefficients[index] / plain[row].length;
    return { solution, multipliers };
  }

  function solve(target: ArrayLike<number>, limits: readonly (Limits | undefined)[] = []): ConstrainedSolution {
    const rotated = new Float64Array(Math.max(qr.rows, size));
    rotated.set(target);
    const targetLength = Math.sqrt(dotAt(rotated, 0, rotated, 0, qr.rows));
    applyQTranspose(qr, rotated);
    const free = preimage(rotated.fill(0, qr.rank).subarray(0, size));
    const sides = named.flatMap((own, row): Side[] => {
      const { minimum, maximum } = limits[row] ?? own;
      const lower: Side[] = minimum === undefined ? [] : [{ row, sign: 1, limit: minimum }];
      return maximum === undefined ? lower : [...lower, { row, sign: -1, limit: maximum }];
    });
    if (sides.every((side) => shortfall(side, free) <= 0))
      return { solution: free, multipliers: new Float64Array(rows.length) };
    requireFeasible(sides);

    /** The size that a row's rounding is in proportion to, at x. */
    const magnitudes = (x: Float64Array): number[] => {
      const scale = x.reduce(
        (most, value, column) => Math.max(most, Math.abs(value) / qr.scales[column]),
        targetLength,
      );
      return sides.map(({ row, limit }) => scale * plain[row].length + Math.abs(limit));
    };
    let broken = sides;
    let sizes = magnitudes(free);
    // Limits that repeat each other agree only to rounding, so each is eased by the least amount that works.
    for (const easing of [1e-15, 1e-13, 1e-11]) {
      const halfSpaces = sides.map((side, index): HalfSpace => {
        const direction = transformed[side.row];
        const offset = (shortfall(side, free) - easing * sizes[index]) / direction.length;
        return { normal: direction[side.sign], offset };
      });
      const { feasible, touched } = nearestContact(halfSpaces);
      const active = touched.map((index) => sides[index]);
      broken = active;
      const result = feasible && project(free, active);
      if (!result) continue;
      const reached = magnitudes(result.solution);
      sizes = sizes.map((value, index) => Math.max(value, reached[index]));
      broken = sides.filter((side, index) => !(shortfall(side, result.solution) <= 1e-10 * reached[index]));
      if (broken.length > 0) continue;
      for (const side of sides) {
        // A bound holds to the last bit, so that a position limited to 0 is never -1e-17.
        const bound = bounds[side.row - constraints.length];
        if (bound && (active.includes(side) || shortfall(side, result.solution) > 0)) {
          result.solution[bound.column] = side.limit;
        }
      }
      return result;
    }
    const problem = `are too close to conflicting for columns this nearly collinear: ${namesOf(broken).join('; ')}`;
    throw new InputError('unsolvable', field, problem);
  }

  const pivots = Array.from(qr.diagonal.subarray(0, qr.rank), (pivot, place) => {
    const above = dotAt(qr.factors, place * qr.rows, qr.factors, place * qr.rows, place);
    return Math.abs(pivot) / Math.sqrt(above + pivot * pivot);
  });
  return {
    rank: qr.rank,
    collinearColumns: Array.from(qr.order.slice(qr.rank).sort()),
    conditionNumber: 1 / Math.min(1, ...pivots),
    solve,
  };
}
