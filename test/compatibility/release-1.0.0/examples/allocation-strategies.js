// Section 2.4.2 of the thesis: the standard formula sees today's equity weight, and hardly the plan for later.
import { benchmarkRules, marketScr } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from './support/benchmark.js';
import { printTable, scrColumns } from './support/print.js';

const rising = [0.05, 0.06, 0.07, 0.08, 0.09, 0.1];
const strategies = [
  ['5%', 0.05, 0.0129],
  ['5% to 10%', rising, 0.0146],
  ['10% to 5%', rising.toReversed(), 0.0283],
  ['10%', 0.1, 0.028],
];
const rows = [];
for (const [name, equity, printed] of strategies) {
  const fund = benchmarkFund({ allocation: { equity } });
  const result = await marketScr({ market: benchmarkMarket(), fund, rules: benchmarkRules }, { paths: 16_384 });
  rows.push({ 'equity weight': name, ...scrColumns(result), 'Table 2.10': printed });
}
printTable('Market SCR by allocation strategy', rows);
