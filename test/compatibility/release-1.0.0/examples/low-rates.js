// Section 2.4.5 of the thesis: rates at 0.5%, under shocks with an additive term.
import { benchmarkLowRateRules, marketScr, stress, valueFund } from 'solvency-kit';
import { benchmarkCurve, benchmarkMarket, lowRateFund } from './support/benchmark.js';
import { printTable, scrColumns } from './support/print.js';

const market = benchmarkMarket({ curve: benchmarkCurve(0.005) });
const paths = 8192;

const ladders = [];
for (const ladderYears of [6, 8, 10, 12, 14, 16]) {
  const result = await marketScr({ market, fund: lowRateFund(ladderYears), rules: benchmarkLowRateRules }, { paths });
  ladders.push({ ladderYears, ...scrColumns(result) });
}
printTable('Market SCR by ladder length', ladders);

for (const [name, curve] of Object.entries({ central: undefined, ...benchmarkLowRateRules.interest })) {
  const { years } = await valueFund({ market, fund: lowRateFund(10), stress: stress({ curve }) }, { paths });
  const rows = [1, 2, 5, 10, 20].map((year) => {
    const { creditedRate, exitRate, meanCoupon, cases } = years[year - 1];
    return { year, credited: creditedRate, exits: exitRate, coupon: meanCoupon, 'guarantee missed': cases.D };
  });
  printTable(`Yearly means with a ladder of 10, ${name}`, rows);
}
