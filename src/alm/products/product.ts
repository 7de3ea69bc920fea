// The interface of a kind of contract. Set-up merges its policies into cohorts, and a path keeps one state for each.
import type { Schema } from '../../core/checks.js';
import type { TaskContext } from '../../core/executor.js';
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Shape } from '../../core/records.js';
import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import type { Call } from '../../formula/call.js';
import type { Columns } from '../../formula/table.js';
import type { MarketView } from '../../models/dynamics/market-views.js';
import type { Outlook, ProductFlows } from '../engine/accounts.js';
import type { Fund } from '../fund/specification.js';

/** What profit sharing needs of a credited cohort's state. */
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

/** Numbers by name. Formulas see the names `units.0` and `units.1` as a list `units`, and `own.x` as a record. */
export type NamedColumns = Columns<Record<string, number>>;

/** A section's cohorts under some stresses. It is plain data, whose size does not grow with the policies. */
export interface Cohorts {
  /** Today's state of each. */
  readonly opening: NamedColumns;
  /** Those of cohort i in a year are at `i * rows + year`. */
  readonly terms: NamedColumns;
  readonly rows: number;
  /** The last year in which each is in force. It is past the horizon only where the rules can `valueLater`. */
  readonly lastYears: Int32Array;
  /** What a mass lapse takes from the reserves today. A product may instead pay it among the first year's flows. */
  readonly leavingNow: number;
}

/** A result's slopes in what `Cohorts` holds. */
export type CohortSlopes = Pick<Cohorts, 'opening' | 'terms' | 'leavingNow'>;

/** Life stresses today, one after the other. */
export interface LifeStresses {
  readonly stresses: readonly Stress[];
  /** Policies that one of these touches do not share a cohort with those that it leaves alone. */
  readonly splitBy: readonly Stress[];
}

export const NO_LIFE_STRESS: LifeStresses = { stresses: [], splitBy: [] };

/** What the accounts show of some policies today. */
export interface PolicyTotals {
  /** Statutory, and without units. */
  reserves: number;
  /** The value held in each unit fund. Empty for a section that needs no units. */
  readonly units: number[];
  /** Of a year, and then the parts of both that are for units. */
  premiums: number;
  expenses: number;
  unitPremiums: number;
  unitExpenses: number;
  /** Net of reinsurance. */
  capitalAtRisk: number;
}

export function noTotals(unitFunds = 0): PolicyTotals {
  const units = new Array<number>(unitFunds).fill(0);
  return { reserves: 0, units, premiums: 0, expenses: 0, unitPremiums: 0, unitExpenses: 0, capitalAtRisk: 0 };
}

/** What a worker needs to know of a section beside its cohorts. */
export interface SectionPlan {
  readonly line: LineOfBusiness;
  /** Whether its cohorts share profit, and so have a `CohortState` and `CohortTerms`. */
  readonly isCredited: boolean;
  /** True for business that is modelled elsewhere. It bears none of the fund's costs, and its result is not shared. */
  readonly isOutside?: boolean;
  /** True where its terms have each year's `benefits`, which may go on past the horizon. */
  readonly hasFixedBenefits?: boolean;
  /** Whether its flows follow the market's price index. */
  readonly followsInflation?: boolean;
  /** The same for every cohort and year. Formulas find them among the terms. */
  readonly settings: object;
  /** A warning that the fund's horizon cuts off something of value. */
  readonly cutOff?: string;
  /** For the product's `rulesOf`. */
  readonly parameters?: unknown;
  /** By the name of a market shock, what it adds to the best estimate in each year from 0, beside anything simulated. */
  readonly losses?: Readonly<Record<string, readonly number[]>>;
}

/** A year along the forward curve, which began with a stress. */
export interface RolledYear {
  readonly stress: Stress;
  /** What prices have multiplied expenses by. */
  readonly priceIndex: number;
  /** Of each unit fund, from 1 before the stress. */
  readonly unitPrices: readonly number[];
}

/** The points of one list that follow the same rules in the same line of business. */
export interface Section {
  readonly plan: SectionPlan;
  /** As a stress names it. */
  readonly list: string;
  /** The length of that whole list. */
  readonly size: number;
  readonly totals: PolicyTotals;
  cohortsOf(life: LifeStresses): Steps<Cohorts>;
  /**
   * Returns what gives, for each set of slopes, the part that each point of the list has in the result, to first order.
   * Under a further stress it is the same for the point as that stress would leave it, in an unstressed fund.
   */
  pointSlopes?(life: LifeStresses, sets: readonly CohortSlopes[]): Steps<(stress?: Stress) => Steps<Float64Array[]>>;
  /** Puts each point that is still there a year on at its index in `into`. `states` are the cohorts'. */
  roll?(year: RolledYear, states: NamedColumns, into: unknown[]): Steps<void>;
}

/** A section's code for one cohort on one path. Formulas are compiled. Their `terms` are the year's, with the settings. */
export interface CohortRules<State = never, Terms = never> {
  /** Any calls that must come before the year's claims. */
  prepare?(state: State, terms: Terms, flows: ProductFlows, market: MarketView): Call[];
  /** Pays the year's exits. A credited cohort leaves in `reserve` what stays to be credited. */
  payClaims(state: State, terms: Terms, flows: ProductFlows, market: MarketView): void;
  /** Takes the place of `payClaims` in the last year. */
  close?(state: State, terms: Terms, flows: ProductFlows, market: MarketView): void;
  /** At the closing, adds the value of one later year's flows. */
  valueLater?(state: State, terms: Terms, flows: ProductFlows, outlook: Outlook): void;
  /** Adds `creditedRate` and the year's premiums to the reserve. */
  credit?(state: State, terms: Terms, competitorRate: number): void;
  /** Pays what the last crediting has left. By default that is the whole reserve. */
  payOut?(state: State, terms: Terms, flows: ProductFlows): void;
  /** The share of the reserve that `payClaims` would leave. */
  stayingShare?(state: State, terms: Terms): number;
}

/** One line of products.ts, under the name of the fund's field that it reads. */
export interface Product {
  /** The fields of each point of a list that may be very long, or else the schema of the whole field. */
  readonly input: { readonly pointFields: () => Shape } | { readonly schema: () => Schema };
  /** Whatever a schema cannot do to a checked copy of the field. */
  secure?(value: never, field: string): unknown;
  /** For a fund that has the field. It also checks the points against the rest of the fund, which errors call `field`. */
  sectionsOf(fund: Fund, field: string, earlier: readonly Section[]): Steps<Section[]>;
  rulesOf(plan: SectionPlan, context: TaskContext): CohortRules;
  /** The field a year on, from its lists' rolled points. By default those of the list of its own name. */
  rolled?(fund: Fund, pointsOf: (list: string) => readonly unknown[]): unknown;
}

/** The line with the most reserves, which bears what belongs to the fund as a whole. */
export function mainLine(sections: readonly Section[]): LineOfBusiness {
  const sizes = new Map<LineOfBusiness, number>();
  for (const { plan, totals } of sections.filter(({ plan }) => !plan.isOutside)) {
    const units = totals.units.reduce((sum, value) => sum + value, 0);
    sizes.set(plan.line, (sizes.get(plan.line) ?? 0) + totals.reserves);
    if (units > 0) sizes.set('unitLinked', (sizes.get('unitLinked') ?? 0) + units);
  }
  return [...sizes].sort(([, first], [, second]) => second - first)[0]?.[0] ?? 'otherLife';
}
