// The correlations that a set's scenarios show, from the part of each step that its start does not foretell.
import type { Estimate } from '../../core/estimate.js';
import { decayIntegral } from '../../math/decay.js';
import { groupedMean } from '../../math/statistics/grouped-mean.js';
import type { AnyMarketModel } from '../market-model.js';
import { indicesOf } from '../market-parts.js';
import { marketShocks, SECOND_RATE_FACTOR, shortRateWeights, varianceShock } from '../market-shocks.js';
import { gaussianRates, type Noise, stepCovariance } from '../pricing/gaussian-factors.js';
import { standardDeviation } from './scenario-bands.js';
import { acrossScenarios, type ScenarioData } from './scenario-data.js';
import { seriesValues } from './series-repricing.js';

/** The correlation of two shocks in the model, and in its scenarios. */
export interface RealisedCorrelation {
  /** The name of one shock, such as `rates`. */
  readonly first: string;
  /** The name of the other. */
  readonly second: string;
  /** The model's correlation between the two shocks, at an instant. */
  readonly market: number;
  /** What that comes to over the set's steps, where both series are Gaussian. Mean reversion brings it nearer to 0. */
  readonly overStep?: number;
  /** The correlation that the scenarios show, as a mean over their steps. */
  readonly realised: Estimate;
}

interface Motion {
  readonly name: string;
  /** The market's shocks that it is made of, each with its weight and, if it is Gaussian, its noise. */
  readonly parts: readonly { readonly shock: string; readonly weight: number; readonly noise?: Noise }[];
  /** In every scenario, the surprise of the step that starts at a date, up to a constant and a common scale. */
  surprises(date: number): Float64Array;
}

const FIRST_RATE_FACTOR = 'firstRateFactor';
/** A deviation below this is rounding. */
const STILL = 1e-12;

const single = (name: string, noise: Noise | undefined, surprises: Motion['surprises']): Motion => ({
  name,
  parts: [{ shock: name, weight: 1, noise }],
  surprises,
});

function motionsOf(data: ScenarioData, market: AnyMarketModel): Motion[] {
  const { scenarios, times, deflators, further = {} } = data;
  const at = (values: Float64Array, date: number) => acrossScenarios(values, date, scenarios);
  const length = (date: number): number => times[date + 1] - times[date];
  const reverting = (values: Float64Array, meanReversion: number) => (date: number) => {
    const [start, decay] = [at(values, date), Math.exp(-meanReversion * length(date))];
    return at(values, date + 1).map((end, i) => end - decay * start[i]);
  };
  const excessReturns = (index: Float64Array, date: number): Float64Array =>
    at(index, date).map((start, i) => {
      const [from, to] = [date * scenarios + i, (date + 1) * scenarios + i];
      return Math.log((index[to] * deflators[to]) / (start * deflators[from]));
    });
  /** The integral that a square-root process is expected to have over a step, which its noise's variance goes with. */
  const integrals = (values: Float64Array, speed: number, level: number, date: number): Float64Array =>
    at(values, date).map((start) => level * length(date) + (start - level) * decayIntegral(speed, length(date)));
  const scaled = (surprise: number, variance: number): number => (variance > 0 ? surprise / Math.sqrt(variance) : 0);
  const squareRoot = (name: string, values: Float64Array, speed: number, level: number): Motion =>
    single(name, undefined, (date) => {
      const [moves, pull] = [reverting(values, speed)(date), -level * Math.expm1(-speed * length(date))];
      return integrals(values, speed, level, date).map((variance, i) => scaled(moves[i] - pull, variance));
    });

  const { rates, inflation, credit = {} } = market;
  const motions: Motion[] = [];
  const factors = rates.kind === 'customRates' ? [] : gaussianRates(rates).factors;
  const states = [further['rates.firstFactor'], further['rates.secondFactor']];
  if (rates.kind === 'g2PlusPlus' && states.every(Boolean)) {
    const [first, second] = ['rates', SECOND_RATE_FACTOR].map((name, i) =>
      single(name, factors[i], reverting(states[i], factors[i].meanReversion)),
    );
    const parts = shortRateWeights(rates).map((weight, i) => ({ ...[first, second][i].parts[0], weight }));
    const surprises = (date: number): Float64Array => {
      const others = second.surprises(date);
      return first.surprises(date).map((value, i) => value + others[i]);
    };
    motions.push({ name: 'rates', parts, surprises }, { ...first, name: FIRST_RATE_FACTOR }, second);
  } else if (factors.length === 1) {
    // Under one factor, a zero rate moves with the short rate.
    const { zeroRates, maturities, shortRates } = data;
    const shortest = () =>
      Float64Array.from(deflators, (_, i) => {
        const date = Math.floor(i / scenarios);
        return (zeroRates as Float64Array)[date * maturities.length * scenarios + (i % scenarios)];
      });
    const values = shortRates ?? (zeroRates && shortest());
    if (values) motions.push(single('rates', factors[0], reverting(values, factors[0].meanReversion)));
  }
  for (const [name, model] of indicesOf(market)) {
    const [index, variances] = [seriesValues(data, `${name}.index`), further[`${name}.variance`]];
    if (!index) continue;
    if (model.kind !== 'heston') {
      const noise = model.kind === 'blackScholes' ? { meanReversion: 0, volatility: model.volatility } : undefined;
      motions.push(single(name, noise, (date) => excessReturns(index, date)));
    } else if (variances) {
      const { meanReversion, longTermVariance } = model;
      const surprises = (date: number): Float64Array => {
        const expected = integrals(variances, meanReversion, longTermVariance, date);
        return excessReturns(index, date).map((excess, i) => scaled(excess + expected[i] / 2, expected[i]));
      };
      const variance = squareRoot(varianceShock(name), variances, meanReversion, longTermVariance);
      motions.push(single(name, undefined, surprises), variance);
    }
  }
  if (inflation && further['inflation.factor'])
    motions.push(single('inflation', inflation, reverting(further['inflation.factor'], inflation.meanReversion)));
  for (const [name, { meanReversion, longTermIntensity }] of Object.entries(credit)) {
    const intensities = further[`${name}.intensity`];
    if (intensities) motions.push(squareRoot(name, intensities, meanReversion, longTermIntensity));
  }
  return motions;
}

