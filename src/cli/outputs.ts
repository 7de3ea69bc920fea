import { extname, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../core/errors.js';
import { writeCsv, writeXlsx } from '../io/index.js';
import type { ScenarioSet } from '../models/index.js';
import { checksumOf } from '../proxy/checksum.js';
import { formatResult, htmlReport, type InputRecord, type ReportBasis, resultTables } from '../report/index.js';
import { describeFile } from '../report/input-files.js';
import { formatSummary } from '../report/text.js';
import { isSameFile, requireWritable, writeWhole } from './disk.js';
import { scenarioCsv } from './scenarios.js';
import type { Data } from './study.js';
import { say } from './terminal.js';

export interface OutputFlags {
  /** Of standard output: text by default, and nothing beside a file. */
  readonly format?: string;
  readonly output?: readonly string[];
  /** A CSV file for the scenarios. */
  readonly scenarios?: string;
}

export interface Outcome {
  readonly result: object;
  readonly title?: string;
  readonly inputs?: Data;
  readonly record: InputRecord;
  readonly basis: ReportBasis;
  readonly scenarios?: ScenarioSet;
  /** Costs a set of scenarios, so only the HTML report asks for it. */
  testMarket?(): Promise<ReportBasis['scenarioReport']>;
}

type Contents = string | Uint8Array;

interface Format {
  readonly extension: string;
  render(outcome: Outcome): Contents | Promise<Contents>;
}

/** In the name of a CSV output, it asks for a file for each table. */
const EACH_TABLE = '{table}';

function mainTable({ result, record }: Outcome): string {
  const [[, main], ...others] = Object.entries(resultTables(result, record));
  const remedy = `For the other ${others.length}, write xlsx, or put ${EACH_TABLE} in the file's name`;
  if (others.length > 0) say(`note: CSV holds only the main table. ${remedy}`);
  // In a last column, which leaves the table as a program expects it.
  const { valuationDate, inputWarnings = [], inputFiles = [] } = record;
  const lines = [
    ...(valuationDate ? [`Valuation date: ${valuationDate}`] : []),
    ...inputWarnings,
    ...inputFiles.map((file) => describeFile(file).join('; ')),
  ];
  const rows = main.rows.map((row, i) => [
    ...row,
    (i < main.rows.length - 1 ? lines[i] : lines.slice(i).join(' | ')) || null,
  ]);
  return writeCsv({ columns: [...main.columns, 'inputs'], rows });
}

/** The result with the record of its inputs. A list stays one, and a checksum goes on covering every other field. */
function recorded(result: object, record: InputRecord): object {
  if (Array.isArray(result)) return result.map((item) => recorded(item, record));
  if (!('checksum' in result)) return { ...result, ...record };
  const { checksum: _, ...content } = JSON.parse(JSON.stringify({ ...result, ...record }));
  return { ...content, checksum: checksumOf(content) };
}

const optionsOf = ({ title, record, basis }: Outcome) => ({ title, ...record, ...basis });

/** On a terminal, hundreds of lines of steps would push the ratios off the screen. */
function screenText(outcome: Outcome): Contents | Promise<Contents> {
  const summary = process.stdout.isTTY && formatSummary(outcome.result, optionsOf(outcome));
  if (!summary) return FORMATS.text.render(outcome);
  return `${summary}\n\nFor every table and step, add --format text or write a file.\n`;
}

export const FORMATS: Readonly<Record<string, Format>> = {
  text: { extension: '.txt', render: (outcome) => `${formatResult(outcome.result, optionsOf(outcome))}\n` },
  json: {
    extension: '.json',
    render: ({ result, record }) => `${JSON.stringify(recorded(result, record), null, 2)}\n`,
  },
  csv: { extension: '.csv', render: mainTable },
  xlsx: { extension: '.xlsx', render: ({ result, record }) => writeXlsx(resultTables(result, record)) },
  html: {
    extension: '.html',
    render: async (outcome) => {
      const { result, inputs, testMarket } = outcome;
      return htmlReport(result, { ...optionsOf(outcome), inputs, scenarioReport: await testMarket?.() });
    },
  },
};

function formatOf(path: string): Format {
  const formats = path.includes(EACH_TABLE) ? [FORMATS.csv] : Object.values(FORMATS);
  const format = formats.find(({ extension }) => extension === extname(path).toLowerCase());
  if (format) return format;
  const known = formats.map(({ extension }) => extension).join(' or ');
  throw new InputError('format', `--output ${path}`, `does not end in ${known}`);
}

async function filesFor(path: string, outcome: Outcome): Promise<[path: string, contents: Contents][]> {
  if (!path.includes(EACH_TABLE)) return [[path, await formatOf(path).render(outcome)]];
  const tables = Object.entries(resultTables(outcome.result, outcome.record));
  return tables.map(([name, table]) => [path.replaceAll(EACH_TABLE, name), writeCsv(table)]);
}

/**
 * Checks the outputs before the work starts, so that no long run ends in a result that cannot be kept.
 * Returns what prints the result and writes the files.
 */
export function planOutputs({ format, output = [], scenarios }: OutputFlags, inputs: readonly string[]) {
  const check = (path: string): void => {
    formatOf(path);
    requireWritable(path);
    if (inputs.some((input) => isSameFile(input, path))) {
      throw new InputError(
        'inconsistent',
        `${path === scenarios ? '--scenarios' : '--output'} ${path}`,
        'would overwrite an input',
      );
    }
  };
  const requireApart = (paths: readonly string[]): void => {
    if (!scenarios || !paths.some((path) => resolve(path) === resolve(scenarios) || isSameFile(path, scenarios)))
      return;
    throw new InputError('inconsistent', `--scenarios ${scenarios}`, 'is an --output too');
  };
  if (scenarios && extname(scenarios).toLowerCase() !== '.csv')
    throw new InputError('format', `--scenarios ${scenarios}`, 'does not end in .csv');
  [...output, ...(scenarios ? [scenarios] : [])].forEach(check);
  requireApart(output);
  return async (outcome: Outcome, signal: AbortSignal): Promise<void> => {
    const printed = await (format ? FORMATS[format].render(outcome) : output.length > 0 ? '' : screenText(outcome));
    const files = (await Promise.all(output.map((path) => filesFor(path, outcome)))).flat();
    requireApart(files.map(([path]) => path));
    if (scenarios && outcome.scenarios) files.push([scenarios, scenarioCsv(outcome.scenarios)]);
    // A Ctrl-C that came during the rendering is handled only on the event loop's next full turn.
    await setImmediate();
    await setImmediate();
    signal.throwIfAborted();
    process.stdout.write(printed);
    for (const [path] of files) check(path);
    writeWhole(files);
    if (files.length > 0) say(`Wrote ${files.map(([path]) => path).join(', ')}`);
  };
}
