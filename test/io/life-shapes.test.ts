import { savingsFund } from 'solvency-kit';
import { readImprovementScale, readLapseTable, readMortalityTable } from 'solvency-kit/io';
import { describe, expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { sample } from './samples.js';

const read = (contents, options?) => readMortalityTable(contents, options).mortality;
const refused = (call, message) => expectInputError(call, 'file', message);
const near = (rows) => rows.map((row) => row.map((rate) => expect.closeTo(rate, 12)));
const byAge = (name, rateAt, first = 20, last = 100) =>
  [`age,${name}`, ...Array.from({ length: last - first + 1 }, (_, i) => `${first + i},${rateAt(first + i)}`)].join(
    '\n',
  );
const fund = (parts) =>
  savingsFund({
    horizon: 1,
    modelPoints: [{ reserve: 1, guaranteedRate: 0, seniority: 0 }],
    allocation: { equity: 0 },
    ladderYears: 1,
    participationRate: 0.9,
    profitReserveRelease: 0.5,
    ...parts,
  });

describe('shapes', () => {
  test.each(['xtbml-survivors-from-one.xml', 'xtbml-axis-names-swapped.xml'])('%s holds survivors', (name) => {
    expect(read(sample(name), { years: 'birth' })).toMatchObject({
      firstAge: 0,
      firstBirthYear: 2000,
      deathRates: near([
        [0.01, 0.1, 0.5, 1],
        [0.005, 0.1, 0.5, 1],
      ]),
    });
  });

  test('survivors from 1 are told from death rates in a wide table too', () => {
    expect(read('age,1960,1961\n60,1,1\n61,0.99,0.98', { years: 'birth' }).deathRates).toEqual(near([[0.01], [0.02]]));
  });

  test.each([
    ['factors', sample('xtbml-factors-labelled-mortality.xml'), /"0.81" at Age "20".*no life table looks like this/],
    ['survivors called qx', 'age,qx\n0,1\n1,0.99\n2,0.98', /row 3.*columns.lx/],
    ['probabilities of survival', byAge('qx', (age) => 1 - 1e-5 * 1.1 ** age), /no life table/],
    ['an improvement scale', byAge('qx', (age) => 0.03 - age / 5000), /rise with age/],
  ])('%s are refused', (_, file, message) => refused(() => read(file), message));

  test('flat rates are a life table, and the user may vouch for any', () => {
    expect(read(byAge('qx', () => 0.01)).deathRates).toHaveLength(81);
    expect(read(sample('xtbml-factors-labelled-mortality.xml'), { values: 'qx' }).deathRates[0]).toBe(0.81);
  });

  test('a zero after the highest rates ends the table', () => {
    const file = 'age,qx\n119,0.6\n120,0.7\n121,0';
    expect(readMortalityTable(file)).toMatchObject({ mortality: { deathRates: [0.6, 0.7] }, skippedRows: [4] });
    expect(read(file, { closed: true }).deathRates).toEqual([0.6, 0.7, 1]);
  });
});

test('calendar years may reach back to births before 1800', () => {
  const { firstAge, firstBirthYear, deathRates } = read(sample('xtbml-calendar-years-from-1900.xml'), {
    years: 'calendar',
  });
  expect([100, 101, 102].map((age) => deathRates[1900 - age - firstBirthYear][age - firstAge])).toEqual([
    0.41, 0.43, 0.45,
  ]);
});

test('columns aligned by spaces, with an open last age, are read', () => {
  const { firstAge, firstBirthYear, deathRates } = read(sample('space-aligned-open-age.txt'), { years: 'calendar' });
  const inYear = (year) => [108, 109, 110].map((age) => deathRates[year - age - firstBirthYear][age - firstAge]);
  expect([inYear(2018), inYear(2019)]).toEqual([
    [0.4, 0.5, 1],
    [0.41, 0.5, 1],
  ]);
});

describe('select tables', () => {
  const ultimate = { kind: 'periodTable', firstAge: 42, deathRates: [0.0011, 0.0012] };
  const expected = {
    kind: 'selectTable',
    firstAge: 40,
    selectRates: [
      [0.0007, 0.0009],
      [0.0008, 0.001],
    ],
    ultimate,
  };
  const xml = sample('xtbml-ultimate-with-duration-axis.xml');

  test('XTbML gives both parts, or the ultimate one alone', () => {
    const whole = { ...ultimate, deathRates: [0.0011, 0.0012, 0.0013] };
    expect(read(xml)).toEqual({ ...expected, ultimate: whole });
    expect(read(xml, { table: 2 })).toEqual(whole);
  });

  test.each([
    ['issue age,1,2,Ultimate\n40,0.0007,0.0009,0.0011\n41,0.0008,0.001,0.0012'],
    ['Issue age,1,2,Ult.,Attained age\n40,0.0007,0.0009,0.0011,42\n41,0.0008,0.001,0.0012,43'],
    ['x,q[x],q[x]+1,qx+2\n40,0.0007,0.0009,0.0011\n41,0.0008,0.001,0.0012'],
    ['x,q[x],q[x-1]+1,qx\n40,0.0007,,\n41,0.0008,0.0009,\n42,,0.001,0.0011\n43,,,0.0012'],
    [
      'age,Duration 0,Duration 1,Durations 2+\n40,0.0007,,\n41,0.0008,0.0009,\n42,,0.001,0.0011\n43,,,0.0012',
      { selectAges: 'attained' },
    ],
    ['entry age,duration,qx\n40,0,0.0007\n40,1,0.0009\n40,2+,0.0011\n41,0,0.0008\n41,1,0.001\n41,2+,0.0012'],
  ])('the layout %# gives the same table', (file, options = {}) => expect(read(file, options)).toEqual(expected));

  test('ages at entry are never guessed from attained ages', () =>
    expectInputError(() => read('age,0,1,2+\n40,0.001,0.002,0.003'), 'selectAges', /'entry' or 'attained'/));

  test('a fund refuses one by name', () =>
    expectInputError(() => fund({ mortality: read(xml) }), 'fund.mortality', /a select table/));
});

describe('improvement scales', () => {
  const scale = (file, options?) => readImprovementScale(file, options).improvement;
  const xml = `<XTbML><ContentType>Projection Scale</ContentType><Table><AxisDef id="Age"/><AxisDef id="Year"/><Values>
    <Axis t="60"><Axis><Y t="2020">0.01</Y><Y t="2021">-0.002</Y></Axis></Axis></Values></Table></XTbML>`;

  test.each([xml, 'age,2020,2021\n60,1%,-0.2%', 'year,age,improvement\n2020,60,0.01\n2021,60,-0.002'])(
    'the scale %# is by year and age',
    (file) => {
      expect(scale(file)).toEqual({
        kind: 'improvementScale',
        firstAge: 60,
        firstYear: 2020,
        rates: [[0.01], [-0.002]],
      });
    },
  );

  test('a trend is a continuous rate', () => {
    expect(scale(`Alter,F(x)\n60,${Math.log(1.25)}`)).toEqual({
      kind: 'improvementScale',
      firstAge: 60,
      rates: near([[0.2]]),
    });
  });

  test('a scale and a life table are never taken for each other', async () => {
    await refused(() => read(xml), /readImprovementScale/);
    await refused(() => scale(sample('xtbml-survivors-from-one.xml')), /readMortalityTable/);
    await refused(() => scale('age,rate\n60,1.5'), /units.rate/);
    await expectInputError(() => fund({ mortality: scale(xml) }), 'fund.mortality', /an improvement scale/);
  });
});

describe('lapse tables', () => {
  const long = sample('lapses-by-seniority-and-age.csv');

  test('XTbML gives a list from the first policy year', async () => {
    expect(readLapseTable(sample('xtbml-lapse-rates.xml')).lapseTable).toEqual([0.09, 0.07, 0.05]);
    await refused(() => readLapseTable(sample('xtbml-survivors-from-one.xml')), /expected lapse rates/);
  });

  test.each([long, 'age,0,1\n40,0.03,0.04\n41,0.031,0.041', 'policy year,40,41\n1,0.03,0.031\n2,0.04,0.041'])(
    'the table %# is by age and seniority',
    (file) => {
      expect(readLapseTable(file, { ages: 'attained' }).lapseTable).toEqual({
        kind: 'lapseTableByAge',
        firstAge: 40,
        lapseRates: [
          [0.03, 0.04],
          [0.031, 0.041],
        ],
      });
    },
  );

  test('a fund refuses a table by age, and takes one age of it', async () => {
    await expectInputError(
      () => fund({ lapseTable: readLapseTable(long).lapseTable }),
      'fund.lapseTable',
      /a lapse table by age/,
    );
    expect(fund({ lapseTable: readLapseTable(long, { where: { 'attained age': 41 } }).lapseTable }).lapseTable).toEqual(
      [0.031, 0.041],
    );
  });

  test('an age that only goes along with the seniority is an unused column', () => {
    expect(readLapseTable('seniority,age,rate\n0,40,0.03\n1,41,0.04')).toMatchObject({
      lapseTable: [0.03, 0.04],
      unusedColumns: ['age'],
    });
  });
});

test('one-year survival rates are not taken for survivors', () => {
  const px = (age) => (age === 120 ? 0 : 1 - Math.min(0.6, 0.00002 * Math.exp(0.098 * age)));
  const rows = Array.from({ length: 61 }, (_, i) => [60 + i, px(60 + i), px(60 + i)]);
  const file = ['age,1960,1961', ...rows].join('\n');
  return expectInputError(() => readMortalityTable(file, { years: 'birth' }), 'file', /survival rates \(px\)/);
});
