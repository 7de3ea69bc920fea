import type { TaskContext } from '../../core/executor.js';
import type { Stress } from '../../core/stress.js';
import { atOnce, type Steps } from '../../core/turns.js';
import { copyValues } from '../../formula/arithmetic.formula.generated.js';
import { call } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { listOf, type Numbers, type Table } from '../../formula/table.js';
import type { MarketViews } from '../../models/dynamics/market-views.js';
import type { Outlook } from './accounts.js';
import { COHORTS_AT_ONCE, type CohortPlaces } from './cohort-tables.js';
import { FundTables } from './fund-tables.js';
import { settleTreaties } from './lines.formula.generated.js';
import { declarePosition } from './position.js';
import type { FundStress } from './prepared-stress.js';
import type { FundRun } from './projection-plan.js';
import { startScenario } from './stress.formula.generated.js';
import { StressSteps } from './stress-steps.js';
import { unitChanges } from './unit-plan.js';
import { type YearPhases, yearPhases } from './year.js';

interface LaterYears {
  readonly prices: Table<Pick<Outlook, 'pricesAtStart' | 'pricesAtEnd'>>;
  readonly cohorts: readonly Step[];
  readonly settle: Step;
}

/** One fund of a projection, which selects the market's view. A shock of -1 is the base, which comes before them all. */
export class FundProjection {
  readonly tables: FundTables;
  readonly stress: StressSteps;
  /** Fields, which `measure` brings up to date for the selected shock. */
  readonly position: ReturnType<typeof declarePosition>;
  private readonly phases: YearPhases;
  private readonly later?: LaterYears;
  private readonly copyFrame: Step;
  private readonly startFrame: Step;
  /** What the assets' prices were last worked out for. */
  private readonly priced = { shock: 0, year: 0, view: 0 };

  constructor(
    private readonly program: Program,
    readonly plan: FundRun,
    private readonly market: MarketViews,
    context: TaskContext,
    smoothing: number,
    private readonly twins: readonly number[],
  ) {
    this.tables = new FundTables(program, plan, market.fields, context, smoothing);
    const { frames, source, accounts } = this.tables;
    this.stress = new StressSteps(this.tables, market.otherCurve);
    this.phases = yearPhases(this.tables, context);
    this.position = declarePosition(this.tables);
    this.copyFrame = program.step(call(copyValues, listOf(frames.fields), listOf(source.fields)));
    const { shareholderAssets } = this.position.fields;
    this.startFrame = program.step(
      call(startScenario, accounts, shareholderAssets, this.stress.changes.fields.fund.loss, plan.year === 0),
    );
    if (plan.liabilities.later.length > 0) this.later = this.declareLaterYears();
    program.keep(accounts.shortfall, accounts.recoverables, accounts.unitGain);
  }

  private declareLaterYears(): LaterYears {
    const { program, market, plan } = this;
    const { cohorts, accounts, flows, rules } = this.tables;
    const prices = program.table(
      { pricesAtStart: 1, pricesAtEnd: 1 },
      { count: plan.fund.laterPrices.length, shared: true },
    );
    const outlook = { start: market.otherCurve[0].price, end: market.otherCurve[1].price, ...prices.fields };
    return {
      prices,
      cohorts: cohorts.steps(({ rules: { valueLater }, state, terms, flows: into }) =>
        valueLater ? [call(valueLater, state, terms, into, outlook)] : [],
      ),
      settle: program.step(accounts.treaties.length > 0 ? call(settleTreaties, accounts, flows, rules) : []),
    };
  }

  /** Once the program is linked. */
  *load(): Steps<void> {
    const { laterPrices } = this.plan.fund;
    this.tables.load();
    this.later?.prices.writeColumns(0, { pricesAtStart: laterPrices, pricesAtEnd: laterPrices.slice(1) });
    yield* this.tables.cohorts.load();
  }

  private placesOf(shock: number): CohortPlaces {
    const { cohorts } = this.tables;
    return shock < 0 ? cohorts.base : cohorts.shocked[shock];
  }

  /** The frames are the base's, then each shock's as it starts, then each shock's as it runs. */
  private frameOf(shock: number, isRunning: boolean): number {
    return shock < 0 ? 0 : 1 + shock + (isRunning ? this.plan.shocks.length : 0);
  }

