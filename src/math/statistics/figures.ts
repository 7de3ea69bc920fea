import type { Estimate } from '../../core/estimate.js';
import type { Steps } from '../../core/turns.js';
import { covarianceOfMeans, type Moments } from './moments.js';
import { propagate } from './propagate.js';

/** Each number in some plain data as an estimate. */
export type Estimated<T> = T extends number
  ? Estimate
  : T extends object
    ? { readonly [Key in keyof T]: Estimated<T[Key]> }
    : T;

function collectNumbers(value: unknown, numbers: number[]): number[] {
  if (typeof value === 'number') numbers.push(value);
  else if (typeof value === 'object')
    for (const key in value) collectNumbers(value[key as keyof typeof value], numbers);
  return numbers;
}

function mapNumbers(value: unknown, replace: (number: number) => unknown): unknown {
  if (typeof value === 'number') return replace(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((child) => mapNumbers(child, replace));
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, mapNumbers(child, replace)]));
}

/** Figures worked out from simulated means, each with its error. They must have the same keys at any means. */
export function* estimateFigures<Figures extends object>(
  moments: Moments,
  figures: (means: readonly number[]) => Figures,
  leastPairs?: number,
): Steps<Estimated<Figures>> {
  const flat = (means: readonly number[]): number[] => collectNumbers(figures(means), []);
  const estimates = (yield* propagate(moments.means, covarianceOfMeans(moments), flat, leastPairs)).reverse();
  return mapNumbers(figures([...moments.means.subarray(0, moments.correlated)]), () =>
    estimates.pop(),
  ) as Estimated<Figures>;
}
