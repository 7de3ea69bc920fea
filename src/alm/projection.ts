import type { CurveStress, Stress } from '../core/stress.js';
import { LANES } from '../kernels/lanes.js';
import type { SimulationWorkspace } from '../kernels/simulation.js';
import { CurveShift } from '../models/curve-shift.js';
import { MarketBlock } from '../models/market-block.js';
import { NORMALS_PER_YEAR } from '../models/market-plan.js';
import { MarketView } from '../models/market-view.js';
import { payMargin, reallocate } from './asset-steps.js';
import { bondStrategyOf } from './bond-strategies.js';
import { closeFund } from './closing.js';
import { shareProfit } from './crediting.js';
import type { ProjectionPlan } from './fund-plan.js';
import { Flows, Ledger } from './ledger.js';
import { creditCohorts, payClaims, setCompetitorRate } from './liability-steps.js';
import type { Scenario } from './scenario.js';

/** Called after each scenario's year, while its flows are still in place. */
export type YearObserver = (scenario: Scenario, year: number) => void;

/** The policyholders' deposits are invested at the first year's weights, in bonds at par. */
function openFund({ fund, view, bonds, ledger }: Scenario): void {
  const deposits = fund.cohorts.reduce((sum, { reserve }) => sum + reserve, 0);
  const guaranteed = fund.cohorts.reduce((sum, { reserve, guaranteedRate }) => sum + reserve * guaranteedRate, 0);
  const equity = fund.equityWeights[0] * deposits;
  ledger.table.fill(0);
  for (const [index, { reserve }] of fund.cohorts.entries()) ledger.cohorts[index].reserve.fill(reserve);
  ledger.creditedRate.fill(deposits > 0 ? guaranteed / deposits : 0);
  ledger.equityValue.fill(equity);
  ledger.equityBook.fill(equity);
  ledger.bondNominal.fill(deposits - equity);
  ledger.bondBook.fill(deposits - equity);
  ledger.oneYearPrice.set(view.oneYearPrice);
  ledger.deflator.fill(1);
  bonds.open(ledger, view);
}

/** The fund's half of a stress. The market's half is already in the scenario's view. */
function stressFund({ view, bonds, ledger }: Scenario, stress: Stress, unstressed: MarketView): void {
  for (let path = 0; path < LANES; path++) ledger.equityValue[path] *= 1 + (stress.equity ?? 0);
  if (view.shift) bonds.afterCurveShock?.(ledger, unstressed, view);
}

function runYear(scenario: Scenario, year: number): void {
  scenario.bonds.age(scenario.ledger, scenario.view, scenario.flows);
  if (year === scenario.fund.horizon) {
    closeFund(scenario);
    return;
  }
  setCompetitorRate(scenario);
  payClaims(scenario, year);
  reallocate(scenario, year);
  shareProfit(scenario);
  creditCohorts(scenario);
  payMargin(scenario, year);
}

/** A fund under several stresses, on one block of shared paths. */
export class Projection {
  readonly market: MarketBlock;
  readonly scenarios: readonly Scenario[];
  /** The scenarios that see each curve, which is built once for them all. */
  private readonly groups: readonly (readonly Scenario[])[];
  private readonly openings: readonly Float64Array[];

  /** Leaves every scenario at today, just after its stress. */
  constructor(workspace: SimulationWorkspace, { market, fund, stresses }: ProjectionPlan) {
    this.market = new MarketBlock(workspace, market);
    const plain = new MarketView(workspace, this.market);
    const views = new Map<CurveStress | undefined, MarketView>([[undefined, plain]]);
    for (const { curve } of stresses) {
      if (!curve || views.has(curve)) continue;
      views.set(curve, new MarketView(workspace, this.market, new CurveShift(workspace, this.market, curve, 0)));
    }
    const flows = new Flows(workspace);
    const bonds = bondStrategyOf(workspace.kernels, fund);
    const scenarioOn = (view: MarketView, ledger: Ledger): Scenario => ({ fund, view, bonds, ledger, flows });
    this.scenarios = stresses.map(({ curve }) =>
      scenarioOn(views.get(curve) as MarketView, new Ledger(workspace, fund)),
    );
    this.groups = [...views.values()]
      .map((view) => this.scenarios.filter((scenario) => scenario.view === view))
      .filter((group) => group.length > 0);

    this.market.reset();
    this.market.price();
    for (const view of views.values()) {
      view.shift?.update();
      view.updateCurve();
    }
    this.openings = this.scenarios.map((scenario, index) => {
      openFund(scenarioOn(plain, scenario.ledger));
      stressFund(scenario, stresses[index], plain);
      return scenario.ledger.table.slice();
    });
  }

  /** Projects from today to the horizon on a table of normals, yielding now and then. */
  *run(normals: Float64Array, observe?: YearObserver): Generator<void, void, void> {
    this.market.reset();
    for (const [index, { ledger }] of this.scenarios.entries()) ledger.table.set(this.openings[index]);
    for (let year = 1; year <= this.market.plan.years; year++) {
      this.advance(normals, (year - 1) * NORMALS_PER_YEAR, observe);
      if (year % 8 === 1) yield;
    }
  }

  private advance(normals: Float64Array, row: number, observe?: YearObserver): void {
    this.market.step(normals, row);
    const { year } = this.market;
    for (const group of this.groups) {
      group[0].view.update();
      for (const scenario of group) {
        runYear(scenario, year);
        observe?.(scenario, year);
      }
    }
  }
}
