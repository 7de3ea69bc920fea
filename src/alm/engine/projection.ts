import type { CurveStress } from '../../core/curve-stress.js';
import { InputError } from '../../core/errors.js';
import type { TaskContext } from '../../core/executor.js';
import type { Stress } from '../../core/stress.js';
import { atOnce, type Steps } from '../../core/turns.js';
import { copyValues } from '../../formula/arithmetic.formula.generated.js';
import { call } from '../../formula/call.js';
import { Program, type Step } from '../../formula/program.js';
import { listOf, mapLeaves, type Numbers } from '../../formula/table.js';
import { LANES } from '../../kernels/lanes.js';
import { MarketViews } from '../../models/dynamics/market-views.js';
import { COHORTS_AT_ONCE, type CohortPlaces } from './cohort-tables.js';
import { FundTables } from './fund-tables.js';
import { declarePosition, type Position } from './position.js';
import type { Transition } from './prepared-stress.js';
import type { ProjectionPlan } from './projection-plan.js';
import { startScenario } from './stress.formula.generated.js';
import { StressSteps } from './stress-steps.js';
import { type YearPhases, yearPhases } from './year.js';

/** The deflated cash flows, and whether the assets ever fell short. `guaranteedEstimate` needs a plan that follows it. */
export type Output = 'ownFunds' | 'bestEstimate' | 'guaranteedEstimate' | 'shortfall';

/** Called after each stressed fund's year, while it is still selected and its flows are in place. The base is -1. */
export type YearObserver = (shock: number, year: number) => void;

export interface ProjectionSettings {
  /** 64 by default. With 1 the formulas run as they were written, and nothing is compiled. */
  readonly lanes?: number;
  /** For a derivative: how many results, and over how wide a range of rates the crediting rule's jump is smoothed. */
  readonly derivative?: { readonly directions: number; readonly smoothing: number };
}

/** The fund before the shocks, or under one. */
interface StressedFund {
  readonly shock: number;
  readonly frame: number;
  readonly view: number;
  readonly cohorts: CohortPlaces;
}

/** Steps between two yields: under a millisecond's work, or a few when a user's rule is in them. */
const WORK_AT_ONCE = 2048;

/** More than the kernels and cursor moves of a block of paths. */
function callsOf({ liabilities, shocks }: ProjectionPlan): number {
  const years = [liabilities, ...shocks.map((shock) => shock.liabilities ?? liabilities)].flatMap(({ order }) => order);
  return years.reduce((calls, cohorts) => calls + 48 + 12 * cohorts.length, 0);
}

/**
 * A fund on one block of paths. Declare any steps of your own and `link` it. It then goes through up to four stages:
 * `open` it today, `runOuter` to the plan's year, `applyShocks` there, then `run` every shock to the horizon, as often
 * as wanted. Each stage depends only on the ones before it, never on an earlier block.
 */
export class Projection {
  readonly program: Program;
  readonly market: MarketViews;
  readonly tables: FundTables;
  readonly stress: StressSteps;
  /** Fields, which `measure` brings up to date for the selected fund. */
  readonly position: ReturnType<typeof declarePosition>;
  private readonly base: StressedFund;
  private readonly shocked: readonly StressedFund[];
  /** Those that see one curve follow each other, so that it is built once for them all. */
  private readonly byView: readonly StressedFund[];
  private readonly phases: YearPhases;
  private readonly copyFrame: Step;
  private readonly startFrame: Step;
  /** One for all lanes, or one for each. */
  private transitions: readonly Transition[] = [];

