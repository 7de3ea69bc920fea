import type { CombinedFunds } from '../alm/fund/specification.js';
import { fields, nested, optional, parse, text } from '../core/checks.js';
import { version } from '../core/version.generated.js';
import type { ResultChartsOptions } from './chart-calls.js';
import { renderCharts } from './charts/render.js';
import type { ReportChart } from './charts/report-chart.js';
import { checkPlain, type Fields, isEstimate } from './data.js';
import { type DisplayTable, displayTable } from './display.js';
import { checkInputs, drawingsOf, inputDrawings } from './drawings.js';
import { type InputRecord, inputRecordFields } from './input-files.js';
import { has, listOf } from './kinds/shapes.js';
import { escaped, tag } from './markup.js';
import { errorSentences } from './methods.js';
import { NOTES, type Sections, sectionsOf } from './sections.js';
import { type Table, tabulate } from './tabulate.js';
import { labelOf } from './wording.js';

export interface HtmlReportOptions extends ResultChartsOptions, InputRecord {
  /** By default, what the result is. */
  readonly title?: string;
}

/** A year of daily readings is listed in full. Among inputs, so is a mortality table or a published curve. */
const MOST_ROWS = { result: 400, inputs: 150 } as const;
/** Even if some text did escape, the browser would run nothing and fetch nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";
const STYLE = `
body{font:15px/1.5 system-ui,sans-serif;color:#1f2933;background:#fff;max-width:1040px;margin:2rem auto;padding:0 1rem}
h1{font-size:1.7rem;margin-bottom:.3rem;overflow-wrap:anywhere}
h2{font-size:1.2rem;margin-top:2.2rem;border-bottom:1px solid #cbd2d9}
h3{font-size:1rem;margin:1.4rem 0 .3rem}
p,li{max-width:48rem}
nav a{margin-right:1rem;color:#0072b2;white-space:nowrap}
.scroll{overflow-x:auto}
table{border-collapse:collapse;font-size:13px;font-variant-numeric:tabular-nums}
th,td{padding:.2rem .6rem;border-bottom:1px solid #e4e7eb;text-align:left;vertical-align:top}
thead th{border-bottom-color:#7b8794;vertical-align:bottom}
tbody th{font-weight:400;white-space:pre}
.number{text-align:right}
td{white-space:nowrap}
td.sentence{white-space:normal;min-width:20rem}
details details{margin-left:1.2rem}
.note{color:#52606d;font-size:13px;margin:.2rem 0}
#warnings{background:#fff4e0;border-left:4px solid #d55e00;padding:.1rem 1rem;margin-top:1.5rem}
#warnings h2{margin-top:.6rem;border:0}
figure{margin:1.5rem 0;break-inside:avoid}
figure svg{max-width:100%;height:auto}
summary{cursor:pointer;padding:.15rem 0}
details[open]{margin-bottom:1rem}
@media print{nav{display:none}.scroll{overflow:visible}::details-content{content-visibility:visible}}
`;

function optionsSchema() {
  return fields({
    title: optional(text()),
    inputs: optional(nested('the inputs of the calculation')),
    ...inputRecordFields(),
  });
}

const paragraph = (sentence: string): string => tag('p', {}, escaped(sentence));
const bullets = (lines: readonly string[]): string =>
  tag('ul', {}, lines.map((line) => tag('li', {}, escaped(line))).join(''));
const figure = ({ name, svg }: ReportChart): string => tag('figure', { 'data-chart': name }, svg);

function tableMarkup({ title, header, numeric, rows, note }: DisplayTable): string {
  const cell = (name: string, content: string, column: number): string =>
    tag(
      name,
      content.length > 48 ? { class: 'sentence' } : numeric[column] ? { class: 'number' } : {},
      escaped(content),
    );
  const head = tag('tr', {}, header.map((name, column) => cell('th', name, column)).join(''));
  const body = rows.map((row) =>
    tag('tr', {}, row.map((content, i) => cell(i === 0 ? 'th' : 'td', content, i)).join('')),
  );
  const table = tag('table', { 'aria-label': title }, tag('thead', {}, head), tag('tbody', {}, body.join('\n')));
  return (note ? tag('p', { class: 'note' }, escaped(note)) : '') + tag('div', { class: 'scroll' }, table);
}

function openTable(table: Table): string {
  const shown = displayTable(table, MOST_ROWS.result);
  return tag('h3', {}, escaped(shown.title)) + tableMarkup(shown);
}

function foldedTable(table: Table, mostRows: number): string {
  const shown = displayTable(table, mostRows);
  const summary = shown.note ? `${shown.title} (summarised)` : shown.title;
  return tag('details', {}, tag('summary', {}, escaped(summary)), tableMarkup(shown));
}

/** The tables of one field, such as the fund's, fold together. */
function foldedTables(tables: readonly Table[], mostRows: number): string[] {
  const fieldOf = ({ path }: Table): string => labelOf(path.slice(0, 1));
  return [...new Set(tables.map(fieldOf))].map((field) => {
    const folded = tables.filter((table) => fieldOf(table) === field).map((table) => foldedTable(table, mostRows));
    return folded.length > 1 ? tag('details', {}, tag('summary', {}, escaped(field)), folded.join('\n')) : folded[0];
  });
}

