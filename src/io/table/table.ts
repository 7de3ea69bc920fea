// The one way from a file to named columns and checked cells. Rows and columns are indices from 0 into the data;
// messages give those of the file.
import { show } from '../../core/checks.js';
import { InputError, type InputErrorCode } from '../../core/errors.js';
import { type Cell, isBlank, isError, letterOf, type Row, written } from '../formats/cells.js';
import { plain } from '../formats/exact-text.js';
import { requireWithin } from '../formats/limits.js';
import { bareNumber, numeral, shifted } from '../formats/numerals.js';
import type { FullReport } from './coverage.js';
import { DecimalMarks } from './decimal-marks.js';
import { type Grid, isFigure, type KnownNames, knownNames, loadGrid, matches } from './grid.js';
import { chosenAs, type Heading, headingsOf, knownAs, namesRow } from './headings.js';
import { type Expectations, layOut, widthOf } from './layout.js';
import { type ColumnUnit, type FileOptions, UNIT_POWERS } from './options.js';
import { quoted } from './quoted.js';
import { countsMonths, statedScale } from './stated-units.js';

/** The row index of the header. */
export const HEADER = -1;

export interface Place {
  readonly row: number;
  readonly column: number;
}

export interface NumberRules {
  readonly unit?: ColumnUnit;
  /** The option that sets `unit`, for messages. */
  readonly unitOption?: string;
  /** An amount, count or time, which cannot be a percentage. */
  readonly isAmount?: boolean;
}

export interface TableShape extends Omit<Expectations, 'known'> {
  /** Column names that the reader knows, which help to find the header. */
  readonly names?: readonly string[];
  /** The file's name in errors. */
  readonly field?: string;
}

export class Table {
  readonly field: string;
  /** The indices of the columns that have a name or a value. */
  readonly columns: readonly number[];
  /** The rows of data. */
  rows: readonly Row[];
  /** Whether the file names its columns. */
  readonly hasHeader: boolean;
  readonly marks: DecimalMarks;
  /** For each column, whether the header says that it counts months. */
  readonly inMonths: readonly boolean[];
  /** Whether neither an option nor a known name marks the header. */
  private readonly isHeaderGuessed: boolean;
  private readonly grid: Grid;
  private readonly known: KnownNames;
  private readonly header: Row;
  private readonly headerNumber: number;
  private rowNumbers: readonly number[];
  private readonly skippedRows: number[];
  private readonly headings: readonly Heading[];
  private readonly used: boolean[];
  /** The name or label that gives each column's unit, if one does. */
  private readonly statedUnits: readonly (string | undefined)[];
  private currency?: string;

  constructor(
    contents: unknown,
    readonly options: FileOptions,
    { names = [], field = 'file', ...expected }: TableShape,
  ) {
    const known = knownNames(names);
    this.known = known;
    this.field = field;
    this.grid = loadGrid(contents, options, known, field);
    const refuse = (problem: string): never => this.refuse(problem);
    const layout = layOut(this.grid.rows, options, { ...expected, known }, refuse);
    this.header = namesRow(layout);
    this.headerNumber = layout.headerNumber;
    this.hasHeader = layout.headerNumber > 0;
    this.isHeaderGuessed = (options.headerRow ?? options.firstRow) === undefined && matches(layout.header, known) === 0;
    this.rows = layout.rows;
    this.rowNumbers = layout.rowNumbers;
    this.skippedRows = layout.skippedRows;
    const width = widthOf(layout, this.grid, options, refuse);
    requireWithin('cells', width * this.length, field);
    this.headings = headingsOf(layout, this.grid, width);
    this.used = this.headings.map(() => false);
    this.statedUnits = this.headings.map((heading) => statedScale(heading, expected.isDated));
    this.inMonths = this.headings.map(countsMonths);
    this.columns = [...this.headings.keys()].filter(
      (column) => this.header[column] !== undefined || this.some(column, () => true),
    );
    this.marks = new DecimalMarks(this, this.grid.separator === ',');
  }

  get isSheet(): boolean {
    return this.grid.sheet !== undefined;
  }

