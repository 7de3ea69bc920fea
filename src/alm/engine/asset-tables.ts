import { sumOf } from '../../formula/arithmetic.formula.generated.js';
import { type Call, call, callInto } from '../../formula/call.js';
import type { Program } from '../../formula/program.js';
import { anyValues, type Table, templateOfColumns } from '../../formula/table.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import { ASSET_CLASSES, type Asset, type AssetClass, type Receipts } from '../assets/asset.js';
import { ASSETS } from '../assets/assets.js';
import type { ByClass, Holding } from './accounts.js';
import type { AssetPlan } from './fund-plan.js';
import type { FundStress } from './prepared-stress.js';
import type { FundRun } from './projection-plan.js';

export function byClass<T>(of: (name: AssetClass) => T): ByClass<T> {
  return Object.fromEntries(ASSET_CLASSES.map((name) => [name, of(name)])) as ByClass<T>;
}

export function createAssets(plans: readonly AssetPlan[]): Asset[] {
  return plans.map(({ kind, plan }) => ASSETS[kind].create(plan));
}

interface Held {
  readonly asset: Asset;
  readonly owner: number;
  readonly assetClass: AssetClass;
  /** Fields: its state, its yearly terms, and where its value goes. */
  readonly state: unknown;
  readonly years: readonly unknown[];
  readonly value: number;
}

/** A schedule has its years under the transition, and again under each shock that changes them. */
interface Schedule {
  readonly index: number;
  readonly table: Table<unknown>;
  /** The first record for each shock. */
  readonly starts: readonly number[];
}

/** Every asset of both owners, and the calls that work on them. */
export class AssetTables {
  readonly held: readonly Held[];
  private readonly schedules: Schedule[] = [];

  constructor(
    program: Program,
    private readonly plan: FundRun,
    assets: readonly Asset[],
    states: readonly unknown[],
    private readonly market: MarketView,
  ) {
    const values = program.table(assets.map(() => 0)).fields;
    this.held = assets.map((asset, index) => {
      const { kind, owner } = plan.fund.assets[index];
      const years = asset.schedule ? this.declareSchedule(program, asset.schedule, index) : [];
      return { asset, owner, assetClass: ASSETS[kind].assetClass, state: states[index], years, value: values[index] };
    });
  }

  private declareSchedule(
    program: Program,
    { ahead, termsUnder }: NonNullable<Asset['schedule']>,
    index: number,
  ): unknown[] {
    const { fund, shocks, byPath } = this.plan;
    const length = fund.horizon + ahead + 1;
    let count = length;
    const starts = shocks.map(({ effects }) => {
      if (effects[index]) count += length;
      return effects[index] ? count - length : 0;
    });
    const table = program.table(anyValues(templateOfColumns(termsUnder())), { count, shared: !byPath, input: true });
    this.schedules.push({ index, table, starts });
    return table.cursor.window(ahead + 1);
  }

  /** Writes every schedule under a transition, on one lane or on all. */
  write({ effects }: FundStress, lane?: number): void {
    const { shocks, year } = this.plan;
    for (const { index, table, starts } of this.schedules) {
      const { termsUnder } = this.held[index].asset.schedule as NonNullable<Asset['schedule']>;
      table.writeColumns(0, termsUnder(effects[index]), lane);
      for (const [shock, start] of starts.entries()) {
        if (start > 0) table.writeColumns(start, termsUnder(effects[index], shocks[shock].effects[index], year), lane);
      }
    }
  }

  /** A shock of -1 is the base. */
  select(shock: number, year: number): void {
    for (const { table, starts } of this.schedules) table.moveTo((shock < 0 ? 0 : starts[shock]) + year);
  }

  private of(owner: number, classes: readonly AssetClass[] = ASSET_CLASSES): Held[] {
    return this.held.filter((held) => held.owner === owner && classes.includes(held.assetClass));
  }

  collect(owner: number, receipts: ByClass<Receipts>): Call[] {
    return this.of(owner).map(({ asset, assetClass, state, years }) =>
      call(asset.collect, state, receipts[assetClass], this.market, years),
    );
  }

  /** Sets each class's value. */
  value(owner: number, holdings: ByClass<Pick<Holding, 'value'>>): Call[] {
    return [
      ...this.of(owner).map(({ asset, state, years, value }) =>
        callInto(value, asset.value, state, this.market, years),
      ),
      ...ASSET_CLASSES.map((name) =>
        callInto(
          holdings[name].value,
          sumOf,
          this.of(owner, [name]).map(({ value }) => value),
        ),
      ),
    ];
  }

  scale(holdings: ByClass<Holding>, classes?: readonly AssetClass[]): Call[] {
    return this.of(0, classes).map(({ asset, assetClass, state }) =>
      call(asset.scale, state, holdings[assetClass].kept),
    );
  }

  buy(
    owner: number,
    holdings: ByClass<Pick<Holding, 'bought'>>,
    alike: boolean,
    classes?: readonly AssetClass[],
  ): Call[] {
    return this.of(owner, classes).flatMap(({ asset, assetClass, state }) => {
      const buy = alike ? (asset.buyAlike ?? asset.buy) : asset.buy;
      return buy ? call(buy, state, holdings[assetClass].bought, this.market) : [];
    });
  }

  /** The fields of the fund's own assets that results show. */
  shown(): Record<string, unknown> {
    return Object.assign({}, ...this.of(0).map(({ asset, state }) => asset.shown?.(state)));
  }
}
