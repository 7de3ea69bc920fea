// Figure 4.3 of the thesis: the butterfly's error against its cost. The argument multiplies the budgets.
import { multilevelExpectation, nestedExpectation } from 'solvency-kit';
import { BUTTERFLY_VALUE, butterfly } from './support/nested-problems.js';
import { printTable } from './support/print.js';

const SEEDS = 10;
const budgets = [3000, 12_000, 48_000].map((budget) => budget * Number(process.argv[2] ?? 1));
const plain = { sampling: 'plain' };
const estimators = [
  ['nesting', nestedExpectation, plain],
  ...[0.5, 0.75, 1].map((eta) => [`multilevel, eta ${eta}`, multilevelExpectation, { ...plain, eta }]),
  ['multilevel, eta 1, plain coupling', multilevelExpectation, { ...plain, eta: 1, coupling: 'plain' }],
  ['multilevel, adaptive', multilevelExpectation, plain],
  ['Richardson-Romberg', multilevelExpectation, { ...plain, richardsonRomberg: true }],
  ['nesting on Sobol points', nestedExpectation, {}],
  ['multilevel on Sobol points', multilevelExpectation, {}],
];

const rows = [];
for (const [name, estimator, options] of estimators) {
  const row = { estimator: name };
  for (const budget of budgets) {
    let [squares, paths] = [0, 0];
    for (let seed = 1; seed <= SEEDS; seed++) {
      const result = await estimator(butterfly(), { budget, seed, ...options });
      squares += (result.estimates[0].value - BUTTERFLY_VALUE) ** 2;
      paths += result.paths;
    }
    row[`budget ${budget}`] = `${Math.sqrt(squares / SEEDS).toFixed(3)} at ${Math.round(paths / SEEDS)}`;
  }
  rows.push(row);
}
printTable(`Root mean square error over ${SEEDS} seeds, at the paths spent`, rows);
