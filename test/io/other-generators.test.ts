import { scenarioArrays, scenarioPath, zeroCurve, zeroRate } from 'solvency-kit';
import { readScenarioSet } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { expectInputError } from '../support/assertions.js';
import { sample } from './samples.js';

const curve = zeroCurve({ maturities: [30], rates: [0.02], compounding: 'continuous' });
const read = (files, options?) => readScenarioSet(files, options).scenarios;
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const listed = (values) => Array.from(values);

test('a long file by trial and time step, with prices, needs no option', () => {
  const { scenarios, files } = readScenarioSet(sample('esg-trial-timestep-prices.csv'));
  expect(scenarios).toMatchObject({ scenarios: 2, times: [0, 1, 2], maturities: [1, 10] });
  expect([1, 10].map((years) => zeroRate(scenarios.curve, years, 'continuous'))).toEqual(near([0.020203, 0.022314]));
  expect(listed(scenarioPath(scenarios, 1).equity)).toEqual([1, 0.94, 0.93]);
  expect(files[0].unusedColumns).toEqual([]);
});

test('calendar dates and a numeraire give deflators from the valuation date', async () => {
  const file = sample('esg-dates-and-numeraire.csv');
  const options = { curve, valuationDate: '2020-01-01', columns: { equity: 'Numeraire' } };
  const set = read(file, options);
  expect(set.times).toEqual([0, 1, 2]);
  expect(listed(scenarioPath(set, 0).deflators)).toEqual(near([1, 0.980392, 0.959785]));

  const curveColumns = { zeroCouponPrices: { 1: 'DiscountCurve/EUR/0', 2: 'E' } };
  const { rates } = scenarioArrays(read(file, { ...options, curveColumns })).zeroCurves;
  expect([listed(rates[0][1]), listed(rates[1][0])]).toEqual([near([0.02, 0.02]), near([0.021224, 0.021454])]);
  await expectInputError(() => read(file, { ...options, valuationDate: undefined }), 'file', /valuationDate/);
  await expectInputError(() => read(file, { ...options, columns: {} }), 'file', /no column for equity/);
});

test("a file that starts after today needs today's index", async () => {
  const files = { numeraire: '2026-12-31,2027-12-31\n1.02,1.05', equity: '2026-12-31,2027-12-31\n104,90' };
  const options = { curve, valuationDate: '2025-12-31' };
  await expectInputError(() => read(files, options), 'files.equity', /initialValues.equity/);
  const path = scenarioPath(read(files, { ...options, initialValues: { equity: 100 } }), 0);
  expect([listed(path.equity), listed(path.deflators)]).toEqual([
    [100, 104, 90],
    [1, 1 / 1.02, 1 / 1.05],
  ]);
});

test('files without a header are read', () => {
  const files = { deflators: '1,0.98,0.96\n1,0.98,0.95', equity: sample('scenarios-without-header.csv') };
  for (const options of [{}, { headerRow: 0 }]) {
    expect(listed(scenarioPath(read(files, { curve, ...options }), 0).equity)).toEqual([100, 104.5, 99.25]);
  }
  const prices = Array(3).fill('0.98,0.8\n0.98,0.8');
  const set = read({ ...files, zeroCouponPrices: prices }, { maturities: [1, 10] });
  expect(zeroRate(set.curve, 10, 'continuous')).toBeCloseTo(0.022314, 6);
});

const monthly = (name, timeOf) =>
  [
    `trial,${name},deflator,equity`,
    ...Array.from({ length: 25 }, (_, i) => `1,${timeOf(i)},${Math.exp((-0.02 * i) / 12)},1`),
  ].join('\n');

test.each([
  ['steps', monthly('timestep', String), { stepsPerYear: 12 }],
  ['months', monthly('month', String)],
  ['month ends', monthly('date', (i) => new Date(Date.UTC(2026, i, 0)).toJSON().slice(0, 10))],
])('monthly %s meet whole years', (_, file, options = {}) => {
  expect(read(file, { curve, ...options }).times).toEqual(Array.from({ length: 25 }, (_, i) => i / 12));
});

test('monthly steps are never taken for years', () =>
  expectInputError(() => read(monthly('timestep', String), { curve }), 'stepsPerYear', /12 for months/));

test('where takes each series from one file of many', () => {
  const contents = 'Trial,Parameter,2025,2026\n1,Deflator,1,0.98\n1,Equity,1,1.1\n2,Deflator,1,0.97\n2,Equity,1,0.9';
  const part = (Parameter) => ({ contents, where: { Parameter } });
  const set = read({ deflators: part('Deflator'), equity: part('Equity') }, { curve });
  expect([set.times, listed(scenarioPath(set, 1).equity)]).toEqual([
    [0, 1],
    [1, 0.9],
  ]);
});

test('a bad price is refused with its cell', () => {
  const file = String(sample('esg-trial-timestep-prices.csv')).replace('0.975', '-0.975');
  return expectInputError(() => read(file), 'file', /row 3, column E.*a price above 0/);
});

test('calendar years count from the valuation date', async () => {
  const from = (year) => ({ numeraire: `${year},${year + 1}\n1.02,1.05`, equity: `${year},${year + 1}\n104,90` });
  const options = { curve, valuationDate: '2025-12-31', initialValues: { equity: 100 } };
  expect(listed(scenarioPath(read(from(2026), options), 0).deflators)).toEqual([1, 1 / 1.02, 1 / 1.05]);
  await expectInputError(() => read(from(2022), options), 'files.numeraire', /valuationDate, 2025-12-31/);
});

test('a valuation date says nothing of a numeraire without a header', () => {
  const files = { numeraire: '1.02,1.05\n1.02,1.04', equity: '104,90\n104,110' };
  return expectInputError(
    () => read(files, { curve, valuationDate: '2025-12-31' }),
    'files.numeraire',
    /numeraire of 1/,
  );
});

test('months are not taken for years under any name, or none', async () => {
  const row = Array.from({ length: 25 }, (_, i) => Math.exp((-0.02 * i) / 12));
  const contents = `${row}\n${row}`;
  for (const files of [monthly('time', String), { deflators: contents, equity: contents }]) {
    await expectInputError(() => read(files, { curve }), 'stepsPerYear', /a year had 12 steps/);
    expect(read(files, { curve, stepsPerYear: 12 }).times[24]).toBe(2);
  }
});
