// Which states a replicated capital values: the stand-alone shocks, and the scenarios that a first fit puts in the tail.
import type { Steps } from '../../core/turns.js';
import { dot } from '../../math/linear/dot.js';
import { inverseNormal } from '../../math/normal.js';
import { rankLosses } from '../../math/statistics/risk-measures.js';
import { linearFitter } from '../../replication/linear-fit.js';
import { factorsAt, type RiskFactorValues } from '../../replication/risk-factors.js';

/** A stand-alone shock whose normals are this many times its own size is no plausible state. */
const FURTHEST = 2.5;
/** The normals are regressed on the factors over this many scenarios. */
const SAMPLE = 1024;

export interface StandAloneShock {
  readonly name: string;
  /** The factor's quantile, in standard deviations. */
  readonly level: number;
  readonly normals: readonly number[];
}

/**
 * Each factor at a quantile with the others at their means: both ends for rates, and the fall of each index.
 * The factors are linear in the normals, so the normals' regression on them leads to exactly that state.
 */
export function standAloneShocks(
  factors: RiskFactorValues,
  normalsOf: (index: number) => readonly number[],
  confidence: number,
): { shocks: StandAloneShock[]; inseparable: string[] } {
  const names = Object.keys(factors);
  const sample = Array.from({ length: Math.min(SAMPLE, factors[names[0]].length) }, (_, index) => index);
  const columns = Object.values(factorsAt(factors, sample)) as Float64Array[];
  const fit = linearFitter({ columns: [columns[0].map(() => 1), ...columns], constraints: [] });
  const rows = sample.map(normalsOf);
  const loadings = rows[0].map((_, normal) => fit(rows.map((row) => row[normal])).solution);
  const quantile = inverseNormal(confidence);
  const shocks: StandAloneShock[] = [];
  const inseparable: string[] = [];
  for (const [factor, name] of names.entries()) {
    const direction = loadings.map((loading) => loading[1 + factor]);
    if (!(dot(direction, direction) <= FURTHEST ** 2)) {
      inseparable.push(name);
      continue;
    }
    for (const level of name === 'rates' ? [-quantile, quantile] : [-quantile]) {
      shocks.push({ name, level, normals: loadings.map((loading, i) => loading[0] + level * direction[i]) });
    }
  }
  return { shocks, inseparable };
}

/**
 * `count` further scenarios, at even ranks down to twice the quantile's depth. To first order the capital's error is
 * the fit's mean error there, and a norm sends most scenarios to sides where the fund loses little. They also
 * correct the fit wherever it has made up a loss.
 */
export function* tailScenarios(
  fitted: Float64Array,
  indices: readonly number[],
  count: number,
  confidence: number,
): Steps<number[]> {
  const losses = fitted.slice();
  for (const index of indices) losses[index] = -Number.MAX_VALUE;
  const depth = Math.min(losses.length - indices.length, Math.round(2 * (1 - confidence) * losses.length));
  const pool = Math.max(count, depth);
  const { order } = yield* rankLosses({ losses });
  return Array.from({ length: count }, (_, place) => order[Math.floor(((place + 0.5) * pool) / count)]);
}
