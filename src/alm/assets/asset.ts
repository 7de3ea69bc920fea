// The interface of whatever a fund or its shareholders hold. The engine keeps book values, realises gains and
// rebalances by class. An asset says only what it pays, what it is worth, and what buying more of it means.
import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import type { Columns } from '../../formula/table.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { AssetModels } from '../../models/market-parts.js';
import type { Fund } from '../fund/specification.js';
import type { PricedLine } from './bond-lines.js';
import type { FundHoldings } from './holdings.js';

export const ASSET_CLASSES = ['bonds', 'equity', 'property', 'cash'] as const;

/** Each has a target weight. */
export type AssetClass = (typeof ASSET_CLASSES)[number];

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
export interface Asset<State = unknown, Terms = unknown, Change = unknown, Effect = unknown> {
  readonly opening: State;
  /** Numbers that depend on the year. `years` below is this year's and then `ahead` more. */
  readonly schedule?: {
    readonly ahead: number;
    /** For each year from 0, under one effect from today and another from `year`. Years past its end are all 0. */
    termsUnder(today?: Effect, later?: Effect, year?: number): Columns<Terms>;
  };
  /** What a stress does to the state, after any earlier one. */
  changeUnder?(stress: AssetStress<Effect>, earlier?: Stress): Change;
  /** `curveBefore` is the one that the stress met. */
  applyChange?(state: State, change: Change, market: MarketView, curveBefore: MarketView['curve']): void;
  /** Lets a year pass. */
  collect(state: State, receipts: Receipts, market: MarketView, years: readonly Terms[]): void;
  value(state: State, market: MarketView, years: readonly Terms[]): number;
  /** Multiplies the holding. Sales are pro rata. */
  scale(state: State, factor: number): void;
  /** A purchase to reach the target weight. One asset of each class has it. */
  buy?(state: State, amount: number, market: MarketView): void;
  /** More of what it holds, when there is too little to scale up. `buy` by default. */
  buyAlike?(state: State, amount: number, market: MarketView): void;
  /** Fields of the state that results show, under the results' names. */
  shown?(state: State): Readonly<Record<string, unknown>>;
}

/** One owner's side of a fund, as set-up finds it. */
export interface Portfolio {
  readonly fund: Fund;
  readonly models: AssetModels;
  /** 0 is the fund. 1 is its shareholders, who buy nothing but cash and whose income is not shared. */
  readonly owner: 0 | 1;
  readonly holdings: FundHoldings;
  readonly lines: readonly PricedLine[];
  /** Where its lines start in a stress's `bondLines`. */
  readonly firstLine: number;
  /** ln P(0, t) up to the last cash flow. */
  readonly logPrices: readonly number[];
}

export interface StressSetting {
  readonly stress: Stress;
  readonly year: number;
  /** Where the volatility adjustment changes: ln P(0, t) before that change, and what it adds to each. */
  readonly adjustment?: { readonly before: readonly number[]; readonly moves: readonly number[] };
}

/** One line of assets.ts. A `Plan` and an `Effect` are plain data, whose sizes do not grow with the lines held. */
export interface AssetKind<Plan = unknown, Effect = unknown> {
  readonly assetClass: AssetClass;
  /** Undefined when the portfolio will never hold any. */
  plan(portfolio: Portfolio): Steps<{ readonly book: number; readonly plan: Plan } | undefined>;
  /** The work that a stress needs before any path is drawn. */
  effectOf?(portfolio: Portfolio, plan: Plan, setting: StressSetting): Steps<Effect | undefined>;
  create(plan: Plan): Asset<unknown, unknown, unknown, Effect>;
}
