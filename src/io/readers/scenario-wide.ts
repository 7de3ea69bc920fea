// A file for each series, in which a row is a scenario.

import { fields, leaf, list, parse, show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { isRecord } from '../../core/guards.js';
import { type Row, written } from '../formats/cells.js';
import { looksLikeDate } from '../formats/dates.js';
import { datesAt } from '../table/cell-dates.js';
import { isFigure } from '../table/grid.js';
import { ascending, headerYears, type Located, openColumns, rowsOf } from '../table/named-columns.js';
import { eachOf, fileOptionFields } from '../table/options.js';
import { HEADER, type Table } from '../table/table.js';
import {
  type Block,
  type Blocks,
  type CurvePart,
  FILE_SERIES,
  type FileSeries,
  type ReadScenarioSetOptions,
  rulesOf,
  SCENARIO_NAMES,
  type ScenarioFile,
} from './scenario-options.js';
import { yearsOfDates, yearsOfSteps } from './scenario-times.js';

function filesSchema() {
  const file = leaf<ScenarioFile>((value) => value !== undefined, { text: "a file's contents" });
  const curves = eachOf(['zeroCurves', 'zeroCouponPrices'], list(file, 1, 2000));
  return fields({ ...eachOf(FILE_SERIES, file), ...curves, equity: file });
}

function fileSchema() {
  return fields({ ...fileOptionFields(), contents: leaf(() => true, { text: "a file's contents" }) });
}

/** Tables that are read side by side must have the same headings, as far as both go. */
function requireSameHeadings(block: Block, first: Block, mayBeShorter: boolean): void {
  const { table, headings } = block;
  headings.forEach(({ value, row, column }, i) => {
    const wanted = first.headings[i]?.value ?? value;
    if (value !== wanted) table.expected(row, column, `${wanted} as in ${first.table.field}`, 'inconsistent');
  });
  if (mayBeShorter || headings.length === first.headings.length) return;
  const problem = `has ${headings.length} maturities, expected ${first.headings.length} as in ${first.table.field}`;
  table.refuse(problem, 'inconsistent');
}

/** Every scenario starts from today's value, and a header starts from 0. */
function startsAlike(first: Row, second: Row): boolean {
  const isFigures = first.every((cell) => cell === undefined || isFigure(cell));
  return (
    isFigures && first[0] !== undefined && written(first[0]) === written(second[0]) && /[1-9]/.test(written(first[0]))
  );
}

function datesOf(table: Table, columns: readonly number[], options: ReadScenarioSetOptions): Located[] {
  const at = (column: number, value: number): Located => ({ value, row: HEADER, column });
  const dated = columns.filter((column) => looksLikeDate(table.cell(HEADER, column)));
  if (dated.length > 0) {
    const years = yearsOfDates(
      datesAt(
        table,
        dated.map((column) => at(column, 0)),
        options.dateOrder,
      ),
      options,
    );
    return dated.map((column, i) => at(column, years[i]));
  }
  return yearsOfSteps(table, table.hasHeader ? headerYears(table) : columns.map(at), options);
}

function maturitiesOf(table: Table, columns: readonly number[], { maturities }: ReadScenarioSetOptions): Located[] {
  if (table.hasHeader) return headerYears(table);
  if (maturities?.length === columns.length)
    return columns.map((column, i) => ({ value: maturities[i], row: HEADER, column }));
  return table.refuse(
    `has no header, so the option maturities must list those of its ${columns.length} columns`,
    'missing',
  );
}

export function readWide(given: object, options: ReadScenarioSetOptions): Blocks {
  const files = parse(filesSchema, given, 'files');
  const stray = options.curveColumns
    ? 'curveColumns'
    : Object.keys(options.columns ?? {})
        .filter((key) => key !== 'scenario')
        .map((key) => `columns.${key}`)[0];
  if (stray) throw new InputError('inconsistent', stray, 'is given, but each series has its own file');
  if (!files.deflators && !files.numeraire)
    throw new InputError('missing', 'files.deflators', "is missing, expected a file's contents, or files.numeraire");
  for (const [usual, other] of [
    ['deflators', 'numeraire'],
    ['zeroCurves', 'zeroCouponPrices'],
  ] as const) {
    if (files[usual] && files[other])
      throw new InputError('inconsistent', `files.${other}`, `is given, and so is files.${usual}`);
  }
  let labels: { readonly names: readonly string[]; readonly field: string } | undefined;
  function read(file: ScenarioFile, field: string, part: FileSeries | CurvePart): Block {
    const { contents, ...own } = isRecord(file) ? parse(fileSchema, file, field) : { contents: file };
    const isCurve = part === 'zeroCurves' || part === 'zeroCouponPrices';
    const header = isCurve && options.maturities ? { headerRow: 0 } : {};
    const shape = { numericHeader: true, field, lacksHeader: isCurve ? undefined : startsAlike };
    const { table, find } = openColumns<'scenario'>(
      contents,
      { ...header, ...options, ...own },
      { scenario: SCENARIO_NAMES },
      shape,
    );
    const labelColumn = find('scenario');
    if (labelColumn !== undefined) {
      const names = rowsOf(table).map((row) => table.text(row, labelColumn));
      labels ??= { names, field };
      const { names: wanted, field: source } = labels;
      const odd = names.findIndex((name, row) => name !== (wanted[row] ?? name));
      if (odd >= 0) table.expected(odd, labelColumn, `${show(wanted[odd])} as in ${source}`, 'inconsistent');
    }
    const others = table.columns.filter((column) => !table.isUsed(column));
    const headings = ascending(table, (isCurve ? maturitiesOf : datesOf)(table, others, options));
    if (headings.length === 0) table.lacks('whose name is a number of years');
    const rules = rulesOf(part, options);
    const values = rowsOf(table).map((row) => headings.map(({ column }) => table.number(row, column, rules)));
    return { table, headings, values, locate: (row, index) => ({ row, column: headings[index].column }) };
  }

  const series: Blocks['series'] = {};
  for (const name of ['numeraire', ...FILE_SERIES] as const) {
    const file = files[name];
    if (file === undefined || series[name]) continue;
    series[name] = read(file, `files.${name}`, name);
    requireSameHeadings(series[name], Object.values(series)[0], true);
  }
  const part = files.zeroCurves ? 'zeroCurves' : 'zeroCouponPrices';
  const blocks = files[part]?.map((file, date) => read(file, `files.${part}[${date}]`, part));
  for (const block of blocks ?? []) requireSameHeadings(block, blocks?.[0] as Block, false);
  return { series, curves: blocks && { part, blocks } };
}
