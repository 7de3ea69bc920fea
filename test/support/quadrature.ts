/** Simpson's rule over each stretch between the given points, which are where the integrand may jump. */
export function integrate(f, points, steps = 400) {
  let sum = 0;
  for (let piece = 1; piece < points.length; piece++) {
    const [from, width] = [points[piece - 1] + 1e-14, (points[piece] - points[piece - 1] - 2e-14) / steps];
    for (let i = 0; i <= steps; i++) sum += ((i % steps === 0 ? 1 : i % 2 ? 4 : 2) * f(from + i * width) * width) / 3;
  }
  return sum;
}

/** The mean of a smooth function of two independent standard normals. */
export function meanOverNormals(f, step = 0.5) {
  let sum = 0;
  for (let a = -8; a <= 8; a += step)
    for (let b = -8; b <= 8; b += step) sum += Math.exp(-(a * a + b * b) / 2) * f(a, b);
  return (sum * step * step) / (2 * Math.PI);
}

/** The classical Runge-Kutta method, from 0 for every unknown. */
export function solveFromZero(slopes, size, years, steps) {
  const h = years / steps;
  const moved = (y, by, share) => y.map((value, i) => value + share * h * by[i]);
  let y = Array(size).fill(0);
  for (let step = 0; step < steps; step++) {
    const a = slopes(y);
    const b = slopes(moved(y, a, 0.5));
    const c = slopes(moved(y, b, 0.5));
    const d = slopes(moved(y, c, 1));
    y = y.map((value, i) => value + (h * (a[i] + 2 * b[i] + 2 * c[i] + d[i])) / 6);
  }
  return y;
}
