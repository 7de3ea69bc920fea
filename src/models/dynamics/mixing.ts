// From a step's independent normals to the shocks that the processes take.
//
// A shock is what one Brownian motion adds to something over a step, divided by its deviation. Part of it goes with the
// motion's increment, and the increments have the market's correlations. The rest depends on the motion's shape within
// the step, and further normals give those rests their exact joint law.
import type { MarketShocks } from '../market-shocks.js';
import { type Noise, stepCovariance } from '../pricing/gaussian-factors.js';
import type { Volatility } from '../volatility.js';
import type { Dynamics, Grid } from './process.js';

export interface Shock {
  /** One of the market's Brownian motions. Without one the shock is its own normal, and independent of all else. */
  readonly motion?: string;
  /** What it is the noise of. By default it is the motion's increment. */
  readonly noise?: Noise;
  /** Or the increment over one of some equal parts of the step. */
  readonly part?: readonly [index: number, count: number];
  /** The name of its own normal, unless the other shocks' normals determine it. */
  readonly normal?: string;
}

const INCREMENT: Noise = { meanReversion: 0, volatility: 1 };
/** A variance this small, of a shock whose own is 1, is rounding. */
const ROUNDING = 1e-13;

/** The steps, from 0, inside which a volatility changes. */
export function stepsWithChanges(volatility: Volatility, stepsPerYear: number): number[] {
  const places = typeof volatility === 'number' ? [] : volatility.starts.map((start) => start * stepsPerYear);
  return places.filter((place) => Math.abs(place - Math.round(place)) > 1e-9).map(Math.floor);
}

/** A step's normals in their order: equity's, the rate's own, one for the rate within the step, property's, and the rest. */
export function normalNames({ names }: MarketShocks, shocks: readonly Shock[]): string[] {
  const own = shocks.flatMap(({ normal }) => normal ?? []);
  const early = own[0] === 'ratesWithinYear' ? 1 : 0;
  return [...names.slice(0, 2), ...own.slice(0, early), ...names.slice(2), ...own.slice(early)];
}

/** A volatility that is the same throughout a step does not shape its shock. */
function noiseOver({ noise, part }: Shock, step: number, { stepsPerYear }: Grid): Noise | undefined {
  const [from, to] = [step / stepsPerYear, (step + 1) / stepsPerYear];
  if (part) {
    const starts = [0, ...[part[0], part[0] + 1].map((index) => from + ((to - from) * index) / part[1])];
    return part[1] > 1 ? { meanReversion: 0, volatility: { starts, values: [0, 1, 0] } } : undefined;
  }
  if (!noise) return undefined;
  const shaped =
    stepsWithChanges(noise.volatility, stepsPerYear).includes(step) && stepCovariance(noise, noise, from, to);
  if (shaped) return noise;
  return noise.meanReversion > 0 || noise.integrated ? { ...noise, volatility: 1 } : undefined;
}

function mixingOver(market: MarketShocks, shocks: readonly Shock[], step: number, grid: Grid): number[][] {
  const normals = normalNames(market, shocks);
  const [from, to] = [step / grid.stepsPerYear, (step + 1) / grid.stepsPerYear];
  const correlationOf = (first: Noise, second: Noise): number =>
    stepCovariance(first, second, from, to) /
    Math.sqrt(stepCovariance(first, first, from, to) * stepCovariance(second, second, from, to));
  const motions = shocks.map(({ motion }) => market.names.indexOf(motion as string));
  const noises = shocks.map((shock) => noiseOver(shock, step, grid));
  const onIncrement = noises.map((noise) => (noise ? correlationOf(noise, INCREMENT) : 1));
  const rows = shocks.map(({ motion, normal }, i) =>
    normals.map((name) => {
      if (!motion) return Number(name === normal);
      return onIncrement[i] * (market.loadings[motions[i]][market.names.indexOf(name)] ?? 0);
    }),
  );
  // Cholesky's method on the rests, a column for each shock that has a normal of its own.
  const columns: number[][] = [];
  for (const [owner, { normal }] of shocks.entries()) {
    const own = noises[owner];
    if (!(normal && own)) continue;
    const left = noises.map((noise, i) => {
      const tie = noise ? market.correlations[motions[i]][motions[owner]] : 0;
      const covariance = tie && tie * (correlationOf(noise as Noise, own) - onIncrement[i] * onIncrement[owner]);
      return columns.reduce((rest, column) => rest - column[i] * column[owner], covariance);
    });
    if (left[owner] < ROUNDING) continue;
    // A factor's normal raises it at the step's end, and so lowers its integral.
    const pivot = Math.sqrt(left[owner]) * (own.integrated ? -1 : 1);
    const column = left.map((covariance) => (Math.abs(covariance) < 1e-15 ? 0 : covariance / pivot));
    columns.push(column);
    for (const [i, row] of rows.entries()) row[normals.indexOf(normal)] = column[i];
  }
  return rows;
}

export function planMixing(
  market: MarketShocks,
  shocks: readonly Shock[],
  grid: Grid,
): Pick<Dynamics, 'mixings' | 'mixingOfStep' | 'importance'> {
  const shaped = new Set(shocks.flatMap(({ noise }) => stepsWithChanges(noise?.volatility ?? 0, grid.stepsPerYear)));
  const mixings: number[][][] = [];
  let usual: number | undefined;
  const mixingOfStep = grid.times.slice(1).map((_, step) => {
    if (shaped.has(step)) return mixings.push(mixingOver(market, shocks, step, grid)) - 1;
    usual ??= mixings.push(mixingOver(market, shocks, step, grid)) - 1;
    return usual;
  });
  // Rates and equity matter most, then the other increments. The shapes within a step only refine them.
  const normals = normalNames(market, shocks);
  const first = ['rates', 'secondRateFactor', 'equity'].filter((name) => normals.includes(name));
  const groups = [
    first,
    market.names.filter((name) => !first.includes(name)),
    normals.filter((name) => !market.names.includes(name)),
  ];
  const importance = groups
    .filter(({ length }) => length > 0)
    .map((names) => names.map((name) => normals.indexOf(name)));
  return { mixings, mixingOfStep, importance };
}
