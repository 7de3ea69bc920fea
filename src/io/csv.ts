import { parse } from 'csv-parse/sync';
import { InputError } from '../core/errors.js';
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

/** Counts before anything is allocated. */
function checkSize(text: string, separator: string, field: string): void {
  const separatorCode = separator.charCodeAt(0);
  let [rows, columns, cells] = [0, 1, 0];
  let fieldStart = 0;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 10;
    if (code === 32 && at === fieldStart) fieldStart++;
    else if (code === 34 && at === fieldStart) {
      const closing = text.indexOf('"', at + 1);
      if (closing < 0) throw new InputError('format', field, `row ${rows + 1} opens a quote that is never closed`);
      at = closing;
      fieldStart = at + 1;
    } else if (code === separatorCode) {
      requireWithin('columns', ++columns, field);
      fieldStart = at + 1;
    } else if (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10)) {
      if (at < text.length) requireWithin('rows', ++rows, field);
      cells += columns;
      requireWithin('cells', cells, field);
      columns = 1;
      fieldStart = at + 1;
    }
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
  const text = source.slice(declaration?.[0].length ?? 0);
  const separator = given ?? (declaration?.[1] as Separator | undefined) ?? guessSeparator(text);
  checkSize(text, separator, field);
  if (!text.includes('"')) return { rows: text.split(LINE_END).map((line) => line.split(separator)), separator };
  try {
    const rows = parse(text, {
      delimiter: separator,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
    });
    return { rows, separator };
  } catch (error) {
    const { records } = error as { records?: number };
    if (records === undefined) throw error;
    throw new InputError('format', field, `row ${records + 1} has a quote that is not closed at the end of its cell`);
  }
}
