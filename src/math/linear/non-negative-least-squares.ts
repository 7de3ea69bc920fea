// Lawson and Hanson's active-set method. The columns in use are kept triangular by plane rotations, which are applied
// to every column and to the target, so the residual is read off the last rows without any cancellation.

/** A column that is within this angle of those in use adds nothing to them. */
const DEPENDENT = 1e-13;
/** A slope this small, against the lengths of the column and of the residual, is rounding. */
const FLAT = 1e-14;

export interface NonNegativeSolution {
  readonly solution: Float64Array;
  /** The columns with a positive coefficient. They are linearly independent. */
  readonly used: readonly number[];
  /** The length of the residual. */
  readonly distance: number;
}

function productFrom(first: Float64Array, second: Float64Array, start: number): number {
  let sum = 0;
  for (let row = start; row < first.length; row++) sum += first[row] * second[row];
  return sum;
}

/** Rotates rows `row - 1` and `row` of every vector, so that `pivot` has a zero in the second. */
function annihilate(vectors: readonly Float64Array[], pivot: Float64Array, row: number): void {
  if (pivot[row] === 0) return;
  const length = Math.hypot(pivot[row - 1], pivot[row]);
  const cosine = pivot[row - 1] / length;
  const sine = pivot[row] / length;
  for (const vector of vectors) {
    const upper = vector[row - 1];
    vector[row - 1] = cosine * upper + sine * vector[row];
    vector[row] = cosine * vector[row] - sine * upper;
  }
  pivot[row] = 0;
}

/** Minimises the length of `target - sum of solution[j] columns[j]` over solutions with no negative entry. */
export function nonNegativeLeastSquares(
  inputColumns: readonly ArrayLike<number>[],
  inputTarget: ArrayLike<number>,
): NonNegativeSolution {
  const columns = inputColumns.map((column) => Float64Array.from(column));
  const target = Float64Array.from(inputTarget);
  const vectors = [...columns, target];
  const lengthFrom = (vector: Float64Array, start: number): number => Math.sqrt(productFrom(vector, vector, start));
  const lengths = columns.map((column) => lengthFrom(column, 0));
  const targetLength = lengthFrom(target, 0);
  const solution = new Float64Array(columns.length);
  const used: number[] = [];

  const steepestColumn = (): number => {
    const distance = lengthFrom(target, used.length);
    if (distance <= FLAT * targetLength) return -1;
    let best = -1;
    let steepest = FLAT * distance;
    columns.forEach((column, index) => {
      const slope = productFrom(column, target, used.length) / lengths[index];
      if (slope > steepest && lengthFrom(column, used.length) > DEPENDENT * lengths[index]) {
        best = index;
        steepest = slope;
      }
    });
    return best;
  };

  const freeSolution = (): Float64Array => {
    const free = target.slice(0, used.length);
    for (let place = used.length - 1; place >= 0; place--) {
      const column = columns[used[place]];
      free[place] /= column[place];
      for (let row = 0; row < place; row++) free[row] -= free[place] * column[row];
    }
    return free;
  };

  /** Moves towards the free solution until a coefficient reaches zero, and says whether it got there. */
  const advance = (): boolean => {
    const free = freeSolution();
    let blocking = -1;
    let step = 1;
    used.forEach((index, place) => {
      if (free[place] > 0) return;
      const reach = solution[index] > 0 ? solution[index] / (solution[index] - free[place]) : 0;
      if (reach <= step) [blocking, step] = [place, reach];
    });
    used.forEach((index, place) => {
      solution[index] = blocking < 0 ? free[place] : solution[index] + step * (free[place] - solution[index]);
    });
    if (blocking < 0) return true;
    solution[used.splice(blocking, 1)[0]] = 0;
    for (let place = blocking; place < used.length; place++) annihilate(vectors, columns[used[place]], place + 1);
    return false;
  };

  // Each pass shortens the residual, so only rounding could bring a set of columns back.
  for (let pass = 0; pass < 100 + 20 * columns.length; pass++) {
    const entering = steepestColumn();
    if (entering < 0) return { solution, used, distance: lengthFrom(target, used.length) };
    for (let row = target.length - 1; row > used.length; row--) annihilate(vectors, columns[entering], row);
    used.push(entering);
    while (!advance());
  }
  throw new Error('Non-negative least squares did not settle');
}
