// Another generator's scenarios as processes. Their one shock is not a normal, but the number of the scenario to read.
import { InputError } from '../../core/errors.js';
import { interpolate } from '../../math/interpolation.js';
import type { CreditClass } from '../credit-model.js';
import { followedIndices } from '../market-parts.js';
import { cumulativeSpread } from '../pricing/intensity.js';
import { dateIndex, type ScenarioData } from '../scenarios/scenario-data.js';
import { intensityCurve } from './intensity.js';
import type {
  AffineState,
  CreditProcess,
  Dynamics,
  Grid,
  IndexOutcome,
  PlacedProcess,
  Process,
  RateOutcome,
} from './process.js';

/** The indices, among the scenarios' dates, of a step's two ends. */
interface Dates {
  readonly before: number;
  readonly now: number;
}

type RateSeries = Pick<ScenarioData, 'scenarios' | 'maturities' | 'deflators' | 'shortRates' | 'zeroRates'>;

interface IndexSeries {
  readonly scenarios: number;
  readonly levels: Float64Array;
}

/** Curves are log-linear in price, and the one-year rate stands in for a missing short rate. */
export function importedRates(series: RateSeries): Process<{ scenario: number }, Dates, RateOutcome> {
  const { scenarios, maturities, deflators, shortRates } = series;
  const zeroRates = series.zeroRates as Float64Array;
  const knots = [0, ...maturities];
  const logPrices = new Float64Array(knots.length);
  const readCurve = (date: number, scenario: number): void => {
    for (let i = 0; i < maturities.length; i++) {
      logPrices[i + 1] = -maturities[i] * zeroRates[(date * maturities.length + i) * scenarios + scenario];
    }
  };
  return {
    step(state, shocks, { before, now }, outcome) {
      const scenario = shocks[0];
      state.scenario = scenario;
      outcome.accrual = Math.log(deflators[before * scenarios + scenario] / deflators[now * scenarios + scenario]);
      if (!shortRates) readCurve(now, scenario);
      outcome.shortRate = shortRates ? shortRates[now * scenarios + scenario] : -interpolate(knots, logPrices, 1);
    },
    priceBonds({ scenario }, { now }, prices) {
      readCurve(now, scenario);
      for (let i = 0; i < prices.length; i++) prices[i] = Math.exp(interpolate(knots, logPrices, i + 1));
    },
  };
}

export function importedIndex({ scenarios, levels }: IndexSeries): Process<object, Dates, IndexOutcome> {
  return {
    step(_, shocks, { before, now }, outcome) {
      outcome.growth = levels[now * scenarios + shocks[0]] / levels[before * scenarios + shocks[0]];
    },
  };
}

interface CreditSeries extends IndexSeries {
  readonly intensities: Float64Array;
}

/** `levels` are what defaults have left of a holding, and `expected` is today's mean of a step's share. */
export function importedCredit(series: CreditSeries): Process<AffineState, Dates & { expected: number }, IndexOutcome> {
  const { scenarios, levels, intensities } = series;
  return {
    step({ factors }, shocks, { before, now, expected }, outcome) {
      factors[0] = intensities[now * scenarios + shocks[0]];
      outcome.growth = levels[now * scenarios + shocks[0]] / levels[before * scenarios + shocks[0]] / expected;
    },
  };
}

/** `longestBond` is the longest maturity that any date after today must price. */
export function importedDynamics(data: ScenarioData, grid: Grid, longestBond: number): Dynamics {
  const { scenarios, maturities, deflators, shortRates, zeroRates, equity, property, further = {} } = data;
  const { times } = grid;
  const dates = times.map((time) => dateIndex(data.times, time, 'fund.horizon'));
  const longest = maturities[maturities.length - 1];
  if (longestBond > longest) {
    const problem = `has curves of up to ${longest} years, but the fund's bonds need ${longestBond}`;
    throw new InputError('inconsistent', 'market.scenarios', problem);
  }
  const common = { shocks: [0], terms: dates.slice(1).map((now, step) => ({ before: dates[step], now })) };
  const indexOf = (levels: Float64Array): PlacedProcess => ({
    ...common,
    kind: 'importedIndex',
    parameters: { scenarios, levels },
    state: {},
  });
  const followed = followedIndices(data);
  const named = followed.filter((name) => name !== 'equity').map((name) => [name, indexOf(further[`${name}.index`])]);
  const credit = Object.entries(data.credit ?? {}).map(([name, model]): [CreditClass, CreditProcess] => [
    name as CreditClass,
    {
      kind: 'importedCredit',
      parameters: { scenarios, levels: further[`${name}.remaining`], intensities: further[`${name}.intensity`] },
      shocks: [0],
      state: { factors: [model.initialIntensity] },
      terms: common.terms.map((ends, step) => ({
        ...ends,
        expected: Math.exp(cumulativeSpread(model, times[step]) - cumulativeSpread(model, times[step + 1])),
      })),
      curve: intensityCurve(model, grid),
    },
  ]);
  const parameters = { scenarios, maturities, deflators, shortRates, zeroRates };
  return {
    stepsPerYear: 1,
    rates: { ...common, kind: 'importedRates', parameters, state: { scenario: 0 }, scaledBy: 'rates' },
    indices: {
      equity: indexOf(equity),
      ...(property && { property: indexOf(property) }),
      ...Object.fromEntries(named),
    },
    followed,
    inflation: further['inflation.index'] && indexOf(further['inflation.index']),
    credit: Object.fromEntries(credit),
    mixings: [[[1]]],
    mixingOfStep: common.terms.map(() => 0),
    importance: [[0]],
  };
}
