// Section 2.4.3 of the thesis: the ladder that balances the two rate shocks, and what cash-flow matching is worth.
import { benchmarkRules, fundDurations, marketScr, ownFundsDistribution } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from './support/benchmark.js';
import { printTable, scrColumns } from './support/print.js';

const market = benchmarkMarket();
const paths = 8192;

const ladders = [];
const durations = [];
for (const ladderYears of [5, 10, 15, 20, 21, 25, 30]) {
  const fund = benchmarkFund({ ladderYears });
  const inputs = { market, fund, rules: benchmarkRules };
  const continuous = await marketScr(inputs, { paths, aggregation: 'continuous' });
  ladders.push({ ladderYears, ...scrColumns(await marketScr(inputs, { paths })), continuous: continuous.scr });
  const { assets, bestEstimate } = await fundDurations({ market, fund }, { paths, shift: 'shortRate' });
  durations.push({ ladderYears, assets: assets.toFixed(3), 'best estimate': bestEstimate });
}
printTable('Market SCR by ladder length: it jumps where the upward shock takes over', ladders);
printTable("Durations to today's short rate", durations);

const holdings = [];
for (const [bonds, singleBond, printed] of [
  ['ladder of 20', undefined, '0.0208 0.0072 0.0063 0.0078 0.0128'],
  ['one of 10 years', { years: 10, matchLadderShock: true }, '0.0207 0.0073 0.0154 0.0113 0.0170'],
]) {
  const fund = benchmarkFund({ singleBond });
  const result = await marketScr({ market, fund, rules: benchmarkRules }, { paths });
  const { standardDeviation } = await ownFundsDistribution({ market, fund }, { paths });
  holdings.push({ bonds, 'spread over paths': standardDeviation, ...scrColumns(result), 'Tables 2.11, 2.12': printed });
}
printTable('A ladder against a single bond', holdings);
