// Section 3.3 of the thesis: what the UFR and the last liquid point do to a short and a long fund.
import { benchmarkRules, marketScr } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket, extrapolatedCurve } from './support/benchmark.js';
import { printTable, scrColumns } from './support/print.js';

async function study(extrapolation, horizon) {
  const curve = extrapolatedCurve(extrapolation);
  const inputs = { market: benchmarkMarket({ curve }), fund: benchmarkFund({ horizon }), rules: benchmarkRules };
  return { ...extrapolation, horizon, alpha: curve.alpha, ...scrColumns(await marketScr(inputs, { paths: 8192 })) };
}

const byRate = [];
for (const horizon of [30, 65]) for (const ufr of [0.02, 0.04, 0.06]) byRate.push(await study({ ufr }, horizon));
printTable('By ultimate forward rate (Tables 3.2 and 3.4)', byRate);

const byPoint = [];
for (const lastLiquidPoint of [15, 20, 30, 40, 50]) byPoint.push(await study({ lastLiquidPoint, ufr: 0.042 }, 65));
printTable('By last liquid point', byPoint);
