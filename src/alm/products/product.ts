// The interface of a kind of contract. Set-up merges its policies into cohorts, and a path keeps one state for each.
import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import type { Columns } from '../../formula/table.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { PolicyFlows } from '../engine/accounts.js';
import type { SavingsFund } from '../fund/specification.js';

/** What profit sharing needs of every cohort's state. */
export interface CohortState {
  reserve: number;
  /** The last year's, after the loading. The engine sets it. */
  creditedRate: number;
  /** The coming year's extra lapse rate. A user's rule may replace it. */
  dynamicLapse: number;
}

/** And of its terms in a year. */
export interface CohortTerms {
  /** After the loading. */
  readonly guarantee: number;
  readonly loading: number;
}

/** A product's cohorts under some stresses. It is plain data, whose size does not grow with the policies. */
export interface Cohorts<State extends CohortState = CohortState, Terms extends CohortTerms = CohortTerms> {
  /** Today's state of each, after any mass lapse. */
  readonly opening: Columns<State>;
  /** Those of cohort i in a year are at `i * (horizon + 1) + year`. */
  readonly terms: Columns<Terms>;
  /** The last year in which each is in force. */
  readonly lastYears: Int32Array;
  /** What a mass lapse pays today. */
  readonly leavingNow: number;
}

/** Life stresses today, one after the other. */
export interface LifeStresses {
  readonly stresses: readonly Stress[];
  /** Policies that one of these touches do not share a cohort with those that it leaves alone. */
  readonly splitBy: readonly Stress[];
}

/** A product's policies a year on. */
export interface RolledPolicies {
  /** Its own fields of the fund. */
  readonly fields: Partial<SavingsFund>;
  /** The index that each of its points had a year before. */
  readonly origins: readonly number[];
}

/**
 * One line of products.ts. Functions of a `State` are for one path, and are compiled if they are formulas. Their
 * `terms` are the cohort's for the year, together with the product's `Settings`.
 */
export interface Product<
  State extends CohortState = CohortState,
  Terms extends CohortTerms = CohortTerms,
  Settings = object,
> {
  settingsOf(fund: SavingsFund): Settings;
  cohortsOf(fund: SavingsFund, life: LifeStresses): Steps<Cohorts<State, Terms>>;
  /** From its cohorts' states after a year that began with a stress, and whose prices multiplied expenses by `priceIndex`. */
  roll(fund: SavingsFund, stress: Stress, cohorts: Columns<State>, priceIndex: number): Steps<RolledPolicies>;
  /** Pays the year's exits, and leaves in `reserve` what stays to be credited. */
  payClaims(state: State, terms: Terms & Settings, flows: PolicyFlows, market: MarketView): void;
  /** Takes the place of `payClaims` in the last year. The engine pays out the reserve once it is credited. */
  close(state: State, terms: Terms & Settings, flows: PolicyFlows, market: MarketView): void;
  /** Adds `creditedRate` and the year's premiums to the reserve. */
  credit(state: State, terms: Terms & Settings, competitorRate: number): void;
  /** The share of the reserve that `payClaims` would leave. */
  stayingShare(state: State, terms: Terms & Settings): number;
}
