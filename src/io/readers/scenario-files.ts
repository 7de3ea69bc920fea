import { fields, leaf, list, nested, oneOf, optional, parse, show, text, wholeNumber } from '../../core/checks.js';
import { type Compounding, compoundingSchema } from '../../core/curve-stress.js';
import { InputError } from '../../core/errors.js';
import { isRecord } from '../../core/guards.js';
import { deepFreeze } from '../../core/specification.js';
import { MAXIMUM_VALUES, type ScenarioSet, SERIES, type Series } from '../../models/scenario-data.js';
import { cutFields, type ScenarioSetInput, scenarioSet } from '../../models/scenario-set.js';
import type { FileContents } from '../formats/contents.js';
import { ascending, columnNumbers, headerYears, type Located, openColumns, rowsOf } from '../table/named-columns.js';
import {
  type ColumnUnit,
  eachOf,
  type FileOptions,
  fileOptionFields,
  type ReadReport,
  unitSchema,
} from '../table/options.js';
import type { NumberRules, Table } from '../table/table.js';

/** A file, alone or with options of its own, such as its sheet. */
export type ScenarioFile = FileContents | (FileOptions & { readonly contents: FileContents });

/** In each file a row is a scenario. The header holds the dates in years from 0, or a curve's maturities. */
export interface ScenarioFiles {
  readonly deflators: ScenarioFile;
  readonly equity: ScenarioFile;
  readonly property?: ScenarioFile;
  readonly shortRates?: ScenarioFile;
  /** One file for each date, from 0. */
  readonly zeroCurves?: readonly ScenarioFile[];
}

export interface ReadScenarioSetOptions
  extends FileOptions,
    Pick<ScenarioSetInput, 'curve' | 'measure' | 'groupSize' | 'scenarios' | 'years'> {
  /** Of the zero curves, and required with them. */
  readonly compounding?: Compounding;
  readonly columns?: { readonly [Key in 'scenario' | 'time' | Series]?: string };
  readonly units?: { readonly shortRates?: ColumnUnit; readonly zeroCurves?: ColumnUnit };
}

export interface ScenarioFileReport extends ReadReport {
  /** `'file'`, or a part such as `'files.zeroCurves[3]'`. */
  readonly file: string;
}

/** A table of the set, with one row a scenario, that remembers where each value stood. */
interface Block {
  readonly table: Table;
  /** Dates or maturities. */
  readonly headings: readonly Located[];
  readonly values: number[][];
  locate(scenario: number, index: number): { row: number; column: number };
}

type Blocks = Partial<Record<Series, Block>> & { zeroCurves?: Block[] };

const SCENARIO_NAMES = ['scenarios', 'simulation', 'sim', 'trial', 'path', 'scenario id', 'scenario number'];
const LONG_NAMES = {
  scenario: SCENARIO_NAMES,
  time: ['year', 't'],
  deflators: ['deflator'],
  equity: ['equity index'],
  property: ['property index'],
  shortRates: ['short rate'],
};

function optionsSchema() {
  return fields({
    ...fileOptionFields(),
    ...cutFields(),
    curve: optional(nested('a curve')),
    measure: optional(oneOf('riskNeutral', 'realWorld')),
    groupSize: optional(wholeNumber(1, MAXIMUM_VALUES)),
    compounding: optional(compoundingSchema()),
    columns: optional(fields(eachOf(['scenario', 'time', ...SERIES], text()))),
    units: optional(fields(eachOf(['shortRates', 'zeroCurves'], unitSchema()))),
  });
}

