// Instruments on the states of one date.
import { InputError } from '../core/errors.js';
import { interpolate } from '../math/interpolation.js';
import type { Instrument } from '../models/pricing/instruments.js';
import { pricerAt, SAME_DATE } from '../models/pricing/pricer.js';
import type { Pricer, PricingBasis } from '../models/pricing/pricing-basis.js';

/** For scenarios of another model: their continuous zero rates less those of the factor, a column a maturity. */
interface CurveGaps {
  readonly maturities: readonly number[];
  readonly gaps: readonly Float64Array[];
}

/** The market on one date in many scenarios: a column for each field of a `MarketState`. */
export interface DatedStates {
  readonly date: number;
  readonly count: number;
  /** Absent where the scenarios say nothing of rates. */
  readonly factor?: Float64Array;
  readonly variance: number;
  /** Under G2++. `level` is the two factors' effect on one long rate, which stands for rates as a risk factor. */
  readonly second?: {
    readonly factor: Float64Array;
    readonly level: Float64Array;
    readonly variance: number;
    readonly covariance: number;
  };
  /** Of each Heston index. */
  readonly indexVariances?: Readonly<Record<string, Float64Array>>;
  readonly cash: Float64Array;
  readonly equity: Float64Array;
  readonly property?: Float64Array;
  readonly curveGaps?: CurveGaps;
}

/** Scenarios as pricing sees them. */
export interface MarketPaths {
  readonly basis: PricingBasis;
  readonly count: number;
  /** The last whole year. */
  readonly years: number;
  /** Consecutive groups of this many scenarios are independent. */
  readonly groupSize: number;
  /** `field` names what asks for the date, should the scenarios not have it. */
  statesOn(date: number, field?: string): DatedStates;
}

export function pick(values: ArrayLike<number>, indices: readonly number[]): Float64Array {
  return Float64Array.from(indices, (index) => values[index]);
}

export function statesAt(states: DatedStates, indices: readonly number[]): DatedStates {
  const { date, variance, factor, second, indexVariances = {}, cash, equity, property, curveGaps } = states;
  return {
    date,
    count: indices.length,
    variance,
    factor: factor && pick(factor, indices),
    second: second && { ...second, factor: pick(second.factor, indices), level: pick(second.level, indices) },
    indexVariances: Object.fromEntries(Object.entries(indexVariances).map(([name, all]) => [name, pick(all, indices)])),
    cash: pick(cash, indices),
    equity: pick(equity, indices),
    property: property && pick(property, indices),
    curveGaps: curveGaps && { ...curveGaps, gaps: curveGaps.gaps.map((gap) => pick(gap, indices)) },
  };
}

export function pathsAt(paths: MarketPaths, indices: readonly number[]): MarketPaths {
  const known = new Map<DatedStates, DatedStates>();
  const statesOn = (date: number, field?: string): DatedStates => {
    const all = paths.statesOn(date, field);
    if (!known.has(all)) known.set(all, statesAt(all, indices));
    return known.get(all) as DatedStates;
  };
  return { ...paths, count: indices.length, groupSize: 1, statesOn };
}

function applyPricer(pricerFor: (scenario: number) => Pricer, states: DatedStates): Float64Array {
  const { count, factor, variance, second, cash, equity, property } = states;
  const variances = Object.entries(states.indexVariances ?? {});
  const other = { factor: 0, variance: second?.variance ?? 0, covariance: second?.covariance ?? 0 };
  const indexVariances: Record<string, number> = {};
  const state = { factor: 0, variance, second: other, indexVariances, equity: 1, property: 1, cash: 1 };
  const values = new Float64Array(count);
  for (let scenario = 0; scenario < count; scenario++) {
    if (factor) state.factor = factor[scenario];
    if (second) other.factor = second.factor[scenario];
    for (const [name, column] of variances) indexVariances[name] = column[scenario];
    if (property) state.property = property[scenario];
    state.equity = equity[scenario];
    state.cash = cash[scenario];
    values[scenario] = pricerFor(scenario)(state);
  }
  return values;
}

/** The model, fitted again to one scenario's own curve. Its gap is linear between maturities and flat outside them. */
function basisOfScenario(
  basis: PricingBasis,
  date: number,
  { maturities, gaps }: CurveGaps,
  scenario: number,
): PricingBasis {
  const own = gaps.map((gap) => gap[scenario]);
  const logPrices = (time: number): number =>
    basis.logPrices(time) - Math.max(time - date, 0) * interpolate(maturities, own, time - date);
  return { ...basis, logPrices };
}

function lastDate(instrument: Instrument): number {
  if ('maturity' in instrument) return instrument.maturity;
  return 'expiry' in instrument ? instrument.expiry + ('tenor' in instrument ? instrument.tenor : 0) : 0;
}

/** With what it pays on the states' date. The instrument must not pay, fix or expire earlier. */
export function valuesOnStates(
  instrument: Instrument,
  basis: PricingBasis,
  states: DatedStates,
  field = 'instrument',
): Float64Array {
  const pricer = pricerAt(instrument, basis, states.date, field);
  if ('index' in instrument && !states[instrument.index]) {
    throw new InputError(
      'inconsistent',
      `${field}.index`,
      `is '${instrument.index}', but the scenarios have no such index`,
    );
  }
  const { date, factor, curveGaps } = states;
  if (instrument.kind === 'indexOption' && instrument.expiry > date + SAME_DATE) {
    const { index } = instrument;
    if (basis.indices.get(index)?.model.kind === 'heston' && !states.indexVariances?.[index])
      throw new InputError(
        'inconsistent',
        field,
        `is priced under Heston, but the scenarios have no ${index}.variance`,
      );
  }
  const needsRates = lastDate(instrument) > date + SAME_DATE;
  if (needsRates && !factor) {
    const problem = `depends on the rates of year ${date}: give the scenarios zeroCurves, or shortRates for whole years`;
    throw new InputError('inconsistent', field, problem);
  }
  if (!needsRates || !curveGaps) return applyPricer(() => pricer, states);
  return applyPricer(
    (scenario) => pricerAt(instrument, basisOfScenario(basis, date, curveGaps, scenario), date),
    states,
  );
}
