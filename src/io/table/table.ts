// The one way from a file to named columns and checked cells. Rows and columns are indices from 0 into the data;
// messages give those of the file.
import { show } from '../../core/checks.js';
import { InputError, type InputErrorCode } from '../../core/errors.js';
import { DATE_ORDERS, type DateOrder, dateReadings } from '../formats/dates.js';
import { requireWithin } from '../formats/limits.js';
import { type DecimalMark, type Numeral, numeral, provenMark, shifted } from '../formats/numerals.js';
import type { Cell } from '../formats/workbook.js';
import { type Grid, isFigure, loadGrid, nameKey, type Row } from './grid.js';
import { layOut, widthOf } from './layout.js';
import { type ColumnUnit, type FileOptions, type ReadReport, UNIT_POWERS } from './options.js';

/** The row index of the header. */
export const HEADER = -1;

export interface NumberRules {
  readonly unit?: ColumnUnit;
  /** The option that sets `unit`, for messages. */
  readonly unitOption?: string;
  /** An amount, count or time, which cannot be a percentage. */
  readonly isAmount?: boolean;
}

export interface TableShape {
  /** Column names that the reader knows, which help to find the header. */
  readonly names?: readonly string[];
  /** Whether the header may hold nothing but numbers, such as years. */
  readonly numericHeader?: boolean;
  /** The file's name in errors. */
  readonly field?: string;
}

const MARK_NAMES = { '.': 'a decimal point', ',': 'a decimal comma' } as const;
const SCALED_HEADER = /[%‰]|\b(percent|pct|per mille|bps?)\b/i;

