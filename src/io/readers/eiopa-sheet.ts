// One of the two sheets of spot rates, with a curve in each column. Rows are found by their labels.
import { decimal, numberIn, parse, type Schema, show, wholeNumber } from '../../core/checks.js';
import { isIsoDate } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import { rateSchema } from '../../curves/compounding.js';
import { type Cell, letterOf } from '../formats/cells.js';
import type { Sheet } from '../formats/workbook.js';
import { countryOf } from './eiopa-currencies.js';

export interface CurveColumn {
  readonly identifier: string;
  readonly name: string;
  readonly country: string;
  /** Absent in the months whose identifiers have none. */
  readonly date?: string;
  readonly instrument: string;
  readonly paymentsPerYear: number;
  readonly lastLiquidPoint: number;
  readonly convergencePoint: number;
  readonly ufr: number;
  readonly alpha: number;
  readonly creditRiskAdjustment: number;
  /** Absent where EIOPA writes n/a or N/c, and on the sheet of basic rates. */
  readonly volatilityAdjustment?: number;
  readonly rates: number[];
}

const MATURITIES = 150;
const IDENTIFIER = /^([A-Z]{2,3})_(?:(\d\d?)_(\d\d?)_(\d{4})_)?([A-Z]+)_.*UFR_(\d+(?:[.,]\d+)?)$/i;

const frequencySchema = (): Schema<number> => wholeNumber(0, 13);
const yearsSchema = (): Schema<number> => numberIn(1, MATURITIES);
const percentSchema = (): Schema<number> => numberIn(-2, 20);
const basisPointsSchema = (): Schema<number> => numberIn(-500, 500);
const alphaSchema = (): Schema<number> => decimal(0.001, 2);

function describe(cell: Cell): string {
  if (cell === undefined) return 'is empty';
  if (typeof cell !== 'object') return `is ${typeof cell === 'string' ? 'the text ' : ''}${show(cell)}`;
  return 'error' in cell ? `holds the error ${cell.error}` : 'is a date';
}

/** The first workbooks have alpha_fit for alpha. */
function labelOf(cell: Cell): string {
  return typeof cell === 'string' ? cell.toLowerCase().replace(/[\s_]/g, '').replace('alphafit', 'alpha') : '';
}

/** Without the noise in the stored digits, such as 7.000000000000001. */
function tidy(value: number): number {
  return Number(value.toPrecision(13));
}

class Grid {
  /** The row of the first parameter, which has the identifiers and the names just above it. */
  readonly top: number;
  readonly labels: number;
  private readonly rowsByLabel = new Map<string | number, number[]>();

  constructor(
    readonly sheet: Sheet,
    private readonly field: string,
  ) {
    const isFirstLabel = (cell: Cell): boolean => labelOf(cell) === 'couponfreq';
    this.top = sheet.rows.findIndex((row) => row.some(isFirstLabel));
    if (this.top < 2) throw this.fault('no row "Coupon_freq" under the names and identifiers of the curves');
    this.labels = sheet.rows[this.top].findIndex(isFirstLabel);
    for (let row = this.top; row < sheet.rows.length; row++) {
      const cell = sheet.rows[row][this.labels];
      const label = typeof cell === 'number' ? cell : labelOf(cell);
      if (label !== '' && !this.rowsByLabel.get(label)?.push(row)) this.rowsByLabel.set(label, [row]);
    }
  }

  fault(problem: string): InputError {
    return new InputError('format', this.field, `has, on sheet ${this.sheet.name}, ${problem}`);
  }

  badCell(row: number, column: number, problem: string): InputError {
    return this.fault(`a cell ${letterOf(column)}${row + 1} that ${problem}`);
  }

  /** The one row of a parameter or a maturity. */
  rowOf(label: string | number): number {
    const rows = this.rowsByLabel.get(typeof label === 'number' ? label : labelOf(label)) ?? [];
    if (rows.length === 1) return rows[0];
    const name = typeof label === 'number' ? `for maturity ${label}` : `"${label}"`;
    throw this.fault(`${rows.length === 0 ? 'no' : 'more than one'} row ${name}`);
  }

