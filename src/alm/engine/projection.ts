import type { CurveStress } from '../../core/curve-stress.js';
import { InputError } from '../../core/errors.js';
import type { TaskContext } from '../../core/executor.js';
import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import { Program } from '../../formula/program.js';
import type { Numbers } from '../../formula/table.js';
import { LANES } from '../../kernels/lanes.js';
import { MarketViews } from '../../models/dynamics/market-views.js';
import { cohortYears } from '../products/liabilities.js';
import { rateWeights, weightsFor } from './combine.js';
import { FundProjection } from './fund-projection.js';
import type { Position } from './position.js';
import type { Transition } from './prepared-stress.js';
import { fundRun, type ProjectionPlan } from './projection-plan.js';
import { twinShocks } from './twin-shocks.js';

/**
 * What each output adds up, of a fund's accounts. Units are worth exactly their price, so a best estimate takes that in
 * place of what selling them brings in, and loses their noise. `guaranteedEstimate` needs a plan that follows it.
 */
const OUTPUTS = {
  ownFunds: { ownFunds: 1 },
  bestEstimate: { bestEstimate: 1, unitGain: -1 },
  guaranteedEstimate: { guaranteedEstimate: 1, unitGain: -1 },
  recoverables: { recoverables: 1 },
  /** These two add up to the assets with the best estimate and with own funds. */
  ownFundsBeforeReinsurance: { ownFunds: 1, recoverables: -1 },
  netEstimate: { bestEstimate: 1, unitGain: -1, recoverables: -1 },
  /** Above 0 when some fund's assets ever fell short. */
  shortfall: { shortfall: 1 },
} as const;

/** A row of lanes, and what multiplies it in a sum. */
export type Term = readonly [row: Numbers, sign: number];

export type Output = keyof typeof OUTPUTS;

/** Called after each stressed fund's year, while it is still selected and its flows are in place. The base is -1. */
export type YearObserver = (shock: number, year: number) => void;

export interface ProjectionSettings {
  /** 64 by default. With 1 the formulas run as they were written, and nothing is compiled. */
  readonly lanes?: number;
  /** For a derivative: how many results, and over how wide a range of rates the crediting rule's jump is smoothed. */
  readonly derivative?: { readonly directions: number; readonly smoothing: number };
}

/** Steps between two yields: under a millisecond's work, or a few when a user's rule is in them. */
const WORK_AT_ONCE = 2048;

/** More than the kernels and cursor moves of a block of paths. */
function callsOf({ liabilities, shocks }: ProjectionPlan): number {
  const all = [
    liabilities,
    ...shocks.map((shock) => shock.funds.map((own, index) => own.liabilities ?? liabilities[index])),
  ];
  return all
    .flat()
    .reduce((calls, own) => calls + 96 * (own.order.length + own.later.length) + 12 * cohortYears(own), 0);
}

/**
 * One fund or several on one block of paths. Declare any steps of your own and `link` it. It then goes through up to four stages:
 * `open` it today, `runOuter` to the plan's year, `applyShocks` there, then `run` every shock to the horizon, as often
 * as wanted. Each stage depends only on the ones before it, never on an earlier block.
 */
