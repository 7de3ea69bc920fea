// The cells of a Tripartite Template, by the numbers that FinDatEx gives its fields.
import type { DateOrder } from '../../formats/dates.js';
import { datesAt } from '../../table/cell-dates.js';
import { openTable } from '../../table/open-table.js';
import type { ColumnUnit, FileOptions } from '../../table/options.js';
import { HEADER, type Table } from '../../table/table.js';

const FIELDS = {
  fundCode: '1',
  fundName: '3',
  fundCurrency: '4',
  netAssets: '5',
  valuationDate: '6',
  sharePrice: '8',
  shareCount: '8b',
  cic: '12',
  listingZone: '13',
  code: '14',
  name: '17',
  nominal: '19',
  currency: '21',
  quotedValue: '22',
  marketValue: '24',
  cleanValue: '25',
  rateType: '32',
  coupon: '33',
  margin: '37',
  frequency: '38',
  maturity: '39',
  redemptionType: '40',
  redemptionRate: '41',
  option: '42',
  optionDate: '43',
  optionStrike: '45',
  issuerName: '46',
  issuerCode: '47',
  groupName: '49',
  groupCode: '50',
  country: '52',
  covered: '55',
  creditStep: '59',
  category: '131',
} as const;

export type Field = keyof typeof FIELDS;

/** They only help to find the header under a title. */
const USUAL_NAMES = ['1_Portfolio_identifying_data', '3_Portfolio_name', '12_CIC_code_of_the_instrument'];

/** The number that a column's name starts with, such as `'8b'`. */
export function fieldNumberOf(name: string): string | undefined {
  return /^0*(\d+[a-z]?)(?:[\s_.:-]|$)/i.exec(name)?.[1].toLowerCase();
}

export class Template {
  readonly table: Table;
  private readonly columns = new Map<string | undefined, number>();
  private readonly dates = new Map<Field, Map<number, string>>();

  constructor(
    contents: unknown,
    options: FileOptions,
    private readonly dateOrder?: DateOrder,
  ) {
    const table = openTable(contents, options, { names: USUAL_NAMES });
    const wanted = new Set<string | undefined>(Object.values(FIELDS));
    for (const column of table.columns) {
      const number = fieldNumberOf(table.name(column));
      if (!wanted.has(number)) continue;
      if (this.columns.has(number)) table.fail(HEADER, column, `repeats field ${number}`);
      this.columns.set(number, column);
    }
    this.table = table;
  }

  find(field: Field): number | undefined {
    return this.columns.get(FIELDS[field]);
  }

  column(field: Field): number {
    return this.find(field) ?? this.table.lacks(`that starts with ${FIELDS[field]}, the template's field for ${field}`);
  }

  has(row: number, field: Field): boolean {
    const column = this.find(field);
    if (column === undefined) return false;
    this.table.use(column);
    const cell = this.table.cell(row, column);
    return cell !== undefined && !(typeof cell === 'string' && /^(?:-|n\/a)$/i.test(cell));
  }

  text(row: number, field: Field): string | undefined {
    return this.has(row, field) ? this.table.text(row, this.column(field)) : undefined;
  }

  /** In capitals, and an error unless it has this form. An empty cell is `''`. */
  code(row: number, field: Field, form: RegExp, what: string): string {
    const code = this.text(row, field)?.toUpperCase() ?? '';
    return form.test(code) ? code : this.expected(row, field, what);
  }

  amount(row: number, field: Field): number {
    return this.table.number(row, this.column(field), { isAmount: true });
  }

  ratio(row: number, field: Field, unit?: ColumnUnit): number {
    return this.table.number(row, this.column(field), { unit });
  }

  /** The template dates a perpetual bond 9999-12-31, which is day 2,958,465 of a spreadsheet. */
  isEndless(row: number, field: Field): boolean {
    return /(?:^|\D)9999(?:\D|$|1231)|^2958465$/.test(this.text(row, field) ?? '');
  }

  /** The whole column settles the order of day and month. */
  date(row: number, field: Field): string {
    const column = this.column(field);
    let dates = this.dates.get(field);
    if (!dates) {
      const rows = [...this.table.rows.keys()].filter((one) => this.has(one, field) && !this.isEndless(one, field));
      const cells = rows.map((one) => ({ row: one, column }));
      dates = new Map(datesAt(this.table, cells, this.dateOrder, 2000).map((date, at) => [rows[at], date]));
      this.dates.set(field, dates);
    }
    return dates.get(row) ?? this.expected(row, field, 'a date');
  }

  expected(row: number, field: Field, what: string): never {
    return this.table.expected(row, this.column(field), what);
  }
}
