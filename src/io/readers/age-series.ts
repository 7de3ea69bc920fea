// What life tables, lapse tables and improvement scales share: numbers by age, for each year or duration.
import { OLDEST_AGE } from '../../alm/fund/mortality.js';
import { InputError } from '../../core/errors.js';
import { checkContents } from '../formats/contents.js';
import { type AxisName, readXtbml, type TablePoint, xmlText } from '../formats/xtbml.js';
import type { FullReport } from '../table/coverage.js';
import { columnYears, consecutive, headerYears, type Located, type NamedColumns } from '../table/named-columns.js';
import type { NumberRules, Table } from '../table/table.js';
import { isOpenEnded, yearsIn } from '../table/years.js';

export { OLDEST_AGE };

export const AGE_NAMES = ['x', 'ages', 'alter', 'attained age'];

export type Range = readonly [least: number, most: number];
export const AGES: Range = [0, OLDEST_AGE];
export const YEARS: Range = [1750, 2400];
export const DURATIONS: Range = [0, OLDEST_AGE + 1];

export interface AgePoint extends TablePoint {
  readonly age: number;
  /** In a table of rows and columns. */
  readonly row?: number;
}

export interface AgeSeries {
  /** Its year or duration, in a table that has several. */
  readonly key?: number;
  /** By increasing age. */
  readonly points: readonly AgePoint[];
  /** Whether the ages after its last count as blank. XTbML simply leaves them out. */
  readonly endsInBlanks: boolean;
  /** Whether its last age stands for all above it. */
  readonly isOpen?: boolean;
}

/** Statistical offices leave the first column without a name. */
export function ageColumnOf({ table, find, need }: NamedColumns<'age'>): number {
  const [first] = table.columns;
  const holdsAges = (): boolean => yearsIn(table, 0, first) !== undefined || /^\d+$/.test(String(table.cell(0, first)));
  return find('age') ?? (table.hasHeader && table.cell(-1, first) === undefined && holdsAges() ? first : need('age'));
}

/** One column of values. It may start and end with blanks. */
export function columnSeries(
  table: Table,
  ages: readonly Located[],
  column: number,
  rules: NumberRules,
  key?: number,
): AgeSeries {
  const hasValue = ({ row }: Located): boolean => !table.isBlank(row, column);
  const end = ages.findLastIndex(hasValue) + 1;
  const points = ages.slice(Math.max(0, ages.findIndex(hasValue)), end).map(({ row, value: age }) => ({
    age,
    row,
    value: table.number(row, column, rules),
    expected: (what: string) => table.expected(row, column, what, 'range'),
  }));
  const last = ages[ages.length - 1];
  const endsInBlanks = end < ages.length;
  return { key, points, endsInBlanks, isOpen: !endsInBlanks && isOpenEnded(table, last.row, last.column) };
}

export function agesIn(table: Table, column: number, rows?: number[]): Located[] {
  return consecutive(table, columnYears(table, column, rows), ...AGES);
}

/** A column for each year or duration, which heads it. */
export function wideSeries(table: Table, ageColumn: number, keys: Range, rules: NumberRules): AgeSeries[] {
  const ages = agesIn(table, ageColumn);
  return consecutive(table, headerYears(table), ...keys).map(({ value, column }) =>
    columnSeries(table, ages, column, rules, value),
  );
}

/** A row for each age and year or duration. */
export function longSeries(
  table: Table,
  columns: { readonly age: number; readonly key: number; readonly value: number },
  keys: Range,
  rules: NumberRules,
): AgeSeries[] {
  const groups = new Map<number, Located[]>();
  for (const cell of columnYears(table, columns.key)) {
    if (!groups.get(cell.value)?.push(cell)) groups.set(cell.value, [cell]);
  }
  const firsts = [...groups.values()].map(([first]) => first);
  return consecutive(table, firsts, ...keys).map(({ value: key }) => {
    const ages = agesIn(
      table,
      columns.age,
      groups.get(key)?.map(({ row }) => row),
    );
    return columnSeries(table, ages, columns.value, rules, key);
  });
}

