import type { TaskContext } from '../../core/executor.js';
import { inSlices, type Steps } from '../../core/turns.js';
import { copyValues } from '../../formula/arithmetic.formula.generated.js';
import { type Call, call } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { anyValues, Cursor, gathered, listOf, type Table, templateOfColumns, zeroed } from '../../formula/table.js';
import type { Liabilities } from '../products/liabilities.js';
import type { CohortRules, CohortState, CohortTerms } from '../products/product.js';
import { PRODUCTS } from '../products/products.js';
import { blankPolicyFlows, type PolicyFlows, type ProductFlows, type YearFlows } from './accounts.js';
import type { FundRun } from './projection-plan.js';

/** Where one stressed fund's cohorts are. Each list has an item for each section. */
export interface CohortPlaces {
  readonly liabilities: Liabilities;
  /** Its first record among the states, and its first cohort among the openings and terms. */
  readonly states: readonly number[];
  readonly terms: readonly number[];
}

/** The fields of the selected cohort of one section. Only a credited one is sure to have those of these types. */
export interface CohortFields {
  readonly rules: CohortRules<CohortState, CohortTerms>;
  readonly isCredited: boolean;
  readonly state: CohortState;
  readonly terms: CohortTerms;
  readonly flows: ProductFlows;
}

type Flat = Record<string, number>;

interface SectionTables {
  readonly states: Table<Flat>;
  readonly source: Cursor<Flat>;
  readonly openings: Table<Flat>;
  readonly terms: Table<Flat>;
  readonly settings: Table<object>;
  readonly rows: number;
}

/** Cohorts between two yields: a millisecond's work or so. */
export const COHORTS_AT_ONCE = 2048;

/** The cohorts of every section of a fund, before the shocks and under each. */
export class CohortTables {
  readonly base: CohortPlaces;
  readonly shocked: readonly CohortPlaces[];
  readonly fields: readonly CohortFields[];
  readonly tables: readonly SectionTables[];
  private readonly openSteps: readonly Step[];
  private readonly copySteps: readonly Step[];

  constructor(
    private readonly program: Program,
    plan: FundRun,
    flows: YearFlows,
    context: TaskContext,
  ) {
    const { sections, unitLine } = plan.fund;
    const [states, terms] = [0, 1].map(() => sections.map(() => 0));
    const take = (free: number[], { cohorts }: Liabilities): number[] =>
      cohorts.map(({ lastYears }, section) => {
        free[section] += lastYears.length;
        return free[section] - lastYears.length;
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
    this.tables = sections.map(({ settings }, section) => {
      const all = distinct.map((places) => places.liabilities.cohorts[section]);
      const [opening, yearly] = [
        templateOfColumns(...all.map((one) => one.opening)),
        templateOfColumns(...all.map((one) => one.terms)),
      ];
      const [{ rows }, count] = [all[0], terms[section]];
      const table = program.table(zeroed(opening), { count: states[section] });
      return {
        states: table,
        source: new Cursor(table),
        openings: program.table(shared ? opening : anyValues(opening), { count, shared, input: true }),
        terms: program.table(shared ? yearly : anyValues(yearly), { count: count * rows, shared, input: true }),
        settings: program.table(settings, { shared: true }),
        rows,
      };
    });
    const names = Object.keys(blankPolicyFlows()) as (keyof PolicyFlows)[];
    const lineAt = (account: number) =>
      Object.fromEntries(names.map((name) => [name, (flows.lines[account] ?? flows)[name]])) as unknown as PolicyFlows;
    const { units, treaties, costs } = flows;
    this.fields = this.tables.map(({ states, terms, settings }, at) => ({
      rules: PRODUCTS[sections[at].product].rulesOf(sections[at], context) as CohortFields['rules'],
      isCredited: sections[at].isCredited,
      state: gathered(states.fields),
      terms: { ...gathered<CohortTerms>(terms.fields), ...settings.fields },
      flows: { own: lineAt(sections[at].account), unitLine: lineAt(unitLine), units, treaties, costs },
    }));
    const copyFrom = (source: (tables: SectionTables) => Flat): Step[] =>
      this.tables.map((tables) => {
        const fields = listOf(tables.states.fields);
        return program.step(fields.length > 0 ? call(copyValues, fields, listOf(source(tables))) : []);
      });
    this.openSteps = copyFrom(({ openings }) => openings.fields);
    this.copySteps = plan.year > 0 ? copyFrom(({ source }) => source.fields) : [];
  }

  private distinct(): CohortPlaces[] {
    return [this.base, ...this.shocked.filter(({ terms }) => terms !== this.base.terms)];
  }

  /** A step for each section, to run on each of its cohorts. */
  steps(callsOf: (fields: CohortFields) => (Call | Call[])[]): Step[] {
    return this.fields.map((fields) => this.program.step(...callsOf(fields)));
  }

  /** The same for the sections that share profit. */
  creditedSteps(callsOf: (fields: CohortFields) => (Call | Call[])[]): Step[] {
    return this.steps((fields) => (fields.isCredited ? callsOf(fields) : []));
  }

  /** Writes cohorts over those of some places, which must be as many. */
  *write({ terms: starts }: CohortPlaces, { cohorts }: Liabilities, lane?: number): Steps<void> {
    for (const [section, { openings, terms, rows }] of this.tables.entries()) {
      const own = cohorts[section];
      const writeSome = (first: number, end: number): void => {
        openings.writeColumns(starts[section], own.opening, lane, first, end);
        terms.writeColumns(starts[section] * rows, own.terms, lane, first * rows, end * rows);
      };
      yield* inSlices(own.lastYears.length, writeSome, COHORTS_AT_ONCE);
    }
  }

  /** Once the program is linked. */
  *load(): Steps<void> {
    for (const { settings } of this.tables) settings.write(0, settings.template);
    for (const places of this.distinct()) yield* this.write(places, places.liabilities);
  }

  /** Sets every cohort's state to today's, or to the base's. */
  *start(places: CohortPlaces, fromBase: boolean): Steps<void> {
    for (const [section, { states, source, openings }] of this.tables.entries()) {
      const count = states.size > 0 ? places.liabilities.cohorts[section].lastYears.length : 0;
      for (let index = 0; index < count; index++) {
        states.moveTo(places.states[section] + index);
        if (fromBase) source.moveTo(this.base.states[section] + index);
        else openings.moveTo(places.terms[section] + index);
        (fromBase ? this.copySteps : this.openSteps)[section]();
        if (index % COHORTS_AT_ONCE === COHORTS_AT_ONCE - 1) yield;
      }
    }
  }

  /** Runs each section's step on the cohorts of one of the liabilities' lists, from rank `first` up to `end`. */
  each(steps: readonly Step[], places: CohortPlaces, list: Int32Array, year: number, first = 0, end = Infinity): void {
    const { tables } = this;
    for (let rank = first; rank < end && rank < list.length; rank++) {
      const section = list[rank] % tables.length;
      const index = (list[rank] / tables.length) | 0;
      const { states, terms, rows } = tables[section];
      if (states.size > 0) states.moveTo(places.states[section] + index);
      terms.moveTo((places.terms[section] + index) * rows + year);
      steps[section]();
    }
  }
}
