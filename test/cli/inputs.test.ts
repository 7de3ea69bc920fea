// What a study knows of its own date and files.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { eu2027Curve, zeroRate } from 'solvency-kit';
import { writeCsv } from 'solvency-kit/io';
import { expect, test, vi } from 'vitest';
import { checkDates } from '../../src/cli/dates.js';
import { resolvePart } from '../../src/cli/inputs.js';
import { openStudy } from '../../src/cli/sources.js';
import { sampleSheets, workbookBytes } from '../io/eiopa-sample.js';
import { sample } from '../io/samples.js';
import { command, savedStudy, studyFolder } from './support.js';

vi.mock('../../src/cli/terminal.js', () => ({ say: vi.fn() }));

const { market, fund } = savedStudy();
const onCurve = (curve) => ({ ...market, rates: { ...market.rates, curve } });
const published = onCurve({ kind: 'eiopaWorkbook', file: 'rfr.xlsx', currency: 'EUR' });
const FILES = {
  'rfr.xlsx': workbookBytes(sampleSheets('31_12_2024')),
  'data/points.csv': 'A book\nPM,TMG,Unit-linked,Fund\n1000,0.01,50,a\n700,0,0,b\n300,0,0,b\n500,0,20,a\n',
};
const points = (options = {}) => ({
  ...fund,
  modelPoints: {
    file: 'data/points.csv',
    columns: { reserve: 'PM', guaranteedRate: 'TMG' },
    where: { Fund: 'a' },
    ...options,
  },
});

/** Reads a study's files and checks its dates, in this process. */
function prepared(changes, files = {}, flags = {}) {
  const folder = studyFolder(
    { market: published, fund: points(), rules: 'eu2026', ...changes },
    { ...FILES, ...files },
  );
  const { study, sources } = openStudy(join(folder, 'study.json'), flags);
  const inputs = Object.fromEntries(
    ['market', 'fund', 'rules'].map((part) => [part, resolvePart(part, study[part], sources)]),
  );
  checkDates(study, inputs, sources);
  return { ...inputs, ...sources.record() };
}

test('every output lists each file, what was left out of it, and a curve older than the rules', async () => {
  const folder = studyFolder({ market: published, fund: points(), rules: { inForce: '2025-12-31' } }, FILES);
  const names = ['r.txt', 'r.json', 'r.csv', 'r.html', 'r.xlsx'];
  const { status } = await command(folder, `run study.json --threads 1 -o ${names.join(' -o ')} -o r-{table}.csv`);
  expect(status).toBe(0);
  const read = (name) => readFileSync(join(folder, name));
  const digest = (name) => createHash('sha256').update(read(name)).digest('hex');
  expect(JSON.parse(read('r.json')).inputFiles).toEqual([
    { field: 'study', path: 'study.json', sha256: digest('study.json') },
    {
      field: 'market.rates.curve',
      path: 'rfr.xlsx',
      sha256: digest('rfr.xlsx'),
      rowsRead: 150,
      columnsLeftOut: [],
      rowsLeftOut: [],
    },
    {
      field: 'fund.modelPoints',
      path: 'data/points.csv',
      sha256: digest('data/points.csv'),
      rowsRead: 2,
      columnsLeftOut: ['Unit-linked'],
      rowsLeftOut: [
        [1, 1],
        [4, 5],
      ],
    },
  ]);
  const texts = [
    ...names.slice(0, 4).map(read),
    JSON.stringify(await readXlsxFile(read('r.xlsx'))),
    read('r-inputFiles.csv') + read('r-notes.csv'),
  ];
  for (const [i, text] of texts.map(String).entries()) {
    const facts = [
      ...Object.keys(FILES).map(digest),
      'Unit-linked',
      'is of 2024-12-31, but the rules',
      ...(i === 1 ? [] : ['1, 4 to 5']),
    ];
    for (const fact of facts) expect(text, names[i]).toContain(fact);
  }
});

test('--strict refuses an unused column, and writes nothing', async () => {
  const { status, stderr } = await command(studyFolder({ fund: points() }, FILES), 'run study.json --strict');
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(
      /^error: .*points\.csv \(fund\.modelPoints\) has columns that are not used: "Unit-linked".*ignoredColumns/,
    ),
  ]);
});

test.each([['unit linked'], ['C']])('a column ignored as %s passes --strict, and is still listed', (name) => {
  const { inputFiles, inputWarnings } = prepared({ fund: points({ ignoredColumns: [name] }) }, {}, { strict: true });
  expect([inputFiles.at(-1).columnsLeftOut, inputWarnings]).toEqual([['Unit-linked'], []]);
});

test.each([
  [{ valuationDate: '2025-12-31' }, /^market\.rates\.curve is a curve of 2024-12-31, but valuationDate is 2025-12-31/],
  [{ valuationDate: '2024-12-31', rules: 'eu2027' }, /^rules are eu2027, but those in force on 2024-12-31 are eu2026/],
  [{ valuationDate: '2024-12-31', fund: { ...points(), valuationYear: 2020 } }, /^fund\.valuationYear is 2020/],
  [{ valuationDate: '31/12/2024' }, /^valuationDate is/],
])('the dates of study %# clash', (changes, message) => expect(() => prepared(changes)).toThrow(message));

test('rules that are not the law belong to no date', () => {
  expect(prepared({ valuationDate: '2024-12-31', rules: { name: 'eu2027', changes: {} } }).valuationDate).toBe(
    '2024-12-31',
  );
});

test("a country's curve that EIOPA left a month old has its own date", () => {
  const changes = {
    valuationDate: '2021-04-30',
    market: onCurve({ kind: 'eiopaWorkbook', file: 'rfr.xlsx', currency: 'THB' }),
  };
  expect(() => prepared(changes, { 'rfr.xlsx': sample('eiopa-one-stale-column.xlsx') })).toThrow(
    /a curve of 2021-03-31/,
  );
});

test("bonds mature from the study's date, and no other", () => {
  const files = {
    'b.csv': 'marketValue,bookValue,nominal,coupon,maturity,issuer,cqs\n1,1,1,0,2028-12-31,corporate,AA',
  };
  const withBonds = (options) =>
    prepared(
      { valuationDate: '2024-12-31', fund: { ...points(), assets: { bonds: { file: 'b.csv', ...options } } } },
      files,
    );
  expect(withBonds({}).fund.assets.bonds[0].maturity).toBe(4);
  expect(() => withBonds({ valuationDate: '2023-12-31' })).toThrow(/^fund\.assets\.bonds\.valuationDate is 2023-12-31/);
});

test('a 2027 curve comes from a file of published rates', () => {
  const parameters = { ufr: 0.033, alpha: 0.11, firstSmoothingPoint: 20 };
  const curve = eu2027Curve({ quotes: 'zero', maturities: [1, 15, 20], rates: [0.02, 0.028, 0.029], ...parameters });
  const rows = Array.from({ length: 150 }, (_, i) => ({
    maturity: i + 1,
    rate: Number(zeroRate(curve, i + 1, 'annual').toFixed(5)),
  }));
  const written = { kind: 'eiopa2027Curve', rates: { file: 'z.csv' }, previousLiquidPoint: 15, ...parameters };
  const read = prepared({ market: onCurve(written) }, { 'z.csv': writeCsv(rows) }).market.rates.curve;
  expect(read.kind).toBe('eu2027Curve');
  expect(zeroRate(read, 60, 'annual')).toBeCloseTo(rows[59].rate, 5);
});
