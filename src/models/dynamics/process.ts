// The interface of a market model's parts. The engine knows rates, indices and imported scenarios only through it.
import type { Columns } from '../../formula/table.js';

/** What a rate process gives over one step. */
export interface RateOutcome {
  /** The integral of the short rate over the step. */
  accrual: number;
  /** At the step's end. */
  shortRate: number;
}

/** What an index process gives over one step, once the rates have moved. */
export interface IndexOutcome {
  readonly accrual: number;
  /** The total-return index, over its level a step ago. */
  growth: number;
}

/** The code of a process. Each function is for one path, and is compiled if it is a formula. */
export interface Process<State = never, Terms = never, Outcome = never> {
  /** `shocks` are standard normals, already correlated. `scale` multiplies volatilities, and is 1 but under a stress. */
  step(state: State, shocks: readonly number[], terms: Terms, outcome: Outcome, scale: number): void;
  /** For rates with no {@link AffineCurve}: after a step, sets item i to the price of 1 paid in i + 1 years. */
  priceBonds?(state: State, terms: Terms, prices: number[]): void;
}

/** The dates of a simulation, and the maturities that are priced on each. */
export interface Grid {
  /** From 0. */
  readonly times: readonly number[];
  readonly maturities: readonly number[];
  /** How many years of today's curve the short rates may use. With 0 they are not wanted. */
  readonly shortRateYears: number;
}

/** A process worked out on a grid. It is plain data, which crosses to a worker. */
export interface ProcessPlan<State = unknown, Terms = unknown> {
  /** Its line in processes.ts, and what that line's function is given. */
  readonly kind: string;
  readonly parameters?: unknown;
  /** Which of the market's shocks it takes. */
  readonly shocks: readonly number[];
  /** Today's. */
  readonly state: State;
  /** For each step. */
  readonly terms: Columns<Terms>;
}

/** The state of a rate process whose zero rates are linear in some factors, each 0 today. */
export interface AffineState {
  readonly factors: number[];
}

/** The price of maturity i on date t is today's forward price times exp(-loadings[i] . factors - scale^2 convexities[t][i]). */
export interface AffineCurve {
  readonly loadings: readonly (readonly number[])[];
  readonly convexities: readonly Float64Array[];
}

/** A whole market on a grid. */
export interface Dynamics {
  readonly rates: ProcessPlan;
  readonly curve?: AffineCurve;
  readonly indices: Readonly<Record<string, ProcessPlan>>;
  /** Row i gives shock i from a step's independent normals. */
  readonly mixing: readonly (readonly number[])[];
}
