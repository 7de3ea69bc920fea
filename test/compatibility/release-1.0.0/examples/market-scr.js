// From swap quotes to the market SCR of a savings fund, under the rules in force in 2026.
import { eu2026Rules, marketScr, smithWilson, zeroRate } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from './support/benchmark.js';
import { euroSwaps } from './support/euro-swaps.js';
import { printTable, withError } from './support/print.js';

const curve = smithWilson(euroSwaps);
const rates = [1, 10, 20, 60].map((years) => `${years}y ${(100 * zeroRate(curve, years, 'annual')).toFixed(3)}%`);
console.log(`Euro curve of 31 December 2025: alpha ${curve.alpha}, ${rates.join(', ')}`);

const market = benchmarkMarket({ curve });
const fund = benchmarkFund({ marginPaidAt: 'market' });
const start = performance.now();
const result = await marketScr({ market, fund, rules: eu2026Rules, symmetricAdjustment: 0 }, { paths: 131_072 });
const seconds = (performance.now() - start) / 1000;

const line = (item, estimate) => ({ item, 'value ± standard error': withError(estimate, 6) });
printTable('Balance sheet, for a reserve of 1', [
  line('Assets', { value: result.assets, standardError: 0 }),
  line('Best estimate', result.bestEstimate),
  line('Own funds', result.ownFunds),
  line('Leakage', result.leakage),
]);
printTable(
  `Market SCR under the ${result.rules.name} rules, with a symmetric adjustment of ${result.symmetricAdjustment}`,
  [
    line('Equity', result.equity),
    line('Interest up', result.interestUp),
    line('Interest down', result.interestDown),
    line('SCR', result.scr),
  ],
);
console.log(`\nNot covered: ${result.notCovered.join(', ')}.`);
console.log(
  `${result.paths} Sobol paths under 4 scenarios in ${seconds.toFixed(2)} s, seed ${result.seed}, version ${result.version}.`,
);
