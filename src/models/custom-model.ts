// A user's own model of rates or of an index. dynamics/custom-process.ts runs it.

import { fields, kind, nested, numberIn, parse, wholeNumber, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { CustomReference } from '../core/executor.js';
import { ownCodeSchema, secureOwnCode } from '../core/own-code.js';
import { seal } from '../core/specification.js';
import { type Curve, checkCurve } from '../curves/curve.js';
import type { IndexOutcome, RateOutcome } from './dynamics/process.js';

/** The two ends of a step, in years from today. */
export interface StepDates {
  /** When the step begins, in years from today. */
  readonly start: number;
  /** When it ends, in years from today. */
  readonly end: number;
}

/** A risk-neutral total-return index. Its `step` sets `outcome.growth`, whose mean must be `exp(outcome.accrual)`. */
export interface IndexProcess<State = Record<string, number>> {
  /** Today's, as numbers by name. Each path has a copy, which `step` changes. */
  readonly state: State;
  /** Moves one path over one step. `shocks` are standard normals, and `scale` must multiply every volatility. */
  step(state: State, shocks: readonly number[], dates: StepDates, outcome: IndexOutcome, scale: number): void;
}

/** A risk-neutral short rate. It need not fit today's curve: the library adds the sure shift that does. */
export interface RateProcess<State = Record<string, number>> {
  /** Today's, as numbers by name. Each path has a copy, which `step` changes. */
  readonly state: State;
  /**
   * Moves one path over one step, and sets `outcome`. `shocks` are standard normals, and `scale` must multiply every
   * volatility.
   */
  step(state: State, shocks: readonly number[], dates: StepDates, outcome: RateOutcome, scale: number): void;
  /** The model's own price, at `date`, of 1 paid `maturity` years later. */
  bondPrice(state: Readonly<State>, date: number, maturity: number, scale: number): number;
}

/** The input of {@link customRates}. */
export interface CustomRatesInput<State = unknown> extends Omit<CustomIndexInput, 'process'> {
  /** A function runs inline only. A reference's export is called with its parameters, and returns the process. */
  readonly process: (() => RateProcess<State>) | CustomReference;
  /** The model reprices this curve exactly. */
  readonly curve: Curve;
}

/** A rate model of your own, for a market's `rates`. */
export interface CustomRates extends Required<CustomRatesInput> {
  readonly kind: 'customRates';
}

/** The input of {@link customIndex}. */
export interface CustomIndexInput<State = unknown> {
  /** A function runs inline only. A reference's export is called with its parameters, and returns the process. */
  readonly process: (() => IndexProcess<State>) | CustomReference;
  /** How many normals a step takes, 1 by default. The market's correlations are with the first, and the rest are independent. */
  readonly shocks?: number;
  /** Multiplies the `scale` that the process is given. 1 by default: `projectFund` keeps a stress of volatility here. */
  readonly scale?: number;
}

/** An index model of your own, for a market's `equity`, `property` or `indices`. */
export interface CustomIndex extends Required<CustomIndexInput> {
  readonly kind: 'customIndex';
}

function customFields() {
  return {
    process: ownCodeSchema<() => never>(),
    shocks: withDefault(wholeNumber(1, 32), 1),
    scale: withDefault(numberIn(0, 100), 1),
  };
}

function secure<Model extends CustomRates | CustomIndex>(model: Model, field: string): Model {
  return seal(secureOwnCode(model, ['process'], field));
}

function ratesSchema() {
  return fields({ kind: kind('customRates'), curve: nested('a curve'), ...customFields() });
}

export function checkCustomRates(value: unknown, field: string): CustomRates {
  const model = parse(ratesSchema, value, field);
  return secure({ ...model, curve: checkCurve(model.curve, `${field}.curve`) }, field);
}

/**
 * Your own rate model, shifted to fit a curve. It takes the place of any other in a simulation.
 *
 * @example
 * ```js
 * // Ho and Lee's model, dr = 0.006 dW. The second shock completes the integral of the rate over a step.
 * const hoLee = () => ({
 *   state: { rate: 0 },
 *   step(state, shocks, { start, end }, outcome, scale) {
 *     const years = end - start;
 *     const deviation = 0.006 * scale * Math.sqrt(years);
 *     outcome.accrual = years * (state.rate + deviation * (shocks[0] / 2 + shocks[1] / Math.sqrt(12)));
 *     state.rate += deviation * shocks[0];
 *     outcome.shortRate = state.rate;
 *   },
 *   bondPrice: ({ rate }, date, maturity, scale) =>
 *     Math.exp(-rate * maturity + ((0.006 * scale) ** 2 * maturity ** 3) / 6),
 * });
 * const own = marketModel({ ...market, rates: customRates({ curve, process: hoLee, shocks: 2 }) });
 * ```
 */
export function customRates<State>(input: CustomRatesInput<State>): CustomRates {
  return checkCustomRates(input, 'rates');
}

function indexSchema() {
  return fields({ kind: kind('customIndex'), ...customFields() });
}

export function checkCustomIndex(value: unknown, field: string): CustomIndex {
  return secure(parse(indexSchema, value, field), field);
}

/**
 * Your own model of equity, property or a named index.
 *
 * @example
 * ```js
 * const lognormal = () => ({
 *   state: {},
 *   step(state, shocks, { start, end }, outcome, scale) {
 *     const deviation = 0.2 * scale * Math.sqrt(end - start);
 *     outcome.growth = Math.exp(outcome.accrual + deviation * shocks[0] - deviation ** 2 / 2);
 *   },
 * });
 * const own = marketModel({ ...market, equity: customIndex({ process: lognormal }) });
 * ```
 */
export function customIndex<State>(input: CustomIndexInput<State>): CustomIndex {
  return checkCustomIndex(input, 'equity');
}

/** For whatever needs a closed form. */
export function refuseCustom(field: string): never {
  throw new InputError('type', field, 'is a process of your own, which can be simulated but has no closed forms');
}
