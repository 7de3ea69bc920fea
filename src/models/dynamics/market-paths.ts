import type { TaskContext } from '../../core/executor.js';
import type { Stress } from '../../core/stress.js';
import { copyValues } from '../../formula/arithmetic.formula.generated.js';
import { call, callInto } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { Cursor, listOf, mapLeaves, type Table, templateOf } from '../../formula/table.js';
import { LANES } from '../../kernels/lanes.js';
import { discountOver, weightedSum } from './market.formula.generated.js';
import type { MarketOutcome } from './market.formula.js';
import type { AffineState, Dynamics, PlacedProcess, Process } from './process.js';
import { processOf } from './processes.js';

export interface MarketPathsOptions {
  readonly steps: number;
  /** Finds a user's own process by its name. */
  readonly context: TaskContext;
  /** Room for the outcome as other curves see it. */
  readonly otherOutcomes?: number;
  /** Whether a stress may give each path its own volatilities. */
  readonly byPath?: boolean;
}

/** One process, with the fields that it works on. */
export interface MarketPart {
  readonly plan: PlacedProcess;
  readonly process: Process<unknown, unknown, unknown>;
  readonly state: unknown;
  readonly terms: unknown;
  readonly scale: number;
  /** Over the last step, on today's curve. Rates have their discount factor here. */
  readonly growth: number;
}

/** A market's processes on a block of paths, stepped on one table of normals. */
export class MarketPaths {
  /** The steps taken so far. */
  date = 0;
  /** Record 0 is the last step's. */
  readonly outcomes: Table<MarketOutcome>;
  /** The names of the outcome's indices. */
  readonly indices: readonly string[];
  /** By name: `rates`, each index, `inflation` and each class of credit. */
  readonly parts: Readonly<Record<string, MarketPart>>;
  private readonly normals: Table<number[]>;
  private readonly mixings: Table<Dynamics['mixings'][number]>;
  private readonly opening: Table<unknown[]>;
  /** For each of `scaled`. */
  private readonly scales: Table<number[]>;
  private readonly scaled: readonly NonNullable<PlacedProcess['scaledBy']>[];
  private readonly terms: readonly Table<unknown>[];
  private readonly saved: Cursor<unknown[]>;
  private readonly steps: Readonly<Record<'reset' | 'advance' | 'save' | 'restore', Step>>;

  constructor(
    private readonly program: Program,
    private readonly dynamics: Dynamics,
    { steps, context, otherOutcomes = 0, byPath = false }: MarketPathsOptions,
  ) {
    const { rates, indices, inflation, credit, mixings } = dynamics;
    // No change to the curve moves these.
    const untraded = { ...(inflation && { inflation }), ...credit };
    const named: Record<string, PlacedProcess> = { rates, ...indices, ...untraded };
    const plans = Object.values(named);
    const processes = plans.map((plan) => processOf(plan, context));
    const today = plans.map(({ state }, index) => state ?? processes[index].state);
    const states = program.table(today, { count: 2 });
    const [mixing] = mixings;
    const blanks = (names: object): number[] => Object.keys(names).map(() => 0);
    const working = program.table({ accrual: 0, shocks: blanks(mixing), untraded: blanks(untraded) }).fields;
    this.indices = Object.keys(indices);
    this.saved = new Cursor(states);
    this.opening = program.table(today, { shared: true });
    this.normals = program.table(
      mixing[0].map(() => 1),
      { count: steps },
    );
    this.mixings = program.table(templateOf(...mixings), { count: mixings.length, shared: true });
    this.scaled = [...new Set(plans.flatMap(({ scaledBy }) => scaledBy ?? []))];
    this.scales = program.table(
      this.scaled.map(() => 1),
      { shared: !byPath, input: true },
    );
    this.terms = plans.map(({ terms }) => program.table(templateOf(...terms), { count: steps, shared: true }));
    this.outcomes = program.table({ discount: 0, shortRate: 0, growth: blanks(indices) }, { count: 1 + otherOutcomes });

    const { discount, shortRate, growth } = this.outcomes.fields;
    const { accrual, shocks } = working;
    const growths = [discount, ...growth, ...working.untraded];
    const parts = plans.map(
      (plan, index): MarketPart => ({
        plan,
        process: processes[index],
        state: states.fields[index],
        terms: this.terms[index].fields,
        scale: plan.scaledBy ? this.scales.fields[this.scaled.indexOf(plan.scaledBy)] : 1,
        growth: growths[index],
      }),
    );
    this.parts = Object.fromEntries(Object.keys(named).map((name, index) => [name, parts[index]]));
    const calls = parts.map((part, index) => {
      const outcome = index === 0 ? { accrual, shortRate } : { accrual, growth: part.growth };
      const own = part.plan.shocks.map((shock) => shocks[shock]);
      return call(part.process.step, part.state, own, part.terms, outcome, part.scale);
    });
    const copy = (to: unknown, from: unknown): Step => program.step(call(copyValues, listOf(to), listOf(from)));
    this.steps = {
      reset: copy(states.fields, this.opening.fields),
      save: copy(this.saved.fields, states.fields),
      restore: copy(states.fields, this.saved.fields),
      advance: program.step(
        shocks.map((shock, row) => callInto(shock, weightedSum, this.mixings.fields[row], this.normals.fields)),
        calls,
        callInto(discount, discountOver, accrual),
      ),
    };
    program.keep(parts[0].state, parts[0].scale);
  }

