import { readFileSync } from 'node:fs';
import {
  indexOption,
  martingaleTest,
  optionRepricingTest,
  scenarioArrays,
  scenarioPath,
  scenarioSet,
  scenariosAt,
} from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectInputError, expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';
import { flatCurve } from '../support/markets.js';

function small() {
  const rates = [
    [
      [0.02, 0.02],
      [0.02, 0.02],
    ],
    [
      [0.01, 0.015],
      [0.03, 0.025],
    ],
    [
      [0, 0.01],
      [0.04, 0.03],
    ],
  ];
  return {
    curve: flatCurve(0.02),
    deflators: [[1, 0.99, 0.97], Float64Array.of(1, 0.97, 0.95)],
    equity: [
      [100, 110, 120],
      [100, 95, 90],
    ],
    zeroCurves: { maturities: [1, 2], compounding: 'annual', rates },
  };
}

test('a set gives back its own copy of the values, by scenario, by date and through JSON', () => {
  const input = small();
  const set = scenarioSet(input);
  input.equity[1][1] = 0;
  expect(set).toMatchObject({ scenarios: 2, years: 2, times: [0, 1, 2], series: ['deflators', 'equity'] });
  expect(scenarioPath(set, 1).equity).toEqual([100, 95, 90]);
  expect(scenariosAt(set, 1).deflators).toEqual([0.99, 0.97]);
  expectNear(scenariosAt(set, 2).zeroCurves.rates[1][0], Math.log(1.04), 1e-16);
  expectNear(scenarioPath(set, 0).zeroCurves.rates[1][1], Math.log(1.015), 1e-15);
  const saved = JSON.parse(JSON.stringify(scenarioArrays(set)));
  expect(scenarioArrays(scenarioSet(saved))).toEqual(scenarioArrays(set));
});

test('a set keeps only the scenarios and years that it is asked for', async () => {
  const cut = (sizes) => scenarioSet({ ...small(), ...sizes });
  expect(scenarioArrays(cut({ scenarios: 1, years: 1 })).equity).toEqual([[100, 110]]);
  await expectInputError(() => cut({ years: 3 }), 'deflators[0]', /3 dates, expected 4/);
  await expectInputError(() => cut({ scenarios: 3 }), 'deflators', /expected 3/);
  await expectInputError(() => cut({ scenarios: 1, groupSize: 2 }), 'scenarios', /groups of 2/);
});

test('a fault in a set is named down to its cell', async () => {
  const fails = (change, field, message) =>
    expectInputError(() => scenarioSet({ ...small(), ...change }), field, message);
  await fails({ equity: [[1, 1, 1]] }, 'equity', /1 scenarios, expected 2/);
  await fails(
    {
      equity: [
        [1, 1, 1],
        [1, 1],
      ],
    },
    'equity[1]',
    /2 dates, expected 3/,
  );
  await fails(
    {
      equity: [
        [1, 1, 1],
        [1, Number.NaN, 1],
      ],
    },
    'equity[1][1]',
  );
  await fails(
    {
      equity: [
        [1, '1', 1],
        [1, 1, 1],
      ],
    },
    'equity[0][1]',
  );
  await fails(
    {
      equity: [
        [1.1, 1, 1],
        [0.9, 1, 1],
      ],
    },
    'equity[1][0]',
    /today/,
  );
  await fails(
    {
      deflators: [
        [0.99, 1, 1],
        [0.99, 1, 1],
      ],
    },
    'deflators[0][0]',
  );
  await fails(
    {
      shortRates: [
        [2, 2, 2],
        [2, 2, 2],
      ],
    },
    'shortRates[0][0]',
    /did you mean 0.02/,
  );
  await fails({ zeroCurves: { ...small().zeroCurves, compounding: 'continuous' } }, 'curve', /compounding/);
  await fails({ curve: undefined, zeroCurves: undefined }, 'curve');
  await fails({ years: 3 }, 'deflators[0]', /years 0 to 3/);
  await fails({ times: [1, 2, 3] }, 'times[0]');
  await expectInputError(() => martingaleTest({ ...scenarioSet(small()) }), 'set', /scenarioArrays/);
  await expectInputError(() => martingaleTest(scenarioSet({ ...small(), measure: 'realWorld' })), 'set', /real-world/);
});

test('means and errors of a small set are those worked out by hand', () => {
  const set = scenarioSet(small());
  const { deflators, equity, bonds } = martingaleTest(set);
  expectNear(deflators[0].mean.value, 0.98, 1e-15);
  expectNear(deflators[0].mean.standardError, 0.01, 1e-15);
  expectNear(deflators[0].upper, 1 / 1.02 + 0.127062, 1e-6);
  expectNear(equity[1].mean.value, (0.97 * 1.2 + 0.95 * 0.9) / 2, 1e-15);
  expectNear(bonds[1].mean.value, (0.99 / 1.015 ** 2 + 0.97 / 1.025 ** 2) / 2, 1e-15);
  const put = indexOption({ index: 'equity', type: 'put', expiry: 2, strike: 1, notional: 10 });
  expectNear(optionRepricingTest(set, { instruments: [put], prices: [0.5] }).options[0].mean.value, 0.475, 1e-14);
});

testWithShared(
  "another generator's uneven set says which part falls short, and is tested once cut",
  'data/scenarios',
  async (folder) => {
    const read = (name) =>
      readFileSync(`${folder}/${name}.csv`, 'utf8')
        .split(/\r?\n/)
        .filter((line) => /\d/.test(line))
        .map((line) => line.split(';').map((cell) => Number(cell.replace(',', '.'))));
    const tables = Array.from({ length: 11 }, (_, year) => read(`Courbe_Taux_${year}`));
    const input = {
      deflators: read('Deflateur').slice(1),
      equity: read('ActionsGlobales').slice(1),
      property: read('Immobilier').slice(1),
      zeroCurves: { maturities: tables[0][0], compounding: 'annual', rates: tables.map((table) => table.slice(1)) },
    };
    await expectInputError(() => scenarioSet(input), 'zeroCurves.rates', /11 dates, expected 51/);
    await expectInputError(
      () => scenarioSet({ ...input, years: 10 }),
      'zeroCurves.rates[0]',
      /30 scenarios, expected 50/,
    );
    const result = martingaleTest(scenarioSet({ ...input, years: 10, scenarios: 30 }));
    expectNear(result.deflators[0].expected, 1 / (1 - 0.00302), 1e-12);
    expectNear(
      result.deflators[9].mean.value,
      input.deflators.slice(0, 30).reduce((sum, row) => sum + row[10], 0) / 30,
      1e-14,
    );
    expect(result.untestedBonds).toBe(10);
  },
);
