import { fields, flag, optional, parse, text, withDefault } from '../core/checks.js';
import { padColumns } from '../core/text-table.js';
import { basisFields, type ReportBasis } from './basis.js';
import type { Block, Headline } from './brief.js';
import { type Contents, contentsOf } from './contents.js';
import { type DisplayTable, printableTable } from './display-table.js';
import { describeFile, type InputRecord, inputRecordFields } from './input-files.js';
import { NOTES, type NoteKind } from './sections.js';
import { printable } from './wording.js';

/** The options of `formatResult`. */
export interface FormatResultOptions extends InputRecord, ReportBasis {
  /** By default, what the result is. */
  readonly title?: string;
  /** Adds the tables of details, such as the inputs of each step of a tree. */
  readonly details?: boolean;
}

const PAGE_WIDTH = 120;
const GAP = '   ';

function optionsSchema() {
  return fields({
    title: optional(text()),
    details: withDefault(flag(), false),
    ...inputRecordFields(),
    ...basisFields(),
  });
}

const wrapped = (sentences: string): string[] =>
  sentences.match(new RegExp(`\\S(.{0,${PAGE_WIDTH - 3}}(?= |$)|\\S*)`, 'g')) ?? [];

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
    ...columns[0].map((_, row) => line(block, row).trimEnd()),
    ...(note && index === blocks.length - 1 ? wrapped(note).map((part) => `  ${part}`) : []),
  ]);
  return texts.map((lines) => lines.join('\n')).join('\n\n');
}

const print = (blocks: readonly Block[]): string[] =>
  blocks.flatMap((block) => (typeof block === 'string' ? [] : tableText(printableTable(block))));

function headlineLines(headlines: readonly Headline[]): string[] {
  if (headlines.length === 0) return [];
  const figures = padColumns(headlines.map(({ label, value }) => [printable(label), value]));
  return headlines.map(({ unit, remarks }, at) => {
    const rest = [unit, remarks.length > 0 && `(${remarks.join('. ')})`].filter(Boolean).join(' ');
    return `  ${figures[at].join(GAP)} ${printable(rest)}`.trimEnd();
  });
}

function notesText({ notes }: Contents, ...kinds: NoteKind[]): string[] {
  return kinds.flatMap((kind) => {
    const lines = notes[kind] ?? [];
    return lines.length > 0 ? [[NOTES[kind], ...lines.map((line) => `  - ${printable(line)}`)].join('\n')] : [];
  });
}

function openingText(contents: Contents): string[] {
  const { title, facts, brief, basis } = contents;
  const isStated = brief || basis.money.isScaled || basis.date || basis.currency;
  const paragraphs = [
    [title, ...(isStated ? [facts.join('. ').concat('.')] : [])].map(printable),
    brief?.verdict?.sentences.map(printable) ?? [],
    headlineLines(brief?.headlines ?? []),
  ];
  return [
    ...paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join('\n')),
    ...notesText(contents, 'warnings'),
    ...print(brief?.summary ?? []),
  ];
}

/** What fits a terminal: the first screen, where the result has one that stands by itself. */
export function formatSummary(result: object, options: FormatResultOptions): string | undefined {
  const contents = contentsOf(result, parse(optionsSchema, options, ''));
  if (!contents.brief?.summary?.length) return undefined;
  return [...openingText(contents), ...notesText(contents, 'notCovered', 'assumptions')].join('\n\n');
}

/**
 * Any result as text: its summary, its tables and the evidence for them.
 * @example
 * ```js
 * console.log(formatResult(marketRisk({ property: 50e6, spread: 30e6 }, rules), { currency: 'EUR' }));
 * ```
 */
export function formatResult(result: object | number, options: FormatResultOptions = {}): string {
  const { details: withDetails, ...settings } = parse(optionsSchema, options, '');
  const contents = contentsOf(result, settings);
  const { results, workings, calibration, martingales, details, run, files } = contents;
  const omitted = `Details are left out: ${details.length} more ${details.length === 1 ? 'table' : 'tables'}.`;
  // A line for each fact, since a digest alone is half the page wide.
  const lines = files.flatMap((file) =>
    describeFile(file).map((line, i) => (i === 0 ? '  ' : '    ') + printable(line)),
  );
  return [
    ...openingText(contents),
    ...print(results),
    ...notesText(contents, 'notCovered', 'assumptions'),
    ...print([...workings, ...calibration, ...martingales, ...run]),
    ...(lines.length > 0 ? [['Input files', ...lines].join('\n')] : []),
    ...(withDetails || details.length === 0 ? print(details.map(contents.display)) : [omitted]),
  ].join('\n\n');
}
