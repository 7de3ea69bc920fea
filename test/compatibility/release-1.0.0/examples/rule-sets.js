// One fund and one set of swap quotes under the rules of 2026 and of 2027, each with its own base curve.
import {
  eu2026Rules,
  eu2027Curve,
  eu2027Rules,
  marketScr,
  riskMargin,
  shockCurve,
  smithWilson,
  zeroRate,
} from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from './support/benchmark.js';
import { euroSwaps } from './support/euro-swaps.js';
import { printTable, scrColumns } from './support/print.js';

// The 2027 method also reads the quotes past 20 years. They and their weights are from EIOPA's demonstration of May 2026.
const curve2027 = eu2027Curve({
  ...euroSwaps,
  maturities: [...euroSwaps.maturities, 25, 30, 40, 50],
  rates: [...euroSwaps.rates, 0.0325, 0.032431, 0.03206, 0.03131],
  firstSmoothingPoint: 20,
  llfrWeights: { maturities: [20, 25, 30, 40, 50], values: [0.33, 0.12, 0.48, 0.04, 0.03] },
});
const regimes = [
  { rules: eu2026Rules, curve: smithWilson(euroSwaps) },
  { rules: eu2027Rules, curve: curve2027 },
];

const percents = (curve) =>
  Object.fromEntries(
    [1, 10, 20, 30, 60, 100].map((years) => [`${years}y`, (100 * zeroRate(curve, years, 'annual')).toFixed(3)]),
  );
printTable(
  'Annual zero rates, in percent',
  regimes.flatMap(({ rules, curve }) => [
    { curve: `${rules.name} base`, ...percents(curve) },
    ...['up', 'down'].map((shock) => ({
      curve: `${rules.name} ${shock}`,
      ...percents(shockCurve(curve, shock, rules)),
    })),
  ]),
);

const fund = benchmarkFund({ marginPaidAt: 'market', horizon: 50 });
const charges = [];
for (const { rules, curve } of regimes) {
  const inputs = { market: benchmarkMarket({ curve }), fund, rules, symmetricAdjustment: 0 };
  charges.push({ rules: rules.name, ...scrColumns(await marketScr(inputs, { paths: 8192 })) });
}
printTable('Market SCR of a 50-year fund, for a reserve of 1', charges);

const scrs = Array.from({ length: 50 }, (_, year) => 100 * 0.95 ** year);
printTable(
  'Risk margin on an SCR of 100 that runs off by 5% a year',
  regimes.map(({ rules, curve }) => ({
    rules: rules.name,
    margin: riskMargin({ scrs, curve }, rules).total.toFixed(2),
  })),
);
