import { InputError } from '../../core/errors.js';

/** What one file may hold. Each bound is checked before the work that it bounds. */
export const LIMITS = {
  bytes: 268_435_456,
  'unzipped bytes': 419_430_400,
  'zip members': 10_000,
  rows: 2_000_000,
  columns: 16_384,
  cells: 25_000_000,
  'characters in a cell': 32_767,
  'levels of nesting': 32,
} as const;

export function requireWithin(limit: keyof typeof LIMITS, count: number, field: string): void {
  if (count <= LIMITS[limit]) return;
  throw new InputError('range', field, `has more than ${LIMITS[limit].toLocaleString('en')} ${limit}, the limit`);
}
