// Table 4.6 of Cherchali's thesis: the error of the expected interest charge at year 10, by local cubes and networks,
// on J scenarios of one inner path each. For larger sizes: node future-scr-by-regression.js 10 500 5000 50000
import { benchmarkRules, futureScr } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from './support/benchmark.js';
import { printTable } from './support/print.js';

const [seeds = 2, ...given] = process.argv.slice(2).map(Number);
const sizes = given.length > 0 ? given : [1000];
const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
// From an independent implementation, to within 6e-5.
const TRUTH = 0.00717;

// Table 4.5.
const variables = [
  'bondBook',
  'equityBook',
  'bondNominal',
  'equityUnits',
  'profitSharingReserve',
  'mathematicalReserve',
  'capitalisationReserve',
  'creditingSpread',
  'equityIndex',
  'shortRate',
];
const cubes = (select) => ({ method: 'cubes', fit: { select } });
const network = (units) => ({
  method: 'network',
  variables,
  fit: { preset: 'oneLayer', hiddenLayers: [units], epochs: 40 },
});
const methods = {
  'cubes, 1': cubes(1),
  'cubes, 2': cubes(2),
  'cubes, 3': cubes(3),
  'network, 10': network(10),
  'network, 50': network(50),
  polynomial: { method: 'regression' },
};

const rows = [];
for (const budget of sizes) {
  const row = { J: budget };
  for (const [name, options] of Object.entries(methods)) {
    let squares = 0;
    for (let seed = 1; seed <= seeds; seed++) {
      const { interest } = await futureScr(inputs, {
        ...options,
        year: 10,
        budget,
        innerPaths: 1,
        validationShare: 0,
        seed,
      });
      squares += (interest.value - TRUTH) ** 2;
    }
    row[name] = Math.sqrt(squares / seeds).toExponential(1);
  }
  rows.push(row);
}
printTable(`Root mean square error over ${seeds} seeds`, rows);