  constructor(
    readonly plan: ProjectionPlan,
    context: TaskContext,
    { lanes = LANES, derivative }: ProjectionSettings = {},
  ) {
    const { transition, shocks, byPath, year } = plan;
    const program = new Program({
      lanes,
      single: plan.precision === 'single',
      directions: derivative?.directions,
      repeated: callsOf(plan),
    });
    const curves = [...new Set(shocks.flatMap(({ stress }): CurveStress | [] => stress.curve ?? []))];
    const shifted = Boolean(transition.logRatios || byPath || derivative);
    this.program = program;
    this.market = new MarketViews(program, plan.market, {
      context,
      transition: shifted,
      byPath: Boolean(byPath),
      shocks: curves,
      year,
    });
    this.tables = new FundTables(program, plan, this.market.fields, derivative?.smoothing ?? 0);
    const { frames, source, accounts, cohorts } = this.tables;
    this.stress = new StressSteps(this.tables, this.market.otherCurve);
    this.phases = yearPhases(this.tables, context);
    this.position = declarePosition(this.tables);
    if (year > 0) program.keep(this.market.paths.shownState().map(([, field]) => field));
    this.copyFrame = program.step(call(copyValues, listOf(frames.fields), listOf(source.fields)));
    this.startFrame = program.step(call(startScenario, accounts, this.position.fields.shareholderAssets, year === 0));
    program.keep(accounts.shortfall, plan.guaranteed && accounts.guaranteedEstimate);

    const { base: view } = this.market;
    this.base = { shock: -1, frame: 0, view, cohorts: cohorts.base };
    this.shocked = shocks.map(({ stress }, shock) => ({
      shock,
      frame: 1 + shocks.length + shock,
      view: stress.curve ? view + 1 + curves.indexOf(stress.curve) : view,
      cohorts: cohorts.shocked[shock],
    }));
    this.byView = this.shocked.toSorted((first, second) => first.view - second.view);
  }

  *link(): Steps<this> {
    yield* this.program.link();
    this.market.load();
    this.tables.load();
    yield* this.tables.cohorts.load();
    return this;
  }

  private select({ shock, frame, view }: StressedFund, year: number): void {
    const { frames, weights, assets } = this.tables;
    frames.moveTo(frame);
    weights.moveTo(year);
    assets.select(shock, year);
    this.market.select(view);
  }

  /** Calls `write` once for all lanes, or for each lane with its own transition. */
  private eachTransition(write: (transition: Transition, lane?: number) => void): void {
    const { transitions } = this;
    for (const [lane, transition] of transitions.entries())
      write(transition, transitions.length > 1 ? lane : undefined);
  }

  /** Puts the base at today, just after the plan's transition, or another, or one for each lane. */
  open(transitions: readonly Transition[] = [this.plan.transition]): void {
    const { market, plan, tables } = this;
    const before = this.transitions;
    this.transitions = transitions;
    this.eachTransition((transition, lane) => {
      const old = before.length === transitions.length ? before[lane ?? 0] : undefined;
      if (transition === old) return;
      market.paths.stressVolatilities(transition.stress, lane);
      this.stress.writeTransition(transition, lane);
      if (!old || transition.effects.some(Boolean) || old.effects.some(Boolean)) tables.assets.write(transition, lane);
      const liabilities = transition.liabilities ?? plan.liabilities;
      if (liabilities !== (old?.liabilities ?? plan.liabilities))
        atOnce(tables.cohorts.write(tables.cohorts.base, liabilities, lane));
    });
    market.open((lane) => transitions[lane % transitions.length].logRatios);
    this.select(this.base, 0);
    market.compareWith(0);
    this.stress.apply(-1);
  }

  /** Takes the base to the plan's year, on a table with a row for each normal of those years. */
  *runOuter(normals: Float64Array, observe?: YearObserver): Steps<void> {
    if (this.plan.year === 0) return;
    yield* this.tables.cohorts.start(this.base.cohorts, false);
    this.market.paths.setNormals(normals);
    yield* this.advance([this.base], this.plan.year, observe);
  }

  /**
   * Starts each shock from the base. Its values are then as of the plan's year, and its own funds start from the
   * shareholders' assets. `equityOn` can give each path its own equity shock, where the plan is by path.
   */
  applyShocks(equityOn?: (shock: number, lane: number) => Stress['equity']): void {
    const { market, plan, tables } = this;
    market.applyShocks();
    market.compareWith(this.base.view);
    tables.source.moveTo(this.base.frame);
    for (const [index, shock] of plan.shocks.entries()) {
      if (shock.liabilities && plan.byPath?.life)
        throw new RangeError('Life shocks cannot follow life transitions that differ by path');
      this.eachTransition((transition, lane) => {
        const own = equityOn ? { ...shock, stress: { ...shock.stress, equity: equityOn(index, lane ?? 0) } } : shock;
        this.stress.writeShock(index, own, transition, lane);
      });
      this.selectStart(index);
      this.copyFrame();
      this.stress.apply(index);
      this.position.measure();
      this.startFrame();
    }
    market.paths.save();
  }

