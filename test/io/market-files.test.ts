import { readFileSync } from 'node:fs';
import { discountFactor, scenarioPath, scenariosAt, zeroCurve } from 'solvency-kit';
import { readCurve, readHistory, readScenarioSet } from 'solvency-kit/io';
import { describe, expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';

const compounding = 'annual';

describe('curves', () => {
  test.each([
    ['two columns', 'Maturité;Taux\n10;0,035\n0,5;-0,002\n1;0,01'],
    ['tenors', 'tenor,spot\n6M,-0.2%\n1Y,1%\n10 years,3.5%'],
    ['one row', '0.5,1,10\n-0.002,0.01,0.035'],
  ])('a curve is read from %s', (_, file) => {
    const expected = { maturities: [0.5, 1, 10], rates: [-0.002, 0.01, 0.035], compounding };
    expect(readCurve(file, { compounding }).curve).toMatchObject(expected);
  });

  test('discount factors come back', () => {
    expectNear(discountFactor(readCurve('year,discount factor\n0,1\n1,0.99\n2,0.97').curve, 2), 0.97, 1e-15);
  });

  test('compounding is required, and faults have a place', async () => {
    await expectInputError(() => readCurve('maturity,rate\n1,0.01'), 'compounding');
    const refused = (file, message) => expectInputError(() => readCurve(file, { compounding }), 'file', message);
    await refused('maturity,rate\n2,3.5\n1,0.01', /row 2, column B \("rate"\) is 3.5.*units.rate/);
    await refused('maturity,rate\n1,\n2,0.01', /row 2, column B \("rate"\) is empty/);
    await refused('1,2,3\n0.01,0.02,0.03\n0.01,0.02,0.04', /row 3, column C.*one curve/);
  });
});

describe('scenario sets', () => {
  const curve = zeroCurve({ maturities: [10], rates: [0.01], compounding });
  const files = { deflators: 'Scenario,0,1\n1,1,0.99\n2,1,0.98', equity: 'Trial;Year 0;Year 1\n1;100;110,5\n2;100;90' };
  const zeroCurves = ['1,10\n1,2\n1,2', '1,10\n1.5,2.5\n0.5,1.5'];
  const inPercent = { compounding: 'continuous', units: { zeroCurves: 'percent' } };

  test('a file for each series and one long file give the same set', () => {
    const wide = readScenarioSet({ ...files, zeroCurves }, inPercent).scenarios;
    const long = readScenarioSet(
      'scenario,year,deflator,equity,1Y,10Y,cpi\n2,1,0.98,90,0.5,1.5,1\n1,0,1,100,1,2,1\n1,1,0.99,110.5,1.5,2.5,1\n2,0,1,100,1,2,1',
      inPercent,
    );
    expect(scenariosAt(wide, 1)).toMatchObject({ deflators: [0.99, 0.98], equity: [110.5, 90] });
    expectNear(discountFactor(wide.curve, 10), Math.exp(-0.2), 1e-15);
    expect(scenarioPath(long.scenarios, 1)).toEqual(scenarioPath(wide, 1));
    expect(long.files).toEqual([{ file: 'file', unusedColumns: ['cpi'], skippedRows: [] }]);
  });

  test.each([
    ['scenario,0,1\n2,100,90\n1,100,110', /row 2.*"1" as in files.deflators/],
    ['0,2\n100,110\n100,90', /row 1, column B is "2", expected 1/],
    ['0,x,1\n100,1,110\n100,1,90', /row 1, column B is "x"/],
    ['0,1\n100,110\n\n100,-90', /row 4, column B \("1"\) is -90/],
    ['0,1\n100,110', /has 1 scenarios, expected 2/],
  ])('the equity file %j is refused', (equity, message) =>
    expectInputError(() => readScenarioSet({ ...files, equity }, { curve }), 'files.equity', message),
  );

  test('a file takes options of its own', () => {
    const equity = { contents: '0;1\n1.000;1.100\n1.000;900', decimalMark: ',' };
    expect(scenariosAt(readScenarioSet({ ...files, equity }, { curve }).scenarios, 1).equity).toEqual([1100, 900]);
  });

  test('percentages given for rates are refused with their cell', () =>
    expectInputError(
      () => readScenarioSet({ ...files, zeroCurves }, { compounding }),
      'files.zeroCurves[0]',
      /row 2, column B.*units.zeroCurves/,
    ));

  testWithShared("SimBEL's scenarios are read as far as all their files go", 'data/scenarios', async (folder) => {
    const file = (name) => readFileSync(`${folder}/${name}.csv`);
    const series = { deflators: file('Deflateur'), equity: file('ActionsGlobales'), property: file('Immobilier') };
    const all = { ...series, zeroCurves: Array.from({ length: 11 }, (_, year) => file(`Courbe_Taux_${year}`)) };
    await expectInputError(() => readScenarioSet(all, { compounding }), 'files.zeroCurves', /11 dates.*Set years/);
    const tenYears = { compounding, years: 10 };
    await expectInputError(() => readScenarioSet(all, tenYears), 'files.zeroCurves[0]', /30 scenarios.*Set scenarios/);
    const { scenarios } = readScenarioSet(all, { ...tenYears, scenarios: 30 });
    expect(scenarios).toMatchObject({ scenarios: 30, years: 10 });
    expect(scenarioPath(scenarios, 0).deflators[10]).toBe(0.940898048);
    expect(scenariosAt(scenarios, 1).equity[1]).toBe(1.113651489);
    expectNear(discountFactor(scenarios.curve, 10), 1.00571 ** -10, 1e-14);

    const today = readCurve(file('Courbe_Taux_0'), { compounding }).curve;
    expect(readScenarioSet(series, { curve: today }).scenarios).toMatchObject({ scenarios: 50, years: 50 });
  });
});

describe('histories', () => {
  const history = (dates, options?) =>
    readHistory(`Day;Level\n${dates.map((date, i) => `${date};${i}`).join('\n')}`, {
      columns: { date: 'day' },
      ...options,
    });

  test.each([
    ['2020-02-03', '2020-02-13T23:30:00-05:00'],
    ['03/02/2020', '13/02/2020'],
    ['2/3/2020', '2/13/2020 4:00 PM'],
    ['03.02.2020', '13.02.2020'],
    ['2020/2/3', '20200213'],
    ['03-Feb-20', 'February 13th, 2020'],
    ['3 févr. 2020', '13FEB2020'],
    ['43864', '43874,5'],
  ])('%s and %s are dates', (...dates) => {
    expect(history(dates).dates).toEqual(['2020-02-03', '2020-02-13']);
  });

  test('day and month are never guessed', async () => {
    const dates = ['01/02/2020', '01/03/2020'];
    await expectInputError(() => history(dates), 'file', /row 2.*2020-02-01 or 2020-01-02.*dateOrder/);
    expect(history(dates, { dateOrder: 'monthDayYear' }).dates).toEqual(['2020-01-02', '2020-01-03']);
    await expectInputError(() => history(['13/02/2020', '02/14/2020']), 'file', /row 3.*dayMonthYear/);
  });

  test.each(['2021-02-29', '2020-13-01', '2020', '2020-02', 'today'])('%s is no date', (date) =>
    expectInputError(() => history(['2020-01-01', date]), 'file', /row 3.*expected a date/),
  );

  test('rows are sorted, and those without a value or repeated are listed', () => {
    const file = 'when,rate\n2020-01-06,1.1\n2020-01-03,null\n2020-01-02,-0.5\n2020-01-02,-0.5\n2020-01-01,';
    expect(readHistory(file, { units: { value: 'percent' } })).toEqual({
      dates: ['2020-01-02', '2020-01-06'],
      values: [-0.005, 0.011],
      rowsWithoutValue: [3, 6],
      repeatedRows: [5],
      unusedColumns: [],
      skippedRows: [],
    });
  });

  test('a date with two values needs a rule', async () => {
    const dates = ['2020-01-02', '2020-01-02'];
    await expectInputError(() => history(dates), 'file', /row 3.*but row 2 gives it 0.*repeatedDates/);
    expect(history(dates, { repeatedDates: 'first' })).toMatchObject({ values: [0], repeatedRows: [3] });
    expect(history(dates, { repeatedDates: 'last' })).toMatchObject({ values: [1], repeatedRows: [2] });
  });

  test('the column of values is not guessed among several', () =>
    expectInputError(() => readHistory('date,bid,ask\n2020-01-02,1,2'), 'file', /columns.value/));

  testWithShared("the ECB's rates and the EURO STOXX 50 are read", 'data/market', (folder) => {
    const cases = [
      ['ecb_SR_1Y', '2004-09-06', 0.02298838],
      ['ecb_SR_5Y', '2004-09-06', 0.03457222],
      ['ecb_SR_10Y', '2004-09-06', 0.0420922],
      ['ecb_SR_30Y', '2004-09-06', 0.0498868],
      ['stoxx50e_a', '2007-03-30', 4181.02978515625],
      ['stoxx50e_b', '1986-12-31', 900.820007],
    ];
    for (const [name, date, value] of cases) {
      const file = readFileSync(`${folder}/${name}.csv`, 'utf8');
      const { dates, values, rowsWithoutValue } = readHistory(file, {
        units: { value: value < 1 ? 'percent' : 'one' },
      });
      const lines = file.trim().split('\n').slice(1);
      expect([dates[0], values[0]]).toEqual([date, value]);
      expect(rowsWithoutValue).toEqual(lines.flatMap((line, i) => (line.includes('null') ? [i + 2] : [])));
      expect(dates.length + rowsWithoutValue.length).toBe(lines.length);
    }
  });
});
