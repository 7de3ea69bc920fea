// The interface of whatever a fund or its shareholders hold. The engine keeps book values, realises gains and
// rebalances by class. An asset says only what it pays, what it is worth, and what buying more of it means.

import type { TaskContext } from '../../core/executor.js';
import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import type { Columns } from '../../formula/table.js';
import type { CreditClass } from '../../models/credit-model.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Market } from '../../models/market.js';
import type { AssetModels } from '../../models/market-parts.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import type { Fund } from '../fund/specification.js';
import type { PricedLine } from './bond-lines.js';
import type { HeldLines } from './look-through.js';

export const ASSET_CLASSES = ['bonds', 'equity', 'property', 'cash'] as const;

/** Each has a target weight. */
export type AssetClass = (typeof ASSET_CLASSES)[number];

/** What is held apart has no target weight and is never sold, so it needs a value only today. It keeps its own book value. */
export type Placement = AssetClass | 'apart';

/** A shock of the standard formula carries its name, and that on spreads the rules, from which an asset can work out its own loss. */
export interface Shock extends Stress {
  readonly name?: string;
  readonly spreadRules?: RuleSet;
}

/** Where an asset's year goes. */
export interface Receipts {
  cash: number;
  /** The part of the cash that is income in the accounts. */
  income: number;
  /** Of the asset's class. What is received but is not income comes off it. */
  book: number;
}

/** A stress with what one asset has made of it at set-up. */
export interface AssetStress<Effect> {
  readonly stress: Stress;
  readonly effect?: Effect;
}

/** An asset's code. Functions of a `State` are for one path, and are compiled if they are formulas. */
export interface Asset<State = unknown, Terms = unknown, Change = unknown, Effect = unknown, View = MarketView> {
  readonly opening: State;
  /** What its functions see in place of the whole market. */
  view?(market: MarketView): View;
  /** Numbers that depend on the year. `years` below is this year's and then `ahead` more. */
  readonly schedule?: {
    readonly ahead: number;
    /** True where no effect changes them. */
    readonly isFixed?: boolean;
    /** For each year from 0, under one effect from today and another from `year`. Years past its end are all 0. */
    termsUnder(today?: Effect, later?: Effect, year?: number): Columns<Terms>;
  };
  /** What a stress does to the state, after any earlier one. */
  changeUnder?(stress: AssetStress<Effect>, earlier?: Stress): Change;
  /** `curveBefore` is the one that the stress met. */
  applyChange?(state: State, change: Change, market: View, curveBefore: MarketView['curve']): void;
  /** Lets a year pass. */
  collect(state: State, receipts: Receipts, market: View, years: readonly Terms[]): void;
  /** The part of `value` that no state enters. Shocks that see the same curve and terms work it out once between them. */
  price?(market: View, years: readonly Terms[]): number;
  value(state: State, market: View, years: readonly Terms[], price: number): number;
  /** True where its state is long. Its year is then a kernel of its own, so that its rows stay in the processor's cache. */
  readonly isLarge?: boolean;
  /** Multiplies the holding. Sales are pro rata. What is held apart has none. */
  scale?(state: State, factor: number): void;
  /** A purchase to reach the target weight. The assets of a class that have it take the whole amount between them. */
  buy?(state: State, amount: number, market: View): void;
  /** More of what it holds, when there is too little to scale up. `buy` by default. */
  buyAlike?(state: State, amount: number, market: View): void;
  /** Fields of the state that results show, under the results' names. */
  shown?(state: State): Readonly<Record<string, unknown>>;
}

/** One owner's side of a fund, as set-up finds it. */
export interface Portfolio {
  readonly fund: Fund;
  readonly market: Market;
  readonly models: AssetModels;
  /** How errors name its holdings. */
  readonly field: string;
  /** 0 is the fund. 1 is its shareholders, who buy nothing but cash and whose income is not shared. */
  readonly owner: 0 | 1;
  readonly holdings: HeldLines;
  readonly lines: readonly PricedLine[];
  /** Where its lines start in a stress's `bondLines`. */
  readonly firstLine: number;
  /** ln P(0, t) up to the last cash flow. */
  readonly logPrices: readonly number[];
}

export interface StressSetting {
  readonly stress: Shock;
  /** For a shock, the transition that came before it. */
  readonly earlier?: Stress;
  /** True where each path has its own transition, so that nothing slow can be done for it. */
  readonly byPath?: boolean;
  readonly year: number;
  /** Where the volatility adjustment changes: ln P(0, t) before that change, and what it adds to each. */
  readonly adjustment?: { readonly before: readonly number[]; readonly moves: readonly number[] };
}

export interface Planned<Plan> {
  readonly placement: Placement;
  readonly book: number;
  readonly plan: Plan;
  /** A doubt about the lines, for the results. */
  readonly warning?: string;
}

/** What an asset needs of the market, beside the prices of the fund's own bond lines. */
export interface AssetNeeds {
  /** The longest bond to price in every year, and a longer one for some years. */
  readonly maturities?: number;
  readonly longBonds?: Readonly<Record<number, number>>;
  /** The classes of issuer whose defaults it needs as far ahead as `maturities`. */
  readonly issuers?: readonly CreditClass[];
}

/** One line of assets.ts. A `Plan` and an `Effect` are plain data, whose sizes do not grow with the lines held. */
export interface AssetKind<Plan = unknown, Effect = unknown> {
  needs?(owner: Pick<Portfolio, 'fund' | 'owner' | 'holdings' | 'field'>): AssetNeeds;
  /** Each is an asset of its own. There are none when the portfolio will never hold any. */
  plan(portfolio: Portfolio): Steps<Planned<Plan>[]>;
  /** The work that a stress needs before any path is drawn. */
  effectOf?(portfolio: Portfolio, plan: Plan, setting: StressSetting): Steps<Effect | undefined>;
  create(plan: Plan, context?: TaskContext): Asset<unknown, unknown, unknown, Effect, unknown>;
}
