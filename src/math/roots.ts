export interface RootSearch {
  readonly guess: number;
  /** The first distance from the guess that is tried. It doubles until the sign changes. */
  readonly step: number;
  /** The function is never called outside these. */
  readonly minimum?: number;
  readonly maximum?: number;
  /** The absolute error allowed in the root, beyond rounding. */
  readonly tolerance?: number;
}

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Chandrupatla's method (1997): inverse quadratic interpolation where it is safe, and bisection elsewhere. */
function narrow(at: (x: number) => Point, first: Point, second: Point, tolerance: number): number {
  let [a, b, share] = [first, second, 0.5];
  for (;;) {
    const next = at(a.x + share * (b.x - a.x));
    const sameSide = next.y > 0 === a.y > 0;
    const c = sameSide ? a : b;
    if (!sameSide) b = a;
    a = next;
    const best = Math.abs(a.y) < Math.abs(b.y) ? a : b;
    const margin = (2 * Number.EPSILON * Math.abs(best.x) + tolerance + Number.MIN_VALUE) / Math.abs(b.x - a.x);
    if (best.y === 0 || margin > 0.5) return best.x;
    const alongX = (a.x - b.x) / (c.x - b.x);
    const alongY = (a.y - b.y) / (c.y - b.y);
    share =
      alongY * alongY < alongX && (1 - alongY) ** 2 < 1 - alongX
        ? (a.y / (b.y - a.y)) * (c.y / (b.y - c.y)) +
          ((c.x - a.x) / (b.x - a.x)) * (a.y / (c.y - a.y)) * (b.y / (c.y - b.y))
        : 0.5;
    share = Math.min(1 - margin, Math.max(margin, share));
  }
}

/** A root of a continuous function, from a bracket that grows both ways. Undefined when the sign never changes. */
export function findRoot(f: (x: number) => number, search: RootSearch): number | undefined {
  const { minimum = -1e300, maximum = 1e300, tolerance = 0 } = search;
  const at = (x: number): Point => {
    const y = f(x);
    if (Number.isNaN(y)) throw new Error(`A root search met NaN at ${x}`);
    return { x, y };
  };
  const within = (x: number): number => Math.min(maximum, Math.max(minimum, x));
  const start = at(within(search.guess));
  if (start.y === 0) return start.x;
  const ends = [start, start];
  for (let step = search.step; step > 0 && (ends[0].x > minimum || ends[1].x < maximum); step *= 2) {
    for (const side of [1, 0]) {
      const x = within(side === 1 ? start.x + step : start.x - step);
      if (x === ends[side].x) continue;
      const end = at(x);
      if (end.y === 0) return x;
      if (end.y > 0 !== start.y > 0) return narrow(at, ends[side], end, tolerance);
      ends[side] = end;
    }
  }
  return undefined;
}
