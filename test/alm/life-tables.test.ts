// Expected values are worked out by hand, or are the cells of the files.
import { readFileSync } from 'node:fs';
import { readImprovementScale, readLapseTable, readMortalityTable } from 'solvency-kit/io';
import { describe, expect, test } from 'vitest';
import { checkLapseTableByAge, lapseRatesAhead } from '../../src/alm/fund/lapse-table.js';
import {
  checkLifeMortality,
  deathRatesAhead,
  improvedTable,
  improvementScale,
  isSelect,
  needsValuationYear,
  selectTable,
  selectYears,
} from '../../src/alm/fund/life-tables.js';
import { checkMortality, generationalTable, periodTable } from '../../src/alm/fund/mortality.js';
import { sample } from '../io/samples.js';
import { testWithShared } from '../support/files.js';

const near = (rates) => rates.map((rate) => expect.closeTo(rate, 14));
const refusal = (field, message) =>
  expect.objectContaining({ name: 'InputError', field, message: expect.stringMatching(message) });

const period = periodTable({ firstAge: 60, deathRates: [0.1, 0.2, 0.4, 1] });
const generational = generationalTable({ firstAge: 60, firstBirthYear: 1960, deathRates: [[0.1, 0.2, null, 0.4]] });
const selectRates = [
  [0.01, 0.02],
  [0.03, 0.04],
  [0.05, null],
];
const select = selectTable({ firstAge: 60, selectRates, ultimate: period });
const byAge = improvementScale({ firstAge: 60, rates: [[0.1, 0.2]] });
const byYear = improvementScale({
  firstAge: 60,
  firstYear: 2020,
  rates: [
    [0.2, 0.25],
    [0.1, 0.2],
    [0.05, -0.1],
  ],
});
const improved = (table, scale) => improvedTable({ table, scale, baseYear: 2020 });

describe('death rates ahead', () => {
  test.each([
    ['a period table stays at 1', period, 62, 0, [0.4, 1, 1, 1]],
    ['a period table has no rate below its first age', period, 59, 0, []],
    ['a generational table stops at a null', generational, 60, 0, [0.1, 0.2]],
    ['a generational table lacks a year of birth', generational, 61, 0, []],
    ['an entrant has the select years, then the ultimate rates', select, 60, 0, [0.01, 0.02, 0.4, 1]],
    ['the age at entry is the age less the seniority', select, 62, 1, [0.04, 1, 1, 1]],
    ['past the select years, the age at entry needs no row', select, 60, 2, [0.1, 0.2, 0.4, 1]],
    ['within the select years, it needs one', select, 60, 1, []],
    ['a null select rate is not replaced by the ultimate one', select, 62, 0, [0.05]],
    ['select rates alone stop', selectTable({ firstAge: 60, selectRates }), 60, 0, [0.01, 0.02]],
  ])('%s', (_, table, age, seniority, rates) => expect(deathRatesAhead(table, age, 2020, 4, seniority)).toEqual(rates));

  test.each([
    // 0.2 × 0.8, and 0.4 × 0.8² at an age past the scale's last.
    ['a scale by age compounds from the base year', byAge, 60, 2020, [0.1, 0.16, 0.256, 1]],
    // 0.1 / 0.9², then 0.2 / 0.8.
    ['earlier years go backwards', byAge, 60, 2018, [10 / 81, 0.25, 0.4, 1]],
    // 0.1 × 0.9, then 0.2 × 0.8 × 1.1, then 0.4 × 0.8 × 1.1².
    ['a scale by year repeats its last row', byYear, 60, 2021, [0.09, 0.176, 0.3872, 1]],
    // 0.1 / 0.8 undoes the row of 2020.
    ['a row leads into its own year', byYear, 60, 2019, [0.125, 0.2, 0.32, 1]],
    ['the first row does not repeat backwards', byYear, 60, 2018, []],
    ['a worsening rate stops at 1', byYear, 62, 2040, [1, 1, 1, 1]],
    ['an age below the scale has no rate', { ...byAge, firstAge: 61 }, 60, 2021, []],
    ['a null in the scale stops the rates', { ...byAge, rates: [[0.1, null]] }, 60, 2021, [0.09]],
  ])('%s', (_, scale, age, year, rates) =>
    expect(deathRatesAhead(improved(period, scale), age, year, 4)).toEqual(near(rates)),
  );

  test('select rates improve by attained age', () => {
    // 0.01 × 0.9, then 0.02 × 0.8², then 0.4 × 0.8³.
    expect(deathRatesAhead(improved(select, byAge), 60, 2021, 4)).toEqual(near([0.009, 0.0128, 0.2048, 1]));
    expect(deathRatesAhead(improved(select, byAge), 61, 2021, 1, 1)).toEqual(near([0.016]));
  });
});

test('each kind of table says what it needs', () => {
  const tables = [period, generational, select, improved(period, byAge), improved(select, byAge)];
  expect(tables.map(needsValuationYear)).toEqual([false, true, false, true, true]);
  expect(tables.map(isSelect)).toEqual([false, false, true, false, true]);
  expect(tables.map(selectYears)).toEqual([0, 0, 2, 0, 2]);
});

