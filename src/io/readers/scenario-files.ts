// From the blocks of another generator's files to a scenario set.
import { parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { isRecord } from '../../core/guards.js';
import { checkCurve } from '../../curves/curve.js';
import { logPricesOf } from '../../curves/log-prices.js';
import type { ScenarioSet } from '../../models/scenarios/scenario-data.js';
import { type ScenarioSetInput, scenarioSet } from '../../models/scenarios/scenario-set.js';
import type { FileContents } from '../formats/contents.js';
import { dateReadings } from '../formats/dates.js';
import { reported } from '../table/coverage.js';
import type { ReadReport } from '../table/options.js';
import { readLong } from './scenario-long.js';
import {
  type Block,
  type Blocks,
  type FileSeries,
  type NumeraireScenarioFiles,
  type ReadScenarioSetOptions,
  type ScenarioFiles,
  scenarioOptionsSchema,
} from './scenario-options.js';
import { readWide } from './scenario-wide.js';

/** What was left out of one file of scenarios. */
export interface ScenarioFileReport extends ReadReport {
  /** Which file it is: `'file'`, or a part such as `'files.zeroCurves[3]'`. */
  readonly file: string;
}

const headingsOf = (block: Block): number[] => block.headings.map(({ value }) => value);
const discountOf = ({ series }: Blocks): Block => (series.deflators ?? series.numeraire) as Block;
const startsLate = (blocks: Blocks): boolean => discountOf(blocks).headings[0].value > 0;

function expectedAt(block: Block, scenario: number, index: number, what: string): never {
  const { row, column } = block.locate(scenario, index);
  return block.table.expected(row, column, what, 'range');
}

function mapPositive(block: Block, what: string, convert: (value: number, index: number) => number): number[][] {
  return block.values.map((row, i) =>
    row.map((value, j) => (value > 0 ? convert(value, j) : expectedAt(block, i, j, what))),
  );
}

function deflatorsOf(blocks: Blocks, { valuationDate }: ReadScenarioSetOptions): number[][] {
  const { deflators, numeraire } = blocks.series;
  if (!numeraire) return (deflators as Block).values;
  const first = numeraire.values[0][0];
  // After one step, too, all scenarios may agree. Only a round figure is surely today's.
  if (!startsLate(blocks) && !Number.isInteger(Math.log10(first)) && !startsToday(numeraire, valuationDate)) {
    const remedy = valuationDate
      ? 'Head the values with their dates, or with steps from 0 or 1'
      : 'Say which date is today with the option valuationDate';
    expectedAt(numeraire, 0, 0, `today's numeraire of 1. ${remedy}`);
  }
  const today = startsLate(blocks) ? 1 : first;
  if (startsLate(blocks) && first > 2) expectedAt(numeraire, 0, 0, 'a numeraire that is 1 today');
  return mapPositive(numeraire, 'a numeraire above 0', (value) => today / value);
}

/** Whether the file itself calls its first date 0, or gives one that is the valuation date. */
function startsToday({ table, headings: [{ row, column }] }: Block, valuationDate: string | undefined): boolean {
  const cell = table.cell(row, column);
  if (valuationDate && (dateReadings(cell) !== undefined || valuationDate === `${cell}-12-31`)) return true;
  return /^\D*0[0.,]*\D*$/.test(String(cell));
}

/** A series from date 0. A file that starts later lacks today's value, which only the user knows. */
function fromToday(name: 'equity' | 'property' | 'shortRates', blocks: Blocks, options: ReadScenarioSetOptions) {
  const { [name]: block, numeraire } = blocks.series;
  const given = options.initialValues?.[name];
  if (!block || !startsLate(blocks)) {
    if (given === undefined) return block?.values;
    throw new InputError(
      'inconsistent',
      `initialValues.${name}`,
      `is given, but ${block ? 'the file starts today' : 'there is no such series'}`,
    );
  }
  const isNumeraire = block.table === numeraire?.table && block.locate(0, 0).column === numeraire.locate(0, 0).column;
  const today = given ?? (isNumeraire ? 1 : undefined);
  if (today !== undefined) return block.values.map((row) => [today, ...row]);
  const { row, column } = block.headings[0];
  return block.table.expected(
    row,
    column,
    `today's date first, or today's value in the option initialValues.${name}`,
    'range',
  );
}

function zeroCurvesOf(blocks: Blocks, options: ReadScenarioSetOptions): ScenarioSetInput['zeroCurves'] {
  if (!blocks.curves) return undefined;
  const { part, blocks: tables } = blocks.curves;
  const maturities = headingsOf(tables[0]);
  const compounding = part === 'zeroCouponPrices' ? 'continuous' : options.compounding;
  if (!compounding) {
    throw new InputError('missing', 'compounding', "is missing, expected 'annual' or 'continuous' for the zero curves");
  }
  const rates = tables.map((block) =>
    part === 'zeroCurves'
      ? block.values
      : mapPositive(block, 'a price above 0', (price, j) => 0 - Math.log(price) / maturities[j]),
  );
  if (!startsLate(blocks)) return { maturities, compounding, rates };
  if (!options.curve)
    throw new InputError('missing', 'curve', "is missing, and the file starts after today, so it lacks today's curve");
  const logPrices = logPricesOf(checkCurve(options.curve, 'curve'));
  const today = maturities
    .map((years) => -logPrices(years) / years)
    .map((rate) => (compounding === 'annual' ? Math.expm1(rate) : rate));
  return { maturities, compounding, rates: [rates[0].map(() => today), ...rates] };
}

/** Months taken for years would discount a twelfth as much as today's curve does. */
function requireYearlySteps({ curve, times }: ScenarioSet, deflators: readonly number[][], isNamed: boolean): void {
  const mean = deflators.reduce((sum, row) => sum + row[1], 0) / deflators.length;
  const [yearly, ...shorter] = [1, 4, 12].map((steps) =>
    Math.abs(Math.log(mean) - logPricesOf(curve)(times[1] / steps)),
  );
  // With rates near 0 nothing shows either way. Whoever named the column as the time has then said that it holds years.
  if (yearly < Math.min(...shorter) * (isNamed ? 2 : 0.5)) return;
  const problem =
    'is missing. The file counts steps, and its deflators do not show that they are years: give 1, or 12 for months';
  throw new InputError('missing', 'stepsPerYear', problem);
}

/** Bare numbers are years, unless the deflators after 12 steps are plainly today's price of 1 year or of 3. */
function refuseShortSteps({ curve, times }: ScenarioSet, deflators: readonly number[][]): void {
  if (times[12] !== 12) return;
  const logMean = Math.log(deflators.reduce((sum, row) => sum + row[12], 0) / deflators.length);
  const logPrices = logPricesOf(curve);
  const gapAt = (years: number): number => Math.abs(logMean - logPrices(years));
  const steps = [12, 4].find((count) => gapAt(12) > Math.max(0.02, 20 * gapAt(12 / count)));
  if (!steps) return;
  const problem = `is missing. The deflators discount as if a year had ${steps} steps: give ${steps}, or 1 if they are years`;
  throw new InputError('missing', 'stepsPerYear', problem);
}

/** Points an error of `scenarioSet` at the file or cell that caused it. */
function relocate(error: InputError, blocks: Blocks, isWide: boolean): never {
  let problem = error.message.slice(error.field.length + 1);
  const [part, ...rest] = error.field.split(/[.[\]]+/).filter(Boolean);
  const indices = rest.filter((step) => step !== 'rates' && step !== 'maturities').map(Number);
  const added = startsLate(blocks) ? 1 : 0;
  const curves = blocks.curves?.blocks;
  if (part === 'times' || rest[0] === 'maturities') {
    const block = part === 'times' ? discountOf(blocks) : curves?.[0];
    const cell = block?.headings[indices[0] - (part === 'times' ? added : 0)];
    if (part === 'times' && error.code === 'range') problem += '. For months, set stepsPerYear to 12';
    if (cell) block.table.fail(cell.row, cell.column, problem, error.code);
  }
  if (part === 'zeroCurves' && indices.length === 0) {
    throw new InputError(error.code, isWide ? `files.${blocks.curves?.part}` : 'file', problem);
  }
  const [, name = '', scenario, date] = /^further\.(.*)\[(\d+)\]\[(\d+)\]$/.exec(error.field) ?? [];
  if (blocks.further?.[name]) {
    const { row, column } = blocks.further[name].locate(Number(scenario), Number(date));
    blocks.further[name].table.fail(row, column, problem, error.code);
  }
  const isCurve = part === 'zeroCurves';
  const series = part === 'deflators' ? discountOf(blocks) : blocks.series[part as FileSeries];
  const block = isCurve ? curves?.[(indices.shift() as number) - added] : series;
  if (!block) throw error;
  const index = indices[1] - (isCurve ? 0 : added);
  if (!(index >= 0)) return block.table.refuse(problem, error.code);
  const { row, column } = block.locate(indices[0], index);
  if (isCurve && blocks.curves?.part === 'zeroCouponPrices') {
    return block.table.fail(
      row,
      column,
      `is the price of a bond that pays 1, whose rate ${problem.split('. Rates')[0]}`,
      error.code,
    );
  }
  if (problem.includes('did you mean')) problem += ` For percentages, set units.${part} to 'percent'`;
  if (part === 'deflators' && indices[1] === 0) problem += '. If the file starts later, give the option valuationDate';
  return block.table.fail(row, column, problem, error.code);
}

/**
 * Scenarios from another generator: a file for each series, or one file with a row for each scenario and date.
 *
 * @example
 * ```js
 * const file = 'Scenario,Time,Deflators,Equity\n1,0,1,100\n1,1,0.977,111\n2,0,1,100\n2,1,0.98,93';
 * const { scenarios } = readScenarioSet(file, { curve, stepsPerYear: 1 });
 * ```
 */
export function readScenarioSet(
  files: ScenarioFiles | NumeraireScenarioFiles | FileContents,
  options: ReadScenarioSetOptions = {},
): {
  /** The checked set. */
  readonly scenarios: ScenarioSet;
  /** What was left out of each file. */
  readonly files: readonly ScenarioFileReport[];
} {
  const checked = parse(scenarioOptionsSchema, options, '') as ReadScenarioSetOptions;
  const isWide = isRecord(files);
  const blocks = isWide ? readWide(files, checked) : readLong(files, checked);
  const { curve, measure, groupSize, years, equityClasses, credit } = checked;
  const further = Object.entries(blocks.further ?? {}).map(([name, { values }]) => [name, values]);
  const isLate = startsLate(blocks);
  const deflators = deflatorsOf(blocks, checked).map((row) => (isLate ? [1, ...row] : row));
  const input = {
    ...{ curve, measure, groupSize, scenarios: checked.scenarios, years, deflators, equityClasses, credit },
    further: further.length > 0 ? Object.fromEntries(further) : undefined,
    equity: fromToday('equity', blocks, checked) as number[][],
    property: fromToday('property', blocks, checked),
    shortRates: fromToday('shortRates', blocks, checked),
    times: [...(isLate ? [0] : []), ...headingsOf(discountOf(blocks))],
    zeroCurves: zeroCurvesOf(blocks, checked),
  };
  let scenarios: ScenarioSet;
  try {
    scenarios = scenarioSet(input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return relocate(error, blocks, isWide);
  }
  if (blocks.guessedYears) requireYearlySteps(scenarios, deflators, checked.columns?.time !== undefined);
  else if (!checked.stepsPerYear) refuseShortSteps(scenarios, deflators);
  const tables = new Set([...Object.values(blocks.series), ...(blocks.curves?.blocks ?? [])].map(({ table }) => table));
  const reports = [...tables].map((table) => reported({ file: table.field }, table.report()));
  return Object.freeze({ scenarios, files: Object.freeze(reports) });
}
