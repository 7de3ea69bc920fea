import type { CurveStress } from '../../core/curve-stress.js';
import type { TaskContext } from '../../core/executor.js';
import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import { LANES } from '../../kernels/lanes.js';
import type { SimulationKernels, SimulationWorkspace } from '../../kernels/simulation.js';
import { CurveShift } from '../../models/dynamics/curve-shift.js';
import { MarketBlock } from '../../models/dynamics/market-block.js';
import { MarketView } from '../../models/dynamics/market-view.js';
import { bondStrategyOf } from '../bond-strategies.js';
import { Account, cohortStart, column } from '../ledger.js';
import { LineTable } from '../line-table.js';
import { resolveRules } from '../management-steps.js';
import { openAssets, openCohorts, stressHoldings } from '../opening.js';
import { growShareholderAssets } from '../other-assets.js';
import type { Liabilities } from '../products/savings/cohorts.js';
import { type Scenario, shareholderValue } from '../scenario.js';
import type { Transition } from './prepared-stress.js';
import type { ProjectionPlan } from './projection-plan.js';
import { runYear } from './year.js';

/** Called after each scenario's year, while its flows are still in place. */
export type YearObserver = (scenario: Scenario, year: number) => void;

/** Scenario-years between two yields: a few milliseconds' work. */
const YIELD_EVERY = 32;

function needsOthers({ lapses, allocation }: Stress): boolean {
  return Boolean(lapses?.mass || allocation);
}

/**
 * A fund on one block of paths. It goes through up to four stages:
 * `open` it today, `runOuter` to the plan's year, `applyStresses` there, then `run` every scenario to the horizon,
 * as often as wanted. Each stage depends only on the ones before it, never on an earlier block.
 */
export class Projection {
  /** The fund before the scenarios' own stresses. Its own funds are its deflated profits so far. */
  readonly base: Scenario;
  readonly scenarios: readonly Scenario[];
  private readonly kernels: SimulationKernels;
  private readonly plain: MarketView;
  private readonly transitionShift: CurveShift;
  /** The scenarios that see each curve, which is built once for them all. */
  private readonly groups: readonly (readonly Scenario[])[];
  private readonly saved: { readonly market: Float64Array; readonly states: readonly Float64Array[] };
  private readonly normals: Float64Array;
  private transitionOf: (path: number) => Transition;

  constructor(
    workspace: SimulationWorkspace,
    readonly plan: ProjectionPlan,
    context: TaskContext,
    readonly market = new MarketBlock(workspace, plan.market),
  ) {
    const { fund, year, detailed } = plan;
    this.kernels = workspace.kernels;
    this.transitionOf = () => plan.transition;
    this.normals = workspace.rows(plan.market.years * plan.market.normalsPerYear);
    this.plain = new MarketView(workspace, market);
    this.transitionShift = new CurveShift(workspace, market, 0);
    const bonds = bondStrategyOf(workspace.kernels, fund);
    const rules = resolveRules(fund.management, context);
    const tablesOf = (): LineTable[] =>
      [fund.portfolio, fund.shareholders].map(({ lines }) => new LineTable(workspace, lines));
    const scenarioOf = (
      view: MarketView,
      liabilities: Liabilities,
      [lines, shareholderLines]: LineTable[],
    ): Scenario => {
      const vintageStart = fund.ladder.couponRates.length * LANES;
      const accountStart = vintageStart + fund.vintageYears * LANES;
      const state = workspace.doubles(accountStart + cohortStart(liabilities.cohorts.length));
      const parts = {
        coupons: state.subarray(0, vintageStart),
        vintages: state.subarray(vintageStart, accountStart),
        accounts: state.subarray(accountStart),
      };
      const steps = { detailed, holdsOthers: false, weightsByPath: false };
      return {
        fund,
        liabilities,
        liabilitiesByPath: undefined,
        view,
        bonds,
        lines,
        shareholderLines,
        rules,
        state,
        ...parts,
        ...steps,
      };
    };

    this.base = scenarioOf(new MarketView(workspace, market), plan.liabilities, tablesOf());
    const views = new Map<CurveStress | undefined, MarketView>([[undefined, this.base.view]]);
    this.scenarios = plan.stresses.map(({ stress: { curve }, liabilities = plan.liabilities, lineFactors }) => {
      if (!views.has(curve))
        views.set(curve, new MarketView(workspace, market, new CurveShift(workspace, market, year, curve)));
      const tables = lineFactors.some(Boolean) ? tablesOf() : [this.base.lines, this.base.shareholderLines];
      return scenarioOf(views.get(curve) as MarketView, liabilities, tables);
    });
    this.groups = [...views.values()]
      .map((view) => this.scenarios.filter((scenario) => scenario.view === view))
      .filter((group) => group.length > 0);
    this.saved = { market: market.table.slice(), states: this.scenarios.map(({ state }) => state.slice()) };
  }

