// Section 3.3.2 of the thesis: the standard formula beside the one-year value at risk. The argument is the budget.
import { benchmarkRules, marketScr, nestedScr } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from './support/benchmark.js';
import { printTable } from './support/print.js';

const budget = Number(process.argv[2] ?? 120_000);
const market = benchmarkMarket();

const rows = [];
let behind;
for (const equity of [0.05, 0.1]) {
  const fund = benchmarkFund({ allocation: { equity } });
  const formula = await marketScr({ market, fund, rules: benchmarkRules }, { paths: 8192 });
  const { valueAtRisk, expectedShortfall, solvencyRatio, scenarios } = await nestedScr({ market, fund }, { budget });
  rows.push({
    equity,
    formula: formula.scr,
    'value at risk': valueAtRisk,
    shortfall: expectedShortfall,
    'ratio to the value at risk': solvencyRatio,
  });
  behind ??= scenarios;
}
printTable('The market SCR by formula and by simulation', rows);
printTable(
  'Years that lose about the value at risk, with 5% in equity',
  behind.slice(0, 5).map(({ loss, equityIndex, shortRate }) => ({
    loss: loss.toFixed(5),
    'equity index': equityIndex.toFixed(3),
    'short rate': shortRate.toFixed(4),
  })),
);
