import { parse } from 'csv-parse/sync';
import { InputError } from '../../core/errors.js';
import { requireWithin } from './limits.js';

/** In order of preference: a file with semicolons often has as many commas, in its numbers. */
export const SEPARATORS = ['\t', ';', '|', ','] as const;
export type Separator = (typeof SEPARATORS)[number];

const LINE_END = /\r\n?|\n/;

function guessSeparator(text: string): Separator {
  const lines = text
    .slice(0, 500_000)
    .replace(/"[^"]*"/g, 'x')
    .split(LINE_END, 500)
    .filter((line) => line.trim() !== '');
  const counts = SEPARATORS.map((separator) => lines.filter((line) => line.includes(separator)).length);
  const most = Math.max(...counts);
  const separator = SEPARATORS[counts.findIndex((count) => count >= 0.6 * most)];
  // One column of numbers with decimal commas, under a name without any.
  const firstNumber = lines.findIndex((line) => /^\s*-?\d/.test(line));
  const isOneColumn =
    firstNumber > 0 &&
    !lines[firstNumber - 1].includes(',') &&
    lines.slice(firstNumber).every((line) => /^-?\d[\d.\s]*(?:,\d+)?(?:e[-+]?\d+)?%?$/i.test(line.trim()));
  return separator === ',' && isOneColumn ? ';' : separator;
}

/**
 * Checks the limits before any cell is made, and returns the ends of the runs of rows that have one width.
 * Each run is parsed alone, because csv-parse builds an error for every row that is not as wide as its first.
 */
function measure(text: string, separator: string, field: string): number[] {
  const separatorCode = separator.charCodeAt(0);
  const runEnds: number[] = [];
  let [rows, columns, cells, runWidth] = [0, 1, 0, 0];
  let [rowStart, cellStart] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 32 && at === cellStart) cellStart++;
    else if (code === 34 && at === cellStart) {
      at = text.indexOf('"', at + 1);
      if (at < 0) throw new InputError('format', field, `row ${rows + 1} opens a quote that is never closed`);
      if (text[at + 1] === '"') cellStart = at + 1;
    } else if (code === separatorCode) {
      requireWithin('columns', ++columns, field);
      cellStart = at + 1;
    } else if (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10)) {
      cells += columns;
      requireWithin('rows', ++rows, field);
      requireWithin('cells', cells, field);
      if (columns !== runWidth && rowStart > 0) runEnds.push(rowStart);
      runWidth = columns;
      columns = 1;
      rowStart = cellStart = at + 1;
    }
  }
  return [...runEnds, text.length];
}

/** `run` ends with a line end. */
function parseRun(run: string, separator: Separator, rowsBefore: number, field: string): string[][] {
  if (!run.includes('"')) {
    const lines = run.split(LINE_END).slice(0, -1);
    return lines.map((line) => line.split(separator));
  }
  try {
    return parse(run, {
      delimiter: separator,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
    });
  } catch (error) {
    const { records } = error as { records?: number };
    if (records === undefined) throw error;
    throw new InputError(
      'format',
      field,
      `row ${rowsBefore + records + 1} has a quote that does not end with its cell`,
    );
  }
}

/** Every row of the text, empty ones too, so that row numbers are those a spreadsheet shows. */
export function splitCsv(source: string, field: string, given?: Separator): { rows: string[][]; separator: Separator } {
  const start = source.slice(0, 1000).trimStart();
  if (start.startsWith('<') || /^[[{]\s*["[{]/.test(start)) {
    throw new InputError('format', field, 'holds HTML, XML or JSON, expected CSV or xlsx');
  }
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what marks a binary file
  if (/[\x01-\x08]/.test(start)) throw new InputError('format', field, 'is not text, expected CSV or xlsx');
  const declaration = /^"?sep=([\t;|,])"?(?=[\r\n])/i.exec(source);
  const text = source.slice(declaration?.[0].length ?? 0) + (/[\r\n]/.test(source.slice(-1)) ? '' : '\n');
  const separator = given ?? (declaration?.[1] as Separator | undefined) ?? guessSeparator(text);
  const rows: string[][] = [];
  let runStart = 0;
  for (const runEnd of measure(text, separator, field)) {
    for (const row of parseRun(text.slice(runStart, runEnd), separator, rows.length, field)) rows.push(row);
    runStart = runEnd;
  }
  return { rows, separator };
}
