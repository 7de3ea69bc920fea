import {
  readBonds,
  readCurve,
  readHistory,
  readModelPoints,
  readMortalityTable,
  readNumericTable,
} from 'solvency-kit/io';
import { describe, expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { sample } from './samples.js';

const refused = (call, message) => expectInputError(call, 'file', message);
const reserves = (file, options?) => readModelPoints(file, options).modelPoints.map(({ reserve }) => reserve);

describe('rows', () => {
  test('where picks the bonds among cash lines, and lists the rest', () => {
    const { bonds, skippedRows, unusedColumns } = readBonds(sample('bonds-among-cash-lines.csv'), {
      where: { 'Asset Class': 'Fixed Income' },
      firstRow: 2,
      columns: { bookValue: 'Market Value', nominal: 'D' },
      units: { couponRate: 'percent' },
      defaults: { issuer: 'corporate', creditStep: 'unrated' },
      valuationDate: '2025-12-31',
    });
    expect(bonds).toMatchObject([
      { marketValue: 98500.25, bookValue: 98500.25, nominal: 100_000, couponRate: 0.0425 },
      { marketValue: 51000.5, bookValue: 51000.5, nominal: 50_000, couponRate: 0.05 },
    ]);
    expect([skippedRows, unusedColumns]).toEqual([[2, 4], []]);
  });

  const file = 'grade;fund;day;reserve;guarantee\nA+;1,0;31.12.2025;10;0\na-;2;31.12.2025;20;0\n;1;30.11.2025;45;0';
  test.each([
    [{ grade: 'A-' }, [20]],
    [{ A: ['a+', ''] }, [10, 45]],
    [{ fund: 1 }, [10, 45]],
    [{ fund: 1, day: '2025-12-31' }, [10]],
  ])('where %j picks its rows', (where, expected) => expect(reserves(file, { where })).toEqual(expected));

  test('a where that picks nothing says what there is', async () => {
    await refused(() => reserves(file, { where: { grade: 'B' } }), /no row with "B".*has "A\+", "a-", ""/);
    await refused(() => reserves(file, { where: { rating: 'B' } }), /no column "rating", which the option where/);
    await expectInputError(() => reserves(file, { where: { grade: [] } }), 'where');
  });

  test('firstRow passes over anything, and with 1 there is no header', async () => {
    expect(readNumericTable('a,b\n1,2\n3,4\n5,6', { firstRow: 3 })).toMatchObject({
      rows: [
        [3, 4],
        [5, 6],
      ],
      skippedRows: [2],
    });
    expect(readNumericTable('1,2\n3,4', { firstRow: 1, columns: ['B'] }).rows).toEqual([[2], [4]]);
    expect(readNumericTable('A title\n1;2\n3;4', { firstRow: 2, columns: ['B'] }).rows).toEqual([[2], [4]]);
    expect(readNumericTable('1,2\n3,4\n5,6', { firstRow: 2, columns: ['B'] }).rows).toEqual([[4], [6]]);
    await refused(() => readNumericTable('a\n1', { firstRow: 5 }), /first row at 5/);
  });

  test('letters never make a row of data pass for the header', async () => {
    await refused(() => readNumericTable('1,2\n3,4', { columns: ['A'] }), /holds figures/);
    await refused(
      () => reserves('x,100,0\ny,200,0', { columns: { reserve: 'B', guaranteedRate: 'C' } }),
      /holds figures/,
    );
    const options = { columns: { maturity: 'A', rate: 'B' }, compounding: 'annual' };
    await refused(() => readCurve('1,0.01\n2,0.02', options), /holds figures/);
    expect(reserves('who,pm,tmg\nB,1,0\nC,2,0', { columns: { reserve: 'B', guaranteedRate: 'C' } })).toEqual([1, 2]);
  });

  test('a header that comes again on each page is left out', () => {
    expect(readNumericTable('a,b\n1,2\na,b\n3,4')).toMatchObject({
      rows: [
        [1, 2],
        [3, 4],
      ],
      skippedRows: [3],
    });
  });
});

describe('headers', () => {
  test.each([
    ['repeated-column-names.csv', 'D'],
    ['repeated-column-names.csv', 'Aggregate / Männer'],
    ['two-row-header-two-blocks.csv', 'B'],
    ['two-row-header-two-blocks.csv', 'Table men / Aggregat'],
  ])('%s gives its column %s', (name, qx) => {
    const { mortality } = readMortalityTable(sample(name), { columns: { qx } });
    expect(mortality).toMatchObject({ firstAge: 60, deathRates: [0.0061, 0.0062, 0.0063] });
  });

  test('a name that repeats is never guessed', () =>
    refused(
      () => readMortalityTable(sample('repeated-column-names.csv'), { columns: { qx: 'Männer' } }),
      /B \("Männer"\) and D.*by letter/,
    ));

  test("a name wins over another column's letter", () => {
    expect(readNumericTable('B,A\n1,2', { columns: ['A'] }).rows).toEqual([[2]]);
  });

  test('cells merged over two rows are one header', () => {
    expect(readModelPoints(sample('header-merged-vertically.xlsx')).modelPoints).toEqual([
      { name: 'A', reserve: 1000, guaranteedRate: 0.025, lapseRate: 0.03 },
      { name: 'B', reserve: 2000, guaranteedRate: 0.035, lapseRate: 0.05 },
    ]);
    expect(readModelPoints('reserve,Rates,,\n,guarantee,lapseRate,lapseFactor\n5,0.01,0.02,1').modelPoints).toEqual([
      { reserve: 5, guaranteedRate: 0.01, lapseRate: 0.02, lapseFactor: 1 },
    ]);
  });

  test('years under a name that spans them are names too', () => {
    const { mortality } = readMortalityTable('age,Born in,,,\n,1960,1961,1962,1963\n60,0.1,0.2,0.3,0.4', {
      years: 'birth',
    });
    expect(mortality).toMatchObject({ firstBirthYear: 1960, deathRates: [[0.1], [0.2], [0.3], [0.4]] });
    const file = 'Class,Market,,Book,\n,2024,2025,2024,2025\nBond,95,98,100,101';
    expect(readNumericTable(file, { columns: ['Book / 2025', 'Market / 2024'] }).rows).toEqual([[101, 95]]);
  });

  test('rows of labels under the header need no option', () => {
    expect(readHistory(sample('three-header-rows.csv'))).toMatchObject({
      dates: ['2024-01-02', '2024-01-03', '2024-01-04'],
      values: [100.5, 101.25, 99.75],
      skippedRows: [2, 3],
    });
    for (const options of [{}, { firstRow: 6 }]) {
      expect(readHistory(sample('metadata-rows-under-header.csv'), options)).toMatchObject({
        values: [2.11, 2.15],
        skippedRows: [2, 3, 4, 5],
        rowsWithoutValue: [6],
      });
    }
    const columns = { reserve: 'FUND', guaranteedRate: 'GUAR' };
    expect(reserves(sample('model-points-with-ampersand-row.rpt'), { columns })).toEqual([1500.5, 2500]);
  });

  test('a row of units is heeded', async () => {
    const file = 'reserve,guarantee\nk€,%\n5,0.1';
    await refused(() => readModelPoints(file), /"k€".*units.reserve/);
    await refused(() => readModelPoints(file, { units: { reserve: 'thousands' } }), /"%".*units.guaranteedRate/);
    const { modelPoints } = readModelPoints(file, { units: { reserve: 'thousands', guaranteedRate: 'percent' } });
    expect(modelPoints).toEqual([{ reserve: 5000, guaranteedRate: 0.001 }]);
  });

  test('a faulty first row is not taken for labels', async () => {
    await refused(() => reserves('name,reserve,guarantee\nA,12 kg,x\nB,1,0'), /row 2/);
    await refused(() => readHistory('date,value\ntoday,1\n2020-01-01,2'), /row 2.*a date/);
  });
});

describe('columns', () => {
  test('a factor of a product still fills its own field', () => {
    const { modelPoints } = readModelPoints(sample('column-named-twice.csv'), {
      columns: { reserve: { product: ['policy_count', 'av_pp'] } },
    });
    expect(modelPoints).toMatchObject([
      { count: 100, reserve: 55_050 },
      { count: 40, reserve: 48_000 },
    ]);
  });

  test('a column that is renamed serves both fields only when both name it', () => {
    const read = (columns) => readModelPoints('reserve,guarantee,age\n1,0,7', { columns }).modelPoints[0];
    expect(read({ seniority: 'age' })).toEqual({ reserve: 1, guaranteedRate: 0, seniority: 7 });
    expect(read({ seniority: 'age', age: 'C' })).toMatchObject({ seniority: 7, age: 7 });
  });

  test.each([
    ['single spaces', 'name reserve guarantee\nA 1500.5 0.01\nB 20 0.02'],
    [
      'wide gaps and words',
      'Book of 2025, in euros\n\nname       reserve   guarantee rate\n----       -------   ---------\nEuro 1998  1 500,5   0,01\nEuro 2015       20   0,02\n\nSource: ledger 7',
    ],
    ['quotes', '"name" "reserve" "guarantee"\n"a b" 1500.5 0.01\n"c" 20 0.02'],
  ])('columns aligned by %s are read', (_, file) => expect(reserves(file)).toEqual([1500.5, 20]));

  test('a gap in aligned columns shifts nothing', () =>
    refused(() => reserves('reserve  age  guarantee\n1  40  0\n2      0\n3  50  0'), /row 3 has 2 cells/));

  test('spaces in the cells of a CSV file part nothing', () => {
    const file = 'Report 2025\nPage 1 of 2\nRun 7\nname,reserve\nEuro 2015,100';
    expect(reserves(file, { defaults: { guaranteedRate: 0 } })).toEqual([100]);
  });

  test('ages and terms may carry words or a plus sign', () => {
    const file = 'reserve,guarantee,age,term,seniority\n1,0,65 ans,10Y,8+\n1,0,Age 70,24 months,1 Jahr';
    expect(readModelPoints(file).modelPoints).toMatchObject([
      { age: 65, term: 10, seniority: 8 },
      { age: 70, term: 2, seniority: 1 },
    ]);
    expect(readMortalityTable('age;lx\n99 Jahre;10\n100 und mehr;6').mortality.deathRates).toEqual([0.4, 1]);
  });
});

test('a fault is found in whichever row it stands, though only some rows are checked', async () => {
  const rows = ['1,0,40', '2,0.01,60', '4,0,50', '9,0.02,45'];
  for (const [bad, message] of [
    ['5,0.3,50', /0.3/],
    ['-5,0,50', /-5/],
    ['5,0,50.5', /whole number/],
  ]) {
    for (let at = 0; at <= rows.length; at++) {
      const file = ['reserve,guarantee,age', ...rows.toSpliced(at, 0, bad)].join('\n');
      await refused(() => reserves(file), new RegExp(`row ${at + 2},.*${message.source}`));
    }
  }
});
