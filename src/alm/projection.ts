import type { CurveStress } from '../core/curve-stress.js';
import type { Stress } from '../core/stress.js';
import { LANES } from '../kernels/lanes.js';
import type { SimulationKernels, SimulationWorkspace } from '../kernels/simulation.js';
import { CurveShift } from '../models/curve-shift.js';
import { MarketBlock } from '../models/market-block.js';
import { NORMALS_PER_YEAR } from '../models/market-plan.js';
import { MarketView } from '../models/market-view.js';
import { payMargin, reallocate } from './asset-steps.js';
import { bondStrategyOf } from './bond-strategies.js';
import { closeFund } from './closing.js';
import { shareProfit, takeLatentGain } from './crediting.js';
import type { ProjectionPlan } from './fund-plan.js';
import { Account, addressOf, CohortAccount, cohortStart, column } from './ledger.js';
import { creditCohorts, payClaims, setCompetitorRate } from './liability-steps.js';
import type { Scenario } from './scenario.js';

/** Called after each scenario's year, while its flows are still in place. */
export type YearObserver = (scenario: Scenario, year: number) => void;

/** The policyholders' deposits are invested at the first year's weights, in bonds at par. */
function openFund(scenario: Scenario): void {
  const { fund, view, bonds, accounts } = scenario;
  const deposits = fund.cohorts.reduce((sum, { reserve }) => sum + reserve, 0);
  const guaranteed = fund.cohorts.reduce((sum, { reserve, guaranteedRate }) => sum + reserve * guaranteedRate, 0);
  const equity = fund.equityWeights[0] * deposits;
  accounts.fill(0);
  for (const [index, { reserve }] of fund.cohorts.entries())
    column(accounts, cohortStart(index) + CohortAccount.Reserve).fill(reserve);
  column(accounts, Account.CreditedRate).fill(deposits > 0 ? guaranteed / deposits : 0);
  column(accounts, Account.EquityValue).fill(equity);
  column(accounts, Account.EquityBook).fill(equity);
  column(accounts, Account.BondNominal).fill(deposits - equity);
  column(accounts, Account.BondBook).fill(deposits - equity);
  column(accounts, Account.OneYearPrice).set(view.oneYearPrice);
  column(accounts, Account.Deflator).fill(1);
  bonds.open(scenario);
}

/** The fund's half of a stress. The market's half is already in the scenario's view. */
function stressFund(scenario: Scenario, stress: Stress, unstressed: MarketView): void {
  const { view, bonds, accounts } = scenario;
  for (let path = 0; path < LANES; path++) accounts[Account.EquityValue + path] *= 1 + ((stress.equity as number) ?? 0);
  if (view.shift) bonds.afterCurveShock?.(scenario, unstressed);
}

function runSteps(scenario: Scenario, year: number): void {
  setCompetitorRate(scenario);
  payClaims(scenario, year);
  reallocate(scenario, year);
  scenario.bonds.buy(scenario);
  scenario.accounts.set(scenario.view.oneYearPrice, Account.OneYearPrice);
  takeLatentGain(scenario);
  shareProfit(scenario);
  creditCohorts(scenario);
  payMargin(scenario, year);
}

function runYear(kernels: SimulationKernels, scenario: Scenario, year: number): void {
  const { fund, view, bonds, accounts } = scenario;
  kernels.multiplyRow(addressOf(accounts, Account.EquityValue), view.equityGrowth.byteOffset);
  bonds.age(scenario);
  if (year < fund.horizon) runSteps(scenario, year);
  else closeFund(scenario);

  const deflator = addressOf(accounts, Account.Deflator);
  kernels.multiplyRow(deflator, view.discount.byteOffset);
  kernels.addProduct(addressOf(accounts, Account.OwnFunds), deflator, addressOf(accounts, Account.Profit));
  kernels.addProduct(addressOf(accounts, Account.BestEstimate), deflator, addressOf(accounts, Account.Benefits));
}

/** A fund under several stresses, on one block of shared paths. */
export class Projection {
  readonly market: MarketBlock;
  readonly scenarios: readonly Scenario[];
  /** The scenarios that see each curve, which is built once for them all. */
  private readonly groups: readonly (readonly Scenario[])[];
  private readonly kernels: SimulationKernels;
  private readonly openings: readonly Float64Array[];

  /** Leaves every scenario at today, just after its stress. */
  constructor(workspace: SimulationWorkspace, { market, fund, stresses }: ProjectionPlan) {
    this.kernels = workspace.kernels;
    this.market = new MarketBlock(workspace, market);
    const plain = new MarketView(workspace, this.market);
    const views = new Map<CurveStress | undefined, MarketView>([[undefined, plain]]);
    for (const { curve } of stresses) {
      if (!curve || views.has(curve)) continue;
      views.set(curve, new MarketView(workspace, this.market, new CurveShift(workspace, this.market, curve, 0)));
    }
    const bonds = bondStrategyOf(workspace.kernels, fund);
    const couponStart = cohortStart(fund.cohorts.length);
    this.scenarios = stresses.map(({ curve }) => {
      const accounts = workspace.doubles(couponStart + fund.ladderYears * LANES);
      return {
        fund,
        view: views.get(curve) as MarketView,
        bonds,
        accounts,
        coupons: accounts.subarray(couponStart),
      };
    });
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
      openFund({ ...scenario, view: plain });
      stressFund(scenario, stresses[index], plain);
      return scenario.accounts.slice();
    });
  }

  /** Projects from today to the horizon on a table of normals, yielding now and then. */
  *run(normals: Float64Array, observe?: YearObserver): Generator<void, void, void> {
    this.market.reset();
    for (const [index, { accounts }] of this.scenarios.entries()) accounts.set(this.openings[index]);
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
        runYear(this.kernels, scenario, year);
        observe?.(scenario, year);
      }
    }
  }
}
