import { readFileSync } from 'node:fs';
import { leastSquares } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';

function readNist(path) {
  const lines = readFileSync(path, 'utf8').split(/\r?\n/);
  const certified = lines
    .map((line) => line.match(/^\s+B(\d+)\s+(\S+)\s+(\S+)/))
    .filter(Boolean)
    .map(([, index, value, error]) => ({ index: Number(index), value: Number(value), error: Number(error) }));
  const data = lines
    .slice(60)
    .filter((line) => line.trim())
    .map((line) => line.trim().split(/\s+/).map(Number));
  const rows = data.map(([, ...x]) => (x.length > 1 ? [1, ...x] : certified.map(({ index }) => x[0] ** index)));
  return { certified, rows, outputs: data.map(([y]) => y) };
}

const NIST = 'Filip Longley NoInt1 NoInt2 Norris Pontius Wampler1 Wampler2 Wampler3 Wampler4 Wampler5'.split(' ');
for (const name of NIST) {
  const digits = name === 'Wampler5' ? 5 : 7;
  testWithShared(`NIST's ${name} has full rank and ${digits} certified digits`, `data/nist/${name}.dat`, (path) => {
    const { certified, rows, outputs } = readNist(path);
    const fit = leastSquares({ inputs: rows, outputs });
    expect(fit.rank).toBe(certified.length);
    certified.forEach(({ value, error }, column) => {
      expectNear(fit.coefficients[column] / value, 1, 10 ** -digits, `coefficient ${column}`);
      expectNear(fit.standardErrors[column], error, 1e-6 * error + 1e-8, `standard error ${column}`);
    });
  });
}

test('a line through three points has the textbook coefficients and errors', () => {
  const fit = leastSquares({ inputs: [0, 1, 2].map((x) => [1, x]), outputs: [6, 0, 0] });
  expectNear(fit.coefficients[0], 5, 1e-14);
  expectNear(fit.coefficients[1], -3, 1e-14);
  expectNear(fit.residualSumOfSquares, 6, 1e-13);
  expectNear(fit.standardErrors[1], Math.sqrt(3), 1e-14);
});

test('a repeated column and a zero column are reported, whatever the units', () => {
  const xs = [1, 2, 3, 5, 8, 13];
  const fit = leastSquares({ inputs: xs.map((x) => [1e-150, x, 0, 1e150 * x]), outputs: xs.map((x) => 2 + 3 * x) });
  expect(fit.rank).toBe(2);
  expect(fit.collinearColumns).toEqual([2, 3]);
  expectNear(fit.coefficients[0] / 2e150, 1, 1e-13);
  expectNear(fit.coefficients[1], 3, 1e-13);
});

test('an exact fit claims no standard errors', () => {
  expect(leastSquares({ inputs: [[2]], outputs: [4] }).standardErrors).toBeUndefined();
});

test('bad input is named', async () => {
  await expectInputError(() => leastSquares({ inputs: [[1], [1, 2]], outputs: [1, 2] }), 'inputs[1]');
  await expectInputError(() => leastSquares({ inputs: [[1], [Number.NaN]], outputs: [1, 2] }), 'inputs[1][0]');
  await expectInputError(() => leastSquares({ inputs: [[1, 2]], outputs: [1] }), 'inputs', /only 1 rows/);
  await expectInputError(() => leastSquares({ inputs: [[1]], outputs: [1, 2] }), 'outputs');
});