  get from1904(): boolean | undefined {
    return this.grid.from1904;
  }

  get length(): number {
    return this.rows.length;
  }

  refuse(problem: string, code: InputErrorCode = 'format'): never {
    throw new InputError(code, this.field, (this.grid.sheet ? `sheet ${show(this.grid.sheet)} ` : '') + problem);
  }

  /** `problem` continues a sentence whose subject is the cell. */
  fail(row: number, column: number, problem: string, code: InputErrorCode = 'format'): never {
    return this.refuse(`${this.place(row, column)} ${problem}`, code);
  }

  /** The cell is not what the reader needs. */
  expected(row: number, column: number, what: string, code: InputErrorCode = 'format'): never {
    const cell = this.cell(row, column);
    const isHeading = row === 0 && !this.rows[0].some(isFigure);
    const hint = isHeading
      ? '. If it is a row of units or headings, say where the data start with the option firstRow'
      : '';
    if (cell === undefined) return this.fail(row, column, `is empty, expected ${what}${hint}`, 'missing');
    return this.fail(row, column, `is ${show(written(cell))}, expected ${what}${hint}`, code);
  }

  place(row: number, column: number): string {
    const name = row === HEADER || !this.isNamed(column) ? '' : ` (${show(this.name(column))})`;
    return `row ${this.rowNumber(row)}, column ${letterOf(column)}${name}`;
  }

  rowNumber(row: number): number {
    return row === HEADER ? this.headerNumber : this.rowNumbers[row];
  }

  name(column: number): string {
    return this.headings[column].name;
  }

  /** What stands between its name and the data, such as a unit. */
  labels(column: number): readonly string[] {
    return this.headings[column].labels;
  }

  isNamed(column: number): boolean {
    return this.headings[column].isNamed;
  }

  /** The one column with any of these names, where the first name wins over the others. */
  find(names: readonly string[], option: string, isOptional = false): number | undefined {
    // In "Age" over "year" the label is a unit. In "Entry" over "age" it ends a name, which only a field that the file
    // must have can be trusted to mean.
    const mayUseLabels = ({ key, isGroup }: Heading): boolean => isGroup || !(isOptional || this.known.all.has(key));
    return this.only(knownAs(names, mayUseLabels), names[0], option);
  }

  /** The column that the user named with `option`. */
  chosen(name: string, option: string): number {
    const column = this.only(chosenAs(name), name, option) ?? this.lacks(`${show(name)}, which ${option} names`);
    // A letter finds its column whatever the header is, so the first row of a file without one would be lost.
    if (this.isHeaderGuessed && name === letterOf(column) && isFigure(this.header[column])) {
      this.refuse(
        `row ${this.headerNumber} holds figures. Set the option headerRow to ${this.headerNumber} if they are names, or else to 0`,
      );
    }
    return column;
  }

  private only(tests: ReturnType<typeof knownAs>, name: string, option: string): number | undefined {
    const found = tests
      .map((test) => this.columns.filter((column) => test(this.headings[column], column)))
      .find((columns) => columns.length > 0);
    if (!found) return undefined;
    // Tables that stand side by side repeat their column of ages.
    const isCopy = (column: number): boolean => this.rows.every((row) => row[column] === row[found[0]]);
    if (found.slice(1).every(isCopy)) return found[0];
    const list = found
      .slice(0, 40)
      .map((column) => `${letterOf(column)} (${show(this.name(column))})`)
      .join(' and ');
    return this.refuse(`has the columns ${list}, expected one for ${name}. Choose by letter with ${option}`);
  }

  lacks(what: string, remedy = ''): never {
    const names = quoted(this.columns.map((column) => this.name(column)));
    return this.refuse(
      `has no column ${what}. ${this.hasHeader ? `Row ${this.headerNumber}` : 'It'} has ${names}${remedy}`,
      'missing',
    );
  }

  /** Looks at a cell without counting its column as used. */
  cell(row: number, column: number): Cell {
    return (row === HEADER ? this.header : this.rows[row])[column];
  }

