// Section 2.4.4 of the thesis: the younger the policyholders, the longer the ladder that minimises the SCR.
import { benchmarkRules, marketScr } from 'solvency-kit';
import { ageingFund, benchmarkMarket } from './support/benchmark.js';
import { printTable, scrColumns } from './support/print.js';

const rows = [];
for (const [age, printed] of [
  [50, 37],
  [60, 30],
  [70, 20],
]) {
  let best;
  for (let ladderYears = printed - 3; ladderYears <= printed + 5; ladderYears++) {
    const fund = ageingFund(age, { ladderYears });
    const result = await marketScr({ market: benchmarkMarket(), fund, rules: benchmarkRules }, { paths: 4096 });
    if (!best || result.scr.value < best.result.scr.value) best = { ladderYears, result };
  }
  rows.push({ age, 'best ladder': best.ladderYears, 'in the thesis': printed, ...scrColumns(best.result) });
}
printTable('The ladder with the least market SCR, by age', rows);
