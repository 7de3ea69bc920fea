import { readCurve, readLapseTable, readModelPoints, readMortalityTable } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';

const points = (units, options?) =>
  readModelPoints(`name,reserve,guarantee\n,${units}\na,1.5,0.1`, options).modelPoints;

test.each(['EUR bn', 'Mrd. €', 'Millionen', 'Tausend Euro', 'k', 'kEuro', '$MM', 'x1000'])(
  'amounts in %s need their unit',
  (unit) => expectInputError(() => points(`${unit},`), 'file', /units.reserve to 'thousands'/),
);

test.each(['per cent', 'Prozent', 'Promille', 'pour mille', 'basis points', 'per 1000'])(
  'rates in %s need their unit',
  (unit) => expectInputError(() => points(`EUR,${unit}`), 'file', /units.guaranteedRate to 'percent'/),
);

test('billions are a unit', () => {
  expect(points('bn,', { units: { reserve: 'billions' } })[0].reserve).toBe(1.5e9);
});

test('the year 2000 and the name of a table are no units', () => {
  const wide = 'Age,Year of birth,\n,2000,2001\n60,0.005,0.004\n61,0.006,0.005';
  expect(readMortalityTable(wide, { years: 'birth' }).mortality.deathRates[0]).toEqual([0.005, 0.006]);
  expect(readMortalityTable('Age,qx\nyear,TH 00-02\n60,0.005\n61,0.006').mortality.deathRates).toEqual([0.005, 0.006]);
});

test('months are never taken for years', async () => {
  const file = 'reserve,guarantee,seniority,Term (months),Age at 6 months\nEUR,,months,,\n100,0,24,60,48';
  const columns = { term: 'D', age: 'E' };
  expect(readModelPoints(file, { columns }).modelPoints[0]).toMatchObject({ seniority: 2, term: 5, age: 48 });
  expect(readModelPoints('reserve,guarantee,TermMonths\n1,0,36', { columns: { term: 'C' } }).modelPoints[0].term).toBe(
    3,
  );
  const { curve } = readCurve('Maturity,Rate\nmois,\n6,0.01\n24,0.02\n10Y,0.03', { compounding: 'annual' });
  expect(curve.maturities).toEqual([0.5, 2, 10]);
  await expectInputError(() => readLapseTable('Seniority,Rate\nmonths,\n0,0.01\n1,0.02'), 'file', /counts months/);
});

test('the second line of a name does not fill an optional field, but a name under a group does', () => {
  const wrapped = readModelPoints('Reserve,Guarantee,Entry,Single\n,rate,age,premium\n100,0.01,30,80');
  expect(wrapped.modelPoints).toEqual([{ reserve: 100, guaranteedRate: 0.01 }]);
  expect(wrapped.unusedColumns).toEqual(['Entry', 'Single']);
  const grouped = readModelPoints('Reserve,Guarantee,Holder,\n,,age,sex\n100,0.01,30,f');
  expect(grouped.modelPoints[0]).toMatchObject({ age: 30, sex: 'female' });
});

test('a first row whose values are still to come is no row of units', () =>
  expectInputError(() => readModelPoints('name,reserve,guarantee\na,tbc,tbc\nb,100,0'), 'file', /row 2.*"tbc"/));
