import { readHistory, readNumericTable } from 'solvency-kit/io';
import { describe, expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { date, number, percentage, rows, text, workbook } from './workbooks.js';

const refused = (contents, message, options?) =>
  expectInputError(() => readNumericTable(contents, options), 'file', message);
const EXPECTED = [
  [0.035, 1250.5],
  [-0.5, 20],
];

describe('text files', () => {
  const french = 'durée;coût €\r\n0,035;1 250,5\r\n-0,5;20\r\n';
  test.each([
    ['commas', 'a,b\n0.035,1250.5\n-0.5,20'],
    ['semicolons and decimal commas', french],
    ['tabs and old Mac line ends', 'a\tb\r0.035\t1250.5\r-0.5\t20\r'],
    ['quotes and thousands commas', '"a", "b"\n"0.035", "1,250.5"\n-0.5,20\n'],
    ['thousands points', 'a;b\n0,035;1.250,5\n-0,5;20'],
    ['percentages, brackets and currency', "a|b\n3.5 %|CHF 1'250.50\n(0.5)|CHF 20"],
    ['exponents and a typographic minus', 'a;b\n3,5E-02;1,2505e3\n−0,5;+20'],
    ['a declared separator', 'sep=;\na;b\n0.035;1250.5\n0.5-;20'],
    ['titles, empty rows and notes', 'Book, 2025;\n;\na;b;\n0,035;1250,5;\n\n-0,5;20;\n;;\nFrom the ledger\n'],
    ['a total', 'n,a,b\nx,0.035,1250.5\ny,-0.5,20\nTotal,,1270.5'],
  ])('a file with %s gives the same numbers', (_, contents) => {
    expect(readNumericTable(contents).rows).toEqual(EXPECTED);
  });

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${french}`)],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${french}`, 'utf16le')],
    ['big-endian UTF-16 without one', Buffer.from(french, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(french.replace('€', '\x80'), 'latin1')],
    ['an ArrayBuffer', new TextEncoder().encode(french).buffer],
  ])('%s is decoded', (_, bytes) => {
    expect(readNumericTable(bytes)).toMatchObject({ columns: ['durée', 'coût €'], rows: EXPECTED });
  });

  test('another encoding can be named', () => {
    expect(readNumericTable(Uint8Array.of(0xe8, 10, 49), { encoding: 'windows-1250' }).columns).toEqual(['č']);
  });

  test('one column of decimal commas is not two columns', () => {
    expect(readNumericTable('rate\n0,035\n0,04\n').rows).toEqual([[0.035], [0.04]]);
  });

  test('what is left out is reported', () => {
    const table = readNumericTable('Title\n\nName,X,Y\n"a ""b"", c",1,2\nb,3,4\nTotal,4,6\n', { columns: ['y'] });
    expect(table).toEqual({ columns: ['y'], rows: [[2], [4]], unusedColumns: ['Name', 'X'], skippedRows: [1, 6] });
  });

  test('1,234 is settled by the rest of the file, or refused', async () => {
    expect(readNumericTable('a;b\n1,234;2,5').rows).toEqual([[1.234, 2.5]]);
    expect(readNumericTable('a;b\n1,234;2.5').rows).toEqual([[1234, 2.5]]);
    expect(readNumericTable('a,b\n1.234,2').rows).toEqual([[1.234, 2]]);
    expect(readNumericTable('a;b\n1.234;2', { decimalMark: ',' }).rows).toEqual([[1234, 2]]);
    await refused('a;b\n7;1,234', /row 2, column B \("b"\) is "1,234", which could be 1234 or 1.234.*decimalMark/);
    await refused('a;b\n0,5;0.5', /column B.*a decimal comma, as in row 2, column A/);
  });

  test.each(['', 'n/a', '#DIV/0!', '0x10', '1e999', 'Infinity', '12 kg', '1 23', '1.2.3', '10²', '--1', '1€2'])(
    'the cell "%s" is no number',
    (cell) => refused(`a,b\n1,2\n3,${cell}\n`, /row 3, column B \("b"\)/),
  );

  test.each([
    ['unquoted decimal commas', 'a,b\n1,2\n0,5,3', /row 3 has 3 cells, but row 1 has 2/],
    ['a row cut short', 'a,b,c\n1,2,3\n4,5', /row 3 has 2 cells/],
    ['an open quote', 'a,b\n1,2\n"3,4\n5,6', /row 3 opens a quote/],
    ['no header', '1,2\n3,4', /holds figures.*headerRow/],
    ['no header and a column of labels', 'x,1.5,2\ny,3,4', /holds figures/],
    ['no data', 'a,b\n', /no rows of data/],
    ['no values in its first row', 'a,b\nn/a,n/a\n1,2', /row 2, column A.*firstRow/],
    ['a stray quote', 'a,b\n"x,1\n"y,2', /row 2 has a quote that does not end/],
    ['a total that does not add up', 'n,a\nx,1\ny,2\nTotal,4', /row 4 looks like a total/],
    ['a total without a label', 'n,a\nx,1\ny,2\n,3', /row 4 looks like a total/],
    ['a subtotal', 'n,a\nx,1\ny,2\nSubtotal,3\nz,5', /row 4 looks like a total/],
    ['two currencies', 'a\n€1\n$2', /an amount in €/],
    ['a path in place of contents', 'data/points.csv', /path or URL/],
    ['a web page', '<html></html>', /HTML/],
    ['an xls workbook', Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /xls workbook/],
    ['nothing', '', /is empty/],
  ])('a file with %s is refused', (_, contents, message) => refused(contents, message));

  test('headerRow and lastRow settle where the table lies', () => {
    expect(readNumericTable('1,2\n3,4', { headerRow: 0 })).toMatchObject({
      columns: ['A', 'B'],
      rows: [
        [1, 2],
        [3, 4],
      ],
    });
    expect(readNumericTable('n,a\nx,1\ny,2\nTotal,4', { lastRow: 4 }).rows).toEqual([[1], [2], [4]]);
  });

  test('a company called Total is data', () => {
    expect(readNumericTable('n,a\nAxa,1\nTotal,5\nVinci,2\nTotal SE,4').rows).toEqual([[1], [5], [2], [4]]);
  });

  test('an unknown option is an error', () =>
    expectInputError(() => readNumericTable('a\n1', { delimiter: ';' }), 'delimiter'));
});

