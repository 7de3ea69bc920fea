// Small pieces that many formulas share. Each passes a NaN on.

export function positivePart(value: number): number {
  return Math.max(value, 0);
}

export function negativePart(value: number): number {
  return Math.max(-value, 0);
}

/** `part / whole`, or 0 when there is no whole. */
export function shareOf(part: number, whole: number): number {
  return whole <= 0 ? 0 : part / whole;
}

export function sumOf(values: readonly number[]): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

export function copyValues(to: number[], from: readonly number[]): void {
  for (let index = 0; index < to.length; index++) to[index] = from[index];
}

export function clearValues(values: number[]): void {
  for (let index = 0; index < values.length; index++) values[index] = 0;
}
