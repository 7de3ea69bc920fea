// Dense layers in single precision, four numbers at a time. Matrices are stored by row.

// biome-ignore format: one line for each group
const CONSTANTS = memory.data<f32>([
  -30.0, 30.0, -<f32>Math.LOG2E, 12582912.0,
  1.0, <f32>Math.LN2, 0.240226507, 0.0555041087, 0.00961812911, 0.00133335581, 0.000154035304,
]);

function constant(index: i32): v128 {
  return v128.load32_splat(CONSTANTS + ((<usize>index) << 2));
}

function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** The logistic function, to about 2e-7. */
// @inline
function logistic(x: v128): v128 {
  const exponent = f32x4.mul(f32x4.pmin(f32x4.pmax(x, constant(0)), constant(1)), constant(2));
  // Adding 1.5 * 2^23 leaves the nearest whole number in the low bits.
  const shifted = f32x4.add(exponent, constant(3));
  const r = f32x4.sub(exponent, f32x4.sub(shifted, constant(3)));
  const high = mulAdd(mulAdd(mulAdd(r, constant(10), constant(9)), r, constant(8)), r, constant(7));
  const series = mulAdd(mulAdd(mulAdd(high, r, constant(6)), r, constant(5)), r, constant(4));
  return f32x4.div(constant(4), f32x4.add(constant(4), i32x4.add(series, i32x4.shl(shifted, 23))));
}

/**
 * Sets each row of `product` to `bias` plus that row of `left * right`. The two steps are in bytes, so `left` may be
 * read transposed. `rows` is a multiple of 4 and `columns` of 8.
 */
export function multiplyMatrices(
  product: usize,
  left: usize,
  rowStep: usize,
  innerStep: usize,
  right: usize,
  bias: usize,
  rows: i32,
  inner: i32,
  columns: i32,
): void {
  const width = (<usize>columns) << 2;
  for (let row: usize = 0; row < <usize>rows; row += 4) {
    for (let column: usize = 0; column < width; column += 32) {
      let a0 = v128.load(bias + column);
      let b0 = v128.load(bias + column, 16);
      let a1 = a0;
      let b1 = b0;
      let a2 = a0;
      let b2 = b0;
      let a3 = a0;
      let b3 = b0;
      let from = left + row * rowStep;
      for (let at = right + column, end = at + <usize>inner * width; at < end; at += width, from += innerStep) {
        const a = v128.load(at);
        const b = v128.load(at, 16);
        let factor = v128.load32_splat(from);
        a0 = mulAdd(factor, a, a0);
        b0 = mulAdd(factor, b, b0);
        factor = v128.load32_splat(from + rowStep);
        a1 = mulAdd(factor, a, a1);
        b1 = mulAdd(factor, b, b1);
        factor = v128.load32_splat(from + 2 * rowStep);
        a2 = mulAdd(factor, a, a2);
        b2 = mulAdd(factor, b, b2);
        factor = v128.load32_splat(from + 3 * rowStep);
        a3 = mulAdd(factor, a, a3);
        b3 = mulAdd(factor, b, b3);
      }
      const to = product + row * width + column;
      v128.store(to, a0);
      v128.store(to, b0, 16);
      v128.store(to + width, a1);
      v128.store(to + width, b1, 16);
      v128.store(to + 2 * width, a2);
      v128.store(to + 2 * width, b2, 16);
      v128.store(to + 3 * width, a3);
      v128.store(to + 3 * width, b3, 16);
    }
  }
}

/** Replaces each value x by its logistic s, or by `x * s` when `gated`, and writes the derivative to `slopes`. */
export function activate(values: usize, slopes: usize, count: i32, gated: bool): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const x = v128.load(values + at);
    const s = logistic(x);
    const slope = f32x4.mul(s, f32x4.sub(constant(4), s));
    v128.store(values + at, gated ? f32x4.mul(x, s) : s);
    v128.store(slopes + at, gated ? mulAdd(x, slope, s) : slope);
  }
}

/** The second derivative of what `activate` does, at each value. */
export function curve(curvatures: usize, values: usize, count: i32, gated: bool): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const x = v128.load(values + at);
    const s = logistic(x);
    const rest = f32x4.sub(constant(4), s);
    const slope = f32x4.mul(s, rest);
    const second = f32x4.mul(slope, f32x4.sub(rest, s));
    v128.store(curvatures + at, gated ? mulAdd(x, second, f32x4.add(slope, slope)) : second);
  }
}

/** In place. */
export function addEach(values: usize, others: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    v128.store(values + at, f32x4.add(v128.load(values + at), v128.load(others + at)));
  }
}

/** In place. */
export function multiplyEach(values: usize, factors: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    v128.store(values + at, f32x4.mul(v128.load(values + at), v128.load(factors + at)));
  }
}

export function sumRows(sums: usize, matrix: usize, rows: i32, columns: i32): void {
  const width = (<usize>columns) << 2;
  for (let column: usize = 0; column < width; column += 16) {
    let sum = f32x4.splat(0);
    for (let row: usize = 0; row < <usize>rows; row++) sum = f32x4.add(sum, v128.load(matrix + row * width + column));
    v128.store(sums + column, sum);
  }
}

export function transpose(target: usize, matrix: usize, rows: i32, columns: i32): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      store<f32>(target + ((column * rows + row) << 2), load<f32>(matrix + ((row * columns + column) << 2)));
    }
  }
}

/** Copies the rows of `matrix` that `indices` names. */
export function gatherRows(target: usize, matrix: usize, indices: usize, rows: i32, columns: i32): void {
  const width = (<usize>columns) << 2;
  for (let row: usize = 0; row < <usize>rows; row++) {
    const from = matrix + load<usize>(indices + (row << 2)) * width;
    for (let at: usize = 0; at < width; at += 16) v128.store(target + row * width + at, v128.load(from + at));
  }
}

/**
 * One step of Adam with decoupled weight decay. `state` holds six vectors of `count`: the parameters, their
 * gradients, the two running moments, 1 for each parameter that may move, and 1 for each that decays.
 */
export function adamStep(state: usize, count: i32, rate: f32, decay: f32, firstShare: f32, secondShare: f32): void {
  const size = (<usize>count) << 2;
  for (let at = state; at < state + size; at += 16) {
    const gradient = v128.load(at + size);
    let first = v128.load(at + 2 * size);
    let second = v128.load(at + 3 * size);
    first = mulAdd(f32x4.sub(gradient, first), f32x4.splat(firstShare), first);
    second = mulAdd(
      f32x4.sub(mulAdd(gradient, gradient, f32x4.splat(1e-16)), second),
      f32x4.splat(secondShare),
      second,
    );
    v128.store(at + 2 * size, first);
    v128.store(at + 3 * size, second);
    const value = v128.load(at);
    const shrinkage = f32x4.mul(f32x4.mul(value, v128.load(at + 5 * size)), f32x4.splat(decay));
    const step = mulAdd(f32x4.div(first, f32x4.sqrt(second)), v128.load(at + 4 * size), shrinkage);
    const next = f32x4.sub(value, f32x4.mul(step, f32x4.splat(rate)));
    // A weight that decays towards zero would reach subnormal numbers, which are many times slower.
    v128.store(at, v128.andnot(next, f32x4.lt(f32x4.abs(next), f32x4.splat(1e-10))));
  }
}
