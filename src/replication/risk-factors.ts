// Section 4.3 of Devineau and Chauvigny: the risk factors of the first period, and the scenarios of greatest norm.

import { checkArgument, finite, list, nested, parse, requireSameLength } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Steps } from '../core/turns.js';
import { choleskyFactor } from '../math/correlation.js';
import { dotAt } from '../math/linear/dot.js';
import { addSamples, emptyMoments, varianceOf } from '../math/statistics/moments.js';
import { rankLosses } from '../math/statistics/risk-measures.js';
import { type DatedStates, pick } from './states.js';

/** Each factor's value in every scenario. Instruments follow those named `rates`, `equity` and `property`. */
export type RiskFactorValues = Readonly<Record<string, ArrayLike<number>>>;

export const MOST_SCENARIOS = 10_000_000;

/** The very top of a large set is a thin ring far beyond the quantile, which says little of the values inside it. */
const ADVERSE_SHARE = 0.05;

const columnSchema = () => list(finite(), 2, MOST_SCENARIOS);

/** With a mean of 0 and a variance of 1, or undefined for values that differ by rounding alone. */
export function standardised(values: ArrayLike<number>): Float64Array | undefined {
  const deviations = Float64Array.from(values);
  const moments = emptyMoments(1);
  addSamples(moments, deviations, deviations.length, deviations.length);
  const spread = Math.sqrt(varianceOf(moments, 0));
  return spread > 1e-13 * Math.abs(moments.means[0]) ? deviations.map((value) => value / spread) : undefined;
}

export function checkRiskFactors(value: unknown, field: string): RiskFactorValues {
  checkArgument(nested('an object with a list of values for each risk factor'), value, field);
  if (Array.isArray(value) || Object.keys(value as object).length === 0) {
    throw new InputError('type', field, 'names no risk factor, expected an object such as { equity: [...] }');
  }
  const entries = Object.entries(value as object).map(
    ([name, column]) => [name, parse(columnSchema, column, `${field}.${name}`)] as const,
  );
  for (const [name, column] of entries) {
    requireSameLength(column, `${field}.${name}`, entries[0][1], `${field}.${entries[0][0]}`);
    if (!standardised(column))
      throw new InputError('inconsistent', `${field}.${name}`, 'is the same in every scenario');
  }
  return Object.fromEntries(entries);
}

/** The standardised log return of each index and level of rates, or of `only` some. One that does not move is none. */
export function extractRiskFactors(
  { factor: first, second, equity, property }: DatedStates,
  only?: readonly string[],
): RiskFactorValues {
  const factor = second?.level ?? first;
  if (!factor)
    throw new InputError('missing', 'scenarios', 'have no zeroCurves or shortRates to take a rate factor from');
  // A factor that was read from constant curves is rounding about 0, which only an absolute test can tell.
  const ratesMove = factor.some((value) => Math.abs(value - factor[0]) > 1e-12);
  const drivers = {
    rates: ratesMove ? factor : undefined,
    equity: equity.map(Math.log),
    property: property?.map(Math.log),
  };
  const factors = Object.entries(drivers).flatMap(([name, values]) => {
    const scaled = values && (!only || only.includes(name)) && standardised(values);
    return scaled ? [[name, scaled] as const] : [];
  });
  if (factors.length === 0) throw new InputError('inconsistent', 'scenarios', 'are all alike, so they hold no risk');
  return Object.fromEntries(factors);
}

/** Each scenario's Mahalanobis distance from the mean. A factor that the others determine adds nothing. */
export function scenarioNorms(factors: RiskFactorValues): Float64Array {
  const columns = Object.values(factors).map((values) => standardised(values) as Float64Array);
  const count = columns[0].length;
  const root = choleskyFactor(columns.map((a) => columns.map((b) => dotAt(a, 0, b, 0, count) / (count - 1))));
  const squares = new Float64Array(count);
  columns.forEach((column, i) => {
    const scale = root[i][i] > 1e-4 ? 1 / root[i][i] : 0;
    for (let scenario = 0; scenario < count; scenario++) {
      let own = column[scenario];
      for (let j = 0; j < i; j++) own -= root[i][j] * columns[j][scenario];
      column[scenario] = own * scale;
      squares[scenario] += column[scenario] ** 2;
    }
  });
  return squares.map(Math.sqrt);
}

/** `count` scenarios at even ranks among the `share` of greatest norm, greatest first. A share of 0 takes the very top. */
export function* chooseByNorm(norms: Float64Array, count: number, share = ADVERSE_SHARE): Steps<number[]> {
  const pool = Math.max(count, Math.round(share * norms.length));
  const { order } = yield* rankLosses({ losses: norms });
  return Array.from({ length: count }, (_, place) => order[Math.floor((place * pool) / count)]);
}

export function factorsAt(factors: RiskFactorValues, indices: readonly number[]): RiskFactorValues {
  return Object.fromEntries(Object.entries(factors).map(([name, values]) => [name, pick(values, indices)]));
}