  some(column: number, test: (cell: Cell) => boolean): boolean {
    return this.rows.some((row) => row[column] !== undefined && test(row[column]));
  }

  isBlank(row: number, column: number): boolean {
    return isBlank(this.cell(row, column));
  }

  text(row: number, column: number): string {
    this.used[column] = true;
    const cell = this.cell(row, column);
    const exact = this.grid.exact.size > 0 ? this.grid.exact.get(this.rows[row])?.get(column) : undefined;
    if (exact !== undefined) return exact;
    if (cell === undefined || isError(cell)) return this.expected(row, column, 'a value');
    return plain(written(cell));
  }

  number(row: number, column: number, { unit, unitOption, isAmount }: NumberRules = {}): number {
    this.used[column] = true;
    const cell = this.cell(row, column);
    const statedUnit = unitOption && !unit && row !== HEADER ? this.statedUnits[column] : undefined;
    let power: number = unit ? UNIT_POWERS[unit] : 0;
    if (typeof cell === 'string' && statedUnit === undefined) {
      const value = bareNumber(cell, this.marks.inForce?.mark, power);
      if (!Number.isNaN(value)) return value;
    }
    const parsed = typeof cell === 'string' ? numeral(cell) : undefined;
    const percentage = typeof cell === 'object' && 'percentage' in cell ? cell.percentage : undefined;
    const digits = parsed ? this.marks.reading(parsed, row, column) : typeof cell === 'number' ? cell : percentage;
    if (digits === undefined) return this.expected(row, column, 'a number');
    if (parsed?.isPercentage || percentage !== undefined) {
      if (isAmount) this.expected(row, column, 'a number that is not a percentage');
      power = parsed ? -2 : 0;
    } else if (statedUnit !== undefined) {
      const units = isAmount ? "'thousands', 'millions' or 'billions'" : "'percent', 'perMille' or 'basisPoints'";
      const remedy = `Set ${unitOption} to ${units}, or to 'one' to take it as it stands`;
      this.fail(row, column, `is ${written(cell)} under a name that gives a unit, ${show(statedUnit)}. ${remedy}`);
    }
    if (parsed?.currency) {
      this.currency ??= parsed.currency;
      if (parsed.currency !== this.currency) this.expected(row, column, `an amount in ${this.currency} as before`);
    }
    const value = shifted(digits, power);
    return Number.isFinite(value) ? value : this.expected(row, column, 'a finite number');
  }

  /** Runs a constructor on what was read, and turns the path in its error into a place in the file. */
  locating<T>(construct: () => T, cellOf: (path: string) => Place | undefined, unitOption: string): T {
    try {
      return construct();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const cell = cellOf(error.field);
      if (!cell) return this.refuse(`cannot be used: ${error.message}`, error.code);
      const problem = error.message.slice(error.field.length + 1);
      const hint = problem.includes('did you mean') ? ` For percentages, set ${unitOption} to 'percent'` : '';
      return this.fail(cell.row, cell.column, problem + hint, error.code);
    }
  }

  use(column: number): void {
    this.used[column] = true;
  }

  isUsed(column: number): boolean {
    return this.used[column];
  }

  /** Lists a row as left out, where the reader passes over it. */
  skip(row: number): void {
    this.skippedRows.push(this.rowNumber(row));
  }

  /** Lists rows as left out, and closes the gaps. */
  drop(rows: readonly number[]): void {
    if (rows.length === 0) return;
    const dropped = new Set(rows);
    for (const row of dropped) this.skip(row);
    this.rows = this.rows.filter((_, row) => !dropped.has(row));
    this.rowNumbers = this.rowNumbers.filter((_, row) => !dropped.has(row));
  }

  report(): FullReport {
    const unused = this.columns.filter((column) => !this.used[column]);
    const skipped = new Set(this.skippedRows);
    return {
      unusedColumns: unused.map((column) => this.name(column)),
      skippedRows: [...skipped].sort((a, b) => a - b),
      rowsRead: this.rowNumbers.reduce((count, number) => count + (skipped.has(number) ? 0 : 1), 0),
      unusedLetters: unused.map(letterOf),
    };
  }
}
