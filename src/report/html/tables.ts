// Tables that never run off the page: a wide one continues below, and on a phone its rows become cards.
import { type DisplayTable, printableTable } from '../display-table.js';
import { escaped, tag } from '../markup.js';

/** In characters: what an A4 page holds, and a phone. */
const ROOM = { page: 108, phone: 42 } as const;
/** The style has a rule for the label of each. */
export const MOST_COLUMNS = 12;
const PADDING = 2;
/** Text may wrap, so it needs no more than this. */
const WRAPPED = 18;
/** A longer table may break across pages. */
const SHORT = 34;

function leastWidths({ header, numeric, rows }: DisplayTable): number[] {
  return header.map((name, column) => {
    const longest = rows.reduce((most, row) => Math.max(most, row[column].length), 0);
    const cells = numeric[column] ? longest : Math.min(longest, WRAPPED);
    return PADDING + Math.max(cells, ...name.split(' ').map(({ length }) => Math.min(length, WRAPPED)));
  });
}

const cssString = (text: string): string =>
  `'${text.replace(/[^\w ,.%()-]/gu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}'`;

function blockMarkup(
  { title, header, numeric, rows, styles }: DisplayTable,
  columns: readonly number[],
  isWide: boolean,
): string {
  const cell = (name: string, content: string, column: number): string => {
    const look = name === 'td' && content.length > WRAPPED && /[a-z]/i.test(content) ? 'long' : !numeric[column] && 't';
    const depth = column === 0 ? content.search(/\S|$/) / 2 : 0;
    return tag(
      name,
      { ...(look && column > 0 && { class: look }), ...(depth > 0 && { style: `--depth:${depth}` }) },
      escaped(content.trim()),
    );
  };
  const head = tag('tr', {}, ...columns.map((column) => cell('th', header[column], column)));
  const body = rows.map((row, at) =>
    tag(
      'tr',
      styles?.[at] ? { class: styles[at] } : {},
      ...columns.map((column) => cell(column === 0 ? 'th' : 'td', row[column], column)),
    ),
  );
  const labels = columns.map((column, at) => `--c${at + 1}:${cssString(header[column])}`).join(';');
  const look = isWide && { class: 'wide', style: labels };
  return tag('table', { 'aria-label': title, ...look }, tag('thead', {}, head), tag('tbody', {}, body.join('\n')));
}

export function tableMarkup(given: DisplayTable): string {
  const table = printableTable(given);
  const widths = leastWidths(table);
  const widthOf = (columns: readonly number[]): number => columns.reduce((sum, column) => sum + widths[column], 0);
  const blocks = [[0]];
  for (let column = 1; column < widths.length; column++) {
    const block = blocks[blocks.length - 1];
    if (block.length === 1 || (block.length < MOST_COLUMNS && widthOf([...block, column]) <= ROOM.page))
      block.push(column);
    else blocks.push([0, column]);
  }
  const tables = blocks.map((block) =>
    blockMarkup(table, block, block.length > 2 && widthOf(block) > ROOM.phone + (block.length === 3 ? 6 : 0)),
  );
  return tables.join('\n') + (table.note ? tag('p', { class: 'note' }, escaped(table.note)) : '');
}

/** Whether half the page holds it. */
export const isNarrow = ({ header, numeric }: DisplayTable): boolean =>
  header.length <= 3 && numeric.slice(1).every(Boolean);

export function openTable(table: DisplayTable): string {
  const classes = ['table', table.rows.length <= SHORT && 'short', isNarrow(table) && 'narrow']
    .filter(Boolean)
    .join(' ');
  return tag('div', { class: classes }, tag('h3', {}, escaped(table.title)), tableMarkup(table));
}

/** Narrow tables in two columns of about the same height, in their order. */
export function sideBySide(tables: readonly DisplayTable[]): string {
  if (tables.length === 1) return openTable(tables[0]);
  const heightOf = (own: readonly DisplayTable[]): number => own.reduce((sum, { rows }) => sum + rows.length + 4, 0);
  const tallest = (at: number): number => Math.max(heightOf(tables.slice(0, at)), heightOf(tables.slice(at)));
  const at = [...tables.keys()].reduce((best, next) => (tallest(next) < tallest(best) ? next : best), 1);
  const columns = [tables.slice(0, at), tables.slice(at)].map((own) => tag('div', {}, ...own.map(openTable)));
  return tag('div', { class: 'pair' }, ...columns);
}

export const folded = (summary: string, content: string): string =>
  tag('details', {}, tag('summary', {}, escaped(summary)), content);
