import { inSlices, type Steps } from '../../core/turns.js';
import { copyValues } from '../../formula/arithmetic.formula.generated.js';
import { type Call, call } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { anyValues, Cursor, listOf, type Table, templateOfColumns, zeroed } from '../../formula/table.js';
import type { Liabilities } from '../products/liabilities.js';
import type { CohortState, CohortTerms, Product } from '../products/product.js';
import { PRODUCTS } from '../products/products.js';
import type { ProjectionPlan } from './projection-plan.js';

/** Where one stressed fund's cohorts are. Each list has an item for each product. */
export interface CohortPlaces {
  readonly liabilities: Liabilities;
  /** Its first record among the states, and its first cohort among the openings and terms. */
  readonly states: readonly number[];
  readonly terms: readonly number[];
}

/** The fields of the selected cohort of one product. */
export interface CohortFields {
  readonly product: Product;
  readonly state: CohortState;
  readonly terms: CohortTerms;
}

interface ProductTables {
  readonly states: Table<CohortState>;
  readonly source: Cursor<CohortState>;
  readonly openings: Table<CohortState>;
  readonly terms: Table<CohortTerms>;
  readonly settings: Table<object>;
}

/** Cohorts between two yields: a millisecond's work or so. */
export const COHORTS_AT_ONCE = 2048;

/** The cohorts of every product, before the shocks and under each. */
export class CohortTables {
  readonly base: CohortPlaces;
  readonly shocked: readonly CohortPlaces[];
  readonly fields: readonly CohortFields[];
  readonly tables: readonly ProductTables[];
  private readonly years: number;
  private readonly openSteps: readonly Step[];
  private readonly copySteps: readonly Step[];

  constructor(
    private readonly program: Program,
    private readonly plan: ProjectionPlan,
  ) {
    this.years = plan.fund.horizon + 1;
    const [states, terms] = [0, 1].map(() => PRODUCTS.map(() => 0));
    const take = (free: number[], { cohorts }: Liabilities): number[] =>
      cohorts.map(({ lastYears }, product) => {
        free[product] += lastYears.length;
        return free[product] - lastYears.length;
      });
    // With the shocks today the base is never stepped, and needs no states.
    const { liabilities } = plan;
    this.base = {
      liabilities,
      states: plan.year > 0 ? take(states, liabilities) : [],
      terms: take(terms, liabilities),
    };
    this.shocked = plan.shocks.map(({ liabilities: own }) => ({
      liabilities: own ?? liabilities,
      states: take(states, own ?? liabilities),
      terms: own ? take(terms, own) : this.base.terms,
    }));

    const shared = !plan.byPath?.life;
    const distinct = this.distinct();
    this.tables = PRODUCTS.map((_, product) => {
      const all = distinct.map((places) => places.liabilities.cohorts[product]);
      const [opening, yearly] = [
        templateOfColumns(...all.map((one) => one.opening)),
        templateOfColumns(...all.map((one) => one.terms)),
      ];
      const table = program.table(zeroed(opening), { count: states[product] });
      return {
        states: table,
        source: new Cursor(table),
        openings: program.table(shared ? opening : anyValues(opening), { count: terms[product], shared, input: true }),
        terms: program.table(shared ? yearly : anyValues(yearly), {
          count: terms[product] * this.years,
          shared,
          input: true,
        }),
        settings: program.table(plan.fund.settings[product], { shared: true }),
      };
    });
    this.fields = this.tables.map(({ states, terms, settings }, product) => ({
      product: PRODUCTS[product],
      state: states.fields,
      terms: { ...terms.fields, ...settings.fields },
    }));
    const copyFrom = (source: (tables: ProductTables) => CohortState): Step[] =>
      this.tables.map((tables) => program.step(call(copyValues, listOf(tables.states.fields), listOf(source(tables)))));
    this.openSteps = copyFrom(({ openings }) => openings.fields);
    this.copySteps = plan.year > 0 ? copyFrom(({ source }) => source.fields) : [];
  }

  private distinct(): CohortPlaces[] {
    return [this.base, ...this.shocked.filter(({ terms }) => terms !== this.base.terms)];
  }

  /** A step for each product, to run on each of its cohorts. */
  steps(callsOf: (fields: CohortFields) => (Call | Call[])[]): Step[] {
    return this.fields.map((fields) => this.program.step(...callsOf(fields)));
  }

  /** Writes cohorts over those of some places, which must be as many. */
  *write({ terms: starts }: CohortPlaces, { cohorts }: Liabilities, lane?: number): Steps<void> {
    const { years } = this;
    for (const [product, { openings, terms }] of this.tables.entries()) {
      const own = cohorts[product];
      const writeSome = (first: number, end: number): void => {
        openings.writeColumns(starts[product], own.opening, lane, first, end);
        terms.writeColumns(starts[product] * years, own.terms, lane, first * years, end * years);
      };
      yield* inSlices(own.lastYears.length, writeSome, COHORTS_AT_ONCE);
    }
  }

  /** Once the program is linked. */
  *load(): Steps<void> {
    for (const [product, { settings }] of this.tables.entries()) settings.write(0, this.plan.fund.settings[product]);
    for (const places of this.distinct()) yield* this.write(places, places.liabilities);
  }

  /** Sets every cohort's state to today's, or to the base's. */
  *start(places: CohortPlaces, fromBase: boolean): Steps<void> {
    for (const [product, { states, source, openings }] of this.tables.entries()) {
      const count = places.liabilities.cohorts[product].lastYears.length;
      for (let index = 0; index < count; index++) {
        states.moveTo(places.states[product] + index);
        if (fromBase) source.moveTo(this.base.states[product] + index);
        else openings.moveTo(places.terms[product] + index);
        (fromBase ? this.copySteps : this.openSteps)[product]();
        if (index % COHORTS_AT_ONCE === COHORTS_AT_ONCE - 1) yield;
      }
    }
  }

  /** Runs each product's step on the cohorts in force in a year, from rank `first` up to `end`. */
  each(steps: readonly Step[], places: CohortPlaces, year: number, first = 0, end = Infinity): void {
    const { tables, years } = this;
    const order = places.liabilities.order[year];
    for (let rank = first; rank < end && rank < order.length; rank++) {
      const product = order[rank] % tables.length;
      const index = (order[rank] / tables.length) | 0;
      tables[product].states.moveTo(places.states[product] + index);
      tables[product].terms.moveTo((places.terms[product] + index) * years + year);
      steps[product]();
    }
  }
}
