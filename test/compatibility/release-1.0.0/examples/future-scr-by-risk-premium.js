// Figures 4.12 and 4.13 of the thesis: risk premia move the SCRs to come. The argument is the paths for each year.
import { benchmarkRules, futureScr } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from './support/benchmark.js';
import { printTable } from './support/print.js';

const paths = Number(process.argv[2] ?? 4096);
const inputsWith = (riskPremia) => ({
  market: benchmarkMarket({ riskPremia }),
  fund: benchmarkFund(),
  rules: benchmarkRules,
});

for (const [risk, charge] of [
  ['rates', 'interest'],
  ['equity', 'equity'],
]) {
  const rows = [];
  for (const premium of [-0.2, 0, 0.2]) {
    const { profile } = await futureScr(inputsWith({ [risk]: premium }), { year: [5, 10, 20], budget: 3 * paths });
    rows.push({ premium, ...Object.fromEntries(profile.map((at) => [`year ${at.year}`, at[charge]])) });
  }
  printTable(`The expected ${charge} charge by the premium on ${risk}`, rows);
}

const routes = [];
for (const riskPremiaBy of ['drift', 'likelihoodRatio']) {
  const { equity, interest, scr } = await futureScr(inputsWith({ equity: 0.3, rates: 0.1 }), {
    year: 10,
    riskPremiaBy,
    budget: 2 * paths,
  });
  routes.push({ riskPremiaBy, equity, interest, SCR: scr });
}
printTable('Two routes to the real world at year 10', routes);
