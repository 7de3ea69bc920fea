// Rows of values to the bytes of an xlsx workbook. General writers cannot mark text as typed after an apostrophe.
import { strToU8, zipSync } from 'fflate';
import { letterOf } from './cells.js';
import { needsApostrophe } from './exact-text.js';

type Value = string | number | boolean | null | undefined;

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const FORMAT = 'numFmtId="0" fontId="0" fillId="0" borderId="0"';
/** The second cell style is for exact text. Excel wants the rest even when nothing uses it. */
const STYLES = `<styleSheet ${MAIN}><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf ${FORMAT}/></cellStyleXfs>
<cellXfs count="2"><xf ${FORMAT} xfId="0"/><xf ${FORMAT} xfId="0" quotePrefix="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;
const FROZEN_HEADER = `<sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`;

const escapeMarkup = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

/** XML cannot hold most control characters, so xlsx spells them `_x000D_`, and escapes that spelling in turn. */
function escapeControls(text: string): string {
  const spell = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return text.replace(/_(?=x[\da-fA-F]{4})|(?![\t\n])[\p{Cc}\p{Cs}\ufffd-\uffff]/gu, spell);
}

function sheetXml(rows: readonly (readonly Value[])[], strings: Map<string, number>): string {
  const cellXml = (value: Value, address: string): string => {
    if (value === null || value === undefined) return '';
    if (typeof value === 'number') return `<c r="${address}"><v>${value}</v></c>`;
    if (typeof value === 'boolean') return `<c r="${address}" t="b"><v>${Number(value)}</v></c>`;
    if (!strings.has(value)) strings.set(value, strings.size);
    return `<c r="${address}" t="s"${needsApostrophe(value) ? ' s="1"' : ''}><v>${strings.get(value)}</v></c>`;
  };
  const lines = rows.map(
    (row, i) => `<row r="${i + 1}">${row.map((value, j) => cellXml(value, letterOf(j) + (i + 1))).join('')}</row>`,
  );
  return `<worksheet ${MAIN}>${FROZEN_HEADER}<sheetData>${lines.join('')}</sheetData></worksheet>`;
}

function linksXml(targets: readonly { path: string; role: string }[]): string {
  const links = targets.map(
    ({ path, role }, i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${role}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join('')}</Relationships>`;
}

/** The names and sizes must have been checked. The same sheets give the same bytes. */
export function packWorkbook(sheets: readonly { name: string; rows: readonly (readonly Value[])[] }[]): Uint8Array {
  const strings = new Map<string, number>();
  const parts = sheets.map(({ rows }, i) => ({
    path: `worksheets/sheet${i + 1}.xml`,
    role: 'worksheet',
    xml: sheetXml(rows, strings),
  }));
  const items = [...strings.keys()].map(
    (text) => `<si><t xml:space="preserve">${escapeMarkup(escapeControls(text))}</t></si>`,
  );
  parts.push(
    { path: 'sharedStrings.xml', role: 'sharedStrings', xml: `<sst ${MAIN}>${items.join('')}</sst>` },
    { path: 'styles.xml', role: 'styles', xml: STYLES },
  );
  const list = sheets.map(
    ({ name }, i) => `<sheet name="${escapeMarkup(name)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`,
  );
  const types = [{ path: 'workbook.xml', role: 'sheet.main' }, ...parts].map(
    ({ path, role }) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${role}+xml"/>`,
  );
  const files = {
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${types.join('')}</Types>`,
    '_rels/.rels': linksXml([{ path: 'xl/workbook.xml', role: 'officeDocument' }]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${list.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': linksXml(parts),
    ...Object.fromEntries(parts.map(({ path, xml }) => [`xl/${path}`, xml])),
  };
  const declared = (xml: string): Uint8Array =>
    strToU8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`);
  const members = Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, declared(xml)]));
  return zipSync(members, { mtime: new Date(2000, 0, 1, 12) });
}
