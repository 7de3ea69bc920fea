// These have no branch to mispredict, and unlike a comparison they pass a NaN on.

export function positivePart(value: number): number {
  return (value + Math.abs(value)) * 0.5;
}

export function negativePart(value: number): number {
  return (Math.abs(value) - value) * 0.5;
}

/** The larger of two numbers of similar size, to within their rounding. */
export function larger(first: number, second: number): number {
  return second + positivePart(first - second);
}

/** The smaller of two numbers of similar size, to within their rounding. */
export function smaller(first: number, second: number): number {
  return second - positivePart(second - first);
}

/** `part / whole` for a whole that is never negative, with 0 / 0 taken as 0. */
export function shareOf(part: number, whole: number): number {
  return part / (whole + 1e-300);
}

/** For set-up, where a branch costs nothing and the part may exceed a whole of 0. */
export function ratioOrZero(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0;
}