function letterOf(column: number): string {
  return (column >= 26 ? letterOf(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

function written(cell: Cell): string {
  if (typeof cell !== 'object') return String(cell ?? '');
  return 'error' in cell ? cell.error : 'date' in cell ? cell.date : `${shifted(cell.percentage, 2)}%`;
}

/** Text that looks the same is made the same: composed accents, and ordinary spaces. */
function plain(text: string): string {
  return text.normalize().replace(/[\u00a0\u202f]/g, ' ');
}

export function quoted(names: readonly string[]): string {
  return names.slice(0, 40).map(show).join(', ') + (names.length > 40 ? ` and ${names.length - 40} more` : '');
}

export class Table {
  readonly field: string;
  /** The indices of the columns that have a name or a value. */
  readonly columns: readonly number[];
  private readonly grid: Grid;
  private readonly header: Row;
  private readonly headerNumber: number;
  private readonly rows: readonly Row[];
  private readonly rowNumbers: readonly number[];
  private readonly skippedRows: number[];
  private readonly names: readonly string[];
  private readonly used = new Set<number>();
  private readonly scaledHeaders: readonly boolean[];
  /** The decimal mark in force, and what set it. */
  private mark?: { readonly mark: DecimalMark; readonly by: string };
  private currency?: string;

  constructor(contents: unknown, options: FileOptions, { names = [], numericHeader, field = 'file' }: TableShape = {}) {
    const known = new Set(names.map(nameKey));
    this.field = field;
    this.grid = loadGrid(contents, options, known, field);
    const refuse = (problem: string): never => this.refuse(problem);
    const layout = layOut(this.grid.rows, options, known, numericHeader ?? false, refuse);
    this.header = layout.header;
    this.headerNumber = layout.headerNumber;
    this.rows = layout.rows;
    this.rowNumbers = layout.rowNumbers;
    this.skippedRows = layout.skippedRows;
    const width = widthOf(layout, this.grid, refuse);
    requireWithin('cells', width * this.length, field);
    this.names = Array.from({ length: width }, (_, column) => plain(written(this.header[column])) || letterOf(column));
    this.scaledHeaders = this.names.map((name) => SCALED_HEADER.test(name.replaceAll('_', ' ')));
    this.columns = [...this.names.keys()].filter(
      (column) => this.header[column] !== undefined || this.some(column, () => true),
    );
    if (options.decimalMark) this.mark = { mark: options.decimalMark, by: 'the option decimalMark says' };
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
    const hint = isHeading ? '. Remove a row of units or headings, or name the header with the option headerRow' : '';
    if (cell === undefined) return this.fail(row, column, `is empty, expected ${what}${hint}`, 'missing');
    return this.fail(row, column, `is ${show(written(cell))}, expected ${what}${hint}`, code);
  }

  place(row: number, column: number): string {
    const name = row === HEADER || this.header[column] === undefined ? '' : ` (${show(this.name(column))})`;
    return `row ${this.rowNumber(row)}, column ${letterOf(column)}${name}`;
  }

  rowNumber(row: number): number {
    return row === HEADER ? this.headerNumber : this.rowNumbers[row];
  }

  name(column: number): string {
    return this.names[column];
  }

  /** The one column with any of these names, where the first name wins over the others. */
  find(names: readonly string[], option: string): number | undefined {
    const keys = names.map(nameKey);
    const found = [(name: string) => nameKey(name) === keys[0], (name: string) => keys.includes(nameKey(name))]
      .map((test) => this.columns.filter((column) => test(this.name(column))))
      .find((columns) => columns.length > 0);
    if (!found || found.length === 1) return found?.[0];
    const list = found.map((column) => `${letterOf(column)} (${show(this.name(column))})`).join(' and ');
    return this.refuse(`has the columns ${list}, expected one for ${names[0]}. Rename one, or choose with ${option}`);
  }

  /** The column that the user named with `option`. */
  chosen(name: string, option: string): number {
    const exact = this.columns.filter((column) => this.name(column) === name);
    const column = exact.length === 1 ? exact[0] : this.find([name], option);
    return column ?? this.lacks(`${show(name)}, which ${option} names`);
  }

  lacks(what: string, remedy = ''): never {
    const names = quoted(this.columns.map((column) => this.name(column)));
    return this.refuse(`has no column ${what}. Row ${this.headerNumber} has ${names}${remedy}`, 'missing');
  }

  /** Looks at a cell without counting its column as used. */
  cell(row: number, column: number): Cell {
    return (row === HEADER ? this.header : this.rows[row])[column];
  }

  some(column: number, test: (cell: Cell) => boolean): boolean {
    return this.rows.some((row) => row[column] !== undefined && test(row[column]));
  }

  /** Empty, or one of the marks that stand for no value. */
  isBlank(row: number, column: number): boolean {
    const cell = this.cell(row, column);
    return /^(|[-–—.:]|\.\.\.?|null|none|nan|nd|#?n\/?a|#n\/a n\/a)$/i.test(written(cell));
  }

  text(row: number, column: number): string {
    this.used.add(column);
    const cell = this.cell(row, column);
    const isError = typeof cell === 'object' ? 'error' in cell : /^#(N\/A|[A-Z/0]+[!?])$/.test(String(cell));
    if (cell === undefined || isError) return this.expected(row, column, 'a value');
    // The apostrophe keeps a spreadsheet from taking the text for a formula.
    return plain(written(cell).replace(/^'(?=[-+=@])/, ''));
  }

  number(row: number, column: number, { unit, unitOption, isAmount }: NumberRules = {}): number {
    this.used.add(column);
    const cell = this.cell(row, column);
    const parsed = typeof cell === 'string' ? numeral(cell) : undefined;
    const percentage = typeof cell === 'object' && 'percentage' in cell ? cell.percentage : undefined;
    const digits = parsed ? this.reading(parsed, row, column) : typeof cell === 'number' ? cell : percentage;
    if (digits === undefined) return this.expected(row, column, 'a number');
    let power: number = UNIT_POWERS[unit ?? 'one'];
    if (parsed?.isPercentage || percentage !== undefined) {
      if (isAmount) this.expected(row, column, 'a number that is not a percentage');
      power = parsed ? -2 : 0;
    } else if (unitOption && !unit && row !== HEADER && this.scaledHeaders[column]) {
      const remedy = `Set ${unitOption} to 'percent', 'perMille' or 'basisPoints', or to 'one' for decimals`;
      this.fail(row, column, `is ${written(cell)} under a name that gives a unit. ${remedy}`);
    }
    if (parsed?.currency) {
      this.currency ??= parsed.currency;
      if (parsed.currency !== this.currency) this.expected(row, column, `an amount in ${this.currency} as before`);
    }
    const value = shifted(digits, power);
    return Number.isFinite(value) ? value : this.expected(row, column, 'a finite number');
  }

  private reading(parsed: Numeral, row: number, column: number): string | undefined {
    if (parsed['.'] === parsed[',']) return parsed['.'];
    const proven = provenMark(parsed);
    this.mark ??= proven ? { mark: proven, by: `in ${this.place(row, column)}` } : this.markOfFile(parsed, row, column);
    const { mark, by } = this.mark;
    return parsed[mark] ?? this.expected(row, column, `a number with ${MARK_NAMES[mark]}, as ${by}`);
  }

  /** Settles 1.234 or 1,234 by the other numbers: those of its column first, since another may hold codes. */
  private markOfFile(parsed: Numeral, row: number, column: number): NonNullable<Table['mark']> {
    const text = written(this.cell(row, column));
    for (const columns of [[column], this.columns]) {
      const proofs = new Map<DecimalMark, string>();
      for (let i = HEADER; i < this.length; i++) {
        for (const j of columns) {
          const cell = this.cell(i, j);
          const mark = typeof cell === 'string' ? provenMark(numeral(cell)) : undefined;
          if (mark && !proofs.has(mark)) proofs.set(mark, `in ${this.place(i, j)}`);
        }
      }
      if (proofs.size === 1) return [...proofs].map(([mark, by]) => ({ mark, by }))[0];
    }
    if (this.grid.separator === ',' && text.includes('.')) return { mark: '.', by: `in ${this.place(row, column)}` };
    const readings = `${Number(parsed['.'])} or ${Number(parsed[','])}`;
    const remedy = "Set the option decimalMark to '.' or ','";
    return this.fail(row, column, `is ${show(text)}, which could be ${readings}. ${remedy}`);
  }

  /** The ISO date of each row. Day and month are told apart by the whole column. */
  dates(column: number, given?: DateOrder): string[] {
    this.used.add(column);
    const readings = this.rows.map((row, i) => dateReadings(row[column]) ?? this.expected(i, column, 'a date'));
    let orders: readonly DateOrder[] = given ? [given] : DATE_ORDERS;
    readings.forEach((reading, row) => {
      if (typeof reading === 'string') return;
      const left = orders.filter((order) => reading[order]);
      const source = given ? 'the option dateOrder says' : 'in the rows above';
      if (left.length === 0) this.expected(row, column, `a date in the order ${orders.join(' or ')}, as ${source}`);
      orders = left;
    });
    return readings.map((reading, row) => {
      if (typeof reading === 'string') return reading;
      const dates = [...new Set(orders.map((order) => reading[order] as string))];
      if (dates.length === 1) return dates[0];
      const remedy = `Set the option dateOrder to ${orders.map((order) => `'${order}'`).join(' or ')}`;
      const text = show(this.text(row, column));
      return this.fail(row, column, `is ${text}, which could be ${dates.join(' or ')}. ${remedy}`);
    });
  }

  /** Runs a constructor on what was read, and turns the path in its error into a place in the file. */
  locating<T>(
    construct: () => T,
    cellOf: (path: string) => { row: number; column: number } | undefined,
    unitOption: string,
  ): T {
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
    this.used.add(column);
  }

  skip(row: number): void {
    this.skippedRows.push(this.rowNumber(row));
  }

  report(): ReadReport {
    return {
      unusedColumns: this.columns.filter((column) => !this.used.has(column)).map((column) => this.name(column)),
      skippedRows: this.skippedRows.toSorted((a, b) => a - b),
    };
  }
}
