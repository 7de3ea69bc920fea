// Quotes as a list, with one in each row, or as a grid, whose header holds one of their terms.
import { checkArgument, fields, finite, list, oneOf, optional, type Schema } from '../../core/checks.js';
import { dateSchema, daysBetween } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import { isBlank } from '../formats/cells.js';
import { DATE_ORDERS, type DateOrder, dateReadings } from '../formats/dates.js';
import { shifted } from '../formats/numerals.js';
import { datesAt } from '../table/cell-dates.js';
import { reported } from '../table/coverage.js';
import { isFigure } from '../table/grid.js';
import { type NamedColumns, rowsOf, yearsAt } from '../table/named-columns.js';
import { eachOf, type ReadReport } from '../table/options.js';
import { HEADER, type NumberRules, type Place, type Table } from '../table/table.js';
import { yearsIn } from '../table/years.js';

/** What a reader of market quotes gives. */
export interface QuoteFile<Quote> extends ReadReport {
  /** In the file's order, and as the calibration takes them. */
  readonly quotes: readonly Quote[];
  /** How many were blank or outside `ranges`. */
  readonly quotesLeftOut: number;
}

/** What every reader of market quotes takes. */
export interface QuoteFileOptions<Term extends string> {
  /** Keeps the quotes whose terms lie from the first number to the second. Times are in years. */
  readonly ranges?: { readonly [Name in Term]?: readonly [number, number] };
  /** The ISO date from which dates in the file are counted, in years of 365 days. */
  readonly valuationDate?: string;
  /** Needed when no date in the file tells day from month. */
  readonly dateOrder?: DateOrder;
}

export function quoteOptionFields<Term extends string>(...terms: Term[]) {
  return {
    ranges: optional(fields(eachOf(terms, list(finite(), 2, 2)))),
    valuationDate: optional(dateSchema()),
    dateOrder: optional(oneOf(...DATE_ORDERS)),
  };
}

/** What may stand in a grid's corner: the term down the side, then the one across. */
export function cornerNames(down: readonly string[], across: readonly string[]): string[] {
  return down.flatMap((first) => across.flatMap((second) => [`${first} ${second}`, `${first} x ${second}`]));
}

const AT_THE_MONEY = /^atmf?$/i;
const BASIS_POINTS = /^(?:atm ?(?=[-+]))?([-+]?) ?(\d+(?:\.\d\d?)?) ?bps?$/i;
const WEEKS = /^(\d+) ?(?:w|wks?|weeks?)$/i;
const YEARS_AND_MONTHS = /^(\d+) ?y ?(\d+) ?m$/i;

const isTerm = (table: Table, column: number): boolean =>
  isFigure(table.cell(HEADER, column)) || /^(?:(?:x|year )?[-+−]? ?[.,]?\d|atmf?$|atm ?[-+])/i.test(table.name(column));

/** Whether a heading can only be a time: a date, or a tenor such as 6M. */
function isTime(table: Table, column: number): boolean {
  const cell = table.cell(HEADER, column);
  const isNumber = typeof cell === 'number' || /^[\d.,]+$/.test(String(cell));
  return !isNumber && (yearsIn(table, HEADER, column) ?? dateReadings(cell)) !== undefined;
}

/** Where each quote's value and terms stand. The terms that every quote needs come first in `terms`. */
export class QuoteSheet<Term extends string> {
  readonly table: Table;
  /** The cells of the values that are there. */
  readonly cells: readonly Place[];
  private readonly columns = new Map<Term, number>();
  private readonly across?: Term;
  private readonly blanks: number;

  constructor(
    named: NamedColumns<Term>,
    private readonly options: QuoteFileOptions<string>,
    terms: { readonly needed: readonly Term[]; readonly others: readonly Term[]; readonly valueName: string },
    valueColumn: number | undefined,
  ) {
    const { table } = named;
    this.table = table;
    for (const term of [...terms.needed, ...terms.others]) {
      const column = named.find(term);
      if (column !== undefined) this.columns.set(term, column);
    }
    let valueColumns = [valueColumn as number];
    if (valueColumn === undefined) {
      valueColumns = this.gridColumns(terms.valueName);
      this.across = this.layOutGrid(terms.needed, terms.others, valueColumns);
    }
    for (const term of terms.needed) if (!this.has(term)) named.need(term);
    const all = rowsOf(table).flatMap((row) => valueColumns.map((column) => ({ row, column })));
    this.cells = all.filter(({ row, column }) => !isBlank(table.cell(row, column)));
    this.blanks = all.length - this.cells.length;
    for (const column of valueColumns) table.use(column);
    if (this.cells.length === 0) table.expected(0, valueColumns[0], 'a number in at least one row');
  }

  private gridColumns(valueName: string): number[] {
    const { table } = this;
    const taken = new Set(this.columns.values());
    const columns = table.columns.filter((column) => !taken.has(column) && isTerm(table, column));
    if (columns.length === 0) table.lacks(`for ${valueName}`, `, and no grid. Name it with columns.${valueName}`);
    // The first row of a file without a header would pass for a grid's.
    if (columns[0] === table.columns[0] && table.columns.length > 1 && taken.size === 0) {
      table.expected(HEADER, columns[0], 'the name of a column, or the empty corner of a grid');
    }
    const odd = table.columns.find(
      (column) => column > columns[0] && column < (columns.at(-1) ?? 0) && !columns.includes(column),
    );
    if (odd !== undefined) table.expected(HEADER, odd, 'a time or a strike, as on both sides of it');
    return columns;
  }

