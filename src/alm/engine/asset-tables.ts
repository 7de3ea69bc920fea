import type { TaskContext } from '../../core/executor.js';
import { sumOf } from '../../formula/arithmetic.formula.generated.js';
import { type Call, call, callInto } from '../../formula/call.js';
import type { Program } from '../../formula/program.js';
import { anyValues, gathered, type Table, templateOfColumns } from '../../formula/table.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import { ASSET_CLASSES, type Asset, type AssetClass, type Placement, type Receipts } from '../assets/asset.js';
import { ASSETS } from '../assets/assets.js';
import type { ByClass, Holding } from './accounts.js';
import type { AssetPlan } from './fund-plan.js';
import type { FundStress } from './prepared-stress.js';
import type { FundRun } from './projection-plan.js';

export function byClass<T>(of: (name: AssetClass) => T): ByClass<T> {
  return Object.fromEntries(ASSET_CLASSES.map((name) => [name, of(name)])) as ByClass<T>;
}

export type AnyAsset = Asset<unknown, unknown, unknown, unknown, unknown>;

/** With no context they can give their opening states, but not run. */
export function createAssets(plans: readonly AssetPlan[], context?: TaskContext): AnyAsset[] {
  return plans.map(({ kind, plan }) => ASSETS[kind].create(plan, context));
}

interface Held {
  readonly asset: AnyAsset;
  readonly owner: number;
  readonly placement: Placement;
  /** Fields: its state, what it sees of the market, its yearly terms, and where its price and value go. */
  readonly state: unknown;
  readonly market: unknown;
  readonly years: readonly unknown[];
  readonly price: number;
  readonly value: number;
}

/** A schedule has its years under the transition, and again under each shock that changes them. */
interface Schedule {
  readonly index: number;
  readonly table: Table<unknown>;
  /** The first record for each shock. */
  readonly starts: readonly number[];
}

function collected(
  { asset, placement, state, market, years }: Held,
  receiptsOf: (placement: Placement) => Receipts,
): Call {
  return call(asset.collect, state, receiptsOf(placement), market, years);
}

function priced({ asset, market, years, price }: Held): Call[] {
  return asset.price ? [callInto(price, asset.price, market, years)] : [];
}

function valued({ asset, state, market, years, price, value }: Held): Call {
  return callInto(value, asset.value, state, market, years, price);
}

/** Every asset of both owners, and the calls that work on them. */
export class AssetTables {
  readonly held: readonly Held[];
  private readonly schedules: Schedule[] = [];

  constructor(
    program: Program,
    private readonly plan: FundRun,
    assets: readonly AnyAsset[],
    states: readonly unknown[],
    market: MarketView,
  ) {
    const values = program.table(assets.map(() => ({ price: 0, value: 0 }))).fields;
    this.held = assets.map((asset, index) => {
      const { placement, owner } = plan.fund.assets[index];
      const years = asset.schedule ? this.declareSchedule(program, asset.schedule, index) : [];
      return {
        asset,
        owner,
        placement,
        state: states[index],
        market: asset.view?.(market) ?? market,
        years,
        ...values[index],
      };
    });
  }

  private declareSchedule(
    program: Program,
    { ahead, isFixed, termsUnder }: NonNullable<AnyAsset['schedule']>,
    index: number,
  ): unknown[] {
    const { fund, shocks, byPath } = this.plan;
    const length = fund.horizon + ahead + 1;
    let count = length;
    const starts = shocks.map(({ effects }) => {
      if (isFixed || !effects[index]) return 0;
      count += length;
      return count - length;
    });
    const table = program.table(anyValues(templateOfColumns(termsUnder())), {
      count,
      shared: isFixed || !byPath,
      input: !isFixed,
    });
    this.schedules.push({ index, table, starts });
    return table.cursor.window(ahead + 1).map((year) => gathered(year as object));
  }

  /** Writes every schedule under a transition, on one lane or on all. */
  write({ effects }: FundStress, lane?: number): void {
    const { shocks, year } = this.plan;
    for (const { index, table, starts } of this.schedules) {
      // One that all lanes share is written with the first.
      if (table.shared && lane) continue;
      const { termsUnder } = this.held[index].asset.schedule as NonNullable<AnyAsset['schedule']>;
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

  /** Whether two shocks have the same schedules. */
  haveSameTerms(first: number, second: number): boolean {
    return this.schedules.every(({ starts }) => (starts[first] ?? 0) === (starts[second] ?? 0));
  }

  private of(owner: number, placements: readonly Placement[] = ASSET_CLASSES): Held[] {
    return this.held.filter((held) => held.owner === owner && placements.includes(held.placement));
  }

  /** The fund's own assets through a year: `prices` first, which other shocks may have run, and then the others. */
  year(
    receiptsOf: (placement: Placement) => Receipts,
    holdings: ByClass<Pick<Holding, 'value'>>,
  ): { prices: Call[][]; large: Call[][]; rest: Call[] } {
    const [held, apart] = [this.of(0), this.of(0, ['apart'])];
    const small = held.filter(({ asset }) => !asset.isLarge);
    return {
      prices: held.map(priced).filter(({ length }) => length > 0),
      large: held.filter(({ asset }) => asset.isLarge).map((own) => [collected(own, receiptsOf), valued(own)]),
      rest: [
        ...[...small, ...apart].map((own) => collected(own, receiptsOf)),
        ...small.map(valued),
        ...ASSET_CLASSES.map((name) =>
          callInto(
            holdings[name].value,
            sumOf,
            this.of(0, [name]).map(({ value }) => value),
          ),
        ),
      ],
    };
  }

  collect(
    owner: number,
    receiptsOf: (placement: Placement) => Receipts,
    placements: readonly Placement[] = [...ASSET_CLASSES, 'apart'],
  ): Call[] {
    return this.of(owner, placements).map((own) => collected(own, receiptsOf));
  }

  /** Sets a field to the value of some of an owner's assets. It leaves alone the prices that shocks share. */
  total(owner: number, placements: readonly Placement[], into: number): Call[] {
    const held = this.of(owner, placements);
    return [
      ...held.flatMap((own) => [...priced({ ...own, price: own.value }), valued({ ...own, price: own.value })]),
      callInto(
        into,
        sumOf,
        held.map(({ value }) => value),
      ),
    ];
  }

  /** Sets each class's value. */
  value(owner: number, holdings: ByClass<Pick<Holding, 'value'>>): Call[] {
    return ASSET_CLASSES.flatMap((name) => this.total(owner, [name], holdings[name].value));
  }

  scale(holdings: ByClass<Holding>, classes?: readonly AssetClass[]): Call[] {
    return this.of(0, classes).flatMap(({ asset, placement, state }) =>
      asset.scale ? call(asset.scale, state, holdings[placement as AssetClass].kept) : [],
    );
  }

  buy(
    owner: number,
    holdings: ByClass<Pick<Holding, 'bought'>>,
    alike: boolean,
    classes?: readonly AssetClass[],
  ): Call[] {
    return this.of(owner, classes).flatMap(({ asset, placement, state, market }) => {
      const buy = alike ? (asset.buyAlike ?? asset.buy) : asset.buy;
      return buy ? call(buy, state, holdings[placement as AssetClass].bought, market) : [];
    });
  }

  /** The fields of the fund's own assets that results show. */
  shown(): Record<string, unknown> {
    return Object.assign({}, ...this.of(0).map(({ asset, state }) => asset.shown?.(state)));
  }
}
