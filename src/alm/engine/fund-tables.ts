import type { TaskContext } from '../../core/executor.js';
import { sumOf } from '../../formula/arithmetic.formula.js';
import type { Program } from '../../formula/program.js';
import { Cursor, type Table, templateOfColumns, zeroed } from '../../formula/table.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import {
  type Accounts,
  type ByClass,
  blankFlows,
  type FundRules,
  type Holding,
  type YearFlows,
  type YearWeights,
} from './accounts.js';
import { type AnyAsset, AssetTables, byClass, createAssets } from './asset-tables.js';
import { CohortTables } from './cohort-tables.js';
import type { FundPlan } from './fund-plan.js';
import type { FundRun } from './projection-plan.js';

/** All that a stressed fund carries from one year to the next, but for its cohorts. */
export interface Frame {
  readonly accounts: Accounts;
  readonly books: ByClass<number>;
  readonly assets: readonly unknown[];
  /** With dividends reinvested, from 1 today. Only the years before the shocks follow it. */
  readonly equityIndex: number;
}

export function openingFrame(
  { accounts, assets: plans }: FundPlan,
  assets: readonly AnyAsset[] = createAssets(plans),
): Frame {
  const books = byClass((name) =>
    sumOf(plans.flatMap(({ placement, owner, book }) => (owner === 0 && placement === name ? book : []))),
  );
  return { accounts, books, assets: assets.map(({ opening }) => opening), equityIndex: 1 };
}

/** A fund's tables in a program, and the fields that its formulas are given. */
export class FundTables {
  /** The base, then each shock's as it starts, then each shock's as it runs. */
  readonly frames: Table<Frame>;
  readonly source: Cursor<Frame>;
  readonly opening: Table<Frame>;
  readonly weights: Table<YearWeights>;
  readonly assets: AssetTables;
  readonly cohorts: CohortTables;

  readonly accounts: Accounts;
  readonly flows: YearFlows;
  readonly holdings: ByClass<Holding>;
  readonly rules: FundRules;
  private readonly ruleTable: Table<FundRules>;

  constructor(
    readonly program: Program,
    readonly plan: FundRun,
    readonly market: MarketView,
    context: TaskContext,
    smoothing: number,
  ) {
    const { fund, shocks } = plan;
    const assets = createAssets(fund.assets, context);
    this.opening = program.table(openingFrame(fund, assets), { shared: true, input: true });
    this.frames = program.table(zeroed(this.opening.template), { count: 1 + 2 * shocks.length });
    this.source = new Cursor(this.frames);
    this.weights = program.table(templateOfColumns(fund.weights), { count: fund.horizon + 1, shared: true });
    const negligible = fund.size * (program.single ? 1e-6 : 1e-12);
    this.ruleTable = program.table<FundRules>({ ...fund.rules, negligible, smoothing }, { shared: true });
    this.assets = new AssetTables(program, plan, assets, this.frames.fields.assets, market);

    const working = program.table({
      flows: blankFlows(fund.accounts),
      classes: byClass(() => ({ value: 0, weight: 0, kept: 0, bought: 0 })),
    }).fields;
    this.accounts = this.frames.fields.accounts;
    this.flows = working.flows;
    this.holdings = byClass((name) => ({ ...working.classes[name], book: this.frames.fields.books[name] }));
    this.rules = this.ruleTable.fields;
    this.cohorts = new CohortTables(program, plan, this.flows, context);
  }

  /** Once the program is linked. */
  load(): void {
    this.opening.write(0, this.opening.template);
    this.ruleTable.write(0, this.ruleTable.template);
    this.weights.writeColumns(0, this.plan.fund.weights);
  }
}
