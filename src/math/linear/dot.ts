/** The inner product of `count` entries of two arrays, from the given starts. */
export function dotAt(a: Float64Array, fromA: number, b: Float64Array, fromB: number, count: number): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < count; i += 2) {
    even += a[fromA + i] * b[fromB + i];
    odd += a[fromA + i + 1] * b[fromB + i + 1];
  }
  return even + odd + (i < count ? a[fromA + i] * b[fromB + i] : 0);
}

/** The shorter list counts as padded with zeros, as the row of a triangular matrix is. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0, count = Math.min(a.length, b.length); index < count; index++) sum += a[index] * b[index];
  return sum;
}
