// xlsx bytes to cells. General readers turn an error cell into an empty one, which a default would then fill in
// silence, and they hide which numbers are shown as percentages.
import { InputError } from '../../core/errors.js';
import { checkContents, decodeText, type FileContents, isZip } from './contents.js';
import { requireWithin } from './limits.js';
import { attribute, visitXml, type XmlVisitor } from './xml.js';
import { openArchive } from './zip.js';

/** A formula gives its stored value, or an error where none is stored. An empty cell is `undefined`. */
export type Cell =
  | string
  | number
  | boolean
  | undefined
  | { readonly error: string }
  /** An ISO date, without the time of day. */
  | { readonly date: string }
  /** A number shown as a percentage, with `markPercentages`: 0.015 for 1.5%. */
  | { readonly percentage: number };

export interface Sheet {
  readonly name: string;
  /** `rows[0][0]` is A1. Every row is there, and ends at its last value, whatever size the sheet declares. */
  readonly rows: readonly (readonly Cell[])[];
}

export interface Workbook {
  readonly sheetNames: readonly string[];
  readonly hiddenSheetNames: readonly string[];
  /** Unzips and reads that sheet alone. Letter case and outer spaces of the name do not matter. */
  sheet(name: string, options?: { readonly markPercentages?: boolean }): Sheet;
}

type Format = 'date' | 'percentage' | 'number';
type Visit = (visitor: XmlVisitor) => void;

/** The ISO date of a spreadsheet's day number. */
export function dateOfSerial(serial: number, from1904 = false): string | undefined {
  // Excel counts a 29 February 1900 that never was.
  const days = Math.floor(serial + 1e-8) + (from1904 ? 1462 : serial < 60 ? 1 : 0);
  if (!(serial >= 0 && days < 2_958_466)) return undefined;
  return new Date((days - 25_569) * 86_400_000).toISOString().slice(0, 10);
}

function formatOf(id: number, code: string | undefined): Format {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percentage';
    return (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || id === 36 ? 'date' : 'number';
  }
  const symbols = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (symbols.includes('%')) return 'percentage';
  return /yy|mmm|\bd{1,4}\b/i.test(symbols) ? 'date' : 'number';
}

function readFormats(visit: Visit): Format[] {
  const codes = new Map<number, string | undefined>();
  const formats: Format[] = [];
  let section = '';
  visit({
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      const id = section ? Number(attribute(attributes, 'numFmtId')) : 0;
      if (name === 'numFmt' && section === 'numFmts') codes.set(id, attribute(attributes, 'formatCode'));
      if (name === 'xf' && section === 'cellXfs') formats.push(formatOf(id, codes.get(id)));
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return formats;
}

function restoreControls(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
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

interface Lookups {
  readonly strings: readonly string[];
  readonly formats: readonly Format[];
  readonly from1904: boolean;
  /** Read so far in all sheets, with the empty ones that lead up to a value. */
  cells: number;
}

function cellOf(attributes: string, stored: string, lookups: Lookups, markPercentages: boolean): Cell {
  const type = attribute(attributes, 't');
  if (type === 's') return lookups.strings[Number(stored)] ?? { error: 'a text that the workbook lacks' };
  if (type === 'str' || type === 'inlineStr') return restoreControls(stored);
  if (type === 'b') return stored === '1' || stored === 'true';
  if (type === 'd') return { date: stored.slice(0, 10) };
  const value = stored.trim() === '' ? Number.NaN : Number(stored);
  if (type === 'e' || !Number.isFinite(value)) return { error: stored };
  const format = lookups.formats[Number(attribute(attributes, 's') ?? 0)];
  const date = format === 'date' && dateOfSerial(value, lookups.from1904);
  if (date) return { date };
  return format === 'percentage' && markPercentages ? { percentage: value } : value;
}

function columnOf(address: string): number {
  let column = 0;
  for (let i = 0; address.charCodeAt(i) >= 65; i++) column = column * 26 + (address.charCodeAt(i) & 31);
  return column;
}

function readRows(visit: Visit, lookups: Lookups, markPercentages: boolean, field: string): Cell[][] {
  const rows: Cell[][] = [];
  let [row, column] = [0, 0];
  let [cellAttributes, stored, hasFormula, isPhonetic] = ['', '', false, false];
  function place(cell: Cell): void {
    if (!(Number.isInteger(row) && row >= 1 && column >= 1)) {
      throw new InputError('format', field, 'is a damaged workbook: a cell has no valid address');
    }
    requireWithin('rows', row, field);
    requireWithin('columns', column, field);
    lookups.cells += Math.max(0, row - rows.length - 1) + Math.max(1, column - (rows[row - 1]?.length ?? 0));
    requireWithin('cells', lookups.cells, field);
    while (rows.length < row) rows.push([]);
    const cellsOfRow = rows[row - 1];
    while (cellsOfRow.length < column - 1) cellsOfRow.push(undefined);
    cellsOfRow[column - 1] = cell;
  }
  visit({
    open(name, attributes) {
      if (name === 'c') {
        const address = attribute(attributes, 'r');
        column = address ? columnOf(address) : column + 1;
        cellAttributes = attributes;
        stored = '';
        hasFormula = false;
      } else if (name === 'row') {
        row = Number(attribute(attributes, 'r') ?? row + 1);
        column = 0;
      } else if (name === 'f') hasFormula = true;
      else if (name === 'rPh') isPhonetic = true;
    },
    close(name, text) {
      if (name === 'v' || (name === 't' && !isPhonetic)) stored += text;
      else if (name === 'rPh') isPhonetic = false;
      else if (name !== 'c') return;
      else if (stored !== '') {
        const cell = cellOf(cellAttributes, stored, lookups, markPercentages);
        if (cell !== '') place(cell);
      } else if (hasFormula && attribute(cellAttributes, 't') !== 'str') {
        place({ error: 'a formula with no stored value' });
      }
    },
  });
  return rows;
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
  let from1904 = false;
  part('xl/workbook.xml')({
    open(name, attributes) {
      if (name === 'workbookPr') from1904 ||= /^(1|true)$/.test(attribute(attributes, 'date1904') ?? '');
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
        formats: readFormats(part(pathsByType.get('styles'))),
        from1904,
        cells: 0,
      };
      return { name: sheet.name, rows: readRows(part(sheet.path), lookups, markPercentages, field) };
    },
  };
}
