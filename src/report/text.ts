import { fields, optional, parse, text } from '../core/checks.js';
import { type DisplayTable, displayTable, maxRowsSchema } from './display.js';
import { NOTES, sectionsOf } from './sections.js';
import { printable } from './wording.js';

export interface FormatResultOptions {
  /** By default, what the result is. */
  readonly title?: string;
  /** A longer list shows only its start, and says so. 100 by default; `Infinity` shows every row. */
  readonly maxRows?: number;
}

const PAGE_WIDTH = 120;
const GAP = 3;

function optionsSchema() {
  return fields({ title: optional(text()), maxRows: maxRowsSchema() });
}

/** A table wider than the page continues below, with its first column again. */
function tableText({ title, header, numeric, rows, note }: DisplayTable): string {
  const all = [header, ...rows];
  const widths = header.map((_, column) => all.reduce((width, row) => Math.max(width, row[column].length), 0));
  const blocks = [[0]];
  for (let column = 1, used = widths[0]; column < header.length; column++) {
    used += GAP + widths[column];
    if (used > PAGE_WIDTH && column > 1) {
      blocks.push([0]);
      used = widths[0] + GAP + widths[column];
    }
    blocks[blocks.length - 1].push(column);
  }
  const pad = (row: readonly string[], i: number) =>
    numeric[i] ? row[i].padStart(widths[i]) : row[i].padEnd(widths[i]);
  const texts = blocks.map((block, index) => [
    index === 0 ? title : `${title} (continued)`,
    ...all.map((row) => `  ${block.map((column) => pad(row, column)).join(' '.repeat(GAP))}`.trimEnd()),
    ...(note ? [`  ${note}`] : []),
  ]);
  return texts.map((lines) => lines.join('\n')).join('\n\n');
}

/** Any result as text tables, each simulated figure with its standard error. */
export function formatResult(result: object | number, options: FormatResultOptions = {}): string {
  const sections = sectionsOf(result);
  const { title = 'Result', maxRows } = parse(optionsSchema, options, '');
  const [main, ...others] = [...sections.tables, ...sections.run].map((table) =>
    tableText(displayTable(table, maxRows)),
  );
  const notes = Object.entries(NOTES).flatMap(([key, heading]) => {
    const lines = sections.notes[key as keyof typeof NOTES] ?? [];
    return lines.length > 0 ? [[heading, ...lines.map((line) => `  - ${printable(line)}`)].join('\n')] : [];
  });
  return [printable(title), main, ...notes, ...others].filter(Boolean).join('\n\n');
}
