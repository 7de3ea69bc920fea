// What a unit of each stress does to the numbers that set-up gives the engine. Set-up is smooth and has no paths, so
// central differences give these to ten digits, and no part needs a backward form of its own.
import { EQUITY_CLASSES } from '../../core/asset-classes.js';
import type { Stress, StressInput } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import type { Table } from '../../formula/table.js';
import { classChange } from '../assets/index-holdings.js';
import type { Accounts } from '../engine/accounts.js';
import { planAssets } from '../engine/fund-plan.js';
import { openingFrame } from '../engine/fund-tables.js';
import { allLiabilities, type Transition, transitionPreparer, withLiabilities } from '../engine/prepared-stress.js';
import type { Projection } from '../engine/projection.js';
import { holdingsOf, type ValuationBasis } from '../engine/valuation-basis.js';
import { owedToday } from '../products/sections.js';
import { inputOffset, inputTables } from './slope-task.js';

/** The inputs that move, by their places among a batch's slopes, and how fast. */
export interface Direction {
  readonly places: readonly number[];
  readonly rates: readonly number[];
}

const STEP = 1e-5;

export function slopeAlong({ places, rates }: Direction, slopes: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < places.length; at++) sum += slopes[places[at]] * rates[at];
  return sum;
}

/** One stress of prices, spreads or volatilities after another. */
function followedBy(first: Stress, { equity, property, spreads, volatilities }: StressInput): Stress {
  const compound = (a = 0, b = 0): number => a + b + a * b;
  const each = <Key extends string>(keys: readonly Key[], of: (key: Key) => number) =>
    Object.fromEntries(keys.map((key) => [key, of(key)]));
  return {
    ...first,
    equity: each(EQUITY_CLASSES, (name) => compound(classChange(first.equity, name), classChange(equity, name))),
    property: compound(first.property, property),
    spreads: each(['sovereign', 'corporate'], (name) => (first.spreads?.[name] ?? 0) + (spreads?.[name] ?? 0)),
    volatilities: each(['rates', 'equity', 'property'], (name) =>
      compound(first.volatilities?.[name], volatilities?.[name]),
    ),
  };
}

export class Directions {
  readonly prepare: ReturnType<typeof transitionPreparer>;
  private readonly cohortTables: readonly unknown[];

  /** `layout` is from `inputLayout`, and linked. `byPath` is as for `transitionPreparer`. */
  constructor(
    private readonly basis: ValuationBasis,
    private readonly layout: Projection,
    byPath = false,
  ) {
    this.prepare = transitionPreparer(basis, this.years, byPath);
    this.cohortTables = layout.funds
      .flatMap(({ tables }) => tables.cohorts.tables)
      .flatMap(({ openings, terms }) => [openings, terms]);
  }

  /** The last year whose zero rate matters. */
  get years(): number {
    return this.layout.plan.market.logPrices.length - 1;
  }

  private *differences(tables: readonly Table<unknown>[], write: (size: number) => Steps<void>): Steps<Direction> {
    yield* write(-STEP);
    const low = tables.map((table) => table.numbers().slice());
    yield* write(STEP);
    const [places, rates]: number[][] = [[], []];
    for (const [index, table] of tables.entries()) {
      const [high, start] = [table.numbers(), inputOffset(this.layout.program, table)];
      for (let at = 0; at < high.length; at++) {
        if (at % 262_144 === 0) yield;
        if (high[at] === low[index][at]) continue;
        places.push(start + at);
        rates.push((high[at] - low[index][at]) / (2 * STEP));
      }
    }
    return { places, rates };
  }

  private along(transitionAt: (size: number) => Steps<Transition>, movesCohorts: boolean): Steps<Direction> {
    const { layout } = this;
    const tables = inputTables(layout.program).filter((table) => movesCohorts || !this.cohortTables.includes(table));
    return this.differences(tables, function* (size) {
      layout.open([yield* transitionAt(size)]);
    });
  }

  /** By a forward difference, which needs one more set-up and never leaves a range at its lower end. */
  onwardFrom(start: Transition, moved: (size: number) => Steps<Transition>, movesCohorts: boolean): Steps<Direction> {
    return this.along(function* (size) {
      return size < 0 ? start : yield* moved(2 * size);
    }, movesCohorts);
  }

  /** Of the continuous zero rate of one year or, with none, of all. */
  rates(year?: number): Steps<Direction> {
    const { transition } = this.layout.plan;
    const { years } = this;
    return this.along(function* (size) {
      yield;
      const moveAt = (date: number): number => ((year ?? date) === date ? -date * size : 0);
      return {
        ...transition,
        logRatios: Array.from({ length: years + 1 }, (_, date) => (transition.logRatios?.[date] ?? 0) + moveAt(date)),
      };
    }, false);
  }

  market(stressOf: (size: number) => StressInput): Steps<Direction> {
    const { prepare, layout } = this;
    const { stress, funds } = layout.plan.transition;
    const { lapses: _, mortality: __, expenses: ___, ...market } = stress;
    return this.along(function* (size) {
      return withLiabilities(
        yield* prepare(followedBy(market, stressOf(size))),
        funds.map(({ liabilities }) => liabilities),
      );
    }, false);
  }

  /** Imported scenarios keep their own volatilities, so nothing moves. */
  *volatility(name: keyof NonNullable<Stress['volatilities']>): Steps<Direction> {
    if (this.layout.plan.market.imported) return { places: [], rates: [] };
    return yield* this.market((size) => ({ volatilities: { [name]: size } }));
  }

  life(stressOf: (size: number) => StressInput): Steps<Direction> {
    const { fund } = this.basis;
    const { transition } = this.layout.plan;
    return this.along(function* (size) {
      const stresses: Stress[] = [transition.stress, { kind: 'stress', ...stressOf(size) }];
      return withLiabilities(transition, yield* allLiabilities(fund, { stresses, splitBy: [transition.stress] }));
    }, true);
  }

  /** Of the relative size of a new fund's first purchases. A fund that lists its assets has none. */
  purchases(index: number): Steps<Direction> {
    const { fund, portfolios, logPrices, plan } = this.basis.funds[index];
    const { opening } = this.layout.funds[index].tables;
    return this.differences([opening as Table<unknown>], function* (size) {
      const holdings = holdingsOf(fund, logPrices, owedToday(fund) * (1 + size));
      const assets = fund.assets ? plan.assets : yield* planAssets([{ ...portfolios[0], holdings }, portfolios[1]]);
      opening.write(0, openingFrame({ ...plan, assets }));
    });
  }

  private openingAccounts(index: number, changed: (size: number) => Partial<Accounts>): Steps<Direction> {
    const { plan } = this.basis.funds[index];
    const { opening } = this.layout.funds[index].tables;
    return this.differences([opening as Table<unknown>], function* (size) {
      yield;
      opening.write(0, openingFrame({ ...plan, accounts: { ...plan.accounts, ...changed(size) } }));
    });
  }

  /** Of the last credited rate, where the fund leaves it to be the average guarantee. */
  averageGuarantee(index: number): Steps<Direction> {
    const { fund, plan } = this.basis.funds[index];
    return this.openingAccounts(index, (size) => ({
      creditedRate: plan.accounts.creditedRate + (fund.lastCreditedRate === undefined ? size : 0),
    }));
  }

  /** Of the relative size of today's with-profit reserve, which sets the first year's costs on reserves and its part of the income. */
  sharedReserve(index: number): Steps<Direction> {
    const { mathematicalReserve } = this.basis.funds[index].plan.accounts;
    return this.openingAccounts(index, (size) => ({ mathematicalReserve: mathematicalReserve * (1 + size) }));
  }
}
