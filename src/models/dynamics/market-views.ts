import type { CurveStress } from '../../core/curve-stress.js';
import type { TaskContext } from '../../core/executor.js';
import type { RateConverter } from '../../curves/curve-stress.js';
import { call, callInto } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { Cursor, type Table } from '../../formula/table.js';
import type { CreditClass } from '../credit-model.js';
import { CHUNK } from './affine-prices.js';
import { BondPrices } from './bond-prices.js';
import { type CreditCurve, type CreditView, indexationCurve, issuerCurve } from './credit-curve.js';
import { CurveShift } from './curve-shift.js';
import { exponentiate, shiftCurve, shiftOutcome, toAnnual, toContinuous } from './market.formula.generated.js';
import type { CurvePoint, MarketOutcome, Shift } from './market.formula.js';
import { MarketPaths } from './market-paths.js';
import { longestMaturity, type MarketPlan, maturitiesAt } from './market-plan.js';

/** The market as one scenario sees it at a year's end, on one path. */
export interface MarketView {
  /** Over the year just ended. */
  readonly discount: number;
  readonly shortRate: number;
  /** Each total-return index over its level a year ago, by name. Property's is 1 where the market has none. */
  readonly growth: Readonly<Record<string, number>>;
  /** The same for each index that a class of equity follows, in the order of `followedIndices`. */
  readonly equities: readonly number[];
  /** The price index over its level a year ago, or 1 where the market has none. */
  readonly inflation: number;
  /** Only the classes of issuer that have a default intensity are here. */
  readonly credit: Readonly<Record<CreditClass, CreditView>>;
  /** The price index as a class of issuer would be, over what today's swaps expect. It is here only where a bond follows it. */
  readonly indexation?: CreditView;
  /** By whole maturity from 0. Those past the fund's longest bond at this date are not kept up. */
  readonly curve: readonly Readonly<CurvePoint>[];
}

export interface MarketViewsOptions {
  readonly context: TaskContext;
  /** Whether the curve may be changed today, and whether each path may have its own change and volatilities. */
  readonly transition: boolean;
  readonly byPath: boolean;
  /** Each is a view of its own, from `year` on. */
  readonly shocks: readonly CurveStress[];
  readonly year: number;
}

/** A market on a block of paths, seen on several curves that share its draws and its exponentials. View 0 is plain. */
export class MarketViews {
  readonly paths: MarketPaths;
  /** The fields of the selected view, and those of the curve that `compareWith` names. */
  readonly fields: MarketView;
  readonly otherCurve: MarketView['curve'];
  /** The view after today's transition. Shock i has the view `base + 1 + i`. */
  readonly base: number;
  private readonly prices: BondPrices;
  private readonly credit: readonly CreditCurve[];
  /** For each view from 1. */
  private readonly shifts: readonly CurveShift[];
  private readonly shiftTable: Table<Shift>;
  private readonly shiftLength: number;
  private readonly outcome: Cursor<MarketOutcome>;
  private readonly cursors: Readonly<Record<'curve' | 'other' | 'written', Cursor<CurvePoint>>>;
  private readonly now: Cursor<Shift>;
  private readonly shiftOutcome: Step;
  private readonly shiftCurve: Step;
  private readonly converter?: RateConverter & { exponentiate(values: Float64Array): void };

  constructor(
    program: Program,
    private readonly plan: MarketPlan,
    { context, transition, byPath, shocks, year }: MarketViewsOptions,
  ) {
    this.base = Number(transition);
    const others = this.base + shocks.length;
    this.paths = new MarketPaths(program, plan.dynamics, { steps: plan.years, context, otherOutcomes: others, byPath });
    this.prices = new BondPrices(program, plan, this.paths, others);
    const issuers = Object.keys(plan.dynamics.credit ?? {}) as CreditClass[];
    const defaults = issuers.map((name) => issuerCurve(program, plan, this.paths, name));
    const indexation = plan.indexation && indexationCurve(program, plan.indexation, this.paths);
    this.credit = indexation ? [...defaults, indexation] : defaults;
    const { points } = this.prices;
    const shared = !byPath && (year === 0 || shocks.length === 0);
    const width = shared ? 1 : program.lanes;
    this.shifts = [
      ...(transition ? [new CurveShift(plan, width, 0)] : []),
      ...shocks.map((stress) => new CurveShift(plan, width, year, stress)),
    ];
    this.shiftLength = plan.logPrices.length + CHUNK + 2;
    this.shiftTable = program.table(
      { ratio: 1, shortRate: 1 },
      { count: others * this.shiftLength, shared, input: true },
    );
    this.now = new Cursor(this.shiftTable);
    this.outcome = new Cursor(this.paths.outcomes);
    this.cursors = { curve: new Cursor(points), other: new Cursor(points), written: new Cursor(points) };
    if (width > 1) this.converter = converterOn(program);

    const { discount, shortRate, growth } = this.outcome.fields;
    const named = Object.fromEntries(this.paths.indices.map((name, index) => [name, growth[index]]));
    const length = longestMaturity(plan) + 1;
    this.fields = {
      discount,
      shortRate,
      growth: { property: 1, ...named },
      equities: plan.dynamics.followed.map((name) => named[name]),
      inflation: this.paths.parts.inflation?.growth ?? 1,
      credit: Object.fromEntries(issuers.map((name, index) => [name, this.credit[index].view])) as MarketView['credit'],
      indexation: indexation?.view,
      curve: this.cursors.curve.window(length),
    };
    this.otherCurve = this.cursors.other.window(length);
    const [written, plain] = [this.cursors.written, points.cursor].map((cursor) => cursor.window(CHUNK + 1));
    const ifShifted = <T>(calls: T): T[] => (others > 0 ? [calls] : []);
    const now = this.now.fields;
    this.shiftOutcome = program.step(
      ifShifted(call(shiftOutcome, this.outcome.fields, this.paths.outcomes.fields, this.shiftTable.fields, now)),
    );
    this.shiftCurve = program.step(
      ifShifted(call(shiftCurve, written, plain, this.shiftTable.cursor.window(CHUNK + 1), now)),
    );
  }

