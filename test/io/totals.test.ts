import seedrandom from 'seedrandom';
import { readModelPoints, readNumericTable } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { sample } from './samples.js';

const book = (...rows) => ['name,reserve,count,guarantee', ...rows.map((row) => `${row},0.01`)].join('\n');
const read = (file, options?) => readModelPoints(file, options);
const refused = (file, row, options?) =>
  expectInputError(
    () => read(file, options),
    'file',
    new RegExp(`row ${row} looks like a total.*totals to 'drop' or 'keep'`),
  );
const NORTH = ['a,110,1', 'b,250,4', 'c,75,2'];
const SOUTH = ['d,40,3', 'e,900,9', 'f,61,1'];

test('a total under any label is refused, and dropped or kept on request', async () => {
  const file = sample('total-row-with-other-label.csv');
  await refused(file, 7);
  expect(read(file, { totals: 'drop' })).toMatchObject({ modelPoints: { length: 5 }, skippedRows: [7] });
  expect(read(file, { totals: 'keep' }).modelPoints).toHaveLength(6);
  expect(read(file, { lastRow: 6 }).modelPoints).toHaveLength(5);
});

test.each([
  ['first', ['x,1436,20', ...NORTH, ...SOUTH], [2]],
  ['among its terms', [...NORTH.slice(0, 2), 'x,1436,20', NORTH[2], ...SOUTH], [4]],
  ['without a count', [...NORTH, 'x,435,'], [5]],
  ['under each group, and under all', [...NORTH, 'x,435,7', ...SOUTH, 'y,1001,13', 'z,1436,20'], [5, 9, 10]],
  ['above each group', ['x,435,7', ...NORTH, 'y,1001,13', ...SOUTH], [2, 6]],
  ['under one group in the middle', ['g,5,5', ...NORTH, 'x,435,7', ...SOUTH], [6]],
  ['for each product, at the end', [...NORTH.flatMap((row, i) => [row, SOUTH[i]]), 'x,435,7', 'y,1001,13'], [8, 9]],
  ['of figures in millions', ['a,12.3,1', 'b,45.6,4', 'c,7.8,2', 'x,65.8,7'], [5]],
  ['of rounded figures', ['a,11000,1', 'b,25000,4', 'c,7500,2', 'x,43501,7'], [5]],
])('a total that stands %s is found', async (_, rows, totals) => {
  await refused(book(...rows), totals[0]);
  expect(read(book(...rows), { totals: 'drop' }).skippedRows).toEqual(totals);
});

test('a labelled total is dropped and listed, at either end', () => {
  expect(read(book(...NORTH, 'Total,435,7')).skippedRows).toEqual([5]);
  expect(read(`${book(...NORTH)}\nTotal,435`).skippedRows).toEqual([5]);
  expect(read(book('Total,435,7', ...NORTH)).skippedRows).toEqual([2]);
});

test('labelled subtotals are dropped on request, however small their groups', () => {
  const file = book(...NORTH, 'Subtotal,435,7', SOUTH[0], 'Subtotal,40,3', 'Total,475,10');
  expect(read(file, { totals: 'drop' }).skippedRows).toEqual([5, 7, 8]);
});

test('dropping never leaves the subtotal of a small group in the book', () =>
  expectInputError(
    () => read(book(...NORTH, 'x,435,7', SOUTH[0], SOUTH[1], 'y,940,12'), { totals: 'drop' }),
    'file',
    /row 8 may be the subtotal/,
  ));

test('a sum in one amount alone, or of two rows, is data', () => {
  expect(read(book(...NORTH, 'x,435,3')).modelPoints).toHaveLength(4);
  expect(read(book('a,1,1', 'b,2,2', 'c,3,3')).modelPoints).toHaveLength(3);
});

test('a total counts only if where picks it', async () => {
  const file = book(...NORTH, ...SOUTH, 'a,1436,20');
  expect(read(file, { where: { name: ['b', 'c'] } }).modelPoints).toHaveLength(2);
  await refused(file, 8, { where: { name: ['a', 'b'] } });
});

test('a table of signed numbers has its total found too', () =>
  expectInputError(() => readNumericTable('a,b\n1.5,-2\n-4,7\n9,1\n6.5,6'), 'file', /row 5 looks like a total/));

test('long books of round amounts are not refused for sums that come by chance', () => {
  const random = seedrandom('books');
  for (let trial = 0; trial < 10; trial++) {
    const rows = Array.from({ length: 5000 }, () => `${100 * Math.ceil(-1000 * Math.log(random()))},0`);
    expect(read(['reserve,guarantee', ...rows].join('\n')).modelPoints).toHaveLength(5000);
  }
});

test('a lone subtotal is found in a long book of amounts in cents', () => {
  const random = seedrandom('cents');
  const cents = Array.from({ length: 3000 }, () => Math.ceil(1e8 * random()));
  cents.splice(
    2000,
    0,
    cents.slice(1990, 2000).reduce((a, b) => a + b),
  );
  return refused(['reserve,guarantee', ...cents.map((amount) => `${(amount / 100).toFixed(2)},0`)].join('\n'), 2002);
});

const reserves = (file, options?) => read(file, options).modelPoints.map(({ reserve }) => reserve);

test.each([
  ['North Total', 'South Total', 'Grand Total'],
  ['Total North', 'Total South', 'Total'],
  ['Nord Ergebnis', 'Süd Ergebnis', 'Gesamtergebnis'],
])('the subtotal %s of a small group never stays in the book', async (north, south, all) => {
  const groups = ['a,110,1', 'b,250,4', `${north},360,5`, 'c,75,2', `${south},75,2`];
  for (const file of [book(...groups), book(...groups, `${all},435,7`)]) {
    await refused(file, 4);
    expect(reserves(file, { totals: 'drop' })).toEqual([110, 250, 75]);
  }
});

test('a total of all rows vouches for one that is a sum by chance', async () => {
  const rows = ['a,100,1', 'b,200,2', 'c,300,3', 'd,600,6', 'e,50,1'];
  expect(reserves(book(...rows, 'Total,1250,13'))).toEqual([100, 200, 300, 600, 50]);
  await refused(book(...rows, 'x,1250,13'), 7);
  expect(reserves(book(...rows, 'x,1250,13'), { totals: 'drop' })).toEqual([100, 200, 300, 600, 50]);
});

test.each([
  ['of rounded terms', ['a,12.3,', 'b,45.6,', 'Total book,58,'], [4]],
  ['above two terms', ['Total,360,5', 'a,110,1', 'b,250,4'], [2]],
  ['above an average', [...NORTH, 'Total,435,7', 'Average,145,2.33'], [5, 6]],
])('a labelled total %s is dropped and listed', (_, rows, skipped) => {
  expect(read(book(...rows)).skippedRows).toEqual(skipped);
});

test('a name with the word total is data', () => {
  expect(reserves(book('a,100,1', 'Epargne Total,100,1', 'c,70,1', 'Total Vie,31,4'))).toEqual([100, 100, 70, 31]);
});
