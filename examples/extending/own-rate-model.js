// A rate model of your own, taken through the standard formula and the one-year value at risk on threads.
import { fileURLToPath } from 'node:url';
import { benchmarkRules, customRates, marketScr, nestedScr } from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { benchmarkCurve, benchmarkFund, benchmarkMarket } from '../support/benchmark.js';
import { printTable, withError } from '../support/print.js';

// Each thread loads the module, and calls its export of this name with the parameters.
const executor = threadPool({ modules: [fileURLToPath(new URL('../support/cox-ingersoll-ross.js', import.meta.url))] });
const parameters = { initialRate: 0.02, longTermRate: 0.02, meanReversion: 0.2, volatility: 0.07 };
const rates = customRates({ curve: benchmarkCurve(), process: { custom: 'coxIngersollRoss', parameters } });

const fund = benchmarkFund({ horizon: 10, ladderYears: 8, marginPaidAt: 'market' });
const percent = ({ value, standardError }) => withError({ value: 100 * value, standardError: 100 * standardError }, 3);
const rows = [];
for (const [model, market] of Object.entries({ 'Vasicek++': benchmarkMarket(), 'CIR++': benchmarkMarket({ rates }) })) {
  const formula = await marketScr({ market, fund, rules: benchmarkRules }, { executor });
  const nested = await nestedScr({ market, fund }, { executor, budget: 30_000 });
  rows.push({
    model,
    'own funds': percent(formula.ownFunds),
    leakage: percent(formula.leakage),
    'market SCR': percent(formula.scr),
    'one-year value at risk': percent(nested.valueAtRisk),
  });
}
await executor.close();
printTable('In percent of the reserve, with standard errors', rows);
