// The interface of a market model's parts. The engine knows every model, and imported scenarios, only through it.
import type { CreditClass } from '../credit-model.js';

/** What a rate process gives over one step. */
export interface RateOutcome {
  /** The integral of the short rate over the step. */
  accrual: number;
  /** The short rate at the step's end, a continuously compounded decimal. */
  shortRate: number;
}

/** What an index process gives over one step, once the rates have moved. */
export interface IndexOutcome {
  /** The integral of the short rate over the step. */
  readonly accrual: number;
  /** The index, over its level a step ago. */
  growth: number;
}

/** The code of a process. Each function is for one path, and is compiled if it is a formula. */
export interface Process<State = never, Terms = never, Outcome = never> {
  /** `shocks` are standard normals, already correlated. `scale` multiplies volatilities, and is 1 but under a stress. */
  step(state: State, shocks: readonly number[], terms: Terms, outcome: Outcome, scale: number): void;
  /** For rates with no {@link AffineCurve}: after a step, sets item i to the price of 1 paid in i + 1 years. */
  priceBonds?(state: State, terms: Terms, prices: number[], scale: number): void;
  /** And if a later date needs their curve: the logarithm of a bond's price there, over today's forward price. */
  logPriceRatio?(state: State, date: number, maturity: number, scale: number): number;
  /** Today's, where the plan cannot know it. */
  readonly state?: State;
}

/** The dates of a simulation, and the maturities that are priced on each. */
export interface Grid {
  /** From 0, in equal steps. */
  readonly times: readonly number[];
  readonly stepsPerYear: number;
  readonly maturities: readonly number[];
  /** How many years of today's curve the short rates may use. With 0 they are not wanted. */
  readonly shortRateYears: number;
}

/** A process worked out on a grid. It is plain data, which crosses to a worker. */
export interface ProcessPlan<State = unknown, Terms = unknown> {
  /** Its line in processes.ts, and what that line's function is given. */
  readonly kind: string;
  readonly parameters?: unknown;
  /** Today's. */
  readonly state?: State;
  /** For each step. */
  readonly terms: readonly Terms[];
  /** What a scenario set keeps of the state: for the name of each series, the place of its number. */
  readonly shown?: Readonly<Record<string, number>>;
}

/** A process in its market. */
export interface PlacedProcess extends ProcessPlan {
  /** Which of the market's shocks it takes. */
  readonly shocks: readonly number[];
  /** The volatility whose stress is its `scale`. */
  readonly scaledBy?: 'rates' | 'equity' | 'property';
}

/** The state of a process whose prices have logarithms that are linear in some factors. */
export interface AffineState {
  readonly factors: number[];
}

/** The price of maturity i on date t is today's forward price times exp(-loadings[i] . factors - scale^2 convexities[t][i]). */
export interface AffineCurve {
  readonly loadings: readonly (readonly number[])[];
  readonly convexities: readonly Float64Array[];
}

/** The share of a holding that defaults leave, over what was expected today. Its curve gives that for later dates. */
export interface CreditProcess extends PlacedProcess {
  readonly curve: AffineCurve;
}

type Matrix = readonly (readonly number[])[];

/** A whole market on a grid. */
export interface Dynamics {
  readonly stepsPerYear: number;
  readonly rates: PlacedProcess;
  readonly curve?: AffineCurve;
  /** Total-return indices. */
  readonly indices: Readonly<Record<string, PlacedProcess>>;
  /** Those that the classes of equity follow. */
  readonly followed: readonly string[];
  readonly inflation?: PlacedProcess;
  readonly credit?: Readonly<Partial<Record<CreditClass, CreditProcess>>>;
  /** Row i of a matrix gives shock i from a step's independent normals. Most steps share one. */
  readonly mixings: readonly Matrix[];
  readonly mixingOfStep: readonly number[];
  /** Every normal of a step once, in groups of falling importance. */
  readonly importance: Matrix;
}