  /** The fields of the state that a scenario set keeps, under the names of their series. */
  shownState(): [name: string, field: number][] {
    return Object.entries(this.parts).flatMap(([part, { plan, state }]) =>
      Object.entries(plan.shown ?? {}).map(([quantity, place]): [string, number] => [
        `${part}.${quantity}`,
        listOf(state)[place],
      ]),
    );
  }

  /** Once the program is linked. */
  load(): void {
    for (const [index, mixing] of this.dynamics.mixings.entries()) this.mixings.write(index, mixing);
    this.opening.write(0, this.opening.template);
    for (const [index, { plan }] of Object.values(this.parts).entries()) {
      for (const [step, terms] of plan.terms.entries()) this.terms[index].write(step, terms);
    }
    this.saved.moveTo(1);
    this.stressVolatilities({});
  }

  stressVolatilities({ volatilities }: Pick<Stress, 'volatilities'>, lane?: number): void {
    this.scales.write(
      0,
      this.scaled.map((name) => 1 + (volatilities?.[name] ?? 0)),
      lane,
    );
  }

  /** Takes the normals of the coming steps from a table of 64 lanes. A narrower program starts at `firstLane`. */
  setNormals(given: Float64Array, firstLane = 0): void {
    const { lanes } = this.program;
    const normals = this.normals.numbers().subarray(this.date * this.normals.size * lanes);
    const rows = Math.min(given.length / LANES, normals.length / lanes);
    if (lanes === LANES) normals.set(given.subarray(0, rows * LANES));
    for (let row = 0; lanes < LANES && row < rows; row++) {
      for (let lane = 0; lane < lanes; lane++) normals[row * lanes + lane] = given[row * LANES + firstLane + lane];
    }
  }

  /** Puts every path at today. */
  reset(): void {
    this.date = 0;
    this.steps.reset();
  }

  advance(): void {
    this.normals.moveTo(this.date);
    this.mixings.moveTo(this.dynamics.mixingOfStep[this.date]);
    for (const terms of this.terms) terms.moveTo(this.date);
    this.steps.advance();
    this.date++;
  }

  save(): void {
    this.steps.save();
  }

  /** Goes back to what was saved at `date`. */
  restore(date: number): void {
    this.date = date;
    this.steps.restore();
  }

  /** Sets `count` items of `rates` from `at` on to each path's continuous zero rate now, for one of the grid's maturities. */
  writeZeroRates(
    index: number,
    maturity: number,
    forwardRate: number,
    rates: Float64Array,
    at: number,
    count: number,
  ): void {
    rates.fill(forwardRate, at, at + count);
    if (this.date === 0) return;
    const { program, date } = this;
    const { curve, stepsPerYear } = this.dynamics;
    const { process, state, scale } = this.parts.rates;
    const scales = program.row(scale);
    if (!curve) {
      const logPriceRatio = process.logPriceRatio as NonNullable<typeof process.logPriceRatio>;
      for (let lane = 0; lane < count; lane++) {
        const own = mapLeaves(state, (field) => program.row(field as number)[lane]);
        rates[at + lane] -= logPriceRatio(own, date / stepsPerYear, maturity, scales[lane % scales.length]) / maturity;
      }
      return;
    }
    const convexity = curve.convexities[date][index] / maturity;
    for (let lane = 0; lane < count; lane++) rates[at + lane] += scales[lane % scales.length] ** 2 * convexity;
    for (const [factor, field] of (state as AffineState).factors.entries()) {
      const [row, loading] = [program.row(field), curve.loadings[index][factor] / maturity];
      for (let lane = 0; lane < count; lane++) rates[at + lane] += loading * row[lane];
    }
  }
}
