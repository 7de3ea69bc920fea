import { readFileSync } from 'node:fs';
import { readLapseTable, readMortalityTable } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';

const read = (contents, options?) => readMortalityTable(contents, options).mortality;
const xtbml = (tables, type = 'Population Mortality') =>
  `<XTbML><ContentClassification><ContentType>${type}</ContentType></ContentClassification>${tables}</XTbML>`;
const byAge = (values, scaling = 0) =>
  `<Table><MetaData><ScalingFactor>${scaling}</ScalingFactor><AxisDef id="Age"/></MetaData><Values><Axis>${values}</Axis></Values></Table>`;
const TWO_AGES = byAge('<Y t="60">0.1</Y><!-- a note --><Y t="61">2E-1</Y>');

test.each([
  ['qx', 'Age;qx\n61;0,2\n60;0,1'],
  ['qx per mille', 'age,q ‰\n60,100\n61,200', { units: { qx: 'perMille' } }],
  ['lx', 'x,l(x)\n60,1000\n61,900\n62,720'],
  ['a named column', 'age,men,women\n60,0.3,0.1\n61,0.4,0.2', { columns: { qx: 'women' } }],
  ['one calendar year', 'year,age,qx\n2020,60,0.1\n2020,61,0.2', { years: 'calendar' }],
  ['XTbML', xtbml(TWO_AGES)],
  ['XTbML in UTF-16', Buffer.from(`\ufeff${xtbml(TWO_AGES)}`, 'utf16le')],
  ['the second table of XTbML', xtbml(byAge('<Y t="1">1</Y>') + TWO_AGES), { table: 2 }],
])('a period table is read from %s', (_, file, options) => {
  expect(read(file, options)).toEqual({ kind: 'periodTable', firstAge: 60, deathRates: [0.1, 0.2] });
});

test('a table ends with a rate of 1 only where the file or the user says so', () => {
  expect(read('age,lx\n0,10\n1,5\n2,0\n3,0').deathRates).toEqual([0.5, 1]);
  expect(read('age,lx\n0,1000\n1,5\n2,-').deathRates).toEqual([0.995, 1]);
  expect(read('age,lx\n0,10\n1,5\n2,-').deathRates).toEqual([0.5]);
  expect(read('age,lx\n0,10\n1,5', { closed: true }).deathRates).toEqual([0.5, 1]);
  expect(read('age,qx\n0,0.1\n1,0.4', { closed: true }).deathRates).toEqual([0.1, 1]);
});

test.each([
  ['qx by birth year', 'age,1960,1961\n60,0.1,0.3\n61,0.2,', { years: 'birth' }],
  ['lx by birth year', 'age,X1961,X1960\n60,100,100\n61,70,90\n62,,72', { years: 'birth' }],
  ['qx by calendar year', 'age,2020,2021\n60,0.1,0.3\n61,,0.2', { years: 'calendar' }],
  ['a row for each age and year', 'birth year,age,qx\n1960,60,0.1\n1961,60,0.3\n1960,61,0.2'],
  [
    'XTbML',
    xtbml(`<Table><AxisDef id="Age"/><AxisDef id="Year"/><Values><Axis t="60"><Axis><Y t="2020">0.1</Y>
      <Y t="2021">0.3</Y></Axis></Axis><Axis t="61"><Axis><Y t="2021">0.2</Y></Axis></Axis></Values></Table>`),
    { years: 'calendar' },
  ],
])('a generational table is read from %s', (_, file, options) => {
  const deathRates = [
    [0.1, 0.2],
    [0.3, null],
  ];
  expect(read(file, options)).toEqual({ kind: 'generationalTable', firstAge: 60, firstBirthYear: 1960, deathRates });
});

test('birth years are never guessed from calendar years', () =>
  expectInputError(() => read('age,1960,1961\n60,0.1,0.3'), 'years', /'birth' or 'calendar'/));

test.each([
  ['age,qx\n60,0.1\n62,0.2', /row 3.*61 is missing/],
  ['age,qx\n60,0.1\n60,0.2', /repeats the 60 of row 2/],
  ['age,qx\n60,0.1\n61,\n62,0.2', /row 3, column B \("qx"\) is empty/],
  ['age,qx\n60,11.2', /perMille/],
  ['age,lx\n60,100\n61,101', /row 3.*survivors from 0 to the 100/],
  ['age,men\n60,0.1', /columns.qx or columns.lx/],
  [xtbml(TWO_AGES + TWO_AGES), /option table/],
  [xtbml(TWO_AGES, 'Projection Scale'), /expected death rates/],
  [xtbml(byAge('<Y t="60">1</Y>', 3)), /scaling factor/],
  [xtbml(byAge('<Y t="60">0,1</Y>')), /"0,1" at Age "60"/],
  [xtbml(byAge('<Y t="60">0.1</Y><Y t="62">0.1</Y>')), /no death rate at age 61/],
  [xtbml(TWO_AGES).slice(0, -30), /cut short/],
])('the faulty table %# is refused', (file, message) => expectInputError(() => read(file), 'file', message));

test('a lapse table starts at seniority 0 or policy year 1', async () => {
  expect(readLapseTable('Seniority;Lapse rate\n1;4%\n0;2%').lapseTable).toEqual([0.02, 0.04]);
  expect(readLapseTable('policy year,rate\n1,0.02\n2,0.04').lapseTable).toEqual([0.02, 0.04]);
  await expectInputError(() => readLapseTable('seniority,rate\n1,0.02'), 'file', /columns.policyYear/);
  await expectInputError(() => readLapseTable('seniority,rate\n0,2'), 'file', /units.lapseRate/);
});

testWithShared('the French and American tables are read', 'data/mortality', (folder) => {
  const table = (name, options?) => read(readFileSync(`${folder}/${name}`), options);
  const period = table('TH00_02.csv');
  expect(period.deathRates).toHaveLength(111);
  expect([period.deathRates[0], period.deathRates[110]]).toEqual([0.00489, 1]);
  expect(table('TH00-02.csv', { closed: true })).toEqual(period);
  // The same table from another source, rounded to five places.
  const published = table('soa_t1580.xml');
  for (const age of [0, 1, 106, 107, 110]) expectNear(published.deathRates[age], period.deathRates[age], 5e-6);
  expect(table('soa_t2585.xml').deathRates).toHaveLength(121);

  const { firstBirthYear, deathRates } = table('TGH05_a.csv', { years: 'birth' });
  expect([firstBirthYear, deathRates.length]).toEqual([1900, 106]);
  expect(deathRates[0].slice(95, 97)).toEqual([null, 0.26519]);
  expect(deathRates[105][0]).toBe(0.00317);
  expect(deathRates.every((rates) => rates.includes(1))).toBe(true);
});