export class Projection {
  readonly program: Program;
  readonly market: MarketViews;
  readonly funds: readonly FundProjection[];
  /** Of each shock. */
  private readonly views: readonly number[];
  /** The shocks that see one curve follow each other, so that it and the assets' prices are worked out once for them all. */
  private readonly byView: readonly number[];
  /** Where an output is a sum, by its shock and name. */
  private readonly sums = new Map<string, Float64Array>();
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
    this.funds = plan.funds.map(
      (_, index) =>
        new FundProjection(
          program,
          fundRun(plan, index, Boolean(derivative)),
          this.market,
          context,
          derivative?.smoothing ?? 0,
          twinShocks(plan, index),
        ),
    );
    if (year > 0) program.keep(this.market.paths.shownState().map(([, field]) => field));
    if (plan.guaranteed) program.keep(this.funds.map(({ tables }) => tables.accounts.guaranteedEstimate));
    const { base } = this.market;
    this.views = shocks.map(({ stress }) => (stress.curve ? base + 1 + curves.indexOf(stress.curve) : base));
    const hasOwnTerms = (shock: number): number =>
      Number(!this.funds.every(({ tables }) => tables.assets.haveSameTerms(shock, -1)));
    this.byView = [...shocks.keys()].sort(
      (first, second) => this.views[first] - this.views[second] || hasOwnTerms(first) - hasOwnTerms(second),
    );
  }

  *link(): Steps<this> {
    yield* this.program.link();
    this.market.load();
    for (const fund of this.funds) yield* fund.load();
    return this;
  }

  private viewOf(shock: number): number {
    return shock < 0 ? this.market.base : this.views[shock];
  }

  /** Calls `write` once for all lanes, or for each lane with its own transition. */
  private eachTransition(write: (transition: Transition, lane?: number) => void): void {
    const { transitions } = this;
    for (const [lane, transition] of transitions.entries())
      write(transition, transitions.length > 1 ? lane : undefined);
  }

  /** Puts the base at today, just after the plan's transition, or another, or one for each lane. */
  open(transitions: readonly Transition[] = [this.plan.transition]): void {
    const { market, funds } = this;
    const before = this.transitions;
    this.transitions = transitions;
    this.eachTransition((transition, lane) => {
      const old = before.length === transitions.length ? before[lane ?? 0] : undefined;
      if (transition === old) return;
      market.paths.stressVolatilities(transition.stress, lane);
      for (const [index, fund] of funds.entries())
        fund.writeTransition(transition.funds[index], old?.funds[index], lane);
    });
    market.open((lane) => transitions[lane % transitions.length].logRatios);
    market.select(market.base);
    market.compareWith(0);
    for (const fund of funds) {
      fund.select(-1, 0);
      fund.stress.apply(-1);
    }
  }

  /** Takes the base to the plan's year, on a table with a row for each normal of those years. */
  *runOuter(normals: Float64Array, observe?: YearObserver): Steps<void> {
    if (this.plan.year === 0) return;
    for (const fund of this.funds) yield* fund.start(-1);
    this.market.paths.setNormals(normals);
    yield* this.advance([-1], this.plan.year, observe);
  }

  /**
   * Starts each shock from the base. Its values are then as of the plan's year, and its own funds start from the
   * shareholders' assets. `equityOn` can give each path its own equity shock, where the plan is by path.
   */
  applyShocks(equityOn?: (shock: number, lane: number) => Stress['equity']): void {
    const { market, plan, funds } = this;
    market.applyShocks();
    market.compareWith(market.base);
    for (const shock of plan.shocks.keys()) {
      this.eachTransition((transition, lane) => {
        const equity = equityOn && { equity: equityOn(shock, lane ?? 0) };
        for (const [index, fund] of funds.entries()) fund.writeShock(shock, transition.funds[index], lane, equity);
      });
      market.select(this.views[shock]);
      for (const fund of funds) fund.applyShock(shock);
    }
    market.paths.save();
  }

  /** Takes every shock to the horizon, on a table of 64 lanes with a row for each normal of those years. Give the same observer each time. */
  *run(normals: Float64Array, observe?: YearObserver, firstLane = 0): Steps<void> {
    const { market, plan } = this;
    market.paths.restore(plan.year);
    market.paths.setNormals(normals, firstLane);
    yield* this.program.repeat(() => this.runShocks(observe));
  }

  private *runShocks(observe?: YearObserver): Steps<void> {
    for (const shock of this.plan.shocks.keys()) for (const fund of this.funds) yield* fund.start(shock);
    yield* this.advance(this.byView, this.plan.market.years, observe);
  }

  private *advance(shocks: readonly number[], lastYear: number, observe?: YearObserver): Steps<void> {
    const { market, funds } = this;
    let work = 0;
    while (market.paths.date < lastYear) {
      market.advance();
      const year = market.paths.date;
      for (let at = 0; at < shocks.length; at++) {
        const view = this.viewOf(shocks[at]);
        if (at === 0 || view !== this.viewOf(shocks[at - 1])) market.follow(view);
        for (const fund of funds) work += yield* fund.runYear(shocks[at], year, view);
        observe?.(shocks[at], year);
        if (work < WORK_AT_ONCE) continue;
        work = 0;
        yield;
      }
    }
  }

  /** The rows that an output adds up, with their signs. The base's units have no starting value to be set against. */
  termsOf(shock: number, name: Output, index?: number, layer = 0): Term[] {
    return (index === undefined ? this.funds : [this.funds[index]]).flatMap((fund) => {
      const { accounts } = fund.tables;
      const isAbsent = {
        unitGain: shock < 0 || accounts.units.length === 0,
        recoverables: accounts.treaties.length === 0,
      };
      return Object.entries(OUTPUTS[name])
        .filter(([field]) => !isAbsent[field as 'unitGain'])
        .map(([field, sign]): Term => [fund.row(shock, accounts[field as 'ownFunds'], layer), sign]);
    });
  }

  /** On every lane, once `run` has ended: of all the funds together, or of one. The row lasts until the next run. */
  output(shock: number, name: Output, fund?: number): Numbers {
    const terms = this.termsOf(shock, name, fund);
    if (terms.length === 1) return terms[0][0];
    const key = `${shock} ${name} ${fund}`;
    const sums = this.sums.get(key)?.fill(0) ?? new Float64Array(this.program.lanes);
    this.sums.set(key, sums);
    for (const [row, sign] of terms) for (let lane = 0; lane < sums.length; lane++) sums[lane] += sign * row[lane];
    return sums;
  }

  /** Asks `backward` for the slopes of the first shock's output on the first lanes, in a direction from 1. */
  seed(name: Output, direction: number, lanes: number): void {
    for (const [row, sign] of this.termsOf(0, name, undefined, direction)) row.fill(sign, 0, lanes);
  }

  /** The base just after `open` or `runOuter`, or a shock just after `applyShocks`. The rows last until the next call. */
  positionOf(shock = -1, fund?: number): Position<Numbers> {
    const { market, plan, program } = this;
    market.select(this.viewOf(shock));
    const positions = (fund === undefined ? this.funds : [this.funds[fund]]).map((own) => {
      own.select(shock, shock < 0 ? market.paths.date : plan.year, false);
      own.position.measure();
      return own.position.fields;
    });
    const rows = (Object.keys(positions[0]) as (keyof Position)[]).map((name) => {
      const all = positions.map((fields) => program.row(fields[name]));
      if (all.length === 1) return [name, all[0]];
      const weights = weightsFor(name, rateWeights(plan.funds));
      return [
        name,
        Float64Array.from(all[0], (_, lane) => all.reduce((sum, row, at) => sum + weights[at] * row[lane], 0)),
      ];
    });
    return Object.fromEntries(rows);
  }

  /** Stops a run rather than let a NaN reach a maximum, which could turn it into a charge of zero. */
  requireFinite(firstPath: number): void {
    for (const shock of this.plan.shocks.keys()) {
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