  /** Returns the term in the header. Where no column is named, times run down the side unless only the header has them. */
  private layOutGrid(needed: readonly Term[], others: readonly Term[], grid: readonly number[]): Term {
    const { table, columns } = this;
    const [first, second] = needed;
    if (second && !columns.has(first) && !columns.has(second)) {
      const side = table.columns.findLast((column) => column < grid[0] && ![...columns.values()].includes(column));
      const isTurned = second !== 'tenor' && grid.every((column) => isTime(table, column));
      if (side !== undefined) columns.set(isTurned ? second : first, side);
    }
    const across = [...needed, ...others.slice(0, 1)].find((term) => !columns.has(term));
    return across ?? table.refuse('has a column for every term, and a grid besides. Name the values with columns');
  }

  has(term: Term): boolean {
    return term === this.across || this.columns.has(term);
  }

  place(term: Term, { row, column }: Place): Place {
    return term === this.across ? { row: HEADER, column } : { row, column: this.columns.get(term) as number };
  }

  /** For each quote, a time in years, from a number, a tenor or a date. */
  years(term: Term): number[] {
    const { table, options } = this;
    const places = this.cells.map((cell) => this.place(term, cell));
    const areDates = dateReadings(table.cell(places[0].row, places[0].column)) !== undefined;
    const today = options.valuationDate;
    if (areDates && !today) throw new InputError('missing', 'valuationDate', `is missing, and each ${term} is a date`);
    const years = areDates
      ? datesAt(table, places, options.dateOrder).map((date) => daysBetween(today as string, date) / 365)
      : places.map((place) => this.tenor(place));
    years.forEach((value, i) => {
      if ((value > 0 && value <= 200) || !this.isInRange(term, value)) return;
      const what = areDates ? `a date after ${today}` : 'above 0 and at most 200 years';
      table.expected(places[i].row, places[i].column, what, 'range');
    });
    return years;
  }

  private tenor({ row, column }: Place): number {
    const text = String(this.table.cell(row, column));
    const [weeks, mixed] = [WEEKS.exec(text), YEARS_AND_MONTHS.exec(text)];
    // R puts an X before a name that starts with a digit.
    const labelled = row === HEADER && /^(?:x|year )(\d+(?:\.\d+)?)$/i.exec(text);
    this.table.use(column);
    if (weeks) return (7 * Number(weeks[1])) / 365;
    if (mixed) return Number(mixed[1]) + Number(mixed[2]) / 12;
    return labelled ? Number(labelled[1]) : yearsAt(this.table, row, column).value;
  }

  /** A rate such as 0.02, 2% or -50bp. Undefined at the money. */
  rate({ row, column }: Place, rules: NumberRules): number | undefined {
    const text = this.table.text(row, column);
    const points = BASIS_POINTS.exec(text);
    if (points) return shifted(points[1] + points[2], -4);
    return AT_THE_MONEY.test(text) ? undefined : this.table.number(row, column, rules);
  }

  /** A quote's own number. In a grid, a heading such as 90% is a term, and says nothing of the unit. */
  value(cell: Place, rules: NumberRules, schema: Schema<number>): number {
    const value = this.table.number(cell.row, cell.column, this.across ? { unit: rules.unit } : rules);
    return this.checked(value, cell, rules, schema);
  }

  checked(value: number, { row, column }: Place, { unitOption }: NumberRules, schema: Schema<number>): number {
    try {
      return checkArgument(schema, value, 'value');
    } catch (error) {
      const problem = (error as InputError).message.slice('value '.length);
      const remedy = problem.includes('did you mean') ? ` Set ${unitOption} to 'percent' or 'basisPoints'` : '';
      return this.table.fail(row, column, problem + remedy, 'range');
    }
  }

  private isInRange(term: string, value: number): boolean {
    const [least, most] = this.options.ranges?.[term] ?? [-Infinity, Infinity];
    // A ratio or a forward may miss a round end by its last bit.
    return value >= least - 1e-12 && value <= most + 1e-12;
  }

  /**
   * Makes the quotes that lie in the ranges. `terms` tells each apart from the others, and is what the ranges apply to.
   * A quote outside them is not read, so that it may be of any size.
   */
  read<Quote>(
    termsOf: (cell: Place, index: number) => Readonly<Record<string, number | string>>,
    quoteOf: (cell: Place, index: number) => Quote,
  ): QuoteFile<Quote> {
    const { table } = this;
    const seen = new Map<string, Place>();
    const quotes = this.cells.flatMap((cell, index) => {
      const terms = Object.entries(termsOf(cell, index));
      if (terms.some(([term, value]) => typeof value === 'number' && !this.isInRange(term, value))) return [];
      const earlier = seen.get(String(terms));
      if (earlier) {
        const problem = `has the same terms as ${table.place(earlier.row, earlier.column)}. Pick rows with the option where`;
        table.fail(cell.row, cell.column, problem, 'inconsistent');
      }
      seen.set(String(terms), cell);
      return [quoteOf(cell, index)];
    });
    if (quotes.length === 0) throw new InputError('range', 'ranges', `keeps none of the ${this.cells.length} quotes`);
    const kept = new Set([...seen.values()].map(({ row }) => row));
    for (const row of rowsOf(table)) if (!kept.has(row)) table.skip(row);
    return reported({ quotes, quotesLeftOut: this.blanks + this.cells.length - quotes.length }, table.report());
  }
}
