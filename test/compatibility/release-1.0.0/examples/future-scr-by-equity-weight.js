// Figures 4.8 to 4.10 and Table 4.8 of the thesis. The argument is the paths for each year.
import { benchmarkRules, futureScr, scrSensitivities, stress } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from './support/benchmark.js';
import { printTable } from './support/print.js';

const paths = Number(process.argv[2] ?? 4096);
const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };

const years = [0, 10, 20];
const tables = years.map(() => []);
const costs = [];
for (const weight of [0, 0.025, 0.05, 0.075, 0.1]) {
  const fund = benchmarkFund({ allocation: { equity: weight } });
  const { profile, costOfMarketCapital } = await futureScr({ ...inputs, fund }, { year: years, budget: 3 * paths });
  for (const [i, { equity, interestUp, interestDown, interest, scr }] of profile.entries()) {
    tables[i].push({ weight, equity, up: interestUp, down: interestDown, interest, SCR: scr });
  }
  costs.push({ weight, cost: costOfMarketCapital });
}
for (const [i, year] of years.entries()) printTable(`Expected charges at year ${year}, by equity weight`, tables[i]);
printTable('The cost of holding the market SCR from year 0 to year 20', costs);

// A rise in the short rate fades along the curve at the model's mean reversion of 0.2.
const maturities = Array.from({ length: 50 }, (_, i) => i + 1);
const values = maturities.map((maturity) => (0.001 * (1 - Math.exp(-0.2 * maturity))) / (0.2 * maturity));
const moves = [
  ['equity index', 0.01, stress({ equity: 0.01 }), 0.0228],
  ['short rate', 0.001, stress({ curve: { compounding: 'continuous', absolute: { maturities, values } } }), -0.0845],
];
const { sensitivities } = await scrSensitivities(inputs, {
  year: 10,
  stresses: moves.map((move) => move[2]),
  budget: 4 * paths,
});
printTable(
  'Slopes of the expected SCR at year 10',
  moves.map(([to, size, , printed], i) => {
    const { value, standardError } = sensitivities[i].change.scr;
    return { to, slope: { value: value / size, standardError: standardError / size }, 'Table 4.8': printed };
  }),
);