function filesSchema() {
  const file = leaf<ScenarioFile>((value) => value !== undefined, { text: "a file's contents" });
  const others = { property: optional(file), shortRates: optional(file), zeroCurves: optional(list(file, 1, 2000)) };
  return fields({ deflators: file, equity: file, ...others });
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

function readWide(files: ScenarioFiles, options: ReadScenarioSetOptions): Blocks {
  const stray = Object.keys(options.columns ?? {}).find((key) => key !== 'scenario');
  if (stray) throw new InputError('inconsistent', `columns.${stray}`, 'is given, but each series has its own file');
  let labels: { readonly names: readonly string[]; readonly field: string } | undefined;
  function read(file: ScenarioFile, field: string, part: Series | 'zeroCurves'): Block {
    const { contents, ...own } = isRecord(file) ? parse(fileSchema, file, field) : { contents: file };
    const names = { scenario: SCENARIO_NAMES };
    const { table, find } = openColumns<'scenario'>(contents, { ...options, ...own }, names, {
      numericHeader: true,
      field,
    });
    const labelColumn = find('scenario');
    if (labelColumn !== undefined) {
      const names = rowsOf(table).map((row) => table.text(row, labelColumn));
      labels ??= { names, field };
      const { names: wanted, field: source } = labels;
      const odd = names.findIndex((name, row) => name !== (wanted[row] ?? name));
      if (odd >= 0) table.expected(odd, labelColumn, `${show(wanted[odd])} as in ${source}`, 'inconsistent');
    }
    const headings = ascending(table, headerYears(table));
    if (headings.length === 0) table.lacks('whose name is a number of years');
    const rules = rulesOf(part, options);
    const values = rowsOf(table).map((row) => headings.map(({ column }) => table.number(row, column, rules)));
    return { table, headings, values, locate: (row, index) => ({ row, column: headings[index].column }) };
  }

  const blocks: Blocks = {};
  for (const name of SERIES) {
    const file = files[name];
    if (file === undefined) continue;
    blocks[name] = read(file, `files.${name}`, name);
    requireSameHeadings(blocks[name], blocks.deflators as Block, true);
  }
  blocks.zeroCurves = files.zeroCurves?.map((file, date) => read(file, `files.zeroCurves[${date}]`, 'zeroCurves'));
  for (const block of blocks.zeroCurves ?? []) requireSameHeadings(block, blocks.zeroCurves?.[0] as Block, false);
  return blocks;
}

function rulesOf(part: Series | 'zeroCurves', { units }: ReadScenarioSetOptions): NumberRules {
  return part === 'shortRates' || part === 'zeroCurves' ? { unit: units?.[part], unitOption: `units.${part}` } : {};
}

/** One file with a row for each scenario and date. Columns named by a maturity hold the zero curve. */
function readLong(contents: unknown, options: ReadScenarioSetOptions): Blocks {
  const { table, find, need } = openColumns(contents, options, LONG_NAMES);
  const [scenarioColumn, timeColumn] = [need('scenario'), need('time')];
  const byScenario = new Map<string, Located[]>();
  for (const cell of columnNumbers(table, timeColumn)) {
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

  const blocks: Blocks = {};
  for (const name of SERIES) {
    const column = name === 'deflators' || name === 'equity' ? need(name) : find(name);
    if (column === undefined) continue;
    blocks[name] = blockOf(times, rulesOf(name, options), (i, date) => ({ row: paths[i][date].row, column }));
  }
  const maturities = ascending(table, headerYears(table));
  if (maturities.length === 0) return blocks;
  blocks.zeroCurves = times.map((_, date) =>
    blockOf(maturities, rulesOf('zeroCurves', options), (i, j) => ({
      row: paths[i][date].row,
      column: maturities[j].column,
    })),
  );
  return blocks;
}

/** Points an error of `scenarioSet` at the file or cell that caused it. */
function relocate(error: InputError, blocks: Blocks, isWide: boolean): never {
  const problem = error.message.slice(error.field.length + 1);
  const [part, ...rest] = error.field.split(/[.[\]]+/).filter(Boolean);
  const indices = rest.filter((step) => step !== 'rates' && step !== 'maturities').map(Number);
  if (part === 'times' || rest[0] === 'maturities') {
    const block = part === 'times' ? blocks.deflators : blocks.zeroCurves?.[0];
    const cell = block?.headings[indices[0]];
    if (cell) block.table.fail(cell.row, cell.column, problem, error.code);
  }
  if (part === 'zeroCurves' && indices.length === 0) {
    throw new InputError(error.code, isWide ? 'files.zeroCurves' : 'file', problem);
  }
  const block = part === 'zeroCurves' ? blocks.zeroCurves?.[indices.shift() as number] : blocks[part as Series];
  if (!block) throw error;
  if (indices.length < 2) return block.table.refuse(problem, error.code);
  const { row, column } = block.locate(indices[0], indices[1]);
  const hint = problem.includes('did you mean') ? ` For percentages, set units.${part} to 'percent'` : '';
  return block.table.fail(row, column, problem + hint, error.code);
}

/** Scenarios from another generator: a file for each series, or one file with a row for each scenario and date. */
export function readScenarioSet(
  files: ScenarioFiles | FileContents,
  options: ReadScenarioSetOptions = {},
): { readonly scenarios: ScenarioSet; readonly files: readonly ScenarioFileReport[] } {
  const checked = parse(optionsSchema, options, '') as ReadScenarioSetOptions;
  const isWide = isRecord(files);
  const blocks = isWide ? readWide(parse(filesSchema, files, 'files'), checked) : readLong(files, checked);
  const { curve, measure, groupSize, scenarios, years, compounding } = checked;
  const curves = blocks.zeroCurves;
  if (curves && !compounding) {
    throw new InputError('missing', 'compounding', "is missing, expected 'annual' or 'continuous' for the zero curves");
  }
  const headingsOf = (block: Block): number[] => block.headings.map(({ value }) => value);
  const input = {
    ...{ curve, measure, groupSize, scenarios, years },
    deflators: blocks.deflators?.values,
    equity: blocks.equity?.values,
    property: blocks.property?.values,
    shortRates: blocks.shortRates?.values,
    times: headingsOf(blocks.deflators as Block),
    zeroCurves: curves && { maturities: headingsOf(curves[0]), compounding, rates: curves.map(({ values }) => values) },
  };
  const tables = new Set(Object.values(blocks).flatMap((block) => [block ?? []].flat().map(({ table }) => table)));
  const reports = deepFreeze([...tables].map((table) => ({ file: table.field, ...table.report() })));
  try {
    return Object.freeze({ scenarios: scenarioSet(input as ScenarioSetInput), files: reports });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return relocate(error, blocks, isWide);
  }
}
