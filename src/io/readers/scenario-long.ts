// One file with a row for each scenario and date.

import { show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { dateReadings } from '../formats/dates.js';
import { datesAt } from '../table/cell-dates.js';
import { isFigure, nameKey } from '../table/grid.js';
import {
  ascending,
  columnCells,
  columnYears,
  headerYears,
  type Located,
  type NamedColumns,
  openColumns,
} from '../table/named-columns.js';
import { HEADER, type NumberRules, type Table } from '../table/table.js';
import {
  type Block,
  type Blocks,
  type CurvePart,
  type FileSeries,
  type ReadScenarioSetOptions,
  rulesOf,
  SCENARIO_NAMES,
} from './scenario-options.js';
import { yearsOfDates, yearsOfSteps } from './scenario-times.js';

const NAMES = {
  scenario: SCENARIO_NAMES,
  time: ['year', 't'],
  deflators: ['deflator'],
  numeraire: ['bank account', 'cash account', 'money market account'],
  equity: ['equity index'],
  property: ['property index'],
  shortRates: ['short rate'],
};
/** Looked for only where the file has none of the names above. */
const OTHER_TIMES = ['time step', 'step', 'period', 'month', 'months', 'date'];
/** How generators that name a column by its path in their model end that name. */
const PATHS: Partial<Record<FileSeries, RegExp>> = {
  deflators: /[./]deflator$/i,
  numeraire: /[./](numeraire|cashTotalReturnIndex)$/i,
  equity: /equit.*[./]totalReturnIndex$/i,
};
/** As `NominalZCBP(Govt, 10, 3)`, `ZCB_10Y` or `P(t,10)`. */
const PRICE =
  /(?:^|[./]|nominal)(?:zcbp?|zero.?coupon(?:.?price)?|P(?=\())[ _(]+(?:[a-z]+, ?)?(\d+(?:\.\d+)?) ?(m)?y?(?:, ?\d+)?\)?$/i;

/** The names that a generated set gives its further series. */
const FURTHER = /^\p{L}[\p{L}\d_-]*\.(index|remaining|intensity|variance|factor|firstFactor|secondFactor)$/u;

type Columns = NamedColumns<keyof typeof NAMES>;

const compact = (table: Table, column: number): string => table.name(column).slice(-200).replace(/[\s_]/g, '');

function seriesColumn({ table, find }: Columns, name: FileSeries): number | undefined {
  const byPath = table.columns.filter((column) => PATHS[name]?.test(compact(table, column)));
  return find(name) ?? (byPath.length === 1 ? byPath[0] : undefined);
}

function timesOf(table: Table, column: number, options: ReadScenarioSetOptions) {
  if (dateReadings(table.cell(0, column)) !== undefined) {
    const cells = columnCells(table, column);
    const years = yearsOfDates(datesAt(table, cells, options.dateOrder), options);
    return { times: cells.map((cell, i) => ({ ...cell, value: years[i] })), guessedYears: false };
  }
  const name = nameKey(table.name(column));
  const stepsPerYear = options.stepsPerYear ?? (/^months?$/.test(name) ? 12 : undefined);
  const times = yearsOfSteps(table, columnYears(table, column), { ...options, stepsPerYear });
  return { times, guessedYears: !stepsPerYear && /step|period/.test(name) };
}

function curveColumnsOf(table: Table, { curve, curveColumns }: ReadScenarioSetOptions): [CurvePart, Located[]] {
  const at = (column: number, value: number): Located => ({ value, row: HEADER, column });
  const [given, second] = Object.entries<Record<string, string>>(curveColumns ?? {});
  if (second) throw new InputError('inconsistent', 'curveColumns', 'has both rates and prices, expected one of them');
  if (given) {
    const [part, names] = given;
    const option = `curveColumns.${part}`;
    return [
      part as CurvePart,
      Object.entries(names).map(([years, name]) => at(table.chosen(name, option), Number(years))),
    ];
  }
  const rates = headerYears(table);
  // With today's curve given, a set is whole without prices, so they are not taken unasked.
  if (rates.length > 0 || curve) return ['zeroCurves', rates];
  const prices = table.columns.flatMap((column) => {
    const [, years, months] =
      (!table.isUsed(column) && PRICE.exec(table.name(column).normalize('NFKC').slice(-200))) || [];
    return years ? [at(column, Number(years) / (months ? 12 : 1))] : [];
  });
  // Two currencies or two kinds of issuer are not one curve, and "ZCB" heads rates too.
  const stems = new Set(prices.map(({ column }) => table.name(column).replace(/[\d.]+ ?[my]?/gi, '')));
  const isNearOne = ({ column }: Located): boolean => /^(0?[.,][3-9]|1([.,]0|$))/.test(String(table.cell(0, column)));
  const arePrices =
    prices.some(isNearOne) &&
    prices.every(({ column }) => /^(0?[.,]|1([.,][01]|$))/.test(String(table.cell(0, column))));
  return ['zeroCouponPrices', stems.size === 1 && arePrices ? prices : []];
}

export function readLong(contents: unknown, options: ReadScenarioSetOptions): Blocks {
  if (options.maturities)
    throw new InputError('inconsistent', 'maturities', 'is given, but one file has all series. Use curveColumns');
  const named = openColumns(contents, options, NAMES);
  const { table, find, need } = named;
  const scenarioColumn = need('scenario');
  const timeColumn = find('time') ?? table.find(OTHER_TIMES, 'columns.time') ?? need('time');
  const { times: cells, guessedYears } = timesOf(table, timeColumn, options);
  const byScenario = new Map<string, Located[]>();
  for (const cell of cells) {
    const label = table.text(cell.row, scenarioColumn);
    if (!byScenario.get(label)?.push(cell)) byScenario.set(label, [cell]);
  }
  // Numbered scenarios go in their order, which keeps antithetic pairs together.
  const labels = [...byScenario.keys()];
  if (labels.every((label) => /^\d+$/.test(label))) labels.sort((a, b) => Number(a) - Number(b));
  const paths = labels.map((label) => ascending(table, byScenario.get(label) ?? []));
  const [times] = paths;
  paths.forEach((path, i) => {
    if (path.length === times.length && path.every(({ value }, date) => value === times[date].value)) return;
    const problem = `starts scenario ${show(labels[i])}, whose ${path.length} dates are not the ${times.length} of the first`;
    table.fail(path[0].row, timeColumn, problem, 'inconsistent');
  });
  const blockOf = (headings: readonly Located[], rules: NumberRules, locate: Block['locate']): Block => {
    const valueAt = ({ row, column }: ReturnType<Block['locate']>): number => table.number(row, column, rules);
    return { table, headings, locate, values: paths.map((_, i) => headings.map((_, j) => valueAt(locate(i, j)))) };
  };

  const hasDeflators = !options.columns?.numeraire && seriesColumn(named, 'deflators') !== undefined;
  const discount = hasDeflators || seriesColumn(named, 'numeraire') === undefined ? 'deflators' : 'numeraire';
  const series: Blocks['series'] = {};
  for (const name of [discount, 'equity', 'property', 'shortRates'] as const) {
    const column = seriesColumn(named, name) ?? (name === discount || name === 'equity' ? need(name) : undefined);
    if (column === undefined) continue;
    series[name] = blockOf(times, rulesOf(name, options), (i, date) => ({ row: paths[i][date].row, column }));
  }
  // Another generator's column may bear such a name by chance. Unless it is whole, it stays among the unused ones.
  const isFurther = (column: number): boolean =>
    FURTHER.test(table.name(column)) && !table.isUsed(column) && table.rows.every((row) => isFigure(row[column]));
  const further = Object.fromEntries(
    (times[0].value === 0 ? table.columns.filter(isFurther) : []).map((column) => [
      table.name(column),
      blockOf(times, {}, (i, date) => ({ row: paths[i][date].row, column })),
    ]),
  );
  const [part, columns] = curveColumnsOf(table, options);
  const maturities = ascending(table, columns);
  if (maturities.length === 0) return { series, further, guessedYears };
  const blocks = times.map((_, date) =>
    blockOf(maturities, rulesOf(part, options), (i, j) => ({ row: paths[i][date].row, column: maturities[j].column })),
  );
  return { series, further, curves: { part, blocks }, guessedYears };
}
