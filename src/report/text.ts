import { fields, flag, optional, parse, text, withDefault } from '../core/checks.js';
import { padColumns } from '../core/text-table.js';
import { type DisplayTable, displayTable } from './display.js';
import { describeFile, type InputRecord, inputRecordFields } from './input-files.js';
import { NOTES, type NoteKind, sectionsOf } from './sections.js';
import type { Table } from './tabulate.js';
import { printable } from './wording.js';

export interface FormatResultOptions extends InputRecord {
  /** By default, what the result is. */
  readonly title?: string;
  /** Adds the tables of details, such as the inputs of each step of a tree. */
  readonly details?: boolean;
}

const PAGE_WIDTH = 120;
const GAP = '   ';
const MOST_ROWS = 400;

function optionsSchema() {
  return fields({ title: optional(text()), details: withDefault(flag(), false), ...inputRecordFields() });
}

/** A table wider than the page continues below, with its first column again. */
function tableText({ title, header, numeric, rows, note }: DisplayTable): string {
  const columns = header.map((name, column) => {
    const cells = [name, ...rows.map((row) => row[column])];
    // A first column is padded as text, and a later one as numbers.
    return padColumns(cells.map((cell) => (numeric[column] ? ['', cell] : [cell]))).map((row) => row[row.length - 1]);
  });
  const line = (block: readonly string[][], row: number): string => `  ${block.map((cells) => cells[row]).join(GAP)}`;
  const blocks = [columns.slice(0, 2)];
  for (const column of columns.slice(2)) {
    const block = blocks[blocks.length - 1];
    // A last column of sentences reads better beside its rows, however long it is.
    const isRemark = column === columns.at(-1) && !numeric.at(-1);
    if (isRemark || line([...block, column], 0).length <= PAGE_WIDTH) block.push(column);
    else blocks.push([columns[0], column]);
  }
  const texts = blocks.map((block, index) => [
    index === 0 ? title : `${title} (continued)`,
    ...(note ? [`  ${note}`] : []),
    ...columns[0].map((_, row) => line(block, row).trimEnd()),
  ]);
  return texts.map((lines) => lines.join('\n')).join('\n\n');
}

/** Any result as text tables, each simulated figure with its standard error. */
export function formatResult(result: object | number, options: FormatResultOptions = {}): string {
  const { title: given, details: withDetails, ...record } = parse(optionsSchema, options, '');
  const { kind, main, details, notes, run } = sectionsOf(result, record);
  const title = given ?? kind.title;
  const print = (tables: readonly Table[]): string[] =>
    tables.map((table) => tableText(displayTable(table, MOST_ROWS)));
  const remarks = Object.entries(NOTES).flatMap(([key, heading]) => {
    const lines = notes[key as NoteKind] ?? [];
    return lines.length > 0 ? [[heading, ...lines.map((line) => `  - ${printable(line)}`)].join('\n')] : [];
  });
  const omitted = `Details are left out: ${details.length} more ${details.length === 1 ? 'table' : 'tables'}.`;
  const more = withDetails || details.length === 0 ? print(details) : [omitted];
  // A line for each fact, since a digest alone is half the page wide.
  const lines = (record.inputFiles ?? []).flatMap((file) =>
    describeFile(file).map((line, i) => (i === 0 ? '  ' : '    ') + printable(line)),
  );
  const files = lines.length > 0 ? [['Input files', ...lines].join('\n')] : [];
  return [printable(title), ...print(main), ...remarks, ...print(run), ...files, ...more].join('\n\n');
}
