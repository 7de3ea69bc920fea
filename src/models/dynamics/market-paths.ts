import type { Stress } from '../../core/stress.js';
import { copyValues } from '../../formula/arithmetic.formula.generated.js';
import { call, callInto } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { Cursor, listOf, type Table, templateOfColumns } from '../../formula/table.js';
import { LANES } from '../../kernels/lanes.js';
import { discountOver, weightedSum } from './market.formula.generated.js';
import type { MarketOutcome } from './market.formula.js';
import type { AffineCurve, AffineState, Dynamics, ProcessPlan } from './process.js';
import { processOf } from './processes.js';

export interface MarketPathsOptions {
  readonly steps: number;
  /** Room for the outcome as other curves see it. */
  readonly otherOutcomes?: number;
  /** Whether a stress may give each path its own volatilities. */
  readonly byPath?: boolean;
}

/** A market's processes on a block of paths, stepped on one table of normals. */
export class MarketPaths {
  /** The steps taken so far. */
  date = 0;
  /** Record 0 is the last step's. */
  readonly outcomes: Table<MarketOutcome>;
  /** The names of the outcome's indices. */
  readonly indices: readonly string[];
  /** The rate process's state, terms and scale of volatility. */
  readonly rates: { readonly state: unknown; readonly terms: unknown; readonly scale: number };
  private readonly plans: readonly ProcessPlan[];
  private readonly normals: Table<number[]>;
  private readonly mixing: Table<Dynamics['mixing']>;
  private readonly opening: Table<unknown[]>;
  private readonly scales: Table<number[]>;
  private readonly terms: readonly Table<unknown>[];
  private readonly saved: Cursor<unknown[]>;
  private readonly steps: Readonly<Record<'reset' | 'advance' | 'save' | 'restore', Step>>;

  constructor(
    private readonly program: Program,
    private readonly dynamics: Dynamics,
    { steps, otherOutcomes = 0, byPath = false }: MarketPathsOptions,
  ) {
    const { mixing } = dynamics;
    this.indices = Object.keys(dynamics.indices);
    this.plans = [dynamics.rates, ...Object.values(dynamics.indices)];
    const today = this.plans.map(({ state }) => state);
    const states = program.table(today, { count: 2 });
    const working = program.table({ accrual: 0, shocks: mixing.map(() => 0) }).fields;
    this.saved = new Cursor(states);
    this.opening = program.table(today, { shared: true });
    this.normals = program.table(
      mixing.map(() => 1),
      { count: steps },
    );
    this.mixing = program.table(mixing, { shared: true });
    this.scales = program.table(
      today.map(() => 1),
      { shared: !byPath, input: true },
    );
    this.terms = this.plans.map(({ terms }) => program.table(templateOfColumns(terms), { count: steps, shared: true }));
    const blank = { discount: 0, shortRate: 0, growth: this.indices.map(() => 0) };
    this.outcomes = program.table(blank, { count: 1 + otherOutcomes });
    this.rates = { state: states.fields[0], terms: this.terms[0].fields, scale: this.scales.fields[0] };

    const { discount, shortRate, growth } = this.outcomes.fields;
    const { accrual, shocks } = working;
    const processes = this.plans.map((plan, index) => {
      const outcome = index === 0 ? { accrual, shortRate } : { accrual, growth: growth[index - 1] };
      const own = plan.shocks.map((shock) => shocks[shock]);
      return call(
        processOf(plan).step,
        states.fields[index],
        own,
        this.terms[index].fields,
        outcome,
        this.scales.fields[index],
      );
    });
    const copy = (to: unknown, from: unknown): Step => program.step(call(copyValues, listOf(to), listOf(from)));
    this.steps = {
      reset: copy(states.fields, this.opening.fields),
      save: copy(this.saved.fields, states.fields),
      restore: copy(states.fields, this.saved.fields),
      advance: program.step(
        shocks.map((shock, row) => callInto(shock, weightedSum, this.mixing.fields[row], this.normals.fields)),
        processes,
        callInto(discount, discountOver, accrual),
      ),
    };
    program.keep(this.rates.state, this.rates.scale);
  }

  /** Once the program is linked. */
  load(): void {
    this.mixing.write(0, this.dynamics.mixing);
    this.opening.write(
      0,
      this.plans.map(({ state }) => state),
    );
    for (const [index, { terms }] of this.plans.entries()) this.terms[index].writeColumns(0, terms);
    this.saved.moveTo(1);
    this.stressVolatilities({});
  }

  stressVolatilities({ volatilities }: Pick<Stress, 'volatilities'>, lane?: number): void {
    const changes: Readonly<Record<string, number | undefined>> = { ...volatilities };
    this.scales.write(
      0,
      ['rates', ...this.indices].map((name) => 1 + (changes[name] ?? 0)),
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
    const { program } = this;
    const { loadings, convexities } = this.dynamics.curve as AffineCurve;
    const { starts, width } = this.scales;
    const { values } = program;
    const [scales, convexity] = [starts[0] / values.BYTES_PER_ELEMENT, convexities[this.date][index] / maturity];
    for (let lane = 0; lane < count; lane++) rates[at + lane] += values[scales + (lane % width)] ** 2 * convexity;
    for (const [factor, field] of (this.rates.state as AffineState).factors.entries()) {
      const [row, loading] = [program.row(field), loadings[index][factor] / maturity];
      for (let lane = 0; lane < count; lane++) rates[at + lane] += loading * row[lane];
    }
  }
}