/** With a mean of 0 and a mean square of 1. Undefined for a step without noise. */
function standardised(values: Float64Array): Float64Array | undefined {
  const deviation = standardDeviation(values) * Math.sqrt(1 - 1 / values.length);
  const mean = groupedMean(values).value;
  return deviation > STILL ? values.map((value) => (value - mean) / deviation) : undefined;
}

/** The short rate is set beside the other shocks, and its two factors beside each other. */
function isShown(first: string, second: string): boolean {
  if (first === FIRST_RATE_FACTOR) return second === SECOND_RATE_FACTOR;
  return first !== 'rates' || (second !== FIRST_RATE_FACTOR && second !== SECOND_RATE_FACTOR);
}

/** For each pair of the market's shocks that the set shows, the mean over its steps. */
export function realisedCorrelations(data: ScenarioData, market: AnyMarketModel): RealisedCorrelation[] {
  const { times, scenarios, groupSize } = data;
  const { names, correlations } = marketShocks(market);
  type Part = Motion['parts'][number];
  const sumOver = (first: Motion, second: Motion, term: (a: Part, b: Part) => number): number =>
    first.parts
      .flatMap((a) =>
        second.parts.map((b) => correlations[names.indexOf(a.shock)][names.indexOf(b.shock)] * term(a, b)),
      )
      .reduce((sum, value) => sum + value, 0);
  const overStep = (first: Motion, second: Motion, date: number): number => {
    const covariance = (one: Motion, other: Motion): number =>
      sumOver(one, other, (a, b) => stepCovariance(a.noise as Noise, b.noise as Noise, times[date], times[date + 1]));
    return covariance(first, second) / Math.sqrt(covariance(first, first) * covariance(second, second));
  };
  const motions = motionsOf(data, market);
  const dates = [...times.keys()].slice(0, -1);
  const surprises = motions.map((motion) => dates.map((date) => standardised(motion.surprises(date))));
  return motions.flatMap((first, i) =>
    motions.flatMap((second, j) => {
      const steps = dates.filter((date) => surprises[i][date] && surprises[j][date]);
      if (j <= i || !isShown(first.name, second.name) || steps.length === 0) return [];
      const [products, squares] = [new Float64Array(scenarios), new Float64Array(scenarios)];
      for (const date of steps) {
        const [x, y] = [surprises[i][date], surprises[j][date]] as Float64Array[];
        for (let k = 0; k < scenarios; k++) {
          products[k] += (x[k] * y[k]) / steps.length;
          squares[k] += (x[k] * x[k] + y[k] * y[k]) / (2 * steps.length);
        }
      }
      const { value } = groupedMean(products);
      // The delta method: the deviations were estimated on the same scenarios.
      const influences = products.map((product, k) => product - value * squares[k]);
      const expected =
        [...first.parts, ...second.parts].every(({ noise }) => noise) &&
        steps.reduce((sum, date) => sum + overStep(first, second, date), 0) / steps.length;
      return {
        first: first.name,
        second: second.name,
        market: sumOver(first, second, (a, b) => a.weight * b.weight),
        ...(Number.isFinite(expected) && { overStep: expected as number }),
        realised: { value, standardError: groupedMean(influences, { groupSize }).standardError },
      };
    }),
  );
}
