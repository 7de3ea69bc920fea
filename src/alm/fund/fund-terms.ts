// Figures that follow directly from a fund's specification.

import type { Allocation, Fund } from './specification.js';

export function weightIn(weights: Allocation['property'], year: number): number {
  return typeof weights === 'object' ? weights[Math.min(year, weights.length - 1)] : (weights ?? 0);
}

/** Newest first. */
export function openingVintages({ profitSharingReserve = 0 }: Fund): number[] {
  return [profitSharingReserve].flat();
}