  select(shock: number, year: number, isRunning = true): void {
    const { frames, weights, assets } = this.tables;
    frames.moveTo(this.frameOf(shock, isRunning));
    weights.moveTo(year);
    assets.select(shock, year);
  }

  /** Writes a transition, on one lane or on all, where it differs from the one that was there. */
  writeTransition(transition: FundStress, old: FundStress | undefined, lane?: number): void {
    const { plan, tables } = this;
    this.stress.writeTransition(transition, lane);
    if (!old || transition.effects.some(Boolean) || old.effects.some(Boolean)) tables.assets.write(transition, lane);
    const liabilities = transition.liabilities ?? plan.liabilities;
    if (liabilities !== (old?.liabilities ?? plan.liabilities))
      atOnce(tables.cohorts.write(tables.cohorts.base, liabilities, lane));
  }

  /** `equity` takes the place of the shock's own. */
  writeShock(
    shock: number,
    transition: FundStress,
    lane?: number,
    equity?: { readonly equity: Stress['equity'] },
  ): void {
    const { shocks, byPath, fund } = this.plan;
    if (shocks[shock].liabilities && byPath?.life)
      throw new RangeError('Life shocks cannot follow life transitions that differ by path');
    const stress = { ...shocks[shock].stress, ...equity };
    this.stress.writeShock(
      shock,
      equity ? { ...shocks[shock], stress, units: unitChanges(fund.units, stress) } : shocks[shock],
      transition,
      lane,
    );
  }

  /** Starts a shock from the base, once it has been written. */
  applyShock(shock: number): void {
    this.tables.source.moveTo(0);
    this.select(shock, this.plan.year, false);
    this.copyFrame();
    this.stress.apply(shock);
    this.position.measure();
    this.startFrame();
  }

  /** Readies the base for its years from today, or a shock for its own from where it started. */
  *start(shock: number): Steps<void> {
    const { source, frames, cohorts } = this.tables;
    this.priced.year = 0;
    if (this.twins[shock] < shock) return;
    if (shock >= 0) {
      source.moveTo(this.frameOf(shock, false));
      frames.moveTo(this.frameOf(shock, true));
      this.copyFrame();
    }
    yield* cohorts.start(this.placesOf(shock), shock >= 0 && this.plan.year > 0);
  }

  private valueLaterYears(places: CohortPlaces, view: number): void {
    const { later, tables, plan } = this;
    if (!later) return;
    for (const [years, list] of places.liabilities.later.entries()) {
      this.market.compareWith(view, years);
      later.prices.moveTo(years);
      tables.cohorts.each(later.cohorts, places, list, plan.fund.horizon + years + 1);
      later.settle();
    }
  }

  private price(shock: number, year: number, view: number): void {
    const { priced } = this;
    if (year === priced.year && view === priced.view && this.tables.assets.haveSameTerms(shock, priced.shock)) return;
    for (const step of this.phases.prices) step();
    Object.assign(priced, { shock, year, view });
  }

  /** Takes a shock through the year that the market has just stepped on `view`. Returns about how many steps that took. */
  *runYear(shock: number, year: number, view: number): Steps<number> {
    const { phases, plan } = this;
    if (year > plan.fund.horizon || this.twins[shock] < shock) return 0;
    const steps = year === plan.fund.horizon ? phases.closing : year <= plan.year ? phases.early : phases.ordinary;
    const places = this.placesOf(shock);
    this.select(shock, year);
    this.price(shock, year, view);
    for (let next = 0; next < steps.length; next++) {
      const phase = steps[next];
      if (typeof phase === 'function') phase();
      else if (phase === 'later') this.valueLaterYears(places, view);
      else {
        const list = places.liabilities[phase.list][year];
        for (let first = 0; first < list.length; first += COHORTS_AT_ONCE) {
          if (first > 0) yield;
          this.tables.cohorts.each(phase.steps, places, list, year, first, first + COHORTS_AT_ONCE);
        }
      }
    }
    return steps.length + places.liabilities.order[year].length + places.liabilities.others[year].length;
  }

  /** A kept field of the accounts on every lane, where a shock has run to. With a layer from 1, the row for its slope. */
  row(shock: number, field: number, layer = 0): Numbers {
    return this.program.row(field, this.frameOf(this.twins[shock] ?? shock, true), layer);
  }
}
