import { strToU8, zipSync } from 'fflate';

const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy"/>
<numFmt numFmtId="165" formatCode="0.0&quot; days %&quot;"/><numFmt numFmtId="166" formatCode="OWN"/></numFmts>
<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
<cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>`;

export const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
export const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
export const percentage = (value) => number(value, 1);
/** In the workbook's own `format`. */
export const formatted = (value) => number(value, 4);
export const formula = (stored) => `<c><f>A1</f><v>${stored}</v></c>`;
export const date = (serial) => number(serial, 2);
export const rows = (...cells) => cells.map((row) => `<row>${row.join('')}</row>`).join('');

/** A workbook written part by part, from the XML of each sheet's rows. */
export function workbook(sheets, { properties = '', strings = '', level = 6, format = 'General', merges = [] } = {}) {
  const names = Object.keys(sheets);
  const link = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const parts = {
    'xl/workbook.xml': `<workbook>${properties}<sheets>${names.map((name, i) => `<sheet name="${name}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => link(`s${i}`, 'worksheet', `/xl/${i}.xml`)).join('')}${link('a', 'styles', 'styles.xml')}${link('b', 'sharedStrings', 'strings.xml')}</Relationships>`,
    'xl/styles.xml': STYLES.replace('OWN', () => format.replaceAll('"', '&quot;')),
    'xl/strings.xml': `<sst>${strings}</sst>`,
  };
  names.forEach((name, i) => {
    parts[`xl/${i}.xml`] =
      `<worksheet><dimension ref="A1:XFD1048576"/><sheetData>${sheets[name]}</sheetData>${merges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level });
}
