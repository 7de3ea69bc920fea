// The report as a page: the board's part, the auditor's evidence, and an appendix that is folded away.
import { fields, nested, optional, parse, text } from '../../core/checks.js';
import { version } from '../../core/version.generated.js';
import { basisFields, type ReportBasis } from '../basis.js';
import type { Block } from '../brief.js';
import type { ResultChartsOptions } from '../chart-calls.js';
import type { Drawing } from '../charts/drawing.js';
import { renderCharts, WIDTHS } from '../charts/render.js';
import { type Contents, contentsOf } from '../contents.js';
import { checkPlain, type Fields, isEstimate } from '../data.js';
import type { DisplayTable } from '../display-table.js';
import { checkInputs, drawingsOf, inputDrawings } from '../drawings.js';
import { describeFile, type InputFile, type InputRecord, inputRecordFields } from '../input-files.js';
import { escaped, tag } from '../markup.js';
import { errorSentences } from '../methods.js';
import type { Money } from '../money.js';
import { NOTES, type Sections } from '../sections.js';
import { foldedInputs, foldedTables, MOST_INPUT_ROWS } from './appendix.js';
import { styleSheet } from './style.js';
import { headlinesMarkup, verdictMarkup } from './summary.js';
import { isNarrow, openTable, sideBySide } from './tables.js';

/** The options of `htmlReport`. */
export interface HtmlReportOptions extends ResultChartsOptions, InputRecord, ReportBasis {
  /** By default, what the result is. */
  readonly title?: string;
}

type Section = readonly [heading: string, content: readonly string[]];
type Figures = ReadonlyMap<string, string>;

/** Even if some text did escape, the browser would run nothing and fetch nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

function optionsSchema() {
  return fields({
    title: optional(text()),
    inputs: optional(nested('the inputs of the calculation')),
    ...inputRecordFields(),
    ...basisFields(),
  });
}

const paragraph = (sentence: string): string => tag('p', {}, escaped(sentence));
const bullets = (lines: readonly string[] = []): string[] =>
  lines.length > 0 ? [tag('ul', {}, ...lines.map((line) => tag('li', {}, escaped(line))))] : [];
const idOf = (heading: string): string => heading.toLowerCase().replaceAll(' ', '-');

/** Each chart twice, of which the style shows the one that suits the screen. */
async function figuresOf(drawings: readonly Drawing[], money?: Money): Promise<Figures> {
  const wide = await renderCharts(drawings, { money });
  const narrow = await renderCharts(drawings, { money, width: WIDTHS.phone });
  return new Map(wide.map(({ name, svg }, at) => [name, tag('figure', { 'data-chart': name }, svg, narrow[at].svg)]));
}

function blocksMarkup(blocks: readonly Block[], figures: Figures = new Map()): string[] {
  const shown: (string | DisplayTable[])[] = [];
  for (const block of blocks) {
    const last = shown.at(-1);
    if (typeof block === 'string') shown.push(figures.get(block) ?? '');
    else if (!isNarrow(block)) shown.push(openTable(block));
    else if (Array.isArray(last)) last.push(block);
    else shown.push([block]);
  }
  return shown.filter(Boolean).map((own) => (Array.isArray(own) ? sideBySide(own) : own));
}

function errorsOf({ result, main, details }: Sections): string[] {
  const parts = new Set<string>();
  for (const { rows } of [...main, ...details]) {
    for (const row of rows) for (const key of row.filter(isEstimate).flatMap(Object.keys)) parts.add(key);
  }
  return errorSentences(result, parts).map(paragraph);
}

function notCoveredOf(notCovered?: readonly string[]): string[] {
  if (!notCovered) return [paragraph('This result has no list of its own of the risks that it leaves out.')];
  if (notCovered.length === 0) return [paragraph('The result lists no risk as left out.')];
  return [paragraph('The figures leave these out:'), ...bullets(notCovered)];
}

function filesOf(files: readonly InputFile[]): string[] {
  const items = files.map((file) => {
    const [name, digest, ...omissions] = describeFile(file);
    return tag('li', {}, escaped([name, ...omissions].join('; ')), tag('code', {}, escaped(digest)));
  });
  return items.length > 0 ? [tag('ul', { class: 'files' }, items.join('\n'))] : [];
}

function summaryOf({ brief, notes }: Contents): string {
  const warnings = bullets(notes.warnings).map((list) =>
    tag('section', { id: 'warnings' }, tag('h2', {}, NOTES.warnings), list),
  );
  return tag(
    'section',
    { id: 'summary' },
    brief?.verdict ? verdictMarkup(brief.verdict) : '',
    brief ? headlinesMarkup(brief.headlines) : '',
    ...warnings,
    ...blocksMarkup(brief?.summary ?? []),
  );
}