  /** Once the program is linked. */
  load(): void {
    this.paths.load();
    this.prices.load();
    for (const curve of this.credit) curve.load();
    const ratio = new Float64Array(this.shiftTable.count).fill(1);
    this.shiftTable.writeColumns(0, { ratio, shortRate: [] });
  }

  /** Copies a view's shift to where the kernels read it. */
  private publish(view: number): void {
    const { logRatios, shortRates } = this.shifts[view - 1];
    const ratios = this.converter ? logRatios.slice() : logRatios.map(Math.exp);
    this.converter?.exponentiate(ratios);
    this.shiftTable.writeRows((view - 1) * this.shiftLength, { ratio: ratios, shortRate: shortRates });
  }

  /** Puts the market at today, just after each path's transition. */
  open(logRatiosOf: (lane: number) => readonly number[] | undefined): void {
    this.paths.reset();
    this.prices.update();
    for (const curve of this.credit) curve.update();
    if (this.base === 0) return;
    this.shifts[0].assign(logRatiosOf);
    this.publish(this.base);
    this.updateCurve(this.base);
  }

  /** Starts each shock's view from the base's, at the shocks' date. */
  applyShocks(): void {
    for (let view = this.base + 1; view <= this.shifts.length; view++) {
      this.shifts[view - 1].update(this.paths, this.converter, this.base === 0 ? undefined : this.shifts[0]);
      this.publish(view);
      this.updateCurve(view);
    }
  }

  /** Moves the plain view on a year. Each other one then needs `follow`. */
  advance(): void {
    this.paths.advance();
    this.prices.update();
    for (const curve of this.credit) curve.update();
  }

  /** Takes a view through the year that the market has just stepped, and selects it. */
  follow(view: number): void {
    this.select(view);
    if (view === 0) return;
    this.shiftTable.moveTo(this.updateCurve(view) - 1);
    this.shiftOutcome();
  }

  /** Returns the record of the view's shift for the present date. */
  private updateCurve(view: number): number {
    const { prices, paths } = this;
    const now = (view - 1) * this.shiftLength + paths.date - this.shifts[view - 1].year;
    this.now.moveTo(now);
    for (let maturity = 0, longest = maturitiesAt(this.plan, paths.date); maturity < longest; maturity += CHUNK) {
      prices.points.moveTo(maturity);
      this.cursors.written.moveTo(view * prices.length + maturity);
      this.shiftTable.moveTo(now + maturity);
      this.shiftCurve();
    }
    return now;
  }

  select(view: number): void {
    this.outcome.moveTo(view);
    this.cursors.curve.moveTo(view * this.prices.length);
  }

  /** `otherCurve` then starts at a maturity of that view. */
  compareWith(view: number, maturity = 0): void {
    this.cursors.other.moveTo(view * this.prices.length + maturity);
  }
}

/** Exponentials and logarithms of whole rows, several times faster than the runtime's own. */
function converterOn(program: Program): NonNullable<MarketViews['converter']> {
  const { value } = program.table({ value: 1 }).fields;
  program.keep(value);
  const rowByRow = (formula: (value: number) => number): ((values: Float64Array) => void) => {
    const step = program.step(callInto(value, formula, value));
    return (values) => {
      const row = program.row(value);
      for (let at = 0; at < values.length; at += row.length) {
        row.set(values.subarray(at, at + row.length));
        step();
        values.set(row, at);
      }
    };
  };
  return { toAnnual: rowByRow(toAnnual), toContinuous: rowByRow(toContinuous), exponentiate: rowByRow(exponentiate) };
}