  private selectStart(shock: number): void {
    this.select({ ...this.shocked[shock], frame: 1 + shock }, this.plan.year);
  }

  /** Takes every shock to the horizon, on a table of 64 lanes with a row for each normal of those years. Give the same observer each time. */
  *run(normals: Float64Array, observe?: YearObserver, firstLane = 0): Steps<void> {
    const { market, plan } = this;
    market.paths.restore(plan.year);
    market.paths.setNormals(normals, firstLane);
    yield* this.program.repeat(() => this.runShocks(observe));
  }

  private *runShocks(observe?: YearObserver): Steps<void> {
    const { plan, tables } = this;
    for (const { shock, frame, cohorts } of this.shocked) {
      tables.source.moveTo(1 + shock);
      tables.frames.moveTo(frame);
      this.copyFrame();
      yield* tables.cohorts.start(cohorts, plan.year > 0);
    }
    yield* this.advance(this.byView, plan.fund.horizon, observe);
  }

  private *advance(funds: readonly StressedFund[], lastYear: number, observe?: YearObserver): Steps<void> {
    const { market, phases, plan } = this;
    const { cohorts } = this.tables;
    let work = 0;
    while (market.paths.date < lastYear) {
      market.advance();
      const year = market.paths.date;
      const steps = year === plan.fund.horizon ? phases.closing : year <= plan.year ? phases.early : phases.ordinary;
      for (let at = 0; at < funds.length; at++) {
        const fund = funds[at];
        if (at === 0 || fund.view !== funds[at - 1].view) market.follow(fund.view);
        this.select(fund, year);
        const count = fund.cohorts.liabilities.order[year].length;
        for (let next = 0; next < steps.length; next++) {
          const phase = steps[next];
          if (typeof phase === 'function') phase();
          for (let first = 0; typeof phase !== 'function' && first < count; first += COHORTS_AT_ONCE) {
            if (first > 0) yield;
            cohorts.each(phase, fund.cohorts, year, first, first + COHORTS_AT_ONCE);
          }
        }
        observe?.(fund.shock, year);
        work += count + steps.length;
        if (work < WORK_AT_ONCE) continue;
        work = 0;
        yield;
      }
    }
  }

  /** On every lane, once `run` has ended. With a layer from 1, the row for the output's slope in that direction. */
  output(shock: number, name: Output, layer = 0): Numbers {
    return this.program.row(this.tables.accounts[name], shock < 0 ? this.base.frame : this.shocked[shock].frame, layer);
  }

  /** The base just after `open` or `runOuter`, or a shock just after `applyShocks`. The rows last until the next call. */
  positionOf(shock = -1): Position<Numbers> {
    if (shock < 0) this.select(this.base, this.market.paths.date);
    else this.selectStart(shock);
    this.position.measure();
    return mapLeaves(this.position.fields, (field) => this.program.row(field as number)) as Position<Numbers>;
  }

  /** Stops a run rather than let a NaN reach a maximum, which could turn it into a charge of zero. */
  requireFinite(firstPath: number): void {
    for (const { shock } of this.shocked) {
      const [ownFunds, bestEstimate] = [this.output(shock, 'ownFunds'), this.output(shock, 'bestEstimate')];
      for (let lane = 0; lane < ownFunds.length; lane++) {
        if (Number.isFinite(ownFunds[lane] + bestEstimate[lane])) continue;
        const remedy = `Check its volatilities${this.program.single ? ", or use precision: 'double'" : ''}`;
        throw new InputError(
          'unsolvable',
          'market',
          `gives path ${firstPath + lane} a value that is not finite. ${remedy}`,
        );
      }
    }
  }
}