  number(row: number, column: number, schema: () => Schema<number>): number {
    const cell = this.sheet.rows[row][column];
    if (typeof cell !== 'number') throw this.badCell(row, column, `${describe(cell)}, expected a number`);
    try {
      return parse(schema, tidy(cell), 'cell');
    } catch (error) {
      throw this.badCell(row, column, (error as InputError).message.replace('cell ', ''));
    }
  }
}

export function dateOfIdentifier(identifier: string): string | undefined {
  const [, , day, month, year] = IDENTIFIER.exec(identifier) ?? [];
  return year && `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
}

function readHeading(grid: Grid, column: number) {
  const [name, cell] = [2, 1].map((above) => grid.sheet.rows[grid.top - above][column]);
  const parts = typeof cell === 'string' ? IDENTIFIER.exec(cell.trim()) : null;
  const date = parts ? dateOfIdentifier(parts[0]) : undefined;
  if (!parts || (date && !isIsoDate(date))) {
    const expected = 'an identifier such as EUR_31_12_2020_SWP_LLP_20_EXT_40_UFR_3.75';
    throw grid.badCell(grid.top - 1, column, `${describe(cell)}, expected ${expected}`);
  }
  if (typeof name !== 'string') throw grid.badCell(grid.top - 2, column, `${describe(name)}, expected a country`);
  return {
    identifier: parts[0],
    name: name.trim(),
    country: countryOf(parts[1].toUpperCase()),
    date,
    instrument: parts[5].toUpperCase().replace('GVT', 'GOV'),
    namedUfr: Number(parts[6].replace(',', '.')),
  };
}

export function readCurveColumns(sheet: Sheet, isAdjusted: boolean, field: string): CurveColumn[] {
  const grid = new Grid(sheet, field);
  const [liquid, convergence, ufr, alpha, cra, va] = ['LLP', 'Convergence', 'UFR', 'alpha', 'CRA', 'VA'].map((label) =>
    grid.rowOf(label),
  );
  const rateRows = Array.from({ length: MATURITIES }, (_, i) => grid.rowOf(i + 1));
  const telling = [grid.top - 1, grid.top, rateRows[0]].map((row) => sheet.rows[row]);
  const columns: CurveColumn[] = [];
  for (let column = grid.labels + 1; telling.some((cells) => column < cells.length); column++) {
    if (telling.every((cells) => cells[column] === undefined)) continue;
    const { namedUfr, ...heading } = readHeading(grid, column);
    if (columns.some(({ country }) => country === heading.country))
      throw grid.fault(`two curves for ${heading.country}`);
    const percent = grid.number(ufr, column, percentSchema);
    // A decimal here would pass for a small percentage. The identifier may be rounded.
    if (Math.abs(percent - namedUfr) > 0.051) {
      throw grid.badCell(ufr, column, `is ${percent}, but the curve's identifier has a UFR of ${namedUfr} percent`);
    }
    const lastLiquidPoint = grid.number(liquid, column, yearsSchema);
    const basisPoints = (row: number): number => tidy(grid.number(row, column, basisPointsSchema) / 10_000);
    columns.push({
      ...heading,
      paymentsPerYear: grid.number(grid.top, column, frequencySchema),
      lastLiquidPoint,
      convergencePoint: lastLiquidPoint + grid.number(convergence, column, yearsSchema),
      ufr: tidy(percent / 100),
      alpha: grid.number(alpha, column, alphaSchema),
      creditRiskAdjustment: basisPoints(cra),
      volatilityAdjustment:
        isAdjusted && !/^n[/.]?[ac]\.?$/.test(labelOf(sheet.rows[va][column])) ? basisPoints(va) : undefined,
      rates: rateRows.map((row) => grid.number(row, column, rateSchema)),
    });
  }
  if (columns.length === 0) throw grid.fault('no curve');
  return columns;
}