function errorsOf({ result, main, details }: Sections): string[] {
  const parts = new Set<string>();
  for (const { rows } of [...main, ...details]) {
    for (const row of rows) for (const key of row.filter(isEstimate).flatMap(Object.keys)) parts.add(key);
  }
  return errorSentences(result, parts).map(paragraph);
}

function notCoveredOf({ notes: { notCovered } }: Sections): string[] {
  if (!notCovered) return [paragraph('This result has no list of its own of the risks that it leaves out.')];
  if (notCovered.length === 0) return [paragraph('The result lists no risk as left out.')];
  return [paragraph('The figures leave out these risks:'), bullets(notCovered)];
}

/** As a list, combined funds would share each table, and a summary would mix their points. */
function withFundsByName(inputs: Fields): Fields {
  const { fund } = inputs;
  if (!has<CombinedFunds>(fund, { funds: listOf('name', 'fund') })) return inputs;
  const funds = fund.funds.map(({ name, fund: own, ...terms }) => [name, { ...terms, ...own }]);
  return { ...inputs, fund: { ...fund, funds: Object.fromEntries(funds) } };
}

function inputsOf(inputs: Fields, charts: readonly ReportChart[]): string[] {
  const tables = tabulate(withFundsByName(inputs), 'settings');
  if (tables.length === 0) return [paragraph('A result does not hold its inputs, and none were given to this report.')];
  const preface = `As given to this report, rounded to six significant digits. A list of more than ${MOST_ROWS.inputs} rows is summarised.`;
  return [paragraph(preface), ...charts.map(figure), ...foldedTables(tables, MOST_ROWS.inputs)];
}

/** Any result as one HTML page that needs no other file, no network and no script. The same call gives the same text. */
export async function htmlReport(result: object | number, options: HtmlReportOptions = {}): Promise<string> {
  const { title: heading, inputs: given, ...inputRecord } = parse(optionsSchema, options, '');
  const sections = sectionsOf(result, inputRecord);
  const { kind, main, details, notes, run, files } = sections;
  const title = heading ?? kind.title;
  const inputs = checkInputs(given);
  checkPlain(inputs, 'inputs', { allowOpaque: true });
  const charts = await renderCharts(drawingsOf(sections.result, inputs));
  const inputCharts = await renderCharts(inputDrawings(inputs));
  const listed = (lines: readonly string[] = []): string[] => (lines.length > 0 ? [bullets(lines)] : []);
  const record = run.map((table) => tableMarkup(displayTable(table, MOST_ROWS.result)));
  const parts: [heading: string, content: readonly string[]][] = [
    [NOTES.warnings, listed(notes.warnings)],
    ['Results', [...main.slice(0, 1).map(openTable), ...charts.map(figure), ...main.slice(1).map(openTable)]],
    [NOTES.notCovered, notCoveredOf(sections)],
    [NOTES.assumptions, listed(notes.assumptions)],
    ['Method', (kind.method ?? ['No description of the method is known for this result.']).map(paragraph)],
    ['Errors', errorsOf(sections)],
    ['Inputs', inputsOf(inputs, inputCharts)],
    ['Input files', files.map((table) => tableMarkup(displayTable(table, Infinity)))],
    ['Details', foldedTables(details, MOST_ROWS.result)],
    ['Run', [...record, paragraph(`This report was written by solvency-kit ${version}.`)]],
  ];
  const shown = parts.filter(([, content]) => content.length > 0);
  const idOf = (heading: string): string => heading.toLowerCase().replace(' ', '-');
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `${tag('title', {}, escaped(title))}${tag('style', {}, STYLE)}</head><body>`,
    tag('h1', {}, escaped(title)),
    tag('nav', {}, shown.map(([heading]) => tag('a', { href: `#${idOf(heading)}` }, heading)).join(' ')),
    ...shown.map(([heading, content]) =>
      tag('section', { id: idOf(heading) }, tag('h2', {}, heading), content.join('\n')),
    ),
    '</body></html>\n',
  ].join('\n');
}