describe('checks', () => {
  const both = { female: improved(select, byYear), male: generational };

  test('a table is checked once, and survives JSON as a frozen copy', () => {
    expect(checkLifeMortality(both, 'mortality').female).toBe(both.female);
    const saved = JSON.parse(JSON.stringify(both));
    const checked = checkLifeMortality(saved, 'mortality');
    expect(checked).toStrictEqual(both);
    expect([checked, saved].map(({ female }) => Object.isFrozen(female.table.selectRates[0]))).toEqual([true, false]);
  });

  test('the fastest trend that a file may hold is a valid scale', () => {
    const { improvement } = readImprovementScale('age,trend\n60,-0.25\n61,0.25');
    expect(improvementScale(improvement)).toEqual(improvement);
  });

  test.each([
    ['', byAge, /improvedTable/],
    ['.male', { female: period, male: byAge }, /improvedTable/],
    ['.male', { female: period }, /missing/],
    ['.selectRates[0][0]', { ...select, selectRates: [[2]] }, /did you mean 0.02/],
    ['.selectRates[1]', { ...select, selectRates: [[0.1, 0.2], [0.1]] }, /expected 2/],
    ['.ultimate.kind', { ...select, ultimate: generational }, /periodTable/],
    ['.table.kind', { ...both.female, table: generational }, /'periodTable' or 'selectTable'/],
    ['.scale.kind', { ...both.female, scale: period }, /improvementScale/],
    ['.scale.rates[0][0]', { ...both.female, scale: { ...byAge, rates: [[1.5]] } }, /did you mean 0.015/],
    ['.scale.rates[1]', { ...both.female, scale: { ...byYear, rates: [[0, 0], [0]] } }, /expected 2/],
    ['.scale.firstYear', { ...both.female, scale: { ...byYear, firstYear: undefined } }, /3 rows/],
    ['.baseYear', { ...both.female, baseYear: 2018 }, /no rates for 2019/],
  ])('a fault in mortality%s is named', (path, value, message) =>
    expect(() => checkLifeMortality(value, 'mortality')).toThrow(refusal(`mortality${path}`, message)),
  );

  test.each([select, byAge, both.female])('a savings fund points to lifeFund for the kind $kind', (table) =>
    expect(() => checkMortality(table, 'mortality')).toThrow(refusal('mortality', /lifeFund/)),
  );
});

describe('lapse tables by age', () => {
  const lapseRates = [
    [0.01, 0.02, 0.03],
    [0.04, 0.05, null],
    [0.07, 0.08, 0.09],
  ];
  const table = checkLapseTableByAge({ firstAge: 40, lapseRates }, 'lapses');

  test.each([
    ['age and seniority both advance', 40, 0, [0.01, 0.05, 0.09, 0.09]],
    ['the last age repeats', 70, 0, [0.07, 0.08, 0.09, 0.09]],
    ['the last seniority repeats, up to a null', 40, 9, [0.03]],
    ['an age below the first has no rate', 39, 0, []],
  ])('%s', (_, age, seniority, rates) => expect(lapseRatesAhead(table, age, seniority, 4)).toEqual(rates));

  test('a table from a file is taken', () => {
    const { lapseTable } = readLapseTable(sample('lapses-by-seniority-and-age.csv'));
    expect(lapseRatesAhead(checkLapseTableByAge(lapseTable, 'lapses'), 40, 0, 3)).toEqual([0.03, 0.041, 0.041]);
  });

  test.each([
    ['lapses', [0.03], /an object/],
    ['lapses.lapseRates[0][0]', { ...table, lapseRates: [[3]] }, /did you mean 0.03/],
    ['lapses.lapseRates[1]', { ...table, lapseRates: [[0.1, 0.2], [0.1]] }, /expected 2/],
  ])('a fault in %s is named', (field, value, message) =>
    expect(() => checkLapseTableByAge(value, 'lapses')).toThrow(refusal(field, message)),
  );
});

const read = (folder, name, options?) => readMortalityTable(readFileSync(`${folder}/${name}`), options).mortality;

testWithShared('AM92 is select for two years', 'data/mortality', (folder) => {
  const table = selectTable(read(folder, 'soa_t2360.xml'));
  expect(deathRatesAhead(table, 17, 0, 3)).toEqual([0.000427, 0.000552, 0.000587]);
  expect(deathRatesAhead(table, 18, 0, 2, 1)).toEqual([0.000552, 0.000587]);
  expect(deathRatesAhead(table, 120, 0, 2, 20)).toEqual([1, 1]);
  expect(deathRatesAhead(table, 91, 0, 2)).toEqual([]);
});

testWithShared('the 2012 IAM table improves by 1.5% a year', 'data/mortality', (folder) => {
  const { improvement: scale } = readImprovementScale('age,improvement\n65,1.5%');
  const table = improvedTable({ table: read(folder, 'soa_t2585.xml'), scale, baseYear: 2012 });
  const rates = deathRatesAhead(table, 65, 2025, 57);
  expect(rates.slice(0, 2)).toEqual(near([0.008106 * 0.985 ** 13, 0.008548 * 0.985 ** 14]));
  expect(rates.slice(54)).toEqual(near([0.4 * 0.985 ** 67, 1, 1]));
});

testWithShared("a scale made from American history gives a cohort's rates back", 'data/mortality', (folder) => {
  const history = read(folder, 'soa_t1501.xml', { years: 'calendar' });
  const cell = (age, year) => history.deathRates[year - age - history.firstBirthYear][age - history.firstAge];
  const ages = Array.from({ length: 30 }, (_, i) => 60 + i);
  const rates = ages.map((_, i) => ages.map((age) => 1 - cell(age, 1971 + i) / cell(age, 1970 + i)));
  const table = improvedTable({
    table: periodTable({ firstAge: 60, deathRates: ages.map((age) => cell(age, 1985)) }),
    scale: improvementScale({ firstAge: 60, firstYear: 1971, rates }),
    baseYear: 1985,
  });
  const cohort = ages.map((age) => cell(age, 1910 + age));
  expect(deathRatesAhead(table, 60, 1970, 30)).toEqual(near(cohort));
  expect(deathRatesAhead(history, 60, 1970, 30)).toEqual(cohort);
});
