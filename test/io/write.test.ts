import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { readModelPoints, readNumericTable, writeCsv, writeXlsx } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';

test('records, named columns and rows give the same CSV', () => {
  const expected = 'year,scr.value\r\n1,0.5\r\n2,-1e-7\r\n';
  expect(
    writeCsv([
      { year: 1, scr: { value: 0.5 } },
      { scr: { value: -1e-7 }, year: 2 },
    ]),
  ).toBe(expected);
  expect(writeCsv({ year: [1, 2], 'scr.value': Float64Array.of(0.5, -1e-7) })).toBe(expected);
  expect(
    writeCsv({
      columns: ['year', 'scr.value'],
      rows: [
        [1, 0.5],
        [2, -1e-7],
      ],
    }),
  ).toBe(expected);
});

test('CSV text is quoted, and cannot start a formula', () => {
  const rows = [
    { '=h': '=1+1', b: 'a;"b"', c: -0.5 },
    { '=h': '\t@x', d: true },
  ];
  expect(writeCsv(rows, { decimalMark: ',', byteOrderMark: true })).toBe(
    `\ufeff'=h;b;c;d\r\n'=1+1;"a;""b""";-0,5;\r\n"'\t@x";;;true\r\n`,
  );
});

test('every number survives CSV under either decimal mark', () => {
  const value = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
    fc.integer({ min: -99_999, max: 99_999 }).map((number) => number / 1000),
  );
  const table = fc
    .integer({ min: 1, max: 3 })
    .chain((width) =>
      fc.array(fc.array(value, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 4 }),
    );
  const property = fc.property(table, fc.constantFrom('.', ','), (rows, decimalMark) => {
    const columns = ['a', 'b', 'c'].slice(0, rows[0].length);
    expect(readNumericTable(writeCsv({ columns, rows }, { decimalMark })).rows).toEqual(rows);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('model points survive both formats, whatever their names', async () => {
  const names = ['=SUM(A1)', '-5', '007', 'a,"b"\nc', '<é & 😀>', '_x0041_', 'a\rb'];
  const points = names.map((name, i) => ({ name, reserve: 1.234 + i, guaranteedRate: 0.1 / 3 }));
  expect(readModelPoints(writeCsv(points)).modelPoints).toEqual(points);
  expect(readModelPoints(await writeXlsx({ Points: points })).modelPoints).toEqual(points);
});

test('another reader finds text and numbers in the workbook, and it holds no formula', async () => {
  const bytes = await writeXlsx({ 'P&L': [{ a: '=1+1', b: 0.1, c: false }], Other: { x: ['007'] } });
  expect(await readXlsxFile(Buffer.from(bytes))).toEqual([
    {
      sheet: 'P&L',
      data: [
        ['a', 'b', 'c'],
        ['=1+1', 0.1, false],
      ],
    },
    { sheet: 'Other', data: [['x'], ['007']] },
  ]);
  expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml'])).not.toMatch(/<f[ >]/);
});

test('what cannot be written is named', async () => {
  await expectInputError(() => writeCsv([{ a: 1 }, { a: Number.NaN }]), 'table[1].a');
  await expectInputError(() => writeCsv([{ a: [1] }]), 'table[0].a');
  await expectInputError(() => writeCsv({ a: [1], b: [1, 2] }), 'table.b');
  await expectInputError(() => writeCsv([], { separator: ',', decimalMark: ',' }), 'separator');
  await expectInputError(() => writeXlsx([{ a: 1 }]), 'sheets');
  await expectInputError(() => writeXlsx({ 'a/b': [{ a: 1 }] }), 'sheets.a/b');
  await expectInputError(() => writeXlsx({ a: [{ a: 1 }], A: [{ a: 1 }] }), 'sheets.A');
});

test('any text reads back as it was written, in both formats', async () => {
  const awkward = [
    'constructor',
    '__proto__',
    "'=4",
    "''",
    "'a",
    ' a ',
    ' ',
    '#N/A',
    'a\u00a0b',
    'e\u0301',
    'a\0',
    '\x01',
    '_x0041\r',
    '"',
    'n/a',
  ];
  const unit = fc.oneof(fc.constantFrom(...'\'=-" ,;\t\r\n#<_a1'), fc.string({ unit: 'binary', maxLength: 1 }));
  const drawn = fc.sample(fc.string({ unit, maxLength: 6 }), { seed: 1, numRuns: 2000 }).filter(Boolean);
  const points = [...awkward, ...drawn].map((name) => ({ name, reserve: 1, guaranteedRate: 0 }));
  for (const some of [points, ...points.slice(0, 200).map((point) => [point])]) {
    expect(readModelPoints(Buffer.from(writeCsv(some))).modelPoints).toEqual(some);
    expect(readModelPoints(await writeXlsx({ Points: some })).modelPoints).toEqual(some);
  }
});

test('names that objects inherit are text like any other, to another reader too', async () => {
  const table = { columns: ['constructor', '=a'], rows: [[1, 2]] };
  const bytes = await writeXlsx({ constructor: table, Text: { a: ['__proto__', 'toString'] } });
  expect((await readXlsxFile(Buffer.from(bytes))).map(({ data }) => data.flat())).toEqual([
    ['constructor', '=a', 1, 2],
    ['a', '__proto__', 'toString'],
  ]);
  for (const file of [bytes, writeCsv(table)]) expect(readNumericTable(file)).toMatchObject(table);
});
