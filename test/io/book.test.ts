import { readFileSync } from 'node:fs';
import { readBonds, readEquities, readModelPoints, readProperties } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';
import { simbelBondOptions, simbelValues } from '../support/simbel.js';

const refused = (contents, message, options?) =>
  expectInputError(() => readModelPoints(contents, options), 'file', message);

test('model points are found by name, in any case and order', () => {
  const file = 'Sex;Branch;GUARANTEED_RATE;Reserve;Term;Id\nF;x;1,1%;1 000;10;007\nHomme;y;0;2 500,5;;B';
  expect(readModelPoints(file)).toEqual({
    modelPoints: [
      { name: '007', reserve: 1000, guaranteedRate: 0.011, sex: 'female', term: 10 },
      { name: 'B', reserve: 2500.5, guaranteedRate: 0, sex: 'male' },
    ],
    unusedColumns: ['Branch'],
    skippedRows: [],
    emptyCells: { term: 1 },
  });
});

test('own names, units, codes and defaults are applied', () => {
  const { modelPoints, unusedColumns } = readModelPoints('pm,tmg,s,age\n1.5,2.5,2,40', {
    columns: { reserve: 'PM', guaranteedRate: 'tmg', sex: 's', age: null },
    units: { reserve: 'thousands', guaranteedRate: 'percent' },
    codes: { sex: { 1: 'male', 2: 'female' } },
    defaults: { lapseRate: 0.04 },
  });
  expect(modelPoints).toEqual([{ reserve: 1500, guaranteedRate: 0.025, sex: 'female', lapseRate: 0.04 }]);
  expect(unusedColumns).toEqual(['age']);
});

test.each([
  ['reserve,guarantee\n1,0\n\n1,1.5', /row 4, column B \("guarantee"\) is 1.5.*0.015.*units.guaranteedRate/],
  ['reserve,guarantee (%)\n1,0.1', /under a name that gives a unit.*units.guaranteedRate/],
  ['reserve,guarantee\n5%,0', /not a percentage/],
  ['reserve,guarantee\n,0', /row 2, column A \("reserve"\) is empty/],
  ['reserve,guarantee,term\n1,0,n/a', /column C \("term"\) is "n\/a"/],
  ['reserve,guarantee,sex\n1,0,1', /"female", "male".*codes.sex/],
  ['reserve,tmg\n1,0', /no column for guaranteedRate.*"tmg".*columns.guaranteedRate/],
  ['reserve,Reserve,guarantee\n1,2,0', /columns A \("reserve"\) and B/],
  ['reserve,guarantee\n1,0\n\nreserve,guarantee,age\n2,0,40', /figures in row 2/],
])('the faulty model points %j are refused with their place', (file, message) => refused(file, message));

test('faults of the options name the option', async () => {
  const file = 'reserve,guarantee\n1,0';
  await refused(file, /no column "anc", which columns.seniority names/, { columns: { seniority: 'anc' } });
  await expectInputError(() => readModelPoints(file, { columns: { reserv: 'a' } }), 'columns.reserv');
  await expectInputError(() => readModelPoints(file, { defaults: { lapseRate: 4 } }), 'defaults.lapseRate');
});

test('bonds take letter ratings and maturity dates', async () => {
  const file = `ISIN,Market value,Book value,Nominal,Coupon,Maturity,Issuer,Rating
A,101,100,100,2%,31/12/2029,Sovereign,AA-
B,95,99,100,0.03,2027-12-31,other sovereign,Baa3
C,95,99,100,0.03,2027-12-31,corporate,NR`;
  const columns = { creditStep: 'Rating' };
  const { bonds } = readBonds(file, { columns, valuationDate: '2025-12-31' });
  expect(bonds.map(({ maturity, issuer, creditStep }) => [maturity, issuer, creditStep])).toEqual([
    [4, 'sovereign', 1],
    [730 / 365.25, 'otherSovereign', 3],
    [730 / 365.25, 'corporate', 'unrated'],
  ]);
  await expectInputError(() => readBonds(file, { columns }), 'file', /valuationDate/);
  await expectInputError(() => readBonds(file, { columns, valuationDate: '2028-01-01' }), 'file', /row 3.*after/);
});

test('equity needs its class, and property only its values', async () => {
  const file = 'market value,book value\n120,100';
  const line = { marketValue: 120, bookValue: 100 };
  await expectInputError(() => readEquities(file), 'file', /defaults.equityClass/);
  expect(readEquities(file, { defaults: { equityClass: 'type2' } }).equities).toEqual([
    { ...line, equityClass: 'type2' },
  ]);
  expect(readProperties(file).properties).toEqual([line]);
});

testWithShared("SimBEL's sample book is read", 'data/book', (folder) => {
  const file = (name) => readFileSync(`${folder}/${name}.csv`);
  const points = readModelPoints(file('ep_euro1'), {
    columns: { reserve: 'pm', count: 'nb_contr', guaranteedRate: 'tmg', reserveLoading: 'chgt_enc', term: 'terme' },
  });
  const point = { reserve: 116.96, count: 1, guaranteedRate: 0.005, reserveLoading: 0.005, term: 50, age: 21 };
  expect(points.modelPoints).toEqual([point, point]);
  expect(points.unusedColumns).toHaveLength(23);

  const { bonds } = readBonds(file('Portefeuille_obligation'), simbelBondOptions);
  expect(bonds).toHaveLength(4);
  expect(bonds[1]).toMatchObject({
    marketValue: 722580.357,
    bookValue: 517897.8892,
    issuer: 'sovereign',
    creditStep: 1,
  });
  expect(bonds[1].nominal).toBeCloseTo(482686.7599, 6);

  const { equities } = readEquities(file('Portefeuille_action'), {
    columns: { ...simbelValues, dividendYield: 'div' },
    defaults: { equityClass: 'type1' },
  });
  expect(equities.map(({ marketValue }) => marketValue)).toEqual([6789385.359, 2263128.452, 100000]);
  const { properties } = readProperties(file('Portefeuille_immobilier'), {
    columns: { ...simbelValues, rentYield: 'loyer' },
  });
  expect(properties[0]).toEqual({ marketValue: 5016734.95, bookValue: 4778975.592, rentYield: 0.012 });
});

test('the right to surrender and group pensions are read as yes or no', () => {
  const file = 'reserve;guaranteedRate;canSurrender;isGroupPension\n11;0;non;1\n20;0;TRUE;no\n30;0;;\n';
  const flags = readModelPoints(file).modelPoints.map(({ canSurrender, isGroupPension }) => [
    canSurrender,
    isGroupPension,
  ]);
  expect(flags).toEqual([
    [false, true],
    [true, false],
    [undefined, undefined],
  ]);
});