/** Whether a column has more than one value. Where it has one, the table is by age alone. */
export function varies(table: Table, column: number | undefined): column is number {
  return column !== undefined && table.some(column, (cell) => cell !== table.cell(0, column));
}

export function hasYearColumns(table: Table): boolean {
  return table.columns.some((column) => /^x?\d{4}([.,]0+)?$/i.test(table.name(column)));
}

/** The points of an XTbML table, which has no axis but age and perhaps `axis`. */
export function xtbmlSeries(points: readonly TablePoint[], axis: Exclude<AxisName, 'age'>): AgeSeries[] {
  const [least, most] = axis === 'year' ? YEARS : DURATIONS;
  const groups = new Map<number | undefined, AgePoint[]>();
  for (const point of points) {
    const { age = -1, [axis]: key } = point;
    const isStray = point[axis === 'year' ? 'duration' : 'year'] !== undefined;
    if (age < 0 || age > OLDEST_AGE || isStray || (key ?? least) < least || (key ?? least) > most) {
      point.expected(`an age from 0 to ${OLDEST_AGE}, and no other axis but a ${axis} from ${least} to ${most}`);
    }
    if (!groups.get(key)?.push(point as AgePoint)) groups.set(key, [point as AgePoint]);
  }
  return [...groups]
    .sort(([a = 0], [b = 0]) => a - b)
    .map(([key, group]) => {
      group.sort((a, b) => a.age - b.age);
      return { key, points: group, endsInBlanks: true };
    });
}

export type RateContent = 'death rates' | 'lapse rates' | 'improvement rates';

const CONTENTS: readonly (readonly [RegExp, RateContent | 'other', advice: string])[] = [
  [/projection|scale|improvement/i, 'improvement rates', '. It is an improvement scale: use readImprovementScale'],
  [/termination|lapse|surrender/i, 'lapse rates', '. Use readLapseTable'],
  [/claim|selection|recovery|remarriage|persistency/i, 'other', ''],
  [/mortality|life|cso/i, 'death rates', '. Use readMortalityTable'],
];

/** The tables of an XTbML file, or undefined for another format. Only `xmlOptions` and `table` are for XTbML. */
export function openXtbml(
  contents: unknown,
  options: { encoding?: string },
  wanted: RateContent,
  xmlOptions: string[] = [],
) {
  const xml = xmlText(checkContents(contents, 'file'), options.encoding);
  const applies = (key: string): boolean =>
    xml === undefined ? key !== 'table' : ['encoding', 'table', ...xmlOptions].includes(key);
  const stray = Object.keys(options).find((key) => !applies(key));
  if (stray) throw new InputError('inconsistent', stray, `is given, but the file is ${xml ? '' : 'not '}XTbML`);
  if (xml === undefined) return undefined;
  const { content, tables } = readXtbml(xml);
  const [, found = wanted, advice] = CONTENTS.find(([pattern]) => pattern.test(content)) ?? [];
  if (found === wanted) return tables;
  throw new InputError('format', 'file', `holds ${JSON.stringify(content.slice(0, 60))}, expected ${wanted}${advice}`);
}

export function xtbmlReport(values: number): FullReport {
  return { unusedColumns: [], unusedLetters: [], skippedRows: [], rowsRead: values };
}

/** Values by two whole numbers, as a list of rows from the least of each, with null where there is none. */
export function gridOf(cells: readonly (readonly [row: number, column: number, value: number])[]) {
  if (cells.length === 0) throw new InputError('format', 'file', 'holds no rates');
  const [[firstRow, lastRow], [firstColumn, lastColumn]] = [0, 1].map((axis) =>
    cells.reduce(
      ([least, most], cell) => [Math.min(least, cell[axis]), Math.max(most, cell[axis])],
      [Infinity, -Infinity],
    ),
  );
  const rows = Array.from({ length: lastRow - firstRow + 1 }, () =>
    new Array<number | null>(lastColumn - firstColumn + 1).fill(null),
  );
  for (const [row, column, value] of cells) rows[row - firstRow][column - firstColumn] = value;
  return { firstRow, firstColumn, rows };
}
