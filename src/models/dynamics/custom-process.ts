// A user's own model as a process. Its code exists only where the paths run, so a plan holds just its name and the curve.
import { show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { TaskContext } from '../../core/executor.js';
import { logPricesOf } from '../../curves/log-prices.js';
import type { CustomIndex, CustomRates, IndexProcess, RateProcess, StepDates } from '../custom-model.js';
import type { Shock } from './mixing.js';
import type { Grid, IndexOutcome, Process, ProcessPlan, RateOutcome } from './process.js';

type State = Record<string, number>;

interface Source extends Pick<CustomRates | CustomIndex, 'process' | 'shocks' | 'scale'> {
  /** The model's, in errors. */
  readonly field: string;
}

interface RateSource extends Source {
  /** ln P(0, t) for whole years, as far as yearly bonds are priced. */
  readonly logPrices: readonly number[];
}

interface RateTerms extends StepDates {
  /** ln P(0, start) - ln P(0, end). */
  readonly forwardIntegral: number;
  /** The start of the year whose shift the short rate has, and today's forward rate for it. */
  readonly shiftYear: number;
  readonly forward: number;
}

/** Stands in for a process that only an executor has, where no step is ever taken. */
export const IDLE_PROCESS: RateProcess = { state: {}, step() {}, bondPrice: () => 1 };

export function customShocks(name: string, { shocks }: CustomRates | CustomIndex): Shock[] {
  return Array.from({ length: shocks }, (_, i) => (i === 0 ? { motion: name } : { normal: `${name}Shock${i + 1}` }));
}

function stepsOf({ times }: Grid): StepDates[] {
  return times.slice(1).map((end, step) => ({ start: times[step], end }));
}

export function planCustomIndex({ process, shocks, scale }: CustomIndex, grid: Grid, field: string): ProcessPlan {
  return { kind: 'customIndex', parameters: { process, shocks, scale, field }, terms: stepsOf(grid) };
}

export function planCustomRates({ curve, process, shocks, scale }: CustomRates, grid: Grid): ProcessPlan {
  const logPrices = logPricesOf(curve);
  const terms = stepsOf(grid).map(({ start, end }): RateTerms => {
    const shiftYear = Math.max(Math.min(end, grid.shortRateYears - 1), 0);
    const forward = grid.shortRateYears > 0 ? logPrices(shiftYear) - logPrices(shiftYear + 1) : 0;
    return { start, end, forwardIntegral: logPrices(start) - logPrices(end), shiftYear, forward };
  });
  const yearly = Array.from({ length: Math.floor(grid.maturities.at(-1) ?? 0) + 1 }, (_, year) => logPrices(year));
  const parameters: RateSource = { process, shocks, scale, field: 'market.rates', logPrices: yearly };
  return { kind: 'customRates', parameters, terms };
}

function fail({ field }: Source, problem: string): never {
  throw new InputError('type', `${field}.process`, problem);
}

function finiteResult(source: Source, name: string, value: number, end: number): number {
  return Number.isFinite(value) ? value : fail(source, `gave ${show(value)} for ${name} at year ${end}`);
}

/** The user's object, with its shape checked. A stress of volatility that its step ignored would give a charge of 0. */
function resolve<Made extends RateProcess | IndexProcess>(
  source: Source,
  context: TaskContext,
  functions: readonly string[],
): Made {
  const { process, field } = source;
  const made = (typeof process === 'function' ? process() : context.resolve(process, `${field}.process`)) as Made;
  const missing = functions.find((name) => typeof made?.[name as 'step'] !== 'function');
  if (missing) fail(source, `returned ${show(made)}, expected an object with a function ${missing}`);
  if (typeof made.state !== 'object' || made.state === null || !Object.values(made.state).every(Number.isFinite))
    fail(source, 'returned no state of today, expected finite numbers by name');
  const [down, up] = [-1, 1].map((shock) => {
    const [state, outcome] = [{ ...made.state }, { accrual: 0, shortRate: 0, growth: 0 }];
    made.step(state, new Array(source.shocks).fill(shock), { start: 0, end: 1 }, outcome, 0);
    return Object.values(outcome);
  });
  if (down.some((value, i) => Math.abs(value - up[i]) > 1e-9))
    fail(source, 'has a step that is random with a scale of 0. Multiply each volatility by scale, its last argument');
  return made;
}

export function customIndex(source: Source, context: TaskContext): Process<State, StepDates, IndexOutcome> {
  const made = resolve<IndexProcess>(source, context, ['step']);
  return {
    state: { ...made.state },
    step(state, shocks, dates, outcome, scale) {
      const own = { accrual: outcome.accrual, growth: Number.NaN };
      made.step(state, shocks, dates, own, scale * source.scale);
      outcome.growth = finiteResult(source, 'outcome.growth', own.growth, dates.end);
    },
  };
}

/** Dividing by the model's own prices of today, and multiplying by the curve's, is a sure shift of the short rate. */
export function customRates(source: RateSource, context: TaskContext): Process<State, RateTerms, RateOutcome> {
  const made = resolve<RateProcess>(source, context, ['step', 'bondPrice']);
  const today = Object.freeze({ ...made.state });
  const priceAt = (state: State, date: number, maturity: number, scale: number): number => {
    const price = made.bondPrice(state, date, maturity, scale * source.scale);
    if (price > 0 && price < Infinity) return price;
    return fail(
      source,
      `gave ${show(price)} for the bondPrice of ${maturity} years at year ${date}, in ${JSON.stringify(state)}`,
    );
  };
  const known = { scale: 1, prices: new Map<number, number>() };
  const priceToday = (date: number, scale: number): number => {
    if (scale !== known.scale) Object.assign(known, { scale, prices: new Map() });
    if (!known.prices.has(date)) known.prices.set(date, date > 0 ? priceAt(today, 0, date, scale) : 1);
    return known.prices.get(date) as number;
  };
  const ownForward = (from: number, to: number, scale: number): number =>
    priceToday(to, scale) / priceToday(from, scale);
  const priceRatio = (state: State, date: number, maturity: number, scale: number): number =>
    priceAt(state, date, maturity, scale) / ownForward(date, date + maturity, scale);
  const curve = source.logPrices.map(Math.exp);
  return {
    state: today,
    step(state, shocks, { start, end, forwardIntegral, shiftYear, forward }, outcome, scale) {
      const own = { accrual: Number.NaN, shortRate: Number.NaN };
      made.step(state, shocks, { start, end }, own, scale * source.scale);
      const shift = forward + Math.log(ownForward(shiftYear, shiftYear + 1, scale));
      const integratedShift = forwardIntegral + Math.log(ownForward(start, end, scale));
      outcome.accrual = finiteResult(source, 'outcome.accrual', own.accrual, end) + integratedShift;
      outcome.shortRate = finiteResult(source, 'outcome.shortRate', own.shortRate, end) + shift;
    },
    priceBonds(state, { end }, prices, scale) {
      const own = { ...state };
      for (let i = 0; i < prices.length; i++) {
        // A bond that outlives the last cash flow is never held.
        const later = curve[end + i + 1];
        prices[i] = later === undefined ? 1 : (later / curve[end]) * priceRatio(own, end, i + 1, scale);
      }
    },
    logPriceRatio: (state, date, maturity, scale) => Math.log(priceRatio(state, date, maturity, scale)),
  };
}