async function partsOf(
  contents: Contents,
  inputs: Fields,
): Promise<[board: Section[], evidence: Section[], appendix: Section[]]> {
  const { sections, brief, results, notes, basis, martingales } = contents;
  const figures = await figuresOf(
    drawingsOf(sections.result, inputs),
    sections.kind.size === undefined ? undefined : basis.money,
  );
  const curves = await figuresOf(inputDrawings(inputs));
  const unnamed = [...figures.keys()].filter((name) => !results.includes(name));
  const untested =
    inputs.market && sections.result.kind !== 'scenarioReport'
      ? [paragraph('No test of the scenarios comes with this report.')]
      : [];
  const [given, details] = [foldedInputs(inputs), foldedTables(contents.details, contents.display)];
  const preface = `As given to this report, to six significant digits, with amounts in single units. A list of more than ${MOST_INPUT_ROWS} rows is summarised.`;
  const unprinted = tag(
    'p',
    { class: 'printed note' },
    'Folded tables are in the HTML file, and are printed only when opened.',
  );
  return [
    [
      ['Results', blocksMarkup(brief?.results ?? results.toSpliced(1, 0, ...unnamed), figures)],
      [NOTES.notCovered, notCoveredOf(notes.notCovered)],
      [NOTES.assumptions, bullets(notes.assumptions)],
    ],
    [
      ['Workings', blocksMarkup([...contents.workings, ...(brief?.results ? unnamed : [])], figures)],
      ['Calibration', blocksMarkup([...contents.calibration, ...curves.keys()], curves)],
      ['Martingale tests', martingales.length > 0 ? blocksMarkup(martingales) : untested],
      ['Method', (sections.kind.method ?? ['No description of the method is known for this result.']).map(paragraph)],
      ['Errors', errorsOf(sections)],
      ['Input files', filesOf(contents.files)],
      [
        'Run',
        [
          ...blocksMarkup(contents.run.map((table) => ({ ...table, title: 'How to repeat it' }))),
          paragraph(`This report was written by solvency-kit ${version}.`),
        ],
      ],
    ],
    [
      [
        'Inputs',
        given.length > 0
          ? [paragraph(preface), ...given, unprinted]
          : [paragraph('A result does not hold its inputs, and none were given to this report.')],
      ],
      [
        'Details',
        details.length > 0
          ? [paragraph("The result's other figures, with amounts in single units."), ...details, unprinted]
          : [],
      ],
    ],
  ];
}

/**
 * Any result as one HTML page that needs no other file, no network and no script. The same call gives the same text.
 * @example
 * ```js
 * const result = marketRisk({ property: 50e6, spread: 30e6 }, rules);
 * const html = await htmlReport(result, { valuationDate: '2025-12-31', currency: 'EUR' });
 * console.log(html.includes('EUR million'));
 * ```
 */
export async function htmlReport(result: object | number, options: HtmlReportOptions = {}): Promise<string> {
  const { inputs: given, ...settings } = parse(optionsSchema, options, '');
  const inputs = checkInputs(given);
  checkPlain(inputs, 'inputs', { allowOpaque: true });
  const contents = contentsOf(result, settings, inputs);
  const { title, sections } = contents;
  const parts = (await partsOf(contents, inputs)).map((part) => part.filter(([, content]) => content.length > 0));
  const [board, evidence, appendix] = parts.map((part) =>
    part.map(([heading, content]) => tag('section', { id: idOf(heading) }, tag('h2', {}, heading), content.join('\n'))),
  );
  const facts = [...(title === sections.kind.title ? [] : [sections.kind.title]), ...contents.facts];
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `${tag('title', {}, escaped(title))}${tag('style', {}, styleSheet())}</head><body>`,
    tag('h1', {}, escaped(title)),
    tag('p', { class: 'facts' }, ...facts.map((fact) => tag('span', {}, escaped(fact)))),
    tag(
      'nav',
      {},
      parts
        .flat()
        .map(([heading]) => tag('a', { href: `#${idOf(heading)}` }, heading))
        .join(' '),
    ),
    summaryOf(contents),
    ...board,
    tag('h2', { class: 'part', id: 'evidence' }, 'Evidence for the auditor'),
    ...evidence,
    ...appendix,
    '</body></html>\n',
  ].join('\n');
}
