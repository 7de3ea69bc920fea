// xlsx bytes to cells. General readers turn an error cell into an empty one, which a default would then fill in
// silence, and they hide which numbers are shown as percentages.
import { InputError } from '../../core/errors.js';
import type { Row } from './cells.js';
import { checkContents, decodeText, type FileContents, isZip } from './contents.js';
import { requireWithin } from './limits.js';
import { readStyles } from './styles.js';
import { type Lookups, readRows, restoreControls } from './worksheet.js';
import { attribute, isSet, type Visit, visitXml } from './xml.js';
import { openArchive } from './zip.js';

export interface Sheet {
  readonly name: string;
  /** `rows[0][0]` is A1. Every row is there, and ends at its last value, whatever size the sheet declares. */
  readonly rows: readonly Row[];
}

export interface Workbook {
  readonly sheetNames: readonly string[];
  readonly hiddenSheetNames: readonly string[];
  /** Whether its day numbers count from 1904, and not from 1900. */
  readonly from1904: boolean;
  /** Unzips and reads that sheet alone. Letter case and outer spaces of the name do not matter. */
  sheet(name: string, options?: { readonly markPercentages?: boolean }): Sheet;
}

function readStrings(visit: Visit, field: string): string[] {
  const strings: string[] = [];
  let joined = '';
  let isPhonetic = false;
  visit({
    open(name) {
      if (name === 'rPh') isPhonetic = true;
    },
    close(name, text) {
      if (name === 't' && !isPhonetic) joined += text;
      else if (name === 'rPh') isPhonetic = false;
      else if (name === 'si') {
        requireWithin('cells', strings.push(restoreControls(joined)), field);
        joined = '';
      }
    },
  });
  return strings;
}

/** Opens an xlsx workbook. A sheet costs nothing until it is asked for. `field` names the file in errors. */
export function openWorkbook(contents: FileContents, field = 'file'): Workbook {
  const bytes = checkContents(contents, field);
  if (typeof bytes === 'string' || !isZip(bytes)) throw new InputError('format', field, 'is not an xlsx workbook');
  const archive = openArchive(bytes, field);
  const part =
    (path: string | undefined): Visit =>
    (visitor) => {
      if (path === undefined) return;
      const xml = archive.read(path);
      if (!xml) throw new InputError('format', field, `is a zip file without ${path}, so not a whole xlsx workbook`);
      visitXml(decodeText(xml, field), field, visitor);
    };

  const pathsById = new Map<string | undefined, string>();
  const pathsByType = new Map<string | undefined, string>();
  part('xl/_rels/workbook.xml.rels')({
    open(name, attributes) {
      if (name !== 'Relationship') return;
      const target = attribute(attributes, 'Target') ?? '';
      const path = target.startsWith('/') ? target.slice(1) : `xl/${target.replace(/^\.\//, '')}`;
      pathsById.set(attribute(attributes, 'Id'), path);
      requireWithin('zip members', pathsById.size + pathsByType.size, field);
      pathsByType.set(attribute(attributes, 'Type')?.split('/').pop(), path);
    },
  });
  const sheets: { name: string; path: string; hidden: boolean }[] = [];
  let [from1904, awaitsCalculation] = [false, false];
  part('xl/workbook.xml')({
    open(name, attributes) {
      if (name === 'workbookPr') from1904 ||= isSet(attributes, 'date1904');
      if (name === 'calcPr') awaitsCalculation ||= isSet(attributes, 'fullCalcOnLoad');
      if (name !== 'sheet') return;
      const path = pathsById.get(attribute(attributes, 'id')) ?? 'its sheet';
      const hidden = /hidden/i.test(attribute(attributes, 'state') ?? '');
      requireWithin('zip members', sheets.push({ name: attribute(attributes, 'name') ?? '', path, hidden }), field);
    },
  });

  const sheetNames = sheets.map(({ name }) => name);
  let lookups: Lookups | undefined;
  return {
    sheetNames,
    from1904,
    hiddenSheetNames: sheets.filter(({ hidden }) => hidden).map(({ name }) => name),
    sheet(wanted, { markPercentages = false } = {}) {
      const sheet =
        sheets.find(({ name }) => name === wanted) ??
        sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
      if (!sheet) {
        throw new InputError('format', field, `has no sheet "${wanted}". Its sheets are ${sheetNames.join(', ')}`);
      }
      lookups ??= {
        strings: readStrings(part(pathsByType.get('sharedStrings')), field),
        styles: readStyles(part(pathsByType.get('styles'))),
        from1904,
        awaitsCalculation,
        cells: 0,
      };
      return { name: sheet.name, rows: readRows(part(sheet.path), lookups, markPercentages, field) };
    },
  };
}