  /** Puts the base at today, just after the plan's transition or, on each path, its own. */
  open(transitions?: readonly Transition[]): void {
    const { base, market, plan, plain } = this;
    const all = transitions ?? [plan.transition];
    const transitionOf = (path: number): Transition => all[transitions ? path : 0];
    this.transitionOf = transitionOf;
    market.reset();
    for (let path = 0; path < LANES; path++) market.stressVolatilities(transitionOf(path).stress, path);
    market.price();
    base.view.shift = all.some(({ logRatios }) => logRatios) ? this.transitionShift : undefined;
    base.view.shift?.assign((path) => transitionOf(path).logRatios);
    base.view.updateCurve();
    base.lines.fill((path) => transitionOf(path).lineFactors[0]);
    base.shareholderLines.fill((path) => transitionOf(path).lineFactors[1]);
    base.holdsOthers = plan.fund.holdsOthers || all.some(({ stress }) => needsOthers(stress));
    base.weightsByPath = Boolean(base.rules.equityWeight) || all.some(({ stress }) => stress.allocation);
    const byPath = transitions?.some(({ liabilities }) => liabilities);
    base.liabilitiesByPath = byPath ? all.map(({ liabilities }) => liabilities ?? plan.liabilities) : undefined;

    openAssets(base, Math.exp(plan.market.logPrices[1]));
    if (base.view.shift && base.bonds.afterCurveShock) {
      plain.updateCurve();
      base.bonds.afterCurveShock(base, plain);
    }
    this.revalue(base);
    for (let path = 0; path < LANES; path++) {
      for (const [place, rate] of transitionOf(path).ladderCoupons?.entries() ?? [])
        base.coupons[place * LANES + path] = rate;
      stressHoldings(base, transitionOf(path).stress, path);
    }
    openCohorts(base);
  }

  /** Takes the base to the plan's year, on a table with a row for each normal of those years. */
  *runOuter(normals: Float64Array, observe?: YearObserver): Steps<void> {
    const { base } = this;
    yield* this.advance([[base]], this.plan.year, normals, (_, year) => {
      growShareholderAssets(base, year);
      observe?.(base, year);
    });
    this.revalue(base);
  }

  /**
   * Starts each scenario from the base, under its own stress. Its values are then as of the plan's year, and its own
   * funds start from the shareholders' assets. `equityOn` can give each path its own equity shock.
   */
  applyStresses(equityOn?: (scenario: number, path: number) => Stress['equity']): void {
    const { base, plan, transitionOf } = this;
    for (const [{ view }] of this.groups) {
      if (view === base.view) continue;
      view.shift?.update(base.view.shift);
      view.updateCurve();
    }
    for (const [index, scenario] of this.scenarios.entries()) {
      const { stress, lineFactors, liabilities } = plan.stresses[index];
      const { accounts } = scenario;
      if (liabilities && base.liabilitiesByPath)
        throw new RangeError('Life shocks cannot follow life transitions that differ by path');
      scenario.state.set(
        liabilities ? base.state.subarray(0, base.state.length - base.accounts.length + Account.Cohorts) : base.state,
      );
      scenario.liabilitiesByPath = base.liabilitiesByPath;
      scenario.holdsOthers = base.holdsOthers || needsOthers(stress);
      scenario.weightsByPath = base.weightsByPath || Boolean(stress.allocation);
      if (scenario.lines !== base.lines) {
        scenario.lines.fill((path) => transitionOf(path).lineFactors[0], lineFactors[0], plan.year);
        scenario.shareholderLines.fill((path) => transitionOf(path).lineFactors[1], lineFactors[1], plan.year);
      }
      if (stress.curve) scenario.bonds.afterCurveShock?.(scenario, base.view);
      this.revalue(scenario);
      for (let path = 0; path < LANES; path++) {
        const own = equityOn ? { ...stress, equity: equityOn(index, path) } : stress;
        stressHoldings(scenario, own, path, transitionOf(path).stress);
        accounts[Account.OwnFunds + path] = shareholderValue(scenario, path);
      }
      if (liabilities) openCohorts(scenario);
      if (plan.year > 0) {
        column(accounts, Account.Deflator).fill(1);
        column(accounts, Account.BestEstimate).fill(0);
        column(accounts, Account.GuaranteedEstimate).fill(0);
      }
      this.saved.states[index].set(scenario.state);
    }
    this.saved.market.set(this.market.table);
  }

  /** Takes every scenario from its stress to the horizon, on a table with a row for each normal of those years. */
  run(normals: Float64Array, observe?: YearObserver): Steps<void> {
    this.market.table.set(this.saved.market);
    this.market.year = this.plan.year;
    for (const [index, { state }] of this.scenarios.entries()) state.set(this.saved.states[index]);
    return this.advance(this.groups, this.plan.market.years, normals, observe);
  }

  /** Scenarios share line tables, so this must come before a scenario's bonds are valued outside a year's steps. */
  revalue({ view, lines, shareholderLines }: Scenario): void {
    lines.revalue(view, this.market.year);
    shareholderLines.revalue(view, this.market.year);
  }

  private *advance(
    groups: Projection['groups'],
    lastYear: number,
    given: Float64Array,
    observe?: YearObserver,
  ): Steps<void> {
    const { market, kernels } = this;
    // The kernels read only this workspace.
    const normals = given.buffer === this.normals.buffer ? given : this.normals;
    if (normals !== given) normals.set(given);
    for (let row = 0, work = 0; market.year < lastYear; row += market.plan.normalsPerYear) {
      market.step(normals, row);
      for (const group of groups) {
        group[0].view.update();
        for (const scenario of group) {
          runYear(kernels, scenario, market.year);
          observe?.(scenario, market.year);
        }
        work += group.length;
      }
      if (work < YIELD_EVERY) continue;
      work = 0;
      yield;
    }
  }
}
