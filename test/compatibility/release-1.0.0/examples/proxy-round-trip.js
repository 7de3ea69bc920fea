// The four steps with your own projection system: scenarios go out as CSV, and its results come back as CSV.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomStream } from 'solvency-kit';
import { readNumericTable, writeCsv } from 'solvency-kit/io';
import {
  designRows,
  fitProxy,
  fittingDesign,
  forecastProxy,
  formatProxy,
  joinResults,
  loadProxy,
  validateProxy,
  validationDesign,
} from 'solvency-kit/proxy';
import { simulateCall } from './support/options.js';
import { printTable } from './support/print.js';

const folder = mkdtempSync(join(tmpdir(), 'proxy-'));
const save = (name, text) => writeFileSync(join(folder, name), text);
const open = (name) => readFileSync(join(folder, name), 'utf8');

/** Stands for the other system: a company that holds shares and has sold calls on them. */
function project(name, simulations, pairs) {
  const { rows } = readNumericTable(open(`${name}.csv`), { columns: ['scenario', 'innerSet', 'equity', 'volatility'] });
  const results = rows.flatMap(([scenario, innerSet, equity, volatility]) =>
    Array.from({ length: simulations }, (_, simulation) => {
      const assets = 100 * (1 + equity);
      const calls = 80 * simulateCall(randomStream(name, innerSet, simulation), pairs, 1 + equity, volatility);
      return { scenario, simulation, assets, ownFunds: assets - calls - 50 };
    }),
  );
  save(`${name}-results.csv`, writeCsv(results));
}

function valueDesign(name, design, simulations, pairs) {
  save(`${name}.csv`, writeCsv(designRows(design)));
  project(name, simulations, pairs);
  const results = readNumericTable(open(`${name}-results.csv`));
  return joinResults(design, results, { value: 'ownFunds', inner: 'simulation', assets: 'assets' });
}

const factors = [
  { name: 'equity', range: [-0.55, 0.8], base: 0 },
  { name: 'volatility', range: [0.15, 0.5], base: 0.3 },
];
const margins = {
  equity: { kind: 'lognormal', logMean: 0, logStandardDeviation: 0.18, shift: -1 },
  volatility: { kind: 'normal', mean: 0.3, standardDeviation: 0.05 },
};
const correlation = [
  [1, -0.5],
  [-0.5, 1],
];

try {
  const fitting = valueDesign('fitting', fittingDesign({ factors, count: 4096 }), 2, 16);
  save('proxy.json', JSON.stringify(await fitProxy(fitting, { varianceCorrection: true })));
  const proxy = loadProxy(open('proxy.json'));
  console.log(formatProxy(proxy));

  const forecast = await forecastProxy(
    proxy,
    { margins, correlation, degreesOfFreedom: 6 },
    { count: 32_768, regionSize: 5 },
  );
  const { capitalRegion, valueAtRisk, standAlone, outside } = forecast;
  const design = validationDesign({ factors, margins, capitalRegion, quasiRandom: 16, oneFactor: true });
  const { firstCriterion, secondCriterion, rootMeanSquareError, noise } = validateProxy(
    proxy,
    valueDesign('validation', design, 16, 1000),
  );
  console.log(
    `\nValidation error ${rootMeanSquareError.toFixed(3)}, beside noise of ${noise.rootMeanSquareError.toFixed(3)}`,
  );
  console.log(`First criterion met: ${firstCriterion.passed}. Second: ${secondCriterion.passed}`);
  printTable(`Capital at 99.5%, with ${outside.count} scenarios outside the cube`, [
    ...standAlone,
    { factor: 'joint', valueAtRisk },
  ]);
} finally {
  rmSync(folder, { recursive: true });
}
