// The algebra of the Smith-Wilson method, in the form that EIOPA publishes:
//   P(t) = exp(-w t) (1 + sum over j of H(t, u_j) Q_j),  w = ln(1 + UFR)
import { LuDecomposition, Matrix } from 'ml-matrix';
import type { PricedInstrument } from './quotes.js';

export interface WilsonFit {
  /** P(t) exp(w t). */
  level(years: number): number;
  /** Its logarithm, which keeps its digits near maturity 0, where the level rounds to 1. */
  logLevel(years: number): number;
  /** The instantaneous forward rate less w, at or past the last cash flow. NaN where the price is not positive. */
  gap(years: number): number;
  /** What `level` tends to. */
  readonly limit: number;
}

/** H(t, u), written so that no exponential overflows. */
function wilson(alpha: number, t: number, u: number): number {
  const near = Math.min(t, u);
  return alpha * near + 0.5 * Math.exp(-alpha * Math.abs(t - u)) * Math.expm1(-2 * alpha * near);
}

/** The exact fit to the instruments, as a function of alpha. */
export function wilsonFitter(instruments: readonly PricedInstrument[], w: number): (alpha: number) => WilsonFit {
  // Dates that differ only by rounding are one node.
  const nodeOf = (time: number): number => Math.round(time * 1e12) / 1e12;
  const nodes = [...new Set(instruments.flatMap(({ times }) => times.map(nodeOf)))];
  const flows = new Matrix(instruments.length, nodes.length);
  for (const [row, { times, amounts }] of instruments.entries()) {
    for (const [i, time] of times.entries())
      flows.set(row, nodes.indexOf(nodeOf(time)), amounts[i] * Math.exp(-w * time));
  }
  const transposed = flows.transpose();
  const sums = flows.sum('row');
  const shortfalls = Matrix.columnVector(instruments.map(({ price }, row) => price - sums[row]));

  return (alpha) => {
    const kernel = new Matrix(nodes.map((t) => nodes.map((u) => wilson(alpha, t, u))));
    const weights = new LuDecomposition(flows.mmul(kernel).mmul(transposed)).solve(shortfalls);
    const loadings = transposed.mmul(weights).getColumn(0);
    const sum = (term: (node: number) => number): number =>
      nodes.reduce((total, node, j) => total + loadings[j] * term(node), 0);
    const excess = (t: number): number => sum((u) => wilson(alpha, t, u));
    const level = (t: number): number => 1 + excess(t);
    const slope = (t: number): number => sum((u) => alpha * (alpha * u - wilson(alpha, t, u)));
    return {
      level,
      // Short rates are differences of these over an hour, so further out even the last bit of a stored result depends on this form.
      logLevel: (t) => (t < 0.5 ? Math.log1p(excess(t)) : Math.log(level(t))),
      gap: (t) => (level(t) > 0 ? -slope(t) / level(t) : Number.NaN),
      limit: 1 + sum((u) => alpha * u),
    };
  };
}

// Alpha is searched in millionths, because EIOPA publishes it rounded up to six decimals.
const MILLION = 1_000_000;
const LOWEST_ALPHA = 50_000;
export const HIGHEST_ALPHA = 2;
const SCAN_STEP = 4000;
const TOLERANCE = 1e-4;

/**
 * The least alpha from 0.05 that brings the instantaneous forward rate at `point` within a basis point of w, if any.
 * The gap has a pole where the price there changes sign, and may never change sign itself, so this scans upwards
 * instead of bracketing a root.
 */
export function searchAlpha(fit: (alpha: number) => WilsonFit, point: number): number | undefined {
  const gapAt = (millionths: number): number => fit(millionths / MILLION).gap(point);
  let previous = gapAt(LOWEST_ALPHA);
  if (Math.abs(previous) <= TOLERANCE) return LOWEST_ALPHA / MILLION;
  for (let high = LOWEST_ALPHA + SCAN_STEP; high <= HIGHEST_ALPHA * MILLION; high += SCAN_STEP) {
    // A gap that changed sign between two valid prices went through the band on its way.
    const reached = (gap: number): boolean => Math.abs(gap) <= TOLERANCE || gap * previous < 0;
    const gap = gapAt(high);
    if (reached(gap)) {
      for (let low = high - SCAN_STEP; high - low > 1; ) {
        const middle = (low + high) >> 1;
        if (reached(gapAt(middle))) high = middle;
        else low = middle;
      }
      return high / MILLION;
    }
    previous = gap;
  }
  return undefined;
}
