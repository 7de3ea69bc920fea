// Text to rows of cells. A general CSV parser took longer to split a large book than it takes here to read it.
import { InputError } from '../../core/errors.js';
import { isAligned, splitAligned } from './aligned.js';
import { LIMITS, requireWithin } from './limits.js';

/** In order of preference: a file with semicolons often has as many commas, in its numbers. */
export const SEPARATORS = ['\t', ';', '|', ','] as const;
/** What stands between the cells of a CSV row. */
export type CsvSeparator = (typeof SEPARATORS)[number];

const LINE_END = /\r\n?|\n/;
const [LINE_FEED, RETURN, SPACE, QUOTE] = [10, 13, 32, 34];

function guessSeparator(text: string): CsvSeparator | ' ' {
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
  if (isAligned(lines)) return ' ';
  return separator === ',' && isOneColumn ? ';' : separator;
}

/** Most short cells of a large file repeat. Sharing their strings halves the work of the garbage collector. */
function cellCutter(text: string): (start: number, end: number) => string {
  const recent = new Array<string>(4096).fill('');
  return (start, end) => {
    if (end - start > 7) return text.slice(start, end).trim();
    let slot = 0;
    for (let at = start; at < end; at++) slot = (slot * 31 + text.charCodeAt(at)) & 4095;
    const known = recent[slot];
    let same = known.length === end - start ? 0 : -1;
    while (same >= 0 && same < known.length && known.charCodeAt(same) === text.charCodeAt(start + same)) same++;
    if (same !== known.length) recent[slot] = text.slice(start, end).trim();
    return recent[slot];
  };
}

/** `text` ends with a line end. Cells are trimmed, but not inside their quotes. */
function splitDelimited(text: string, separator: CsvSeparator, field: string): string[][] {
  const separatorCode = separator.charCodeAt(0);
  const rows: string[][] = [];
  const refuse = (problem: string): never => {
    throw new InputError('format', field, `row ${rows.length + 1} ${problem}`);
  };
  const cellEnd = (from: number): number => {
    for (let at = from; ; at++) {
      const code = text.charCodeAt(at);
      if (code === separatorCode || code === LINE_FEED || code === RETURN) return at;
    }
  };
  const cut = cellCutter(text);
  // One buffer serves all rows, so that each is copied out at its exact length.
  const row: string[] = [];
  let [width, cells] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    while (text.charCodeAt(at) === SPACE) at++;
    const start = at;
    if (text.charCodeAt(start) === QUOTE) {
      let close = text.indexOf('"', start + 1);
      while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
      if (close < 0) refuse('opens a quote that is never closed');
      const inside = text.slice(start + 1, close);
      at = cellEnd(close + 1);
      if (at === close + 1 || text.slice(close + 1, at).trim() === '') {
        row[width] = inside.includes('"') ? inside.replaceAll('""', '"') : inside;
      } else if (cellEnd(start) === at) row[width] = cut(start, at);
      // A stray quote would otherwise swallow the cells up to the next one.
      else refuse('has a quote that does not end with its cell');
    } else {
      at = cellEnd(start);
      row[width] = cut(start, at);
    }
    if (++width > LIMITS.columns) requireWithin('columns', width, field);
    const code = text.charCodeAt(at);
    if (code === separatorCode) continue;
    if (code === RETURN && text.charCodeAt(at + 1) === LINE_FEED) at++;
    cells += width;
    if (cells > LIMITS.cells) requireWithin('cells', cells, field);
    requireWithin('rows', rows.push(row.slice(0, width)), field);
    width = 0;
  }
  return rows;
}

/** Every row of the text, empty ones too, so that row numbers are those a spreadsheet shows. */
export function splitCsv(
  source: string,
  field: string,
  given?: CsvSeparator | ' ',
): { rows: string[][]; separator: CsvSeparator | ' ' } {
  const start = source.slice(0, 1000).trimStart();
  if (start.startsWith('<') || /^[[{]\s*["[{]/.test(start)) {
    throw new InputError('format', field, 'holds HTML, XML or JSON, expected CSV or xlsx');
  }
  // biome-ignore lint/suspicious/noControlCharactersInRegex: outside quotes, they are what marks a binary file
  if (/[\x01-\x08]/.test(start.replace(/"[^"]*("|$)/g, ''))) {
    throw new InputError('format', field, 'is not text, expected CSV or xlsx');
  }
  const declaration = /^"?sep=([\t;|,])"?(?=[\r\n])/i.exec(source);
  const text = source.slice(declaration?.[0].length ?? 0) + (/[\r\n]/.test(source.slice(-1)) ? '' : '\n');
  const separator = given ?? (declaration?.[1] as CsvSeparator | undefined) ?? guessSeparator(text);
  if (separator !== ' ') return { rows: splitDelimited(text, separator, field), separator };
  return { rows: splitAligned(text.split(LINE_END, LIMITS.rows + 2).slice(0, -1), field), separator };
}
