import type { ProxyFactor } from './factors.js';

export const MAXIMUM_CUBES = 1_000_000;

/** Which of a range's equal parts holds a value. The first and last reach on beyond the range. */
export function divisionOf({ range }: Pick<ProxyFactor, 'range'>, value: number, divisions: number): number {
  return Math.max(0, Math.min(divisions - 1, Math.floor((divisions * (value - range[0])) / (range[1] - range[0]))));
}
