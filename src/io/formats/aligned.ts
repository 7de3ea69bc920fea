// Text whose columns are parted by spaces, as statistical offices and Fortran programs print them.
import { looksLikeDate } from './dates.js';
import { LIMITS, requireWithin } from './limits.js';
import { numeral } from './numerals.js';

/** Cells parted by any space, or by two or more, which lets a cell hold several words. */
const [WORDS, PHRASES] = [/"[^"]*"(?!\S)|\S+/g, /"[^"]*"(?!\S)|\S+(?: \S+){0,200}/g];
/** A line drawn under a header. */
const isRule = (line: string): boolean => !/[^-=_ ]/.test(line) && /[-=_]{3}/.test(line);

const isNumber = (text: string): boolean => numeral(text) !== undefined;

function cellsOf(line: string, pattern: RegExp): string[] {
  const cells: string[] = [];
  for (const [cell] of line.matchAll(pattern)) {
    if (cells.push(/^".*"$/.test(cell) ? cell.slice(1, -1) : cell) > LIMITS.columns) break;
  }
  return cells;
}

/** A comma between digits may be a number's. */
function hasSeparator(line: string): boolean {
  return /[\t;|]/.test(line) || cellsOf(line, WORDS).some((word) => word.includes(',') && !isNumber(word));
}

/** Whether no separator parts numbers from other cells, and most lines that hold numbers have several cells. */
export function isAligned(lines: readonly string[]): boolean {
  const partsNumber = (line = ''): boolean => {
    const cells = line.split(/[\t;|,]/, 100);
    return cells.length > 1 && cells.some((cell) => isNumber(cell.trim()));
  };
  if (lines.some((line, i) => hasSeparator(line) && partsNumber(lines[i + 1]))) return false;
  const isTableLine = (line: string): boolean => {
    const words = cellsOf(line, WORDS);
    return words.length > 1 && words.some(isNumber) && !isNumber(line.trim()) && !looksLikeDate(line.trim());
  };
  const withDigits = lines.filter((line) => /\d/.test(line));
  const aligned = withDigits.filter((line) => !hasSeparator(line) && isTableLine(line));
  const isTitleAlone = aligned.length === 1 && (aligned[0] === lines[0] || aligned[0] !== withDigits.at(-1));
  return aligned.length >= Math.max(1, withDigits.length / 2) && !isTitleAlone;
}

/** The most common number of cells among the lines that hold a number, and the share of them that have it. */
function commonWidth(rows: readonly string[][]): { width: number; share: number } {
  const counts = new Map<number, number>();
  const data = rows.filter((row) => row.some(isNumber));
  for (const { length } of data) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [width = 0, count = 0] = [...counts].reverse().sort((a, b) => b[1] - a[1])[0] ?? [];
  return { width, share: count / Math.max(1, data.length) };
}

export function splitAligned(lines: readonly string[], field: string): string[][] {
  requireWithin('rows', lines.length, field);
  const sample = lines.filter((line) => line.trim() !== '').slice(0, 500);
  const [byWord, byPhrase] = [WORDS, PHRASES].map((pattern) => sample.map((line) => cellsOf(line, pattern)));
  const [words, phrases] = [byWord, byPhrase].map(commonWidth);
  // Two numbers that came within one space of each other show that single spaces part cells too.
  const joinsNumbers = (cell: string): boolean =>
    cell.includes(' ') && !isNumber(cell) && cell.split(' ').every(isNumber);
  const isByPhrase = phrases.width > 1 && phrases.share >= words.share && !byPhrase.flat().some(joinsNumbers);
  const [pattern, { width }] = isByPhrase ? [PHRASES, phrases] : [WORDS, words];
  let cells = 0;
  const rows = lines.map((line) => {
    const row = isRule(line) ? [] : cellsOf(line, pattern);
    cells += row.length;
    requireWithin('columns', row.length, field);
    requireWithin('cells', cells, field);
    return row;
  });
  // Around the table, a line of words is a title or a note, and stays whole.
  const isFull = (row: readonly string[]): boolean => row.length === width;
  const [first, last] = [rows.findIndex(isFull), rows.findLastIndex(isFull)];
  const isProse = (row: readonly string[]): boolean => row.filter(isNumber).length < row.length / 2;
  return rows.map((row, i) => ((i < first || i > last) && isProse(row) ? [lines[i]] : row));
}