describe('workbooks', () => {
  const header = [text('a'), text('b')];
  const data = rows(header, [percentage('3.5E-2'), text('1 250,5')], [number(-0.5), number(20, 3)]);

  test('numbers, percentages and numbers stored as text are read', () => {
    expect(readNumericTable(workbook({ Data: data })).rows).toEqual(EXPECTED);
  });

  test('shared rich text is joined, without its phonetic reading', () => {
    const strings = '<si><r><t>P&amp;</t></r><r><t>L</t></r><rPh><t>x</t></rPh></si>';
    const file = workbook({ Data: rows(['<c t="s"><v>0</v></c>'], [number(1)]) }, { strings });
    expect(readNumericTable(file).columns).toEqual(['P&L']);
  });

  test('a sheet of notes is passed over, and two tables need a choice', async () => {
    expect(readNumericTable(workbook({ Notes: rows([text('Read me')]), Data: data })).rows).toEqual(EXPECTED);
    const two = workbook({ Old: rows(header, [number(1), number(2)]), New: data });
    await refused(two, /"Old", "New".*option sheet/);
    expect(readNumericTable(two, { sheet: 'new' }).rows).toEqual(EXPECTED);
  });

  test.each([
    ['<c t="e"><v>#N/A</v></c>', /sheet "Data" row 3, column B \("b"\) is "#N\/A"/],
    ['<c><f>A1</f></c>', /a formula with no stored value/],
  ])('the cell %s is an error, not an empty cell', (cell, message) =>
    refused(workbook({ Data: rows(header, [number(1), number(2)], [number(1), cell]) }), message),
  );

  test('both date systems are read, and a percentage is not scaled twice', () => {
    const sheet = (serial) => ({ Data: rows([text('date'), text('value')], [date(serial), percentage(0.02)]) });
    const expected = { dates: ['2020-01-01'], values: [0.02] };
    expect(readHistory(workbook(sheet(43831.75)), { units: { value: 'percent' } })).toMatchObject(expected);
    expect(readHistory(workbook(sheet(42369), { properties: '<workbookPr date1904="1"/>' }))).toMatchObject(expected);
  });

  test('a cut or altered workbook is refused', async () => {
    const file = Buffer.from(workbook({ Data: data }, { level: 0 }));
    await refused(file.subarray(0, file.length - 40), /damaged/);
    file.write('-0.6', file.indexOf('-0.5'));
    await refused(file, /damaged/);
  });
});

describe('limits', () => {
  const declaring = (size) => {
    const file = Buffer.from(workbook({ Data: ' '.repeat(100_000) }));
    file.writeUInt32LE(size, file.lastIndexOf('xl/0.xml') - 46 + 24);
    return file;
  };
  const farCells = Array.from({ length: 1600 }, (_, i) => `<row><c r="XFD${i + 1}"><v>1</v></c></row>`).join('');
  test.each([
    ['bytes', () => new Uint8Array(2 ** 28 + 1), /268,435,456 bytes/],
    ['rows', () => '1\n'.repeat(2_000_001), /2,000,000 rows/],
    ['columns', () => 'a,'.repeat(16_384), /16,384 columns/],
    ['the length of a cell', () => `a\n${'x'.repeat(32_768)}`, /32,767 characters/],
    ['unzipped bytes', () => declaring(2 ** 31), /419,430,400 unzipped bytes/],
    ['a size that is understated', () => declaring(100), /damaged/],
    ['rows of a sheet', () => workbook({ Data: `<row r="999999999">${number(1)}</row>` }), /2,000,000 rows/],
    ['cells of a sparse sheet', () => workbook({ Data: farCells }), /25,000,000 cells/],
    ['nesting', () => workbook({ Data: '<a>'.repeat(40) }), /32 levels/],
    ['entities', () => workbook({ Data: '<!DOCTYPE a [<!ENTITY b "c">]>' }), /document type/],
  ])('a file is refused for %s', (_, make, message) => refused(make(), message));
});
