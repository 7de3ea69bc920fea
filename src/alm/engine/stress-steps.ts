// Applying a stress to a fund's accounts and assets.

import { InputError } from '../../core/errors.js';
import type { Stress } from '../../core/stress.js';
import { copyValues } from '../../formula/arithmetic.formula.generated.js';
import { type Call, call } from '../../formula/call.js';
import type { Step } from '../../formula/program.js';
import { anyValues, listOf, type Table, templateOf } from '../../formula/table.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import { totalOf } from '../assets/holdings.js';
import type { FundTables } from './fund-tables.js';
import { requireWeights } from './management-calls.js';
import type { FundStress } from './prepared-stress.js';
import { changeAccounts, switchHolding } from './stress.formula.generated.js';
import type { FundChange, Overdraft } from './stress.formula.js';
import { unitMarket } from './unit-plan.js';
import { stressUnits } from './units.formula.generated.js';
import type { UnitChange } from './units.formula.js';

interface Changes {
  readonly fund: FundChange;
  readonly assets: readonly unknown[];
  readonly units: readonly UnitChange[];
}

export class StressSteps {
  /** Record 0 is the transition's, and each shock's follows. */
  readonly changes: Table<Changes>;
  private readonly overdraft?: Overdraft;
  /** Each starts the selected frame, from today's or from the source's, and applies the selected changes. */
  private readonly fromToday: Step;
  private readonly change: Step;

  constructor(
    private readonly tables: FundTables,
    curveBefore: MarketView['curve'],
  ) {
    const { program, plan, assets, accounts, holdings, market, rules, frames, opening } = tables;
    const { transition, shocks, byPath } = plan;
    const planned = templateOf(this.changesOf(transition), ...shocks.map((shock) => this.changesOf(shock, transition)));
    const switches = byPath?.allocation || Boolean(planned.fund.equityTilt || planned.fund.propertyTilt);
    const tilt = Number(switches);
    const template = byPath
      ? {
          fund: { equityTilt: tilt, propertyTilt: tilt, leaving: Number(byPath.life), loss: planned.fund.loss },
          assets: anyValues(planned.assets),
          units: anyValues(planned.units),
        }
      : planned;
    this.changes = program.table(template, { count: 1 + shocks.length, shared: !byPath, input: true });
    const { fund, assets: own, units } = this.changes.fields;
    const overdraft = program.table({ asked: 0, available: 0 }).fields;
    program.keep(overdraft);
    if (switches) this.overdraft = overdraft;

    const switchTo = (name: 'equity' | 'property', share: number): Call[] => [
      ...assets.value(0, holdings),
      call(switchHolding, holdings, holdings[name], share, overdraft, rules),
      ...assets.scale(holdings, ['bonds', name]),
      ...assets.buy(0, holdings, true, ['bonds', name]),
    ];
    this.fromToday = program.step(call(copyValues, listOf(frames.fields), listOf(opening.fields)));
    // Prices first, then weights, then policies.
    this.change = program.step(
      assets.held.flatMap(({ asset, state, market: seen }, index) =>
        asset.applyChange ? call(asset.applyChange, state, own[index], seen, curveBefore) : [],
      ),
      plan.fund.units.map((unit, at) => {
        const before = unit.bondYears > 0 ? curveBefore[unit.bondYears].price : 1;
        return call(stressUnits, accounts.units[at], rules.unitFunds[at], units[at], unitMarket(unit, market), before);
      }),
      switches ? [...switchTo('equity', fund.equityTilt), ...switchTo('property', fund.propertyTilt)] : [],
      call(changeAccounts, accounts, holdings.cash, fund),
      assets.buy(0, holdings, true, ['cash']),
    );
  }

  /** Where a mass lapse's payment is in a record of changes. */
  get leavingOffset(): number {
    return listOf(this.changes.fields).indexOf(this.changes.fields.fund.leaving);
  }

  private changesOf({ stress, effects, units, liabilities }: FundStress, earlier?: FundStress): Changes {
    const { fund, year } = this.tables.plan;
    const paid = earlier?.liabilities?.leavingNow ?? 0;
    return {
      fund: {
        equityTilt: stress.allocation?.equity ?? 0,
        propertyTilt: stress.allocation?.property ?? 0,
        leaving: liabilities ? liabilities.leavingNow - paid : 0,
        loss: totalOf(fund.sections, ({ losses }) => losses?.[stress.name ?? '']?.[year] ?? 0),
      },
      units,
      assets: this.tables.assets.held.map(({ asset }, index) =>
        asset.changeUnder?.({ stress, effect: effects[index] }, earlier?.stress),
      ),
    };
  }

  /** A user's rule for the weight of equity has its own answers checked instead. */
  private checkWeights(stresses: readonly Stress[], firstYear: number, lastYear: number): void {
    const { weights, management } = this.tables.plan.fund;
    if (management?.equityWeight || !stresses.some(({ allocation }) => allocation)) return;
    const tiltOf = (name: 'equity' | 'property'): number =>
      stresses.reduce((sum, { allocation }) => sum + (allocation?.[name] ?? 0), 0);
    const [equityTilt, propertyTilt] = [tiltOf('equity'), tiltOf('property')];
    for (let year = firstYear; year <= lastYear; year++) {
      const planned = {
        year,
        equity: weights.equity[year],
        property: weights.property[year],
        cash: weights.cash[year],
      };
      requireWeights(planned, equityTilt, propertyTilt, 'stress.allocation');
    }
  }

  writeTransition(transition: FundStress, lane?: number): void {
    this.checkWeights([transition.stress], 1, this.tables.plan.year);
    this.changes.write(0, this.changesOf(transition), lane);
  }

  writeShock(index: number, shock: FundStress, transition: FundStress, lane?: number): void {
    const { year, fund } = this.tables.plan;
    this.checkWeights([transition.stress, shock.stress], year + 1, fund.horizon - 1);
    this.changes.write(1 + index, this.changesOf(shock, transition), lane);
  }

  /** On the selected frame and views. A shock of -1 is the transition, which starts the frame from today. */
  apply(shock: number): void {
    const { overdraft, tables } = this;
    this.changes.moveTo(1 + shock);
    if (shock < 0) this.fromToday();
    this.change();
    if (!overdraft) return;
    const [asked, available] = [overdraft.asked, overdraft.available].map((field) => tables.program.row(field));
    const lane = asked.findIndex(Boolean);
    if (lane < 0) return;
    const problem = `moves ${asked[lane]} out of a holding worth ${available[lane]}`;
    asked.fill(0);
    throw new InputError('range', 'stress.allocation', problem);
  }
}
